//! Settings and diagnostics.

use stopa_domain::Fix;
use stopa_sync::View;
use stopa_ui::language::LanguageSwitch;
use stopa_ui::theme::ThemeChoice;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::Page;
use crate::screens::AppContext;

pub fn view(app: &AppContext, open: &Callback<Page>) -> Html {
    let view = &app.view;
    html! {
        <>
            <ThemeChoice />
            <LanguageSwitch />
            if !app.bridge.is_browser() {
                <button onclick={open.reform(|_| Page::NewAddress)}>{t!("change-server")}</button>
            }
            <h3>{t!("diagnostics")}</h3>
            if view.rejected_records > 0 {
                <p class="notice">{t!("records-rejected", count = view.rejected_records)}</p>
            }
            if view.unreadable_records > 0 {
                <p class="notice">{t!("records-unreadable", count = view.unreadable_records)}</p>
            }
            <dl class="diagnostics">
                for (name, value) in diagnostics(view) {
                    <dt><small>{name}</small></dt>
                    <dd>{value}</dd>
                }
            </dl>
        </>
    }
}

/// Returns the facts that help to find a fault, each as a name and a value.
fn diagnostics(view: &View) -> [(String, String); 6] {
    let position = view.fix.map_or_else(|| t!("no-position"), describe_fix);
    let clock_error = format!("{}\u{a0}s", -view.clock_error_ms / 1000);
    let push = if view.has_push {
        t!("check-right")
    } else {
        t!("check-wrong")
    };
    [
        (t!("server"), view.server.clone()),
        (t!("diagnosis-position"), position),
        (t!("diagnosis-backlog"), view.backlog.to_string()),
        (t!("diagnosis-clock"), clock_error),
        (t!("check-push"), push),
        (t!("version"), env!("CARGO_PKG_VERSION").into()),
    ]
}

fn describe_fix(fix: Fix) -> String {
    let accuracy = fix
        .accuracy
        .map(|metres| format!(" ±{}", format::distance(metres)))
        .unwrap_or_default();
    let age = format::age(fix.at, browser::now());
    format!("{}{accuracy}, {age}", fix.position)
}
