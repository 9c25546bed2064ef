//! The selected sectors, and the list to select them from.

use stopa_domain::{SectorState, Unit};
use stopa_protocol::{Hole, Sector, SectorChange, SectorCoverage};
use stopa_ui::controls::choice;
use stopa_ui::language::{current, word};
use stopa_ui::map::Focus;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, Step};

const HOLES_LISTED: usize = 5;

pub fn heading(desk: &Desk) -> Html {
    let selected: Vec<_> = desk.selected().collect();
    let [sector] = selected[..] else {
        let (names, area): (Vec<_>, Vec<_>) = selected
            .iter()
            .map(|sector| (sector.name.as_str(), sector.area_ha))
            .unzip();
        let summary = t!(
            "plan-summary",
            count = names.len(),
            area = format::area(area.iter().sum())
        );
        return html! { <div><h2>{summary}</h2><p>{names.join(", ")}</p></div> };
    };
    let zone = sector.percent.map_or_else(
        || t!("sector-outside-zones"),
        |percent| t!("sector-in-zone", percent = percent),
    );
    let forces = desk.forces();
    let size = current().size(sector);
    let terrain = forces.terrain(sector.terrain);
    html! {
        <div>
            <h2>{t!("sector", name = sector.name.as_str())}</h2>
            if sector.line_task.is_some() {
                <p>{format!("{size} · {zone}")}</p>
            } else {
                <p>{format!("{size} · {} · {zone}", word("terrain", terrain))}</p>
                <small>{format!("{}: {}", t!("view-advice"), word("advice", terrain.advice(&forces.ticked())))}</small>
            }
            {desk.coverage_of(sector).map(|found| coverage(desk, sector, found))}
        </div>
    }
}

fn coverage(desk: &Desk, sector: &Sector, found: &SectorCoverage) -> Html {
    let hole = |Hole { area_ha, route }: &Hole| {
        let task = SectorChange::LineTask {
            line: route.clone(),
            follow_ways: false,
        };
        html! {
            <div class="row hole">
                <span class="grow">{t!("hole", area = format::area(*area_ha))}</span>
                <button onclick={desk.on(move |desk, _| desk.edit(task.clone()))}>{t!("hole-to-task")}</button>
            </div>
        }
    };
    html! {
        <>
            if sector.line_task.is_none() {
                <p>{t!("sector-probability", percent = format::percent(found.probability))}</p>
            }
            if found.is_touched {
                <p>{t!("sector-coverage", pod = format::percent(found.pod), area = format::area(found.missed_ha))}</p>
            } else if sector.state != SectorState::NotStarted {
                <p>{t!("sector-untouched")}</p>
            }
            {for found.holes.iter().take(HOLES_LISTED).map(hole)}
        </>
    }
}

/// Finishing asks first if there is a large hole, or if that is not known yet.
fn set_state(desk: &Desk, state: SectorState) {
    let has_hole = |sector| {
        desk.coverage_of(sector)
            .is_none_or(|found| found.large_hole().is_some())
    };
    let asks = state == SectorState::Finished && desk.selected().any(has_hole);
    desk.change(move |work| {
        work.finishing = if asks {
            work.selected.clone()
        } else {
            Vec::new()
        }
    });
    if !asks {
        desk.edit(SectorChange::SetState { state });
    }
}

fn hole_warning(desk: &Desk) -> Html {
    let holes = desk
        .selected()
        .filter_map(|sector| Some((sector, desk.coverage_of(sector)?.large_hole()?)));
    let finish = desk.on(|desk, _| {
        desk.change(|work| work.finishing.clear());
        desk.edit(SectorChange::SetState {
            state: SectorState::Finished,
        });
    });
    html! {
        <div class="notice stack" role="alert">
            {for holes.map(|(sector, area)| html! { <p>{t!("hole-warning", name = sector.name.as_str(), area = format::area(area))}</p> })}
            <div class="actions">
                <button onclick={finish}>{t!("finish-anyway")}</button>
                <button onclick={desk.on_click(|work| work.finishing.clear())}>{t!("cancel")}</button>
            </div>
        </div>
    }
}

/// The state and the unit.
pub fn marks(desk: &Desk) -> Html {
    fn shared<T: PartialEq + Copy>(mut values: impl Iterator<Item = T>) -> Option<T> {
        values
            .next()
            .filter(|&first| values.all(|other| other == first))
    }
    let state = shared(desk.selected().map(|sector| sector.state));
    let unit = shared(desk.selected().map(|sector| sector.unit));
    let states = SectorState::ALL
        .iter()
        .map(|&state| (state, word("sector", state)));
    let name = |unit: Option<Unit>| unit.map_or_else(|| t!("unit-none"), |unit| word("unit", unit));
    let units = Unit::ALL
        .iter()
        .copied()
        .map(Some)
        .chain([None])
        .map(|unit| (unit, name(unit)));
    html! {
        <>
            <div class="categories unlabelled">{choice(t!("view-state"), states, state, &desk.on(set_state))}</div>
            {(desk.work.finishing == desk.work.selected).then(|| hole_warning(desk))}
            <details class="unlabelled">
                <summary>{t!("view-unit")}{unit.map(|unit| format!(": {}", name(unit)))}</summary>
                {choice(t!("view-unit"), units, unit, &desk.on(|desk, unit| desk.edit(SectorChange::SetUnit { unit })))}
            </details>
        </>
    }
}

/// A button's callback that selects a sector and brings it into view.
pub fn show(desk: &Desk, sector: &Sector) -> Callback<MouseEvent> {
    let name = sector.name.clone();
    let bounds = sector.shape.bounds();
    desk.on_click(move |work| {
        work.select(
            Some(name.clone()),
            work.selects_several && work.step == Step::Plan,
        );
        work.focus = bounds.map(Focus::new);
    })
}

pub fn list(desk: &Desk) -> Html {
    let button = |sector: &Sector| {
        html! {
            <button class={classes!(sector.state.as_str(), (sector.name.len() > 6).then_some("wide"))} title={word("sector", sector.state)}
                aria-pressed={desk.work.selected.contains(&sector.name).to_string()} onclick={show(desk, sector)}>
                {sector.label()}
            </button>
        }
    };
    html! {
        <>
            <h3>{t!("sectors-by-likelihood")}</h3>
            <div class="sector-grid">{for desk.sectors().iter().map(button)}</div>
        </>
    }
}
