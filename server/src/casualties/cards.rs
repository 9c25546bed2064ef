//! Casualties' cards: triages, medical data, handovers and names.
//!
//! The search's log is told of colours and hospitals, and never of names or medical data.

use serde_json::Value;
use stopa_domain::casualties::{CardNumber, Priority, TriageStep};
use stopa_domain::{Participant, SearchId, UserId};
use stopa_protocol::{
    Casualty, Contact, ErrorCode, FieldTriage, Handover, Happening, Medical, NewHandover,
    PhysiciansTriage, Triage, WhoIsWhere,
};

use crate::accounts::db::sessions;
use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{Tx, counters};
use crate::base::error::{Result, not_found, refused};
use crate::base::merge_patch;
use crate::base::text::{MAX_LINE_CHARS, MAX_TEXT_CHARS, sanitize};
use crate::casualties::{CasualtiesState, db, incidents};
use crate::searches;
use crate::searches::standing::Reach;
use crate::searches::{log, standing};

/// The series of the card numbers that the server issues. Phones have the others.
const SERVER_SERIES: u32 = 0;

fn contact_of(caller: &Caller) -> Contact {
    Contact {
        id: caller.account.id,
        name: caller.account.name.clone(),
    }
}

/// Adds a triage to the card with this number, which is created if it is new. A triage that the
/// card has already changes nothing.
async fn add_triage(
    tx: &mut Tx,
    search: SearchId,
    number: CardNumber,
    triage: Triage,
) -> Result<()> {
    let mut casualty = db::get(tx, search, &number)
        .await?
        .unwrap_or_else(|| Casualty::new(number.clone()));
    let by = triage.by.id;
    let priority = triage.priority;
    if casualty.add(triage) {
        db::save(tx, search, &casualty).await?;
        log::note(tx, search, by, Happening::Triage { number, priority }).await?;
    }
    Ok(())
}

/// Stores a triage that a phone has sent. It declares the incident too, unless its author is out of
/// the search.
pub async fn take_field_triage(tx: &mut Tx, caller: &Caller, new: FieldTriage) -> Result<()> {
    let FieldTriage {
        id,
        search,
        number,
        answers,
        fix,
        at,
    } = new;
    let priority = TriageStep::after(&answers)
        .and_then(TriageStep::priority)
        .ok_or_else(|| refused(ErrorCode::BadRequest, "the answers do not end in a colour"))?;

    // A guest who is out can still report casualties with a mark, which a commander then judges.
    let is_trusted = caller.account.kind != Participant::Guest;
    match standing::reach(tx, &caller.account, search, at, is_trusted).await? {
        Reach::Everyone => incidents::declare(tx, search, caller.account.id).await?,
        Reach::Commanders if searches::find(tx, search).await?.details.incident.is_some() => {}
        Reach::Commanders => return Err(standing::no_longer_in_search()),
    }

    if let Some((series, _)) = sessions::card_series(tx, caller.session.id).await?
        && let Some(count) = number.count_in(series)
    {
        sessions::note_card_issued(tx, caller.session.id, count).await?;
    }

    let triage = Triage {
        id,
        by: contact_of(caller),
        is_physicians: false,
        priority,
        answers,
        fix,
        at,
        received_at: now(),
    };
    add_triage(tx, search, number, triage).await
}

/// Stores a physician's triage, and returns its card's number. A triage with no number gets a new
/// card.
pub async fn add_physicians_triage(
    state: &CasualtiesState,
    medic: &Caller,
    search: SearchId,
    new: PhysiciansTriage,
) -> Result<CardNumber> {
    let PhysiciansTriage {
        id,
        number,
        priority,
    } = new;
    let mut tx = state.base.db.write().await?;
    incidents::find(&mut tx, search).await?;

    let cards = db::of_search(&mut tx, search).await?;
    // A triage that is sent again goes to the card that has it already.
    let earlier_number = cards
        .iter()
        .find(|card| card.triages.iter().any(|triage| triage.id == id))
        .map(|card| card.number.clone());
    let number = match earlier_number.or(number) {
        Some(number) => number,
        None => issue_number(&mut tx, &cards).await?,
    };

    let at = now();
    let triage = Triage {
        id,
        by: contact_of(medic),
        is_physicians: true,
        priority,
        answers: Vec::new(),
        fix: None,
        at,
        received_at: at,
    };
    add_triage(&mut tx, search, number.clone(), triage).await?;
    tx.commit().await?;
    Ok(number)
}

/// Returns the next number of the server's series that none of `cards` has.
async fn issue_number(tx: &mut Tx, cards: &[Casualty]) -> Result<CardNumber> {
    loop {
        let number = CardNumber::issued(SERVER_SERIES, counters::next(tx, "cards").await?);
        if cards.iter().all(|card| card.number != number) {
            return Ok(number);
        }
    }
}

/// Begins a transaction and reads a card in it. [`save_and_commit`] ends the edit.
async fn begin_card_edit(
    state: &CasualtiesState,
    search: SearchId,
    number: &CardNumber,
) -> Result<(Tx, Casualty)> {
    let mut tx = state.base.db.write().await?;
    let casualty = db::get(&mut tx, search, number)
        .await?
        .ok_or_else(|| not_found("card"))?;
    Ok((tx, casualty))
}

async fn save_and_commit(mut tx: Tx, search: SearchId, casualty: Casualty) -> Result<()> {
    db::save(&mut tx, search, &casualty).await?;
    Ok(tx.commit().await?)
}

/// Changes a card's medical data by a JSON merge patch.
pub async fn change_medical(
    state: &CasualtiesState,
    search: SearchId,
    number: &CardNumber,
    patch: Value,
) -> Result<()> {
    let (tx, mut casualty) = begin_card_edit(state, search, number).await?;
    let before = casualty.medical.take().unwrap_or_default();
    let mut medical: Medical = merge_patch::apply(&before, &patch)?;

    sanitize(&mut medical.diagnosis, "diagnosis", MAX_TEXT_CHARS)?;
    sanitize(&mut medical.drugs, "list of drugs", MAX_TEXT_CHARS)?;
    if medical.gcs.is_some_and(|score| !(3..=15).contains(&score)) {
        return Err(refused(ErrorCode::BadRequest, "a GCS is from 3 to 15"));
    }
    if medical.evacuation == Some(Priority::Black) {
        return Err(refused(
            ErrorCode::BadRequest,
            "a priority of evacuation is red, yellow or green",
        ));
    }

    casualty.medical = Some(medical);
    save_and_commit(tx, search, casualty).await
}

/// Stores which vehicle takes a casualty to which hospital. `None` takes a mistaken handover back.
///
/// A hospital that is full is not refused, since this only writes a decision down.
pub async fn hand_over(
    state: &CasualtiesState,
    by: UserId,
    search: SearchId,
    number: CardNumber,
    new: Option<NewHandover>,
) -> Result<()> {
    let (mut tx, mut casualty) = begin_card_edit(state, search, &number).await?;
    let mut handover = None;
    let mut hospital_name = None;
    if let Some(mut new) = new {
        sanitize(&mut new.vehicle, "vehicle", MAX_LINE_CHARS)?;
        let scene = db::scene(&mut tx, search).await?;
        let hospital = scene
            .hospitals
            .into_iter()
            .find(|hospital| hospital.id == new.hospital)
            .ok_or_else(|| not_found("hospital"))?;
        hospital_name = Some(hospital.name);
        // A correction keeps the time of the first handover.
        let at = casualty
            .handover
            .as_ref()
            .map_or_else(now, |earlier| earlier.at);
        handover = Some(Handover {
            at,
            vehicle: new.vehicle,
            hospital: new.hospital,
            care: casualty.need().care,
        });
    }

    let happening = Happening::Handover {
        number,
        hospital: hospital_name,
    };
    log::note(&mut tx, search, by, happening).await?;
    casualty.handover = handover;
    save_and_commit(tx, search, casualty).await
}

/// Puts the casualty's name on a card.
pub async fn set_name(
    state: &CasualtiesState,
    search: SearchId,
    number: &CardNumber,
    mut name: String,
) -> Result<()> {
    sanitize(&mut name, "name", MAX_LINE_CHARS)?;
    let (tx, casualty) = begin_card_edit(state, search, number).await?;
    save_and_commit(tx, search, Casualty { name, ..casualty }).await
}

/// Returns each casualty's number, name and hospital, and nothing medical.
pub async fn whereabouts(state: &CasualtiesState, search: SearchId) -> Result<Vec<WhoIsWhere>> {
    let report = incidents::report(state, search, false).await?;
    let who_is_where = |casualty: &Casualty| WhoIsWhere {
        number: casualty.number.clone(),
        name: casualty.name.clone(),
        hospital: casualty
            .handover
            .as_ref()
            .map(|handover| report.hospital_name(handover.hospital).into()),
    };
    Ok(report.casualties.iter().map(who_is_where).collect())
}
