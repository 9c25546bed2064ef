//! Requests about where the teams have been, and what that has covered.

use stopa_domain::{SearchId, Timestamp, TrackId, UserId};

use super::{NoBody, RawFile};
use crate::{
    Coverage, DrawnTrack, NewTracker, Page, SuccessAt, TeamAdvice, TeamEffort, TrackChange,
    TrackImport, TrackUsage, TrackerKey, Trail, TrailLines,
};

requests! {
    /// Gets each sector's missed ground, POD and probability. With `until`, later walking does not
    /// count.
    GetCoverage(search: SearchId) query(until: Option<Timestamp>):
        Get "/searches/{search}/coverage", NoBody => Coverage;

    /// Gets the chance that the search would have found the person, over time.
    GetSuccessCurve(search: SearchId) ignored(revision: String):
        Get "/searches/{search}/success", NoBody => Vec<SuccessAt>;

    /// Gets each team's shift and its best next sectors.
    GetAdvice(search: SearchId):
        Get "/searches/{search}/advice", NoBody => Vec<TeamAdvice>;

    /// Gets each team's sectors, and the distance that it has searched.
    GetTeamEfforts(search: SearchId) ignored(revision: i64):
        Get "/searches/{search}/efforts", NoBody => Vec<TeamEffort>;

    /// Gets the trails of all teams or of one, simplified to a tolerance in metres.
    GetTrailLines(search: SearchId) query(teams: Option<UserId>, tolerance: Option<u32>):
        Get "/searches/{search}/trail-lines", NoBody => TrailLines;

    /// Gets where each team was last known to be at a past moment.
    GetPastPositions(search: SearchId) query(at: Timestamp):
        Get "/searches/{search}/positions", NoBody => Vec<Trail>;

    /// Gets the tracks that came from files.
    ListTracks(search: SearchId):
        Get "/searches/{search}/tracks", NoBody => Vec<DrawnTrack>;

    /// Adds the tracks of a file.
    ImportTracks(search: SearchId) query(name: String):
        Post "/searches/{search}/tracks", RawFile => TrackImport;

    /// Sets whether a track counts, whose it is, and which part of it counts.
    SetTrackUsage(search: SearchId, track: TrackId):
        Put "/searches/{search}/tracks/{track}", TrackUsage => ();

    /// Changes one part of how a track counts.
    ChangeTrack(search: SearchId, track: TrackId):
        Patch "/searches/{search}/tracks/{track}", TrackChange => ();

    /// Removes a track that came from a file.
    RemoveTrack(search: SearchId, track: TrackId):
        Delete "/searches/{search}/tracks/{track}", () => ();

    /// Registers a vehicle or a person that reports with another app, or a team that has only a
    /// radio.
    AddTracker():
        Post "/trackers", NewTracker => TrackerKey;

    /// Removes a tracker from the unit.
    RemoveTracker(tracker: UserId):
        Delete "/trackers/{tracker}", () => ();

    /// Makes a tracker one of a search's teams.
    JoinTracker(search: SearchId, tracker: UserId):
        Put "/searches/{search}/trackers/{tracker}", () => Page;
}
