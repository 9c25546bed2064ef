//! The table between the address register's codes and the fire service's. It is kept as sorted
//! lines of text.

use std::collections::HashMap;
use std::io::{BufRead, BufReader};
use std::path::Path;

use stopa_domain::{CodeKind, CodeSystem};

use crate::error::{FileError, InFile};
use crate::spreadsheet::{self, folded};

/// The first line of the stored table, which names its format and version.
const FIRST_LINE: &str = "stopa-codes 1";

/// For each kind of code, the folded headings of the register's column and of the fire service's.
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

/// Returns a code in capitals and without spaces.
fn normalize(code: &str) -> String {
    code.replace(char::is_whitespace, "").to_uppercase()
}

/// Replaces the table at `path` with the pairs in the CSV `files`, unless a row is bad. Returns the
/// count of pairs.
pub fn import(files: &[impl AsRef<Path>], path: &Path) -> Result<usize, FileError> {
    let is_heading = |cell: &str| {
        COLUMNS
            .iter()
            .any(|(_, names)| names.concat().contains(&folded(cell).as_str()))
    };
    let is_code =
        |code: &str| !code.is_empty() && code.bytes().all(|byte| byte.is_ascii_alphanumeric());

    let mut lines = Vec::new();
    let mut gis_codes = HashMap::new();
    for file in files.iter().map(AsRef::as_ref) {
        let sheet = spreadsheet::read(&super::read_unpacked(file)?, is_heading).in_file(file)?;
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

        for row in &sheet.rows {
            let row_error =
                |cause: String| FileError::new(file, format!("line {}: {cause}", row.number));
            for &(kind, columns) in &kinds {
                let [register, gis] = columns.map(|index| normalize(row.cell(Some(index))));
                if register.is_empty() && gis.is_empty() {
                    continue;
                }
                if !is_code(&register) || !is_code(&gis) {
                    let cause = format!("\"{register}\" and \"{gis}\" are not two codes");
                    return Err(row_error(cause));
                }
                match gis_codes.insert((kind, register.clone()), gis.clone()) {
                    Some(earlier) if earlier != gis => {
                        let cause = format!("{register} is {gis} here, but {earlier} above");
                        return Err(row_error(cause));
                    }
                    Some(_) => {}
                    None => lines.push(format!("{kind} {register} {gis}\n")),
                }
            }
        }
    }

    lines.sort();
    let table = format!("{FIRST_LINE}\n{}", lines.concat());
    super::replace(path, table.as_bytes())?;
    Ok(lines.len())
}

/// Looks up `code` in the table at `path`, and returns its counterpart in the system `to`. Returns
/// `None` if the table does not have it, or there is no table.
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
    let code = normalize(code);
    if lines.next().transpose().in_file(path)?.as_deref() != Some(FIRST_LINE) {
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
        let (source, target) = if to == CodeSystem::Gis {
            (register, gis)
        } else {
            (gis, register)
        };
        if source == code {
            return Ok(Some(target.into()));
        }
    }
    Ok(None)
}
