//! Voiding, merging and dividing cards, and bringing a struck card back.
//!
//! A struck card leaves the table of cards for the incident's scene. Its number is free again, so a
//! triage that comes under it later makes a new card and is never hidden.

use stopa_domain::casualties::CardNumber;
use stopa_domain::{SearchId, TriageId, UserId};
use stopa_protocol::{
    Acknowledgement, CardChange, Casualty, Correction, ErrorCode, Happening, NewCorrection, Scene,
    StruckCard, Triage,
};

use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{Tx, counters};
use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::casualties::incidents::{begin_scene_edit, save_and_commit};
use crate::casualties::{CasualtiesState, cards, db, numbers};
use crate::searches::log;

/// Tells the search's log of a correction. `by` is `None` for one that the server makes by itself.
pub(super) async fn note(
    tx: &mut Tx,
    search: SearchId,
    by: Option<UserId>,
    change: CardChange,
) -> Result<()> {
    log::note(tx, search, by, Happening::Card { change }).await
}

/// Voids, merges or divides a card. A correction that has been made already changes nothing.
pub async fn correct(
    state: &CasualtiesState,
    caller: &Caller,
    search: SearchId,
    number: CardNumber,
    new: NewCorrection,
) -> Result<()> {
    let (mut tx, mut scene) = begin_scene_edit(state, search).await?;
    let by = Some(caller.account.id);
    let card = cards::holding(&mut tx, search, &number, new.triage).await?;
    let card = match (card, &new.correction) {
        (Some(card), _) if card.number == number => card,
        (None, Correction::Void) | (Some(_), Correction::Split) => return Ok(()),
        (Some(card), Correction::Merge { into }) if card.number == *into => return Ok(()),
        _ => {
            let message = say!("refusal-card-changed", number = number.to_string());
            return Err(refused(ErrorCode::Conflict, message));
        }
    };

    let into = match new.correction {
        Correction::Split => {
            split(&mut tx, search, by, card, new.triage).await?;
            return Ok(tx.commit().await?);
        }
        Correction::Void => {
            if card.handover.is_some() {
                return Err(refused(
                    ErrorCode::BadRequest,
                    say!("refusal-void-handed-over"),
                ));
            }
            note(&mut tx, search, by, CardChange::Voided { number }).await?;
            None
        }
        Correction::Merge { into } => {
            let before = merge(&mut tx, search, &card, &into).await?;
            note(&mut tx, search, by, CardChange::Merged { number, into }).await?;
            Some(before)
        }
    };
    db::delete(&mut tx, search, &card.number).await?;
    scene.struck.push(StruckCard {
        id: counters::next(&mut tx, "struck-cards").await?,
        card,
        into,
        struck: Acknowledgement {
            by: caller.account.name.clone(),
            at: now(),
        },
    });
    save_and_commit(tx, search, &scene).await
}

/// Writes all that is on `card` onto the card `into`, and returns the latter as it was before.
async fn merge(
    tx: &mut Tx,
    search: SearchId,
    card: &Casualty,
    into: &CardNumber,
) -> Result<Casualty> {
    if card.number == *into {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-merge-itself")));
    }
    let target = db::get(tx, search, into).await?;
    let target = target.unwrap_or_else(|| Casualty::new(into.clone()));
    if card.handover.is_some() && target.handover.is_some() {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-merge-handed-over"),
        ));
    }
    db::save(tx, search, &target.merged_with(card)).await?;
    Ok(target)
}

/// Takes one triage off a card that has others.
async fn split(
    tx: &mut Tx,
    search: SearchId,
    by: Option<UserId>,
    mut card: Casualty,
    id: TriageId,
) -> Result<()> {
    let index = card.triages.iter().position(|triage| triage.id == id);
    let Some(index) = index.filter(|_| card.triages.len() > 1) else {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-only-triage")));
    };
    let triage = card.triages.remove(index);
    db::save(tx, search, &card).await?;
    split_off(tx, search, by, &card.number, triage).await
}

/// Puts a triage that was made under `number` on a card of its own, with a provisional number.
pub(super) async fn split_off(
    tx: &mut Tx,
    search: SearchId,
    by: Option<UserId>,
    number: &CardNumber,
    triage: Triage,
) -> Result<()> {
    let mut card = Casualty::new(numbers::provisional(tx, search, number).await?);
    card.add(triage);
    db::save(tx, search, &card).await?;
    let change = CardChange::Split {
        number: number.clone(),
        to: card.number,
    };
    note(tx, search, by, change).await
}

/// Brings a voided or merged card back. If its number has been given to someone else meanwhile, it
/// gets a provisional one. A card that is back already changes nothing.
pub async fn restore(state: &CasualtiesState, by: UserId, search: SearchId, id: u32) -> Result<()> {
    let (mut tx, mut scene) = begin_scene_edit(state, search).await?;
    let Some(index) = scene.struck.iter().position(|struck| struck.id == id) else {
        return Ok(());
    };
    let StruckCard { mut card, into, .. } = scene.struck.remove(index);
    if let Some(before) = into {
        card = unmerge(&mut tx, search, &scene.struck[index..], card, &before).await?;
    }

    if db::get(&mut tx, search, &card.number).await?.is_some() {
        card.number = numbers::provisional(&mut tx, search, &card.number).await?;
    }
    drop_handover_to_removed_hospital(&mut card, &scene);
    db::save(&mut tx, search, &card).await?;
    let change = CardChange::Restored {
        number: card.number,
    };
    note(&mut tx, search, Some(by), change).await?;
    save_and_commit(tx, search, &scene).await
}

fn drop_handover_to_removed_hospital(card: &mut Casualty, scene: &Scene) {
    card.handover.take_if(|handover| {
        let mut hospitals = scene.hospitals.iter();
        hospitals.all(|hospital| hospital.id != handover.hospital)
    });
}

/// Takes `card` out of the card that it was merged into, and returns it as it is to come back.
async fn unmerge(
    tx: &mut Tx,
    search: SearchId,
    struck_since: &[StruckCard],
    card: Casualty,
    before: &Casualty,
) -> Result<Casualty> {
    let holds_card = |other: &Casualty| card.triages.iter().all(|own| other.has_triage(own.id));
    let was_struck_again = struck_since.iter().any(|later| holds_card(&later.card));
    let target = db::of_search(tx, search)
        .await?
        .into_iter()
        .find(holds_card);
    let Some(mut target) = target.filter(|_| !was_struck_again) else {
        let message = say!(
            "refusal-corrected-since",
            number = before.number.to_string()
        );
        return Err(refused(ErrorCode::BadRequest, message));
    };

    // With no other triage there is no other person, so all that has been written since comes back.
    if target.triages.len() == card.triages.len() {
        db::delete(tx, search, &target.number).await?;
        target.number = card.number;
        return Ok(target);
    }
    target.unmerge(before, &card);
    db::save(tx, search, &target).await?;
    Ok(card)
}
