//! The Status tab, where the handler chooses one of the four statuses.

use std::time::Duration;

use stopa_domain::Status;
use stopa_sync::Command;
use stopa_ui::controls::choice;
use stopa_ui::language::word;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::menu::Page;
use super::{AppContext, Tab};

/// The choices of how long to be unavailable.
const UNAVAILABLE_HOURS: [u64; 4] = [2, 8, 24, 72];

pub(super) fn view(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let view = &app.view;
    if app.is_guest() && view.joined.is_none() {
        return html! { <main class="screen"><p class="empty">{t!("guest-is-done")}</p></main> };
    }
    let wrong_settings = app.checks.iter().filter(|(_, is_right)| !is_right).count();
    let offered = Status::ALL
        .iter()
        .filter(|&&status| status != Status::Standby || !app.is_guest());
    let button = |&status: &Status| {
        let is_current = view.status == status;
        let onclick = app.on_click(Command::SetStatus {
            status,
            until: None,
        });
        html! {
            <button aria-pressed={is_current.to_string()} {onclick}>
                <strong>{is_current.then_some("✓ ")}{word("status", status)}</strong>
                <small>{word("status-meaning", status)}</small>
            </button>
        }
    };
    let end_after = app.bridge.commands.reform(|hours: u64| Command::SetStatus {
        status: Status::Unavailable,
        until: Some(browser::now() + Duration::from_secs(hours * 3600)),
    });
    let durations = UNAVAILABLE_HOURS.map(|hours| (hours, format!("{hours} h")));
    let end_notice = view.unavailable_until.map(|end| {
        let text = t!("unavailable-until", time = format::day_and_time(end));
        html! { <p class="notice">{text}</p> }
    });
    let fix_hint = match view.fix {
        Some(fix) => t!("own-fix", age = format::age(fix.at, browser::now())),
        None => t!("waiting-for-fix"),
    };

    html! {
        <main class="screen stack">
            if wrong_settings > 0 && !app.is_guest() {
                <button class="notice" onclick={navigate.reform(|_| Tab::Menu(Page::Ring))}>
                    {t!("may-not-ring", count = wrong_settings)}
                </button>
            }
            <div class="stack entries">{for offered.map(button)}</div>
            if view.joined.is_some() {
                <button onclick={navigate.reform(|_| Tab::Radio)}>
                    {format!("{} {}", t!("radio"), view.call_sign)}
                </button>
            }
            if view.status.is_available() {
                <p class="hint">{fix_hint}</p>
            } else if !app.is_guest() {
                {end_notice}
                {choice(t!("standby-again-in"), durations, None, &end_after)}
            }
            if app.bridge.demo.is_some() {
                <p class="hint">{t!("demo-position")}</p>
            } else if app.bridge.is_browser() {
                <p class="hint">{t!("browser-limits")}</p>
            }
        </main>
    }
}
