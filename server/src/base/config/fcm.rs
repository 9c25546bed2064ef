//! The configuration's section `[fcm]`.

use std::path::PathBuf;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    /// The JSON key that the Firebase console gives.
    pub service_account: PathBuf,
    /// In place of Google's.
    pub url: Option<String>,
}
