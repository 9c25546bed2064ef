//! What a card says of the selected sectors, and the choices of their state and unit.

use stopa_domain::{SectorState, Unit};
use stopa_protocol::{Hole, Sector, SectorChange, SectorCoverage};
use stopa_ui::controls::{Button, choice, dropdown};
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use yew::prelude::*;

pub use super::sector_list::list;
use crate::context::ConsoleContext;
use crate::state::SelectionAction;

const MAX_HOLES_LISTED: usize = 3;

/// Draws the name and the facts of the selected sector, or a summary if several are selected.
pub fn heading(console: &ConsoleContext) -> Html {
    let selected: Vec<_> = console.selected_sectors().collect();
    let [sector] = selected[..] else {
        let names: Vec<_> = selected.iter().map(|sector| sector.name.as_str()).collect();
        let summary = current().extent(selected.iter().copied());
        return html! { <div><h2>{summary}</h2><p>{names.join(", ")}</p></div> };
    };
    let zone = sector.percent.map_or_else(
        || t!("sector-outside-zones"),
        |percent| t!("sector-in-zone", percent = percent),
    );
    let forces = console.forces();
    let size = current().size(sector);
    let terrain = forces.terrain(sector.terrain);
    let advice = word("advice", terrain.advice(&forces.ticked()));
    html! {
        <div class="facts">
            <div class="row">
                <h2>{t!("sector", name = sector.name.as_str())}</h2>
                <span>{format!("{size} · {zone}")}</span>
            </div>
            if sector.line_task.is_none() {
                <small>{format!("{} · {}: {advice}", word("terrain", terrain), t!("view-advice"))}</small>
            }
            {console.coverage_of(sector).map(|found| coverage(console, sector, found))}
        </div>
    }
}

/// Draws a sector's probability and coverage, and its holes, each of which can become a line task.
fn coverage(console: &ConsoleContext, sector: &Sector, found: &SectorCoverage) -> Html {
    let hole = |Hole { area_ha, route }: &Hole| {
        let task = SectorChange::LineTask {
            line: route.clone(),
            follow_ways: false,
        };
        html! {
            <div class="row hole">
                <span class="grow">{t!("hole", area = format::area(*area_ha))}</span>
                <Button label={t!("hole-to-task")} disabled={console.is_closed()}
                    onclick={console.callback(move |console, _| console.edit_sectors(task.clone()))} />
            </div>
        }
    };
    // A track that only grazes a sector leaves no holes worth the name.
    let is_worked = found.is_touched && found.shaded(sector).is_some();
    let holes = found.holes.iter().filter(|_| is_worked);
    html! {
        <>
            if sector.line_task.is_none() {
                <p>{t!("sector-probability", percent = format::percent(found.probability))}</p>
            }
            if is_worked {
                <p>{t!("sector-coverage", pod = current().pod(found), area = current().missed_area(found))}</p>
                if found.unplaced_ha > 0.0 {
                    <p class="hint">{t!("sector-unplaced")}</p>
                } else if found.is_estimated {
                    <p class="hint">{t!("sector-estimated")}</p>
                }
            } else if !found.is_touched && sector.state != SectorState::NotStarted {
                <p>{t!("sector-untouched")}</p>
            }
            {for holes.take(MAX_HOLES_LISTED).map(hole)}
        </>
    }
}

/// Sets the state of the selected sectors. Finishing asks first if there is a large hole, or if
/// that is not known yet.
fn set_state(console: &ConsoleContext, state: SectorState) {
    let has_hole = |sector| {
        console
            .coverage_of(sector)
            .is_none_or(|found| found.large_hole().is_some())
    };
    if state == SectorState::Finished && console.selected_sectors().any(has_hole) {
        console.dispatch(SelectionAction::AskBeforeFinishing);
    } else {
        console.dispatch(SelectionAction::DismissFinishQuestion);
        console.edit_sectors(SectorChange::SetState { state });
    }
}

/// Draws the question whether sectors are to be finished with their holes.
fn hole_warning(console: &ConsoleContext) -> Html {
    let warning = |sector: &Sector| {
        let found = console.coverage_of(sector)?;
        let name = sector.name.as_str();
        let area = format::area(found.large_hole()?);
        Some(if found.is_estimated {
            t!("hole-warning-estimated", name = name, area = area)
        } else {
            t!("hole-warning", name = name, area = area)
        })
    };
    let warnings = console.selected_sectors().filter_map(warning);
    let is_unknown = |sector| console.coverage_of(sector).is_none();
    let finish = console.callback(|console, _| {
        console.dispatch(SelectionAction::DismissFinishQuestion);
        console.edit_sectors(SectorChange::SetState {
            state: SectorState::Finished,
        });
    });
    html! {
        <div class="notice stack" role="alert">
            {for warnings.map(|text| html! { <p>{text}</p> })}
            if console.selected_sectors().any(is_unknown) {
                <p>{t!("holes-unknown")}</p>
            }
            <div class="actions">
                <Button label={t!("finish-anyway")} onclick={finish} />
                <button onclick={console.on_click(SelectionAction::DismissFinishQuestion)}>{t!("cancel")}</button>
            </div>
        </div>
    }
}

/// Draws the choices of the selected sectors' state and unit.
pub fn marks(console: &ConsoleContext) -> Html {
    /// Returns the value that all have, if they have the same.
    fn shared<T: PartialEq + Copy>(mut values: impl Iterator<Item = T>) -> Option<T> {
        values
            .next()
            .filter(|&first| values.all(|other| other == first))
    }
    let state = shared(console.selected_sectors().map(|sector| sector.state));
    let unit = shared(console.selected_sectors().map(|sector| sector.unit));
    let states = SectorState::ALL
        .iter()
        .map(|&state| (state, word("sector", state)));
    let name = |unit: Option<Unit>| unit.map_or_else(|| t!("unit-none"), |unit| word("unit", unit));
    let units = [None]
        .into_iter()
        .chain(Unit::ALL.iter().copied().map(Some));
    let mixed = unit.is_none().then(|| (None, t!("units-differ")));
    let units = mixed
        .into_iter()
        .chain(units.map(|unit| (Some(unit), name(unit))));
    let set_unit = console.callback(|console, unit: Option<Option<Unit>>| {
        if let Some(unit) = unit {
            console.edit_sectors(SectorChange::SetUnit { unit });
        }
    });
    let selection = &console.ui.selection;
    // The key keeps a choice that is being saved from showing on the next selection.
    html! {
        <div class="stack sector-marks" key={selection.sectors.join(" ")}>
            <div class="unlabelled">
                {choice(t!("view-state"), states, state, &console.callback(set_state))}
            </div>
            {(selection.awaiting_finish == selection.sectors).then(|| hole_warning(console))}
            {dropdown("sector-unit", t!("view-unit"), units.collect(), &unit, set_unit)}
        </div>
    }
}
