//! The register of terminals, who holds them, and statuses that come by way of someone else.

use stopa_domain::radio::Rfsi;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::{Happening, RadioSettings};

use crate::accounts::db::presence;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found};
use crate::callout::statuses;
use crate::radio::{RadioState, db};
use crate::searches::db::pages;
use crate::searches::log;
use crate::searches::radio_plan::{refusal, sanitize};
use crate::searches::standing::joined_pages;

pub async fn settings(state: &RadioState) -> Result<RadioSettings> {
    Ok(db::settings(&mut *state.base.db.read().await?).await?)
}

pub async fn set_settings(state: &RadioState, mut new: RadioSettings) -> Result<RadioSettings> {
    sanitize(&mut new.plan)?;
    new.check().map_err(refusal)?;
    new.terminals
        .sort_by_key(|terminal| terminal.address.index());
    let mut tx = state.base.db.write().await?;
    db::set_settings(&mut tx, &new).await?;
    for (address, holder) in presence::terminal_holders(&mut tx).await? {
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

pub async fn hand(tx: &mut Tx, user: UserId, terminal: Option<(Rfsi, String)>) -> Result<()> {
    let before = presence::of(tx, user).await?;
    let call_sign = terminal.clone().map(|(_, own)| own).unwrap_or_default();
    presence::set_terminal(tx, user, terminal).await?;
    for page in joined_pages(tx, user)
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
    statuses::announce(tx, user).await
}

/// The terminal's call sign, and who holds it.
pub async fn registered(conn: &mut Conn, address: Rfsi) -> Result<(String, Option<UserId>)> {
    let call_sign = db::settings(conn)
        .await?
        .call_sign(address)
        .ok_or_else(|| not_found("terminal in the register"))?;
    Ok((
        call_sign,
        presence::terminal_holders(conn)
            .await?
            .into_iter()
            .find(|&(own, _)| own == address)
            .map(|(_, holder)| holder),
    ))
}

/// Whoever has held it until now loses it.
pub async fn hand_out(
    state: &RadioState,
    search: SearchId,
    team: UserId,
    address: Option<Rfsi>,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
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
