//! The menu and its pages.

mod maps;
mod ring;
mod settings;
mod track;

use stopa_sync::{Command, Errand};
use stopa_ui::controls::failure;
use stopa_ui::t;
use yew::prelude::*;

pub use self::settings::apply_theme;
use super::login::Login;
use super::{AppContext, Tab, heading};

/// A page of the menu.
#[derive(Clone, Copy, PartialEq)]
pub enum Page {
    /// The list of the other pages.
    Index,
    /// "Will it ring?": the checks of what could stop an alarm.
    Ring,
    Maps,
    Settings,
    Privacy,
    /// The login to a new address of the server.
    NewAddress,
    LogOut,
}

pub(super) fn view(app: &AppContext, page: Page, navigate: &Callback<Tab>) -> Html {
    let open = navigate.reform(Tab::Menu);
    let (title, content) = match page {
        Page::Index => return index(app, &open),
        Page::NewAddress => {
            let on_cancel = open.reform(|()| Page::Settings);
            return html! { <Login app={app.clone()} {on_cancel} /> };
        }
        Page::Ring => (t!("will-it-ring"), ring::view(app)),
        Page::Maps => (
            t!("offline-maps"),
            html! { <maps::OfflineMaps ..app.clone() /> },
        ),
        Page::Settings => (t!("settings"), settings::view(app, &open)),
        Page::Privacy => (t!("privacy"), privacy()),
        Page::LogOut => (t!("log-out"), log_out(app)),
    };
    html! {
        <>
            {heading(title, open.reform(|_| Page::Index))}
            <main class="screen stack" tabindex="0">{content}</main>
        </>
    }
}

fn index(app: &AppContext, open: &Callback<Page>) -> Html {
    let entry =
        |page, name: String| html! { <button onclick={open.reform(move |_| page)}>{name}</button> };
    let trail = app.trail.clone();
    let export = app.bridge.errands.reform(move |_| Errand::Save {
        name: track::file_name(&trail),
        text: track::gpx(&trail),
    });
    html! {
        <main class="screen stack entries">
            <h2>{app.view.account.as_ref().map(|account| account.name.clone())}</h2>
            {entry(Page::Ring, t!("will-it-ring"))}
            {entry(Page::Maps, t!("offline-maps"))}
            <button disabled={app.trail.is_empty()} onclick={export}>
                {t!("export-track")}
                <small>{t!("export-track-hint")}</small>
            </button>
            <button onclick={app.on_click(Command::Refresh)}>{t!("reconnect")}</button>
            {entry(Page::Settings, t!("settings"))}
            {entry(Page::Privacy, t!("privacy"))}
            {entry(Page::LogOut, t!("log-out"))}
        </main>
    }
}

fn privacy() -> Html {
    let notices = [
        t!("privacy-unavailable"),
        t!("privacy-standby"),
        t!("privacy-search"),
        t!("privacy-messages"),
        t!("privacy-pushes"),
        t!("privacy-erasure"),
        t!("privacy-leaving"),
    ];
    notices
        .map(|notice| html! { <p>{notice}</p> })
        .into_iter()
        .collect()
}

fn log_out(app: &AppContext) -> Html {
    let backlog = app.view.backlog;
    html! {
        <>
            <p class="notice">{t!("log-out-warning")}</p>
            {(backlog > 0).then(|| failure(t!("log-out-backlog", count = backlog)))}
            <button class="danger" onclick={app.on_click(Command::LogOut)}>
                {t!("log-out-confirm")}
            </button>
        </>
    }
}
