//! The table of attendance, as the console and paper show it.

use stopa_domain::Timestamp;
use stopa_protocol::{Attendance, AttendanceTotals, SeasonSum};

use crate::{Language, text};

/// What stands in a cell whose figure is not known.
const UNKNOWN: &str = "–";

impl Language {
    /// Returns the headings of [`Self::attendance_cells`].
    pub fn attendance_headings(self) -> [String; 11] {
        [
            text!(self, "attendance-name"),
            text!(self, "attendance-organisation"),
            text!(self, "attendance-heads"),
            text!(self, "attendance-called"),
            text!(self, "attendance-left"),
            text!(self, "attendance-arrived"),
            text!(self, "attendance-field"),
            text!(self, "attendance-released"),
            text!(self, "attendance-hours"),
            text!(self, "attendance-driven"),
            text!(self, "attendance-walked"),
        ]
    }

    /// Writes one row of attendance. `local` writes a time in the reader's zone.
    pub fn attendance_cells(
        self,
        row: &Attendance,
        local: impl Fn(Timestamp) -> String,
    ) -> [String; 11] {
        let time = |at: Option<Timestamp>| at.map_or_else(|| UNKNOWN.into(), &local);
        let length = |km: Option<f64>| km.map_or_else(|| UNKNOWN.into(), |km| self.decimal(km, 1));
        [
            self.attendance_name(row),
            row.organisation.clone(),
            row.heads.to_string(),
            time(row.called_at),
            time(row.left_at),
            time(row.arrived_at),
            self.decimal(f64::from(row.field_min) / 60.0, 1),
            time(row.released_at),
            self.decimal(row.hours, 1),
            length(row.driven_km),
            length(row.walked_km),
        ]
    }

    /// Returns a row's name, with that of the team whose own row counts the person too.
    pub fn attendance_name(self, row: &Attendance) -> String {
        if row.part_of.is_empty() {
            return row.name.clone();
        }
        let name = row.name.as_str();
        text!(
            self,
            "attendance-part-of",
            name = name,
            team = row.part_of.as_str()
        )
    }

    /// Writes a time for a reader whose zone is not known.
    pub(crate) fn in_utc(self, at: Timestamp) -> String {
        let minute = at.0.div_euclid(60_000).rem_euclid(24 * 60);
        format!(
            "{} {}:{:02} UTC",
            self.date(at.date()),
            minute / 60,
            minute % 60
        )
    }

    /// Writes what a correction has changed in a row. With no `before`, the row is new.
    pub(crate) fn attendance_entry(
        self,
        before: Option<&Attendance>,
        after: &Attendance,
        local: &dyn Fn(Timestamp) -> String,
    ) -> String {
        let old = before.map(|before| self.attendance_cells(before, local));
        let new = self.attendance_cells(after, local);
        let mut changes = Vec::new();
        // The first two cells, the name and the organisation, are no figures.
        for (index, heading) in self.attendance_headings().iter().enumerate().skip(2) {
            match old.as_ref().map(|old| &old[index]) {
                Some(old) if *old != new[index] => {
                    changes.push(format!("{heading} {old} → {}", new[index]))
                }
                None if new[index] != UNKNOWN => changes.push(format!("{heading} {}", new[index])),
                _ => {}
            }
        }
        match (
            before.is_some_and(|before| before.is_absent),
            after.is_absent,
        ) {
            (false, true) => changes.push(text!(self, "attendance-struck")),
            (true, false) => changes.push(text!(self, "attendance-restored")),
            _ => {}
        }
        if changes.is_empty() {
            changes.push(text!(self, "attendance-corrected"));
        }
        text!(
            self,
            "log-attendance",
            name = after.name.as_str(),
            changes = changes.join("; ")
        )
    }

    /// Returns the headings of [`Self::season_cells`].
    pub fn season_headings(self) -> [String; 6] {
        [
            text!(self, "attendance-name"),
            text!(self, "season-searches"),
            text!(self, "attendance-hours"),
            text!(self, "attendance-field"),
            text!(self, "attendance-driven"),
            text!(self, "attendance-walked"),
        ]
    }

    /// Writes one member's sums.
    pub fn season_cells(self, sum: &SeasonSum) -> [String; 6] {
        [
            sum.name.clone(),
            sum.searches.to_string(),
            self.decimal(sum.hours, 2),
            self.decimal(f64::from(sum.field_min) / 60.0, 2),
            self.decimal(sum.driven_km, 1),
            self.decimal(sum.walked_km, 1),
        ]
    }

    /// Writes the sums of a search's attendance as one line.
    pub fn attendance_totals(self, rows: &[Attendance]) -> String {
        let totals = AttendanceTotals::of(rows);
        text!(
            self,
            "attendance-totals",
            count = totals.people,
            hours = self.decimal(totals.person_hours, 1),
            driven = self.decimal(totals.driven_km, 1),
            walked = self.decimal(totals.walked_km, 1),
        )
    }
}
