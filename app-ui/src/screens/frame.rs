//! The frame around the tabs, with the connection and the backlog always in view.

use std::mem::discriminant;

use stopa_sync::{Connection, View};
use stopa_ui::controls::{Tone, badge, setter, status_badge};
use stopa_ui::icons::Icon;
use stopa_ui::places::Places;
use stopa_ui::saving::SaveState;
use stopa_ui::{browser, icon, t};
use yew::prelude::*;

use super::menu::{self, Page};
use super::{
    AppContext, Tab, alarm, banners, calls, count_badge, icon_button, map, messages, radio, sos,
    status, triage,
};

/// The app after a login: the frame, the open screen, and any alarm over them.
#[component]
pub fn Tabs(app: &AppContext) -> Html {
    let view = &app.view;
    let has_call = view.way_back.is_some() || view.calls.iter().any(|call| call.search.is_open());
    let tab = use_state(|| {
        if has_call || app.is_guest() {
            Tab::Calls
        } else {
            Tab::Status
        }
    });
    let render = use_force_update();
    browser::use_clock();
    // What lies under the alarm is the call itself.
    let real_alarm = view.alarm.filter(|&page| !view.is_test(page));
    use_effect_with((real_alarm, tab.setter()), |(alarm, tab)| {
        if alarm.is_some() {
            tab.set(Tab::Calls);
        }
    });
    let navigate = setter(&tab);
    banners::use_attention(view);
    banners::use_stand_down(view, navigate.reform(|()| Tab::Calls));

    let screen = screen(app, &tab, &navigate);
    let alarm = match view.alarm {
        Some(page) => alarm::view(app, page),
        None => alarm::warning(app, &navigate).unwrap_or_default(),
    };
    let places = Places {
        loader: app.bridge.loader.clone(),
        has_offline_maps: true,
        is_online: view.connection == Connection::Online,
    };
    html! {
        <ContextProvider<Places> context={places}>
            <div class="app" inert={view.sounds()} onclick={move |_| render.force_update()}>
                {header(view, &navigate)}
                {banners::view(app, &tab, &navigate)}
                // Made anew for each screen, so that none opens scrolled as the last one was.
                <div class="body"><div class="body" key={tab.render_key()}>{screen}</div></div>
                {tab_bar(app, &tab, &navigate)}
            </div>
            {alarm}
        </ContextProvider<Places>>
    }
}

/// Renders the screen that `tab` stands for.
fn screen(app: &AppContext, tab: &Tab, navigate: &Callback<Tab>) -> Html {
    match tab {
        Tab::Calls => calls::view(app, navigate),
        Tab::Messages(None) => {
            html! { <messages::Threads app={app.clone()} navigate={navigate.clone()} /> }
        }
        Tab::Messages(Some(thread)) => {
            html! {
                <messages::Conversation
                    app={app.clone()}
                    navigate={navigate.clone()}
                    thread={thread.clone()}
                />
            }
        }
        Tab::Status => status::view(app, navigate),
        Tab::Map(focus) => html! { <map::MapScreen app={app.clone()} focus={focus.clone()} /> },
        Tab::Menu(page) => menu::view(app, *page, navigate),
        Tab::Sos => sos::view(app, navigate),
        Tab::Radio => radio::view(app, navigate),
        Tab::Triage => html! { <triage::Triage ..app.clone() /> },
    }
}

/// Renders the buttons of the four main tabs.
fn tab_bar(app: &AppContext, current: &Tab, navigate: &Callback<Tab>) -> Html {
    let view = &app.view;
    let calls = view.calls.iter();
    let unanswered = calls.filter(|call| call.awaits_answer(app.now())).count();
    let unread = view.unread().count();
    let button = |target: Tab, icon: Icon, name: String, count: usize| {
        let is_current = discriminant(current) == discriminant(&target);
        let onclick = navigate.reform(move |_| target.clone());
        html! {
            <button aria-current={is_current.then_some("page")} {onclick}>
                {icon}<span>{name}</span>{count_badge(count)}
            </button>
        }
    };
    html! {
        <nav class="tabs">
            {button(Tab::Calls, icon!("bell"), t!("tab-calls"), unanswered)}
            {button(Tab::Messages(None), icon!("message-square"), t!("tab-messages"), unread)}
            {button(Tab::Status, icon!("circle-user"), t!("tab-status"), 0)}
            {button(Tab::Map(None), icon!("map"), t!("tab-map"), 0)}
        </nav>
    }
}

/// Renders the top bar: the status, the connection, the backlog, and the buttons for SOS and menu.
fn header(view: &View, navigate: &Callback<Tab>) -> Html {
    let connection = match view.connection {
        Connection::Online => badge(Tone::Good, t!("online")),
        Connection::Connecting => badge(Tone::Warning, t!("connecting")),
        Connection::Offline => badge(Tone::Danger, t!("offline")),
    };
    let (saves, backlog_icon) = match view.backlog {
        0 => (SaveState::Saved, icon!("check")),
        _ => (SaveState::Unsaved, icon!("cloud-upload")),
    };
    let open_sos = navigate.reform(|_| Tab::Sos);
    let open_menu = navigate.reform(|_| Tab::Menu(Page::Index));
    html! {
        <header class="row">
            <div class="grow lines">
                <div class="row">
                    {status_badge(view.status)}
                    <span role="status">{connection}</span>
                </div>
                <small class="backlog" data-saves={saves.as_str()}>
                    {backlog_icon}{t!("backlog", count = view.backlog)}
                </small>
            </div>
            if view.field_call().is_some() {
                <button class="sos" onclick={open_sos}>{t!("mark-sos")}</button>
            }
            {icon_button(icon!("menu"), t!("menu"), open_menu)}
        </header>
    }
}
