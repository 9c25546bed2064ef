//! What a commander does to a search's teams: adding and changing them, giving them phones and
//! trackers, and noting where they are and when they are to be back.
//!
//! The teams are stored in `searches`, which also keeps them in step with the pages.

mod membership;
mod profiles;
mod routes;
mod sources;
pub mod whereabouts;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::{SearchId, TeamId, UserId};
use stopa_protocol::{ErrorCode, Event, Happening, Team, TeamNews};
use utoipa_axum::router::OpenApiRouter;

use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::feature::{Feature, Scope};
use crate::base::language::say;
use crate::searches::{log, teams};

/// The state that the routes of teams share.
#[derive(Clone, FromRef)]
pub struct TeamsState {
    base: Arc<Base>,
    accounts: AccountsState,
}

impl TeamsState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
        }
    }
}

#[async_trait]
impl Feature for TeamsState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        // `searches` puts the teams into snapshots.
        Ok(Vec::new())
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        // `searches` erases the teams, and `lifecycle` their stand-ins.
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        // No team outlives its search.
        Ok(())
    }
}

/// Returns one of a search's teams, even if it has left.
async fn find(conn: &mut Conn, search: SearchId, id: TeamId) -> Result<Team> {
    let team = teams::get(conn, search, id).await?;
    team.ok_or_else(|| not_found("team"))
}

/// Returns a team as [`find`] does, but refuses one that has left.
async fn find_present(conn: &mut Conn, search: SearchId, id: TeamId) -> Result<Team> {
    let team = find(conn, search, id).await?;
    if team.has_left {
        let cause = say!("refusal-team-has-left", team = team.label());
        return Err(refused(ErrorCode::BadRequest, cause));
    }
    Ok(team)
}

/// Adds a commander's entry about a team to its search's log.
async fn note(tx: &mut Tx, commander: UserId, team: &Team, news: TeamNews) -> Result<()> {
    let entry = Happening::Team {
        team: teams::label(tx, team).await?,
        news,
    };
    log::note(tx, team.search, commander, entry).await
}
