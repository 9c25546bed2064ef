//! The Readiness page: who can be where in time, where units should be based, and how that would
//! fare.

mod answers;
mod charts;
mod forms;
mod state;
mod tables;

use stopa_domain::Metres;
use stopa_protocol::requests::ListDataSets;
use stopa_protocol::{Reach, Reached, Station};
use stopa_ui::controls::failure;
use stopa_ui::language::current;
use stopa_ui::map::overlay::{self, Marker};
use stopa_ui::map::{Focus, Map};
use stopa_ui::t;
use yew::prelude::*;

use self::state::{ReadinessPage, ReadinessState, ReadinessTab, use_readiness_run};
use crate::context::{ConsoleContext, use_polled};
use crate::map::banners;

const NO_UNITS_COLOUR: &str = "#c40000";
const TOO_FEW_COLOUR: &str = "#a34e00";
const ENOUGH_COLOUR: &str = "#00701a";
const TODAY_COLOUR: &str = "#0b46a8";
const PROPOSED_COLOUR: &str = "#b5008f";

/// The Readiness screen: a panel of questions, and the map or the charts that answer them.
#[component]
pub fn Readiness(console: &ConsoleContext) -> Html {
    let page = ReadinessPage {
        console: console.clone(),
        state: use_reducer(ReadinessState::default),
    };
    let state = &page.state;
    let request = ListDataSets {
        after: state.tables_changed,
    };
    let held = use_polled(console, Some(request)).unwrap_or_default();
    use_readiness_run(&page);
    let (reach, before) = match (state.tab, &state.placement) {
        (ReadinessTab::Placement, Some(found)) => (Some(&found.proposed), Some(&found.today)),
        (ReadinessTab::Placement, None) => (None, None),
        _ => (state.reach.as_deref(), None),
    };
    let places: Vec<_> = reach
        .iter()
        .flat_map(|reach| &reach.municipalities)
        .map(|reached| reached.municipality.position)
        .collect();
    let focus = use_memo(places, |places| Focus::around(places.iter().copied()));

    let tabs = [
        (ReadinessTab::Now, t!("readiness-now")),
        (ReadinessTab::Placement, t!("placement")),
        (ReadinessTab::Simulation, t!("simulation")),
        (ReadinessTab::Tables, t!("readiness-tables")),
    ];
    let tab = |(tab, name): (ReadinessTab, String)| {
        html! { <button aria-current={(state.tab == tab).then_some("step")} onclick={page.on(move |state, _| { state.tab = tab; state.problem = None; })}>{name}</button> }
    };
    let (form, answer) = match state.tab {
        ReadinessTab::Now => (
            forms::now(&page),
            state
                .reach
                .as_ref()
                .map(|reach| answers::reach(reach, state.placing.standard.needed)),
        ),
        ReadinessTab::Placement => (
            forms::placement(&page),
            state
                .placement
                .as_ref()
                .map(|placement| answers::placement(placement)),
        ),
        ReadinessTab::Simulation => (
            forms::simulation(&page),
            state
                .simulation
                .as_ref()
                .map(|simulation| answers::derived(&simulation.derived)),
        ),
        ReadinessTab::Tables => (tables::view(&page, &held), None),
    };
    let markers = reach
        .map(|reach| markers(reach, before, state.placing.standard.needed))
        .unwrap_or_default();
    html! {
        <>
            <aside class="panel">
                <nav class="steps">{for tabs.map(tab)}</nav>
                <div>{held.iter().any(|data| data.is_generated).then(|| html! { <p class="notice">{t!("data-is-generated")}</p> })}</div>
                <div class="step">
                    <div class="stack readiness" key={state.tab as u8}>
                        <div>{form}</div>
                        <div>{progress(&page)}{state.problem.clone().map(failure)}</div>
                        <div>{answer}</div>
                    </div>
                </div>
            </aside>
            <main class="stage">
                if let Some(found) = state.simulation.as_ref().filter(|_| state.tab == ReadinessTab::Simulation) {
                    {charts::view(found, state.simulating.limit_min)}
                } else {
                    <Map regions={console.live.regions.clone()} tiles={console.api.loader.clone()} overlays={vec![overlay::markers(markers)]} focus={(*focus).clone()} />
                    {legend(before.is_some())}
                }
                {banners(console)}
            </main>
        </>
    }
}

/// Draws the progress of the computation that is running, if one is.
fn progress(page: &ReadinessPage) -> Option<Html> {
    let share = page.state.asked.as_ref().map(|_| page.state.progress)?;
    Some(html! {
        <div class="row" role="status">
            <progress class="grow" value={share.to_string()} aria-label={t!("working")} />
            <span>{current().percent(share)}</span>
            <button onclick={page.on(|state, _| state.asked = None)}>{t!("cancel")}</button>
        </div>
    })
}

/// Returns a marker for each place that has units. It stands `north` metres aside, since that place
/// is often a municipality's.
fn unit_markers(reach: &Reach, colour: &'static str, north: f64) -> Vec<Marker> {
    let mut units: Vec<_> = reach.units.iter().collect();
    units.sort_by_key(|unit| unit.position.to_string());
    let marker = |together: &[&Station]| {
        let names: Vec<_> = together
            .iter()
            .map(|unit| {
                if unit.crew.is_empty() {
                    unit.name.as_str()
                } else {
                    unit.crew.as_str()
                }
            })
            .collect();
        let position = together[0].position.moved(Metres(0.0), Metres(north));
        Marker {
            is_stale: true,
            ..Marker::new(position, names.join(", "), colour)
        }
    };
    units
        .chunk_by(|a, b| a.position == b.position)
        .map(marker)
        .collect()
}

/// Returns the markers of the municipalities and the units. With `before`, `reach` is a proposal
/// and `before` is today.
fn markers(reach: &Reach, before: Option<&Reach>, needed: u16) -> Vec<Marker> {
    let mut places: Vec<_> = reach.municipalities.iter().collect();
    places.sort_by_key(|reached| std::cmp::Reverse(reached.units));
    let place = |reached: &Reached| {
        let Reached {
            municipality,
            units,
            ..
        } = reached;
        let colour = if *units >= needed {
            ENOUGH_COLOUR
        } else if *units > 0 {
            TOO_FEW_COLOUR
        } else {
            NO_UNITS_COLOUR
        };
        Marker::new(
            municipality.position,
            format!("{}: {units}", municipality.name),
            colour,
        )
    };
    let proposed = before
        .map(|_| unit_markers(reach, PROPOSED_COLOUR, 200.0))
        .unwrap_or_default();
    places
        .into_iter()
        .map(place)
        .chain(unit_markers(before.unwrap_or(reach), TODAY_COLOUR, -200.0))
        .chain(proposed)
        .collect()
}

fn legend(has_proposal: bool) -> Html {
    let entries = [
        (ENOUGH_COLOUR, true, t!("enough-units")),
        (TOO_FEW_COLOUR, true, t!("too-few-units")),
        (NO_UNITS_COLOUR, true, t!("no-unit-in-time")),
        (TODAY_COLOUR, false, t!("today")),
    ];
    let entry = |(colour, is_full, name): (&'static str, bool, String)| {
        html! { <li class="swatch"><svg class="sign" viewBox="0 0 24 12" aria-hidden="true"><circle cx="12" cy="6" r="4.5" stroke={colour} stroke-width="2" fill={if is_full { colour } else { "#fff" }} /></svg>{name}</li> }
    };
    html! { <ul class="legend">{for entries.into_iter().chain(has_proposal.then(|| (PROPOSED_COLOUR, false, t!("proposed")))).map(entry)}</ul> }
}
