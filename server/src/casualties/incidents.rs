//! An incident with many casualties: declaring it, its hospitals, the checklist and the danger zone. All of it can
//! still be changed in a closed search, since records and names come late.

use stopa_domain::casualties::{Care, ChecklistStep, Priority, Room, distribute};
use stopa_domain::{HospitalId, SearchId, TaskProgress, UserId};
use stopa_protocol::{
    Acknowledgement, Carrying, Casualty, Crossing, ErrorCode, Happening, Hospital, Incident,
    IncidentReport, ListedIncident, Scene, Stay, StepMarks,
};

use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::casualties::{CasualtiesState, db};
use crate::searches;
use crate::searches::details::note_declaration;
use crate::searches::log;

const MAX_HOSPITALS: usize = 100;
const MOST_STAYS: usize = 5000;

/// Does nothing if it has been declared.
pub async fn declare(tx: &mut Tx, id: SearchId, by: UserId) -> Result<()> {
    let mut search = searches::find(tx, id).await?;
    if search.details.incident.is_some() {
        return Ok(());
    }
    search.details.incident = Some(Incident::default());
    note_declaration(tx, id, by, true).await?;
    searches::announce(tx, &search).await
}

pub async fn find(conn: &mut Conn, search: SearchId) -> Result<Incident> {
    searches::find(conn, search)
        .await?
        .details
        .incident
        .ok_or_else(|| not_found("incident"))
}

pub async fn list(state: &CasualtiesState) -> Result<Vec<ListedIncident>> {
    let declared = searches::list(&state.searches)
        .await?
        .into_iter()
        .filter(|search| search.details.incident.is_some());
    let mut listed: Vec<_> = declared
        .map(|own| ListedIncident {
            search: own.id,
            opened_at: own.opened_at,
            is_open: own.is_open(),
        })
        .collect();
    listed.sort_by_key(|own| std::cmp::Reverse((own.is_open, own.opened_at)));
    Ok(listed)
}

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
    for casualty in &mut report.casualties {
        if with_medical_data {
            _ = casualty.medical.get_or_insert_default()
        } else {
            casualty.hide_medical_data()
        }
    }
    Ok(report)
}

/// Red, then yellow, then green, and within a colour whoever has waited longest.
fn carrying_order(report: &IncidentReport) -> Vec<Carrying> {
    let is_waiting = |own: &&Casualty| own.handover.is_none() && own.priority() != Priority::Black;
    let mut waiting: Vec<_> = report
        .casualties
        .iter()
        .filter(is_waiting)
        .map(|own| (own.number.clone(), own.need()))
        .collect();
    waiting.sort_by_key(|(_, need)| need.priority);
    let room = |hospital: &Hospital| Room {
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
    let advised = waiting
        .into_iter()
        .zip(distribute(&needs, hospitals.iter().map(room).collect()));
    advised
        .map(|((number, need), index)| Carrying {
            number,
            priority: need.priority,
            hospital: index.map(|own| hospitals[own].id),
        })
        .collect()
}

async fn open_scene(state: &CasualtiesState, search: SearchId) -> Result<(Tx, Scene)> {
    let mut tx = state.base.db.write().await?;
    find(&mut tx, search).await?;
    let scene = db::scene(&mut tx, search).await?;
    Ok((tx, scene))
}

async fn finish(mut tx: Tx, search: SearchId, scene: &Scene) -> Result<()> {
    if scene.hospitals.len() > MAX_HOSPITALS || scene.stays.len() > MOST_STAYS {
        return Err(refused(
            ErrorCode::TooMany,
            format!("an incident can have up to {MAX_HOSPITALS} hospitals and {MOST_STAYS} stays"),
        ));
    }
    db::set_scene(&mut tx, search, scene).await?;
    Ok(tx.commit().await?)
}

fn tidy_name(name: &mut String) -> Result<()> {
    sanitize(name, "name", MAX_LINE_CHARS)?;
    if name.is_empty() {
        Err(refused(ErrorCode::NameMissing, "the name is missing"))
    } else {
        Ok(())
    }
}

pub async fn save_hospital(
    state: &CasualtiesState,
    search: SearchId,
    mut hospital: Hospital,
) -> Result<()> {
    tidy_name(&mut hospital.name)?;
    let (tx, mut scene) = open_scene(state, search).await?;
    match scene.hospitals.iter_mut().find(|own| own.id == hospital.id) {
        Some(known) => *known = hospital,
        None => scene.hospitals.push(hospital),
    }
    finish(tx, search, &scene).await
}

pub async fn remove_hospital(
    state: &CasualtiesState,
    search: SearchId,
    id: HospitalId,
) -> Result<()> {
    let (mut tx, mut scene) = open_scene(state, search).await?;
    if db::of_search(&mut tx, search)
        .await?
        .iter()
        .flat_map(|own| &own.handover)
        .any(|own| own.hospital == id)
    {
        return Err(refused(
            ErrorCode::InUse,
            "patients have been sent to this hospital",
        ));
    }
    scene.hospitals.retain(|own| own.id != id);
    finish(tx, search, &scene).await
}

/// The first to mark a step stays its author.
pub async fn mark_step(
    state: &CasualtiesState,
    by: &Caller,
    search: SearchId,
    step: ChecklistStep,
    progress: TaskProgress,
) -> Result<()> {
    let (mut tx, mut scene) = open_scene(state, search).await?;
    let marks = scene.checklist.entry(step).or_default();
    let mark = Acknowledgement {
        by: by.account.name.clone(),
        at: now(),
    };
    match progress {
        TaskProgress::Assigned => *marks = StepMarks::default(),
        TaskProgress::Started => _ = marks.started.get_or_insert(mark),
        TaskProgress::Finished => _ = marks.done.get_or_insert(mark),
    }
    log::note(
        &mut tx,
        search,
        by.account.id,
        Happening::Checklist { step, progress },
    )
    .await?;
    finish(tx, search, &scene).await
}

pub async fn cross(
    state: &CasualtiesState,
    by: UserId,
    search: SearchId,
    Crossing {
        mut name,
        is_entering,
    }: Crossing,
) -> Result<()> {
    tidy_name(&mut name)?;
    let (mut tx, mut scene) = open_scene(state, search).await?;
    match (
        scene
            .stays
            .iter_mut()
            .find(|stay| stay.name == name && stay.left.is_none()),
        is_entering,
    ) {
        (None, true) => scene.stays.push(Stay {
            name: name.clone(),
            entered: now(),
            left: None,
        }),
        (Some(stay), false) => stay.left = Some(now()),
        _ => return Ok(()),
    }
    log::note(&mut tx, search, by, Happening::Zone { name, is_entering }).await?;
    finish(tx, search, &scene).await
}
