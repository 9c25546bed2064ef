//! What has been walked, as it stands or as it stood at the replay's moment.

use std::rc::Rc;

use stopa_domain::{Timestamp, TrackPoint};
use stopa_protocol::LinePoint;
use stopa_protocol::requests::GetPastPositions;
use stopa_ui::format;
use stopa_ui::map::overlay::{self, Marker, Overlay, Symbol, kind_icon, team_colour};
use yew::prelude::*;

use crate::context::{ConsoleContext, Recipient, use_polled_shared};

/// The time between two polls of past positions. They do not change, but a backlog may add some.
const PAST_POSITIONS_EVERY_MS: u32 = 20_000;

/// Returns each team's line, with its colour.
fn trails(console: &ConsoleContext) -> Vec<(Rc<Vec<LinePoint>>, &'static str)> {
    let recipients = console.recipients().into_iter();
    recipients
        .filter_map(|team| {
            Some((
                console.trails.lines.get(&team.page.user)?.clone(),
                team.colour,
            ))
        })
        .collect()
}

/// Returns the part of a line that was walked by `moment`, or all of it if there is none.
fn so_far(line: &[LinePoint], moment: Option<Timestamp>) -> &[LinePoint] {
    &line[..moment.map_or(line.len(), |moment| {
        line.partition_point(|point| point.at <= moment)
    })]
}

/// Returns the overlays of the live trails and of the tracks from files. Each is built again only
/// when what it shows has changed.
#[hook]
pub fn use_overlays(console: &ConsoleContext) -> [Rc<Overlay>; 2] {
    let moment = console.ui.review.replay;
    let drawn = use_mut_ref(overlay::Trails::default);
    let live = use_memo((trails(console), moment), |(trails, _)| {
        drawn.borrow_mut().overlay_of_lines(
            trails
                .iter()
                .map(|(points, colour)| (so_far(points, moment), *colour)),
        )
    });
    let files = use_track_overlay(console);
    [live, files]
}

/// Returns the overlay of the tracks from files. A track has its team's colour, or else one by its
/// place in the list.
#[hook]
fn use_track_overlay(console: &ConsoleContext) -> Rc<Overlay> {
    let moment = console.ui.review.replay;
    let tracks = &console.ui.tracks;
    let colours: Vec<_> = console
        .recipients()
        .iter()
        .map(|team| (team.page.user, team.colour))
        .collect();

    use_memo(
        (console.search_id(), tracks.revision, colours, moment),
        |(_, _, colours, _)| {
            let stretches = tracks.list.iter().enumerate().flat_map(|(index, drawn)| {
                let of_team = colours
                    .iter()
                    .find(|(user, _)| Some(*user) == drawn.track.usage.team);
                let colour = of_team
                    .map_or_else(|| team_colour(colours.len() + index), |&(_, colour)| colour);
                let is_past = move |point: &TrackPoint| {
                    moment.is_none_or(|moment| point.at.unwrap_or(drawn.track.added_at) <= moment)
                };
                drawn
                    .stretches
                    .iter()
                    .map(move |points| (&points[..points.partition_point(is_past)], colour))
            });
            overlay::tracks(stretches)
        },
    )
}

/// Returns markers for where each team was last known to be at the replay's moment.
#[hook]
pub fn use_past_markers(console: &ConsoleContext) -> Vec<Marker> {
    let request = console
        .search_id()
        .zip(console.ui.review.replay)
        .map(|(search, at)| GetPastPositions { search, at });
    let positions = use_polled_shared(&console.api, request, PAST_POSITIONS_EVERY_MS);
    let Some(positions) = positions.filter(|_| console.ui.review.replay.is_some()) else {
        return Vec::new();
    };
    let marker = |team: Recipient| {
        let last = positions
            .iter()
            .find(|trail| trail.user == team.page.user)?
            .points
            .last()?;
        let profile = console.team_of(team.page.user).map(|team| &team.profile);
        let name = profile.map_or(&team.presence.name, |profile| &profile.name);
        let label = format!("{name} {}", format::time(last.at));
        Some(Marker {
            symbol: profile.map_or(Symbol::Dot, |profile| Symbol::Team(kind_icon(profile.kind))),
            ..Marker::new(last.position, label, team.colour)
        })
    };
    console
        .recipients()
        .into_iter()
        .filter_map(marker)
        .collect()
}
