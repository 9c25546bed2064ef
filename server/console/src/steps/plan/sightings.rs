//! Where the person was seen, and which way they went.

use stopa_protocol::{Place, PlanInput, Sighting, Wedge};
use stopa_ui::controls::toggles;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::Tool;
use crate::steps::{number_field, place_field, time_field, tool_button};

/// Draws a card for each sighting, and the buttons that add one.
pub fn view(console: &ConsoleContext, input: &PlanInput) -> Html {
    let set_threshold = console.on_plan_input(|input, weight: Option<f64>| {
        input.least_weight = weight.unwrap_or(0.0) as u8
    });
    html! {
        <>
            {for input.sightings.iter().enumerate().map(|(index, sighting)| card(console, input, index, sighting))}
            <div class="row tools">
                <small>{t!("add-sighting")}</small>
                {tool_button(console, Tool::SightingPoint, t!("point"))}
                {tool_button(console, Tool::SightingLine, t!("line"))}
                {tool_button(console, Tool::SightingArea, t!("zone-area"))}
            </div>
            if input.sightings.len() > 1 {
                {number_field(console, "least-weight", t!("least-weight"), Some(input.least_weight.into()), 0.0..=100.0, set_threshold)}
            }
        </>
    }
}

/// Returns a callback that changes the sighting at `index`.
fn on_sighting<T: 'static>(
    console: &ConsoleContext,
    index: usize,
    change: fn(&mut Sighting, T),
) -> Callback<T> {
    console.on_plan_input(move |input, value| {
        if let Some(sighting) = input.sightings.get_mut(index) {
            change(sighting, value);
        }
    })
}

fn card(console: &ConsoleContext, input: &PlanInput, index: usize, sighting: &Sighting) -> Html {
    let is_alone = input.sightings.len() == 1;
    let number = index + 1;
    let label = match sighting.place {
        _ if is_alone => t!("last-seen-draggable"),
        Place::Point(_) => format!("{number}: {}", t!("point")),
        Place::Line(_) => format!("{number}: {}", t!("line")),
        Place::Area(_) => format!("{number}: {}", t!("zone-area")),
    };
    let set_weight = on_sighting(console, index, |sighting, weight: Option<f64>| {
        sighting.weight = weight.unwrap_or(0.0) as u8
    });
    html! {
        <div class="sighting">
            <div class="row fields">
                {place_field(console, label, sighting.place.anchor(), on_sighting(console, index, |sighting, to| sighting.place = sighting.place.moved_to(to)))}
                if !is_alone {
                    <div class="narrow">{number_field(console, "weight", t!("weight"), Some(sighting.weight.into()), 0.0..=100.0, set_weight)}</div>
                    <button aria-label={t!("remove")} onclick={console.on_plan_input(move |input, _| drop(input.sightings.drain(index..=index)))}>{"✕"}</button>
                }
            </div>
            <details>
                <summary><small>{sighting.until.or(sighting.from).map_or_else(|| t!("when"), format::day_and_time)}</small></summary>
                {time_field("from", t!("from"), sighting.from, on_sighting(console, index, |sighting, at| sighting.from = at))}
                {time_field("until", t!("until"), sighting.until, on_sighting(console, index, |sighting, at| sighting.until = at))}
            </details>
        </div>
    }
}

/// Draws the fields of the wedge, which narrows the zones to the way that the person went.
pub fn direction(console: &ConsoleContext, input: &PlanInput) -> Html {
    let switch = console.on_plan_input(|input, ((), is_on): ((), bool)| {
        let bearing = (input.counted().len() < 2).then_some(0.0);
        input.wedge = is_on.then_some(Wedge {
            bearing,
            width: Wedge::DEFAULT_WIDTH,
        });
    });
    let set_bearing = console.on_plan_input(|input, bearing| {
        if let Some(wedge) = &mut input.wedge {
            wedge.bearing = bearing;
        }
    });
    let set_width = console.on_plan_input(|input, width: Option<f64>| {
        if let Some(wedge) = &mut input.wedge {
            wedge.width = width.unwrap_or(Wedge::DEFAULT_WIDTH);
        }
    });
    html! {
        <>
            {toggles(t!("direction"), [((), t!("use-wedge"), input.wedge.is_some())], &switch)}
            if let Some(wedge) = input.wedge {
                <div class="row fields">
                    {number_field(console, "bearing", t!("bearing"), wedge.bearing, 0.0..=360.0, set_bearing)}
                    {number_field(console, "wedge-width", t!("wedge-width"), Some(wedge.width), 5.0..=355.0, set_width)}
                </div>
                <p class="hint">{t!("bearing-hint")}</p>
                <p class="notice">{t!("wedge-warning")}</p>
            }
        </>
    }
}
