//! The configuration's section `[sms]`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::Value;

/// The HTTP request that has a gateway send one SMS.
///
/// In the query of `url`, and in `json` or `form`, `{to}`, `{digits}`, `{text}` and `{id}` are
/// filled in.
#[derive(Clone, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub url: String,
    /// The HTTP method. By default, it is POST if there is a body, and GET if not.
    pub method: Option<String>,
    #[serde(default)]
    pub headers: BTreeMap<String, String>,
    /// The request's body, as JSON.
    pub json: Option<Value>,
    /// The request's body, as a form.
    pub form: Option<BTreeMap<String, String>>,
    /// A text that the response holds only after a success, for gateways that refuse with HTTP 200.
    #[serde(default)]
    pub success_text: String,
    /// The country code of phone numbers that have none.
    pub country_code: Option<u16>,
    /// The file of the authority that has signed the gateway's certificate, if that is not a public
    /// one.
    pub ca_certificate: Option<PathBuf>,
}
