//! The HTTP requests that the console makes, one struct for each.
//!
//! A struct holds the parameters of the path and the query, and its [`Request`] implementation
//! names the method, the route and the types of the body and the response. [`catalogue`] lists them
//! all, for comparison with the server's OpenAPI document.

use std::any::type_name;

/// Declares requests, and a function `routes` that describes them.
///
/// ```text
/// Name(path parameters) query(query parameters) ignored(query parameters):
///     Method "/route/{parameter}", Body => Response;
/// ```
///
/// Each parameter becomes a public field. `query` and `ignored` may be left out. The server does
/// not read an `ignored` parameter: a client changes it to make a poll start again at once. A query
/// parameter that is `None` is not sent. The route is used as a format string, so path parameters
/// that do not match it are a compile error.
macro_rules! requests {
    ($(
        $(#[$doc:meta])*
        $name:ident($($path:ident: $path_type:ty),*)
        $(query($($query:ident: $query_type:ty),+))?
        $(ignored($($ignored:ident: $ignored_type:ty),+))?:
        $method:ident $route:literal, $body:ty => $response:ty;
    )+) => {
        $(
            $(#[$doc])*
            #[derive(Debug, Clone, PartialEq)]
            pub struct $name {
                $(pub $path: $path_type,)*
                $($(pub $query: $query_type,)+)?
                $($(pub $ignored: $ignored_type,)+)?
            }

            impl super::Request for $name {
                const METHOD: super::Method = super::Method::$method;
                const ROUTE: &'static str = $route;
                const QUERY_KEYS: &'static [&'static str] = &[$($(stringify!($query),)+)?];
                const IGNORED_QUERY_KEYS: &'static [&'static str] = &[$($(stringify!($ignored),)+)?];

                type Body = $body;
                type Response = $response;

                fn path(&self) -> String {
                    super::url::with_query(
                        format_args!($route $(, $path = super::url::segment(&self.$path))*),
                        &[
                            $($((stringify!($query), super::url::parameter(&self.$query)),)+)?
                            $($((stringify!($ignored), super::url::parameter(&self.$ignored)),)+)?
                        ],
                    )
                }
            }
        )+

        pub(super) fn routes() -> Vec<super::RouteInfo> {
            vec![$(super::RouteInfo::of::<$name>()),+]
        }
    };
}

mod accounts;
mod attendance;
mod callout;
mod casualties;
mod details_change;
mod details_edit;
mod maps;
mod marks;
mod medical_change;
#[cfg(test)]
mod merge_patch;
mod messages;
mod planning;
mod radio;
mod readiness;
mod reports;
mod searches;
mod tasks;
mod teams;
mod tracking;
mod url;

pub use accounts::*;
pub use attendance::*;
pub use callout::*;
pub use casualties::*;
pub use details_change::*;
pub use details_edit::*;
pub use maps::*;
pub use marks::*;
pub use medical_change::*;
pub use messages::*;
pub use planning::*;
pub use radio::*;
pub use readiness::*;
pub use reports::*;
pub use searches::*;
pub use tasks::*;
pub use teams::*;
pub use tracking::*;

/// One operation of the API, with the parameters of its path and its query.
pub trait Request: Clone + PartialEq + 'static {
    const METHOD: Method;
    /// The route's template as the OpenAPI document spells it, without the prefix
    /// [`API`](crate::API).
    const ROUTE: &'static str;
    /// The query parameters that the server reads.
    const QUERY_KEYS: &'static [&'static str];
    /// The query parameters that are sent although the server does not read them.
    const IGNORED_QUERY_KEYS: &'static [&'static str];

    /// What is sent: a type that is written as JSON, [`RawFile`] or [`NoBody`]. `()` is sent as
    /// JSON's `null`.
    type Body: 'static;
    /// What comes back: a type that is read from JSON, [`RawFile`] or [`WebSocket`]. `()` stands
    /// for no content.
    type Response: 'static;

    /// Returns [`Self::ROUTE`] with its parameters filled in, followed by the query if there is
    /// one.
    fn path(&self) -> String;
}

/// An HTTP method.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    Get,
    Post,
    Put,
    Patch,
    Delete,
}

impl Method {
    /// Returns the method's name in capitals, as HTTP spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Get => "GET",
            Self::Post => "POST",
            Self::Put => "PUT",
            Self::Patch => "PATCH",
            Self::Delete => "DELETE",
        }
    }
}

/// Marks a request that has no body, which is every `GET`.
pub enum NoBody {}

/// Marks a body or a response that is a file's bytes.
pub enum RawFile {}

/// Marks a request that is upgraded to a WebSocket.
pub enum WebSocket {}

/// The description of one type of [`Request`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RouteInfo {
    /// The name of the request's type, as [`type_name`] gives it.
    pub request: &'static str,
    pub method: Method,
    /// See [`Request::ROUTE`].
    pub route: &'static str,
    /// See [`Request::QUERY_KEYS`].
    pub query_keys: &'static [&'static str],
    /// See [`Request::IGNORED_QUERY_KEYS`].
    pub ignored_query_keys: &'static [&'static str],
    /// The name of the body's type.
    pub body: &'static str,
    /// The name of the response's type.
    pub response: &'static str,
}

impl RouteInfo {
    fn of<R: Request>() -> Self {
        Self {
            request: type_name::<R>(),
            method: R::METHOD,
            route: R::ROUTE,
            query_keys: R::QUERY_KEYS,
            ignored_query_keys: R::IGNORED_QUERY_KEYS,
            body: type_name::<R::Body>(),
            response: type_name::<R::Response>(),
        }
    }
}

/// Describes every request of this module.
pub fn catalogue() -> Vec<RouteInfo> {
    [
        accounts::routes(),
        attendance::routes(),
        callout::routes(),
        casualties::routes(),
        maps::routes(),
        marks::routes(),
        messages::routes(),
        planning::routes(),
        radio::routes(),
        readiness::routes(),
        reports::routes(),
        searches::routes(),
        teams::routes(),
        tasks::routes(),
        tracking::routes(),
    ]
    .concat()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use stopa_domain::{SearchId, Timestamp};

    use super::*;
    use crate::{PaperSize, Scale, Theme};

    const SEARCH_PATH: &str = "/searches/00000000-0000-0000-0000-000000000001";

    fn search_id() -> SearchId {
        SearchId::from(1_u128)
    }

    #[test]
    fn a_route_without_parameters_is_its_own_path() {
        assert_eq!(ListKeys {}.path(), "/keys");
    }

    #[test]
    fn a_path_parameter_is_percent_encoded() {
        let request = UploadPersonPhoto {
            search: search_id(),
            person: "a/ž (1)?".into(),
        };
        assert_eq!(
            request.path(),
            format!("{SEARCH_PATH}/persons/a%2F%C5%BE%20(1)%3F/photo")
        );
    }

    #[test]
    fn a_query_parameter_that_is_none_is_left_out() {
        let path = |until| {
            GetCoverage {
                search: search_id(),
                until,
            }
            .path()
        };
        assert_eq!(path(None), format!("{SEARCH_PATH}/coverage"));
        assert_eq!(
            path(Some(Timestamp(5))),
            format!("{SEARCH_PATH}/coverage?until=5")
        );
    }

    #[test]
    fn an_ignored_query_parameter_is_sent() {
        assert_eq!(ListObjects { after: 3 }.path(), "/objects?after=3");
    }

    #[test]
    fn query_parameters_keep_their_order_and_their_spelling_in_json() {
        let request = DownloadMap {
            search: search_id(),
            theme: Theme::Zones,
            scale: Scale::TenThousand,
            paper: PaperSize::A3,
            per_sector: true,
            only: "A1\nB&2".into(),
            centre: None,
            landscape: None,
            language: "cs",
            utc_offset_minutes: -60,
        };
        let layout = "theme=zones&scale=10000&paper=a3&per_sector=true&only=A1%0AB%262";
        assert_eq!(
            request.path(),
            format!("{SEARCH_PATH}/map.pdf?{layout}&language=cs&utc_offset_minutes=-60")
        );
    }

    #[test]
    fn no_operation_is_declared_twice() {
        let mut seen = BTreeSet::new();
        for info in catalogue() {
            assert!(seen.insert((info.method, info.route)), "{info:?}");
        }
    }

    #[test]
    fn a_request_has_no_body_exactly_if_it_is_a_get() {
        for info in catalogue() {
            let has_no_body = info.body == type_name::<NoBody>();
            assert_eq!(has_no_body, info.method == Method::Get, "{info:?}");
        }
    }
}
