//! The team that the phone goes with.

use serde::{Deserialize, Serialize};
use stopa_domain::{SearchId, TeamId, TeamKind, Timestamp};
use stopa_protocol::Team;

use crate::state::User;

/// What a phone keeps of its own team in one search.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OwnTeam {
    pub id: TeamId,
    pub search: SearchId,
    /// The team's name, with its call sign.
    pub label: String,
    pub kind: TeamKind,
    /// How many lanes the team searches at once.
    pub abreast: u16,
    /// When the team is to be back, by the server's clock.
    pub back_by: Option<Timestamp>,
}

impl User {
    /// Stores the team that this phone now goes with, in place of its earlier one in that search.
    pub fn store_own_team(&mut self, team: &Team) {
        if team.has_source(self.account.id) {
            self.own_teams.retain(|known| known.search != team.search);
            self.own_teams.push(OwnTeam {
                id: team.id,
                search: team.search,
                label: team.label(),
                kind: team.profile.kind,
                abreast: team.profile.abreast(),
                back_by: team.back_by,
            });
        }
    }
}
