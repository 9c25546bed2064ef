//! Declaring an incident, its report, and its scene's checklist and danger zone.
//!
//! All of it can still be changed in a closed search, since records and names come late.

use std::cmp::Reverse;

use stopa_domain::casualties::{Care, ChecklistStep, HospitalCapacity, Priority, distribute};
use stopa_domain::{SearchId, TaskProgress, Timestamp, UserId};
use stopa_protocol::{
    Acknowledgement, Carrying, Crossing, ErrorCode, Happening, Hospital, Incident, IncidentReport,
    ListedIncident, Scene, Stay, StepMarks,
};

use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::casualties::{CasualtiesState, db};
use crate::searches;
use crate::searches::details::check_and_note_declaration;
use crate::searches::log;

const MAX_HOSPITALS: usize = 100;
/// How many stays in the danger zone one incident can have.
const MAX_STAYS: usize = 5000;
const MAX_STRUCK_CARDS: usize = 500;

/// Returns when something happened that a console may have sent late. It cannot be in the future.
pub(super) fn time_of(claimed: Option<Timestamp>) -> Timestamp {
    claimed.map_or_else(now, |at| at.min(now()))
}

/// Declares an incident in a search. It does nothing if one has been declared already.
pub async fn declare(tx: &mut Tx, id: SearchId, by: UserId) -> Result<()> {
    let mut search = searches::find(tx, id).await?;
    if search.details.incident.is_some() {
        return Ok(());
    }
    search.details.incident = Some(Incident::default());
    check_and_note_declaration(tx, id, by, true).await?;
    searches::announce(tx, &search).await
}

/// Returns the search's incident, and refuses if none has been declared.
pub async fn find(conn: &mut Conn, search: SearchId) -> Result<Incident> {
    searches::find(conn, search)
        .await?
        .details
        .incident
        .ok_or_else(|| not_found("incident"))
}

/// Lists the incidents. Those of open searches come first, and within each group the latest.
pub async fn list(state: &CasualtiesState) -> Result<Vec<ListedIncident>> {
    let mut incidents: Vec<_> = searches::list(&state.searches)
        .await?
        .into_iter()
        .filter(|search| search.details.incident.is_some())
        .map(|search| ListedIncident {
            search: search.id,
            opened_at: search.opened_at,
            is_open: search.is_open(),
        })
        .collect();
    incidents.sort_by_key(|incident| Reverse((incident.is_open, incident.opened_at)));
    Ok(incidents)
}

/// Returns the incident's scene, its cards and the advised order of carrying. With
/// `with_medical_data`, every card has a medical part, if only an empty one.
pub async fn report(
    state: &CasualtiesState,
    search: SearchId,
    with_medical_data: bool,
) -> Result<IncidentReport> {
    let conn = &mut *state.base.db.read().await?;
    let incident = find(conn, search).await?;
    let scene = db::scene(conn, search).await?;
    let mut report = IncidentReport {
        search,
        incident,
        scene,
        casualties: db::of_search(conn, search).await?,
        order: Vec::new(),
    };
    report.order = carrying_order(&report);
    let struck = report.scene.struck.iter_mut();
    let struck =
        struck.flat_map(|struck| std::iter::once(&mut struck.card).chain(&mut struck.into));
    for casualty in report.casualties.iter_mut().chain(struck) {
        if with_medical_data {
            casualty.medical.get_or_insert_default();
        } else {
            casualty.hide_medical_data();
        }
    }
    Ok(report)
}

/// Returns the waiting casualties in the order in which to carry them, each with an advised
/// hospital. Red goes first, then yellow, then green, and within a colour whoever has waited
/// longest.
fn carrying_order(report: &IncidentReport) -> Vec<Carrying> {
    let mut waiting: Vec<_> = report
        .casualties
        .iter()
        .filter(|casualty| casualty.handover.is_none() && casualty.priority() != Priority::Black)
        .map(|casualty| (casualty.number.clone(), casualty.need()))
        .collect();
    waiting.sort_by_key(|(_, need)| need.priority);

    let capacity = |hospital: &Hospital| HospitalCapacity {
        offered: hospital.places.clone(),
        taken: Care::ALL
            .iter()
            .map(|&care| (care, report.taken(hospital.id, care)))
            .collect(),
        specialities: hospital.specialities.clone(),
        minutes_away: hospital.minutes_away,
    };
    let needs: Vec<_> = waiting.iter().map(|&(_, need)| need).collect();
    let hospitals = &report.scene.hospitals;
    let advised = distribute(&needs, hospitals.iter().map(capacity).collect());

    waiting
        .into_iter()
        .zip(advised)
        .map(|((number, need), hospital_index)| Carrying {
            number,
            priority: need.priority,
            hospital: hospital_index.map(|index| hospitals[index].id),
        })
        .collect()
}

/// Begins a transaction and reads the incident's scene in it. [`save_and_commit`] ends the edit.
pub(super) async fn begin_scene_edit(
    state: &CasualtiesState,
    search: SearchId,
) -> Result<(Tx, Scene)> {
    let mut tx = state.base.db.write().await?;
    find(&mut tx, search).await?;
    let scene = db::scene(&mut tx, search).await?;
    Ok((tx, scene))
}

/// Stores the scene and commits, unless the scene has grown past its limits.
pub(super) async fn save_and_commit(mut tx: Tx, search: SearchId, scene: &Scene) -> Result<()> {
    if scene.hospitals.len() > MAX_HOSPITALS
        || scene.stays.len() > MAX_STAYS
        || scene.struck.len() > MAX_STRUCK_CARDS
    {
        let message = say!(
            "refusal-incident-too-large",
            hospitals = MAX_HOSPITALS,
            stays = MAX_STAYS,
            cards = MAX_STRUCK_CARDS
        );
        return Err(refused(ErrorCode::TooMany, message));
    }
    db::set_scene(&mut tx, search, scene).await?;
    Ok(tx.commit().await?)
}

/// Sanitizes a name, and refuses an empty one.
pub(super) fn sanitize_name(name: &mut String) -> Result<()> {
    sanitize(name, "name", MAX_LINE_CHARS)?;
    if name.is_empty() {
        Err(refused(
            ErrorCode::NameMissing,
            say!("refusal-incident-name-missing"),
        ))
    } else {
        Ok(())
    }
}

/// Marks a step of the checklist as started or finished, or clears its marks. A mark that is set
/// already changes nothing, so whoever has set it first stays its author.
pub async fn mark_step(
    state: &CasualtiesState,
    by: &Caller,
    search: SearchId,
    step: ChecklistStep,
    progress: TaskProgress,
) -> Result<()> {
    let (mut tx, mut scene) = begin_scene_edit(state, search).await?;
    let marks = scene.checklist.entry(step).or_default();
    let before = marks.clone();
    let mark = Acknowledgement {
        by: by.account.name.clone(),
        at: now(),
    };
    match progress {
        TaskProgress::Assigned => *marks = StepMarks::default(),
        TaskProgress::Started => _ = marks.started.get_or_insert(mark),
        TaskProgress::Finished => _ = marks.done.get_or_insert(mark),
    }
    if *marks == before {
        return Ok(());
    }
    let happening = Happening::Checklist { step, progress };
    log::note(&mut tx, search, by.account.id, happening).await?;
    save_and_commit(tx, search, &scene).await
}

/// Notes that a rescuer has entered or left the danger zone. It does nothing if they are on that
/// side already.
pub async fn note_crossing(
    state: &CasualtiesState,
    by: UserId,
    search: SearchId,
    crossing: Crossing,
) -> Result<()> {
    let Crossing {
        mut name,
        is_entering,
        at,
    } = crossing;
    sanitize_name(&mut name)?;
    let (mut tx, mut scene) = begin_scene_edit(state, search).await?;

    let open_stay = scene
        .stays
        .iter_mut()
        .find(|stay| stay.name == name && stay.left.is_none());
    match open_stay {
        None if is_entering => scene.stays.push(Stay {
            name: name.clone(),
            entered: time_of(at),
            left: None,
        }),
        Some(stay) if !is_entering => stay.left = Some(time_of(at).max(stay.entered)),
        _ => return Ok(()),
    }

    log::note(&mut tx, search, by, Happening::Zone { name, is_entering }).await?;
    save_and_commit(tx, search, &scene).await
}
