//! The hospitals of an incident.

use stopa_domain::{HospitalId, SearchId};
use stopa_protocol::{ErrorCode, Hospital, HospitalChange, HospitalEdit};

use crate::base::error::{Error, Result, not_found, refused};
use crate::base::language::{self, say};
use crate::casualties::incidents::{begin_scene_edit, sanitize_name, save_and_commit};
use crate::casualties::{CasualtiesState, db};

/// Adds a hospital, or replaces the one with its id.
pub async fn save(state: &CasualtiesState, search: SearchId, mut hospital: Hospital) -> Result<()> {
    sanitize_name(&mut hospital.name)?;
    let (tx, mut scene) = begin_scene_edit(state, search).await?;
    match scene
        .hospitals
        .iter_mut()
        .find(|known| known.id == hospital.id)
    {
        Some(known) => *known = hospital,
        None => scene.hospitals.push(hospital),
    }
    save_and_commit(tx, search, &scene).await
}

/// Changes some of a hospital's values, and refuses if someone else has changed one of the same.
pub async fn change(
    state: &CasualtiesState,
    search: SearchId,
    id: HospitalId,
    change: HospitalChange,
) -> Result<()> {
    let (tx, mut scene) = begin_scene_edit(state, search).await?;
    let hospital = scene.hospitals.iter_mut().find(|known| known.id == id);
    let hospital = hospital.ok_or_else(|| not_found("hospital"))?;
    for mut edit in change.edits {
        if let HospitalEdit::Name { name, .. } = &mut edit {
            sanitize_name(name)?;
        }
        if !hospital.apply(&edit) {
            return Err(conflict(hospital, &edit));
        }
    }
    save_and_commit(tx, search, &scene).await
}

/// Returns the refusal of an edit, with the value that someone else has set.
fn conflict(hospital: &Hospital, edit: &HospitalEdit) -> Error {
    let (field, value) = match *edit {
        HospitalEdit::Places { care, .. } => (
            language::current().word("care", care),
            hospital.offered(care).to_string(),
        ),
        HospitalEdit::MinutesAway { .. } => {
            (say!("minutes-away"), hospital.minutes_away.to_string())
        }
        _ => (say!("hospital"), hospital.name.clone()),
    };
    refused(
        ErrorCode::Conflict,
        say!("refusal-value-is-now", field = field, value = value),
    )
}

/// Removes a hospital, unless a casualty has been sent to it.
pub async fn remove(state: &CasualtiesState, search: SearchId, id: HospitalId) -> Result<()> {
    let (mut tx, mut scene) = begin_scene_edit(state, search).await?;
    let casualties = db::of_search(&mut tx, search).await?;
    let is_in_use = casualties
        .iter()
        .flat_map(|casualty| &casualty.handover)
        .any(|handover| handover.hospital == id);
    if is_in_use {
        return Err(refused(
            ErrorCode::InUse,
            say!("refusal-hospital-has-patients"),
        ));
    }
    scene.hospitals.retain(|hospital| hospital.id != id);
    save_and_commit(tx, search, &scene).await
}
