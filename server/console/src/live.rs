//! The server's state, kept current by its events.

use std::collections::BTreeMap;
use std::rc::Rc;

use futures::StreamExt;
use futures::channel::mpsc::unbounded;
use futures::future::{abortable, select};
use gloo_timers::future::TimeoutFuture;
use stopa_domain::{
    AssignmentId, DeliveryId, MessageId, PageId, Participant, Role, SearchId, TeamId, Timestamp,
    UserId,
};
use stopa_protocol::requests::{FollowEvents, Request};
use stopa_protocol::*;
use stopa_ui::{browser, net};
use yew::{Reducible, UseReducerDispatcher, UseReducerHandle, hook, use_effect_with, use_reducer};

use crate::api::Api;

const RECONNECT_MS: u32 = 1500;
/// The shortest time between two showings of positions, since each draws the whole console. All
/// else is shown at once.
const POSITIONS_EVERY_MS: i64 = 1000;

/// The console's copy of what the server's events have told it.
#[derive(Clone, Default, PartialEq)]
pub struct LiveState {
    /// Whether the socket is open and has brought events.
    pub is_online: bool,
    pub account: Option<Account>,
    pub regions: Rc<Vec<RegionInfo>>,
    /// What to add to this computer's clock to get the server's.
    pub clock_error_ms: i64,
    /// How many snapshots have come. After each, what is fetched apart may be out of date.
    pub snapshots: u32,
    pub searches: BTreeMap<SearchId, Search>,
    pub pages: BTreeMap<PageId, Page>,
    pub deliveries: Rc<BTreeMap<DeliveryId, Delivery>>,
    pub messages: Rc<BTreeMap<MessageId, Message>>,
    pub presence: BTreeMap<UserId, Presence>,
    pub teams: Rc<BTreeMap<(SearchId, TeamId), Team>>,
    pub assignments: Rc<BTreeMap<AssignmentId, Assignment>>,
}

/// Something that has been learnt from the server.
pub enum LiveAction {
    Message(ServerMessage),
    /// The fetched contents of a closed search. They do not replace what events have brought, which
    /// is no older.
    Contents(Vec<Event>),
    /// A search that came as an answer: one just planned, whose event may be held up, or an old one.
    Planned(Box<Search>),
    /// The socket has closed.
    Offline,
}

impl Reducible for LiveState {
    type Action = LiveAction;

    fn reduce(self: Rc<Self>, action: LiveAction) -> Rc<Self> {
        let mut next = Self::clone(&self);
        next.update(action);

        // A handle keeps every state that was read through it until its component gets new
        // properties. Equal states, as after each heartbeat, would pile up in a console that is
        // left idle.
        if next == *self { self } else { Rc::new(next) }
    }
}

impl LiveState {
    fn update(&mut self, action: LiveAction) {
        match action {
            LiveAction::Message(ServerMessage::Welcome {
                account,
                regions,
                now,
                ..
            }) => {
                self.account = Some(account);
                self.regions = regions.into();
                self.clock_error_ms = now.millis_after(browser::now());
                stopa_ui::format::set_clock_error(self.clock_error_ms);
            }
            LiveAction::Message(ServerMessage::Events {
                snapshot, events, ..
            }) => {
                if snapshot {
                    self.start_snapshot();
                }
                self.is_online = true;
                for event in events {
                    self.apply(event);
                }
            }
            LiveAction::Message(_) => {}
            LiveAction::Contents(events) => {
                for event in events {
                    if !self.knows(&event) {
                        self.apply(event);
                    }
                }
            }
            LiveAction::Planned(search) => {
                let known = self.searches.get(&search.id);
                if known.is_none_or(|known| known.plan_revision < search.plan_revision) {
                    self.apply(Event::Search(*search));
                }
            }
            LiveAction::Offline => self.is_online = false,
        }
    }

    /// Forgets all that a snapshot replaces.
    fn start_snapshot(&mut self) {
        self.searches.clear();
        self.pages.clear();
        self.presence.clear();
        self.teams = Rc::default();
        self.assignments = Rc::default();
        self.deliveries = Rc::default();
        self.messages = Rc::default();
        self.snapshots += 1;
    }

    /// Whether the user's role includes `role`.
    pub fn has_role(&self, role: Role) -> bool {
        self.account
            .as_ref()
            .is_some_and(|account| account.role.includes(role))
    }

    /// Whether an event of a closed search's contents can be skipped, because what it is about is
    /// held already.
    fn knows(&self, event: &Event) -> bool {
        match event {
            Event::Page(page) => self.pages.contains_key(&page.id),
            Event::Presence(presence) => self.presence.contains_key(&presence.user),
            Event::Team(team) => self.teams.contains_key(&(team.search, team.id)),
            Event::Assignment(task) => self.assignments.contains_key(&task.id),
            Event::Message(message) => self.messages.contains_key(&message.id),
            _ => true,
        }
    }

    /// Forgets a search and all that belongs to it, including its guests.
    fn erase(&mut self, search: SearchId) {
        self.searches.remove(&search);
        for (_, page) in self.pages.extract_if(.., |_, page| page.search == search) {
            let presence = self.presence.get(&page.user);
            if presence.is_some_and(|presence| presence.kind == Participant::Guest) {
                self.presence.remove(&page.user);
            }
        }
        for (_, team) in Rc::make_mut(&mut self.teams).extract_if(.., |key, _| key.0 == search) {
            if team.is_stand_in {
                self.presence.remove(&team.user());
            }
        }
        Rc::make_mut(&mut self.assignments).retain(|_, task| task.search != search);
        Rc::make_mut(&mut self.deliveries).retain(|_, delivery| delivery.search != Some(search));
        Rc::make_mut(&mut self.messages).retain(|_, message| message.to != Thread::Search(search));
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Search(search) => {
                self.searches.insert(search.id, search);
            }
            Event::Page(page) => {
                self.pages.insert(page.id, page);
            }
            Event::Presence(presence) => {
                self.presence.insert(presence.user, presence);
            }
            Event::Team(team) if team.merged_into.is_some() => {
                Rc::make_mut(&mut self.teams).remove(&(team.search, team.id));
            }
            Event::Team(team) => {
                Rc::make_mut(&mut self.teams).insert((team.search, team.id), team);
            }
            Event::Assignment(task) => {
                Rc::make_mut(&mut self.assignments).insert(task.id, task);
            }
            Event::Delivery(delivery) => {
                Rc::make_mut(&mut self.deliveries).insert(delivery.id, delivery);
            }
            Event::Message(message) => {
                Rc::make_mut(&mut self.messages).insert(message.id, message);
            }
            Event::Erased { search } => self.erase(search),
            Event::Call(_)
            | Event::OwnStatus { .. }
            | Event::Teammate(_)
            | Event::TestPage { .. }
            | Event::Trail(_)
            | Event::Positions { .. }
            | Event::Unknown => {}
        }
    }
}

/// Follows the server's events for as long as the component lives, and returns the state that they
/// build.
#[hook]
pub fn use_live(api: &Api) -> UseReducerHandle<LiveState> {
    let live = use_reducer(LiveState::default);
    use_effect_with((api.clone(), live.dispatcher()), |(api, live)| {
        let (following, handle) = abortable(follow(api.clone(), live.clone()));
        wasm_bindgen_futures::spawn_local(async { following.await.unwrap_or(()) });
        move || handle.abort()
    });
    live
}

fn is_only_positions(message: &ServerMessage) -> bool {
    let ServerMessage::Events {
        snapshot: false,
        events,
        ..
    } = message
    else {
        return false;
    };
    !events.is_empty()
        && events
            .iter()
            .all(|event| matches!(event, Event::Presence(_)))
}

/// Applies the messages that were held back, in their order.
fn show_held(live: &UseReducerDispatcher<LiveState>, held: &mut Vec<ServerMessage>) {
    for message in held.drain(..) {
        live.dispatch(LiveAction::Message(message));
    }
}

/// Keeps a socket open, and opens it again from the last cursor whenever it ends.
async fn follow(api: Api, live: UseReducerDispatcher<LiveState>) {
    let origin = browser::origin().replacen("http", "ws", 1);
    let url = format!("{origin}{API}{}", FollowEvents {}.path());
    let mut cursor = None;
    loop {
        let (sender, outgoing) = unbounded();
        let (received, mut frames) = unbounded();
        let say = |message: &ClientMessage| {
            serde_json::to_string(message)
                .map(|text| sender.unbounded_send(text))
                .ok()
        };
        say(&ClientMessage::Hello {
            token: api.token.to_string(),
            cursor: cursor.clone(),
            protocol: Some(VERSION),
        });
        let socket = async {
            net::socket(&url, outgoing, move |text| {
                drop(received.unbounded_send(text))
            })
            .await;
            // The frames that have come are still to be read.
            std::future::pending::<()>().await;
        };

        let mut held = Vec::new();
        let reading = async {
            let mut shown_at = Timestamp(0);
            loop {
                let since_shown = browser::now()
                    .millis_after(shown_at)
                    .clamp(0, POSITIONS_EVERY_MS);
                let wait = if held.is_empty() {
                    SILENCE_LIMIT.as_millis() as i64
                } else {
                    POSITIONS_EVERY_MS - since_shown
                };
                let text = match net::within(wait as u32, frames.next()).await {
                    Some(Some(text)) => text,
                    None if !held.is_empty() => {
                        show_held(&live, &mut held);
                        shown_at = browser::now();
                        continue;
                    }
                    _ => return,
                };
                let Ok((message, _)) = ServerMessage::read_leniently(&text) else {
                    // The next socket starts from a snapshot.
                    cursor = None;
                    return;
                };
                match &message {
                    ServerMessage::Events {
                        cursor: reached, ..
                    } => cursor = Some(reached.clone()),
                    ServerMessage::Heartbeat { .. } => drop(say(&ClientMessage::Alive)),
                    ServerMessage::Refused { problem }
                        if !matches!(
                            problem.code,
                            ErrorCode::Internal | ErrorCode::Unavailable
                        ) =>
                    {
                        api.on_end.emit(Some(problem.clone()));
                    }
                    _ => {}
                }
                let can_wait = is_only_positions(&message) && since_shown < POSITIONS_EVERY_MS;
                held.push(message);
                if !can_wait {
                    show_held(&live, &mut held);
                    shown_at = browser::now();
                }
            }
        };
        select(Box::pin(socket), Box::pin(reading)).await;
        show_held(&live, &mut held);
        live.dispatch(LiveAction::Offline);
        TimeoutFuture::new(RECONNECT_MS).await;
    }
}
