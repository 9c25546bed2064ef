//! One row's cells as values, or what is wrong with them.

use std::cell::RefCell;
use std::collections::HashMap;

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;
use stopa_domain::{Position, Timestamp};
use stopa_protocol::{CellFault, CellProblem};

use crate::places::objects::{FIRST, PLACE, SECOND, position_in};
use crate::spreadsheet::{self, Row, Sheet};

/// The folded headings that it may have.
pub type Column = &'static [&'static str];

pub const POSITION: [Column; 3] = [PLACE, FIRST, SECOND];
const LONGEST_TEXT: usize = 200;
/// A time of day alone that lies farther ahead than this is not after midnight, but a mistake.
const LONGEST_STEP_MS: i64 = 20 * 3_600_000;
const LONGEST_DATED_STEP_MS: i64 = 14 * 86_400_000;

pub fn has_position(sheet: &Sheet) -> bool {
    sheet
        .column(PLACE)
        .or(sheet.column(FIRST).and(sheet.column(SECOND)))
        .is_some()
}

/// Remembers where each column is, since a file can have a million rows.
pub struct Columns<'a> {
    sheet: &'a Sheet,
    known: RefCell<HashMap<&'static str, Option<usize>>>,
}

pub struct Cells<'a> {
    columns: &'a Columns<'a>,
    row: &'a Row,
}

impl<'a> Columns<'a> {
    pub fn of(sheet: &'a Sheet) -> Self {
        Self {
            sheet,
            known: RefCell::default(),
        }
    }

    pub fn cells(&'a self, row: &'a Row) -> Cells<'a> {
        Cells { columns: self, row }
    }

    /// Of several headings that would do, the one that is listed first.
    fn index(&self, column: Column) -> Option<usize> {
        *self
            .known
            .borrow_mut()
            .entry(column[0])
            .or_insert_with(|| column.iter().find_map(|name| self.sheet.column(&[name])))
    }
}

/// The day, if it is there, and the time of day. A cell that has lost its format holds days since 1899.
fn moment(text: &str) -> Option<(Option<Date>, Time)> {
    let Some((before, rest)) = text.split_once(':') else {
        let days = spreadsheet::number(text)
            .filter(|days| (0.0..1.0).contains(days) || (36_526.0..73_051.0).contains(days))?;
        let at =
            Timestamp(((days - 25_569.0) * 86_400.0).round() as i64 * 1000).local(&TimeZone::UTC);
        return Some(((days >= 1.0).then(|| at.date()), at.time()));
    };
    let day = before.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let mut parts = rest.split(':').map(|part| {
        spreadsheet::number(part)
            .filter(|own| (0.0..60.0).contains(own))
            .map(|own| own as i8)
    });
    let time = Time::new(
        before[day.len()..].parse().ok()?,
        parts.next()??,
        parts.next().unwrap_or(Some(0))?,
        0,
    )
    .ok()?;
    Some((
        if day.is_empty() {
            None
        } else {
            Some(spreadsheet::date(text).ok()?)
        },
        time,
    ))
}

impl Cells<'_> {
    pub fn row(&self) -> usize {
        self.row.number
    }

    pub fn get(&self, column: Column) -> &str {
        self.row.cell(self.columns.index(column))
    }

    pub fn text(&self, column: Column) -> String {
        self.get(column).chars().take(LONGEST_TEXT).collect()
    }

    pub fn fault(&self, column: Column, fault: CellFault) -> CellProblem {
        let heading = self
            .columns
            .index(column)
            .and_then(|at| self.columns.sheet.headings.get(at))
            .cloned();
        CellProblem {
            row: self.row(),
            column: heading.unwrap_or_default(),
            value: self.text(column),
            fault,
        }
    }

    /// None if the cell is empty.
    fn read<T>(
        &self,
        column: Column,
        fault: CellFault,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, CellProblem> {
        Some(self.get(column))
            .filter(|text| !text.is_empty())
            .map(|text| read(text).ok_or_else(|| self.fault(column, fault)))
            .transpose()
    }

    pub fn name(&self, column: Column) -> Result<String, CellProblem> {
        Some(self.text(column))
            .filter(|name| !name.is_empty())
            .ok_or_else(|| self.fault(column, CellFault::Missing))
    }

    pub fn number(&self, column: Column) -> Result<Option<f64>, CellProblem> {
        self.read(column, CellFault::NotANumber, |text| {
            spreadsheet::number(text)
                .filter(|own| (0.0..1e10).contains(own) && !spreadsheet::may_be_thousands(text))
        })
    }

    pub fn count(&self, column: Column) -> Result<Option<u16>, CellProblem> {
        self.read(column, CellFault::NotANumber, |text| {
            spreadsheet::number(text)
                .filter(|_| !spreadsheet::may_be_thousands(text))?
                .to_string()
                .parse()
                .ok()
        })
    }

    pub fn day(&self, column: Column) -> Result<Option<Date>, CellProblem> {
        self.read(column, CellFault::NotATime, |text| {
            spreadsheet::date(text).ok()
        })
    }

    pub fn position(&self) -> Result<Position, CellProblem> {
        let column = if self.columns.index(PLACE).is_some() {
            PLACE
        } else {
            FIRST
        };
        position_in(self.row, POSITION.map(|own| self.columns.index(own))).map_err(|value| {
            CellProblem {
                value,
                ..self.fault(column, CellFault::NotAPosition)
            }
        })
    }

    /// A time of day alone is on `day`, or else the first such time from `earliest` on. That also settles the hour that
    /// comes twice in autumn.
    pub fn time(
        &self,
        column: Column,
        day: Option<Date>,
        earliest: Option<Timestamp>,
        zone: &TimeZone,
    ) -> Result<Option<Timestamp>, CellProblem> {
        let Some((own_day, time)) = self.read(column, CellFault::NotATime, moment)? else {
            return Ok(None);
        };
        let Some(first) = own_day.or(day).or(earliest.map(|at| at.local(zone).date())) else {
            return Err(self.fault(column, CellFault::NotATime));
        };
        let days = [
            Some(first),
            first.tomorrow().ok().filter(|_| own_day.is_none()),
        ];
        let readings = days.into_iter().flatten().flat_map(|day| {
            let local = zone.to_ambiguous_timestamp(day.to_datetime(time));
            [local.compatible(), local.later()]
        });
        let follows = |at: &Timestamp| {
            earliest.is_none_or(|earliest| {
                (0..=if own_day.is_some() {
                    LONGEST_DATED_STEP_MS
                } else {
                    LONGEST_STEP_MS
                })
                    .contains(&at.millis_after(earliest))
            })
        };
        readings
            .flatten()
            .map(|own| Timestamp(own.as_millisecond()))
            .find(follows)
            .map(Some)
            .ok_or_else(|| self.fault(column, CellFault::OutOfOrder))
    }
}
