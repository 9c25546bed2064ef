//! The trait through which the server gets each feature's routes, snapshots and erasure.

use std::sync::Arc;

use async_trait::async_trait;
use stopa_domain::SearchId;
use stopa_protocol::{Account, Call, Event, Search};
use utoipa_axum::router::OpenApiRouter;

use crate::base::db::Conn;
use crate::base::error::Result;

/// A feature of the server, implemented by its state.
///
/// No method has a default, so a new feature does not compile until it has said what a snapshot
/// holds of it and how it is erased.
#[async_trait]
pub trait Feature: Send + Sync {
    /// Returns the feature's routes, below the API's prefix.
    fn routes(&self) -> OpenApiRouter;

    /// Returns the feature's present state within `scope`, as the events that would have led to it.
    /// A client gets these when the event log cannot bring it up to date.
    async fn snapshot(&self, conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>>;

    /// Deletes all that the feature keeps of a search, in short transactions. After a crash it is
    /// called again. The features take turns in the order of their list. The pages, the guests and
    /// the search's own row go after them all, so any feature's rows may refer to those.
    async fn erase_search(&self, search: SearchId) -> Result<()>;

    /// Deletes what belongs to no search and has been kept long enough. It is called once an hour.
    async fn erase_expired(&self) -> Result<()>;
}

/// Features in the order of their layers, the lowest first.
pub type Features = Vec<Arc<dyn Feature>>;

/// The part of a snapshot that a feature is asked for.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// What a commander's console shows outside any search.
    Console { account: &'a Account, protocol: u32 },
    /// All that a console shows of one search.
    Search(&'a Search),
    /// What a console must show of a closed search even when nobody has opened it: its open alarms.
    ClosedSearch(&'a Search),
    /// What a phone shows outside any search.
    Phone(&'a Account),
    /// What a phone may see of a search that its owner has been called to.
    Call(&'a Call),
}
