//! The frame around the tabs, with the connection and the backlog always in view.

mod alarm;
mod calls;
mod login;
mod map;
mod menu;
mod status;

use std::rc::Rc;

use stopa_domain::Timestamp;
use stopa_protocol::TrailPoint;
use stopa_sync::{Command, Connection, View};
use stopa_ui::controls::{failure, setter, status_badge};
use stopa_ui::map::Focus;
use stopa_ui::{browser, t};
use yew::prelude::*;

use crate::bridge::Bridge;

/// Handed to every screen.
#[derive(Clone, PartialEq, Properties)]
pub struct Handset {
    pub bridge: Bridge,
    pub view: Rc<View>,
    pub trail: Rc<Vec<TrailPoint>>,
}

impl Handset {
    fn on_click(&self, command: Command) -> Callback<MouseEvent> {
        self.bridge.commands.reform(move |_| command.clone())
    }

    /// By the server's clock, as the times in its events are.
    fn now(&self) -> Timestamp {
        browser::now().shifted(self.view.clock_error_ms)
    }
}

#[derive(Clone, PartialEq)]
enum Tab {
    Calls,
    Status,
    /// With the place to show first.
    Map(Option<Focus>),
    Menu,
}

#[component]
pub fn Screens(handset: &Handset) -> Html {
    let key = Some(handset.view.web_push_key.clone()).filter(|key| !key.is_empty() && handset.view.account.is_some());
    use_effect_with((key, handset.bridge.subscribe.clone()), |(key, subscribe)| {
        key.iter().for_each(|key| subscribe.emit((key.clone(), false)));
    });
    if handset.view.account.is_some() {
        html! { <Tabs key={handset.view.server.clone()} ..handset.clone() /> }
    } else {
        html! { <login::Login handset={handset.clone()} /> }
    }
}

#[component]
fn Tabs(handset: &Handset) -> Html {
    let view = &handset.view;
    let tab = use_state(|| if view.calls.iter().any(|call| call.search.is_open()) { Tab::Calls } else { Tab::Status });
    let render = use_force_update();
    browser::use_clock();
    // What lies under the alarm is the call itself.
    use_effect_with((view.alarm, tab.setter()), |(alarm, tab)| alarm.iter().for_each(|_| tab.set(Tab::Calls)));

    let go = setter(&tab);
    let button = |(target, name): (Tab, String)| {
        let is_current = std::mem::discriminant(&*tab) == std::mem::discriminant(&target);
        html! { <button aria-current={is_current.then_some("page")} onclick={go.reform(move |_| target.clone())}>{name}</button> }
    };
    let unanswered = view.calls.iter().filter(|call| call.awaits_answer(handset.now())).count();
    let calls = if unanswered > 0 { format!("{} ({unanswered})", t!("tab-calls")) } else { t!("tab-calls") };
    let screen = match &*tab {
        Tab::Calls => calls::view(handset, &go),
        Tab::Status => status::view(handset),
        Tab::Map(focus) => html! { <map::MapScreen handset={handset.clone()} focus={focus.clone()} /> },
        Tab::Menu => html! { <menu::Menu ..handset.clone() /> },
    };
    html! {
        <>
            <div class="app" inert={view.alarm.is_some()} onclick={move |_| render.force_update()}>
                {header(view, &go)}
                {warnings(handset)}
                {screen}
                <nav class="tabs">{for [(Tab::Calls, calls), (Tab::Status, t!("tab-status")), (Tab::Map(None), t!("tab-map"))].map(button)}</nav>
            </div>
            {view.alarm.map(|page| alarm::view(handset, page)).unwrap_or_default()}
        </>
    }
}

fn header(view: &View, go: &Callback<Tab>) -> Html {
    let (tone, connection) = match view.connection {
        Connection::Online => ("accepted", t!("online")),
        Connection::Connecting => ("sent", t!("connecting")),
        Connection::Offline => ("declined", t!("offline")),
    };
    html! {
        <header class="row">
            <div class="row grow">
                {status_badge(view.status)}
                <span class={classes!("badge", tone)} role="status">{connection}</span>
                <small>{t!("backlog", count = view.backlog)}</small>
            </div>
            <button class="quiet" aria-label={t!("menu")} onclick={go.reform(|_| Tab::Menu)}>{"☰"}</button>
        </header>
    }
}

fn warnings(Handset { bridge, view, .. }: &Handset) -> Html {
    let is_available = view.status.is_available();
    html! {
        <div>
            {view.storage_problem.as_deref().map(|cause| failure(t!("storage-failed", cause = cause)))}
            {(is_available && view.has_no_receiver).then(|| html! { <p class="notice">{t!("no-receiver")}</p> })}
            {(is_available && bridge.needs_a_tap()).then(|| failure(t!("tap-to-allow-sound")))}
        </div>
    }
}
