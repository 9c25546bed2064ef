//! Handovers: which vehicle takes a casualty to which hospital.

use stopa_domain::casualties::CardNumber;
use stopa_domain::{SearchId, Timestamp, UserId};
use stopa_protocol::{Casualty, ErrorCode, FirstHandover, Handover, Happening, NewHandover};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::casualties::cards::{begin_card_edit, begin_edit_by_triage, save_and_commit};
use crate::casualties::incidents::time_of;
use crate::casualties::{CasualtiesState, db};
use crate::searches::log;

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
    let (tx, casualty) = begin_card_edit(state, search, &number).await?;
    if new.is_none() && casualty.handover.is_none() {
        return Ok(());
    }
    store_handover(tx, by, search, casualty, new, now()).await
}

/// Like [`hand_over`], but refuses to replace another handover.
pub async fn hand_over_first(
    state: &CasualtiesState,
    by: UserId,
    search: SearchId,
    number: &CardNumber,
    mut first: FirstHandover,
) -> Result<()> {
    sanitize(&mut first.vehicle, "vehicle", MAX_LINE_CHARS)?;
    let (tx, casualty) = begin_edit_by_triage(state, search, number, first.triage).await?;
    let new = NewHandover {
        vehicle: first.vehicle,
        hospital: first.hospital,
    };
    match &casualty.handover {
        None => store_handover(tx, by, search, casualty, Some(new), time_of(first.at)).await,
        Some(known) if known.hospital == new.hospital && known.vehicle == new.vehicle => Ok(()),
        Some(_) => {
            let message = say!("refusal-handed-over", number = casualty.number.to_string());
            Err(refused(ErrorCode::Conflict, message))
        }
    }
}

async fn store_handover(
    mut tx: Tx,
    by: UserId,
    search: SearchId,
    mut casualty: Casualty,
    new: Option<NewHandover>,
    at: Timestamp,
) -> Result<()> {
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
        let at = casualty.handover.as_ref().map_or(at, |earlier| earlier.at);
        handover = Some(Handover {
            at,
            vehicle: new.vehicle,
            hospital: new.hospital,
            care: casualty.need().care,
        });
    }

    let happening = Happening::Handover {
        number: casualty.number.clone(),
        hospital: hospital_name,
    };
    log::note(&mut tx, search, by, happening).await?;
    casualty.handover = handover;
    save_and_commit(tx, search, casualty).await
}
