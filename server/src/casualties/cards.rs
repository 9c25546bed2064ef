//! Casualties' cards: triages, medical data and names.
//!
//! The search's log is told of colours and hospitals, and never of names or medical data.

use serde_json::Value;
use stopa_domain::casualties::{CardNumber, Priority, TriageStep};
use stopa_domain::{Participant, SearchId, Timestamp, TriageId};
use stopa_protocol::{
    CardEdit, Casualty, Contact, ErrorCode, FieldTriage, Happening, Medical, MedicalEdit, Naming,
    PhysiciansTriage, Triage, WhoIsWhere, replace_seen,
};

use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::base::merge_patch;
use crate::base::text::{MAX_LINE_CHARS, MAX_TEXT_CHARS, sanitize};
use crate::casualties::{CasualtiesState, db, incidents, numbers};
use crate::searches;
use crate::searches::standing::Reach;
use crate::searches::{log, standing};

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
        .ok_or_else(|| refused(ErrorCode::BadRequest, say!("refusal-no-colour")))?;

    // A guest who is out can still report casualties with a mark, which a commander then judges.
    let is_trusted = caller.account.kind != Participant::Guest;
    match standing::reach(tx, &caller.account, search, at, is_trusted).await? {
        Reach::Everyone => incidents::declare(tx, search, caller.account.id).await?,
        Reach::Commanders if searches::find(tx, search).await?.details.incident.is_some() => {}
        Reach::Commanders => return Err(standing::no_longer_in_search()),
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
    let number = numbers::place_field_triage(tx, caller, search, number, &triage).await?;
    add_triage(tx, search, number, triage).await
}

fn physicians_triage(
    medic: &Caller,
    id: TriageId,
    priority: Priority,
    at: Option<Timestamp>,
) -> Triage {
    Triage {
        id,
        by: contact_of(medic),
        is_physicians: true,
        priority,
        answers: Vec::new(),
        fix: None,
        at: incidents::time_of(at),
        received_at: now(),
    }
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
        at,
    } = new;
    let mut tx = state.base.db.write().await?;
    incidents::find(&mut tx, search).await?;

    let cards = db::of_search(&mut tx, search).await?;
    let struck = db::scene(&mut tx, search).await?.struck;
    // A triage that is sent again changes nothing, even if its card has been struck since.
    let mut all_cards = cards.iter().chain(struck.iter().map(|struck| &struck.card));
    if let Some(card) = all_cards.find(|card| card.has_triage(id)) {
        return Ok(card.number.clone());
    }
    let triage = physicians_triage(medic, id, priority, at);
    let number = match number {
        Some(number) => numbers::place_typed(&mut tx, search, number, triage.at).await?,
        None => numbers::issue(&mut tx, &cards).await?,
    };
    add_triage(&mut tx, search, number.clone(), triage).await?;
    tx.commit().await?;
    Ok(number)
}

/// Returns the card that has a triage. `number` is where the caller last saw it.
pub(super) async fn holding(
    tx: &mut Tx,
    search: SearchId,
    number: &CardNumber,
    triage: TriageId,
) -> Result<Option<Casualty>> {
    let card = db::get(tx, search, number).await?;
    if let Some(card) = card.filter(|card| card.has_triage(triage)) {
        return Ok(Some(card));
    }
    let cards = db::of_search(tx, search).await?;
    Ok(cards.into_iter().find(|card| card.has_triage(triage)))
}

/// Like [`begin_card_edit`], but follows a card that has been merged or renumbered.
pub(super) async fn begin_edit_by_triage(
    state: &CasualtiesState,
    search: SearchId,
    number: &CardNumber,
    triage: TriageId,
) -> Result<(Tx, Casualty)> {
    let mut tx = state.base.db.write().await?;
    incidents::find(&mut tx, search).await?;
    let Some(casualty) = holding(&mut tx, search, number, triage).await? else {
        let message = say!("refusal-card-voided", number = number.to_string());
        return Err(refused(ErrorCode::Conflict, message));
    };
    Ok((tx, casualty))
}

/// Begins a transaction and reads a card in it. [`save_and_commit`] ends the edit.
pub(super) async fn begin_card_edit(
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

pub(super) async fn save_and_commit(
    mut tx: Tx,
    search: SearchId,
    casualty: Casualty,
) -> Result<()> {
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
    casualty.medical = Some(validate(merge_patch::apply(&before, &patch)?)?);
    save_and_commit(tx, search, casualty).await
}

/// Makes one of a medic's changes, and refuses a text that someone else has changed meanwhile.
pub async fn edit(
    state: &CasualtiesState,
    medic: &Caller,
    search: SearchId,
    number: &CardNumber,
    edit: CardEdit,
) -> Result<()> {
    let (mut tx, mut casualty) = begin_edit_by_triage(state, search, number, edit.triage).await?;
    let mut medical = casualty.medical.take().unwrap_or_default();
    match edit.change {
        MedicalEdit::Values { patch } => medical = merge_patch::apply(&medical, &patch)?,
        MedicalEdit::Diagnosis { seen, text } => {
            replace_text(&mut medical.diagnosis, say!("diagnosis"), seen, text)?;
        }
        MedicalEdit::Drugs { seen, text } => {
            replace_text(&mut medical.drugs, say!("drugs"), seen, text)?;
        }
        MedicalEdit::Injury {
            part,
            injury,
            is_present,
        } => medical.set_injury(part, injury, is_present),
        MedicalEdit::Triage { id, priority, at } => {
            let triage = physicians_triage(medic, id, priority, at);
            add_triage(&mut tx, search, casualty.number, triage).await?;
            return Ok(tx.commit().await?);
        }
    }
    casualty.medical = Some(validate(medical)?);
    save_and_commit(tx, search, casualty).await
}

/// Replaces a text that is still as it was `seen`. The refusal quotes what it has become.
fn replace_text(
    value: &mut String,
    field: String,
    mut seen: String,
    mut text: String,
) -> Result<()> {
    // A console may take the text that it has just sent for the stored one.
    sanitize(&mut seen, "text", usize::MAX)?;
    sanitize(&mut text, "text", MAX_TEXT_CHARS)?;
    if replace_seen(value, &seen, &text) {
        return Ok(());
    }
    let message = say!(
        "refusal-value-is-now",
        field = field,
        value = value.as_str()
    );
    Err(refused(ErrorCode::Conflict, message))
}

/// Returns the medical data with its texts cleaned, or the refusal for a value that cannot be.
fn validate(mut medical: Medical) -> Result<Medical> {
    sanitize(&mut medical.diagnosis, "diagnosis", MAX_TEXT_CHARS)?;
    sanitize(&mut medical.drugs, "list of drugs", MAX_TEXT_CHARS)?;
    if medical.gcs.is_some_and(|score| !(3..=15).contains(&score)) {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-gcs")));
    }
    if medical.evacuation == Some(Priority::Black) {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-black-evacuation"),
        ));
    }
    Ok(medical)
}

/// Puts the casualty's name on a card.
pub async fn set_name(
    state: &CasualtiesState,
    search: SearchId,
    number: &CardNumber,
    Naming { mut name, seen }: Naming,
) -> Result<()> {
    sanitize(&mut name, "name", MAX_LINE_CHARS)?;
    let (tx, mut casualty) = begin_card_edit(state, search, number).await?;
    match seen {
        Some(seen) => replace_text(&mut casualty.name, say!("name"), seen, name)?,
        None => casualty.name = name,
    }
    save_and_commit(tx, search, casualty).await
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
        earlier_numbers: report.earlier_numbers(casualty),
    };
    Ok(report.casualties.iter().map(who_is_where).collect())
}
