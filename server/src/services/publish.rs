//! Who is told of what. The snapshots in `feed` follow the same rules.

use stopa_domain::{DeviceId, PageId, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{Event, Thread};

use crate::db::{Tx, events};
use crate::error::Result;
use crate::hub::Audience::{Access, Commanders, Person, Teams, Unit, User};
use crate::hub::TEAMMATE_TOPIC;

pub fn publish(tx: &mut Tx, event: Event) {
    let (audiences, topic) = match &event {
        Event::Search(search) => (vec![Commanders], format!("search:{}", search.id)),
        Event::Page(page) => (vec![Commanders], format!("page:{}", page.id)),
        Event::Delivery(delivery) => (vec![Commanders], format!("delivery:{}", delivery.id)),
        Event::Presence(presence) => (vec![Commanders], format!("presence:{}", presence.user)),
        Event::Call(call) => (vec![User(call.page.user)], format!("call:{}", call.page.id)),
        Event::Teammate(team) => (vec![Teams(team.search)], format!("{TEAMMATE_TOPIC}{}", team.presence.user)),
        Event::Assignment(task) => (vec![Commanders, User(task.user)], format!("assignment:{}", task.id)),
        Event::Message(message) => {
            let audiences = match message.to {
                Thread::Search(_) if message.is_routine() => vec![Commanders, User(message.from.id)],
                // Its author must hear the answer even after the search.
                Thread::Search(search) if message.is_sos() => vec![Commanders, Teams(search), User(message.from.id)],
                Thread::Search(search) => vec![Commanders, Teams(search)],
                Thread::Person(to) => vec![Person(message.from.id), Person(to)],
                Thread::Unit => vec![Unit],
            };
            (audiences, format!("message:{}", message.id))
        }
        // Pieces of a trail add up, so none may replace another.
        Event::Trail(trail) => (vec![Commanders], format!("trail:{}:{}", trail.search, uuid::Uuid::new_v4())),
        Event::OwnStatus { .. } | Event::TestPage { .. } | Event::Erased { .. } | Event::Unknown => {
            return tracing::error!("an event names no audience");
        }
    };
    audiences.into_iter().for_each(|audience| events::append(tx, audience, topic.clone(), &event));
}

pub fn own_status(tx: &mut Tx, user: UserId, status: Status, until: Option<Timestamp>, set_by: Option<DeviceId>) {
    events::append(tx, User(user), "status".into(), &Event::OwnStatus { status, set_by, until });
}

pub fn test_page(tx: &mut Tx, user: UserId, page: PageId) {
    events::append(tx, User(user), "test".into(), &Event::TestPage { page });
}

pub fn erased(tx: &mut Tx, search: SearchId, called: &[UserId]) {
    for audience in called.iter().copied().map(User).chain([Commanders]) {
        events::append(tx, audience, format!("erased:{search}"), &Event::Erased { search });
    }
}

/// Makes the user's connections check their token, role and searches before they pass on anything more.
pub fn access_changed(tx: &mut Tx, user: UserId) {
    events::append(tx, Access(user), String::new(), &Event::Unknown);
}

/// Drops the copies of positions that the log holds for a search that is over.
pub async fn forget_positions(tx: &mut Tx, search: SearchId) -> Result<()> {
    events::forget(tx, Teams(search), "").await?;
    Ok(events::forget(tx, Commanders, &format!("trail:{search}:")).await?)
}
