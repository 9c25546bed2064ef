//! The unit's own objects as CSV: a name, and coordinates in one column or in two.

use stopa_domain::Position;
use stopa_protocol::{Object, ObjectProblem};

use crate::spreadsheet::{self, Row, SheetError, folded};

const MAX_NAME_CHARS: usize = 200;
/// The folded headings of the name's column.
const NAME: &[&str] = &["name", "nazev", "jmeno", "objekt"];
/// The folded headings of a column that holds a whole position.
pub(crate) const BOTH_COORDINATES: &[&str] = &["coordinates", "souradnice", "gps", "poloha"];
/// The folded headings of a column that holds the latitude, or Y.
pub(crate) const FIRST_COORDINATE: &[&str] = &[
    "lat",
    "latitude",
    "sirka",
    "zemepisnasirka",
    "y",
    "souradnicey",
];
/// The folded headings of a column that holds the longitude, or X.
pub(crate) const SECOND_COORDINATE: &[&str] = &[
    "lon",
    "lng",
    "longitude",
    "delka",
    "zemepisnadelka",
    "x",
    "souradnicex",
];

/// Each row's name and position, or what is wrong with the row.
pub type Rows = Vec<Result<(String, Position), ObjectProblem>>;

/// Why a file of objects cannot be read at all. Each message can follow the file's name.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum ObjectsError {
    #[error(transparent)]
    Sheet(#[from] SheetError),
    #[error("it needs the column Name, and either Coordinates or Lat and Lon")]
    MissingColumns,
}

/// Cells that should hold a position and do not.
pub(crate) struct NotAPosition {
    /// The start of what they hold.
    pub text: String,
}

/// Parses a CSV file of objects.
pub fn parse(bytes: &[u8]) -> Result<Rows, ObjectsError> {
    let all = [NAME, BOTH_COORDINATES, FIRST_COORDINATE, SECOND_COORDINATE];
    let sheet = spreadsheet::read(bytes, |cell| all.concat().contains(&folded(cell).as_str()))?;
    let [name, place, first, second] = all.map(|names| sheet.column(names));
    if name.is_none() || place.or(first.and(second)).is_none() {
        return Err(ObjectsError::MissingColumns);
    }
    let object = |row: &Row| {
        let problem = |coordinates| ObjectProblem {
            row: row.number,
            coordinates,
        };
        let name = row.cell(name);
        if !(1..=MAX_NAME_CHARS).contains(&name.chars().count()) {
            return Err(problem(None));
        }
        let position =
            position_in(row, [place, first, second]).map_err(|error| problem(Some(error.text)))?;
        Ok((name.to_owned(), position))
    };
    Ok(sheet.rows.iter().map(object).collect())
}

#[doc(hidden)]
pub fn read(bytes: &[u8]) -> Result<Rows, String> {
    parse(bytes).map_err(|error| error.to_string())
}

/// Parses a row's position, from one column or from two.
pub(crate) fn position_in(
    row: &Row,
    [place, first, second]: [Option<usize>; 3],
) -> Result<Position, NotAPosition> {
    let halves = [first, second].map(|index| {
        spreadsheet::number(row.cell(index))
            .map_or(row.cell(index).into(), |number| number.to_string())
    });
    let text = if row.cell(place).is_empty() {
        halves.join(" ")
    } else {
        row.cell(place).into()
    };
    // Half a position, such as 50 44, must not pass for a whole one.
    let is_whole = !row.cell(place).is_empty() || halves.iter().all(|half| !half.is_empty());
    match stopa_coordinates::parse(&text) {
        Ok(position) if is_whole => Ok(position),
        _ => Err(NotAPosition {
            text: text.trim().chars().take(100).collect(),
        }),
    }
}

/// Writes objects as a CSV file that [`parse`] reads.
pub fn write(objects: &[Object]) -> std::io::Result<Vec<u8>> {
    let rows = objects.iter().map(|object| {
        vec![
            object.name.clone(),
            format!("{:.6}, {:.6}", object.position.lat(), object.position.lon()),
        ]
    });
    let headings = vec!["Název".into(), "Souřadnice".into()];
    spreadsheet::write([headings].into_iter().chain(rows))
}
