//! Settings and diagnostics.

use stopa_domain::Fix;
use stopa_sync::View;
use stopa_ui::controls::choice;
use stopa_ui::language::LanguageSwitch;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::Page;
use crate::screens::AppContext;

const THEME_SETTING: &str = "stopa-theme";

/// Gives the page the theme that the user has chosen, or else the system's.
pub fn apply_theme() {
    let Some(window) = web_sys::window() else {
        return;
    };
    let prefers_dark = window
        .match_media("(prefers-color-scheme: dark)")
        .ok()
        .flatten()
        .is_some_and(|query| query.matches());
    let automatic = if prefers_dark { "dark" } else { "light" };
    let theme = browser::setting(THEME_SETTING).unwrap_or_else(|| automatic.into());
    if let Some(document) = window.document()
        && let Some(root) = document.document_element()
    {
        root.set_attribute("data-theme", &theme).ok();
    }
}

pub fn view(app: &AppContext, open: &Callback<Page>) -> Html {
    let view = &app.view;
    let theme = browser::setting(THEME_SETTING);
    let themes = [
        (None, t!("automatic")),
        (Some("light"), t!("theme-light")),
        (Some("dark"), t!("theme-dark")),
    ];
    let chosen = themes
        .iter()
        .map(|(value, _)| *value)
        .find(|value| *value == theme.as_deref());
    let set_theme = Callback::from(|theme| {
        browser::set_setting(THEME_SETTING, theme);
        apply_theme();
    });
    html! {
        <>
            {choice(t!("appearance"), themes, chosen, &set_theme)}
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
            <dl>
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
