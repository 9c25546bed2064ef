//! The Readiness page: who can be where in time, where units should be based, and how that would fare.

mod answers;
mod charts;
mod forms;
mod state;
mod tables;

use stopa_protocol::{HeldData, Reach, Reached};
use stopa_ui::controls::failure;
use stopa_ui::language::current;
use stopa_ui::map::overlay::{self, Marker};
use stopa_ui::map::{Focus, Map};
use stopa_ui::t;
use yew::prelude::*;

use self::state::{Page, State, Tab, use_running};
use crate::chart::banners;
use crate::desk::{Desk, use_polled};

const NONE: &str = "#c40000";
const TOO_FEW: &str = "#a34e00";
const ENOUGH: &str = "#00701a";
const TODAY: &str = "#0b46a8";
const PROPOSED: &str = "#b5008f";

#[component]
pub fn Readiness(desk: &Desk) -> Html {
    let page = Page {
        desk: desk.clone(),
        state: use_reducer(State::default),
    };
    let state = &page.state;
    let held = use_polled::<Vec<HeldData>>(
        desk,
        format!("/readiness/tables?after={}", state.tables_changed),
    )
    .unwrap_or_default();
    use_running(&page);
    let (reach, before) = match (state.tab, &state.placement) {
        (Tab::Placement, Some(found)) => (Some(&found.proposed), Some(&found.today)),
        (Tab::Placement, None) => (None, None),
        _ => (state.reach.as_deref(), None),
    };
    let places: Vec<_> = reach
        .iter()
        .flat_map(|own| &own.municipalities)
        .map(|own| own.municipality.position)
        .collect();
    let focus = use_memo(places, |places| Focus::around(places.iter().copied()));

    let tabs = [
        (Tab::Now, t!("readiness-now")),
        (Tab::Placement, t!("placement")),
        (Tab::Simulation, t!("simulation")),
        (Tab::Tables, t!("readiness-tables")),
    ];
    let tab = |(tab, name): (Tab, String)| {
        html! { <button aria-current={(state.tab == tab).then_some("step")} onclick={page.on(move |state, _| (state.tab, state.problem) = (tab, None))}>{name}</button> }
    };
    let (form, answer) = match state.tab {
        Tab::Now => (
            forms::now(&page),
            state
                .reach
                .as_ref()
                .map(|own| answers::reach(own, state.placing.standard.needed)),
        ),
        Tab::Placement => (
            forms::placement(&page),
            state.placement.as_ref().map(|own| answers::placement(own)),
        ),
        Tab::Simulation => (
            forms::simulation(&page),
            state
                .simulation
                .as_ref()
                .map(|own| answers::derived(&own.derived)),
        ),
        Tab::Tables => (tables::view(&page, &held), None),
    };
    let markers = reach
        .map(|own| markers(own, before, state.placing.standard.needed))
        .unwrap_or_default();
    html! {
        <>
            <aside class="panel">
                <nav class="steps">{for tabs.map(tab)}</nav>
                <div>{held.iter().any(|own| own.is_generated).then(|| html! { <p class="notice">{t!("data-is-generated")}</p> })}</div>
                <div class="step">
                    <div class="stack readiness" key={state.tab as u8}>
                        <div>{form}</div>
                        <div>{progress(&page)}{state.problem.clone().map(failure)}</div>
                        <div>{answer}</div>
                    </div>
                </div>
            </aside>
            <main class="stage">
                if let Some(found) = state.simulation.as_ref().filter(|_| state.tab == Tab::Simulation) {
                    {charts::view(found, state.simulating.limit_min)}
                } else {
                    <Map regions={desk.live.regions.clone()} tiles={desk.api.loader.clone()} overlays={vec![overlay::markers(markers)]} focus={(*focus).clone()} />
                    {legend(before.is_some())}
                }
                {banners(desk)}
            </main>
        </>
    }
}

fn progress(page: &Page) -> Option<Html> {
    let share = page.state.asked.as_ref().map(|_| page.state.progress)?;
    Some(html! {
        <div class="row" role="status">
            <progress class="grow" value={share.to_string()} aria-label={t!("working")} />
            <span>{current().percent(share)}</span>
            <button onclick={page.on(|state, _| state.asked = None)}>{t!("cancel")}</button>
        </div>
    })
}

/// Units that share a place share a marker. They stand a little aside, since that place is often a municipality's.
fn unit_markers(reach: &Reach, colour: &'static str, north: f64) -> Vec<Marker> {
    let mut units: Vec<_> = reach.units.iter().collect();
    units.sort_by_key(|own| own.position.to_string());
    let marker = |own: &[&stopa_protocol::Station]| {
        let names: Vec<_> = own
            .iter()
            .map(|unit| {
                if unit.crew.is_empty() {
                    unit.name.as_str()
                } else {
                    &unit.crew
                }
            })
            .collect();
        Marker {
            is_stale: true,
            ..Marker::new(
                own[0]
                    .position
                    .moved(stopa_domain::Metres(0.0), stopa_domain::Metres(north)),
                names.join(", "),
                colour,
            )
        }
    };
    units
        .chunk_by(|a, b| a.position == b.position)
        .map(marker)
        .collect()
}

fn markers(reach: &Reach, before: Option<&Reach>, needed: u16) -> Vec<Marker> {
    let mut places: Vec<_> = reach.municipalities.iter().collect();
    places.sort_by_key(|own| std::cmp::Reverse(own.units));
    let place = |Reached {
                     municipality,
                     units,
                     ..
                 }: &Reached| {
        let colour = if *units >= needed {
            ENOUGH
        } else if *units > 0 {
            TOO_FEW
        } else {
            NONE
        };
        Marker::new(
            municipality.position,
            format!("{}: {units}", municipality.name),
            colour,
        )
    };
    let proposed = before
        .map(|_| unit_markers(reach, PROPOSED, 200.0))
        .unwrap_or_default();
    places
        .into_iter()
        .map(place)
        .chain(unit_markers(before.unwrap_or(reach), TODAY, -200.0))
        .chain(proposed)
        .collect()
}

fn legend(has_proposal: bool) -> Html {
    let entries = [
        (ENOUGH, true, t!("enough-units")),
        (TOO_FEW, true, t!("too-few-units")),
        (NONE, true, t!("no-unit-in-time")),
        (TODAY, false, t!("today")),
    ];
    let entry = |(colour, is_full, name): (&'static str, bool, String)| {
        html! { <li class="swatch"><svg class="sign" viewBox="0 0 24 12" aria-hidden="true"><circle cx="12" cy="6" r="4.5" stroke={colour} stroke-width="2" fill={if is_full { colour } else { "#fff" }} /></svg>{name}</li> }
    };
    html! { <ul class="legend">{for entries.into_iter().chain(has_proposal.then(|| (PROPOSED, false, t!("proposed")))).map(entry)}</ul> }
}
