//! Collects a feature's routes, each with its limit on the request's body and its OpenAPI tag.

use utoipa::openapi::path::{Operation, PathItem};
use utoipa::openapi::tag::TagBuilder;
use utoipa_axum::router::{OpenApiRouter, UtoipaMethodRouter};

use crate::base::http::bodies;

/// The routes of one feature, whose handlers take the state `S`.
pub struct Routes<S> {
    router: OpenApiRouter<S>,
    tag: &'static str,
}

impl<S: Clone + Send + Sync + 'static> Routes<S> {
    /// Starts an empty set of routes. The OpenAPI document groups them under `tag`.
    pub fn tagged(tag: &'static str, description: &'static str) -> Self {
        let mut router = OpenApiRouter::new();
        let described = TagBuilder::new().name(tag).description(Some(description));
        router.get_openapi_mut().tags = Some(vec![described.build()]);
        Self { router, tag }
    }

    /// Adds the handlers of one path, as `routes!` lists them, with the usual limit on the body.
    pub fn with(self, handlers: UtoipaMethodRouter<S>) -> Self {
        self.with_limit(bodies::DEFAULT_MAX_BYTES, handlers)
    }

    /// Adds the handlers of one path, whose requests may carry up to `max_bytes`.
    pub fn with_limit(self, max_bytes: usize, handlers: UtoipaMethodRouter<S>) -> Self {
        let added = bodies::limit(OpenApiRouter::new().routes(handlers), max_bytes);
        Self {
            router: self.router.merge(added),
            ..self
        }
    }

    /// Gives the handlers their state.
    pub fn finish(mut self, state: &S) -> OpenApiRouter {
        for path in self.router.get_openapi_mut().paths.paths.values_mut() {
            for operation in operations(path) {
                operation.tags = Some(vec![self.tag.to_owned()]);
            }
        }
        self.router.with_state(state.clone())
    }
}

/// Returns the operations of a path in the OpenAPI document, one for each method that it has.
pub fn operations(path: &mut PathItem) -> impl Iterator<Item = &mut Operation> {
    [
        &mut path.get,
        &mut path.put,
        &mut path.post,
        &mut path.patch,
        &mut path.delete,
    ]
    .into_iter()
    .flatten()
}
