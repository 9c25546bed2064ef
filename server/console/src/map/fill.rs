//! The sectors on the map: their fill, their labels, and the rim of the likeliest.

use std::collections::BTreeMap;
use std::rc::Rc;

use stopa_domain::{Metres, SectorState};
use stopa_protocol::{Assignment, Happening, Sector, SectorView};
use stopa_ui::format;
use stopa_ui::map::overlay::{self, Overlay};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::Step;

/// How many sectors are rimmed as the likeliest.
const LIKELIEST_COUNT: usize = 3;
/// How many sectors have their chance written in them while probability is the fill.
const LABELLED_CHANCES: usize = 12;
const MIN_LABELLED_PROBABILITY: f64 = 0.001;
/// How far outside its sector a team's own label still tells whose the sector is.
const NEAR_ITS_SECTOR: Metres = Metres(100.0);

/// Returns the sectors' states at the replay's moment, by name. It is `None` outside a replay, and
/// until the log has come.
fn past_states(console: &ConsoleContext) -> Option<BTreeMap<String, SectorState>> {
    let moment = console.ui.review.replay?;
    let changes = console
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

/// Returns the sectors that have any chance, with that chance. The likeliest for its size is first.
fn by_likelihood<'a>(console: &ConsoleContext, sectors: &'a [Sector]) -> Vec<(&'a Sector, f64)> {
    let with_chance = |sector| Some((sector, console.coverage_of(sector)?.probability));
    let mut ranked: Vec<_> = sectors
        .iter()
        .filter(|sector| sector.line_task.is_none() && sector.area_ha > 0.0)
        .filter_map(with_chance)
        .filter(|&(_, chance)| chance >= MIN_LABELLED_PROBABILITY)
        .collect();
    let density = |&(sector, chance): &(&Sector, f64)| chance / sector.area_ha;
    ranked.sort_by(|a, b| density(b).total_cmp(&density(a)));
    ranked
}

/// Whether the likeliest sectors are rimmed, which they are when the fill does not show them.
pub fn rims_likeliest(console: &ConsoleContext) -> bool {
    console.ui.fill() == SectorView::State && !console.is_closed()
}

/// Returns the line that names a sector's team. A team that is in it or near it has a label
/// there already.
fn team_line(console: &ConsoleContext, task: &Assignment) -> Option<String> {
    let presence = console.live.presence.get(&task.user);
    let is_there = presence
        .and_then(|presence| presence.last_fix)
        .is_some_and(|fix| task.sector.shape.distance_from(fix.position) <= NEAR_ITS_SECTOR);
    (!is_there).then(|| console.name_of(task.user))
}

/// Returns the labels that say more than a name: the held sectors' and the likeliest ones'. Those
/// with a chance come first, and so get room first.
fn labels<'a>(
    console: &'a ConsoleContext,
    sectors: &'a [Sector],
    likeliest: &[(&'a Sector, f64)],
) -> Vec<(&'a Sector, String)> {
    let heading = |sector: &Sector| {
        let ranked = likeliest
            .iter()
            .find(|(other, _)| other.name == sector.name);
        match ranked {
            Some(&(_, chance)) => format!("{}\n{}", sector.label(), format::percent(chance)),
            None => sector.label(),
        }
    };

    let mut held = BTreeMap::new();
    let is_present = console.ui.review.replay.is_none() && !console.is_closed();
    for task in console.assignments() {
        if !is_present || !task.is_in_hand() || task.place.is_some() {
            continue;
        }
        let planned = sectors.iter().find(|other| other.name == task.sector.name);
        let sector = planned.unwrap_or(&task.sector);
        let (_, label) = held
            .entry(sector.name.clone())
            .or_insert_with(|| (sector, heading(sector)));
        if let Some(team) = team_line(console, task) {
            *label += &format!("\n{team}");
        }
    }

    let others: Vec<_> = likeliest
        .iter()
        .filter(|(sector, _)| !held.contains_key(&sector.name))
        .map(|&(sector, _)| (sector, heading(sector)))
        .collect();
    let mut labels: Vec<_> = held.into_values().chain(others).collect();
    labels.sort_by_key(|(sector, _)| {
        let rank = likeliest
            .iter()
            .position(|(other, _)| other.name == sector.name);
        rank.unwrap_or(usize::MAX)
    });
    labels
}

/// Returns the overlays of the sectors and their missed ground, as they stand or as they stood at
/// the replay's moment. The large ones are built again only when what they show has changed.
#[hook]
pub fn use_overlays(console: &ConsoleContext) -> [Overlay; 4] {
    let version = (console.plan_version(), past_states(console));
    let sectors: Rc<Vec<Sector>> = use_memo(version.clone(), |(_, past)| {
        let as_it_was = |sector: &Sector| {
            let state = past.as_ref().map_or(sector.state, |states| {
                states.get(&sector.name).copied().unwrap_or_default()
            });
            Sector {
                state,
                ..sector.clone()
            }
        };
        console.sectors().iter().map(as_it_was).collect()
    });

    let view = console.ui.fill();
    let forces = console.forces();
    let colour = |sector: &Sector| {
        let swatch = match view {
            SectorView::Probability => console.coverage.as_ref()?.swatch(sector),
            _ => view.swatch(sector, &forces),
        };
        swatch?.1
    };
    let colours: Vec<_> = sectors.iter().map(colour).collect();

    let is_rimmed = shows_rims(console);
    let mut likeliest = by_likelihood(console, &sectors);
    likeliest.truncate(match view {
        SectorView::Probability => LABELLED_CHANCES,
        _ if is_rimmed => LIKELIEST_COUNT,
        _ => 0,
    });
    let labels = labels(console, &sectors, &likeliest);
    let mut labelled: Vec<_> = labels
        .iter()
        .map(|(sector, _)| sector.name.clone())
        .collect();
    labelled.sort();
    let filled = use_memo(
        (version.clone(), colours, labelled),
        |(_, colours, labelled)| {
            overlay::sectors_beside(sectors.iter().zip(colours.iter().copied()), labelled)
        },
    );

    let coverage = console.coverage.clone();
    let coverage = coverage.filter(|_| console.ui.shows_missed());
    let missed = use_memo((version, coverage), |(_, coverage)| {
        let shaded = sectors.iter().filter_map(|sector| {
            let shape = coverage.as_ref()?.of(&sector.name)?.shaded(sector)?;
            Some((shape, sector.state == SectorState::Finished))
        });
        overlay::missed_by_progress(shaded)
    });

    let rimmed = likeliest.iter().filter(|_| is_rimmed);
    [
        (*filled).clone(),
        (*missed).clone(),
        overlay::likeliest(rimmed.map(|&(sector, _)| sector)),
        overlay::assigned(labels),
    ]
}

/// Whether the likeliest sectors' rims are drawn. They would hide the plan of an incident's site.
pub fn shows_rims(console: &ConsoleContext) -> bool {
    rims_likeliest(console) && console.ui.navigation.step != Step::Casualties
}
