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
use crate::spreadsheet::{self, folded};

const MOST_RECORDS: usize = 1_000_000;
/// An id that comes again after longer is another call.
const SAME_CALL_MS: u64 = 3 * 3_600_000;
const MOST_PLACES: usize = 3000;

// A column's name in errors comes first.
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
const LEAST: Column = &["least", "nejmene", "min"];
const MOST: Column = &["most", "nejvice", "max"];
const PATIENT: Column = &["patient", "pacient", "udalost"];
const STATION: Column = &["station", "stanoviste"];
const PRIORITY: Column = &["priority", "priorita", "nalehavost"];
const DIAGNOSIS: Column = &["diagnosis", "diagnoza"];
const TRIP: Column = &["trip", "druh", "druhvyjezdu"];
const DAY: Column = &["date", "datum"];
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
pub type Read = Result<ReadinessData, Vec<CellProblem>>;

/// `zone` is that of the records' times. The error is the cause, in words that can follow the file's name.
pub fn read(set: DataSet, bytes: &[u8], zone: &TimeZone) -> Result<Read, String> {
    let (required, optional): (&[Column], &[Column]) = match set {
        DataSet::Stations => (&[NAME], &[CREW, PHYSICIAN]),
        DataSet::Hospitals => (&[NAME], &[DIAGNOSES]),
        DataSet::Demand => (&[NAME, WEIGHT], &[PART]),
        DataSet::Sites => (&[NAME], &[LEAST, MOST]),
        DataSet::Records => (&[TIMES[0], TIMES[3], TIMES[6]], &[CREW, PATIENT, PRIORITY]),
    };
    let known = [required, optional, &cells::POSITION].concat().concat();
    let sheet = spreadsheet::read(bytes, |cell| known.contains(&folded(cell).as_str()))
        .map_err(|error| error.to_string())?;
    let most = if set == DataSet::Records {
        MOST_RECORDS
    } else {
        MOST_PLACES
    };
    if let Some(missing) = required
        .iter()
        .find(|column| sheet.column(column).is_none())
    {
        return Err(format!(
            "it needs the column \"{}\" or \"{}\"",
            missing[0], missing[1]
        ));
    } else if !cells::has_position(&sheet) {
        return Err("it needs the column Coordinates, or Lat and Lon".into());
    } else if !(1..=most).contains(&sheet.rows.len()) {
        return Err(format!("it must have from 1 to {most} rows"));
    }
    let columns = cells::Columns::of(&sheet);
    let mut data = ReadinessData::default();
    let mut patients = HashMap::new();
    let mut take = |cells: Cells| {
        match set {
            DataSet::Stations => data.stations.push(Station {
                name: cells.name(NAME)?,
                position: cells.position()?,
                crew: cells.text(CREW),
                has_physician: has_physician(&cells),
            }),
            DataSet::Hospitals => {
                let diagnoses = diagnoses(cells.get(DIAGNOSES))
                    .ok_or_else(|| cells.fault(DIAGNOSES, CellFault::NotACode))?;
                data.hospitals.push(ReceivingHospital {
                    name: cells.name(NAME)?,
                    position: cells.position()?,
                    diagnoses,
                });
            }
            DataSet::Demand => {
                let weight = cells
                    .number(WEIGHT)?
                    .ok_or_else(|| cells.fault(WEIGHT, CellFault::Missing))?;
                data.demand.push(Municipality {
                    name: cells.name(NAME)?,
                    position: cells.position()?,
                    weight,
                    is_estimated: false,
                    part: cells.text(PART),
                });
            }
            DataSet::Sites => {
                let least = cells.count(LEAST)?.unwrap_or(0);
                let most = cells.count(MOST)?.unwrap_or(u16::MAX);
                if most < least {
                    return Err(cells.fault(MOST, CellFault::OutOfOrder));
                }
                data.sites.push(Site {
                    name: cells.name(NAME)?,
                    position: cells.position()?,
                    least,
                    most,
                });
            }
            DataSet::Records => data.records.push(record(&cells, zone, &mut patients)?),
        }
        Ok(())
    };
    let problems: Vec<_> = sheet
        .rows
        .iter()
        .filter_map(|row| take(columns.cells(row)).err())
        .collect();
    Ok(if problems.is_empty() {
        Ok(data)
    } else {
        Err(problems)
    })
}

/// A "no" in its own column, any other word there, or else the Czech name of such a crew.
fn has_physician(cells: &Cells) -> bool {
    match folded(cells.get(PHYSICIAN)).as_str() {
        "" => cells
            .get(CREW)
            .split(|letter: char| !letter.is_alphabetic())
            .any(|word| ["rlp", "rv", "lzs"].contains(&folded(word).as_str())),
        word => !["ne", "n", "no", "0", "false", "nepravda"].contains(&word),
    }
}

/// The beginnings of codes. A range such as I20-I25 is spelled out.
fn diagnoses(text: &str) -> Option<Vec<String>> {
    let text = text
        .to_uppercase()
        .replace('–', "-")
        .replace(" -", "-")
        .replace("- ", "-");
    let mut codes = Vec::new();
    let numbered = |code: &str| {
        Some((
            code.chars().next().filter(char::is_ascii_uppercase)?,
            code.get(1..)
                .filter(|own| own.len() == 2)?
                .parse::<u8>()
                .ok()?,
        ))
    };
    for part in text.split([',', ';', ' ']).filter(|part| !part.is_empty()) {
        let Some((first, last)) = part.split_once('-') else {
            codes.push(part.into());
            continue;
        };
        let range = Some(numbered(first)?..=numbered(last)?).filter(|range| !range.is_empty())?;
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

/// The patient's own id, age and municipality are not kept.
fn record(
    cells: &Cells,
    zone: &TimeZone,
    patients: &mut HashMap<String, Vec<(Timestamp, usize)>>,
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
    let urgency = match folded(
        &spreadsheet::number(cells.get(PRIORITY))
            .map_or_else(|| cells.text(PRIORITY), |own| own.to_string()),
    )
    .as_str()
    {
        "1" | "critical" | "kriticka" => Urgency::Critical,
        "" | "2" | "urgent" | "nalehava" => Urgency::Urgent,
        "3" | "4" | "lessurgent" | "menenalehava" => Urgency::LessUrgent,
        _ => return Err(cells.fault(PRIORITY, CellFault::NotAPriority)),
    };
    let id = cells.text(PATIENT);
    let [dispatch, departure, arrival, left_scene, at_hospital, free] = times;
    let known = patients.entry(id.clone()).or_default();
    let same = known
        .iter()
        .rev()
        .take(1000)
        .find(|(at, _)| at.millis_after(call).unsigned_abs() <= SAME_CALL_MS)
        .map(|&(_, patient)| patient);
    known.extend((same.is_none() && !id.is_empty()).then_some((call, cells.row())));
    Ok(Dispatch {
        patient: same.unwrap_or(cells.row()),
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

pub fn write_stations(stations: &[Station]) -> std::io::Result<Vec<u8>> {
    let row = |Station {
                   name,
                   position,
                   crew,
                   has_physician,
               }: &Station| {
        vec![
            name.clone(),
            format!("{:.6}, {:.6}", position.lat(), position.lon()),
            crew.clone(),
            if *has_physician { "ano" } else { "ne" }.into(),
        ]
    };
    spreadsheet::write(
        [["Název", "Souřadnice", "Posádka", "Lékař"]
            .map(String::from)
            .into()]
        .into_iter()
        .chain(stations.iter().map(row)),
    )
}
