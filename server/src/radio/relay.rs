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
use crate::callout::statuses;
use crate::messages::posting;
use crate::messages::posting::fallback_thread;
use crate::radio::RadioState;
use crate::radio::terminals::{hand, registered};
use crate::searches::db::pages;
use crate::searches::standing::current_page;
use crate::tracking::trackers;
use crate::{messages, searches};

struct Relayed<'a> {
    id: MessageId,
    code: u8,
    by: &'a str,
}

async fn relay(
    state: &RadioState,
    tx: &mut Tx,
    Relayed { id, code, by }: Relayed<'_>,
    team: UserId,
    to: Thread,
    fix: Option<Fix>,
) -> Result<()> {
    if messages::db::get(tx, id).await?.is_some() {
        return Ok(());
    }
    let from = Contact {
        id: team,
        name: presence::of(tx, team).await?.label(),
    };
    let mark = status_mark(code).map(|kind| Mark { kind, fix });
    let mut message = NewMessage {
        mark,
        radio_status: Some(code),
        ..NewMessage::plain(id, to, String::new())
    }
    .written(from, String::new(), now());
    message
        .radio
        .iter_mut()
        .for_each(|status| status.relayed_by = by.into());
    posting::post(&state.messages, tx, message).await.map(drop)
}

async fn relay_in_search(
    state: &RadioState,
    tx: &mut Tx,
    status: Relayed<'_>,
    page: &Page,
) -> Result<()> {
    let fix = statuses::teammate(page, presence::of(tx, page.user).await?)
        .presence
        .last_fix;
    relay(
        state,
        tx,
        status,
        page.user,
        Thread::Search(page.search),
        fix,
    )
    .await
}

pub async fn enter(
    state: &RadioState,
    commander: &Caller,
    search: SearchId,
    EnteredStatus {
        id,
        team,
        status: code,
    }: EnteredStatus,
) -> Result<()> {
    let mut tx = state.base.db.write_urgent().await?;
    searches::find_open(&mut tx, search).await?;
    if let Some(team) = team {
        let page = pages::to_user(&mut tx, search, team)
            .await?
            .ok_or_else(|| not_found("team"))?;
        relay_in_search(
            state,
            &mut tx,
            Relayed {
                id,
                code,
                by: &commander.account.name,
            },
            &page,
        )
        .await?;
    } else {
        relay(
            state,
            &mut tx,
            Relayed { id, code, by: "" },
            commander.account.id,
            Thread::Search(search),
            None,
        )
        .await?;
    }
    Ok(tx.commit().await?)
}

/// Distress from a terminal of the register is never refused. If no team holds that, it goes to the latest open search, or
/// else to the whole unit.
pub async fn take_from_gateway(
    state: &RadioState,
    gateway: &str,
    GatewayStatus {
        id,
        address,
        status: code,
    }: GatewayStatus,
) -> Result<()> {
    let mut tx = state.base.db.write_urgent().await?;
    let status = Relayed {
        id: id.unwrap_or_else(new_id),
        code,
        by: gateway,
    };
    let (call_sign, holder) = registered(&mut tx, address).await?;
    let page = match holder {
        Some(holder) => current_page(&mut tx, holder).await?,
        None => None,
    };
    if let Some(page) = page {
        relay_in_search(state, &mut tx, status, &page).await?;
    } else if code == DISTRESS {
        let holder = match holder {
            Some(known) => known,
            None => {
                trackers::insert(
                    &mut tx,
                    &NewTracker {
                        name: call_sign.clone(),
                        kind: Participant::Radio,
                    },
                )
                .await?
                .id
            }
        };
        hand(&mut tx, holder, Some((address, call_sign))).await?;
        let thread = fallback_thread(&mut tx).await?;
        relay(state, &mut tx, status, holder, thread, None).await?;
    } else {
        return Err(refused(
            ErrorCode::NotInSearch,
            format!("no team of an open search holds {call_sign}"),
        ));
    }
    Ok(tx.commit().await?)
}
