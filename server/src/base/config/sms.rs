//! The configuration's section `[sms]`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::Value;

/// In the query of `url`, and in `json` or `form`, `{to}`, `{digits}`, `{text}` and `{id}` are filled in.
#[derive(Clone, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub url: String,
    /// POST if there is a body, else GET.
    pub method: Option<String>,
    #[serde(default)]
    pub headers: BTreeMap<String, String>,
    pub json: Option<Value>,
    pub form: Option<BTreeMap<String, String>>,
    /// For gateways that refuse with HTTP 200: what the answer holds only after a success.
    #[serde(default)]
    pub success_text: String,
    /// For numbers that have none.
    pub country_code: Option<u16>,
    /// The file of the authority that has signed the gateway's certificate, if that is not a public one.
    pub ca_certificate: Option<PathBuf>,
}
