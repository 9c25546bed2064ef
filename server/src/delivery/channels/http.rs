//! What the channels that speak HTTP have in common.

use std::time::{Duration, SystemTime};

use reqwest::header::RETRY_AFTER;
use reqwest::{Client, RequestBuilder, StatusCode};

use crate::delivery::channels::Failure;

const LONGEST_BODY: usize = 16_384;
const LONGEST_CAUSE: usize = 160;

/// It follows no redirect, which could lead past the list of push services.
pub fn client(tls: rustls::ClientConfig) -> anyhow::Result<Client> {
    Ok(Client::builder()
        .tls_backend_preconfigured(tls)
        .redirect(reqwest::redirect::Policy::none())
        .build()?)
}

pub struct Answer {
    pub status: StatusCode,
    pub retry_after: Option<Duration>,
    pub body: String,
}

pub async fn exchange(request: RequestBuilder) -> Result<Answer, Failure> {
    // An address may hold a password.
    let unanswered = |error: reqwest::Error| {
        Failure::passing(anyhow::Error::from(error.without_url()).root_cause())
    };
    let mut response = request.send().await.map_err(unanswered)?;
    let mut body = Vec::new();
    while body.len() < LONGEST_BODY
        && let Some(chunk) = response.chunk().await.map_err(unanswered)?
    {
        body.extend(chunk);
    }
    let retry_after = response
        .headers()
        .get(RETRY_AFTER)
        .and_then(|value| wait(value.to_str().ok()?));
    Ok(Answer {
        status: response.status(),
        retry_after,
        body: String::from_utf8_lossy(&body).into_owned(),
    })
}

/// Seconds, or a date.
fn wait(text: &str) -> Option<Duration> {
    let until = || {
        httpdate::parse_http_date(text)
            .ok()?
            .duration_since(SystemTime::now())
            .ok()
    };
    text.trim()
        .parse()
        .ok()
        .map(Duration::from_secs)
        .or_else(until)
}

impl Answer {
    pub fn cause(&self) -> String {
        let words = format!("HTTP {} {}", self.status.as_u16(), self.body);
        words
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .chars()
            .take(LONGEST_CAUSE)
            .collect()
    }

    /// By the status alone.
    pub fn outcome(&self) -> Result<(), Failure> {
        match self.status.as_u16() {
            200..300 => Ok(()),
            408 | 429 | 500.. => Err(Failure::Passing {
                cause: self.cause(),
                wait: self.retry_after,
            }),
            _ => Err(Failure::Lasting(self.cause())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        let in_an_hour = wait(&httpdate::fmt_http_date(
            SystemTime::now() + Duration::from_secs(3600),
        ));
        assert!((3000..=3600).contains(&in_an_hour.unwrap().as_secs()));
        assert_eq!(
            ["120", "soon", "Sun, 06 Nov 1994 08:49:37 GMT"].map(wait),
            [Some(Duration::from_secs(120)), None, None]
        );
    }
}
