//! The search's markers: its places, the teams' marks, and the teams.

use stopa_domain::{Participant, Timestamp};
use stopa_protocol::{PlanInput, Presence};
use stopa_ui::controls::Tone;
use stopa_ui::map::overlay::{self, Marker, Symbol};
use stopa_ui::t;

use crate::context::ConsoleContext;
use crate::state::Step;
use crate::teams::standings;

/// The colour of the marker of someone who is not one of the search's teams.
pub const GREY: &str = "#555d55";

/// Returns the markers of the teams and the vehicles, which a closed search and a replay do not
/// show.
fn people(console: &ConsoleContext, now: Timestamp) -> Vec<Marker> {
    if console.is_closed() || console.ui.review.replay.is_some() {
        return Vec::new();
    }

    let teams = standings(console, &[], &[], now);
    let marker = |presence: &Presence| {
        let team = teams
            .iter()
            .find(|team| team.presence.user == presence.user);
        // Other people are usually at home, so they are shown only while the commander chooses whom
        // to call.
        let is_shown_anyway =
            console.ui.navigation.step == Step::CallOut || presence.kind == Participant::Vehicle;
        let colour = match team {
            Some(team) => team.colour,
            None if is_shown_anyway => GREY,
            None => return None,
        };
        let marker = Marker::of(presence, colour, now)?;
        let trail = console.trails.lines.get(&presence.user);
        let attention = team.and_then(|team| team.attention);
        Some(Marker {
            symbol: team.map_or(marker.symbol, |team| Symbol::Team(team.icon())),
            needs_help: attention.is_some_and(|reason| reason.tone() == Tone::Danger),
            heading: trail.and_then(|line| overlay::heading(line, marker.position)),
            is_selected: console.ui.selection.team == Some(presence.user),
            ..marker
        })
    };
    console.live.presence.values().filter_map(marker).collect()
}

/// Returns the sightings' markers. Several are numbered, as in the panel.
fn sightings(input: &PlanInput) -> Vec<Marker> {
    let mut markers = Vec::new();
    for (number, sighting) in (1..).zip(&input.sightings) {
        let Some(mut marker) = sighting.place.anchor().map(Marker::last_seen) else {
            continue;
        };
        if input.last_seen() != Some(marker.position) {
            marker.label = t!("sighting");
        }
        if input.sightings.len() > 1 {
            marker.label = format!("{number}: {}", marker.label);
        }
        marker.is_stale = !input.counts(sighting);
        markers.push(marker);
    }
    markers
}

/// Returns the markers from bottom to top: the meeting points, the marks, the sightings, the find
/// and the people.
pub fn of_search(console: &ConsoleContext, marks: Vec<Marker>, now: Timestamp) -> Vec<Marker> {
    let Some((search, input)) = console.search().zip(console.plan_input()) else {
        return Vec::from_iter(console.ui.planning.last_seen.map(Marker::last_seen));
    };

    let meeting_point = search
        .details
        .meeting_point
        .or(search.proposed_meeting_point);
    let mut markers = Vec::from_iter(meeting_point.map(Marker::meeting_point));
    if let Some(position) = search.details.forces_meeting_point {
        markers.push(Marker {
            label: t!("forces-meeting-point"),
            ..Marker::meeting_point(position)
        });
    }
    let is_past = |at| console.ui.review.replay.is_none_or(|moment| at <= moment);
    markers.extend(marks);
    markers.extend(sightings(input));

    let closing = console.ui.review.closing.as_ref();
    let find = search.find.or(closing.and_then(|closing| closing.find));
    let find = find.filter(|find| is_past(find.at));
    markers.extend(find.map(|find| Marker::find(find.position)));
    markers.extend(people(console, now));
    markers
}
