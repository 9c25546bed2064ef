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

use stopa_domain::{MarkKind, Participant, Timestamp, UserId};
use stopa_protocol::{Thread, TrailPoint};
use stopa_sync::atlas::Maps;
use stopa_sync::{Checks, Command, Connection, Draft, Errand, InvitationLink, View};
use stopa_ui::chat::Written;
use stopa_ui::controls::{failure, setter, status_badge};
use stopa_ui::language::{Language, use_language};
use stopa_ui::map::Focus;
use stopa_ui::places::Places;
use stopa_ui::{browser, t};
use yew::prelude::*;

use self::menu::Page;
use crate::bridge::{Bridge, shrink_photo};

const CHECK_INTERVAL_MS: u32 = 3000;

/// What every screen is given: the bridge, and the latest data from the phone's logic.
#[derive(Clone, PartialEq, Properties)]
pub struct AppContext {
    pub bridge: Bridge,
    /// The language of the texts. A change of it draws everything again.
    pub language: Language,
    pub view: Rc<View>,
    pub trail: Rc<Vec<TrailPoint>>,
    pub maps: Rc<Maps>,
    pub checks: Rc<Checks>,
}

impl AppContext {
    /// Returns a click handler that sends `command`.
    fn on_click(&self, command: Command) -> Callback<MouseEvent> {
        self.bridge.commands.reform(move |_| command.clone())
    }

    /// Returns the time by the server's clock, which the times in its events are by too.
    fn now(&self) -> Timestamp {
        browser::now().shifted(self.view.clock_error_ms)
    }

    /// Returns the id of the user who is logged in.
    fn user_id(&self) -> Option<UserId> {
        self.view.account.as_ref().map(|account| account.id)
    }

    fn is_guest(&self) -> bool {
        self.view
            .account
            .as_ref()
            .is_some_and(|account| account.kind == Participant::Guest)
    }

    /// Returns a composer's callback that puts what has been written into the outbox, and then
    /// calls `on_done`.
    fn on_written(
        &self,
        to: Thread,
        mark: Option<MarkKind>,
        on_done: Callback<()>,
    ) -> Callback<Written> {
        let commands = self.bridge.commands.clone();
        Callback::from(move |Written { text, photo, done }| {
            let commands = commands.clone();
            let on_done = on_done.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let mut draft = Draft {
                    id: browser::new_id(),
                    to,
                    text,
                    mark,
                    photo: None,
                };
                if let Some(file) = photo {
                    let Some(jpeg) = shrink_photo(file).await else {
                        return done.emit(Err(t!("photo-unreadable")));
                    };
                    draft.photo = Some(jpeg);
                }
                commands.emit(Command::Send(draft));
                done.emit(Ok(()));
                on_done.emit(());
            });
        })
    }

    /// Gets JSON from the server and passes it to `on_done`, or `None` if that fails.
    fn fetch<T: serde::de::DeserializeOwned + 'static>(
        &self,
        route: String,
        on_done: Callback<Option<T>>,
    ) {
        let answer = self.bridge.loader.emit(route);
        wasm_bindgen_futures::spawn_local(async move {
            let json = answer.await;
            on_done.emit(json.and_then(|json| serde_json::from_slice(&json).ok()));
        });
    }
}

/// The screen that is open.
#[derive(Clone, PartialEq)]
enum Tab {
    Calls,
    /// The list of threads, or one thread with its name.
    Messages(Option<(Thread, String)>),
    Status,
    /// The map, with the place to show first.
    Map(Option<Focus>),
    Menu(Page),
    Sos,
    Radio,
    Triage,
}

impl Tab {
    /// Returns the key for Yew under which this screen is rendered.
    fn render_key(&self) -> String {
        match self {
            Self::Menu(page) => format!("page {}", *page as u8),
            Self::Messages(Some((thread, _))) => format!("{thread:?}"),
            other => format!("{:?}", std::mem::discriminant(other)),
        }
    }
}

/// Shows the form for an invitation, the login, or the tabs.
#[component]
pub fn Screens(app: &AppContext) -> Html {
    let app = &AppContext {
        language: use_language(),
        ..app.clone()
    };
    let view = &app.view;
    let errands = &app.bridge.errands;
    let account = app.user_id();
    let is_first_render = use_mut_ref(|| true);
    let invitation = use_state(|| InvitationLink::parse(&browser::address()));
    // An invitation has been used once the login or the joined search changes.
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
        (errands.clone(), app.language, view.web_push_key.clone()),
        |(errands, language, _)| {
            errands.emit(Errand::Speak {
                language: language.code().into(),
            });
        },
    );
    browser::use_repeated((), CHECK_INTERVAL_MS, errands.reform(|()| Errand::Check));
    browser::use_repeated(
        (),
        CHECK_INTERVAL_MS,
        Callback::from(|()| menu::apply_theme()),
    );

    // A code that a member scans by mistake must not end their own login.
    let may_join = account.is_none() || (app.is_guest() && view.joined.is_none());
    if may_join && let Some(link) = (*invitation).clone() {
        let on_cancel = setter(&invitation).reform(|()| None);
        html! { <login::Join app={app.clone()} {link} {on_cancel} /> }
    } else if account.is_some() {
        html! { <Tabs key={view.server.clone()} ..app.clone() /> }
    } else {
        let on_invitation = setter(&invitation).reform(Some);
        html! { <login::Login app={app.clone()} {on_invitation} /> }
    }
}

/// Renders a name, followed by a count unless that is zero.
fn with_count(name: String, count: usize) -> Html {
    html! { <>{name}if count > 0 { <span class="count">{count}</span> }</> }
}

/// The app after a login: the frame, the open screen, and any alarm over them.
#[component]
fn Tabs(app: &AppContext) -> Html {
    let view = &app.view;
    let has_call = view.calls.iter().any(|call| call.search.is_open());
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
    use_effect_with(view.has_strayed, |&has_strayed| {
        if has_strayed {
            stopa_ui::siren::vibrate();
        }
    });

    let navigate = setter(&tab);
    let screen = screen(app, &tab, &navigate);
    let triage_button = (view.has_incident() && *tab != Tab::Triage).then(|| {
        let onclick = navigate.reform(|_| Tab::Triage);
        html! {
            <button class="notice wide" {onclick}><strong>{t!("start-triage")}</strong></button>
        }
    });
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
                {warnings(app, &navigate)}
                <div>{triage_button}</div>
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
    let unanswered = view
        .calls
        .iter()
        .filter(|call| call.awaits_answer(app.now()))
        .count();
    let unread = view.unread().count();
    let tabs = [
        (Tab::Calls, with_count(t!("tab-calls"), unanswered)),
        (Tab::Messages(None), with_count(t!("tab-messages"), unread)),
        (Tab::Status, with_count(t!("tab-status"), 0)),
        (Tab::Map(None), with_count(t!("tab-map"), 0)),
    ];
    let button = |(target, label): (Tab, Html)| {
        let is_current = std::mem::discriminant(current) == std::mem::discriminant(&target);
        let onclick = navigate.reform(move |_| target.clone());
        html! { <button aria-current={is_current.then_some("page")} {onclick}>{label}</button> }
    };
    html! { <nav class="tabs">{for tabs.map(button)}</nav> }
}

/// Renders the top bar: the status, the connection, the backlog, and the buttons for SOS and menu.
fn header(view: &View, navigate: &Callback<Tab>) -> Html {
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
                <button class="sos" onclick={navigate.reform(|_| Tab::Sos)}>
                    {t!("mark-sos")}
                </button>
            }
            <button
                class="quiet"
                aria-label={t!("menu")}
                onclick={navigate.reform(|_| Tab::Menu(Page::Index))}
            >
                {"☰"}
            </button>
        </header>
    }
}

/// Renders the warnings that show above every screen.
fn warnings(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let AppContext { bridge, view, .. } = app;
    let is_available = view.status.is_available();
    let storage_warning = view
        .storage_problem
        .as_deref()
        .map(|cause| failure(t!("storage-failed", cause = cause)));
    let gps_warning = (is_available && view.has_no_receiver)
        .then(|| html! { <p class="notice">{t!("no-receiver")}</p> });
    html! {
        <div>
            {sos::banners(app, navigate)}
            {view.must_update.then(|| failure(t!("error-update-needed")))}
            {view.has_strayed.then(|| failure(t!("left-sector")))}
            {storage_warning}
            {gps_warning}
            {(is_available && bridge.needs_a_tap()).then(|| failure(t!("tap-to-allow-sound")))}
        </div>
    }
}

/// Renders the top of a page that lies below a tab, with a button that goes back.
fn heading(title: String, back: Callback<MouseEvent>) -> Html {
    html! {
        <div class="heading row">
            <button class="quiet" aria-label={t!("back")} onclick={back}>{"←"}</button>
            <h2 class="grow">{title}</h2>
        </div>
    }
}
