//! The Czech address register's CSV files, one for each municipality, and zips of them.

use std::collections::HashSet;
use std::path::PathBuf;

use stopa_coordinates::is_s_jtsk;
use stopa_domain::{PlaceKind, Position};
use stopa_locator::{Builder, Gazetteer, NewAddress, Number};

use crate::error::{FileError, InFile};
use crate::projection::Projection;
use crate::spreadsheet::{self, Row, folded};
use crate::unpack;

/// All of Czechia unpacks to about a fifth of this.
const LARGEST_UNPACKED: u64 = 2_000_000_000;

/// The first four must be there. Older files have no codes for quarters and streets, and call Prague's districts MOP.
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

pub struct Register {
    pub gazetteer: Gazetteer,
    pub without_coordinates: usize,
    /// Each names its file and its line.
    pub bad_rows: Vec<String>,
}

struct Import {
    builder: Builder,
    krovak: Projection,
    codes: HashSet<u32>,
    without_coordinates: usize,
    bad_rows: Vec<String>,
}

/// A bad row is reported and left out. A file that is mostly bad fails the whole import.
pub fn read(files: &[PathBuf], progress: &dyn Fn(&str)) -> Result<Register, FileError> {
    let krovak = Projection::new(5514).in_file("S-JTSK".as_ref())?;
    let mut import = Import {
        builder: Builder::default(),
        krovak,
        codes: HashSet::new(),
        without_coordinates: 0,
        bad_rows: Vec::new(),
    };
    for path in files {
        let bytes = super::bytes_of(path)?;
        let mut take = |name: &str, content: &[u8]| {
            progress(&format!(
                "Reading {name}, after {} addresses",
                import.codes.len()
            ));
            import.file(name, content)
        };
        if !bytes.starts_with(b"PK") {
            take(&path.display().to_string(), &bytes).in_file(path)?;
            continue;
        }
        let mut count = 0;
        let reading = unpack::each_in_zip(
            &bytes,
            LARGEST_UNPACKED,
            |name| name.ends_with(".csv"),
            |(name, content)| {
                count += 1;
                take(&name, &content).map_err(|cause| format!("{name}: {cause}"))
            },
        );
        reading.in_file(path)?;
        if count == 0 {
            return Err(FileError::new(
                path,
                "it holds no CSV file; save a workbook as CSV",
            ));
        }
    }
    if let Some(path) = files.first().filter(|_| import.codes.is_empty()) {
        return Err(FileError::new(path, "it holds no addresses"));
    }
    progress("Building the index");
    Ok(Register {
        gazetteer: import.builder.finish(),
        without_coordinates: import.without_coordinates,
        bad_rows: import.bad_rows,
    })
}

/// A spreadsheet may have grouped its digits, or given it decimals.
fn whole(text: &str) -> Option<u32> {
    spreadsheet::number(text)
        .filter(|value| value.fract() == 0.0 && (1.0..4e9).contains(value))
        .map(|value| value as u32)
}

impl Import {
    fn file(&mut self, name: &str, bytes: &[u8]) -> Result<(), String> {
        let is_heading = |cell: &str| {
            Some(folded(cell)).is_some_and(|own| {
                COLUMNS
                    .iter()
                    .any(|(_, names)| names.contains(&own.as_str()))
            })
        };
        let sheet = spreadsheet::read(bytes, is_heading)
            .map_err(|error| format!("this is not a RÚIAN address file: {error}"))?;
        let columns = COLUMNS.map(|(_, names)| sheet.column(names));
        if let Some(((missing, _), _)) = COLUMNS
            .iter()
            .zip(columns)
            .find(|((name, _), at)| !name.is_empty() && at.is_none())
        {
            return Err(format!("it has no column \"{missing}\""));
        }
        let needed = columns.iter().flatten().max().map_or(0, |last| last + 1);
        let mut causes = Vec::new();
        for row in &sheet.rows {
            let outcome = match row.cells.len() {
                count if count < needed => {
                    Err(format!("it is left out, since it has only {count} cells"))
                }
                _ => self.row(row, columns),
            };
            causes.extend(
                outcome
                    .err()
                    .map(|cause| format!("line {}: {cause}", row.number)),
            );
        }
        if let Some(first) = causes
            .first()
            .filter(|_| 2 * causes.len() > sheet.rows.len())
        {
            return Err(format!(
                "{} of its {} rows are bad, the first at {first}",
                causes.len(),
                sheet.rows.len()
            ));
        }
        self.bad_rows
            .extend(causes.into_iter().map(|cause| format!("{name}, {cause}")));
        Ok(())
    }

    /// Both are positive in the files, and Y is always the smaller.
    fn position(&self, y: &str, x: &str) -> Option<Position> {
        let [a, b] = [spreadsheet::number(y)?, spreadsheet::number(x)?].map(|metres| -metres.abs());
        self.krovak.position(
            Some((a.max(b), a.min(b)))
                .filter(|&(x, y)| is_s_jtsk(x, y))?
                .into(),
        )
    }

    fn row(&mut self, row: &Row, columns: [Option<usize>; 16]) -> Result<(), String> {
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
        ] = columns.map(|at| row.cell(at));
        let bad =
            |what: &str, value: &str| format!("it is left out, since its {what} is \"{value}\"");
        let code = whole(code).ok_or_else(|| bad("Kód ADM", code))?;
        let house = Number {
            value: whole(house).ok_or_else(|| bad("Číslo domovní", house))?,
            letter: 0,
        };
        let door = match door {
            "" => Number::default(),
            _ => whole(door)
                .and_then(|value| Number::parse(&format!("{value}{letter}")))
                .ok_or_else(|| bad("Číslo orientační", &format!("{door}{letter}")))?,
        };
        if town.is_empty() {
            return Err(bad("Název obce", town));
        } else if !self.codes.insert(code) {
            return Ok(());
        }
        let mut place = |kind, name: &str, code: &str, parent| {
            (!name.is_empty()).then(|| {
                self.builder.place(
                    kind,
                    name,
                    &whole(code).map(|code| code.to_string()).unwrap_or_default(),
                    parent,
                )
            })
        };
        let town = place(PlaceKind::Municipality, town, town_code, None);
        let part = place(PlaceKind::Part, part, part_code, town);
        let quarter = place(PlaceKind::Quarter, quarter, quarter_code, town)
            .or_else(|| place(PlaceKind::Quarter, district, "", town));
        let owner = place(PlaceKind::Street, street, street_code, town)
            .or(part)
            .or(town);
        let position = self.position(y, x);
        let new = NewAddress {
            code,
            house,
            door,
            is_provisional: kind.to_lowercase().contains("ev"),
            part,
            quarter,
            position,
        };
        self.builder.address(owner.unwrap_or_default(), new);
        self.without_coordinates += usize::from(position.is_none());
        match position {
            None if !(y.is_empty() && x.is_empty()) => Err(format!(
                "it stands at its street or part, since \"{y}\" and \"{x}\" are not S-JTSK"
            )),
            _ => Ok(()),
        }
    }
}
