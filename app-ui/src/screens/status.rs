//! The Status tab, where the handler chooses one of the four statuses.

use std::time::Duration;

use stopa_domain::Status;
use stopa_sync::Command;
use stopa_ui::controls::{Question, Tone, choice, empty, notice, setter};
use stopa_ui::icons::Icon;
use stopa_ui::language::word;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use super::banners::{certificate_warning, link_banner};
use super::menu::Page;
use super::{AppContext, Tab, entry, unsent_note};

/// The choices of how long to be unavailable.
const UNAVAILABLE_HOURS: [u64; 4] = [2, 8, 24, 72];

pub(super) fn view(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let view = &app.view;
    if app.is_guest() && view.joined.is_none() {
        return html! { <main class="screen">{empty(icon!("flag"), t!("guest-is-done"))}</main> };
    }
    let wrong_settings = app.checks.iter().filter(|(_, is_right)| !is_right).count();
    let settings_warning = (wrong_settings > 0 && !app.is_guest()).then(|| {
        let text = t!("may-not-ring", count = wrong_settings);
        let open = navigate.reform(|_| Tab::Menu(Page::Ring));
        link_banner(icon!("bell-off"), text, open)
    });
    let radio = view.joined.map(|_| {
        let name = format!("{} {}", t!("radio"), view.call_sign);
        let open = navigate.reform(|_| Tab::Radio);
        entry(icon!("radio"), name, Html::default(), open)
    });
    let end_after = app.bridge.commands.reform(|hours: u64| Command::SetStatus {
        status: Status::Unavailable,
        until: Some(browser::now() + Duration::from_hours(hours)),
    });
    let durations = UNAVAILABLE_HOURS.map(|hours| (hours, format!("{hours} h")));
    let end_notice = view.unavailable_until.map(|end| {
        let text = t!("unavailable-until", time = format::day_and_time(end));
        notice(Tone::Info, text)
    });
    let fix_hint = match view.fix {
        Some(fix) => t!("own-fix", age = format::age(fix.at, browser::now())),
        None => t!("waiting-for-fix"),
    };

    html! {
        <main class="screen stack">
            {certificate_warning(view)}
            {settings_warning}
            <Statuses ..app.clone() />
            <div class="entries">{radio}</div>
            if view.status.is_available() {
                <p class="hint">{fix_hint}</p>
            } else if !app.is_guest() {
                {choice(t!("standby-again-in"), durations, None, &end_after)}
                {end_notice}
            }
            {unsent_note(view.unsent.has_status)}
            if app.bridge.demo.is_some() {
                <p class="hint">{t!("demo-position")}</p>
            } else if app.bridge.is_browser() {
                <p class="hint">{t!("browser-limits")}</p>
            }
        </main>
    }
}

fn status_icon(status: Status) -> Icon {
    match status {
        Status::Standby => icon!("bell"),
        Status::OnDuty => icon!("car"),
        Status::InAction => icon!("footprints"),
        Status::Unavailable => icon!("bell-off"),
    }
}

/// The statuses to choose from. In a search, one that ends the team's trail asks first.
#[component]
fn Statuses(app: &AppContext) -> Html {
    let view = &app.view;
    let doubted = use_state(|| None::<Status>);
    let set_status = app.bridge.commands.reform(|status| Command::SetStatus {
        status,
        until: None,
    });
    let offered = Status::ALL
        .iter()
        .filter(|&&status| status != Status::Standby || !app.is_guest());
    let button = |&status: &Status| {
        let is_current = view.status == status;
        let ends_trail =
            view.joined.is_some() && view.status.is_deployed() && !status.is_deployed();
        let onclick = if ends_trail {
            setter(&doubted).reform(move |_: MouseEvent| Some(status))
        } else {
            set_status.reform(move |_: MouseEvent| status)
        };
        html! {
            <button aria-pressed={is_current.to_string()} {onclick}>
                {status_icon(status)}
                <span class="lines">
                    <strong>{word("status", status)}</strong>
                    <small>{word("status-meaning", status)}</small>
                </span>
                {is_current.then(|| Html::from(icon!("check")))}
            </button>
        }
    };
    let question = doubted.map(|status| {
        let on_cancel = setter(&doubted).reform(|()| None);
        let set_status = set_status.clone();
        let on_confirm = on_cancel.reform(move |()| set_status.emit(status));
        html! {
            <Question text={t!("status-ends-trail", status = word("status", status))}
                answer={t!("status-ends-trail-confirm")} {on_confirm} {on_cancel} />
        }
    });
    html! { <><div class="entries">{for offered.map(button)}</div>{question}</> }
}
