//! An incident with many casualties: declaring it, its hospitals, the checklist and the danger zone. All of it can
//! still be changed in a closed search, since records and names come late.

use stopa_domain::casualties::{Care, ChecklistStep, Priority, Room, distribute};
use stopa_domain::{HospitalId, SearchId, TaskProgress, UserId};
use stopa_protocol::{
    Acknowledgement, Carrying, Casualty, Crossing, ErrorCode, Happening, Hospital, Incident,
    IncidentReport, ListedIncident, Scene, SitePlace, Stay, StepMarks,
};

use super::accounts::Caller;
use super::{LONGEST_LINE, log, searches, tidy};
use crate::app::{App, now};
use crate::db::{Conn, Tx, casualties};
use crate::error::{Result, not_found, refused};

const MOST_PLACES: usize = 100;
const MOST_POINTS: usize = 500;
const MOST_STAYS: usize = 5000;

pub(super) fn check(incident: &Incident) -> Result<()> {
    let is_sound = |(key, SitePlace { part, points }): (&String, &SitePlace)| {
        key.len() <= LONGEST_LINE && (part.least_points()..=MOST_POINTS).contains(&points.len())
    };
    if !(3..=4).contains(&incident.alarm_level) {
        Err(refused(ErrorCode::BadRequest, "the alarm level is 3 or 4"))
    } else if incident.site.len() > MOST_PLACES || !incident.site.iter().all(is_sound) {
        Err(refused(
            ErrorCode::BadShape,
            format!(
                "a site plan has up to {MOST_PLACES} whole shapes of up to {MOST_POINTS} points"
            ),
        ))
    } else {
        Ok(())
    }
}

pub(super) async fn note_declaration(
    tx: &mut Tx,
    search: SearchId,
    by: UserId,
    is_declared: bool,
) -> Result<()> {
    if !is_declared && !casualties::of_search(tx, search).await?.is_empty() {
        return Err(refused(
            ErrorCode::InUse,
            "an incident that has cards cannot be withdrawn",
        ));
    }
    log::note(tx, search, by, Happening::Incident { is_declared }).await
}

/// Does nothing if it has been declared.
pub(super) async fn declare(tx: &mut Tx, id: SearchId, by: UserId) -> Result<()> {
    let mut search = searches::find(tx, id).await?;
    if search.details.incident.is_some() {
        return Ok(());
    }
    search.details.incident = Some(Incident::default());
    note_declaration(tx, id, by, true).await?;
    searches::announce(tx, &search).await
}

pub(super) async fn find(conn: &mut Conn, search: SearchId) -> Result<Incident> {
    searches::find(conn, search)
        .await?
        .details
        .incident
        .ok_or_else(|| not_found("incident"))
}

pub async fn list(app: &App) -> Result<Vec<ListedIncident>> {
    let declared = searches::list(app)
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
    app: &App,
    search: SearchId,
    with_medical_data: bool,
) -> Result<IncidentReport> {
    let conn = &mut *app.db.read().await?;
    let incident = find(conn, search).await?;
    let scene = casualties::scene(conn, search).await?;
    let mut report = IncidentReport {
        search,
        incident,
        scene,
        casualties: casualties::of_search(conn, search).await?,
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

async fn open_scene(app: &App, search: SearchId) -> Result<(Tx, Scene)> {
    let mut tx = app.db.write().await?;
    find(&mut tx, search).await?;
    let scene = casualties::scene(&mut tx, search).await?;
    Ok((tx, scene))
}

async fn finish(mut tx: Tx, search: SearchId, scene: &Scene) -> Result<()> {
    if scene.hospitals.len() > MOST_PLACES || scene.stays.len() > MOST_STAYS {
        return Err(refused(
            ErrorCode::TooMany,
            format!("an incident can have up to {MOST_PLACES} hospitals and {MOST_STAYS} stays"),
        ));
    }
    casualties::set_scene(&mut tx, search, scene).await?;
    Ok(tx.commit().await?)
}

fn tidy_name(name: &mut String) -> Result<()> {
    tidy(name, "name", LONGEST_LINE)?;
    if name.is_empty() {
        Err(refused(ErrorCode::NameMissing, "the name is missing"))
    } else {
        Ok(())
    }
}

pub async fn save_hospital(app: &App, search: SearchId, mut hospital: Hospital) -> Result<()> {
    tidy_name(&mut hospital.name)?;
    let (tx, mut scene) = open_scene(app, search).await?;
    match scene.hospitals.iter_mut().find(|own| own.id == hospital.id) {
        Some(known) => *known = hospital,
        None => scene.hospitals.push(hospital),
    }
    finish(tx, search, &scene).await
}

pub async fn remove_hospital(app: &App, search: SearchId, id: HospitalId) -> Result<()> {
    let (mut tx, mut scene) = open_scene(app, search).await?;
    if casualties::of_search(&mut tx, search)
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
    app: &App,
    by: &Caller,
    search: SearchId,
    step: ChecklistStep,
    progress: TaskProgress,
) -> Result<()> {
    let (mut tx, mut scene) = open_scene(app, search).await?;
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
    app: &App,
    by: UserId,
    search: SearchId,
    Crossing {
        mut name,
        is_entering,
    }: Crossing,
) -> Result<()> {
    tidy_name(&mut name)?;
    let (mut tx, mut scene) = open_scene(app, search).await?;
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
