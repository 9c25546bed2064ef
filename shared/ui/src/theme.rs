//! The light and the dark theme, chosen by the user or else by the system.

use yew::prelude::*;

use crate::browser::{self, Listener};
use crate::controls::choice;
use crate::language::use_language;
use crate::{changes, t};

const THEME_SETTING: &str = "stopa-theme";

/// The colours of the screens and of the map.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Theme {
    Light,
    Dark,
}

impl Theme {
    /// Returns the value of the setting, and of the root element's `data-theme`.
    fn name(self) -> &'static str {
        match self {
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }
}

fn chosen() -> Option<Theme> {
    let name = browser::setting(THEME_SETTING)?;
    [Theme::Light, Theme::Dark]
        .into_iter()
        .find(|theme| theme.name() == name)
}

fn system_is_dark() -> Option<web_sys::MediaQueryList> {
    let window = web_sys::window()?;
    window.match_media("(prefers-color-scheme: dark)").ok()?
}

/// Returns the theme that is in force.
pub fn current() -> Theme {
    chosen().unwrap_or_else(|| match system_is_dark() {
        Some(query) if query.matches() => Theme::Dark,
        _ => Theme::Light,
    })
}

/// Returns the theme that is in force, and draws the component again when it changes.
#[hook]
pub fn use_theme() -> Theme {
    changes::use_changes(THEME_SETTING.into());
    current()
}

fn apply() {
    if let Some(root) = browser::element("html") {
        root.set_attribute("data-theme", current().name()).ok();
    }
    changes::announce(THEME_SETTING);
}

/// Gives the page its theme, now and whenever the system's changes.
pub(crate) fn follow() {
    apply();
    let on_change = Callback::from(|_| apply());
    std::mem::forget(
        system_is_dark().map(|query| Listener::new(query.into(), "change", on_change)),
    );
}

/// The control that chooses the theme.
#[component]
pub fn ThemeChoice() -> Html {
    use_language();
    use_theme();
    let themes = [
        (None, t!("automatic")),
        (Some(Theme::Light), t!("theme-light")),
        (Some(Theme::Dark), t!("theme-dark")),
    ];
    let choose = Callback::from(|theme: Option<Theme>| {
        browser::set_setting(THEME_SETTING, theme.map(Theme::name));
        apply();
    });
    choice(t!("appearance"), themes, Some(chosen()), &choose)
}
