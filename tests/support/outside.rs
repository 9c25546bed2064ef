//! Mocks of the push services, an SMS gateway and a mail server, which check what the real ones
//! would.

use std::collections::HashMap;
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use openssl::bn::{BigNum, BigNumContext};
use openssl::ec::{EcGroup, EcKey, EcPoint};
use openssl::ecdsa::EcdsaSig;
use openssl::pkey::{PKey, Private};
use serde_json::{Value, json};
use stopa_domain::{Role, Timestamp};
use stopa_protocol::{FcmAddress, Push, PushTarget};
use web_push_native::p256::SecretKey;

use super::cli::PRACTICE;
use super::mock::{Mail, Mock, Request};
use super::unit::{Handler, Unit, person};

/// The private key of every mock browser's push subscription.
const BROWSER_SECRET: [u8; 32] = [7; 32];
/// The authentication secret of every mock browser's push subscription.
const BROWSER_AUTH: [u8; 16] = [9; 16];
const SERVICE_ACCOUNT_EMAIL: &str = "robot@stopa.test";

/// A push that the FCM mock or the Web Push mock has received.
#[derive(Debug, Clone)]
pub struct Pushed {
    /// The FCM address, or the endpoint's path.
    pub to: String,
    pub push: Push,
    /// FCM's whole message, or a Web Push's public VAPID key.
    pub envelope: Value,
    /// The `Authorization` header.
    pub authorization: String,
    /// How long the service would keep the push for an offline phone. It is `None` for iOS.
    pub time_to_live_s: Option<u32>,
}

/// An SMS that the gateway's mock has received.
#[derive(Debug, Clone, serde::Deserialize)]
pub struct Sms {
    pub to: String,
    pub text: String,
}

/// The mocks of all the outside services that a server uses.
pub struct Outside {
    pub oauth: Mock<()>,
    pub fcm: Mock<Pushed>,
    pub web_push: Mock<Pushed>,
    pub sms: Mock<Sms>,
    pub mail: Mock<Mail>,
    /// The private key of the Firebase service account.
    key: PKey<Private>,
}

/// Returns a JWT's claims, its signed part and its signature. The token must name `algorithm`, and
/// expire in the next `max_lifetime_s` seconds.
fn decode_jwt<'a>(
    token: &'a str,
    algorithm: &str,
    max_lifetime_s: i64,
) -> Result<(Value, &'a str, Vec<u8>)> {
    let decode = |part: &str| BASE64.decode(part.trim_end_matches('='));
    let (signed, signature) = token.rsplit_once('.').context("no signature")?;
    let (header, claims) = signed.split_once('.').context("no claims")?;
    let [header, claims]: [Value; 2] = [
        serde_json::from_slice(&decode(header)?)?,
        serde_json::from_slice(&decode(claims)?)?,
    ];
    let remaining_s =
        claims["exp"].as_i64().context("exp")? - Timestamp::from(SystemTime::now()).0 / 1000;
    ensure!(
        header["alg"] == algorithm && (1..=max_lifetime_s).contains(&remaining_s),
        "{header} {claims}"
    );
    Ok((claims, signed, decode(signature)?))
}

/// Checks a request for an OAuth token, which must be signed with `key`.
fn oauth(request: &Request, key: &PKey<Private>) -> Result<()> {
    let form: HashMap<_, _> = url::form_urlencoded::parse(&request.body)
        .into_owned()
        .collect();
    ensure!(
        form.get("grant_type").context("grant_type")?
            == "urn:ietf:params:oauth:grant-type:jwt-bearer"
    );
    let (claims, signed, signature) =
        decode_jwt(form.get("assertion").context("assertion")?, "RS256", 3600)?;
    let mut verifier = openssl::sign::Verifier::new(openssl::hash::MessageDigest::sha256(), key)?;
    ensure!(
        verifier.verify_oneshot(&signature, signed.as_bytes())?,
        "a wrong signature"
    );
    ensure!(
        claims["iss"] == SERVICE_ACCOUNT_EMAIL
            && claims["aud"] == format!("{}/token", request.origin),
        "{claims}"
    );
    ensure!(
        claims["scope"] == "https://www.googleapis.com/auth/firebase.messaging",
        "{claims}"
    );
    Ok(())
}

/// Checks a request to FCM, and returns its push.
fn fcm(request: &Request) -> Result<Pushed> {
    ensure!(request.method == "POST" && request.uri == "/v1/projects/stopa-test/messages:send");
    ensure!(request.header("authorization")? == "Bearer granted" && request.body.len() <= 4096);
    let message = serde_json::from_slice::<Value>(&request.body)?["message"].take();
    let fields = message.as_object().context("message")?;
    ensure!(
        fields
            .keys()
            .all(|name| ["token", "fid", "data", "android", "apns"].contains(&name.as_str())),
        "{message}"
    );
    let texts = [&message["data"], &message["apns"]["headers"]]
        .into_iter()
        .filter_map(Value::as_object);
    ensure!(
        texts.flat_map(|map| map.values()).all(Value::is_string),
        "{message}"
    );
    let to = message["token"]
        .as_str()
        .xor(message["fid"].as_str())
        .context("one target")?
        .to_owned();
    ensure!(
        message["android"]["collapse_key"].is_null(),
        "FCM throttles collapsible messages"
    );
    let time_to_live = message["android"]["ttl"].as_str();
    Ok(Pushed {
        to,
        authorization: request.header("authorization")?.to_owned(),
        time_to_live_s: time_to_live
            .map(|text| text.trim_end_matches('s').parse::<u32>())
            .transpose()?,
        push: serde_json::from_str(message["data"]["stopa"].as_str().context("data")?)?,
        envelope: message,
    })
}

/// Returns the curve P-256, which Web Push uses.
fn curve() -> EcGroup {
    EcGroup::from_curve_name(openssl::nid::Nid::X9_62_PRIME256V1).unwrap()
}

/// Checks a Web Push request's signature and headers, and returns its decrypted push.
fn web_push(request: &Request) -> Result<Pushed> {
    let authorization = request
        .header("authorization")?
        .strip_prefix("vapid t=")
        .context("VAPID")?;
    let (token, key) = authorization.split_once(", k=").context("the key")?;
    let (claims, signed, signature) = decode_jwt(token, "ES256", 24 * 3600)?;
    let point = EcPoint::from_bytes(&curve(), &BASE64.decode(key)?, &mut *BigNumContext::new()?)?;
    let (r, s) = signature.split_at_checked(32).context("the signature")?;
    let signature =
        EcdsaSig::from_private_components(BigNum::from_slice(r)?, BigNum::from_slice(s)?)?;
    let public = EcKey::from_public_key(&curve(), &point)?;
    ensure!(
        signature.verify(&openssl::sha::sha256(signed.as_bytes()), &public)?,
        "a wrong signature"
    );
    ensure!(
        claims["aud"] == request.origin && claims["sub"] == "mailto:spravce@stopa.test",
        "{claims}"
    );
    ensure!(request.header("content-encoding")? == "aes128gcm" && request.body.len() <= 4096);
    let time_to_live_s: u32 = request.header("ttl")?.parse()?;
    ensure!(time_to_live_s > 0 && request.header("urgency")? == "high");
    ensure!(request.header("topic")?.len() <= 32);
    let secret = SecretKey::from_slice(&BROWSER_SECRET)?;
    let content = web_push_native::decrypt(request.body.to_vec(), &secret, &BROWSER_AUTH.into())?;
    Ok(Pushed {
        to: request.uri.path()[1..].to_owned(),
        push: serde_json::from_slice(&content)?,
        envelope: key.into(),
        authorization: request.header("authorization")?.to_owned(),
        time_to_live_s: Some(time_to_live_s),
    })
}

/// Checks a request to the SMS gateway, whose text must fit one SMS, and returns that SMS.
fn sms(request: &Request) -> Result<Sms> {
    ensure!(request.method == "POST" && request.header("x-api-key")? == "key");
    let sms: Sms = serde_json::from_slice(&request.body)?;
    ensure!(
        sms.text.is_ascii() && sms.text.len() <= 160,
        "more than one SMS: {}",
        sms.text
    );
    Ok(sms)
}

/// Returns the push target of an Android phone with this FCM token.
pub fn android(token: &str) -> PushTarget {
    PushTarget::Android {
        address: FcmAddress::Token(token.into()),
    }
}

impl Outside {
    /// Starts the mocks, and a server that uses them. `paging` is the body of the server's
    /// `[paging]` settings.
    pub async fn with_unit(paging: &str) -> (Self, Unit) {
        let outside = Self::start().await;
        let data = PRACTICE.data_folder();
        outside.configure(data.path(), paging);
        (outside, Unit::in_folder(data, PRACTICE.place).await)
    }

    /// Starts the mocks, with no server.
    pub async fn start() -> Self {
        let key = PKey::from_rsa(openssl::rsa::Rsa::generate(2048).unwrap()).unwrap();
        let granted = r#"{"access_token":"granted","expires_in":3599,"token_type":"Bearer"}"#;
        let oauth_key = key.clone();
        Self {
            oauth: Mock::http((200, granted), move |request| oauth(request, &oauth_key)).await,
            fcm: Mock::http((200, r#"{"name":"projects/stopa-test/messages/1"}"#), fcm).await,
            web_push: Mock::http((201, ""), web_push).await,
            sms: Mock::http((200, "queued"), sms).await,
            mail: Mock::smtp().await,
            key,
        }
    }

    /// Writes into a data folder the settings that lead a server to the mocks. `paging` is the body
    /// of its `[paging]` settings.
    pub fn configure(&self, data: &std::path::Path, paging: &str) {
        std::fs::write(
            data.join("firebase.json"),
            self.service_account().to_string(),
        )
        .unwrap();
        std::fs::write(data.join("stopa.toml"), self.config(paging)).unwrap();
    }

    /// Returns the content of a Firebase key file that names the OAuth mock.
    fn service_account(&self) -> Value {
        let key = String::from_utf8(self.key.private_key_to_pem_pkcs8().unwrap()).unwrap();
        let token_uri = self.oauth.url() + "/token";
        json!({
            "type": "service_account",
            "project_id": "stopa-test",
            "private_key": key,
            "client_email": SERVICE_ACCOUNT_EMAIL,
            "token_uri": token_uri,
        })
    }

    /// Returns the text of `stopa.toml`.
    fn config(&self, paging: &str) -> String {
        let fcm = self.fcm.url();
        let web_push = self.web_push.url();
        let sms = self.sms.url();
        let mail = self.mail.port;
        format!(
            r#"paging = {{ {paging} }}
            fcm = {{ service_account = "firebase.json", url = "{fcm}" }}
            web_push = {{ contact = "mailto:spravce@stopa.test", extra_origins = ["{web_push}"] }}
            [sms]
            url = "{sms}/send"
            headers = {{ x-api-key = "key" }}
            json = {{ to = "{{to}}", text = "{{text}}" }}
            success_text = "queued"
            [email]
            host = "127.0.0.1"
            port = {mail}
            security = "none"
            user = "stopa"
            password = "heslo"
            from = "Stopa <stopa@stopa.test>"
            to = ["kopis@stopa.test"]"#
        )
    }

    /// Returns the push target of a browser. Its pushes reach the Web Push mock with `name` in
    /// `Pushed::to`.
    pub fn browser(&self, name: &str) -> PushTarget {
        let mut point = EcPoint::new(&curve()).unwrap();
        let mut context = BigNumContext::new().unwrap();
        point
            .mul_generator2(
                &curve(),
                &BigNum::from_slice(&BROWSER_SECRET).unwrap(),
                &mut context,
            )
            .unwrap();
        let public = point
            .to_bytes(
                &curve(),
                openssl::ec::PointConversionForm::UNCOMPRESSED,
                &mut context,
            )
            .unwrap();
        PushTarget::Web {
            endpoint: format!("{}/{name}", self.web_push.url()),
            p256dh: BASE64.encode(public),
            auth: BASE64.encode(BROWSER_AUTH),
        }
    }
}

impl Unit {
    /// Makes the mail server hang on all four mails that may be under way at once, and leaves a
    /// fifth that has been due for five minutes.
    pub async fn fall_behind_with_mail(&self, outside: &Outside) {
        outside.mail.fail(&[super::mock::Fault::Hang; 4]);
        let handler = self.handler("Zora", 100.0).await;
        for _ in 0..5 {
            self.page(&self.open_search().await, &[handler.id]).await;
        }
        let under_way = "deliveries WHERE channel = 'email' AND failures = 1";
        super::eventually("four mails", async || {
            (self.count(under_way).await == 4).then_some(())
        })
        .await;
        self.execute("UPDATE deliveries SET due_at = due_at - 300000 WHERE channel = 'email' AND failures = 0").await;
    }

    /// Adds a handler whom pushes reach at `target`. Their phone number is +420 000 000 00 followed
    /// by `digit`.
    pub async fn with_push(&self, name: &str, digit: u8, target: PushTarget) -> Handler {
        let mut details = person(name, Role::Handler);
        details.phone = format!("+420 000 000 00{digit}");
        let handler = self.with_phone(details, 500.0).await;
        handler.client.set_push_target(target, "cs");
        handler.sees("its registration", |view| view.has_push).await;
        handler
    }
}
