//! The table between the address register's codes and the fire service's. It is kept as sorted lines of text.

use std::collections::HashMap;
use std::io::{BufRead, BufReader};
use std::path::Path;

use stopa_domain::{CodeKind, CodeSystem};

use crate::error::{FileError, InFile};
use crate::spreadsheet::{self, folded};

const HEADING: &str = "stopa-codes 1";

/// The register's column, then the fire service's.
const COLUMNS: [(CodeKind, [&[&str]; 2]); 2] = [
    (
        CodeKind::District,
        [
            &["kodokresu", "district", "districtcode"],
            &["nuts4", "kodnuts4", "lau1"],
        ],
    ),
    (
        CodeKind::House,
        [
            &["kodadm", "kodobjektu", "kodso", "house", "housecode"],
            &["idob"],
        ],
    ),
];

fn tidy(code: &str) -> String {
    code.replace(char::is_whitespace, "").to_uppercase()
}

/// Replaces the table at `path`, unless a row is bad. Returns the count of pairs.
pub fn import(files: &[impl AsRef<Path>], path: &Path) -> Result<usize, FileError> {
    let mut lines = Vec::new();
    let mut partners = HashMap::new();
    for file in files.iter().map(AsRef::as_ref) {
        let is_heading = |cell: &str| {
            COLUMNS
                .iter()
                .any(|(_, names)| names.concat().contains(&folded(cell).as_str()))
        };
        let sheet = spreadsheet::read(&super::bytes_of(file)?, is_heading).in_file(file)?;
        let kinds: Vec<_> = COLUMNS
            .iter()
            .filter_map(|(kind, [register, gis])| {
                Some((kind, [sheet.column(register)?, sheet.column(gis)?]))
            })
            .collect();
        if kinds.is_empty() {
            return Err(FileError::new(
                file,
                "it needs the columns \"Kód okresu\" and \"NUTS4\", or \"Kód ADM\" and \"IDOB\"",
            ));
        }
        if sheet.rows.is_empty() {
            return Err(FileError::new(file, "it has no codes"));
        }
        for (row, &(kind, columns)) in sheet
            .rows
            .iter()
            .flat_map(|row| kinds.iter().map(move |own| (row, own)))
        {
            let fault =
                |what: String| Err(FileError::new(file, format!("line {}: {what}", row.number)));
            let [register, gis] = columns.map(|at| tidy(row.cell(Some(at))));
            if register.is_empty() && gis.is_empty() {
                continue;
            } else if ![&register, &gis].iter().all(|code| {
                !code.is_empty() && code.bytes().all(|byte| byte.is_ascii_alphanumeric())
            }) {
                return fault(format!("\"{register}\" and \"{gis}\" are not two codes"));
            }
            match partners.insert((kind, register.clone()), gis.clone()) {
                Some(earlier) if earlier != gis => {
                    return fault(format!("{register} is {gis} here, but {earlier} above"));
                }
                Some(_) => {}
                None => lines.push(format!("{kind} {register} {gis}\n")),
            }
        }
    }
    lines.sort();
    super::replace(path, format!("{HEADING}\n{}", lines.concat()).as_bytes()).map(|()| lines.len())
}

/// None if the table does not have it, or there is no table.
pub fn convert(
    path: &Path,
    kind: CodeKind,
    code: &str,
    to: CodeSystem,
) -> Result<Option<String>, FileError> {
    if !path.exists() {
        return Ok(None);
    }
    let mut lines = BufReader::new(crate::error::open(path)?).lines();
    let code = tidy(code);
    if lines.next().transpose().in_file(path)?.as_deref() != Some(HEADING) {
        return Err(FileError::new(
            path,
            "it is damaged, or a newer Stopa wrote it; import it again",
        ));
    }
    for line in lines {
        let line = line.in_file(path)?;
        let Some((register, gis)) = line
            .strip_prefix(kind.as_str())
            .and_then(|rest| rest.trim_start().split_once(' '))
        else {
            continue;
        };
        let (from, to) = if to == CodeSystem::Gis {
            (register, gis)
        } else {
            (gis, register)
        };
        if from == code {
            return Ok(Some(to.into()));
        }
    }
    Ok(None)
}
