//! Where the person was seen, and which way they went.

use stopa_protocol::{Place, PlanInput, Sighting, Wedge};
use stopa_ui::controls::{Button, ButtonKind, Tone, fold, notice, switch};
use stopa_ui::places::InWords;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::marks::{last_sighting_control, origin_note};
use crate::state::Tool;
use crate::steps::details::past_time_field;
use crate::steps::{count_field, number_field, place_field, tool_button};

/// Draws a card for each sighting, and the buttons that add one.
pub fn view(console: &ConsoleContext, input: &PlanInput) -> Html {
    let set_threshold = console.on_plan_input(|input, weight: Option<f64>| {
        input.least_weight = weight.unwrap_or(0.0) as u8;
    });
    let threshold = count_field(
        console,
        "least-weight",
        t!("least-weight"),
        Some(input.least_weight.into()),
        0.0..=100.0,
        set_threshold,
    );
    let sightings = input.sightings.iter().enumerate();
    html! {
        <>
            <div class="stack">
                {for sightings.map(|(index, sighting)| card(console, input, index, sighting))}
            </div>
            <div class="row tools" role="group" aria-label={t!("add-sighting")}>
                <small>{t!("add-sighting")}</small>
                {tool_button(console, Tool::SightingPoint, t!("point"))}
                {tool_button(console, Tool::SightingLine, t!("line"))}
                {tool_button(console, Tool::SightingArea, t!("zone-area"))}
            </div>
            if input.sightings.len() > 1 || input.least_weight > 0 {
                <div class="inline">{threshold}</div>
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
    let title = match sighting.place {
        _ if is_alone => t!("last-seen"),
        Place::Point(_) => format!("{number}. {}", t!("point")),
        Place::Line(_) => format!("{number}. {}", t!("line")),
        Place::Area(_) => format!("{number}. {}", t!("zone-area")),
    };
    let anchor = sighting.place.anchor();
    let move_to = on_sighting(console, index, |sighting, to| {
        sighting.place = sighting.place.moved_to(to);
    });
    let onclick = console.on_plan_input(move |input, _: MouseEvent| {
        if index < input.sightings.len() {
            input.sightings.remove(index);
        }
    });
    // If another commander removes a sighting, this card comes to show the next. The key keeps what
    // is being typed from going to that one.
    let key = format!("{anchor:?}");
    html! {
        <section class="card stack sighting">
            <div class="row fields">
                <p class="grow">
                    <strong>{title}</strong>{" "}
                    if let Some(position) = anchor {
                        <InWords {position} />
                    }
                </p>
                if !is_alone {
                    <Button label={t!("remove-sighting", number = number)} icon={icon!("trash-2")}
                        hides_label=true kind={ButtonKind::Quiet} {onclick} />
                }
            </div>
            if !is_alone {
                <div class="row">
                    {last_sighting_control(console, input, sighting)}
                    {origin_note(console, sighting)}
                </div>
            }
            {place_field(console, t!("sighting-place"), anchor, move_to)}
            <div><div key={key}>{time_and_weight(console, input, index, sighting)}</div></div>
        </section>
    }
}

/// Draws a sighting's times, and its weight if there are others to weigh it against.
fn time_and_weight(
    console: &ConsoleContext,
    input: &PlanInput,
    index: usize,
    sighting: &Sighting,
) -> Html {
    let has_weight = input.sightings.len() > 1;
    let time = sighting.until.or(sighting.from);
    let mut title = time.map_or_else(|| t!("when"), format::day_and_time);
    if !input.counts(sighting) {
        title = format!("{title} · {}", t!("sighting-left-out"));
    } else if has_weight {
        title = format!("{title} · {} {}", t!("weight"), sighting.weight);
    }

    let set_from = on_sighting(console, index, |sighting, at| sighting.from = at);
    let set_until = on_sighting(console, index, |sighting, at| sighting.until = at);
    let set_weight = on_sighting(console, index, |sighting, weight: Option<f64>| {
        sighting.weight = weight.unwrap_or(0.0) as u8;
    });
    let weight = Some(sighting.weight.into());
    let content = html! {
        <>
            {past_time_field(console, "from", t!("from"), sighting.from, set_from)}
            {past_time_field(console, "until", t!("until"), sighting.until, set_until)}
            if has_weight {
                <div class="inline">
                    {count_field(console, "weight", t!("weight-range"), weight, 0.0..=100.0, set_weight)}
                </div>
            }
        </>
    };
    fold(title, content)
}

/// Draws the fields of the wedge, which narrows the zones to the way that the person went.
pub fn direction(console: &ConsoleContext, input: &PlanInput) -> Html {
    let on_switch = console.on_plan_input(|input, is_on: bool| {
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
    let content = html! {
        <>
            {switch(t!("use-wedge"), input.wedge.is_some(), on_switch)}
            if let Some(Wedge { bearing, width }) = input.wedge {
                <div class="row fields">
                    {number_field(console, "bearing", t!("bearing"), bearing, 0.0..=360.0, set_bearing)}
                    {number_field(console, "wedge-width", t!("wedge-width"), Some(width), 5.0..=355.0, set_width)}
                </div>
                <p class="hint">{t!("bearing-hint")}</p>
            }
        </>
    };
    let title = match input.wedge {
        Some(_) => t!("direction-one"),
        None => t!("direction-all"),
    };
    html! {
        <>
            {fold(title, content)}
            if input.wedge.is_some() {
                {notice(Tone::Warning, t!("wedge-warning"))}
            }
        </>
    }
}
