//! The inputs of the three questions.

use std::ops::RangeInclusive;

use stopa_domain::readiness::{DemandSource, Fleet};
use stopa_protocol::{SimulationQuery, Standard};
use stopa_ui::controls::{Button, ButtonKind, Field, dropdown, fold};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::inputs::{Inputs, Tab, edit, on_edit};
use super::page::Page;
use super::work::WorkAction;
use crate::steps::{count_field, number_field, time_field};

const MINUTES: RangeInclusive<f64> = 1.0..=1440.0;
const MINUTES_OR_ZERO: RangeInclusive<f64> = 0.0..=1440.0;
const UNITS: RangeInclusive<f64> = 1.0..=200.0;

/// Draws a field for a number.
fn number(
    page: &Page,
    (name, label): (&'static str, String),
    value: Option<f64>,
    range: RangeInclusive<f64>,
    set: fn(&mut Inputs, Option<f64>),
) -> Html {
    number_field(&page.console, name, label, value, range, on_edit(set))
}

/// Draws a field for a whole number.
fn count(
    page: &Page,
    (name, label): (&'static str, String),
    value: Option<u16>,
    range: RangeInclusive<f64>,
    set: fn(&mut Inputs, Option<u16>),
) -> Html {
    let on_number = on_edit(set).reform(|number: Option<f64>| number.map(|whole| whole as u16));
    let value = value.map(f64::from);
    count_field(&page.console, name, label, value, range, on_number)
}

/// Draws a field for a share, which is typed as a percentage.
fn share(
    page: &Page,
    (name, label): (&'static str, String),
    value: Option<f64>,
    set: fn(&mut Inputs, Option<f64>),
) -> Html {
    let on_number = on_edit(set).reform(|typed: Option<f64>| typed.map(|percent| percent / 100.0));
    let value = value.map(as_percent);
    number_field(&page.console, name, label, value, 0.0..=100.0, on_number)
}

fn as_percent(share: f64) -> f64 {
    (share * 1000.0).round() / 10.0
}

fn hint(text: String) -> Html {
    html! { <p class="hint">{text}</p> }
}

fn pair(left: Html, right: Html) -> Html {
    html! { <div class="field-pair">{left}{right}</div> }
}

/// Draws the choice of the region, if there is more than one.
pub fn region(page: &Page) -> Html {
    let regions = &page.console.live.regions;
    if regions.len() < 2 {
        return Html::default();
    }
    let chosen = page.region_name();
    let undecided = chosen.is_none().then(|| (None, t!("region-of-most-units")));
    let named = regions
        .iter()
        .map(|region| (Some(region.name.clone()), region.name.clone()));
    let options = undecided.into_iter().chain(named).collect();
    let on_choose = on_edit(|inputs, region| inputs.region = region);
    dropdown(
        "region",
        t!("readiness-region"),
        options,
        &chosen,
        on_choose,
    )
}

/// Draws the inputs that all questions share. A question's own `rare` ones are folded away with them.
fn shared(page: &Page, rare: Html) -> Html {
    let standard = page.inputs.standard;
    let fleets = Fleet::ALL
        .iter()
        .map(|&fleet| (fleet, word("fleet", fleet)));
    let fleet = dropdown(
        "fleet",
        t!("todays-units"),
        fleets.collect(),
        &standard.fleet,
        on_edit(|inputs, fleet| inputs.standard.fleet = fleet),
    );
    let limit = number(
        page,
        ("within", t!("within-minutes")),
        Some(standard.within_min),
        MINUTES,
        |inputs, minutes| {
            inputs.standard.within_min = minutes.unwrap_or(Standard::default().within_min);
        },
    );
    let getting_going = number(
        page,
        ("getting-going", t!("getting-going-minutes")),
        standard.getting_going_min,
        MINUTES_OR_ZERO,
        |inputs, minutes| inputs.standard.getting_going_min = minutes,
    );
    let folded = html! { <>{getting_going}{hint(t!("getting-going-hint"))}{rare}</> };
    html! { <>{region(page)}{pair(fleet, limit)}{fold(t!("readiness-more"), folded)}</> }
}

/// Draws the inputs that say what the municipalities weigh, and how many units each needs.
fn demand(page: &Page) -> Html {
    let standard = page.inputs.standard;
    let sources = DemandSource::ALL
        .iter()
        .map(|&source| (source, word("demand", source)));
    let source = dropdown(
        "demand",
        t!("demand"),
        sources.collect(),
        &standard.demand,
        on_edit(|inputs, source| inputs.standard.demand = source),
    );
    let needed = count(
        page,
        ("needed", t!("units-needed")),
        Some(standard.needed),
        UNITS,
        |inputs, units| inputs.standard.needed = units.unwrap_or(Standard::default().needed),
    );
    pair(source, needed)
}

/// Draws the button that asks a tab's question.
fn ask_button(page: &Page, tab: Tab, label: String) -> Html {
    let work = page.work.dispatcher();
    let onclick = move |_: MouseEvent| work.dispatch(WorkAction::Ask(tab));
    html! { <Button {label} kind={ButtonKind::Primary} {onclick} /> }
}

/// Draws the form that asks where help comes too late.
pub fn now(page: &Page) -> Html {
    let on_time = on_edit(|inputs, at| inputs.at = at);
    let at = time_field("at", t!("time-of-call"), page.inputs.at, on_time);
    shared(page, html! { <>{demand(page)}{at}</> })
}

/// Draws the form that asks which unit to move where.
pub fn placement(page: &Page) -> Html {
    let query = &page.inputs.placing;
    let units = count(
        page,
        ("units", t!("units-if-not-as-today")),
        query.units,
        UNITS,
        |inputs, units| inputs.placing.units = units,
    );
    let farthest = number(
        page,
        ("farthest", t!("farthest-minutes")),
        query.farthest_min,
        MINUTES,
        |inputs, minutes| inputs.placing.farthest_min = minutes,
    );
    let left_out = number(
        page,
        ("left-out", t!("most-left-out")),
        query.most_left_out,
        0.0..=1e9,
        |inputs, limit| inputs.placing.most_left_out = limit,
    );
    let nearest = count(
        page,
        ("nearest", t!("nearest-that-count")),
        query.nearest,
        1.0..=10.0,
        |inputs, units| inputs.placing.nearest = units,
    );
    let rare = html! {
        <>
            {demand(page)}
            {pair(farthest, left_out)}
            {pair(nearest, chances(page))}
            {hint(t!("chances-hint"))}
        </>
    };
    html! {
        <>
            {shared(page, rare)}
            {pair(units, ask_button(page, Tab::Placement, t!("find-placement")))}
        </>
    }
}

/// Draws the field for how often the nearest unit goes to a call, the second nearest, and so on.
fn chances(page: &Page) -> Html {
    let chances = page.inputs.placing.chances.iter();
    let written: Vec<_> = chances
        .map(|&chance| format::editable(Some(as_percent(chance))))
        .collect();
    let on_commit = page.console.callback(|console, text: String| {
        let typed: Option<Vec<f64>> = text
            .split([' ', ';', '%'])
            .filter(|part| !part.is_empty())
            .map(|part| Some(format::number(part.trim_end_matches(','))? / 100.0))
            .collect();
        match typed {
            Some(chances) => edit(|inputs| inputs.placing.chances = chances),
            None => console.show_input_error(t!("obstacle-chances")),
        }
    });
    html! {
        <Field name="chances" label={t!("own-chances")} placeholder="70 20 10"
            value={written.join(" ")} {on_commit} />
    }
}

/// Draws the form that asks what changes when units are busy.
pub fn simulation(page: &Page) -> Html {
    let query = &page.inputs.simulating;
    let days = count(
        page,
        ("days", t!("days-a-run")),
        Some(query.days),
        1.0..=3660.0,
        |inputs, days| inputs.simulating.days = days.unwrap_or(SimulationQuery::default().days),
    );
    let runs = count(
        page,
        ("runs", t!("runs")),
        Some(query.runs),
        2.0..=100.0,
        |inputs, runs| inputs.simulating.runs = runs.unwrap_or(SimulationQuery::default().runs),
    );
    let near = number(
        page,
        ("near", t!("near-minutes")),
        Some(query.near_min),
        MINUTES_OR_ZERO,
        |inputs, minutes| {
            inputs.simulating.near_min = minutes.unwrap_or(SimulationQuery::default().near_min);
        },
    );
    let hospital = share(
        page,
        ("hospital", t!("hospital-percent")),
        query.hospital_share,
        |inputs, share| inputs.simulating.hospital_share = share,
    );
    let physician = share(
        page,
        ("physician", t!("physician-percent")),
        query.physician_share,
        |inputs, share| inputs.simulating.physician_share = share,
    );
    let rare = html! {
        <>{pair(days, runs)}{near}{pair(hospital, physician)}{hint(t!("shares-hint"))}</>
    };
    let comparison = if page.proposal().is_some() {
        t!("compares-with-proposal")
    } else {
        t!("place-to-compare")
    };
    html! {
        <>
            {shared(page, rare)}
            {ask_button(page, Tab::Simulation, t!("simulate"))}
            {hint(comparison)}
        </>
    }
}
