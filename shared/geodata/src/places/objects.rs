//! The unit's own objects as CSV: a name, and coordinates in one column or in two.

use stopa_domain::Position;
use stopa_protocol::{Object, ObjectProblem};

use crate::spreadsheet::{self, Row, folded};

const LONGEST_NAME: usize = 200;
const NAME: &[&str] = &["name", "nazev", "jmeno", "objekt"];
pub(crate) const PLACE: &[&str] = &["coordinates", "souradnice", "gps", "poloha"];
pub(crate) const FIRST: &[&str] = &[
    "lat",
    "latitude",
    "sirka",
    "zemepisnasirka",
    "y",
    "souradnicey",
];
pub(crate) const SECOND: &[&str] = &[
    "lon",
    "lng",
    "longitude",
    "delka",
    "zemepisnadelka",
    "x",
    "souradnicex",
];

pub type Rows = Vec<Result<(String, Position), ObjectProblem>>;

/// The error is the cause, in words that can follow the file's name.
pub fn read(bytes: &[u8]) -> Result<Rows, String> {
    let all = [NAME, PLACE, FIRST, SECOND];
    let sheet = spreadsheet::read(bytes, |cell| all.concat().contains(&folded(cell).as_str()))
        .map_err(|error| error.to_string())?;
    let [name, place, first, second] = all.map(|names| sheet.column(names));
    if name.is_none() || place.or(first.and(second)).is_none() {
        return Err("it needs the column Name, and either Coordinates or Lat and Lon".into());
    }
    let object = |row: &Row| {
        let problem = |coordinates| ObjectProblem {
            row: row.number,
            coordinates,
        };
        let name = Some(row.cell(name))
            .filter(|name| (1..=LONGEST_NAME).contains(&name.chars().count()))
            .ok_or(problem(None))?;
        Ok((
            name.to_owned(),
            position_in(row, [place, first, second]).map_err(|text| problem(Some(text)))?,
        ))
    };
    Ok(sheet.rows.iter().map(object).collect())
}

/// From one column or from two. The error is what stands in place of the coordinates.
pub(crate) fn position_in(
    row: &Row,
    [place, first, second]: [Option<usize>; 3],
) -> Result<Position, String> {
    let halves = [first, second].map(|at| {
        spreadsheet::number(row.cell(at)).map_or(row.cell(at).into(), |number| number.to_string())
    });
    let text = if row.cell(place).is_empty() {
        halves.join(" ")
    } else {
        row.cell(place).into()
    };
    // Half a position, such as 50 44, must not pass for a whole one.
    let is_whole = !row.cell(place).is_empty() || halves.iter().all(|half| !half.is_empty());
    stopa_coordinates::parse(&text)
        .ok()
        .filter(|_| is_whole)
        .ok_or_else(|| text.trim().chars().take(100).collect())
}

pub fn write(objects: &[Object]) -> std::io::Result<Vec<u8>> {
    let rows = objects.iter().map(|object| {
        vec![
            object.name.clone(),
            format!("{:.6}, {:.6}", object.position.lat(), object.position.lon()),
        ]
    });
    spreadsheet::write(
        [vec!["Název".into(), "Souřadnice".into()]]
            .into_iter()
            .chain(rows),
    )
}
