//! The tables that readiness is planned from, as CSV.

mod cells;
pub mod sample;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use jiff::tz::TimeZone;
use stopa_domain::Timestamp;
use stopa_domain::readiness::{DataSet, Urgency};
use stopa_protocol::{
    CellFault, CellProblem, Dispatch, Municipality, ReadinessData, ReceivingHospital, Site, Station,
};

use self::cells::{Cells, Column};
use crate::spreadsheet::{self, SheetError, folded};

const MAX_RECORDS: usize = 1_000_000;
/// The most rows in any table but that of the records.
const MAX_PLACES: usize = 3000;
/// How far apart two records of one call may be. An id that comes again after longer is another
/// call.
const SAME_CALL_MS: u64 = 3 * 3_600_000;

// An error names a missing column by its first two headings: the English and the Czech.
const NAME: Column = &[
    "name",
    "nazev",
    "obec",
    "stanoviste",
    "nemocnice",
    "misto",
    "municipality",
    "station",
    "hospital",
    "site",
];
const CREW: Column = &["crew", "posadka", "typposadky", "typ", "crewtype", "type"];
const PHYSICIAN: Column = &["physician", "lekar"];
const DIAGNOSES: Column = &["diagnoses", "diagnozy"];
const WEIGHT: Column = &[
    "population",
    "obyvatele",
    "pocetobyvatel",
    "vyjezdy",
    "volani",
    "inhabitants",
    "calls",
    "weight",
];
const PART: Column = &["district", "okres", "cast", "part"];
const MIN_COUNT: Column = &["least", "nejmene", "min"];
const MAX_COUNT: Column = &["most", "nejvice", "max"];
const PATIENT: Column = &["patient", "pacient", "udalost"];
const STATION: Column = &["station", "stanoviste"];
const PRIORITY: Column = &["priority", "priorita", "nalehavost"];
const DIAGNOSIS: Column = &["diagnosis", "diagnoza"];
const TRIP: Column = &["trip", "druh", "druhvyjezdu"];
const DAY: Column = &["date", "datum"];
/// The columns of a record's times, in the order in which they happen.
const TIMES: [Column; 7] = [
    &["call", "volani", "casvolani"],
    &["dispatch", "vyzva", "casvyzvy"],
    &["departure", "vyjezd", "casvyjezdu"],
    &["arrival", "prijezd", "casprijezdu"],
    &["leftscene", "odjezd", "casodjezdu"],
    &["athospital", "vnemocnici", "prijezddonemocnice"],
    &["free", "volny", "ukonceni", "konec"],
];

/// Either the table, or what is wrong in its rows.
pub type ParsedRows = Result<ReadinessData, Vec<CellProblem>>;

#[doc(hidden)]
pub use self::ParsedRows as Read;

/// For each patient's id, the time and the row number of the first record of each of its calls.
type CallsByPatient = HashMap<String, Vec<(Timestamp, usize)>>;

/// Why a table cannot be read at all. Each message can follow the file's name.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum DataSetError {
    #[error(transparent)]
    Sheet(#[from] SheetError),
    #[error("it needs the column \"{english}\" or \"{czech}\"")]
    MissingColumn {
        english: &'static str,
        czech: &'static str,
    },
    #[error("it needs the column Coordinates, or Lat and Lon")]
    MissingPosition,
    #[error("it must have from 1 to {limit} rows")]
    RowCount { limit: usize },
}

#[doc(hidden)]
pub fn read(set: DataSet, bytes: &[u8], zone: &TimeZone) -> Result<ParsedRows, String> {
    parse(set, bytes, zone).map_err(|error| error.to_string())
}

/// Parses the CSV file of one data set. `zone` is the time zone of the records' times.
pub fn parse(set: DataSet, bytes: &[u8], zone: &TimeZone) -> Result<ParsedRows, DataSetError> {
    let (required, optional): (&[Column], &[Column]) = match set {
        DataSet::Stations => (&[NAME], &[CREW, PHYSICIAN]),
        DataSet::Hospitals => (&[NAME], &[DIAGNOSES]),
        DataSet::Demand => (&[NAME, WEIGHT], &[PART]),
        DataSet::Sites => (&[NAME], &[MIN_COUNT, MAX_COUNT]),
        DataSet::Records => (&[TIMES[0], TIMES[3], TIMES[6]], &[CREW, PATIENT, PRIORITY]),
    };
    let known = [required, optional, &cells::POSITION].concat().concat();
    let sheet = spreadsheet::read(bytes, |cell| known.contains(&folded(cell).as_str()))?;
    let is_missing = |column: &&Column| sheet.column(column).is_none();
    if let Some(missing) = required.iter().find(is_missing) {
        return Err(DataSetError::MissingColumn {
            english: missing[0],
            czech: missing[1],
        });
    }
    if !cells::has_position(&sheet) {
        return Err(DataSetError::MissingPosition);
    }
    let limit = if set == DataSet::Records {
        MAX_RECORDS
    } else {
        MAX_PLACES
    };
    if !(1..=limit).contains(&sheet.rows.len()) {
        return Err(DataSetError::RowCount { limit });
    }

    let columns = cells::Columns::new(&sheet);
    let mut data = ReadinessData::default();
    let mut calls = CallsByPatient::new();
    let mut add_row = |cells: &Cells| -> Result<(), CellProblem> {
        match set {
            DataSet::Stations => data.stations.push(station(cells)?),
            DataSet::Hospitals => data.hospitals.push(hospital(cells)?),
            DataSet::Demand => data.demand.push(municipality(cells)?),
            DataSet::Sites => data.sites.push(site(cells)?),
            DataSet::Records => data.records.push(record(cells, zone, &mut calls)?),
        }
        Ok(())
    };
    let mut problems = Vec::new();
    for row in &sheet.rows {
        if let Err(problem) = add_row(&columns.cells(row)) {
            problems.push(problem);
        }
    }
    Ok(if problems.is_empty() {
        Ok(data)
    } else {
        Err(problems)
    })
}

fn station(cells: &Cells) -> Result<Station, CellProblem> {
    Ok(Station {
        name: cells.name(NAME)?,
        position: cells.position()?,
        crew: cells.text(CREW),
        has_physician: has_physician(cells),
    })
}

fn hospital(cells: &Cells) -> Result<ReceivingHospital, CellProblem> {
    let diagnoses = diagnoses(cells.get(DIAGNOSES))
        .ok_or_else(|| cells.fault(DIAGNOSES, CellFault::NotACode))?;
    Ok(ReceivingHospital {
        name: cells.name(NAME)?,
        position: cells.position()?,
        diagnoses,
    })
}

fn municipality(cells: &Cells) -> Result<Municipality, CellProblem> {
    let weight = cells
        .number(WEIGHT)?
        .ok_or_else(|| cells.fault(WEIGHT, CellFault::Missing))?;
    Ok(Municipality {
        name: cells.name(NAME)?,
        position: cells.position()?,
        weight,
        is_estimated: false,
        part: cells.text(PART),
    })
}

fn site(cells: &Cells) -> Result<Site, CellProblem> {
    let min_count = cells.count(MIN_COUNT)?.unwrap_or(0);
    let max_count = cells.count(MAX_COUNT)?.unwrap_or(u16::MAX);
    if max_count < min_count {
        return Err(cells.fault(MAX_COUNT, CellFault::OutOfOrder));
    }
    Ok(Site {
        name: cells.name(NAME)?,
        position: cells.position()?,
        least: min_count,
        most: max_count,
    })
}

/// Whether a row's crew has a physician. In the column for that, any word but a "no" means yes.
/// Where that is empty, the Czech name of the crew tells.
fn has_physician(cells: &Cells) -> bool {
    match folded(cells.get(PHYSICIAN)).as_str() {
        "" => cells
            .get(CREW)
            .split(|letter: char| !letter.is_alphabetic())
            .any(|word| ["rlp", "rv", "lzs"].contains(&folded(word).as_str())),
        word => !["ne", "n", "no", "0", "false", "nepravda"].contains(&word),
    }
}

/// Parses a list of the beginnings of diagnosis codes. A range such as I20-I25 is spelled out.
fn diagnoses(text: &str) -> Option<Vec<String>> {
    let text = text
        .to_uppercase()
        .replace('–', "-")
        .replace(" -", "-")
        .replace("- ", "-");
    let mut codes = Vec::new();
    let letter_and_number = |code: &str| {
        let letter = code.chars().next().filter(char::is_ascii_uppercase)?;
        let digits = code.get(1..).filter(|digits| digits.len() == 2)?;
        Some((letter, digits.parse::<u8>().ok()?))
    };
    for part in text.split([',', ';', ' ']).filter(|part| !part.is_empty()) {
        let Some((first, last)) = part.split_once('-') else {
            codes.push(part.into());
            continue;
        };
        let range = letter_and_number(first)?..=letter_and_number(last)?;
        if range.is_empty() {
            return None;
        }
        let all = ('A'..='Z').flat_map(|letter| (0..100).map(move |number| (letter, number)));
        codes.extend(
            all.filter(|code| range.contains(code))
                .map(|(letter, number)| format!("{letter}{number:02}")),
        );
        codes.sort();
        codes.dedup();
    }
    Some(codes)
}

/// Reads a record's priority, which is a number or a word. An empty one counts as urgent.
fn urgency(cells: &Cells) -> Result<Urgency, CellProblem> {
    let priority = match spreadsheet::number(cells.get(PRIORITY)) {
        Some(number) => number.to_string(),
        None => cells.text(PRIORITY),
    };
    match folded(&priority).as_str() {
        "1" | "critical" | "kriticka" => Ok(Urgency::Critical),
        "" | "2" | "urgent" | "nalehava" => Ok(Urgency::Urgent),
        "3" | "4" | "lessurgent" | "menenalehava" => Ok(Urgency::LessUrgent),
        _ => Err(cells.fault(PRIORITY, CellFault::NotAPriority)),
    }
}

/// Returns the number that stands for a record's patient: the row of the first record of the same
/// call. A call that is new is added to `calls`.
fn patient_number(cells: &Cells, call: Timestamp, calls: &mut CallsByPatient) -> usize {
    let id = cells.text(PATIENT);
    if id.is_empty() {
        return cells.row();
    }

    let earlier_calls = calls.entry(id).or_default();
    let mut latest_calls = earlier_calls.iter().rev().take(1000);
    let same_call =
        latest_calls.find(|(at, _)| at.millis_after(call).unsigned_abs() <= SAME_CALL_MS);
    if let Some(&(_, first_row)) = same_call {
        return first_row;
    }
    earlier_calls.push((call, cells.row()));
    cells.row()
}

/// Reads the record of one crew's trip. The patient's own id, age and municipality are not kept.
fn record(
    cells: &Cells,
    zone: &TimeZone,
    calls: &mut CallsByPatient,
) -> Result<Dispatch, CellProblem> {
    let call = cells
        .time(TIMES[0], cells.day(DAY)?, None, zone)?
        .ok_or_else(|| cells.fault(TIMES[0], CellFault::Missing))?;
    let mut latest = call;
    let mut times = [None; 6];
    for (time, column) in times.iter_mut().zip(&TIMES[1..]) {
        *time = cells.time(column, None, Some(latest), zone)?;
        latest = time.unwrap_or(latest);
    }
    let [dispatch, departure, arrival, left_scene, at_hospital, free] = times;

    let urgency = urgency(cells)?;
    Ok(Dispatch {
        patient: patient_number(cells, call, calls),
        call,
        dispatch,
        departure,
        arrival,
        left_scene,
        at_hospital,
        free,
        has_physician: has_physician(cells),
        station: cells.text(STATION),
        district: cells.text(PART),
        position: cells.position()?,
        urgency,
        diagnosis: cells.text(DIAGNOSIS).to_uppercase(),
        is_transfer: ["sekund", "prevoz", "transfer", "second"]
            .iter()
            .any(|start| folded(cells.get(TRIP)).starts_with(start)),
    })
}

/// Writes stations as a CSV file that [`parse`] reads.
pub fn write_stations(stations: &[Station]) -> std::io::Result<Vec<u8>> {
    let headings = ["Název", "Souřadnice", "Posádka", "Lékař"]
        .map(String::from)
        .to_vec();
    let rows = stations.iter().map(|station| {
        let position = station.position;
        let physician = if station.has_physician { "ano" } else { "ne" };
        vec![
            station.name.clone(),
            format!("{:.6}, {:.6}", position.lat(), position.lon()),
            station.crew.clone(),
            physician.into(),
        ]
    });
    spreadsheet::write([headings].into_iter().chain(rows))
}
