//! The menu and its pages.

mod maps;
mod ring;
mod settings;
mod track;

use stopa_sync::{Command, Errand};
use stopa_ui::controls::{Tone, failure, notice};
use stopa_ui::icons::Icon;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::login::Login;
use super::{AppContext, Tab, entry, heading};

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
    let link = |page, icon: Icon, name: String| {
        entry(icon, name, Html::default(), open.reform(move |_| page))
    };
    let trail = app.trail.clone();
    let export = app.bridge.errands.reform(move |_| Errand::Save {
        name: track::file_name(&trail),
        text: track::gpx(&trail),
    });
    html! {
        <main class="screen stack">
            <h2>{app.view.account.as_ref().map(|account| account.name.clone())}</h2>
            <div class="entries">
                {link(Page::Ring, icon!("bell-ring"), t!("will-it-ring"))}
                {link(Page::Maps, icon!("map"), t!("offline-maps"))}
                {link(Page::Settings, icon!("settings"), t!("settings"))}
                {link(Page::Privacy, icon!("shield"), t!("privacy"))}
                {link(Page::LogOut, icon!("log-out"), t!("log-out"))}
            </div>
            <div class="entries">
                <button disabled={app.trail.is_empty()} onclick={export}>
                    {icon!("download")}
                    <span class="lines">
                        <strong>{t!("export-track")}</strong>
                        <small>{t!("export-track-hint")}</small>
                    </span>
                </button>
                <button onclick={app.on_click(Command::Refresh)}>
                    {icon!("refresh-cw")}<strong>{t!("reconnect")}</strong>
                </button>
            </div>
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
        .map(|text| html! { <p>{text}</p> })
        .into_iter()
        .collect()
}

fn log_out(app: &AppContext) -> Html {
    let backlog = app.view.backlog;
    html! {
        <>
            {notice(Tone::Warning, t!("log-out-warning"))}
            {(backlog > 0).then(|| failure(t!("log-out-backlog", count = backlog)))}
            <button class="danger" onclick={app.on_click(Command::LogOut)}>
                {t!("log-out-confirm")}
            </button>
        </>
    }
}
