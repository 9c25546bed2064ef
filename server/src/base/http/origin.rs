//! Where a request comes from, and where it was sent.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{FromRef, FromRequestParts, Request, State};
use axum::http::HeaderMap;
use axum::http::request::Parts;
use axum::middleware::Next;
use axum::response::Response;
use stopa_protocol::ErrorCode;
use url::{Host, Url};

use crate::base::Base;
use crate::base::error::{Error, Result, refused};
use crate::base::http::listener::{ConnectionInfo, local_network_address};
use crate::base::language::say;

/// Returns a header's first value, if it is there and is text.
fn header<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok()
}

/// Returns what the listener has noted of the request's connection.
fn connection_info(parts: &Parts) -> Result<ConnectionInfo> {
    match parts.extensions.get::<ConnectionInfo>() {
        Some(info) => Ok(*info),
        None => Err(anyhow::anyhow!("a request came by no connection").into()),
    }
}

/// An extractor for the caller's IP address, which sees through the configured proxies.
pub struct ClientAddress(pub IpAddr);

impl<S: Sync> FromRequestParts<S> for ClientAddress
where
    Arc<Base>: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let base = Arc::<Base>::from_ref(state);
        let lines = parts
            .headers
            .get_all("x-forwarded-for")
            .iter()
            .filter_map(|line| line.to_str().ok());
        let mut hops = lines.flat_map(|line| line.split(',')).rev();

        // Each proxy adds its own caller at the end. What stands before the first address that is
        // no trusted proxy's may have been made up.
        let mut address = connection_info(parts)?.peer;
        while base.config.proxies.0.contains(&address)
            && let Some(Ok(hop)) = hops.next().map(|hop| hop.trim().parse::<IpAddr>())
        {
            address = hop.to_canonical();
        }
        Ok(Self(address))
    }
}

/// An extractor for the URL at which phones reach the server, with no slash at its end.
pub struct Origin(pub String);

impl<S: Sync> FromRequestParts<S> for Origin
where
    Arc<Base>: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let base = Arc::<Base>::from_ref(state);
        if let Some(url) = &base.config.public_url {
            return Ok(Self(url.trim_end_matches('/').to_owned()));
        }

        let default_scheme = if base.identity.is_some() {
            "https"
        } else {
            "http"
        };
        let scheme = header(&parts.headers, "x-forwarded-proto").unwrap_or(default_scheme);
        let host = header(&parts.headers, "host").unwrap_or_default();
        let requested = format!("{scheme}://{host}");

        // The console on a field laptop is opened at an address that would lead a phone to itself.
        if let Some(port) = connection_info(parts)?.open_port
            && is_loopback(&requested)
            && let Some(address) = local_network_address()
        {
            return Ok(Self(format!("{scheme}://{address}:{port}")));
        }
        Ok(Self(requested))
    }
}

/// Returns whether a URL leads back to the machine that opens it.
fn is_loopback(url: &str) -> bool {
    Url::parse(url).is_ok_and(|url| match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        other => other == Some(Host::Domain("localhost")),
    })
}

/// Middleware that keeps other sites' pages from calling the API or opening the live connection.
pub async fn refuse_other_sites(
    State(base): State<Arc<Base>>,
    request: Request,
    next: Next,
) -> Result<Response> {
    if is_from_other_site(request.headers(), base.config.public_url.as_deref()) {
        return Err(refused(ErrorCode::Forbidden, say!("refusal-other-site")));
    }
    Ok(next.run(request).await)
}

/// Returns whether a browser has sent the request for another site's page. Programs send neither
/// `Sec-Fetch-Site` nor `Origin`, and so pass.
fn is_from_other_site(headers: &HeaderMap, public_url: Option<&str>) -> bool {
    if let Some(site) = header(headers, "sec-fetch-site") {
        return !matches!(site, "same-origin" | "none");
    }
    let Some(origin) = headers.get("origin") else {
        return false;
    };
    let origin = origin.to_str().unwrap_or_default();

    let is_requested_host = origin.split_once("://").is_some_and(|(_, host)| {
        header(headers, "host") == Some(host) || header(headers, "x-forwarded-host") == Some(host)
    });
    let is_public_url = public_url
        .and_then(|url| Url::parse(url).ok())
        .is_some_and(|url| url.origin().ascii_serialization() == origin);
    !is_requested_host && !is_public_url
}
