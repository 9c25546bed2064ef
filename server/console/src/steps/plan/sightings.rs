//! Where the person was seen, and which way they went.

use stopa_protocol::{Place, PlanInput, Sighting, Wedge};
use stopa_ui::controls::toggles;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, Tool};
use crate::steps::{number_field, place_field, time_field, tool_button};

pub fn view(desk: &Desk, input: &PlanInput) -> Html {
    let set_threshold =
        desk.on_input(|input, least: Option<f64>| input.least_weight = least.unwrap_or(0.0) as u8);
    html! {
        <>
            {for input.sightings.iter().enumerate().map(|(index, sighting)| card(desk, input, index, sighting))}
            <div class="row tools">
                <small>{t!("add-sighting")}</small>
                {tool_button(desk, Tool::SightingPoint, t!("point"))}
                {tool_button(desk, Tool::SightingLine, t!("line"))}
                {tool_button(desk, Tool::SightingArea, t!("zone-area"))}
            </div>
            if input.sightings.len() > 1 {
                {number_field(desk, "least-weight", t!("least-weight"), Some(input.least_weight.into()), 0.0..=100.0, set_threshold)}
            }
        </>
    }
}

fn on_sighting<T: 'static>(desk: &Desk, index: usize, change: fn(&mut Sighting, T)) -> Callback<T> {
    desk.on_input(move |input, value| {
        input
            .sightings
            .get_mut(index)
            .map_or((), |sighting| change(sighting, value))
    })
}

fn card(desk: &Desk, input: &PlanInput, index: usize, sighting: &Sighting) -> Html {
    let is_alone = input.sightings.len() == 1;
    let number = index + 1;
    let label = match sighting.place {
        _ if is_alone => t!("last-seen-draggable"),
        Place::Point(_) => format!("{number}: {}", t!("point")),
        Place::Line(_) => format!("{number}: {}", t!("line")),
        Place::Area(_) => format!("{number}: {}", t!("zone-area")),
    };
    let set_weight = on_sighting(desk, index, |own, weight: Option<f64>| {
        own.weight = weight.unwrap_or(0.0) as u8
    });
    html! {
        <div class="sighting">
            <div class="row fields">
                {place_field(desk, label, sighting.place.anchor(), on_sighting(desk, index, |own, to| own.place = own.place.moved_to(to)))}
                if !is_alone {
                    <div class="narrow">{number_field(desk, "weight", t!("weight"), Some(sighting.weight.into()), 0.0..=100.0, set_weight)}</div>
                    <button aria-label={t!("remove")} onclick={desk.on_input(move |input, _| drop(input.sightings.drain(index..=index)))}>{"✕"}</button>
                }
            </div>
            <details>
                <summary><small>{sighting.until.or(sighting.from).map_or_else(|| t!("when"), format::day_and_time)}</small></summary>
                {time_field("from", t!("from"), sighting.from, on_sighting(desk, index, |own, at| own.from = at))}
                {time_field("until", t!("until"), sighting.until, on_sighting(desk, index, |own, at| own.until = at))}
            </details>
        </div>
    }
}

pub fn direction(desk: &Desk, input: &PlanInput) -> Html {
    let switch = desk.on_input(|input, ((), is_on): ((), bool)| {
        let bearing = (input.counted().len() < 2).then_some(0.0);
        input.wedge = is_on.then_some(Wedge {
            bearing,
            width: Wedge::DEFAULT_WIDTH,
        });
    });
    let set_bearing = desk.on_input(|input, bearing| {
        input
            .wedge
            .iter_mut()
            .for_each(|wedge| wedge.bearing = bearing)
    });
    let set_width = desk.on_input(|input, width: Option<f64>| {
        input
            .wedge
            .iter_mut()
            .for_each(|wedge| wedge.width = width.unwrap_or(Wedge::DEFAULT_WIDTH))
    });
    html! {
        <>
            {toggles(t!("direction"), [((), t!("use-wedge"), input.wedge.is_some())], &switch)}
            if let Some(wedge) = input.wedge {
                <div class="row fields">
                    {number_field(desk, "bearing", t!("bearing"), wedge.bearing, 0.0..=360.0, set_bearing)}
                    {number_field(desk, "wedge-width", t!("wedge-width"), Some(wedge.width), 5.0..=355.0, set_width)}
                </div>
                <p class="hint">{t!("bearing-hint")}</p>
                <p class="notice">{t!("wedge-warning")}</p>
            }
        </>
    }
}
