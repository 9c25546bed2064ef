//! The Czech address register's CSV files, one for each municipality, and zips of them.

use std::collections::HashSet;
use std::path::PathBuf;

use stopa_coordinates::is_s_jtsk;
use stopa_domain::{PlaceKind, Position};
use stopa_locator::{Builder, Gazetteer, NewAddress, Number};

use crate::error::{FileError, InFile};
use crate::projection::{Projection, S_JTSK_EPSG};
use crate::spreadsheet::{self, Row, SheetError, folded};
use crate::unpack::{self, UnpackError};

/// The most that one zip may unpack to. All of Czechia takes about a fifth of this.
const MAX_UNPACKED_BYTES: u64 = 2_000_000_000;

/// Each column's name in errors, and its folded headings. Only the first four must be there, so
/// only they have a name. Older files have no codes for quarters and streets, and call Prague's
/// districts MOP.
const COLUMNS: [(&str, &[&str]); 16] = [
    ("Kód ADM", &["kodadm"]),
    ("Název obce", &["nazevobce"]),
    ("Číslo domovní", &["cislodomovni"]),
    ("Název části obce", &["nazevcastiobce"]),
    ("", &["kodobce"]),
    ("", &["kodcastiobce"]),
    ("", &["nazevmomc"]),
    ("", &["kodmomc"]),
    ("", &["nazevobvoduprahy", "nazevmop"]),
    ("", &["nazevulice"]),
    ("", &["kodulice"]),
    ("", &["typso"]),
    ("", &["cisloorientacni"]),
    ("", &["znakcislaorientacniho"]),
    ("", &["souradnicey"]),
    ("", &["souradnicex"]),
];

/// The addresses that an import has read.
pub struct Register {
    pub gazetteer: Gazetteer,
    /// How many addresses have no position of their own.
    pub without_coordinates: usize,
    /// A message for each bad row, which names its file and its line.
    pub bad_rows: Vec<String>,
}

/// Why an address file, or a zip of them, cannot be imported.
#[derive(Debug, thiserror::Error)]
enum RuianError {
    #[error(transparent)]
    Unpack(#[from] UnpackError),
    #[error("{name}: {cause}")]
    InZip {
        name: String,
        cause: Box<RuianError>,
    },
    #[error("this is not a RÚIAN address file: {0}")]
    NotAnAddressFile(SheetError),
    #[error("it has no column \"{column}\"")]
    MissingColumn { column: &'static str },
    #[error("{bad} of its {total} rows are bad, the first at {first}")]
    MostlyBad {
        bad: usize,
        total: usize,
        first: BadRow,
    },
}

/// A row that has a fault, with its line in the file.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
struct BadRow {
    line: usize,
    cause: RowError,
}

/// What is wrong with one row of an address file.
#[derive(Debug, thiserror::Error)]
enum RowError {
    #[error("it is left out, since it has only {count} cells")]
    TooFewCells { count: usize },
    #[error("it is left out, since its {column} is \"{value}\"")]
    BadCell { column: &'static str, value: String },
    /// The address is kept, without a position.
    #[error("it stands at its street or part, since \"{y}\" and \"{x}\" are not S-JTSK")]
    BadCoordinates { y: String, x: String },
}

/// Gathers the addresses of several files.
struct Importer {
    builder: Builder,
    s_jtsk: Projection,
    /// The codes of the addresses so far. One that comes again is passed over.
    seen_codes: HashSet<u32>,
    without_coordinates: usize,
    bad_rows: Vec<String>,
}

/// Reads address files, and zips of them. A bad row is reported and left out. A file that is mostly
/// bad fails the whole import.
pub fn read(files: &[PathBuf], progress: &dyn Fn(&str)) -> Result<Register, FileError> {
    let s_jtsk = Projection::from_epsg(S_JTSK_EPSG).in_file("S-JTSK".as_ref())?;
    let mut importer = Importer {
        builder: Builder::default(),
        s_jtsk,
        seen_codes: HashSet::new(),
        without_coordinates: 0,
        bad_rows: Vec::new(),
    };
    for path in files {
        let bytes = super::read_unpacked(path)?;
        let mut add_file = |name: &str, content: &[u8]| {
            progress(&format!(
                "Reading {name}, after {} addresses",
                importer.seen_codes.len()
            ));
            importer.add_file(name, content)
        };
        if !bytes.starts_with(b"PK") {
            add_file(&path.display().to_string(), &bytes).in_file(path)?;
            continue;
        }
        let mut csv_count = 0;
        let reading = unpack::unzip_each(
            &bytes,
            MAX_UNPACKED_BYTES,
            |name| name.ends_with(".csv"),
            |(name, content)| {
                csv_count += 1;
                add_file(&name, &content).map_err(|cause| RuianError::InZip {
                    name,
                    cause: Box::new(cause),
                })
            },
        );
        reading.in_file(path)?;
        if csv_count == 0 {
            return Err(FileError::new(
                path,
                "it holds no CSV file; save a workbook as CSV",
            ));
        }
    }
    if importer.seen_codes.is_empty()
        && let Some(path) = files.first()
    {
        return Err(FileError::new(path, "it holds no addresses"));
    }
    progress("Building the index");
    Ok(Register {
        gazetteer: importer.builder.finish(),
        without_coordinates: importer.without_coordinates,
        bad_rows: importer.bad_rows,
    })
}

/// Parses a whole number above zero. A spreadsheet may have grouped its digits, or given it
/// decimals.
fn positive_integer(text: &str) -> Option<u32> {
    spreadsheet::number(text)
        .filter(|value| value.fract() == 0.0 && (1.0..4e9).contains(value))
        .map(|value| value as u32)
}

impl Importer {
    /// Adds the addresses of one CSV file. `name` is for the list of bad rows.
    fn add_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), RuianError> {
        let is_heading = |cell: &str| {
            let heading = folded(cell);
            COLUMNS
                .iter()
                .any(|(_, names)| names.contains(&heading.as_str()))
        };
        let sheet = spreadsheet::read(bytes, is_heading).map_err(RuianError::NotAnAddressFile)?;
        let columns = COLUMNS.map(|(_, names)| sheet.column(names));
        for ((column, _), index) in COLUMNS.into_iter().zip(columns) {
            if !column.is_empty() && index.is_none() {
                return Err(RuianError::MissingColumn { column });
            }
        }

        let min_cells = columns.iter().flatten().max().map_or(0, |last| last + 1);
        let mut bad_rows = Vec::new();
        for row in &sheet.rows {
            let count = row.cells.len();
            let outcome = if count < min_cells {
                Err(RowError::TooFewCells { count })
            } else {
                self.add_row(row, columns)
            };
            if let Err(cause) = outcome {
                bad_rows.push(BadRow {
                    line: row.number,
                    cause,
                });
            }
        }

        let bad = bad_rows.len();
        let total = sheet.rows.len();
        if 2 * bad > total {
            let first = bad_rows.remove(0);
            return Err(RuianError::MostlyBad { bad, total, first });
        }
        self.bad_rows
            .extend(bad_rows.iter().map(|row| format!("{name}, {row}")));
        Ok(())
    }

    /// Converts S-JTSK coordinates, whatever their signs and their order. Both are positive in the
    /// files, and Y is always the smaller.
    fn position(&self, y: &str, x: &str) -> Option<Position> {
        let first = -spreadsheet::number(y)?.abs();
        let second = -spreadsheet::number(x)?.abs();
        let east = first.max(second);
        let north = first.min(second);
        if !is_s_jtsk(east, north) {
            return None;
        }
        self.s_jtsk.position((east, north).into())
    }

    /// Adds the address in one row, and the places that it lies in.
    fn add_row(&mut self, row: &Row, columns: [Option<usize>; 16]) -> Result<(), RowError> {
        let [
            code,
            town,
            house,
            part,
            town_code,
            part_code,
            quarter,
            quarter_code,
            district,
            street,
            street_code,
            kind,
            door,
            letter,
            y,
            x,
        ] = columns.map(|index| row.cell(index));
        let bad_cell = |column: &'static str, value: &str| RowError::BadCell {
            column,
            value: value.into(),
        };
        let code = positive_integer(code).ok_or_else(|| bad_cell("Kód ADM", code))?;
        let house = Number {
            value: positive_integer(house).ok_or_else(|| bad_cell("Číslo domovní", house))?,
            letter: 0,
        };
        let door = match door {
            "" => Number::default(),
            _ => positive_integer(door)
                .and_then(|value| Number::parse(&format!("{value}{letter}")))
                .ok_or_else(|| bad_cell("Číslo orientační", &format!("{door}{letter}")))?,
        };
        if town.is_empty() {
            return Err(bad_cell("Název obce", town));
        }
        if !self.seen_codes.insert(code) {
            return Ok(());
        }

        let mut place = |kind, name: &str, code: &str, parent| {
            if name.is_empty() {
                return None;
            }
            let code = positive_integer(code)
                .map(|code| code.to_string())
                .unwrap_or_default();
            Some(self.builder.place(kind, name, &code, parent))
        };
        let town = place(PlaceKind::Municipality, town, town_code, None);
        let part = place(PlaceKind::Part, part, part_code, town);
        let quarter = place(PlaceKind::Quarter, quarter, quarter_code, town)
            .or_else(|| place(PlaceKind::Quarter, district, "", town));
        let owner = place(PlaceKind::Street, street, street_code, town)
            .or(part)
            .or(town);
        let position = self.position(y, x);
        let address = NewAddress {
            code,
            house,
            door,
            is_provisional: kind.to_lowercase().contains("ev"),
            part,
            quarter,
            position,
        };
        self.builder.address(owner.unwrap_or_default(), address);
        self.without_coordinates += usize::from(position.is_none());
        let has_coordinates = !y.is_empty() || !x.is_empty();
        if has_coordinates && position.is_none() {
            return Err(RowError::BadCoordinates {
                y: y.into(),
                x: x.into(),
            });
        }
        Ok(())
    }
}
