//! Adding and reading a search's teams.

use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_domain::{TeamId, TeamKind};
use stopa_protocol::requests::{AddTeam, ListTeams, Request};
use stopa_protocol::{NewTeam, Problem, Search, Team, TeamProfile};

use super::server::Api;
use super::unit::Unit;

impl Api {
    /// Sends a request, and returns its answer or its refusal.
    pub async fn ask<R: Request>(&self, request: R, body: &R::Body) -> Result<R::Response, Problem>
    where
        R::Body: Serialize,
        R::Response: DeserializeOwned,
    {
        self.call(R::METHOD.as_str(), &request.path(), body).await
    }
}

impl Unit {
    /// Adds a team that has no device.
    pub async fn add_team(&self, search: &Search, name: &str, kind: TeamKind, heads: u16) -> Team {
        let new = NewTeam {
            profile: TeamProfile::new(name, kind, heads),
            source: None,
        };
        let request = AddTeam { search: search.id };
        self.commander.ask(request, &new).await.unwrap()
    }

    /// Fetches the search's teams, those that have left too.
    pub async fn teams(&self, search: &Search) -> Vec<Team> {
        let request = ListTeams { search: search.id };
        self.commander.get(&request.path()).await
    }

    /// Fetches one of the search's teams.
    pub async fn team(&self, search: &Search, id: impl Into<TeamId>) -> Team {
        let id = id.into();
        let mut teams = self.teams(search).await.into_iter();
        teams.find(|team| team.id == id).expect("no such team")
    }
}
