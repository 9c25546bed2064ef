//! The configuration's section `[web_push]`.

/// The settings for pushes to browsers, which also work with none.
#[derive(Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// A `mailto:` or `https:` address at which a push service can reach the operator.
    pub contact: Option<String>,
    /// Push services beside the known ones, such as `https://push.example.org`.
    pub extra_origins: Vec<String>,
}
