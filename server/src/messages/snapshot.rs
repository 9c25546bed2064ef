//! The messages that a snapshot holds, by who is looking and at what.

use stopa_domain::Participant;
use stopa_protocol::{
    Account, Call, Event, MAX_PLAIN_MESSAGES, MESSAGE_RETENTION, Message, Search,
};

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;
use crate::messages::db;

/// Returns the messages within `scope`, as events.
pub async fn events(conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    let messages = match scope {
        Scope::Console { account, .. } | Scope::Phone(account) => {
            outside_searches(conn, account).await?
        }
        Scope::Search(search) => db::of_search(conn, search.id).await?,
        Scope::ClosedSearch(search) => return open_alarms(conn, search).await,
        Scope::Call(call) => of_call(conn, call).await?,
    };
    Ok(messages.into_iter().map(Event::Message).collect())
}

/// Returns a member's recent direct messages, and the notices to the unit. A guest has none.
async fn outside_searches(conn: &mut Conn, account: &Account) -> Result<Vec<Message>> {
    if account.kind != Participant::Member {
        return Ok(Vec::new());
    }
    Ok(db::of_member(conn, account.id, now() - MESSAGE_RETENTION).await?)
}

/// Returns the alarms that no commander has acknowledged, each with its author's presence.
async fn open_alarms(conn: &mut Conn, search: &Search) -> Result<Vec<Event>> {
    let mut events = Vec::new();
    for message in db::unacknowledged(conn, search.id).await? {
        if message.awaits_acknowledgement() {
            events.push(Event::Presence(presence::of(conn, message.from.id).await?));
            events.push(Event::Message(message));
        }
    }
    Ok(events)
}

/// Returns the search's messages for a team that is in it, or on its way back. Anyone else gets
/// only their own SOS.
async fn of_call(conn: &mut Conn, call: &Call) -> Result<Vec<Message>> {
    let page = &call.page;
    if call.may_be_out(now()) {
        return Ok(db::for_team(conn, page.search, page.user, MAX_PLAIN_MESSAGES).await?);
    }
    let mut written = db::of_author(conn, page.search, page.user).await?;
    written.retain(Message::is_sos);
    Ok(written)
}
