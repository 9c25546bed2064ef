//! What has been walked and searched, as it stands or as it stood at the replay's moment.

use std::collections::BTreeMap;
use std::rc::Rc;

use stopa_domain::{SectorState, Timestamp, TrackPoint};
use stopa_protocol::{Happening, LinePoint, Sector, SectorView, Trail};
use stopa_ui::format;
use stopa_ui::map::overlay::{self, Marker, Overlay, team_colour};
use yew::prelude::*;

use crate::desk::{Desk, Recipient, use_polled_shared};

/// Past positions do not change, but a backlog may add some.
const PAST_POSITIONS_EVERY_MS: u32 = 20_000;

/// Each team's line, with its colour.
fn trails(desk: &Desk) -> Vec<(Rc<Vec<LinePoint>>, &'static str)> {
    let recipients = desk.recipients().into_iter();
    recipients
        .filter_map(|team| Some((desk.trails.lines.get(&team.page.user)?.clone(), team.colour)))
        .collect()
}

fn so_far(line: &[LinePoint], moment: Option<Timestamp>) -> &[LinePoint] {
    &line[..moment.map_or(line.len(), |moment| {
        line.partition_point(|point| point.at <= moment)
    })]
}

/// None but in a replay.
fn past_states(desk: &Desk) -> Option<BTreeMap<String, SectorState>> {
    let moment = desk.work.replay?;
    let changes = desk
        .log
        .as_ref()?
        .iter()
        .filter(|entry| entry.at <= moment)
        .filter_map(|entry| match &entry.what {
            Happening::SectorState { sector, state } => Some((sector.clone(), *state)),
            _ => None,
        });
    Some(changes.collect())
}

#[hook]
pub fn use_overlays(desk: &Desk) -> [Rc<Overlay>; 4] {
    let look = &desk.work.look;
    let moment = desk.work.replay;
    let revision = desk
        .plan()
        .and(desk.work.plan.as_ref())
        .map(|(revision, _)| *revision);
    let chances = desk
        .coverage
        .clone()
        .filter(|_| look.view == SectorView::Probability);
    let version = (revision, past_states(desk));
    let sectors = use_memo(version.clone(), |(_, past)| {
        let as_it_was = |sector: &Sector| {
            let state = past.as_ref().map_or(sector.state, |states| {
                states.get(&sector.name).copied().unwrap_or_default()
            });
            Sector {
                state,
                ..sector.clone()
            }
        };
        desk.sectors().iter().map(as_it_was).collect::<Vec<_>>()
    });
    let coloured = use_memo(
        (version.clone(), look.view, desk.forces(), chances),
        |(.., view, forces, chances)| {
            let swatch = |sector| {
                chances
                    .as_ref()
                    .map_or_else(|| view.swatch(sector, forces), |own| own.swatch(sector))
            };
            overlay::sectors(
                sectors
                    .iter()
                    .map(|sector| (sector, swatch(sector).and_then(|(_, colour)| colour))),
            )
        },
    );
    let missed = use_memo(
        (
            version,
            desk.coverage.clone().filter(|_| look.shows_missed()),
        ),
        |(.., coverage)| {
            overlay::missed(
                sectors
                    .iter()
                    .filter_map(|sector| coverage.as_ref()?.of(&sector.name)?.shaded(sector)),
            )
        },
    );
    let drawn = use_mut_ref(overlay::Trails::default);
    let live = use_memo((trails(desk), moment), |(trails, _)| {
        drawn.borrow_mut().overlay_of_lines(
            trails
                .iter()
                .map(|(points, colour)| (so_far(points, moment), *colour)),
        )
    });
    let colours: Vec<_> = desk
        .recipients()
        .iter()
        .map(|team| (team.page.user, team.colour))
        .collect();
    let files = use_memo(
        (desk.work.search, desk.work.tracks.0, colours, moment),
        |(_, _, colours, _)| {
            let stretches = desk
                .work
                .tracks
                .1
                .iter()
                .enumerate()
                .flat_map(|(index, own)| {
                    let of_team = colours
                        .iter()
                        .find(|(user, _)| Some(*user) == own.track.usage.team);
                    let colour = of_team
                        .map_or_else(|| team_colour(colours.len() + index), |&(_, colour)| colour);
                    let is_past = move |point: &TrackPoint| {
                        moment.is_none_or(|moment| point.at.unwrap_or(own.track.added_at) <= moment)
                    };
                    own.stretches
                        .iter()
                        .map(move |points| (&points[..points.partition_point(is_past)], colour))
                });
            overlay::tracks(stretches)
        },
    );
    [coloured, missed, live, files]
}

/// Where each team was last known to be at the replay's moment.
#[hook]
pub fn use_past_markers(desk: &Desk) -> Vec<Marker> {
    let route = desk
        .work
        .replay
        .map(|moment| desk.route(&format!("/positions?at={}", moment.0)));
    let positions = use_polled_shared::<Vec<Trail>>(&desk.api, route, PAST_POSITIONS_EVERY_MS);
    let Some(positions) = positions.filter(|_| desk.work.replay.is_some()) else {
        return Vec::new();
    };
    let marker = |team: Recipient| {
        let last = positions
            .iter()
            .find(|trail| trail.user == team.page.user)?
            .points
            .last()?;
        Some(Marker::new(
            last.position,
            format!("{} {}", team.presence.name, format::time(last.at)),
            team.colour,
        ))
    };
    desk.recipients().into_iter().filter_map(marker).collect()
}
