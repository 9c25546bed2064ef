//! Adds events to a transaction, each for those who may see it. The features' snapshots follow the
//! same rules.

use stopa_domain::{DeviceId, PageId, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{Assignment, Event, Message, Team, Teammate};

use crate::base::db::{Tx, events};
use crate::base::error::Result;
use crate::base::events::hub::Audience;
use crate::base::events::hub::Audience::{Access, Commanders, Teams, User};
use crate::base::events::kinds::{Topic, audiences, message_audiences};

/// Appends a copy of `event` for each of the audiences.
fn append_for(tx: &mut Tx, audiences: impl IntoIterator<Item = Audience>, event: &Event) {
    let Some(topic) = Topic::of(event) else {
        tracing::error!("an event has no topic");
        return;
    };
    for audience in audiences {
        events::append(tx, audience, topic, event);
    }
}

/// Publishes an event whose content says who may see it. The other events have functions of their
/// own here.
pub fn event(tx: &mut Tx, event: Event) {
    let Some(audiences) = audiences(&event) else {
        tracing::error!("an event names no audience");
        return;
    };
    append_for(tx, audiences, &event);
}

/// Publishes a team to the commanders, and to `phones`: those of its sources that are in the search.
pub fn team(tx: &mut Tx, team: Team, phones: &[UserId]) {
    let audiences = phones.iter().copied().map(User).chain([Commanders]);
    append_for(tx, audiences, &Event::Team(team));
}

/// Tells one phone of a task, as its team has gained or lost that phone.
pub fn task_to_source(tx: &mut Tx, task: Assignment, source: UserId) {
    append_for(tx, [User(source)], &Event::Assignment(task));
}

/// Publishes a message to the commanders and its author, and not to the teams.
pub fn withheld_message(tx: &mut Tx, message: Message) {
    let audiences = [Commanders, User(message.from.id)];
    append_for(tx, audiences, &Event::Message(message));
}

/// Publishes a task to the commanders, and to these sources of its team.
pub fn task(tx: &mut Tx, task: Assignment, sources: &[UserId]) {
    let audiences = sources.iter().copied().map(User).chain([Commanders]);
    append_for(tx, audiences, &Event::Assignment(task));
}

/// Drops the log's copies of a message.
pub async fn forget_message(tx: &mut Tx, message: &Message) -> Result<()> {
    for audience in message_audiences(message) {
        events::forget(tx, audience, Topic::Message(message.id)).await?;
    }
    Ok(())
}

/// Publishes that a teammate has only moved, or been heard from. Phones get such news within a
/// budget.
pub fn position(tx: &mut Tx, teammate: Teammate) {
    let audience = Teams(teammate.search);
    let topic = Topic::Position(teammate.search, teammate.presence.user);
    events::append(tx, audience, topic, &Event::Teammate(teammate));
}

/// Tells a user's phones of that user's status.
pub fn own_status(
    tx: &mut Tx,
    user: UserId,
    status: Status,
    until: Option<Timestamp>,
    set_by: Option<DeviceId>,
) {
    let event = Event::OwnStatus {
        status,
        set_by,
        until,
    };
    append_for(tx, [User(user)], &event);
}

/// Tells a user's phones of a test page.
pub fn test_page(tx: &mut Tx, user: UserId, page: PageId) {
    append_for(tx, [User(user)], &Event::TestPage { page });
}

/// Tells an audience that a search has been erased.
pub fn erased(tx: &mut Tx, audience: Audience, search: SearchId) {
    append_for(tx, [audience], &Event::Erased { search });
}

/// Makes the user's connections check their token, role and searches before they pass on anything
/// more.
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
    events::forget(tx, Teams(search), Topic::Position(search, user)).await?;
    Ok(())
}
