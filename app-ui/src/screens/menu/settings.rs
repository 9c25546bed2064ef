//! Settings and diagnostics.

use stopa_ui::controls::choice;
use stopa_ui::language::LanguageSwitch;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::Page;
use crate::screens::Handset;

const THEME: &str = "stopa-theme";

pub fn apply_theme() {
    let Some(window) = web_sys::window() else {
        return;
    };
    let prefers_dark = window
        .match_media("(prefers-color-scheme: dark)")
        .ok()
        .flatten()
        .is_some_and(|query| query.matches());
    let theme = browser::setting(THEME)
        .unwrap_or_else(|| if prefers_dark { "dark" } else { "light" }.into());
    window.document().and_then(|document| {
        document
            .document_element()?
            .set_attribute("data-theme", &theme)
            .ok()
    });
}

pub fn view(handset: &Handset, open: &Callback<Page>) -> Html {
    let view = &handset.view;
    let theme = browser::setting(THEME);
    let themes = [
        (None, t!("automatic")),
        (Some("light"), t!("theme-light")),
        (Some("dark"), t!("theme-dark")),
    ];
    let chosen = themes
        .iter()
        .map(|(own, _)| *own)
        .find(|own| *own == theme.as_deref());
    let set_theme = Callback::from(|theme| {
        browser::set_setting(THEME, theme);
        apply_theme();
    });
    let fix = view.fix.map_or_else(
        || t!("no-position"),
        |fix| {
            let accuracy = fix
                .accuracy
                .map(|metres| format!(" ±{}", format::distance(metres)))
                .unwrap_or_default();
            format!(
                "{}{accuracy}, {}",
                fix.position,
                format::age(fix.at, browser::now())
            )
        },
    );
    let facts = [
        (t!("server"), view.server.clone()),
        (t!("diagnosis-position"), fix),
        (t!("diagnosis-backlog"), view.backlog.to_string()),
        (
            t!("diagnosis-clock"),
            format!("{}\u{a0}s", -view.clock_error_ms / 1000),
        ),
        (
            t!("check-push"),
            if view.has_push {
                t!("check-right")
            } else {
                t!("check-wrong")
            },
        ),
        (t!("version"), env!("CARGO_PKG_VERSION").into()),
    ];
    html! {
        <>
            {choice(t!("appearance"), themes, chosen, &set_theme)}
            <LanguageSwitch />
            if !handset.bridge.is_browser() {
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
                for (name, value) in facts {
                    <dt><small>{name}</small></dt>
                    <dd>{value}</dd>
                }
            </dl>
        </>
    }
}
