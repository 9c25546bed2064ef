//! The side panel, and its four steps.

mod advice;
mod board;
mod call_out;
mod closing;
mod details;
mod direct;
mod flanks;
mod log;
mod plan;
mod radio;
mod replay;
mod review;
mod sector_card;
mod trackers;
mod tracks;
mod wind;

use stopa_domain::{Position, Timestamp};
use stopa_protocol::{Arrival, Presence};
use stopa_ui::controls::Field;
use stopa_ui::map::Focus;
use stopa_ui::{format, t};
use yew::prelude::*;

pub use self::closing::place_find;
use crate::desk::{Desk, Step, Tool};

#[component]
pub fn Panel(desk: &Desk) -> Html {
    let steps = [
        (Step::Plan, t!("step-plan")),
        (Step::CallOut, t!("step-call-out")),
        (Step::Direct, t!("step-direct")),
        (Step::Review, t!("step-review")),
    ];
    let tab = |(number, (step, name)): (u8, (Step, String))| {
        let is_locked = step != Step::Plan && desk.search().is_none();
        html! {
            <button aria-current={(desk.work.step == step).then_some("step")} disabled={is_locked} onclick={go_to(desk, step)}>
                {format!("{number}. {name}")}
            </button>
        }
    };
    let content = match (desk.work.step, desk.search()) {
        (Step::CallOut, Some(_)) => html! { <call_out::CallOut ..desk.clone() /> },
        (Step::Direct, Some(_)) => html! { <direct::Direct ..desk.clone() /> },
        (Step::Review, Some(_)) => html! { <review::Review ..desk.clone() /> },
        (Step::Casualties, Some(_)) => crate::casualties::panel(desk),
        (Step::Plan, _) | (_, None) => plan::view(desk),
    };
    html! {
        <aside class="panel">
            <nav class="steps">{for (1..).zip(steps).map(tab)}</nav>
            {crate::casualties::step_button(desk, go_to(desk, Step::Casualties))}
            {desk.is_closed().then(|| html! { <p class="notice">{t!("search-is-closed")}</p> })}
            <div class="step" key={format!("{}-{}-{:?}", desk.work.step as u8, desk.work.tab as u8, (desk.work.search, desk.work.direct_tab as u8, desk.work.casualty_tab as u8, &desk.work.card))}>{content}</div>
        </aside>
    }
}

fn go_to(desk: &Desk, step: Step) -> Callback<MouseEvent> {
    desk.on_click(move |work| {
        work.step = step;
        work.tool = None;
        work.draft = Vec::new();
        work.replay = None;
    })
}

/// Takes up a tool, or puts it down again.
pub fn tool_button(desk: &Desk, tool: Tool, label: String) -> Html {
    let is_in_hand = desk.work.tool == Some(tool);
    let onclick = desk.on_click(move |work| work.take_up((!is_in_hand).then_some(tool)));
    html! { <button aria-pressed={is_in_hand.to_string()} {onclick}>{label}</button> }
}

/// Shows a position in the chosen system, and takes one in any.
fn place_field(
    desk: &Desk,
    label: String,
    place: Option<Position>,
    on_place: Callback<Position>,
) -> Html {
    let on_commit = desk.on(
        move |desk, text: String| match stopa_coordinates::parse(&text) {
            Ok(position) => {
                desk.change(move |work| work.focus = Some(Focus::on(position)));
                on_place.emit(position);
            }
            Err(_) => desk.object(t!("bad-coordinates")),
        },
    );
    let value = place
        .map(|position| desk.work.look.system.write(position))
        .unwrap_or_default();
    html! { <Field name="place" {label} placeholder={t!("where-last-seen-hint")} {value} {on_commit} /> }
}

/// A date and time. An empty field gives None.
pub fn time_field(
    name: &'static str,
    label: String,
    at: Option<Timestamp>,
    on_time: Callback<Option<Timestamp>>,
) -> Html {
    html! { <Field {name} kind="datetime-local" {label} value={format::for_field(at)} on_commit={on_time.reform(|text: String| format::from_field(&text))} /> }
}

/// Gives None for an empty field, and objects to what is out of range.
pub fn number_field(
    desk: &Desk,
    name: &'static str,
    label: String,
    value: Option<f64>,
    range: std::ops::RangeInclusive<f64>,
    on_number: Callback<Option<f64>>,
) -> Html {
    let what = label.clone();
    let on_commit = desk.on(move |desk, text: String| {
        match format::number(&text).filter(|number| range.contains(number)) {
            None if !text.trim().is_empty() => {
                let [least, most] =
                    [*range.start(), *range.end()].map(|end| format::editable(Some(end)));
                desk.object(t!(
                    "number-range",
                    what = what.as_str(),
                    least = least,
                    most = most
                ));
            }
            number => on_number.emit(number),
        }
    });
    html! { <Field {name} {label} value={format::editable(value)} {on_commit} /> }
}

/// Last contact and last fix are different things, so both are told.
fn contact(desk: &Desk, presence: &Presence) -> Html {
    if presence.kind == stopa_domain::Participant::Radio {
        return Html::default();
    }
    let age = |at: Option<_>| at.map_or_else(|| t!("ago-unknown"), |at| format::age(at, desk.now));
    let is_silent = !desk.is_closed()
        && presence
            .last_contact
            .is_some_and(|at| presence.status.is_overdue(at, desk.now));
    html! {
        <>
            <small>{t!("contact-ages", contact = age(presence.last_contact), fix = age(presence.last_fix.map(|fix| fix.at)))}</small>
            if is_silent {
                <p class="notice">{if presence.kind.has_no_app() { t!("tracker-silent") } else { t!("silent-too-long") }}{" "}{stopa_ui::controls::phone_link(&presence.phone)}</p>
            }
        </>
    }
}

/// An estimate that is past says so, rather than promise a team that may be stuck.
fn arrival(desk: &Desk, arrival: &Arrival) -> String {
    let time = format::time(arrival.at);
    let minutes = arrival.at.since(desk.now).as_secs().div_ceil(60);
    let when = if minutes == 0 {
        t!("arrival-due", time = time)
    } else {
        t!("arrival", time = time, count = minutes)
    };
    format!(
        "{when} ({})",
        if arrival.is_by_road {
            t!("by-road")
        } else {
            t!("by-straight-line")
        }
    )
}
