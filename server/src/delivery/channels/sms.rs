//! SMS through any gateway that takes one HTTP request for a message.

use std::path::Path;

use anyhow::{Context, ensure};
use futures::future::BoxFuture;
use reqwest::header::HeaderMap;
use reqwest::{Method, Url};
use serde_json::Value;
use stopa_domain::PhoneNumber;
use url::form_urlencoded;

use crate::base::config::sms::Settings;
use crate::delivery::channels::authority::Authority;
use crate::delivery::channels::{Failure, Outgoing, Sender, http};

/// The sender for an SMS gateway, whose request the settings give as a template.
pub struct SmsGateway {
    settings: Settings,
    method: Method,
    headers: HeaderMap,
    http: reqwest::Client,
}

/// Returns the template with `fill` applied to each of its strings, but not to its keys.
fn filled_json(template: &Value, fill: &impl Fn(&str) -> String) -> Value {
    match template {
        Value::String(text) => fill(text).into(),
        Value::Array(items) => items.iter().map(|item| filled_json(item, fill)).collect(),
        Value::Object(fields) => fields
            .iter()
            .map(|(key, field)| (key.clone(), filled_json(field, fill)))
            .collect(),
        other => other.clone(),
    }
}

/// Escapes a value for any part of a URL, so a space becomes `%20` and not `+`.
fn percent_encode(value: &str) -> String {
    let encoded: String = form_urlencoded::byte_serialize(value.as_bytes()).collect();
    encoded.replace('+', "%20")
}

impl SmsGateway {
    /// Checks the settings and makes the sender. Their paths are relative to `folder`.
    pub fn new(settings: &Settings, folder: &Path) -> anyhow::Result<Self> {
        let Settings {
            url, json, form, ..
        } = settings;
        ensure!(
            Url::parse(url).is_ok_and(|url| matches!(url.scheme(), "http" | "https")),
            "url must be an http(s) address"
        );
        ensure!(
            json.is_none() || form.is_none(),
            "give json or form, not both"
        );
        let templates = format!("{url} {json:?} {form:?}");
        let has = |placeholder| templates.contains(placeholder);
        ensure!(
            has("{text}") && (has("{to}") || has("{digits}")),
            "url, json or form must hold {{text}}, and {{to}} or {{digits}}"
        );

        let default_method = if json.is_some() || form.is_some() {
            "POST"
        } else {
            "GET"
        };
        let method = settings
            .method
            .as_deref()
            .unwrap_or(default_method)
            .to_uppercase()
            .parse()
            .context("method")?;
        let headers = settings
            .headers
            .iter()
            .map(|(name, value)| Some((name.parse().ok()?, value.parse().ok()?)));
        let tls = match &settings.ca_certificate {
            Some(file) => {
                ensure!(
                    Url::parse(url)?.scheme() == "https",
                    "ca_certificate needs a url that begins with https://"
                );
                Authority::read(&folder.join(file))?.client_config()?
            }
            None => stopa_client::tls()?,
        };
        Ok(Self {
            settings: settings.clone(),
            method,
            headers: headers
                .collect::<Option<_>>()
                .context("a header is not valid")?,
            http: http::client(tls)?,
        })
    }

    async fn send_sms(&self, outgoing: &Outgoing) -> Result<(), Failure> {
        let Outgoing::Text { id, to, body, .. } = outgoing else {
            return Err(Failure::wrong_channel());
        };
        let country_code = self
            .settings
            .country_code
            .unwrap_or(PhoneNumber::DEFAULT_COUNTRY_CODE);
        let number = PhoneNumber::parse(to, country_code)
            .ok_or_else(|| Failure::Permanent(format!("\"{to}\" is not a phone number")))?;
        // The text comes last, so that nothing in it is taken for a placeholder.
        let values = [
            ("{to}", number.to_string()),
            ("{digits}", number.digits().to_owned()),
            ("{id}", id.to_string()),
            ("{text}", body.clone()),
        ];
        let fill_with = |template: &str, escape: fn(&str) -> String| {
            let mut text = template.to_owned();
            for (placeholder, value) in &values {
                text = text.replace(placeholder, &escape(value));
            }
            text
        };
        let fill = |template: &str| fill_with(template, str::to_owned);

        let url = fill_with(&self.settings.url, percent_encode);
        let mut request = self.http.request(self.method.clone(), url);
        if let Some(json) = &self.settings.json {
            request = request.json(&filled_json(json, &fill));
        } else if let Some(form) = &self.settings.form {
            let fields = form.iter().map(|(name, value)| (name, fill(value)));
            let body = form_urlencoded::Serializer::new(String::new())
                .extend_pairs(fields)
                .finish();
            request = request
                .header("content-type", "application/x-www-form-urlencoded")
                .body(body);
        }

        let answer = http::exchange(request.headers(self.headers.clone())).await?;
        answer.outcome()?;
        if answer.body.contains(&self.settings.success_text) {
            Ok(())
        } else {
            Err(Failure::Permanent(answer.cause()))
        }
    }
}

impl Sender for SmsGateway {
    fn send<'a>(&'a self, outgoing: &'a Outgoing) -> BoxFuture<'a, Result<(), Failure>> {
        Box::pin(self.send_sms(outgoing))
    }

    fn check(&self) -> BoxFuture<'_, anyhow::Result<&'static str>> {
        Box::pin(async {
            // Any request to its own address might send a message.
            let origin = Url::parse(&self.settings.url)?
                .origin()
                .ascii_serialization();
            self.http.head(origin).send().await.map_err(|error| {
                anyhow::anyhow!("{}", anyhow::Error::from(error.without_url()).root_cause())
            })?;
            Ok("the gateway's host answers; only a page shows whether it takes the key")
        })
    }
}
