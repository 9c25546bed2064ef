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
use super::{Handset, Tab, heading};

#[derive(Clone, Copy, PartialEq)]
pub enum Page {
    Index,
    Ring,
    Maps,
    Settings,
    Privacy,
    NewAddress,
    LogOut,
}

pub(super) fn view(handset: &Handset, page: Page, go: &Callback<Tab>) -> Html {
    let open = go.reform(Tab::Menu);
    let (title, content) = match page {
        Page::Index => return index(handset, &open),
        Page::NewAddress => {
            return html! { <Login handset={handset.clone()} on_cancel={open.reform(|()| Page::Settings)} /> };
        }
        Page::Ring => (t!("will-it-ring"), ring::view(handset)),
        Page::Maps => (
            t!("offline-maps"),
            html! { <maps::OfflineMaps ..handset.clone() /> },
        ),
        Page::Settings => (t!("settings"), settings::view(handset, &open)),
        Page::Privacy => (t!("privacy"), privacy()),
        Page::LogOut => (t!("log-out"), log_out(handset)),
    };
    html! { <>{heading(title, open.reform(|_| Page::Index))}<main class="screen stack" tabindex="0">{content}</main></> }
}

fn index(handset: &Handset, open: &Callback<Page>) -> Html {
    let entry =
        |page, name: String| html! { <button onclick={open.reform(move |_| page)}>{name}</button> };
    let trail = handset.trail.clone();
    let export = handset.bridge.errands.reform(move |_| Errand::Save {
        name: track::file_name(&trail),
        text: track::gpx(&trail),
    });
    html! {
        <main class="screen stack entries">
            <h2>{handset.view.account.as_ref().map(|account| account.name.clone())}</h2>
            {entry(Page::Ring, t!("will-it-ring"))}
            {entry(Page::Maps, t!("offline-maps"))}
            <button disabled={handset.trail.is_empty()} onclick={export}>{t!("export-track")}<small>{t!("export-track-hint")}</small></button>
            <button onclick={handset.on_click(Command::Refresh)}>{t!("reconnect")}</button>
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

fn log_out(handset: &Handset) -> Html {
    html! {
        <>
            <p class="notice">{t!("log-out-warning")}</p>
            {(handset.view.backlog > 0).then(|| failure(t!("log-out-backlog", count = handset.view.backlog)))}
            <button class="danger" onclick={handset.on_click(Command::LogOut)}>{t!("log-out-confirm")}</button>
        </>
    }
}
