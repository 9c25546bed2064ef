//! Radio statuses that do not come from a team's phone: a commander enters them, or a gateway
//! passes them on. Each becomes a message in the team's name.

use stopa_domain::radio::{DISTRESS, status_mark};
use stopa_domain::{Fix, MessageId, Participant, SearchId, UserId};
use stopa_protocol::{
    Contact, EnteredStatus, ErrorCode, GatewayStatus, Mark, NewMessage, NewTracker, Page, Thread,
};

use crate::accounts::db::presence;
use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, not_found, refused};
use crate::base::random::new_id;
use crate::messages::posting;
use crate::radio::{RadioState, terminals};
use crate::searches::db::pages;
use crate::searches::standing::current_page;
use crate::teams::whereabouts;
use crate::tracking::trackers;
use crate::{messages, searches};

/// A status that is to be posted for someone.
struct RelayedStatus<'a> {
    /// The id that its message gets.
    id: MessageId,
    code: u8,
    /// The name of the commander or the gateway. It is empty for a commander's own status.
    relayed_by: &'a str,
}

/// Posts a status as a message from `team`, unless a message has its id already.
async fn post_status(
    state: &RadioState,
    tx: &mut Tx,
    status: RelayedStatus<'_>,
    team: UserId,
    to: Thread,
    fix: Option<Fix>,
) -> Result<()> {
    if messages::db::get(tx, status.id).await?.is_some() {
        return Ok(());
    }

    let from = Contact {
        id: team,
        name: presence::of(tx, team).await?.label(),
    };
    let new = NewMessage {
        mark: status_mark(status.code).map(|kind| Mark { kind, fix }),
        radio_status: Some(status.code),
        ..NewMessage::plain(status.id, to, String::new())
    };
    let mut message = new.written(from, String::new(), now());
    if let Some(radio) = &mut message.radio {
        radio.relayed_by = status.relayed_by.into();
    }
    posting::post(&state.messages, tx, message).await.map(drop)
}

/// Posts a status to the page's search, with the team's latest position. It counts as a check-in.
async fn post_in_search(
    state: &RadioState,
    tx: &mut Tx,
    status: RelayedStatus<'_>,
    page: &Page,
) -> Result<()> {
    // A repeat is no new contact.
    if messages::db::get(tx, status.id).await?.is_some() {
        return Ok(());
    }
    let fix = whereabouts::latest_fix(tx, page.search, page.user).await?;
    searches::teams::note_contact(tx, page.search, page.user).await?;
    let thread = Thread::Search(page.search);
    post_status(state, tx, status, page.user, thread, fix).await
}

/// Posts a status that a commander has heard from a team. With no team, it is the commander's own.
pub async fn enter(
    state: &RadioState,
    commander: &Caller,
    search: SearchId,
    entered: EnteredStatus,
) -> Result<()> {
    let mut tx = state.base.db.write_urgent().await?;
    searches::find_open(&mut tx, search).await?;

    let mut status = RelayedStatus {
        id: entered.id,
        code: entered.status,
        relayed_by: "",
    };
    if let Some(team) = entered.team {
        let page = pages::to_user(&mut tx, search, team)
            .await?
            .ok_or_else(|| not_found("team"))?;
        status.relayed_by = &commander.account.name;
        post_in_search(state, &mut tx, status, &page).await?;
    } else {
        let thread = Thread::Search(search);
        post_status(state, &mut tx, status, commander.account.id, thread, None).await?;
    }
    Ok(tx.commit().await?)
}

/// Posts a status that a gateway has passed on, for the team that holds the terminal.
///
/// Distress from a terminal of the register is never refused. If no team of an open search holds
/// the terminal, it goes to the latest open search, or else to the whole unit.
pub async fn take_from_gateway(
    state: &RadioState,
    gateway: &str,
    received: GatewayStatus,
) -> Result<()> {
    let address = received.address;
    let mut tx = state.base.db.write_urgent().await?;
    let status = RelayedStatus {
        id: received.id.unwrap_or_else(new_id),
        code: received.status,
        relayed_by: gateway,
    };
    let (call_sign, holder) = terminals::call_sign_and_holder(&mut tx, address).await?;
    let page = match holder {
        Some(holder) => current_page(&mut tx, holder).await?,
        None => None,
    };

    if let Some(page) = page {
        post_in_search(state, &mut tx, status, &page).await?;
    } else if status.code == DISTRESS {
        let holder = match holder {
            Some(known) => known,
            // A message needs an author, so the terminal becomes a tracker.
            None => {
                let tracker = NewTracker {
                    name: call_sign.clone(),
                    kind: Participant::Radio,
                };
                trackers::insert(&mut tx, &tracker).await?.id
            }
        };
        terminals::set_held(&mut tx, holder, Some((address, call_sign))).await?;
        let thread = posting::fallback_thread(&mut tx).await?;
        post_status(state, &mut tx, status, holder, thread, None).await?;
    } else {
        return Err(refused(
            ErrorCode::NotInSearch,
            format!("no team of an open search holds {call_sign}"),
        ));
    }
    Ok(tx.commit().await?)
}
