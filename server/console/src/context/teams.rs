//! Finding the current search's teams.

use stopa_domain::UserId;
use stopa_protocol::Team;

use super::ConsoleContext;

impl ConsoleContext {
    /// Returns all of the current search's teams in the order of joining, those that have left too.
    pub fn all_teams(&self) -> Vec<&Team> {
        let mut teams: Vec<_> = self.live.teams.values().collect();
        teams.retain(|team| Some(team.search) == self.search_id());
        teams.sort_by_key(|team| team.joined_at);
        teams
    }

    /// Returns the teams that are in the current search now, in the order of joining.
    pub fn search_teams(&self) -> Vec<&Team> {
        let mut teams = self.all_teams();
        teams.retain(|team| !team.has_left);
        teams
    }

    /// Returns the current search's team that this user has founded or is a source of.
    pub fn team_of(&self, user: UserId) -> Option<&Team> {
        let search = self.search_id()?;
        let teams = &self.live.teams;
        let is_its_team = |team: &&Team| team.search == search && team.has_source(user);
        teams
            .get(&(search, user.into()))
            .or_else(|| teams.values().find(is_its_team))
    }
}
