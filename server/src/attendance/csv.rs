//! Attendance and the season's sums as CSV, for a spreadsheet.

use stopa_domain::Timestamp;
use stopa_geodata::spreadsheet;
use stopa_protocol::{Attendance, AttendanceCorrection, SeasonSum};
use stopa_texts::{Language, text};

use crate::base::http::files::LocaleQuery;

/// Writes a search's rows, without those that are struck out. What is not known is an empty cell.
pub fn of_search(rows: &[Attendance], locale: LocaleQuery) -> std::io::Result<Vec<u8>> {
    let language = locale.language;
    let time = |at: Option<Timestamp>| {
        let local = at.map(|at| at.shifted(i64::from(locale.utc_offset_minutes) * 60_000));
        let local = local.map(|at| at.local(&jiff::tz::TimeZone::UTC));
        let text = local.map(|at| at.strftime("%Y-%m-%d %H:%M").to_string());
        text.unwrap_or_default()
    };
    let length = |km: Option<f64>| km.map(|km| language.decimal(km, 1)).unwrap_or_default();

    let mut headings = language.attendance_headings().to_vec();
    headings.push(text!(language, "attendance-note"));
    let mut lines = vec![headings];
    for row in rows.iter().filter(|row| !row.is_absent) {
        let note = if row.correction == AttendanceCorrection::default() {
            String::new()
        } else {
            text!(language, "attendance-corrected")
        };
        // The team's own row counts this person, so the column adds up without them.
        let heads = if row.part_of.is_empty() {
            row.heads.to_string()
        } else {
            String::new()
        };
        lines.push(vec![
            language.attendance_name(row),
            row.organisation.clone(),
            heads,
            time(row.called_at),
            time(row.left_at),
            time(row.arrived_at),
            language.decimal(f64::from(row.field_min) / 60.0, 2),
            time(row.released_at),
            language.decimal(row.hours, 2),
            length(row.driven_km),
            length(row.walked_km),
            note,
        ]);
    }
    spreadsheet::write(lines)
}

/// Writes the members' sums.
pub fn of_season(sums: &[SeasonSum], language: Language) -> std::io::Result<Vec<u8>> {
    let lines = sums.iter().map(|sum| language.season_cells(sum).to_vec());
    spreadsheet::write(
        [language.season_headings().to_vec()]
            .into_iter()
            .chain(lines),
    )
}
