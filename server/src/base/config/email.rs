//! The configuration's section `[email]`.

use std::path::PathBuf;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub host: String,
    /// The usual one for `security`, if none is given.
    pub port: Option<u16>,
    #[serde(default)]
    pub security: Security,
    /// The file of the authority that has signed the mail server's certificate, if that is not a public one.
    pub ca_certificate: Option<PathBuf>,
    pub user: Option<String>,
    pub password: Option<String>,
    pub from: String,
    /// The operations centres.
    pub to: Vec<String>,
}

#[derive(Default, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Security {
    #[default]
    StartTls,
    Tls,
    None,
}
