//! Checking and changing the details that a commander enters for a search.

use serde_json::Value;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::requests::DetailsEdit;
use stopa_protocol::{
    ErrorCode, Happening, Incident, Search, SearchDetails, SearchLine, SitePlace,
};

use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::base::merge_patch;
use crate::base::text::{MAX_LINE_CHARS, MAX_TEXT_CHARS, sanitize};
use crate::searches::db::{files, rows};
use crate::searches::{
    SearchesState, announce_and_commit, find, find_open, log, radio_plan, teams,
};

/// How many shapes an incident's site plan may have.
const MAX_SITE_PLACES: usize = 100;
/// How many points one of those shapes may have.
const MAX_SITE_POINTS: usize = 500;
const MAX_NARRATIVE_CHARS: usize = 20_000;
/// How many earlier values of an edit are tried. Each is tried while other writes wait.
const MAX_EXPECTED_VALUES: usize = 101;
const MAX_PERSONS: usize = 50;
const MAX_PEOPLE_IN_LINE: u16 = 300;
const MAX_WINDS_OR_LINES: usize = 200;
/// The details that can still be changed in a closed search: how its tracks count, and what only
/// the final report needs.
const EDITABLE_AFTER_CLOSING: [&str; 5] = ["units", "winds", "lines", "case_number", "narrative"];

/// Applies a JSON merge patch to a search's details, and tells all who were called.
pub async fn change_details(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    patch: Value,
) -> Result<Search> {
    let mut tx = state.base.db.write().await?;
    let search = apply_patch(&mut tx, commander, id, patch).await?;
    announce_and_commit(tx, search).await
}

/// Like [`change_details`], but refuses to replace a value that the commander has not seen.
pub async fn edit_details(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    edit: DetailsEdit,
) -> Result<Search> {
    let mut tx = state.base.db.write().await?;
    let stored = find(&mut tx, id).await?.details;
    // A patch that would change nothing says what is stored, however its texts were cleaned.
    let is_stored = |patch: &Value| {
        let patched = merge_patch::apply(&stored, patch).and_then(validate);
        patched.is_ok_and(|details| details == stored)
    };
    let mut expected = edit.was.iter().take(MAX_EXPECTED_VALUES);
    if !expected.any(is_stored) && !is_stored(&edit.patch) {
        return Err(refused(ErrorCode::Conflict, say!("conflict-check")));
    }
    let search = apply_patch(&mut tx, commander, id, edit.patch).await?;
    announce_and_commit(tx, search).await
}

/// Returns the search with a JSON merge patch applied to its details, for the caller to store. It
/// logs the change, and deletes the photos that the search no longer shows.
pub async fn apply_patch(
    tx: &mut Tx,
    commander: UserId,
    id: SearchId,
    patch: Value,
) -> Result<Search> {
    let is_allowed_after_closing = patch.as_object().is_some_and(|keys| {
        keys.keys()
            .all(|key| EDITABLE_AFTER_CLOSING.contains(&key.as_str()))
    });
    let search = if is_allowed_after_closing {
        find(tx, id).await?
    } else {
        find_open(tx, id).await?
    };
    let details = validate(merge_patch::apply(&search.details, &patch)?)?;

    for person in search.details.persons.values() {
        let Some(photo) = person.photo else { continue };
        let is_still_shown = details
            .persons
            .values()
            .any(|person| person.photo == Some(photo));
        if !is_still_shown {
            files::delete(tx, id, photo).await?;
        }
    }

    if details.incident.is_some() != search.details.incident.is_some() {
        check_and_note_declaration(tx, id, commander, details.incident.is_some()).await?;
    } else if details != search.details {
        let changes = log::field_changes(tx, &search.details, &details).await?;
        log::note(tx, id, commander, Happening::Details { patch, changes }).await?;
    }
    let mut search = search;
    let before = std::mem::replace(&mut search.details, details);
    teams::follow_units(tx, &before, &mut search).await?;
    Ok(search)
}

/// Logs that an incident with many casualties has been declared or withdrawn. It refuses to
/// withdraw one that has cards.
pub async fn check_and_note_declaration(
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

/// Returns the details with their texts cleaned, or the refusal for the first thing that is wrong
/// with them.
pub fn validate(mut details: SearchDetails) -> Result<SearchDetails> {
    sanitize(&mut details.title, "title", MAX_LINE_CHARS)?;
    sanitize(&mut details.description, "description", MAX_TEXT_CHARS)?;
    sanitize(&mut details.contact_name, "contact's name", MAX_LINE_CHARS)?;
    sanitize(
        &mut details.contact_phone,
        "contact's phone",
        MAX_LINE_CHARS,
    )?;
    sanitize(&mut details.case_number, "case number", MAX_LINE_CHARS)?;
    sanitize(&mut details.narrative, "narrative", MAX_NARRATIVE_CHARS)?;
    sanitize_persons(&mut details)?;
    radio_plan::sanitize(&mut details.radio)?;
    if let Some(incident) = &details.incident {
        validate_incident(incident)?;
    }
    validate_forces(&details)?;
    validate_lines_and_winds(&details)?;
    Ok(details)
}

/// Refuses too many missing persons, and cleans the texts that describe each.
fn sanitize_persons(details: &mut SearchDetails) -> Result<()> {
    let has_long_key = details.persons.keys().any(|key| key.len() > MAX_LINE_CHARS);
    if details.persons.len() > MAX_PERSONS || has_long_key {
        return Err(refused(
            ErrorCode::TooMany,
            say!("refusal-too-many-persons", count = MAX_PERSONS),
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
        for text in texts {
            sanitize(text, "missing person's detail", MAX_LINE_CHARS)?;
        }
    }
    Ok(())
}

/// Refuses an unknown alarm level, and a site plan that is too large or has an unfinished shape.
fn validate_incident(incident: &Incident) -> Result<()> {
    let is_valid = |(key, SitePlace { part, points }): (&String, &SitePlace)| {
        key.len() <= MAX_LINE_CHARS
            && (part.least_points()..=MAX_SITE_POINTS).contains(&points.len())
    };
    if !(3..=4).contains(&incident.alarm_level) {
        Err(refused(ErrorCode::BadRequest, say!("refusal-alarm-level")))
    } else if incident.site.len() > MAX_SITE_PLACES || !incident.site.iter().all(is_valid) {
        Err(refused(
            ErrorCode::BadShape,
            format!(
                "a site plan has up to {MAX_SITE_PLACES} whole shapes of up to \
                 {MAX_SITE_POINTS} points"
            ),
        ))
    } else {
        Ok(())
    }
}

/// Refuses a deadline or a speed that is not above zero.
fn validate_forces(details: &SearchDetails) -> Result<()> {
    let forces = &details.forces;
    let mut speeds = forces.speeds.values().chain(&forces.line_task_kmh);
    if forces.deadline_h == 0 || speeds.any(|&speed| speed < 0.01) {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-zero-speed")));
    }
    Ok(())
}

/// Refuses a search line that cannot have been walked, and too many lines or winds.
fn validate_lines_and_winds(details: &SearchDetails) -> Result<()> {
    let lines = &details.lines;
    let is_valid = |line: &SearchLine| {
        (2..=MAX_PEOPLE_IN_LINE).contains(&line.heads) && line.flanks[0] != line.flanks[1]
    };
    if !lines.values().all(is_valid) {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-bad-line", count = MAX_PEOPLE_IN_LINE),
        ));
    }

    let mut periods = lines.values().filter_map(|line| line.from.zip(line.until));
    if periods.any(|(from, until)| from > until) {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-line-ends-early"),
        ));
    }

    if details.winds.len().max(lines.len()) > MAX_WINDS_OR_LINES {
        return Err(refused(
            ErrorCode::TooMany,
            say!("refusal-too-many-winds", count = MAX_WINDS_OR_LINES),
        ));
    }

    // Each line is compared with itself too.
    let is_repeated =
        |line: &SearchLine| lines.values().filter(|other| line.repeats(other)).count() > 1;
    if lines.values().any(is_repeated) {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-line-repeated"),
        ));
    }
    Ok(())
}
