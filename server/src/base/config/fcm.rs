//! The configuration's section `[fcm]`.

use std::path::PathBuf;

/// The access to Firebase Cloud Messaging, which pushes to Android and iOS.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    /// The file of the JSON key that the Firebase console gives.
    pub service_account: PathBuf,
    /// An address to use in place of Google's.
    pub url: Option<String>,
}
