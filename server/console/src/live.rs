//! The server's state, kept current by its events.

use std::collections::BTreeMap;
use std::rc::Rc;

use futures::StreamExt;
use futures::channel::mpsc::unbounded;
use futures::future::{abortable, select};
use gloo_timers::future::TimeoutFuture;
use stopa_domain::{
    AssignmentId, DeliveryId, MessageId, PageId, Participant, Role, SearchId, Timestamp, UserId,
};
use stopa_protocol::*;
use stopa_ui::{browser, net};
use yew::{Reducible, UseReducerDispatcher, UseReducerHandle, hook, use_effect_with, use_reducer};

use crate::api::Api;

const RECONNECT_MS: u32 = 1500;
/// Positions are shown at most this often, since each showing draws the whole console. All else is shown at once.
const POSITIONS_EVERY_MS: i64 = 1000;

#[derive(Clone, Default, PartialEq)]
pub struct Live {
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
    pub assignments: Rc<BTreeMap<AssignmentId, Assignment>>,
}

pub enum News {
    Message(ServerMessage),
    /// Of a closed search, fetched. What the events have brought is no older.
    Contents(Vec<Event>),
    /// Just planned from here. Its event may be held up.
    Planned(Box<Search>),
    Offline,
}

impl Reducible for Live {
    type Action = News;

    fn reduce(mut self: Rc<Self>, news: News) -> Rc<Self> {
        let live = Rc::make_mut(&mut self);
        match news {
            News::Message(ServerMessage::Welcome {
                account,
                regions,
                now,
                ..
            }) => {
                live.account = Some(account);
                live.regions = regions.into();
                live.clock_error_ms = now.millis_after(browser::now());
            }
            News::Message(ServerMessage::Events {
                snapshot, events, ..
            }) => {
                if snapshot {
                    (
                        live.searches,
                        live.pages,
                        live.presence,
                        live.assignments,
                        live.deliveries,
                        live.messages,
                    ) = Default::default();
                    live.snapshots += 1;
                }
                live.is_online = true;
                events.into_iter().for_each(|event| live.apply(event));
            }
            News::Message(_) => {}
            News::Contents(events) => {
                for event in events {
                    if !live.knows(&event) {
                        live.apply(event);
                    }
                }
            }
            News::Planned(search) => {
                let search = *search;
                if live
                    .searches
                    .get(&search.id)
                    .is_none_or(|known| known.plan_revision < search.plan_revision)
                {
                    live.apply(Event::Search(search));
                }
            }
            News::Offline => live.is_online = false,
        }
        self
    }
}

impl Live {
    pub fn holds(&self, role: Role) -> bool {
        self.account
            .as_ref()
            .is_some_and(|own| own.role.includes(role))
    }

    fn knows(&self, event: &Event) -> bool {
        match event {
            Event::Page(page) => self.pages.contains_key(&page.id),
            Event::Presence(presence) => self.presence.contains_key(&presence.user),
            Event::Assignment(task) => self.assignments.contains_key(&task.id),
            Event::Message(message) => self.messages.contains_key(&message.id),
            _ => true,
        }
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Search(search) => drop(self.searches.insert(search.id, search)),
            Event::Page(page) => drop(self.pages.insert(page.id, page)),
            Event::Presence(presence) => drop(self.presence.insert(presence.user, presence)),
            Event::Assignment(task) => {
                drop(Rc::make_mut(&mut self.assignments).insert(task.id, task))
            }
            Event::Delivery(delivery) => {
                drop(Rc::make_mut(&mut self.deliveries).insert(delivery.id, delivery))
            }
            Event::Message(message) => {
                drop(Rc::make_mut(&mut self.messages).insert(message.id, message))
            }
            Event::Erased { search } => {
                self.searches.remove(&search);
                for (_, page) in self.pages.extract_if(.., |_, page| page.search == search) {
                    if self
                        .presence
                        .get(&page.user)
                        .is_some_and(|presence| presence.kind == Participant::Guest)
                    {
                        self.presence.remove(&page.user);
                    }
                }
                Rc::make_mut(&mut self.assignments).retain(|_, task| task.search != search);
                Rc::make_mut(&mut self.deliveries)
                    .retain(|_, delivery| delivery.search != Some(search));
                Rc::make_mut(&mut self.messages)
                    .retain(|_, message| message.to != Thread::Search(search));
            }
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

#[hook]
pub fn use_live(api: &Api) -> UseReducerHandle<Live> {
    let live = use_reducer(Live::default);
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

async fn follow(api: Api, live: UseReducerDispatcher<Live>) {
    let url = format!(
        "{}{API}/events",
        browser::origin().replacen("http", "ws", 1)
    );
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
                        held.drain(..)
                            .for_each(|message| live.dispatch(News::Message(message)));
                        shown_at = browser::now();
                        continue;
                    }
                    _ => return,
                };
                let Ok((message, _)) = ServerMessage::read_leniently(&text) else {
                    return cursor = None;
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
                    held.drain(..)
                        .for_each(|message| live.dispatch(News::Message(message)));
                    shown_at = browser::now();
                }
            }
        };
        select(Box::pin(socket), Box::pin(reading)).await;
        held.into_iter()
            .for_each(|message| live.dispatch(News::Message(message)));
        live.dispatch(News::Offline);
        TimeoutFuture::new(RECONNECT_MS).await;
    }
}
