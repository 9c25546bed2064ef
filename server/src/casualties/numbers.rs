//! Which card a number means, so that two people never share one.
//!
//! A phone gives the numbers of its series with no signal, and cannot know that someone has typed
//! one of them by mistake. The server tells the two people apart, so this holds for every version
//! of the app. In doubt it makes one card too many, which a merge puts right.

use stopa_domain::casualties::CardNumber;
use stopa_domain::{SearchId, Timestamp, UserId};
use stopa_protocol::{CardChange, Casualty, Triage};

use crate::accounts::db::sessions;
use crate::accounts::sessions::Caller;
use crate::base::db::{Tx, counters};
use crate::base::error::Result;
use crate::base::records::CLOCK_TOLERANCE_MS;
use crate::casualties::{corrections, db};

/// The series of the card numbers that the server issues. Phones have the others.
const SERVER_SERIES: u32 = 0;

/// Returns the next number of the server's series that none of `cards` has.
pub async fn issue(tx: &mut Tx, cards: &[Casualty]) -> Result<CardNumber> {
    loop {
        let number = CardNumber::issued(SERVER_SERIES, counters::next(tx, "cards").await?);
        if cards.iter().all(|card| card.number != number) {
            return Ok(number);
        }
    }
}

/// Returns a provisional number for `number` that no card has, and no struck card has had.
pub async fn provisional(tx: &mut Tx, search: SearchId, number: &CardNumber) -> Result<CardNumber> {
    let struck = db::scene(tx, search).await?.struck;
    for count in 1..=u16::MAX {
        let candidate = number.provisional(count);
        let was_used = struck.iter().any(|struck| struck.card.number == candidate);
        if !was_used && db::get(tx, search, &candidate).await?.is_none() {
            return Ok(candidate);
        }
    }
    Err(anyhow::anyhow!("no provisional number is left for {number}").into())
}

fn has_triage_by(card: &Casualty, author: UserId) -> bool {
    card.triages.iter().any(|triage| triage.by.id == author)
}

/// Returns the number of the card that gets a triage which a phone has sent under `number`.
pub async fn place_field_triage(
    tx: &mut Tx,
    caller: &Caller,
    search: SearchId,
    number: CardNumber,
    triage: &Triage,
) -> Result<CardNumber> {
    let mut is_own_series = false;
    let mut is_newly_issued = false;
    if let Some((series, issued)) = sessions::card_series(tx, caller.session.id).await?
        && let Some(count) = number.count_in(series)
    {
        is_own_series = true;
        is_newly_issued = count > issued;
        sessions::note_card_issued(tx, caller.session.id, count).await?;
    }

    let Some(holder) = db::get(tx, search, &number).await? else {
        return Ok(number);
    };
    if is_own_series {
        let is_first_use = is_newly_issued || !has_triage_by(&holder, triage.by.id);
        // Nobody can have read the number off this person before the phone gave it. The phone's
        // clock may be a little behind.
        let given_at = triage.at.shifted(CLOCK_TOLERANCE_MS as i64);
        if is_first_use && holder.triages.iter().any(|typed| typed.at < given_at) {
            give_way(tx, search, holder, given_at).await?;
        }
        return Ok(number);
    }
    if has_triage_by(&holder, triage.by.id) {
        return Ok(number);
    }

    // The same slip, when the phone on which it was typed is the one that has had no signal.
    let was_typed_before_given =
        number.series().is_some() && holder.triages.iter().all(|known| triage.at < known.at);
    if was_typed_before_given || has_used_for_another(tx, search, &number, triage.by.id).await? {
        return move_aside(tx, search, number).await;
    }
    Ok(number)
}

/// Returns the number of the card that gets a triage which a medic has typed under `number`. A phone
/// may have given that number to someone else while the request was waiting for a connection.
pub async fn place_typed(
    tx: &mut Tx,
    search: SearchId,
    number: CardNumber,
    typed_at: Timestamp,
) -> Result<CardNumber> {
    let latest = typed_at.shifted(CLOCK_TOLERANCE_MS as i64);
    let was_given_since = |holder: Casualty| {
        let first = holder.triages.first();
        first.is_some_and(|first| !first.is_physicians && latest < first.at)
    };
    let holder = db::get(tx, search, &number).await?;
    if number.series().is_some() && holder.is_some_and(was_given_since) {
        return move_aside(tx, search, number).await;
    }
    Ok(number)
}

/// Returns a provisional number for what was recorded under `number`, and logs the change.
async fn move_aside(tx: &mut Tx, search: SearchId, number: CardNumber) -> Result<CardNumber> {
    let to = provisional(tx, search, &number).await?;
    let change = CardChange::Renumbered {
        number,
        to: to.clone(),
    };
    corrections::note(tx, search, None, change).await?;
    Ok(to)
}

/// Moves a card whose number was typed by mistake to a provisional one.
async fn give_way(
    tx: &mut Tx,
    search: SearchId,
    card: Casualty,
    given_at: Timestamp,
) -> Result<()> {
    let number = card.number.clone();
    let to = move_aside(tx, search, number.clone()).await?;
    db::delete(tx, search, &number).await?;

    // A triage made after the number was given may be of either person, so it gets its own card.
    let (earlier, later) = card
        .triages
        .iter()
        .cloned()
        .partition(|typed| typed.at < given_at);
    let moved = Casualty {
        number: to,
        triages: earlier,
        ..card
    };
    db::save(tx, search, &moved).await?;
    for triage in later {
        corrections::split_off(tx, search, None, &number, triage).await?;
    }
    Ok(())
}

/// Returns whether `author` has triaged under this number someone whose card has since lost it.
/// Their phone still lists that person under the number, so either of the two may be meant.
async fn has_used_for_another(
    tx: &mut Tx,
    search: SearchId,
    number: &CardNumber,
    author: UserId,
) -> Result<bool> {
    let cards = db::of_search(tx, search).await?;
    let struck = db::scene(tx, search).await?.struck;
    let renumbered = cards
        .iter()
        .filter(|card| card.number.is_provisional_for(number));
    let struck = struck
        .iter()
        .map(|struck| &struck.card)
        .filter(|card| card.number == *number || card.number.is_provisional_for(number));
    Ok(renumbered
        .chain(struck)
        .any(|card| has_triage_by(card, author)))
}
