//! The configuration's section `[email]`.

use std::path::PathBuf;

/// The mail server, and who gets the list of those who were paged.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub host: String,
    /// The mail server's port. By default, it is the usual one for `security`.
    pub port: Option<u16>,
    #[serde(default)]
    pub security: Security,
    /// The file of the authority that has signed the mail server's certificate, if that is not a
    /// public one.
    pub ca_certificate: Option<PathBuf>,
    pub user: Option<String>,
    pub password: Option<String>,
    /// The sender's address.
    pub from: String,
    /// The addresses of the operations centres.
    pub to: Vec<String>,
}

/// How the connection to the mail server is encrypted.
#[derive(Default, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Security {
    #[default]
    StartTls,
    Tls,
    None,
}
