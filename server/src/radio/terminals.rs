//! Who holds each radio terminal.

use stopa_domain::radio::Rfsi;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::Happening;

use crate::accounts::db::presence;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found};
use crate::callout::statuses;
use crate::radio::{RadioState, db};
use crate::searches::db::pages;
use crate::searches::log;
use crate::searches::standing::joined_pages;

/// Sets the address and call sign of the terminal that a user holds, or takes it away. A change of
/// call sign goes into the log of each open search that the user has joined.
pub async fn set_held(tx: &mut Tx, user: UserId, terminal: Option<(Rfsi, String)>) -> Result<()> {
    let before = presence::of(tx, user).await?;
    let call_sign = match &terminal {
        Some((_, call_sign)) => call_sign.clone(),
        None => String::new(),
    };
    presence::set_terminal(tx, user, terminal).await?;

    let pages = joined_pages(tx, user).await?;
    if before.call_sign != call_sign {
        for page in pages {
            let happening = Happening::Terminal {
                team: before.name.clone(),
                call_sign: call_sign.clone(),
            };
            log::note(tx, page.search, None, happening).await?;
        }
    }
    statuses::announce(tx, user).await
}

/// Returns a terminal's call sign, and who holds it. It refuses one that is not in the register.
pub async fn call_sign_and_holder(
    conn: &mut Conn,
    address: Rfsi,
) -> Result<(String, Option<UserId>)> {
    let call_sign = db::settings(conn)
        .await?
        .call_sign(address)
        .ok_or_else(|| not_found("terminal in the register"))?;
    let holder = presence::terminal_holders(conn)
        .await?
        .into_iter()
        .find(|&(held, _)| held == address)
        .map(|(_, holder)| holder);
    Ok((call_sign, holder))
}

/// Gives a team the terminal at `address`, or with `None` takes theirs back. Whoever has held that
/// terminal until now loses it.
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
        let (call_sign, holder) = call_sign_and_holder(&mut tx, address).await?;
        if let Some(other) = holder.filter(|&holder| holder != team) {
            set_held(&mut tx, other, None).await?;
        }
        terminal = Some((address, call_sign));
    }
    set_held(&mut tx, team, terminal).await?;
    Ok(tx.commit().await?)
}
