//! The page "Will it ring?": checks of all that could stop an alarm, and a test page.

use stopa_sync::{Command, Connection, Errand, Setting};
use stopa_ui::controls::{Tone, badge};
use stopa_ui::language::{spelling, word};
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use crate::screens::{AppContext, unsent_note};

/// Renders one check. The advice and the button show only if it has failed.
fn check_line(is_right: bool, name: String, advice: String, button: Html) -> Html {
    let (tone, verdict) = if is_right {
        (Tone::Good, t!("check-right"))
    } else {
        (Tone::Danger, t!("check-wrong"))
    };
    html! {
        <li class="check stack">
            <div class="row">
                <strong class="grow">{name}</strong>
                {badge(tone, verdict)}
            </div>
            if !is_right {
                <small>{advice}</small>
                {button}
            }
        </li>
    }
}

/// Renders the check of `setting`, if this device has that setting.
fn setting_line(app: &AppContext, setting: Setting) -> Option<Html> {
    let &(_, is_right) = app.checks.iter().find(|(checked, _)| *checked == setting)?;
    let name = word("setting", spelling(&setting));
    let advice = word("setting-advice", spelling(&setting));
    let onclick = app.bridge.errands.reform(move |_| Errand::Mend { setting });
    let button = html! { <button {onclick}>{t!("mend")}</button> };
    Some(check_line(is_right, name, advice, button))
}

pub fn view(app: &AppContext) -> Html {
    let view = &app.view;
    let came = |has_come| {
        if has_come {
            t!("test-came")
        } else {
            t!("test-not-come")
        }
    };
    let test_result = view.test.map(|test| {
        t!(
            "test-result",
            time = format::recent(test.asked_at),
            live = came(test.came_live),
            push = came(test.came_by_push)
        )
    });
    let send_test = app.bridge.commands.reform(|_| Command::TestPage {
        page: browser::new_id(),
    });

    let status_line = check_line(
        view.status.is_available(),
        t!("tab-status"),
        t!("no-calls-unavailable"),
        Html::default(),
    );
    let certificate_line = check_line(
        !view.lacks_certificate,
        t!("check-certificate"),
        t!("no-certificate"),
        Html::default(),
    );
    let is_test_unsent = view
        .test
        .is_some_and(|test| view.unsent.pages.contains(&test.page));
    let connection_line = check_line(
        view.connection == Connection::Online,
        t!("check-connection"),
        t!("error-unreachable"),
        Html::default(),
    );
    let setting_lines = Setting::ALL
        .into_iter()
        .filter_map(|setting| setting_line(app, setting));
    let push_line = check_line(
        view.has_push,
        t!("check-push"),
        t!("check-push-advice"),
        Html::default(),
    );

    html! {
        <>
            <button class="primary" onclick={send_test}>
                {icon!("bell-ring")}{t!("send-test-page")}
            </button>
            {unsent_note(is_test_unsent)}
            if let Some(text) = test_result {
                <p class="notice" role="status">{text}</p>
            }
            <p class="hint">{t!("test-page-hint")}</p>
            <ul>
                {status_line}
                {(!app.is_guest()).then_some(certificate_line)}
                {connection_line}
                {for setting_lines}
                {push_line}
            </ul>
            if app.bridge.is_browser() {
                <p class="notice">{t!("browser-limits")}</p>
            }
        </>
    }
}
