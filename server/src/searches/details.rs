//! Opening a search, and its details.

use serde_json::Value;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::{
    ErrorCode, Happening, Incident, Search, SearchDetails, SearchLine, SitePlace,
};

use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::merge_patch;
use crate::base::text::{MAX_LINE_CHARS, MAX_TEXT_CHARS, sanitize};
use crate::searches::db::rows;
use crate::searches::{SearchesState, announce_and_commit, db, find, find_open, log, radio_plan};

const MAX_SITE_POINTS: usize = 500;
const MOST_PERSONS: usize = 50;
const MOST_HEADS: u16 = 300;
const MOST_ENTRIES: usize = 200;

pub fn validate(mut details: SearchDetails) -> Result<SearchDetails> {
    sanitize(&mut details.title, "title", MAX_LINE_CHARS)?;
    sanitize(&mut details.description, "description", MAX_TEXT_CHARS)?;
    sanitize(&mut details.contact_name, "contact's name", MAX_LINE_CHARS)?;
    sanitize(
        &mut details.contact_phone,
        "contact's phone",
        MAX_LINE_CHARS,
    )?;
    if details.persons.len() > MOST_PERSONS
        || details.persons.keys().any(|key| key.len() > MAX_LINE_CHARS)
    {
        return Err(refused(
            ErrorCode::TooMany,
            format!("a search can be for up to {MOST_PERSONS} people"),
        ));
    }
    for person in details.persons.values_mut() {
        let texts = [
            &mut person.name,
            &mut person.fitness,
            &mut person.health,
            &mut person.build,
            &mut person.hair,
            &mut person.clothing,
        ];
        texts
            .into_iter()
            .try_for_each(|text| sanitize(text, "missing person's detail", MAX_LINE_CHARS))?;
    }
    radio_plan::sanitize(&mut details.radio)?;
    details.incident.iter().try_for_each(validate_incident)?;
    let forces = &details.forces;
    if forces.deadline_h == 0
        || forces
            .speeds
            .values()
            .chain(&forces.line_task_kmh)
            .any(|&speed| speed < 0.01)
    {
        return Err(refused(
            ErrorCode::BadRequest,
            "a deadline or a speed must be above zero",
        ));
    }
    let is_sound = |line: &SearchLine| {
        (2..=MOST_HEADS).contains(&line.heads) && line.flanks[0] != line.flanks[1]
    };
    if !details.lines.values().all(is_sound) {
        return Err(refused(
            ErrorCode::BadRequest,
            format!("a line has two different flanks, and 2 to {MOST_HEADS} people"),
        ));
    } else if details
        .lines
        .values()
        .filter_map(|line| line.from.zip(line.until))
        .any(|(from, until)| from > until)
    {
        return Err(refused(
            ErrorCode::BadRequest,
            "the line ends before it begins",
        ));
    } else if details.winds.len().max(details.lines.len()) > MOST_ENTRIES {
        return Err(refused(
            ErrorCode::TooMany,
            format!("a search can have up to {MOST_ENTRIES} winds and lines"),
        ));
    } else if details.lines.values().any(|line| {
        details
            .lines
            .values()
            .filter(|other| line.repeats(other))
            .count()
            > 1
    }) {
        return Err(refused(
            ErrorCode::BadRequest,
            "the same two flanks cannot be in two lines at once",
        ));
    }
    Ok(details)
}

pub async fn change_details(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    patch: Value,
) -> Result<Search> {
    let mut tx = state.base.db.write().await?;
    let search = patched(&mut tx, commander, id, patch).await?;
    announce_and_commit(tx, search).await
}

const MAX_SITE_PLACES: usize = 100;

/// Also deletes the photos that the search no longer shows.
pub async fn patched(tx: &mut Tx, commander: UserId, id: SearchId, patch: Value) -> Result<Search> {
    // How tracks count can be settled after the end, as the tracks themselves can.
    let is_of_tracks = patch.as_object().is_some_and(|keys| {
        keys.keys()
            .all(|key| ["units", "winds", "lines"].contains(&key.as_str()))
    });
    let search = if is_of_tracks {
        find(tx, id).await?
    } else {
        find_open(tx, id).await?
    };
    let details = validate(merge_patch::apply(&search.details, &patch)?)?;
    for photo in search
        .details
        .persons
        .values()
        .filter_map(|person| person.photo)
    {
        if details
            .persons
            .values()
            .all(|person| person.photo != Some(photo))
        {
            db::files::delete(tx, id, photo).await?;
        }
    }
    if details.incident.is_some() != search.details.incident.is_some() {
        note_declaration(tx, id, commander, details.incident.is_some()).await?;
    } else if details != search.details {
        log::note(tx, id, commander, Happening::Details { patch }).await?;
    }
    Ok(Search { details, ..search })
}

pub fn validate_incident(incident: &Incident) -> Result<()> {
    let is_sound = |(key, SitePlace { part, points }): (&String, &SitePlace)| {
        key.len() <= MAX_LINE_CHARS
            && (part.least_points()..=MAX_SITE_POINTS).contains(&points.len())
    };
    if !(3..=4).contains(&incident.alarm_level) {
        Err(refused(ErrorCode::BadRequest, "the alarm level is 3 or 4"))
    } else if incident.site.len() > MAX_SITE_PLACES || !incident.site.iter().all(is_sound) {
        Err(refused(
            ErrorCode::BadShape,
            format!(
                "a site plan has up to {MAX_SITE_PLACES} whole shapes of up to {MAX_SITE_POINTS} points"
            ),
        ))
    } else {
        Ok(())
    }
}

pub async fn note_declaration(
    tx: &mut Tx,
    search: SearchId,
    by: UserId,
    is_declared: bool,
) -> Result<()> {
    if !is_declared && rows::has_casualty_cards(tx, search).await? {
        return Err(refused(
            ErrorCode::InUse,
            "an incident that has cards cannot be withdrawn",
        ));
    }
    log::note(tx, search, by, Happening::Incident { is_declared }).await
}
