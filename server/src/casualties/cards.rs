//! Casualties' cards. The log is told of colours and hospitals, and never of names or medical data.

use serde_json::Value;
use stopa_domain::casualties::{CardNumber, Next, Priority};
use stopa_domain::{Participant, SearchId, UserId};
use stopa_protocol::{
    Casualty, Contact, ErrorCode, FieldTriage, Handover, Happening, Medical, NewHandover,
    PhysiciansTriage, Triage, WhoIsWhere,
};

use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{Tx, counters};
use crate::base::error::{Result, not_found, refused};
use crate::base::merge_patch;
use crate::base::text::{MAX_LINE_CHARS, MAX_TEXT_CHARS, sanitize};
use crate::casualties::{CasualtiesState, db, incidents};
use crate::searches::standing::Reach;
use crate::searches::{log, standing};
use crate::{accounts, searches};

/// Of the numbers that the server gives. Phones have the others.
const OWN_SERIES: u32 = 0;

fn author(caller: &Caller) -> Contact {
    Contact {
        id: caller.account.id,
        name: caller.account.name.clone(),
    }
}

async fn add(tx: &mut Tx, search: SearchId, number: CardNumber, triage: Triage) -> Result<()> {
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

pub async fn take_field_triage(
    tx: &mut Tx,
    caller: &Caller,
    FieldTriage {
        id,
        search,
        number,
        answers,
        fix,
        at,
    }: FieldTriage,
) -> Result<()> {
    let priority = Next::after(&answers)
        .and_then(Next::priority)
        .ok_or_else(|| refused(ErrorCode::BadRequest, "the answers do not end in a colour"))?;
    // A guest who is out can still report casualties with a mark, which a commander then judges.
    let is_trusted = caller.account.kind != Participant::Guest;
    match standing::reach(tx, &caller.account, search, at, is_trusted).await? {
        Reach::Everyone => incidents::declare(tx, search, caller.account.id).await?,
        Reach::Commanders if searches::find(tx, search).await?.details.incident.is_some() => {}
        Reach::Commanders => return Err(standing::put_out()),
    }
    if let Some(count) = accounts::db::sessions::card_series(tx, caller.session.id)
        .await?
        .and_then(|(series, _)| number.count_in(series))
    {
        accounts::db::sessions::note_card_issued(tx, caller.session.id, count).await?;
    }
    add(
        tx,
        search,
        number,
        Triage {
            id,
            by: author(caller),
            is_physicians: false,
            priority,
            answers,
            fix,
            at,
            received_at: now(),
        },
    )
    .await
}

pub async fn triage(
    state: &CasualtiesState,
    medic: &Caller,
    search: SearchId,
    PhysiciansTriage {
        id,
        number,
        priority,
    }: PhysiciansTriage,
) -> Result<CardNumber> {
    let mut tx = state.base.db.write().await?;
    incidents::find(&mut tx, search).await?;
    let known = db::of_search(&mut tx, search).await?;
    let mut given = known
        .iter()
        .find(|own| own.triages.iter().any(|triage| triage.id == id))
        .map(|own| own.number.clone())
        .or(number);
    let number = loop {
        if let Some(number) = given {
            break number;
        }
        let next = CardNumber::issued(OWN_SERIES, counters::next(&mut tx, "cards").await?);
        given = Some(next).filter(|next| known.iter().all(|own| own.number != *next));
    };
    let at = now();
    let answers = Vec::new();
    add(
        &mut tx,
        search,
        number.clone(),
        Triage {
            id,
            by: author(medic),
            is_physicians: true,
            priority,
            answers,
            fix: None,
            at,
            received_at: at,
        },
    )
    .await?;
    tx.commit().await?;
    Ok(number)
}

async fn open_card(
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

async fn finish(mut tx: Tx, search: SearchId, casualty: Casualty) -> Result<()> {
    db::save(&mut tx, search, &casualty).await?;
    Ok(tx.commit().await?)
}

pub async fn change_medical(
    state: &CasualtiesState,
    search: SearchId,
    number: &CardNumber,
    patch: Value,
) -> Result<()> {
    let (tx, casualty) = open_card(state, search, number).await?;
    let mut medical: Medical =
        merge_patch::apply(&casualty.medical.clone().unwrap_or_default(), &patch)?;
    sanitize(&mut medical.diagnosis, "diagnosis", MAX_TEXT_CHARS)?;
    sanitize(&mut medical.drugs, "list of drugs", MAX_TEXT_CHARS)?;
    if medical.gcs.is_some_and(|score| !(3..=15).contains(&score)) {
        return Err(refused(ErrorCode::BadRequest, "a GCS is from 3 to 15"));
    } else if medical.evacuation == Some(Priority::Black) {
        return Err(refused(
            ErrorCode::BadRequest,
            "a priority of evacuation is red, yellow or green",
        ));
    }
    finish(
        tx,
        search,
        Casualty {
            medical: Some(medical),
            ..casualty
        },
    )
    .await
}

/// A hospital that is full is not refused: this records a decision. None takes a mistaken one back.
pub async fn hand_over(
    state: &CasualtiesState,
    by: UserId,
    search: SearchId,
    number: CardNumber,
    new: Option<NewHandover>,
) -> Result<()> {
    let (mut tx, casualty) = open_card(state, search, &number).await?;
    let mut handover = None;
    let mut name = None;
    if let Some(NewHandover {
        mut vehicle,
        hospital,
    }) = new
    {
        sanitize(&mut vehicle, "vehicle", MAX_LINE_CHARS)?;
        let listed = db::scene(&mut tx, search)
            .await?
            .hospitals
            .into_iter()
            .find(|own| own.id == hospital);
        name = Some(listed.ok_or_else(|| not_found("hospital"))?.name);
        let at = casualty
            .handover
            .as_ref()
            .map_or_else(now, |earlier| earlier.at);
        handover = Some(Handover {
            at,
            vehicle,
            hospital,
            care: casualty.need().care,
        });
    }
    log::note(
        &mut tx,
        search,
        by,
        Happening::Handover {
            number,
            hospital: name,
        },
    )
    .await?;
    finish(
        tx,
        search,
        Casualty {
            handover,
            ..casualty
        },
    )
    .await
}

pub async fn name(
    state: &CasualtiesState,
    search: SearchId,
    number: &CardNumber,
    mut name: String,
) -> Result<()> {
    sanitize(&mut name, "name", MAX_LINE_CHARS)?;
    let (tx, casualty) = open_card(state, search, number).await?;
    finish(tx, search, Casualty { name, ..casualty }).await
}

pub async fn whereabouts(state: &CasualtiesState, search: SearchId) -> Result<Vec<WhoIsWhere>> {
    let report = incidents::report(state, search, false).await?;
    let of = |Casualty {
                  number,
                  name,
                  handover,
                  ..
              }: &Casualty| WhoIsWhere {
        number: number.clone(),
        name: name.clone(),
        hospital: handover
            .as_ref()
            .map(|own| report.hospital_name(own.hospital).into()),
    };
    Ok(report.casualties.iter().map(of).collect())
}
