//! The four statuses.

use std::time::Duration;

use stopa_domain::Status;
use stopa_sync::Command;
use stopa_ui::controls::choice;
use stopa_ui::language::word;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::menu::Page;
use super::{Handset, Tab};

const SPELLS_HOURS: [u64; 4] = [2, 8, 24, 72];

pub(super) fn view(handset: &Handset, go: &Callback<Tab>) -> Html {
    let view = &handset.view;
    if handset.is_guest() && view.joined.is_none() {
        return html! { <main class="screen"><p class="empty">{t!("guest-is-done")}</p></main> };
    }
    let faults = handset
        .checks
        .iter()
        .filter(|(_, is_right)| !is_right)
        .count();
    let offered = Status::ALL
        .iter()
        .filter(|&&status| status != Status::Standby || !handset.is_guest());
    let button = |&status: &Status| {
        html! {
            <button aria-pressed={(view.status == status).to_string()} onclick={handset.on_click(Command::SetStatus { status, until: None })}>
                <strong>{(view.status == status).then_some("✓ ")}{word("status", status)}</strong>
                <small>{word("status-meaning", status)}</small>
            </button>
        }
    };
    let end_after = handset
        .bridge
        .commands
        .reform(|hours: u64| Command::SetStatus {
            status: Status::Unavailable,
            until: Some(browser::now() + Duration::from_secs(hours * 3600)),
        });
    html! {
        <main class="screen stack">
            if faults > 0 && !handset.is_guest() {
                <button class="notice" onclick={go.reform(|_| Tab::Menu(Page::Ring))}>{t!("may-not-ring", count = faults)}</button>
            }
            <div class="stack entries">{for offered.map(button)}</div>
            if view.joined.is_some() {
                <button onclick={go.reform(|_| Tab::Radio)}>{format!("{} {}", t!("radio"), view.call_sign)}</button>
            }
            if view.status.is_available() {
                <p class="hint">{view.fix.map_or_else(|| t!("waiting-for-fix"), |fix| t!("own-fix", age = format::age(fix.at, browser::now())))}</p>
            } else if !handset.is_guest() {
                {view.unavailable_until.map(|end| html! { <p class="notice">{t!("unavailable-until", time = format::day_and_time(end))}</p> })}
                {choice(t!("standby-again-in"), SPELLS_HOURS.map(|hours| (hours, format!("{hours} h"))), None, &end_after)}
            }
            if handset.bridge.demo.is_some() {
                <p class="hint">{t!("demo-position")}</p>
            } else if handset.bridge.is_browser() {
                <p class="hint">{t!("browser-limits")}</p>
            }
        </main>
    }
}
