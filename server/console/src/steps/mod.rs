//! The side panel, and its four steps.

mod board;
mod call_out;
mod direct;
mod plan;
mod review;

use stopa_protocol::{DetailsChange, Presence, Sector};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, Picking, Step};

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
        (Step::Direct, Some(_)) => direct::view(desk),
        (Step::Review, Some(_)) => html! { <review::Review ..desk.clone() /> },
        (Step::Plan, _) | (_, None) => plan::view(desk),
    };
    html! {
        <aside class="panel">
            <nav class="steps">{for (1..).zip(steps).map(tab)}</nav>
            {desk.is_closed().then(|| html! { <p class="notice">{t!("search-is-closed")}</p> })}
            <div class="step" key={format!("{}-{:?}", desk.work.step as u8, desk.work.search)}>{content}</div>
        </aside>
    }
}

fn go_to(desk: &Desk, step: Step) -> Callback<MouseEvent> {
    desk.on_click(move |work| (work.step, work.picking) = (step, None))
}

/// A callback that saves one of the search's details.
fn save<T: 'static>(desk: &Desk, set: fn(&mut DetailsChange, T)) -> Callback<T> {
    desk.on(move |desk, value| {
        let mut change = DetailsChange::default();
        set(&mut change, value);
        desk.tell("PATCH", "", &change);
    })
}

/// Arms the next click on the map, or disarms it again.
fn pick_button(desk: &Desk, what: Picking, label: String) -> Html {
    let is_armed = desk.work.picking == Some(what);
    let onclick = desk.on_click(move |work| work.picking = (!is_armed).then_some(what));
    html! { <button aria-pressed={is_armed.to_string()} {onclick}>{label}</button> }
}

/// Last contact and last fix are different things, so both are told.
fn contact(desk: &Desk, presence: &Presence) -> Html {
    let age = |at: Option<_>| at.map_or_else(|| t!("ago-unknown"), |at| format::age(at, desk.now));
    let is_silent =
        !desk.is_closed() && presence.last_contact.is_some_and(|at| presence.status.is_overdue(at, desk.now));
    html! {
        <>
            <small>{t!("contact-ages", contact = age(presence.last_contact), fix = age(presence.last_fix.map(|fix| fix.at)))}</small>
            if is_silent {
                <p class="notice">{t!("silent-too-long")}{" "}{stopa_ui::controls::phone_link(&presence.phone)}</p>
            }
        </>
    }
}

fn sector_heading(sector: &Sector) -> Html {
    let zone =
        sector.percent.map_or_else(|| t!("sector-outside-zones"), |percent| t!("sector-in-zone", percent = percent));
    html! {
        <div>
            <h2>{t!("sector", name = sector.name.as_str())}</h2>
            <p>{format!("{} · {} · {zone}", format::area(sector.area_ha), word("terrain", sector.terrain))}</p>
        </div>
    }
}
