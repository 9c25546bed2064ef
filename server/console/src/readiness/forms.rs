//! The inputs of the three questions.

use std::ops::RangeInclusive;

use stopa_domain::readiness::{DemandSource, Fleet};
use stopa_protocol::{ReadinessQuery, SimulationQuery, Standard};
use stopa_ui::controls::{Field, dropdown};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::state::{ReadinessPage, ReadinessState};
use crate::steps::{number_field, time_field};

fn number(
    page: &ReadinessPage,
    (name, label): (&'static str, String),
    value: Option<f64>,
    range: RangeInclusive<f64>,
    set: fn(&mut ReadinessState, Option<f64>),
) -> Html {
    number_field(&page.console, name, label, value, range, page.on(set))
}

/// Draws the fields that the first two tabs share: which units, for what demand, how many and how
/// soon.
fn standard(page: &ReadinessPage) -> Html {
    let Standard {
        demand,
        fleet,
        needed,
        within_min,
    } = page.state.placing.standard;
    let fleets = Fleet::ALL
        .iter()
        .map(|&fleet| (fleet, word("fleet", fleet)));
    let sources = DemandSource::ALL
        .iter()
        .map(|&source| (source, word("demand", source)));
    html! {
        <>
            <div class="row fields">
                {dropdown("fleet", t!("todays-units"), fleets.collect(), &fleet, page.on(|state, fleet| state.placing.standard.fleet = fleet))}
                {dropdown("demand", t!("demand"), sources.collect(), &demand, page.on(|state, demand| state.placing.standard.demand = demand))}
            </div>
            <div class="row fields">
                {number(page, ("needed", t!("units-needed")), Some(needed.into()), 1.0..=200.0, |state, count| state.placing.standard.needed = count.unwrap_or(1.0) as u16)}
                {number(page, ("within", t!("within-minutes")), Some(within_min), 1.0..=1440.0, |state, minutes| state.placing.standard.within_min = minutes.unwrap_or(Standard::default().within_min))}
            </div>
        </>
    }
}

/// Draws the form that asks who can be where in time.
pub fn now(page: &ReadinessPage) -> Html {
    html! {
        <div class="stack">
            {standard(page)}
            {time_field("at", t!("time-of-call"), page.state.at, page.on(|state, at| state.at = at))}
            <p class="hint">{(page.state.placing.standard.fleet == Fleet::Handlers).then(|| t!("handlers-get-going"))}</p>
        </div>
    }
}

/// Draws the form that asks where units should be based.
pub fn placement(page: &ReadinessPage) -> Html {
    let query = &page.state.placing;
    let chances: Vec<_> = query
        .chances
        .iter()
        .map(|&chance| format::editable(Some(chance)))
        .collect();
    // What is not a number fails the server's check, which says what is wanted.
    let on_chances = page.on(|state, text: String| {
        state.placing.chances = text
            .split([' ', ';'])
            .filter(|part| !part.is_empty())
            .map(|part| format::number(part.trim_end_matches(',')).unwrap_or(-1.0))
            .collect()
    });
    html! {
        <div class="stack">
            {standard(page)}
            <div class="row fields">
                {number(page, ("units", t!("units-to-place")), query.units.map(f64::from), 1.0..=200.0, |state, count| state.placing.units = count.map(|count| count as u16))}
                <button class="primary" onclick={page.on(|state, _| state.ask(ReadinessQuery::Placement(state.placing.clone())))}>{t!("find-placement")}</button>
            </div>
            <details>
                <summary>{t!("limits-and-chances")}</summary>
                <div class="stack">
                    <div class="row fields">
                        {number(page, ("farthest", t!("farthest-minutes")), query.farthest_min, 1.0..=1440.0, |state, minutes| state.placing.farthest_min = minutes)}
                        {number(page, ("left-out", t!("most-left-out")), query.most_left_out, 0.0..=1e9, |state, limit| state.placing.most_left_out = limit)}
                    </div>
                    <div class="row fields">
                        {number(page, ("nearest", t!("nearest-that-count")), query.nearest.map(f64::from), 1.0..=10.0, |state, count| state.placing.nearest = count.map(|count| count as u16))}
                        <Field name="chances" label={t!("own-chances")} placeholder="0.7 0.2 0.1" value={chances.join(" ")} on_commit={on_chances} />
                    </div>
                    <p class="hint">{t!("chances-hint")}</p>
                </div>
            </details>
        </div>
    }
}

/// Draws the form that asks how a placement would fare.
pub fn simulation(page: &ReadinessPage) -> Html {
    let query = &page.state.simulating;
    let percent = |share: Option<f64>| share.map(|share| (share * 1000.0).round() / 10.0);
    let run = page.on(|state, _| {
        let proposed = state
            .comparable()
            .map(|placement| placement.proposed.units.clone())
            .unwrap_or_default();
        state.ask(ReadinessQuery::Simulation(SimulationQuery {
            proposed,
            ..state.simulating.clone()
        }));
    });
    html! {
        <div class="stack">
            <div class="row fields">
                {number(page, ("days", t!("days-a-run")), Some(query.days.into()), 1.0..=3660.0, |state, days| state.simulating.days = days.unwrap_or(365.0) as u16)}
                {number(page, ("runs", t!("runs")), Some(query.runs.into()), 2.0..=100.0, |state, runs| state.simulating.runs = runs.unwrap_or(10.0) as u16)}
                {number(page, ("limit", t!("limit-minutes")), Some(query.limit_min), 1.0..=180.0, |state, minutes| state.simulating.limit_min = minutes.unwrap_or(20.0))}
            </div>
            <details>
                <summary>{t!("dispatch-rules")}</summary>
                <div class="row fields">
                    {number(page, ("near", t!("near-minutes")), Some(query.near_min), 0.0..=1440.0, |state, minutes| state.simulating.near_min = minutes.unwrap_or(15.0))}
                    {number(page, ("hospital", t!("hospital-percent")), percent(query.hospital_share), 0.0..=100.0, |state, percent| state.simulating.hospital_share = percent.map(|percent| percent / 100.0))}
                    {number(page, ("physician", t!("physician-percent")), percent(query.physician_share), 0.0..=100.0, |state, percent| state.simulating.physician_share = percent.map(|percent| percent / 100.0))}
                </div>
            </details>
            <p class="hint">{if page.state.comparable().is_some() { t!("compares-with-proposal") } else { t!("place-to-compare") }}</p>
            <button class="primary" onclick={run}>{t!("simulate")}</button>
        </div>
    }
}
