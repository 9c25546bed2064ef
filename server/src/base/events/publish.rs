//! Who is told of what. The snapshots in `feed` follow the same rules.

use stopa_domain::{DeviceId, PageId, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{Event, Message, Teammate, Thread};

use crate::base::db::{Tx, events};
use crate::base::error::Result;
use crate::base::events::entry::Topic;
use crate::base::events::hub::Audience;
use crate::base::events::hub::Audience::{Access, Commanders, Person, Teams, Unit, User};

fn to_all(tx: &mut Tx, audiences: impl IntoIterator<Item = Audience>, event: &Event) {
    let Some(topic) = Topic::of(event) else {
        return tracing::error!("an event has no topic");
    };
    for audience in audiences {
        events::append(tx, audience, topic, event);
    }
}

pub fn event(tx: &mut Tx, event: Event) {
    let audiences = match &event {
        Event::Search(_) | Event::Page(_) | Event::Delivery(_) | Event::Presence(_) => {
            vec![Commanders]
        }
        Event::Call(call) => vec![User(call.page.user)],
        Event::Teammate(team) => vec![Teams(team.search)],
        Event::Assignment(task) => vec![Commanders, User(task.user)],
        Event::Message(message) => readers(message),
        Event::Trail(_)
        | Event::Positions { .. }
        | Event::OwnStatus { .. }
        | Event::TestPage { .. }
        | Event::Erased { .. }
        | Event::Unknown => return tracing::error!("an event names no audience"),
    };
    to_all(tx, audiences, &event);
}

fn readers(message: &Message) -> Vec<Audience> {
    match message.to {
        Thread::Search(_) if message.is_routine() => vec![Commanders, User(message.from.id)],
        // Its author must hear the answer even after the search.
        Thread::Search(search) if message.is_sos() => {
            vec![Commanders, Teams(search), User(message.from.id)]
        }
        Thread::Search(search) => vec![Commanders, Teams(search)],
        Thread::Person(to) => vec![Person(message.from.id), Person(to)],
        Thread::Unit => vec![Unit],
    }
}

/// A message that the teams are not to see.
pub fn withheld_message(tx: &mut Tx, message: Message) {
    to_all(
        tx,
        [Commanders, User(message.from.id)],
        &Event::Message(message),
    );
}

pub async fn forget_message(tx: &mut Tx, message: &Message) -> Result<()> {
    for audience in readers(message) {
        events::forget(tx, audience, Topic::Message(message.id)).await?;
    }
    Ok(())
}

/// A teammate who has only moved, or been heard from. Phones get such news within a budget.
pub fn position(tx: &mut Tx, team: Teammate) {
    let topic = Topic::Position(team.search, team.presence.user);
    events::append(tx, Teams(team.search), topic, &Event::Teammate(team));
}

pub fn own_status(
    tx: &mut Tx,
    user: UserId,
    status: Status,
    until: Option<Timestamp>,
    set_by: Option<DeviceId>,
) {
    to_all(
        tx,
        [User(user)],
        &Event::OwnStatus {
            status,
            set_by,
            until,
        },
    );
}

pub fn test_page(tx: &mut Tx, user: UserId, page: PageId) {
    to_all(tx, [User(user)], &Event::TestPage { page });
}

pub fn erased(tx: &mut Tx, audience: Audience, search: SearchId) {
    to_all(tx, [audience], &Event::Erased { search });
}

/// Makes the user's connections check their token, role and searches before they pass on anything more.
pub fn access_changed(tx: &mut Tx, user: UserId) {
    events::append(tx, Access(user), Topic::Access, &Event::Unknown);
}

/// Has the user's phones catch up on a search that they have just joined.
pub fn joined(tx: &mut Tx, user: UserId) {
    events::append(tx, Access(user), Topic::Joined, &Event::Unknown);
}

/// Drops the copies of a team's position that the log holds for a search that is over.
pub async fn forget_position(tx: &mut Tx, search: SearchId, user: UserId) -> Result<()> {
    events::forget(tx, Teams(search), Topic::Teammate(search, user)).await?;
    Ok(events::forget(tx, Teams(search), Topic::Position(search, user)).await?)
}
