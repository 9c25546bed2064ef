//! One row's cells as values, or what is wrong with them.

use std::cell::RefCell;
use std::collections::HashMap;

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;
use stopa_domain::{Position, Timestamp};
use stopa_protocol::{CellFault, CellProblem};

use crate::places::objects::{BOTH_COORDINATES, FIRST_COORDINATE, SECOND_COORDINATE, position_in};
use crate::spreadsheet::{self, Row, Sheet};

/// A column, given by the folded headings that it may have.
pub type Column = &'static [&'static str];

/// The columns that a position is read from: either the first, or the other two.
pub const POSITION: [Column; 3] = [BOTH_COORDINATES, FIRST_COORDINATE, SECOND_COORDINATE];
const MAX_TEXT_CHARS: usize = 200;
/// How far a time of day alone may lie after the time before it. One that lies farther is not after
/// midnight, but a mistake.
const MAX_UNDATED_STEP_MS: i64 = 20 * 3_600_000;
/// How far a time with a date may lie after the time before it.
const MAX_DATED_STEP_MS: i64 = 14 * 86_400_000;

/// Whether a sheet has the columns for a position.
pub fn has_position(sheet: &Sheet) -> bool {
    let [both, first, second] = POSITION.map(|column| sheet.column(column).is_some());
    both || (first && second)
}

/// A cache of where each column is, since a file can have a million rows.
pub struct Columns<'a> {
    sheet: &'a Sheet,
    /// Each column's index, under its first heading.
    indexes: RefCell<HashMap<&'static str, Option<usize>>>,
}

/// One row, whose cells are read by column.
pub struct Cells<'a> {
    columns: &'a Columns<'a>,
    row: &'a Row,
}

impl<'a> Columns<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        Self {
            sheet,
            indexes: RefCell::default(),
        }
    }

    pub fn cells(&'a self, row: &'a Row) -> Cells<'a> {
        Cells { columns: self, row }
    }

    /// Returns a column's index in the sheet. Of several headings that would do, the one that is
    /// listed first wins.
    fn index(&self, column: Column) -> Option<usize> {
        *self
            .indexes
            .borrow_mut()
            .entry(column[0])
            .or_insert_with(|| column.iter().find_map(|name| self.sheet.column(&[name])))
    }
}

/// Parses a time of day, and the day if it is there. A cell that has lost its format holds days
/// since 1899.
fn parse_day_and_time(text: &str) -> Option<(Option<Date>, Time)> {
    let Some((before, rest)) = text.split_once(':') else {
        let days = spreadsheet::number(text)
            .filter(|days| (0.0..1.0).contains(days) || (36_526.0..73_051.0).contains(days))?;
        let unix_seconds = ((days - 25_569.0) * 86_400.0).round() as i64;
        let at = Timestamp(unix_seconds * 1000).local(&TimeZone::UTC);
        return Some(((days >= 1.0).then(|| at.date()), at.time()));
    };

    let day_text = before.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let hour = before[day_text.len()..].parse().ok()?;
    let mut parts = rest.split(':').map(|part| {
        let value = spreadsheet::number(part)?;
        (0.0..60.0).contains(&value).then_some(value as i8)
    });
    let minute = parts.next()??;
    let second = parts.next().unwrap_or(Some(0))?;
    let time = Time::new(hour, minute, second, 0).ok()?;

    if day_text.is_empty() {
        return Some((None, time));
    }
    let day = spreadsheet::date(text).ok()?;
    Some((Some(day), time))
}

impl Cells<'_> {
    /// Returns the row's number as a spreadsheet shows it.
    pub fn row(&self) -> usize {
        self.row.number
    }

    /// Returns a cell's text, which is empty if the column is missing.
    pub fn get(&self, column: Column) -> &str {
        self.row.cell(self.columns.index(column))
    }

    /// Returns a cell's text, cut to the length that is kept.
    pub fn text(&self, column: Column) -> String {
        self.get(column).chars().take(MAX_TEXT_CHARS).collect()
    }

    /// Returns the report of a fault in one cell.
    pub fn fault(&self, column: Column, fault: CellFault) -> CellProblem {
        let heading = self
            .columns
            .index(column)
            .and_then(|index| self.columns.sheet.headings.get(index))
            .cloned();
        CellProblem {
            row: self.row(),
            column: heading.unwrap_or_default(),
            value: self.text(column),
            fault,
        }
    }

    /// Parses a cell with `parse`, and reports `fault` if that fails. An empty cell gives `None`.
    fn read<T>(
        &self,
        column: Column,
        fault: CellFault,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, CellProblem> {
        let text = self.get(column);
        if text.is_empty() {
            return Ok(None);
        }
        parse(text)
            .map(Some)
            .ok_or_else(|| self.fault(column, fault))
    }

    /// Reads a text that must not be empty.
    pub fn name(&self, column: Column) -> Result<String, CellProblem> {
        let name = self.text(column);
        if name.is_empty() {
            return Err(self.fault(column, CellFault::Missing));
        }
        Ok(name)
    }

    /// Reads a number that is not negative. One such as "1,250", which has two readings, is a
    /// fault.
    pub fn number(&self, column: Column) -> Result<Option<f64>, CellProblem> {
        self.read(column, CellFault::NotANumber, |text| {
            spreadsheet::number(text)
                .filter(|value| (0.0..1e10).contains(value) && !spreadsheet::may_be_thousands(text))
        })
    }

    /// Reads a whole number.
    pub fn count(&self, column: Column) -> Result<Option<u16>, CellProblem> {
        self.read(column, CellFault::NotANumber, |text| {
            if spreadsheet::may_be_thousands(text) {
                return None;
            }
            spreadsheet::number(text)?.to_string().parse().ok()
        })
    }

    pub fn day(&self, column: Column) -> Result<Option<Date>, CellProblem> {
        self.read(column, CellFault::NotATime, |text| {
            spreadsheet::date(text).ok()
        })
    }

    /// Reads the row's position, from one column or from two.
    pub fn position(&self) -> Result<Position, CellProblem> {
        let column = if self.columns.index(BOTH_COORDINATES).is_some() {
            BOTH_COORDINATES
        } else {
            FIRST_COORDINATE
        };
        let indexes = POSITION.map(|column| self.columns.index(column));
        position_in(self.row, indexes).map_err(|error| CellProblem {
            value: error.text,
            ..self.fault(column, CellFault::NotAPosition)
        })
    }

    /// Reads a time in `zone`, which must follow `earliest`. A time of day alone is on `day`, or
    /// else is the first such time from `earliest` on. That also settles the hour that comes twice
    /// in autumn.
    pub fn time(
        &self,
        column: Column,
        day: Option<Date>,
        earliest: Option<Timestamp>,
        zone: &TimeZone,
    ) -> Result<Option<Timestamp>, CellProblem> {
        let Some((written_day, time)) =
            self.read(column, CellFault::NotATime, parse_day_and_time)?
        else {
            return Ok(None);
        };
        let day_of_earliest = earliest.map(|at| at.local(zone).date());
        let Some(first_day) = written_day.or(day).or(day_of_earliest) else {
            return Err(self.fault(column, CellFault::NotATime));
        };
        let (next_day, max_step_ms) = if written_day.is_some() {
            (None, MAX_DATED_STEP_MS)
        } else {
            (first_day.tomorrow().ok(), MAX_UNDATED_STEP_MS)
        };

        let candidates = std::iter::once(first_day).chain(next_day).flat_map(|day| {
            let local = zone.to_ambiguous_timestamp(day.to_datetime(time));
            [local.compatible(), local.later()]
        });
        let is_in_order = |at: &Timestamp| {
            earliest.is_none_or(|earliest| (0..=max_step_ms).contains(&at.millis_after(earliest)))
        };
        candidates
            .flatten()
            .map(|candidate| Timestamp(candidate.as_millisecond()))
            .find(is_in_order)
            .map(Some)
            .ok_or_else(|| self.fault(column, CellFault::OutOfOrder))
    }
}
