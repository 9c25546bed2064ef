//! The frame around the tabs, with the connection and the backlog always in view.

mod alarm;
mod calls;
mod login;
mod map;
mod menu;
mod messages;
mod radio;
mod sos;
mod status;
mod triage;

use std::rc::Rc;

use stopa_domain::{MarkKind, Participant, Timestamp};
use stopa_protocol::{Thread, TrailPoint};
use stopa_sync::atlas::Maps;
use stopa_sync::{Checks, Command, Connection, Draft, Errand, InvitationLink, View};
use stopa_ui::chat::Written;
use stopa_ui::controls::{failure, setter, status_badge};
use stopa_ui::map::Focus;
use stopa_ui::places::Places;
use stopa_ui::{browser, language, t};
use yew::prelude::*;

use self::menu::Page;
use crate::bridge::{Bridge, small_photo};

const CHECK_EVERY_MS: u32 = 3000;

/// Handed to every screen.
#[derive(Clone, PartialEq, Properties)]
pub struct Handset {
    pub bridge: Bridge,
    pub view: Rc<View>,
    pub trail: Rc<Vec<TrailPoint>>,
    pub maps: Rc<Maps>,
    pub checks: Rc<Checks>,
}

impl Handset {
    fn on_click(&self, command: Command) -> Callback<MouseEvent> {
        self.bridge.commands.reform(move |_| command.clone())
    }

    /// By the server's clock, as the times in its events are.
    fn now(&self) -> Timestamp {
        browser::now().shifted(self.view.clock_error_ms)
    }

    fn is_guest(&self) -> bool {
        self.view
            .account
            .as_ref()
            .is_some_and(|account| account.kind == Participant::Guest)
    }

    /// Puts what has been written into the outbox, and calls `then`.
    fn on_written(
        &self,
        to: Thread,
        mark: Option<MarkKind>,
        then: Callback<()>,
    ) -> Callback<Written> {
        let commands = self.bridge.commands.clone();
        Callback::from(move |Written { text, photo, done }| {
            let commands = commands.clone();
            let then = then.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let mut draft = Draft {
                    id: browser::new_id(),
                    to,
                    text,
                    mark,
                    photo: None,
                };
                if let Some(file) = photo {
                    let Some(jpeg) = small_photo(file).await else {
                        return done.emit(Err(t!("photo-unreadable")));
                    };
                    draft.photo = Some(jpeg);
                }
                commands.emit(Command::Send(draft));
                done.emit(Ok(()));
                then.emit(());
            });
        })
    }

    /// Gets JSON from the server. None with no signal.
    fn fetch<T: serde::de::DeserializeOwned + 'static>(
        &self,
        route: String,
        then: Callback<Option<T>>,
    ) {
        let answer = self.bridge.loader.emit(route);
        wasm_bindgen_futures::spawn_local(async move {
            then.emit(
                answer
                    .await
                    .and_then(|json| serde_json::from_slice(&json).ok()),
            )
        });
    }
}

#[derive(Clone, PartialEq)]
enum Tab {
    Calls,
    /// With the conversation that is open, and its name.
    Messages(Option<(Thread, String)>),
    Status,
    /// With the place to show first.
    Map(Option<Focus>),
    Menu(Page),
    Sos,
    Radio,
    Triage,
}

impl Tab {
    fn name(&self) -> String {
        match self {
            Self::Menu(page) => format!("page {}", *page as u8),
            Self::Messages(Some((thread, _))) => format!("{thread:?}"),
            other => format!("{:?}", std::mem::discriminant(other)),
        }
    }
}

#[component]
pub fn Screens(handset: &Handset) -> Html {
    let view = &handset.view;
    let errands = &handset.bridge.errands;
    let account = view.account.as_ref().map(|account| account.id);
    let is_first_render = use_mut_ref(|| true);
    let invitation = use_state(|| InvitationLink::parse(&browser::address()));
    use_effect_with((account, view.joined), {
        let invitation = invitation.clone();
        move |_| {
            if !is_first_render.replace(false) && invitation.is_some() {
                invitation.set(None);
                browser::set_fragment("");
            }
        }
    });
    use_effect_with(
        (errands.clone(), view.web_push_key.clone()),
        |(errands, _)| {
            errands.emit(Errand::Speak {
                language: language::current().code().into(),
            });
        },
    );
    browser::use_repeated((), CHECK_EVERY_MS, errands.reform(|()| Errand::Check));
    browser::use_repeated((), CHECK_EVERY_MS, Callback::from(|()| menu::apply_theme()));
    // A code that a member scans by mistake must not end their own login.
    let is_free = account.is_none() || (handset.is_guest() && view.joined.is_none());
    match (*invitation).clone().filter(|_| is_free) {
        Some(link) => {
            html! { <login::Join handset={handset.clone()} {link} on_cancel={setter(&invitation).reform(|()| None)} /> }
        }
        None if account.is_some() => html! { <Tabs key={view.server.clone()} ..handset.clone() /> },
        None => {
            html! { <login::Login handset={handset.clone()} on_invitation={setter(&invitation).reform(Some)} /> }
        }
    }
}

fn counted(name: String, count: usize) -> Html {
    html! { <>{name}if count > 0 { <span class="count">{count}</span> }</> }
}

#[component]
fn Tabs(handset: &Handset) -> Html {
    let view = &handset.view;
    let has_call = view.calls.iter().any(|call| call.search.is_open());
    let tab = use_state(|| {
        if has_call || handset.is_guest() {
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
        alarm.iter().for_each(|_| tab.set(Tab::Calls))
    });
    use_effect_with(view.has_strayed, |&has_strayed| {
        has_strayed.then(stopa_ui::siren::vibrate).unwrap_or(())
    });

    let go = setter(&tab);
    let button = |(target, name): (Tab, Html)| {
        let is_current = std::mem::discriminant(&*tab) == std::mem::discriminant(&target);
        html! { <button aria-current={is_current.then_some("page")} onclick={go.reform(move |_| target.clone())}>{name}</button> }
    };
    let tabs = [
        (
            Tab::Calls,
            counted(
                t!("tab-calls"),
                view.calls
                    .iter()
                    .filter(|call| call.awaits_answer(handset.now()))
                    .count(),
            ),
        ),
        (
            Tab::Messages(None),
            counted(t!("tab-messages"), view.unread().count()),
        ),
        (Tab::Status, counted(t!("tab-status"), 0)),
        (Tab::Map(None), counted(t!("tab-map"), 0)),
    ];
    let screen = match &*tab {
        Tab::Calls => calls::view(handset, &go),
        Tab::Messages(None) => {
            html! { <messages::Threads handset={handset.clone()} go={go.clone()} /> }
        }
        Tab::Messages(Some(thread)) => {
            html! { <messages::Conversation handset={handset.clone()} go={go.clone()} thread={thread.clone()} /> }
        }
        Tab::Status => status::view(handset, &go),
        Tab::Map(focus) => {
            html! { <map::MapScreen handset={handset.clone()} focus={focus.clone()} /> }
        }
        Tab::Menu(page) => menu::view(handset, *page, &go),
        Tab::Sos => sos::view(handset, &go),
        Tab::Radio => radio::view(handset, &go),
        Tab::Triage => html! { <triage::Triage ..handset.clone() /> },
    };
    let places = Places {
        loader: handset.bridge.loader.clone(),
        has_offline_maps: true,
        is_online: view.connection == Connection::Online,
    };
    html! {
        <ContextProvider<Places> context={places}>
            <div class="app" inert={view.sounds()} onclick={move |_| render.force_update()}>
                {header(view, &go)}
                {warnings(handset, &go)}
                <div>{(view.has_incident() && *tab != Tab::Triage).then(|| html! {
                    <button class="notice wide" onclick={go.reform(|_| Tab::Triage)}><strong>{t!("start-triage")}</strong></button>
                })}</div>
                // Made anew for each screen, so that none opens scrolled as the last one was.
                <div class="body"><div class="body" key={tab.name()}>{screen}</div></div>
                <nav class="tabs">{for tabs.map(button)}</nav>
            </div>
            {view.alarm.map(|page| alarm::view(handset, page)).or_else(|| alarm::warning(handset, &go)).unwrap_or_default()}
        </ContextProvider<Places>>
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
            if view.joined.is_some() {
                <button class="sos" onclick={go.reform(|_| Tab::Sos)}>{t!("mark-sos")}</button>
            }
            <button class="quiet" aria-label={t!("menu")} onclick={go.reform(|_| Tab::Menu(Page::Index))}>{"☰"}</button>
        </header>
    }
}

fn warnings(handset @ Handset { bridge, view, .. }: &Handset, go: &Callback<Tab>) -> Html {
    let is_available = view.status.is_available();
    html! {
        <div>
            {sos::banners(handset, go)}
            {view.must_update.then(|| failure(t!("error-update-needed")))}
            {view.has_strayed.then(|| failure(t!("left-sector")))}
            {view.storage_problem.as_deref().map(|cause| failure(t!("storage-failed", cause = cause)))}
            {(is_available && view.has_no_receiver).then(|| html! { <p class="notice">{t!("no-receiver")}</p> })}
            {(is_available && bridge.needs_a_tap()).then(|| failure(t!("tap-to-allow-sound")))}
        </div>
    }
}

/// The top of a page that lies below a tab.
fn heading(title: String, back: Callback<MouseEvent>) -> Html {
    html! { <div class="heading row"><button class="quiet" aria-label={t!("back")} onclick={back}>{"←"}</button><h2 class="grow">{title}</h2></div> }
}
