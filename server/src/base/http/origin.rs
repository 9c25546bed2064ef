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

fn header<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok()
}

fn connection_info(parts: &Parts) -> Result<ConnectionInfo> {
    Ok(*parts
        .extensions
        .get()
        .ok_or_else(|| anyhow::anyhow!("a request came by no connection"))?)
}

/// The caller's, even behind the configured proxies.
pub struct Address(pub IpAddr);

impl<S: Sync> FromRequestParts<S> for Address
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
        let mut address = connection_info(parts)?.peer;
        let mut hops = lines.flat_map(|line| line.split(',')).rev();
        // Each proxy adds its own caller at the end. What stands before the first stranger is that stranger's word.
        while base.config.proxies.0.contains(&address)
            && let Some(Ok(hop)) = hops.next().map(|hop| hop.trim().parse::<IpAddr>())
        {
            address = hop.to_canonical();
        }
        Ok(Self(address))
    }
}

/// The server's address for phones, with no slash at its end.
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
        let scheme =
            header(&parts.headers, "x-forwarded-proto").unwrap_or(if base.identity.is_some() {
                "https"
            } else {
                "http"
            });
        let asked = format!(
            "{scheme}://{}",
            header(&parts.headers, "host").unwrap_or_default()
        );
        let is_loopback = Url::parse(&asked).is_ok_and(|url| match url.host() {
            Some(Host::Ipv4(own)) => own.is_loopback(),
            Some(Host::Ipv6(own)) => own.is_loopback(),
            other => other == Some(Host::Domain("localhost")),
        });
        // The console on a field laptop is opened at an address that would lead a phone to itself.
        let port = connection_info(parts)?.open_port.filter(|_| is_loopback);
        Ok(Self(
            port.and_then(|port| Some(format!("{scheme}://{}:{port}", local_network_address()?)))
                .unwrap_or(asked),
        ))
    }
}

/// No other site's page may call the API or open the live connection. Programs send neither of these headers.
pub async fn refuse_other_sites(
    State(base): State<Arc<Base>>,
    request: Request,
    next: Next,
) -> Result<Response> {
    let headers = request.headers();
    let is_own = match (header(headers, "sec-fetch-site"), headers.get("origin")) {
        (Some(site), _) => matches!(site, "same-origin" | "none"),
        (None, Some(origin)) => {
            let origin = origin.to_str().unwrap_or_default();
            let public = base.config.public_url.as_deref();
            let host = origin.split_once("://").map(|(_, host)| host);
            (host.is_some()
                && [header(headers, "host"), header(headers, "x-forwarded-host")].contains(&host))
                || public
                    .and_then(|url| Url::parse(url).ok())
                    .is_some_and(|url| url.origin().ascii_serialization() == origin)
        }
        (None, None) => true,
    };
    if !is_own {
        return Err(refused(
            ErrorCode::Forbidden,
            "this request is from another site; behind a proxy, set public_url",
        ));
    }
    Ok(next.run(request).await)
}
