//! Web Push (RFC 8030, 8291 and 8292), for the app in a browser.

use anyhow::ensure;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use futures::future::BoxFuture;
use reqwest::Url;
use stopa_protocol::PushTarget;
use web_push::{
    ContentEncoding, SubscriptionInfo, VapidSignatureBuilder, WebPushMessageBuilder, WebPushPayload,
};

use crate::base::clock::now;
use crate::base::config::web_push::Settings;
use crate::base::random::random;
use crate::delivery::channels::time_to_live::AcceptedPushes;
use crate::delivery::channels::vapid::Vapid;
use crate::delivery::channels::{Failure, Outgoing, Sender, http};

/// The domains of the push services of Chrome (two), Firefox, Safari and Edge. The endpoint comes
/// from a phone, so the server must not post just anywhere.
const KNOWN_SERVICES: [&str; 5] = [
    ".fcm.googleapis.com",
    ".jmt17.google.com",
    ".push.services.mozilla.com",
    ".push.apple.com",
    ".notify.windows.com",
];

/// Returns whether a push to this endpoint should name a topic. Chrome's service takes a topic for
/// a collapse key, and throttles the messages that have one.
fn takes_topics(endpoint: &Url) -> bool {
    !endpoint
        .host_str()
        .is_some_and(|host| host.ends_with(".googleapis.com") || host.ends_with(".google.com"))
}

/// The sender for browsers' push services.
pub struct WebPush {
    settings: Settings,
    vapid: Vapid,
    accepted: AcceptedPushes,
    /// The public VAPID key, with which a browser subscribes.
    pub public_key: String,
    http: reqwest::Client,
}

/// Makes a new private VAPID key.
pub fn new_key() -> anyhow::Result<String> {
    loop {
        let key = BASE64_URL_SAFE_NO_PAD.encode(random::<32>()?);
        if VapidSignatureBuilder::from_base64_no_sub(&key).is_ok() {
            return Ok(key);
        }
    }
}

impl Settings {
    /// Parses an endpoint. Returns `None` unless it is at a known service or one of the
    /// `extra_origins`.
    fn allowed_url(&self, endpoint: &str) -> Option<Url> {
        let url = Url::parse(endpoint)
            .ok()
            .filter(|url| url.username().is_empty() && url.password().is_none())?;
        let host = format!(".{}", url.host_str()?);
        let is_known = url.scheme() == "https"
            && url.port().is_none()
            && KNOWN_SERVICES.iter().any(|service| host.ends_with(service));
        let is_added = self
            .extra_origins
            .iter()
            .any(|added| Url::parse(added).is_ok_and(|added| added.origin() == url.origin()));
        (is_known || is_added).then_some(url)
    }
}

impl WebPush {
    /// Checks the settings, and makes a sender that signs with the VAPID key `private_key`.
    pub fn new(
        settings: &Settings,
        private_key: &str,
        http: reqwest::Client,
    ) -> anyhow::Result<Self> {
        let is_contact =
            |text: &String| text.starts_with("mailto:") || text.starts_with("https://");
        ensure!(
            settings.contact.iter().all(is_contact),
            "contact must begin with mailto: or https://"
        );
        let is_origin = |text: &String| {
            Url::parse(text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
        };
        ensure!(
            settings.extra_origins.iter().all(is_origin),
            "each of extra_origins must be like https://push.example.org"
        );
        let vapid = Vapid::new(private_key, settings.contact.clone())?;
        Ok(Self {
            settings: settings.clone(),
            public_key: vapid.public_key.clone(),
            vapid,
            accepted: AcceptedPushes::default(),
            http,
        })
    }

    /// Encrypts `content` for a subscription, and returns it with the address to post it to. The
    /// error says what is wrong with the subscription.
    pub fn encrypt(
        &self,
        target: &PushTarget,
        content: &[u8],
    ) -> Result<(Url, WebPushPayload), String> {
        let PushTarget::Web {
            endpoint,
            p256dh,
            auth,
        } = target
        else {
            return Err("this is no browser's subscription".into());
        };
        let url = self
            .settings
            .allowed_url(endpoint)
            .ok_or("the push service is not a known one, nor in extra_origins")?;
        let subscription = SubscriptionInfo::new(url.as_str(), p256dh, auth);
        let mut message = WebPushMessageBuilder::new(&subscription);
        message.set_payload(ContentEncoding::Aes128Gcm, content);
        let payload = message
            .build()
            .ok()
            .and_then(|message| message.payload)
            .ok_or("the subscription's keys are not sound")?;
        Ok((url, payload))
    }

    async fn push(&self, outgoing: &Outgoing) -> Result<(), Failure> {
        let Outgoing::Push { target, push } = outgoing else {
            return Err(Failure::wrong_channel());
        };
        let content = serde_json::to_vec(push).map_err(Failure::permanent)?;
        let (url, payload) = self.encrypt(target, &content).map_err(Failure::Permanent)?;
        let authorization = self
            .vapid
            .authorization(&url, now())
            .map_err(Failure::permanent)?;

        let has_topic = takes_topics(&url);
        let mut request = self
            .http
            .post(url)
            .header("authorization", authorization)
            .header("ttl", self.accepted.time_to_live(push, now()).as_secs())
            .header("urgency", "high")
            .header("content-type", "application/octet-stream")
            .header("content-encoding", payload.content_encoding.to_str());
        if has_topic {
            // A withdrawal replaces a page that is still waiting for the phone.
            request = request.header("topic", push.page.to_string().replace('-', ""));
        }

        let answer = http::exchange(request.body(payload.content)).await?;
        match answer.status.as_u16() {
            404 | 410 => Err(Failure::Gone),
            // Microsoft's service throttles with this status.
            406 => Err(Failure::Transient {
                cause: answer.cause(),
                wait: answer.retry_after,
            }),
            _ => answer
                .outcome()
                .inspect(|()| self.accepted.insert(push, now())),
        }
    }
}

impl Sender for WebPush {
    fn send<'a>(&'a self, outgoing: &'a Outgoing) -> BoxFuture<'a, Result<(), Failure>> {
        Box::pin(self.push(outgoing))
    }

    fn check(&self) -> BoxFuture<'_, anyhow::Result<&'static str>> {
        Box::pin(async {
            Ok(if self.settings.contact.is_some() {
                "ready; each browser names its own service"
            } else {
                "ready, but Apple's service wants a contact in [web_push]"
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_push_to_chrome_has_a_topic() {
        let hosts = [
            "fcm.googleapis.com",
            "jmt17.google.com",
            "web.push.apple.com",
        ];
        assert_eq!(
            hosts.map(|host| takes_topics(&format!("https://{host}/a").parse().unwrap())),
            [false, false, true]
        );
    }

    #[test]
    fn only_push_services_are_allowed() {
        let settings = Settings {
            contact: None,
            extra_origins: vec!["https://push.example.org/".into()],
        };
        for endpoint in [
            "https://fcm.googleapis.com/fcm/send/a",
            "https://jmt17.google.com/fcm/send/a",
            "https://wns2-par02p.notify.windows.com/w/?token=a",
            "https://web.push.apple.com/a",
            "https://push.example.org/a",
        ] {
            assert!(settings.allowed_url(endpoint).is_some(), "{endpoint}");
        }
        for endpoint in [
            "http://fcm.googleapis.com/a",
            "https://fcm.googleapis.com:8443/a",
            "https://fcm.googleapis.com.example.org/a",
            "https://fcm.googleapis.com@example.org/a",
            "https://notpush.apple.com/a",
            "https://sites.google.com/fcm/send/a",
            "https://push.example.org:444/a",
        ] {
            assert_eq!(settings.allowed_url(endpoint), None, "{endpoint}");
        }
    }
}
