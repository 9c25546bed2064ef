//! Each member's sums for a year, over the searches that are kept and those that have been erased.

use std::collections::HashSet;

use stopa_domain::{Date, SearchKind, Timestamp, UserId};
use stopa_protocol::{Attendance, ErrorCode, Search, SeasonSum};

use crate::accounts::db::users;
use crate::attendance::corrections::MARGIN;
use crate::attendance::db::SeasonRow;
use crate::attendance::rows::Measured;
use crate::attendance::{AttendanceState, db, rows};
use crate::base::config::Config;
use crate::base::db::Tx;
use crate::base::error::{Error, Result, refused};
use crate::base::language::say;
use crate::searches;

/// Sets a search's members' rows aside. Call it in the transaction that begins the erasure, so that
/// they count once whatever fails.
pub async fn set_aside(tx: &mut Tx, measured: &Measured) -> Result<()> {
    let rows = measured.read_corrected(tx).await?;
    Ok(db::insert_past(tx, &season_rows(&measured.search, &rows)).await?)
}

/// Returns what the sums need of a search's rows. A test is no work, and gives none.
fn season_rows(search: &Search, rows: &[Attendance]) -> Vec<SeasonRow> {
    let kind = search.details.kind;
    let counted = rows
        .iter()
        .filter(|row| row.is_member && row.counts() && kind != SearchKind::Test);
    counted
        .map(|row| SeasonRow {
            user: row.user,
            opened_at: search.opened_at,
            kind,
            began_at: row.began_at().unwrap_or(search.opened_at),
            hours: row.hours,
            field_min: row.field_min,
            driven_km: row.driven_km.unwrap_or_default(),
            walked_km: row.walked_km.unwrap_or_default(),
        })
        .collect()
}

/// Returns the first moment of a year in the unit's time zone.
fn new_year(config: &Config, year: i16) -> Result<Timestamp> {
    let midnight = Date::new(year, 1, 1).map(|day| day.at(0, 0, 0, 0));
    let start = midnight.and_then(|midnight| config.time_zone.0.to_timestamp(midnight));
    let start = start.map_err(|_| refused(ErrorCode::BadRequest, say!("refusal-bad-year")))?;
    Ok(Timestamp(start.as_millisecond()))
}

/// Returns the sums of each member who turned out in `year`, by name. A turnout belongs to the year
/// in which it began.
pub async fn sums(
    state: &AttendanceState,
    year: i16,
    with_exercises: bool,
) -> Result<Vec<SeasonSum>> {
    let start = new_year(&state.base.config, year)?;
    let end = new_year(&state.base.config, year.saturating_add(1))?;
    let mut of_kept = Vec::new();
    let kept =
        searches::db::rows::kept(&mut *state.base.db.read_bulk().await?, 0, usize::MAX).await?;
    for search in kept {
        let has_ended_before = search.closed_at.is_some_and(|at| at + MARGIN < start);
        if has_ended_before
            || search.opened_at - MARGIN >= end
            || search.details.kind == SearchKind::Test
        {
            continue;
        }
        match rows::of_search(state, search.id).await {
            Ok(rows) => of_kept.extend(season_rows(&search, &rows)),
            Err(Error::Refused(problem)) if problem.code == ErrorCode::NotFound => continue,
            Err(error) => return Err(error),
        }
        // A year's trails must not all be in memory at once.
        if !search.is_open() {
            state.tracking.forget(search.id).await;
        }
    }

    let conn = &mut *state.base.db.read_bulk().await?;
    let mut rows = db::past(conn, start, end).await?;
    // A search that has been erased meanwhile is among the past rows by now.
    let erased: HashSet<_> = rows.iter().map(|row| (row.user, row.opened_at)).collect();
    of_kept.retain(|row| !erased.contains(&(row.user, row.opened_at)));
    rows.extend(of_kept);
    rows.retain(|row| {
        (start..end).contains(&row.began_at) && (with_exercises || row.kind == SearchKind::Real)
    });

    let members = users::all(conn).await?.into_iter();
    Ok(members
        .filter_map(|(user, member)| sum_of(user, member.name, &rows))
        .collect())
}

/// Adds up one member's rows, or returns `None` if they have none.
fn sum_of(user: UserId, name: String, all: &[SeasonRow]) -> Option<SeasonSum> {
    let rows: Vec<_> = all.iter().filter(|row| row.user == user).collect();
    let searches: HashSet<_> = rows.iter().map(|row| row.opened_at).collect();
    let total = |figure: fn(&SeasonRow) -> f64| {
        let sum: f64 = rows.iter().map(|row| figure(row)).sum();
        (sum * 100.0).round() / 100.0
    };
    (!rows.is_empty()).then(|| SeasonSum {
        user,
        name,
        searches: searches.len() as u32,
        hours: total(|row| row.hours),
        field_min: rows.iter().map(|row| row.field_min).sum(),
        driven_km: total(|row| row.driven_km),
        walked_km: total(|row| row.walked_km),
    })
}
