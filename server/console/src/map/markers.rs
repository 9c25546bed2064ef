//! The search's markers: its places, the teams' marks, and the teams.

use std::collections::BTreeSet;
use std::time::Duration;

use stopa_domain::{Fix, Participant, Timestamp};
use stopa_protocol::PlanInput;
use stopa_ui::controls::Tone;
use stopa_ui::map::overlay::{self, Marker, Symbol};
use stopa_ui::{format, t};

use crate::context::ConsoleContext;
use crate::state::Step;
use crate::teams::{Standing, standings};

/// The colour of the marker of someone who is not one of the search's teams.
pub const GREY: &str = "#555d55";
/// How much older than the present, or than another, a position may be and still count as current.
const SAME_TIME: Duration = Duration::from_mins(3);

/// Returns the markers of the teams and the vehicles, which a closed search and a replay do not
/// show.
fn people(console: &ConsoleContext, now: Timestamp) -> Vec<Marker> {
    if console.is_closed() || console.ui.review.replay.is_some() {
        return Vec::new();
    }

    let mut recipients = console.recipients();
    recipients.retain(|recipient| recipient.page.state.has_joined());
    let joined: BTreeSet<_> = recipients.iter().map(|joined| joined.page.user).collect();
    let mut markers = Vec::new();
    for presence in console.live.presence.values() {
        // Other people are usually at home, so they are shown only while the commander chooses whom
        // to call.
        let is_shown =
            console.ui.navigation.step == Step::CallOut || presence.kind == Participant::Vehicle;
        if is_shown && !joined.contains(&presence.user) && presence.kind != Participant::Radio {
            markers.extend(Marker::of(presence, GREY, now));
        }
    }
    for team in standings(console, &[], &[], now) {
        markers.extend(team_markers(console, &team, now));
    }
    markers
}

/// Returns a team's marker at its latest position, and a dot for each of its devices that is
/// elsewhere, such as the dog's collar or the far flank's phone.
fn team_markers(console: &ConsoleContext, team: &Standing, now: Timestamp) -> Vec<Marker> {
    let Some(latest) = team.watch.fix else {
        return Vec::new();
    };
    // The marker keeps to the first device that is current, or it would jump between them.
    let is_current =
        |fix: Fix| latest.at.since(fix.at) < SAME_TIME && team.team.reported != Some(latest);
    let lead = team
        .devices
        .iter()
        .find(|device| device.last_fix.is_some_and(is_current));
    let fix = lead.and_then(|device| device.last_fix).unwrap_or(latest);

    let mut markers = Vec::new();
    for device in &team.devices {
        if let Some(other) = device
            .last_fix
            .filter(|&other| other != fix && is_current(other))
        {
            markers.push(Marker {
                id: Some(device.user.to_string()).filter(|_| device.user != team.user()),
                ..Marker::new(other.position, String::new(), team.colour)
            });
        }
    }

    let age = now.since(fix.at);
    let label = if age < SAME_TIME {
        team.label.clone()
    } else {
        format!("{}\n{}", team.label, format::age(fix.at, now))
    };
    let is_stale = match lead {
        Some(device) => device.status.is_overdue(fix.at, now),
        None => age > Duration::from_mins(team.team.profile.check_in_min.into()),
    };
    let trail = lead.and_then(|device| console.trails.lines.get(&device.user));
    markers.push(Marker {
        id: Some(team.user().to_string()),
        symbol: Symbol::Team(team.icon()),
        is_stale,
        needs_help: team
            .attention
            .is_some_and(|reason| reason.tone() == Tone::Danger),
        heading: trail.and_then(|line| overlay::heading(line, fix.position)),
        is_selected: console.ui.selection.team == Some(team.user()),
        ..Marker::new(fix.position, label, team.colour)
    });
    markers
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
