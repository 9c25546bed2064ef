//! Requests about a search's teams.

use stopa_domain::{SearchId, TeamId, UserId};

use super::{NoBody, RawFile};
use crate::{BackBy, CheckIn, NewTeam, Team, TeamChange, TrackImport};

requests! {
    /// Gets a search's teams, those that have left too.
    ListTeams(search: SearchId):
        Get "/searches/{search}/teams", NoBody => Vec<Team>;

    /// Adds a team, with or without a device.
    AddTeam(search: SearchId):
        Post "/searches/{search}/teams", NewTeam => Team;

    /// Changes some fields of a team's profile.
    ChangeTeam(search: SearchId, team: TeamId):
        Patch "/searches/{search}/teams/{team}", TeamChange => ();

    /// Stands a team down, with all of its phones and trackers.
    StandDownTeam(search: SearchId, team: TeamId):
        Delete "/searches/{search}/teams/{team}", () => ();

    /// Brings back a team that has left, unless it was founded by a phone.
    RejoinTeam(search: SearchId, team: TeamId):
        Post "/searches/{search}/teams/{team}/return", () => ();

    /// Gives a team a phone that has joined the search, or a tracker.
    AddTeamSource(search: SearchId, team: TeamId, source: UserId):
        Put "/searches/{search}/teams/{team}/sources/{source}", () => ();

    /// Takes a phone or a tracker from a team, which makes it a team of its own.
    RemoveTeamSource(search: SearchId, team: TeamId, source: UserId):
        Delete "/searches/{search}/teams/{team}/sources/{source}", () => ();

    /// Adds the tracks of a receiver's file, as those of a team.
    ImportTeamTracks(search: SearchId, team: TeamId) query(name: String):
        Post "/searches/{search}/teams/{team}/tracks", RawFile => TrackImport;

    /// Notes that a team has been heard from, and perhaps where it is.
    NoteCheckIn(search: SearchId, team: TeamId):
        Post "/searches/{search}/teams/{team}/check-ins", CheckIn => ();

    /// Sets when a team is to be back, or that it is back.
    SetBackBy(search: SearchId, team: TeamId):
        Put "/searches/{search}/teams/{team}/back-by", BackBy => ();
}
