//! The screens, and what they are all given.

mod alarm;
mod banners;
mod calls;
mod frame;
mod invitation;
mod login;
mod map;
mod menu;
mod messages;
mod radio;
mod sos;
mod status;
mod triage;

use std::rc::Rc;

use stopa_domain::{Participant, Timestamp, UserId};
use stopa_protocol::{Thread, TrailPoint};
use stopa_sync::atlas::Maps;
use stopa_sync::{Checks, Command, Draft, Errand, HeldMessage, InvitationLink, View};
use stopa_ui::chat::Written;
use stopa_ui::controls::{failure, setter};
use stopa_ui::icons::Icon;
use stopa_ui::language::{Language, use_language};
use stopa_ui::map::Focus;
use stopa_ui::{browser, drafts, icon, t};
use yew::prelude::*;

use self::menu::Page;
use crate::bridge::{Bridge, shrink_photo};

const CHECK_INTERVAL_MS: u32 = 3000;
const BATTERY_INTERVAL_MS: u32 = 60_000;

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
    fn on_written(&self, to: Thread, on_done: Callback<()>) -> Callback<Written> {
        Self::on_drafted(to, self.bridge.commands.reform(Command::Send), on_done)
    }

    /// Returns a composer's callback that makes a draft of what has been written, gives it to
    /// `send`, and then calls `on_done`.
    fn on_drafted(to: Thread, send: Callback<Draft>, on_done: Callback<()>) -> Callback<Written> {
        Callback::from(move |Written { text, photo, done }| {
            let send = send.clone();
            let on_done = on_done.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let mut draft = Draft {
                    id: browser::new_id(),
                    to,
                    text,
                    mark: None,
                    photo: None,
                };
                if let Some(file) = photo {
                    let Some(jpeg) = shrink_photo(file).await else {
                        return done.emit(Err(t!("photo-unreadable")));
                    };
                    draft.photo = Some(jpeg);
                }
                send.emit(draft);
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
    let invitation = use_state(|| InvitationLink::parse(&browser::address()));
    let on_invitation = setter(&invitation).reform(Some);
    let forget_invitation = setter(&invitation).reform(|()| {
        browser::set_fragment("");
        None
    });
    // A link that is pasted into an open tab loads no page.
    let on_address = on_invitation.filter_reform(|_| InvitationLink::parse(&browser::address()));
    browser::use_window_event(
        "hashchange",
        Callback::from(move |event: Event| _ = on_address.emit(event)),
    );

    let is_first_render = use_mut_ref(|| true);
    // An invitation has been used once the login or the joined search changes.
    use_effect_with((account, view.joined), {
        let has_invitation = invitation.is_some();
        let forget_invitation = forget_invitation.clone();
        move |_| {
            if !is_first_render.replace(false) && has_invitation {
                forget_invitation.emit(());
            }
        }
    });
    let last_account = use_mut_ref(|| account);
    use_effect_with(account, move |&account| {
        if last_account.replace(account) != account {
            drafts::forget_all();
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
    let bridge = app.bridge.clone();
    let report_battery = Callback::from(move |()| bridge.report_battery());
    browser::use_repeated(view.status, BATTERY_INTERVAL_MS, report_battery);
    alarm::use_tap_guard(view);

    // Nothing stands in front of an alarm.
    if let Some(link) = (*invitation).clone().filter(|_| !view.sounds()) {
        html! { <invitation::Invitation app={app.clone()} {link} on_cancel={forget_invitation} /> }
    } else if account.is_some() {
        html! { <frame::Tabs key={view.server.clone()} ..app.clone() /> }
    } else {
        html! { <login::Login app={app.clone()} {on_invitation} /> }
    }
}

/// Renders a count as a badge, unless it is zero.
fn count_badge(count: usize) -> Html {
    html! { if count > 0 { <span class="count">{count}</span> } }
}

/// Renders the note that the server does not have something yet, if `is_unsent`.
fn unsent_note(is_unsent: bool) -> Html {
    html! {
        if is_unsent {
            <small class="unsent">{icon!("cloud-off")}{t!("message-waiting")}</small>
        }
    }
}

/// Renders whether a message is still unsent, or has been refused.
fn delivery_note(held: &HeldMessage) -> Html {
    if held.is_refused {
        failure(t!("message-refused"))
    } else {
        unsent_note(held.is_waiting)
    }
}

/// Renders the top of a page that lies below a tab, with a button that goes back.
fn heading(title: String, back: Callback<MouseEvent>) -> Html {
    html! {
        <div class="heading row">
            {icon_button(icon!("arrow-left"), t!("back"), back)}
            <h2 class="grow">{title}</h2>
        </div>
    }
}

/// Renders a quiet button that shows only an icon, and has `name` for a screen reader.
fn icon_button(icon: Icon, name: String, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="quiet icon-only" aria-label={name} {onclick}>{icon}</button> }
}

/// Renders a line of a list that leads on: an icon, a name, and perhaps a detail under it.
fn entry(icon: Icon, name: String, detail: Html, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button {onclick}>
            {icon}
            <span class="lines"><strong>{name}</strong>{detail}</span>
            {icon!("chevron-right")}
        </button>
    }
}
