//! Firebase Cloud Messaging (HTTP v1), for the Android and iOS apps.

use std::path::Path;
use std::time::Duration;

use anyhow::Context;
use futures::future::BoxFuture;
use gcp_auth::{CustomServiceAccount, TokenProvider};
use reqwest::{StatusCode, Url};
use serde_json::{Value, json};
use stopa_domain::Purpose;
use stopa_protocol::{Push, PushTarget};
use tokio::sync::Mutex;

use crate::base::clock::now;
use crate::base::config::fcm::Settings;
use crate::delivery::channels::time_to_live::AcceptedPushes;
use crate::delivery::channels::{Failure, Outgoing, Sender, http};

const OAUTH_SCOPE: &str = "https://www.googleapis.com/auth/firebase.messaging";
/// How long to wait after a refusal for too many requests that names no time. FCM counts its quotas
/// by the minute.
const QUOTA_WAIT: Duration = Duration::from_secs(60);
const IOS_ALARM_SOUND: &str = "alarm.wav";

/// The sender for one Firebase project.
pub struct Fcm {
    /// The JSON of the service account's key.
    key: String,
    /// The service account, which keeps the access token. The lock makes many pushes wait for one
    /// exchange.
    account: Mutex<CustomServiceAccount>,
    url: Url,
    accepted: AcceptedPushes,
    http: reqwest::Client,
}

impl Fcm {
    /// Reads the service account's key, whose path is relative to `folder`.
    pub fn new(settings: &Settings, folder: &Path, http: reqwest::Client) -> anyhow::Result<Self> {
        let file = folder.join(&settings.service_account);
        let bytes = std::fs::read(&file).with_context(|| file.display().to_string())?;
        let key = stopa_geodata::decode(&bytes);
        let not_a_key = || format!("{} is not a service account's key", file.display());
        // Never `gcp_auth::provider()`, which falls back to a cloud's metadata address.
        let account = CustomServiceAccount::from_json(&key).with_context(not_a_key)?;
        // The library panics on an address that it cannot parse.
        let token_uri = serde_json::from_str::<Value>(&key)?["token_uri"]
            .as_str()
            .map(str::parse::<axum::http::Uri>);
        token_uri.and_then(Result::ok).with_context(not_a_key)?;

        let base = settings
            .url
            .as_deref()
            .unwrap_or("https://fcm.googleapis.com");
        let project = account.project_id().with_context(not_a_key)?;
        let url = Url::parse(&format!(
            "{}/v1/projects/{project}/messages:send",
            base.trim_end_matches('/')
        ))
        .context("url")?;
        Ok(Self {
            key,
            account: Mutex::new(account),
            url,
            accepted: AcceptedPushes::default(),
            http,
        })
    }

    async fn push(&self, outgoing: &Outgoing) -> Result<(), Failure> {
        let Outgoing::Push { target, push } = outgoing else {
            return Err(Failure::wrong_channel());
        };
        let time_to_live = self.accepted.time_to_live(push, now());
        let message = message(target, push, time_to_live).ok_or_else(Failure::wrong_channel)?;
        let body = json!({ "message": message });
        let token = self
            .account
            .lock()
            .await
            .token(&[OAUTH_SCOPE])
            .await
            .map_err(|error| Failure::transient(format!("OAuth: {error}")))?;
        let request = self
            .http
            .post(self.url.clone())
            .bearer_auth(token.as_str())
            .json(&body);
        let mut answer = http::exchange(request).await?;

        // Of an error's JSON, only its code and its message go into the cause.
        let error =
            serde_json::from_str::<Value>(&answer.body).unwrap_or_default()["error"].clone();
        let code = error["details"]
            .as_array()
            .into_iter()
            .flatten()
            .find_map(|detail| detail["errorCode"].as_str());
        answer.body = [code, error["message"].as_str()]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(": ");
        match (answer.status, code) {
            // A bare 404 is a wrong project, and must not cost every phone its target.
            (_, Some("UNREGISTERED")) => Err(Failure::Gone),
            // The key may be the one that is wrong, and mending that must be enough to reach every
            // phone again.
            (_, Some("SENDER_ID_MISMATCH")) => Err(Failure::permanent(
                "the phone's app belongs to another Firebase project than the key in [fcm]",
            )),
            (StatusCode::BAD_REQUEST, _) if blames_address(&error) => Err(Failure::Gone),
            (StatusCode::UNAUTHORIZED, None) => {
                // A new account has no access token, so the next try fetches one.
                *self.account.lock().await =
                    CustomServiceAccount::from_json(&self.key).map_err(Failure::permanent)?;
                Err(Failure::transient(answer.cause()))
            }
            (StatusCode::TOO_MANY_REQUESTS, _) => Err(Failure::Transient {
                cause: answer.cause(),
                wait: answer.retry_after.or(Some(QUOTA_WAIT)),
            }),
            _ => answer
                .outcome()
                .inspect(|()| self.accepted.insert(push, now())),
        }
    }
}

impl Sender for Fcm {
    fn send<'a>(&'a self, outgoing: &'a Outgoing) -> BoxFuture<'a, Result<(), Failure>> {
        Box::pin(self.push(outgoing))
    }

    fn check(&self) -> BoxFuture<'_, anyhow::Result<&'static str>> {
        Box::pin(async {
            self.account
                .lock()
                .await
                .token(&[OAUTH_SCOPE])
                .await
                .context("OAuth")?;
            Ok("the key has been exchanged for a token")
        })
    }
}

/// Returns whether an `INVALID_ARGUMENT` error is about the phone's address. FCM gives the same
/// code for a bad payload.
fn blames_address(error: &Value) -> bool {
    let details = error["details"].as_array().into_iter().flatten();
    let violations = details
        .filter_map(|detail| detail["fieldViolations"].as_array())
        .flatten();
    let fields: Vec<&str> = violations
        .filter_map(|violation| violation["field"].as_str())
        .collect();
    if fields.is_empty() {
        // FCM does not always name the field.
        return error["message"]
            .as_str()
            .is_some_and(|text| text.contains("not a valid FCM registration token"));
    }
    fields
        .iter()
        .any(|field| matches!(*field, "message.token" | "message.fid"))
}

/// Returns the `message` of a request, or `None` if the target is a browser.
///
/// `time_to_live` is for Android. On iOS a push replaces the one before it, so each must last as
/// long as the page.
fn message(target: &PushTarget, push: &Push, time_to_live: Duration) -> Option<Value> {
    let (address, platform, options) = match target {
        // Data only: the system would show a notification by itself, and not as an alarm.
        PushTarget::Android { address } => {
            // No collapse key, with which FCM would throttle it.
            let ttl = format!("{}s", time_to_live.as_secs());
            let options = json!({ "priority": "HIGH", "ttl": ttl });
            (address, "android", options)
        }
        PushTarget::Ios {
            address,
            allows_critical,
        } => (address, "apns", apns_options(push, *allows_critical)),
        PushTarget::Web { .. } => return None,
    };

    let mut message = json!(address);
    message["data"] = json!({ "stopa": json!(push).to_string() });
    message[platform] = options;
    Some(message)
}

/// Returns the part of a message that FCM passes on to Apple's service.
fn apns_options(push: &Push, allows_critical: bool) -> Value {
    let is_alarm = push.purpose != Purpose::Withdrawal;
    let (level, sound) = match (is_alarm, allows_critical) {
        (true, true) => (
            "critical",
            json!({ "critical": 1, "name": IOS_ALARM_SOUND, "volume": 1.0 }),
        ),
        (true, false) => ("time-sensitive", json!(IOS_ALARM_SOUND)),
        (false, _) => ("time-sensitive", json!("default")),
    };
    let headers = json!({
        "apns-push-type": "alert",
        "apns-priority": "10",
        "apns-expiration": (push.expires_at.0 / 1000).to_string(),
        "apns-collapse-id": push.page,
    });
    let aps = json!({
        "alert": { "title": push.title, "body": push.body },
        "sound": sound,
        "interruption-level": level,
        "category": push.purpose,
        "content-available": 1,
    });
    json!({ "headers": headers, "payload": { "aps": aps } })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_error_about_the_address_blames_it() {
        let about = |field: &str| {
            let violation = json!({ "fieldViolations": [{ "field": field }] });
            let details = json!([{ "errorCode": "INVALID_ARGUMENT" }, violation]);
            json!({ "message": "Invalid value", "details": details })
        };
        assert!(blames_address(&about("message.token")));
        assert!(blames_address(&about("message.fid")));
        let unnamed_field = "The registration token is not a valid FCM registration token";
        assert!(blames_address(&json!({ "message": unnamed_field })));

        assert!(!blames_address(&about("message.android.ttl")));
        assert!(!blames_address(
            &json!({ "message": "Request contains an invalid argument." })
        ));
        assert!(!blames_address(&Value::Null));
    }
}
