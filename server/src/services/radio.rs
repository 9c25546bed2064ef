//! The register of terminals, who holds them, and statuses that come by way of someone else.

use stopa_domain::radio::{DISTRESS, RadioError, Rfsi, check_statuses, status_codes, status_mark};
use stopa_domain::{Fix, MessageId, Participant, SearchId, UserId};
use stopa_protocol::{
    Contact, EnteredStatus, ErrorCode, GatewayStatus, Happening, Mark, Message, NewMessage,
    NewTracker, Page, RadioPlan, RadioSettings, Thread,
};

use super::accounts::Caller;
use super::{LONGEST_LINE, log, messages, presence, searches, tidy, trackers};
use crate::app::{App, new_id, now};
use crate::db::{self, Conn, Tx, pages, radio};
use crate::error::{Error, Result, not_found, refused};

const MOST_CHANNELS: usize = 40;

fn unsound(error: RadioError) -> Error {
    refused(ErrorCode::BadTable, error.to_string())
}

pub(super) fn tidy_plan(plan: &mut RadioPlan) -> Result<()> {
    if plan.channels.len() > MOST_CHANNELS
        || plan.channels.keys().any(|key| key.len() > LONGEST_LINE)
    {
        return Err(refused(
            ErrorCode::TooMany,
            format!("a radio plan can have up to {MOST_CHANNELS} channels"),
        ));
    }
    for channel in plan.channels.values_mut() {
        tidy(&mut channel.number, "channel", LONGEST_LINE)?;
        tidy(&mut channel.purpose, "channel's purpose", LONGEST_LINE)?;
    }
    check_statuses(&plan.statuses).map_err(unsound)
}

pub async fn settings(app: &App) -> Result<RadioSettings> {
    Ok(radio::settings(&mut *app.db.read().await?).await?)
}

pub async fn set_settings(app: &App, mut new: RadioSettings) -> Result<RadioSettings> {
    tidy_plan(&mut new.plan)?;
    new.check().map_err(unsound)?;
    new.terminals
        .sort_by_key(|terminal| terminal.address.index());
    let mut tx = app.db.write().await?;
    radio::set_settings(&mut tx, &new).await?;
    for (address, holder) in radio::holders(&mut tx).await? {
        hand(
            &mut tx,
            holder,
            new.call_sign(address).map(|call_sign| (address, call_sign)),
        )
        .await?;
    }
    tx.commit().await?;
    Ok(new)
}

/// The user's pages in open searches.
async fn joined(conn: &mut Conn, user: UserId) -> Result<Vec<Page>> {
    Ok(pages::of_user(conn, user, None)
        .await?
        .into_iter()
        .filter(|page| page.state.has_joined())
        .collect())
}

/// The page of the open search that the user has been called to last, of those that they have joined.
pub(super) async fn current_page(conn: &mut Conn, user: UserId) -> Result<Option<Page>> {
    Ok(joined(conn, user)
        .await?
        .into_iter()
        .max_by_key(|page| page.sent_at))
}

/// Where distress goes from someone who is in no search: to the latest open one, or else to the whole unit.
pub(super) async fn fallback_thread(conn: &mut Conn) -> Result<Thread> {
    let open = db::searches::recent(conn, 0).await?;
    Ok(open
        .first()
        .map_or(Thread::Unit, |search| Thread::Search(search.id)))
}

async fn hand(tx: &mut Tx, user: UserId, terminal: Option<(Rfsi, String)>) -> Result<()> {
    let before = db::presence::of(tx, user).await?;
    let call_sign = terminal.clone().map(|(_, own)| own).unwrap_or_default();
    radio::set_held(tx, user, terminal).await?;
    for page in joined(tx, user)
        .await?
        .into_iter()
        .filter(|_| before.call_sign != call_sign)
    {
        log::note(
            tx,
            page.search,
            None,
            Happening::Terminal {
                team: before.name.clone(),
                call_sign: call_sign.clone(),
            },
        )
        .await?;
    }
    presence::announce(tx, user).await
}

/// The terminal's call sign, and who holds it.
async fn registered(conn: &mut Conn, address: Rfsi) -> Result<(String, Option<UserId>)> {
    let call_sign = radio::settings(conn)
        .await?
        .call_sign(address)
        .ok_or_else(|| not_found("terminal in the register"))?;
    Ok((
        call_sign,
        radio::holders(conn)
            .await?
            .into_iter()
            .find(|&(own, _)| own == address)
            .map(|(_, holder)| holder),
    ))
}

/// Whoever has held it until now loses it.
pub async fn hand_out(
    app: &App,
    search: SearchId,
    team: UserId,
    address: Option<Rfsi>,
) -> Result<()> {
    let mut tx = app.db.write().await?;
    pages::to_user(&mut tx, search, team)
        .await?
        .ok_or_else(|| not_found("team"))?;
    let mut terminal = None;
    if let Some(address) = address {
        let (call_sign, holder) = registered(&mut tx, address).await?;
        if let Some(other) = holder.filter(|&holder| holder != team) {
            hand(&mut tx, other, None).await?;
        }
        terminal = Some((address, call_sign));
    }
    hand(&mut tx, team, terminal).await?;
    Ok(tx.commit().await?)
}

/// Gives a status its text and its mark, from the search's own plan.
pub(super) async fn complete(
    conn: &mut Conn,
    search: SearchId,
    message: &mut Message,
) -> Result<()> {
    let Some(status) = &mut message.radio else {
        return Ok(());
    };
    let own = searches::find(conn, search).await?.details.radio.statuses;
    if !status_codes(&own).any(|code| code == status.code) {
        return Err(refused(
            ErrorCode::BadRequest,
            format!("the search has no status {}", status.code),
        ));
    }
    status.text = own.get(&status.code).cloned().unwrap_or_default();
    message.mark = status_mark(status.code).map(|kind| Mark {
        kind,
        fix: message.mark.and_then(|mark| mark.fix),
    });
    Ok(())
}

struct Relayed<'a> {
    id: MessageId,
    code: u8,
    by: &'a str,
}

async fn relay(
    app: &App,
    tx: &mut Tx,
    Relayed { id, code, by }: Relayed<'_>,
    team: UserId,
    to: Thread,
    fix: Option<Fix>,
) -> Result<()> {
    if db::messages::get(tx, id).await?.is_some() {
        return Ok(());
    }
    let from = Contact {
        id: team,
        name: db::presence::of(tx, team).await?.label(),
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
    messages::post(app, tx, message).await.map(drop)
}

async fn relay_in_search(app: &App, tx: &mut Tx, status: Relayed<'_>, page: &Page) -> Result<()> {
    let fix = presence::teammate(page, db::presence::of(tx, page.user).await?)
        .presence
        .last_fix;
    relay(app, tx, status, page.user, Thread::Search(page.search), fix).await
}

pub async fn enter(
    app: &App,
    commander: &Caller,
    search: SearchId,
    EnteredStatus {
        id,
        team,
        status: code,
    }: EnteredStatus,
) -> Result<()> {
    let mut tx = app.db.write_urgent().await?;
    searches::find_open(&mut tx, search).await?;
    if let Some(team) = team {
        let page = pages::to_user(&mut tx, search, team)
            .await?
            .ok_or_else(|| not_found("team"))?;
        relay_in_search(
            app,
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
            app,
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
    app: &App,
    gateway: &str,
    GatewayStatus {
        id,
        address,
        status: code,
    }: GatewayStatus,
) -> Result<()> {
    let mut tx = app.db.write_urgent().await?;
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
        relay_in_search(app, &mut tx, status, &page).await?;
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
        relay(app, &mut tx, status, holder, thread, None).await?;
    } else {
        return Err(refused(
            ErrorCode::NotInSearch,
            format!("no team of an open search holds {call_sign}"),
        ));
    }
    Ok(tx.commit().await?)
}
