//! The tokens by which a Web Push service knows this server (RFC 8292).

use std::collections::HashMap;
use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use parking_lot::Mutex;
use reqwest::Url;
use stopa_domain::Timestamp;
use web_push::{
    PartialVapidSignatureBuilder, SubscriptionInfo, VapidSignatureBuilder, WebPushError,
};

/// How long a token is valid. The standard allows 24 hours.
const TOKEN_LIFETIME: Duration = Duration::from_hours(12);
/// How long a token is used before a new one is signed. Apple asks for at least an hour.
const RENEW_AFTER: Duration = Duration::from_hours(6);

struct Token {
    jwt: String,
    signed_at: Timestamp,
}

impl Token {
    /// Returns whether the token can still be used. One from the future cannot: it was signed by a
    /// clock that has since been set back.
    fn is_fresh(&self, now: Timestamp) -> bool {
        self.signed_at - Duration::from_secs(60) <= now && now < self.signed_at + RENEW_AFTER
    }
}

/// The server's key, and the current token for each push service's origin.
pub struct Vapid {
    signer: PartialVapidSignatureBuilder,
    contact: Option<String>,
    tokens: Mutex<HashMap<String, Token>>,
    pub public_key: String,
}

impl Vapid {
    /// Takes the private key in URL-safe Base64, and the contact that the tokens name.
    pub fn new(private_key: &str, contact: Option<String>) -> Result<Self, WebPushError> {
        let signer = VapidSignatureBuilder::from_base64_no_sub(private_key)?;
        let public_key = BASE64_URL_SAFE_NO_PAD.encode(signer.get_public_key());
        Ok(Self {
            signer,
            contact,
            tokens: Mutex::default(),
            public_key,
        })
    }

    /// Returns the `Authorization` header for a push to `endpoint`.
    pub fn authorization(&self, endpoint: &Url, now: Timestamp) -> Result<String, WebPushError> {
        let origin = endpoint.origin().ascii_serialization();
        let header = |jwt: &str| format!("vapid t={jwt}, k={}", self.public_key);
        // Held while signing, so that the pushes of one call-out share one token.
        let mut tokens = self.tokens.lock();
        tokens.retain(|_, token| token.is_fresh(now));
        if let Some(token) = tokens.get(&origin) {
            return Ok(header(&token.jwt));
        }
        let jwt = self.sign(&origin, now + TOKEN_LIFETIME)?;
        let authorization = header(&jwt);
        tokens.insert(
            origin,
            Token {
                jwt,
                signed_at: now,
            },
        );
        Ok(authorization)
    }

    /// Signs a new token for the push service at `origin`.
    fn sign(&self, origin: &str, expires_at: Timestamp) -> Result<String, WebPushError> {
        // The library wants a subscription, but reads only its address.
        let subscription = SubscriptionInfo::new(origin, "", "");
        let mut signature = self.signer.clone().add_sub_info(&subscription);
        // The library would leave a port out.
        signature.add_claim("aud", origin);
        signature.add_claim("exp", expires_at.0 / 1000);
        if let Some(contact) = &self.contact {
            signature.add_claim("sub", contact.as_str());
        }
        Ok(signature.build()?.auth_t)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::delivery::channels::web_push::new_key;

    #[test]
    fn each_origin_keeps_its_token_for_hours_but_not_until_it_expires() {
        let vapid = Vapid::new(&new_key().unwrap(), None).unwrap();
        let header = |endpoint: &str, hours: u64| {
            let now = Timestamp(1_800_000_000_000) + Duration::from_hours(hours);
            vapid
                .authorization(&Url::parse(endpoint).unwrap(), now)
                .unwrap()
        };
        let first = header("https://push.example.org/anna", 0);
        assert_ne!(header("https://push.example.org:8443/anna", 0), first);
        assert_eq!(header("https://push.example.org/boris", 2), first);

        let renewed = header("https://push.example.org/anna", 11);
        assert_ne!(renewed, first);
        assert_ne!(
            header("https://push.example.org/anna", 3),
            renewed,
            "the clock was set back"
        );
    }
}
