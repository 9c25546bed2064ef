//! Correcting a row of attendance, and adding one. A closed search takes both, since claims come in
//! after it.

use std::time::Duration;

use stopa_domain::{SearchId, Timestamp, UserId};
use stopa_protocol::{
    Attendance, AttendanceCorrection, AttendanceEdit, ErrorCode, Happening, MAX_TEAM_HEADS,
    NewAttendance, Search,
};

use crate::accounts::db::users;
use crate::accounts::three_way::{self, Conflict};
use crate::attendance::db::StoredCorrection;
use crate::attendance::rows::Measured;
use crate::attendance::{AttendanceState, db, rows};
use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::db::Tx;
use crate::base::error::{Error, Result, not_found, refused};
use crate::base::language::{self, say};
use crate::callout::later;
use crate::searches::{self, log};

/// How long before the opening of a search, or after its closing, someone may have been on the road
/// for it.
pub const MARGIN: Duration = Duration::from_hours(24);
/// A typed time has no seconds, so it may seem this much earlier than it is.
const PRECISION: Duration = Duration::from_mins(1);
const MAX_DRIVEN_KM: u32 = 2000;
const MAX_WALKED_KM: u32 = 200;

/// Changes those figures of a row that the caller has changed, and returns the search's rows. It
/// refuses if someone else has changed the same figure.
pub async fn edit(
    state: &AttendanceState,
    commander: UserId,
    search: SearchId,
    (user, part): (UserId, i64),
    AttendanceEdit { was, now }: AttendanceEdit,
) -> Result<Vec<Attendance>> {
    let measured = rows::measure(state, search).await?;
    let mut tx = state.base.db.write().await?;
    searches::find(&mut tx, search).await?;
    let all = measured.read_corrected(&mut tx).await?;
    let before = all
        .into_iter()
        .find(|row| (row.user, row.part) == (user, part))
        .ok_or_else(|| not_found("row of attendance"))?;

    let config = &state.base.config;
    let describe = |conflict: &Conflict| {
        let is_time = conflict
            .path
            .first()
            .is_some_and(|name| name.ends_with("_at"));
        match conflict.theirs.as_i64().filter(|_| is_time) {
            Some(millis) => in_words(config, Timestamp(millis)),
            None => three_way::in_words(&conflict.theirs),
        }
    };
    let correction = StoredCorrection {
        user,
        part,
        is_added: false,
        figures: three_way::merge(&was, &now, &before.correction, describe)?,
    };
    save(config, tx, commander, &measured, correction, Some(before)).await
}

/// Adds a row for a member, and returns the search's rows.
pub async fn add(
    state: &AttendanceState,
    commander: UserId,
    search: SearchId,
    NewAttendance { user, figures }: NewAttendance,
) -> Result<Vec<Attendance>> {
    let measured = rows::measure(state, search).await?;
    let mut tx = state.base.db.write().await?;
    searches::find(&mut tx, search).await?;
    if users::member(&mut tx, user).await?.is_none() {
        return Err(not_found("person"));
    }
    // The other rows have a time as their key, so these count from 1.
    let stored = db::corrections(&mut tx, search).await?;
    let added = stored.iter().filter(|stored| stored.is_added).count();
    let correction = StoredCorrection {
        user,
        part: added as i64 + 1,
        is_added: true,
        figures,
    };
    save(
        &state.base.config,
        tx,
        commander,
        &measured,
        correction,
        None,
    )
    .await
}

/// Stores and logs a correction, and commits, unless the row that it gives cannot be right.
async fn save(
    config: &Config,
    mut tx: Tx,
    commander: UserId,
    measured: &Measured,
    correction: StoredCorrection,
    before: Option<Attendance>,
) -> Result<Vec<Attendance>> {
    let search = &measured.search;
    check_figures(config, search, &correction.figures)?;
    db::save_correction(&mut tx, search.id, &correction).await?;
    let all = measured.read_corrected(&mut tx).await?;
    let after = all
        .iter()
        .find(|row| (row.user, row.part) == (correction.user, correction.part))
        .ok_or_else(|| not_found("row of attendance"))?;
    if !after.is_absent {
        check_row(config, after, &all)?;
    }

    if before
        .as_ref()
        .is_none_or(|before| before.correction != after.correction)
    {
        let happening = Happening::Attendance {
            before: before.map(Box::new),
            after: Box::new(after.clone()),
        };
        log::note(&mut tx, search.id, commander, happening).await?;
    }
    tx.commit().await?;
    Ok(all)
}

fn bad_figure(cause: String) -> Error {
    refused(ErrorCode::BadRequest, cause)
}

fn in_words(config: &Config, at: Timestamp) -> String {
    later::in_words(config, language::current(), at)
}

/// Returns the names of a row's four times, in the order in which they must follow each other.
fn time_names() -> [String; 4] {
    [
        say!("attendance-called"),
        say!("attendance-left"),
        say!("attendance-arrived"),
        say!("attendance-released"),
    ]
}

fn entered_times(figures: &AttendanceCorrection) -> [Option<Timestamp>; 4] {
    [
        figures.called_at,
        figures.left_at,
        figures.arrived_at,
        figures.released_at,
    ]
}

/// Refuses a figure that is wrong whatever the others are.
fn check_figures(config: &Config, search: &Search, figures: &AttendanceCorrection) -> Result<()> {
    let ranges = [
        (
            say!("attendance-heads"),
            figures.heads.map(f64::from),
            1,
            u32::from(MAX_TEAM_HEADS),
        ),
        (
            say!("attendance-driven"),
            figures.driven_km,
            0,
            MAX_DRIVEN_KM,
        ),
        (
            say!("attendance-walked"),
            figures.walked_km,
            0,
            MAX_WALKED_KM,
        ),
    ];
    for (what, value, least, most) in ranges {
        if value.is_some_and(|value| !(f64::from(least)..=f64::from(most)).contains(&value)) {
            return Err(bad_figure(say!(
                "refusal-attendance-range",
                what = what,
                least = least,
                most = most
            )));
        }
    }

    let earliest = search.opened_at - MARGIN;
    let latest = search.closed_at.unwrap_or_else(now) + MARGIN;
    for (what, at) in time_names().into_iter().zip(entered_times(figures)) {
        let Some(at) = at else { continue };
        let time = in_words(config, at);
        if at > now() + PRECISION {
            return Err(bad_figure(say!(
                "refusal-attendance-future",
                what = what,
                time = time
            )));
        }
        if !(earliest..=latest).contains(&at) {
            return Err(bad_figure(say!(
                "refusal-attendance-far",
                what = what,
                time = time
            )));
        }
    }
    Ok(())
}

/// Refuses a corrected row whose figures contradict each other, or that claims the same hours as
/// another row of the same user.
fn check_row(config: &Config, row: &Attendance, all: &[Attendance]) -> Result<()> {
    let names = time_names();
    let entered = entered_times(&row.correction);
    let times = [row.called_at, row.left_at, row.arrived_at, row.released_at];
    for first in 0..times.len() {
        for second in first + 1..times.len() {
            if let (Some(earlier), Some(later)) = (times[first], times[second])
                && (entered[first].is_some() || entered[second].is_some())
                && earlier.since(later) >= PRECISION
            {
                return Err(bad_figure(say!(
                    "refusal-attendance-order",
                    first = names[first].as_str(),
                    first_time = in_words(config, earlier),
                    second = names[second].as_str(),
                    second_time = in_words(config, later),
                )));
            }
        }
    }

    let Some(start) = row.began_at() else {
        let is_untouched = row.team.is_some() && row.correction == AttendanceCorrection::default();
        return if is_untouched {
            Ok(())
        } else {
            Err(bad_figure(say!("refusal-attendance-no-start")))
        };
    };
    let end = row.released_at.unwrap_or_else(now);
    if Duration::from_mins(row.field_min.into()) > end.since(start) + PRECISION {
        let hours = language::current().decimal(row.hours, 2);
        return Err(bad_figure(say!("refusal-attendance-field", hours = hours)));
    }

    let others = all
        .iter()
        .filter(|other| other.user == row.user && other.part != row.part);
    for other in others.filter(|other| !other.is_absent) {
        let other_end = other.released_at.unwrap_or_else(now);
        if let Some(other_start) = other.began_at()
            && end.min(other_end).since(start.max(other_start)) >= PRECISION
        {
            let time = in_words(config, other_start);
            return Err(bad_figure(say!(
                "refusal-attendance-overlap",
                name = row.name.as_str(),
                time = time
            )));
        }
    }
    Ok(())
}
