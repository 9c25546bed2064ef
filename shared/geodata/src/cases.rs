//! Past cases from CSV: a category, and either a distance or the places of the last sighting and of
//! the find.

use geo::{Distance, Geodesic, Point};
use stopa_domain::{Category, Metres, Position};
use stopa_protocol::{Case, CaseFault, SkippedCase};

use crate::spreadsheet::{self, Row, SheetError, folded};

/// Why a file of cases cannot be read at all. Each message can follow the file's name.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum CasesError {
    #[error(transparent)]
    Sheet(#[from] SheetError),
    #[error(
        "it needs the column Category, and either Distance (m) or IPP Lat, IPP Lon, Find Lat and Find Lon"
    )]
    MissingColumns,
}

/// What a column of the file holds.
#[derive(Clone, Copy, PartialEq)]
enum CaseColumn {
    Category,
    Metres,
    Kilometres,
    /// One of four numbers: the sighting's latitude and longitude, then the find's.
    Degrees(usize),
}

/// Returns what the column with this heading holds. A bare "Distance" is not read, since its unit
/// is not known.
fn column(heading: &str) -> Option<CaseColumn> {
    Some(match folded(heading).as_str() {
        "category" | "subjectcategory" | "kategorie" => CaseColumn::Category,
        "distancem" | "vzdalenostm" => CaseColumn::Metres,
        "distancekm" | "vzdalenostkm" => CaseColumn::Kilometres,
        "ipplat" | "lastseenlat" | "spatrenlat" => CaseColumn::Degrees(0),
        "ipplon" | "lastseenlon" | "spatrenlon" => CaseColumn::Degrees(1),
        "findlat" | "nalezlat" => CaseColumn::Degrees(2),
        // The last is how the MapScore data spell it.
        "findlon" | "nalezlon" | "findlot" => CaseColumn::Degrees(3),
        _ => return None,
    })
}

/// Returns the distance between two places on the ellipsoid.
pub fn distance(from: Position, to: Position) -> Metres {
    Metres(Geodesic.distance(
        Point::new(from.lon(), from.lat()),
        Point::new(to.lon(), to.lat()),
    ))
}

/// Parses the cases, and lists the rows that were skipped. `names` are what else a category may be
/// called.
pub fn parse(
    bytes: &[u8],
    names: &[(String, Category)],
) -> Result<(Vec<Case>, Vec<SkippedCase>), CasesError> {
    let sheet = spreadsheet::read(bytes, |cell| column(cell).is_some())?;
    let index = |wanted| {
        sheet
            .headings
            .iter()
            .position(|heading| column(heading) == Some(wanted))
    };
    let has = |wanted| index(wanted).is_some();
    let has_places = (0..4).all(|part| has(CaseColumn::Degrees(part)));
    let has_distance = has(CaseColumn::Metres) || has(CaseColumn::Kilometres);
    if !(has(CaseColumn::Category) && (has_places || has_distance)) {
        return Err(CasesError::MissingColumns);
    }

    let built_in_names = Category::ALL
        .iter()
        .map(|&category| (folded(category.as_str()), category));
    let other_names = names
        .iter()
        .map(|(name, category)| (folded(name), *category));
    let names: Vec<_> = built_in_names.chain(other_names).collect();

    let parse_row = |row: &Row| {
        let cell = |wanted| row.cell(index(wanted));
        let skipped = |fault, value: &str| SkippedCase {
            row: row.number,
            fault,
            value: value.chars().take(100).collect(),
        };
        let category_text = cell(CaseColumn::Category);
        let category_name = folded(category_text);
        let Some(&(_, category)) = names.iter().find(|(name, _)| *name == category_name) else {
            return Err(skipped(CaseFault::Category, category_text));
        };

        let degrees = [0, 1, 2, 3].map(|part| cell(CaseColumn::Degrees(part)));
        let metres = cell(CaseColumn::Metres);
        let distance = if has_places && degrees.iter().any(|text| !text.is_empty()) {
            distance_between(degrees)
                .ok_or_else(|| skipped(CaseFault::Place, &degrees.join(" ")))?
        } else if metres.is_empty() {
            let kilometres = cell(CaseColumn::Kilometres);
            let value =
                non_negative(kilometres).ok_or_else(|| skipped(CaseFault::Distance, kilometres))?;
            Metres(1000.0 * value)
        } else {
            let value = non_negative(metres).filter(|_| !spreadsheet::may_be_thousands(metres));
            Metres(value.ok_or_else(|| skipped(CaseFault::Distance, metres))?)
        };
        Ok(Case {
            category,
            distance: Some(distance),
            circumstances: Default::default(),
        })
    };
    let mut cases = Vec::new();
    let mut skipped_rows = Vec::new();
    for row in &sheet.rows {
        match parse_row(row) {
            Ok(case) => cases.push(case),
            Err(skipped) => skipped_rows.push(skipped),
        }
    }
    Ok((cases, skipped_rows))
}

/// Returns the distance between two places that are given as the text of four cells.
fn distance_between([from_lat, from_lon, to_lat, to_lon]: [&str; 4]) -> Option<Metres> {
    let position = |lat: &str, lon: &str| {
        Position::new(spreadsheet::number(lat)?, spreadsheet::number(lon)?).ok()
    };
    Some(distance(
        position(from_lat, from_lon)?,
        position(to_lat, to_lon)?,
    ))
}

fn non_negative(text: &str) -> Option<f64> {
    spreadsheet::number(text).filter(|&value| value >= 0.0)
}

#[doc(hidden)]
pub fn read(
    bytes: &[u8],
    names: &[(String, Category)],
) -> Result<(Vec<Case>, Vec<SkippedCase>), String> {
    parse(bytes, names).map_err(|error| error.to_string())
}
