//! Who is told of what. The snapshots in `feed` follow the same rules.

use stopa_domain::SearchId;
use stopa_protocol::Event;

use crate::db::{Tx, events};
use crate::error::Result;
use crate::hub::Audience::{self, Commanders, Teams, User};

pub async fn publish(tx: &mut Tx, event: Event) -> Result<()> {
    let (audiences, topic) = match &event {
        Event::Search(search) => (vec![Commanders], format!("search:{}", search.id)),
        Event::Page(page) => (vec![Commanders], format!("page:{}", page.id)),
        Event::Presence(presence) => (vec![Commanders], format!("presence:{}", presence.user)),
        Event::Call(call) => (vec![User(call.page.user)], format!("call:{}", call.page.id)),
        Event::Teammate(team) => (vec![Teams(team.search)], format!("teammate:{}", team.presence.user)),
        Event::Assignment(task) => (vec![Commanders, User(task.user)], format!("assignment:{}", task.id)),
        // Pieces of a trail add up, so none may replace another.
        Event::Trail(trail) => (vec![Commanders], format!("trail:{}:{}", trail.search, uuid::Uuid::new_v4())),
        Event::OwnStatus { .. } | Event::Unknown => return Err(anyhow::anyhow!("{event:?} names no audience").into()),
    };
    for audience in audiences {
        to(tx, audience, &topic, &event).await?;
    }
    Ok(())
}

pub async fn to(tx: &mut Tx, audience: Audience, topic: &str, event: &Event) -> Result<()> {
    Ok(events::append(tx, audience, topic, event).await?)
}

/// Drops the copies of positions that the log holds for a search that is over.
pub async fn forget_positions(tx: &mut Tx, search: SearchId) -> Result<()> {
    events::forget(tx, Teams(search), "").await?;
    Ok(events::forget(tx, Commanders, &format!("trail:{search}:")).await?)
}
