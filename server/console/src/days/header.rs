//! The header's daylight, with the commander and the periods under it.

use stopa_domain::Timestamp;
use stopa_domain::sun::{self, Daylight};
use stopa_ui::controls::{ButtonKind, Popup, Tone, badge, phone_link};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::periods::{period_buttons, period_list};
use crate::clock::use_now;
use crate::context::ConsoleContext;

/// How much longer it will be light or dark at the last sighting. It opens a menu that suspends the
/// search or hands it over.
#[component]
pub fn DaylightAndCommand(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let Some(search) = console.search().filter(|search| search.is_open()) else {
        return Html::default();
    };
    let daylight = sun::daylight(search.last_seen, now);
    let left = time_left(daylight, now);
    let next = next_change(daylight);
    let commander = t!("commanded-by", name = search.commander.as_str());
    let facts: Vec<_> = next.iter().chain([&commander]).cloned().collect();
    let face = html! {
        <>
            {if daylight.is_dark { icon!("moon") } else { icon!("sun") }}
            <span class="headline">
                <strong>{left.clone()}</strong>
                <small>{facts.join(" · ")}</small>
            </span>
            if search.is_suspended() {
                {badge(Tone::Warning, t!("suspended-badge"))}
            }
            {icon!("chevron-down")}
        </>
    };
    html! {
        <Popup class="daylight" name={t!("daylight-and-command")} {face}>
            <p class="headline"><strong>{left}</strong><small>{next}</small></p>
            <p class="headline">
                <strong>{t!("commander-name")}{": "}{&search.commander}</strong>
                if !search.details.contact_phone.is_empty() {
                    <small>
                        {t!("contact")}{": "}{&search.details.contact_name}{" "}
                        {phone_link(&search.details.contact_phone)}
                    </small>
                }
            </p>
            {period_list(search)}
            {period_buttons(search, ButtonKind::Quiet, classes!("item"))}
        </Popup>
    }
}

fn time_left(daylight: Daylight, now: Timestamp) -> String {
    let left = daylight.until.map(|end| format::duration(end.since(now)));
    match (left, daylight.is_dark) {
        (Some(time), true) => t!("dark-left", time = time),
        (Some(time), false) => t!("light-left", time = time),
        (None, true) => t!("polar-night"),
        (None, false) => t!("polar-day"),
    }
}

/// Says when the sun next rises or sets.
fn next_change(daylight: Daylight) -> Option<String> {
    let time = format::time(daylight.until?);
    Some(if daylight.is_dark {
        t!("sunrise-at", time = time)
    } else {
        t!("sunset-at", time = time)
    })
}
