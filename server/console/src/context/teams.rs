//! Finding the current search's teams.

use stopa_domain::UserId;
use stopa_protocol::{Assignment, Presence, Team, Watch};

use super::{ConsoleContext, Recipient};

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

    /// Returns a team's name, with its own call sign or else that of its founder's terminal.
    pub fn label_of(&self, team: &Team) -> String {
        let founder = self.live.presence.get(&team.user());
        let terminal = founder.map_or("", |founder| &founder.call_sign);
        let name = &team.profile.name;
        if team.profile.call_sign.is_empty() && !terminal.is_empty() && terminal != name {
            format!("{name} ({terminal})")
        } else {
            team.label()
        }
    }

    /// Returns the presences of those of a team's sources that are in its search, the founder first.
    pub fn sources_of(&self, team: &Team) -> Vec<&Presence> {
        let has_joined = |user: &&UserId| {
            let mut pages = self.live.pages.values();
            pages.any(|page| {
                (page.search, page.user) == (team.search, **user) && page.state.has_joined()
            })
        };
        // A team of one is in the search just as long as its founder is.
        let is_alone = team.sources.len() == 1 && !team.has_left;
        let joined = team
            .sources
            .iter()
            .filter(|user| is_alone || has_joined(user));
        joined
            .filter_map(|user| self.live.presence.get(user))
            .collect()
    }

    /// Returns how a team of any search stands.
    pub fn watch_of(&self, team: &Team) -> Watch {
        let is_its = |task: &&Assignment| task.user == team.user() && task.search == team.search;
        let tasks: Vec<_> = self.live.assignments.values().filter(is_its).collect();
        team.watch(&self.sources_of(team), &tasks)
    }

    /// Returns the number at which a team's leader can be phoned. It may be empty.
    pub fn phone_of<'a>(&'a self, team: &'a Team) -> &'a str {
        let sources = team.sources.iter();
        let presences = sources.filter_map(|user| self.live.presence.get(user));
        std::iter::once(&team.profile.leader_phone)
            .chain(presences.map(|presence| &presence.phone))
            .find(|number| !number.is_empty())
            .map_or("", String::as_str)
    }

    /// Returns the unit's trackers that have not been removed.
    pub fn trackers(&self) -> impl Iterator<Item = &Presence> {
        self.live.presence.values().filter(|presence| {
            presence.kind.has_no_app()
                && presence.status.is_available()
                && !self.is_stand_in(presence.user)
        })
    }

    /// Whether this user only stands in for a team that was added with no device.
    pub fn is_stand_in(&self, user: UserId) -> bool {
        let mut teams = self.live.teams.values();
        teams.any(|team| team.is_stand_in && team.user() == user)
    }

    /// Whether this phone or tracker is in the current search now, in whichever team.
    pub fn is_in_search(&self, user: UserId) -> bool {
        self.live.pages.values().any(|page| {
            page.user == user && Some(page.search) == self.search_id() && page.state.has_joined()
        })
    }

    /// Gives each further source of a team the colour of the team's founder.
    pub(super) fn share_team_colours(&self, recipients: &mut [Recipient]) {
        for team in self
            .live
            .teams
            .values()
            .filter(|team| team.sources.len() > 1)
        {
            let is_source = |recipient: &Recipient| {
                recipient.page.search == team.search && team.has_source(recipient.page.user)
            };
            let mut sources = recipients.iter().filter(|recipient| is_source(recipient));
            let Some(founder) = sources.find(|source| source.page.user == team.user()) else {
                continue;
            };
            let colour = founder.colour;
            for source in recipients
                .iter_mut()
                .filter(|recipient| is_source(recipient))
            {
                source.colour = colour;
            }
        }
    }
}
