//! What the channels that speak HTTP have in common.

use std::time::{Duration, SystemTime};

use reqwest::header::RETRY_AFTER;
use reqwest::{Client, RequestBuilder, StatusCode};

use crate::delivery::channels::Failure;

/// The size after which no more of an answer is read.
const MAX_BODY_BYTES: usize = 16_384;
const MAX_CAUSE_CHARS: usize = 160;

/// Makes an HTTP client that follows no redirect, since one could lead past the list of push
/// services.
pub fn client(tls: rustls::ClientConfig) -> anyhow::Result<Client> {
    Ok(Client::builder()
        .tls_backend_preconfigured(tls)
        .redirect(reqwest::redirect::Policy::none())
        .build()?)
}

/// What an outside service has answered.
pub struct Answer {
    pub status: StatusCode,
    /// The wait that its `Retry-After` header asks for.
    pub retry_after: Option<Duration>,
    pub body: String,
}

impl Answer {
    /// Returns the status and the start of the body as one line, to show as a failure's cause.
    pub fn cause(&self) -> String {
        let text = format!("HTTP {} {}", self.status.as_u16(), self.body);
        let one_line = text.split_whitespace().collect::<Vec<_>>().join(" ");
        one_line.chars().take(MAX_CAUSE_CHARS).collect()
    }

    /// Judges the answer by its status alone.
    pub fn outcome(&self) -> Result<(), Failure> {
        match self.status.as_u16() {
            200..300 => Ok(()),
            408 | 429 | 500.. => Err(Failure::Transient {
                cause: self.cause(),
                wait: self.retry_after,
            }),
            _ => Err(Failure::Permanent(self.cause())),
        }
    }
}

/// Sends a request and reads the answer, whatever its status. Getting none is a transient failure.
pub async fn exchange(request: RequestBuilder) -> Result<Answer, Failure> {
    // The cause leaves the URL out, since that may hold a password.
    let unanswered = |error: reqwest::Error| {
        Failure::transient(anyhow::Error::from(error.without_url()).root_cause())
    };
    let mut response = request.send().await.map_err(unanswered)?;
    let mut body = Vec::new();
    while body.len() < MAX_BODY_BYTES
        && let Some(chunk) = response.chunk().await.map_err(unanswered)?
    {
        body.extend(chunk);
    }
    let retry_after = response
        .headers()
        .get(RETRY_AFTER)
        .and_then(|value| parse_retry_after(value.to_str().ok()?));
    Ok(Answer {
        status: response.status(),
        retry_after,
        body: String::from_utf8_lossy(&body).into_owned(),
    })
}

/// Parses a `Retry-After` header, which holds seconds or a date. A past date gives `None`.
fn parse_retry_after(text: &str) -> Option<Duration> {
    if let Ok(seconds) = text.trim().parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = httpdate::parse_http_date(text).ok()?;
    date.duration_since(SystemTime::now()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        let in_an_hour = parse_retry_after(&httpdate::fmt_http_date(
            SystemTime::now() + Duration::from_secs(3600),
        ));
        assert!((3000..=3600).contains(&in_an_hour.unwrap().as_secs()));
        assert_eq!(
            ["120", "soon", "Sun, 06 Nov 1994 08:49:37 GMT"].map(parse_retry_after),
            [Some(Duration::from_secs(120)), None, None]
        );
    }
}
