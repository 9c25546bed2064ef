//! Past cases from CSV: a category, and either a distance or the places of the last sighting and of the find.

use geo::{Distance, Geodesic, Point};
use stopa_domain::{Category, Metres, Position};
use stopa_protocol::{Case, CaseFault, SkippedCase};

use crate::spreadsheet::{self, Row, folded};

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Category,
    Metres,
    Kilometres,
    /// The sighting's latitude and longitude, then the find's.
    Degrees(usize),
}

/// A bare "Distance" is not read, since its unit is not known.
fn column(heading: &str) -> Option<Column> {
    Some(match folded(heading).as_str() {
        "category" | "subjectcategory" | "kategorie" => Column::Category,
        "distancem" | "vzdalenostm" => Column::Metres,
        "distancekm" | "vzdalenostkm" => Column::Kilometres,
        "ipplat" | "lastseenlat" | "spatrenlat" => Column::Degrees(0),
        "ipplon" | "lastseenlon" | "spatrenlon" => Column::Degrees(1),
        "findlat" | "nalezlat" => Column::Degrees(2),
        // The last is how the MapScore data spell it.
        "findlon" | "nalezlon" | "findlot" => Column::Degrees(3),
        _ => return None,
    })
}

/// On the ellipsoid.
pub fn distance(from: Position, to: Position) -> Metres {
    Metres(Geodesic.distance(
        Point::new(from.lon(), from.lat()),
        Point::new(to.lon(), to.lat()),
    ))
}

/// `names` are what else a category may be called. The error is the cause, in words that can follow the file's name.
pub fn read(
    bytes: &[u8],
    names: &[(String, Category)],
) -> Result<(Vec<Case>, Vec<SkippedCase>), String> {
    let sheet = spreadsheet::read(bytes, |cell| column(cell).is_some())
        .map_err(|error| error.to_string())?;
    let index = |wanted| {
        sheet
            .headings
            .iter()
            .position(|heading| column(heading) == Some(wanted))
    };
    let has_places = (0..4).all(|part| index(Column::Degrees(part)).is_some());
    if index(Column::Category).is_none()
        || !(has_places
            || index(Column::Metres)
                .or(index(Column::Kilometres))
                .is_some())
    {
        return Err(
            "it needs the column Category, and either Distance (m) or IPP Lat, IPP Lon, Find Lat and Find Lon".into()
        );
    }
    let own = Category::ALL
        .iter()
        .map(|&category| (category.as_str(), category));
    let names: Vec<_> = own
        .chain(
            names
                .iter()
                .map(|(name, category)| (name.as_str(), *category)),
        )
        .map(|(name, category)| (folded(name), category))
        .collect();
    let case = |row: &Row| {
        let cell = |wanted| row.cell(index(wanted));
        let skipped = |fault, value: &str| SkippedCase {
            row: row.number,
            fault,
            value: value.chars().take(100).collect(),
        };
        let named = names
            .iter()
            .find(|(name, _)| *name == folded(cell(Column::Category)));
        let category = named
            .ok_or_else(|| skipped(CaseFault::Category, cell(Column::Category)))?
            .1;
        let degrees = [0, 1, 2, 3].map(|part| cell(Column::Degrees(part)));
        let distance = if has_places && degrees.iter().any(|text| !text.is_empty()) {
            let place = |at: usize| {
                Position::new(
                    spreadsheet::number(degrees[at])?,
                    spreadsheet::number(degrees[at + 1])?,
                )
                .ok()
            };
            place(0)
                .zip(place(2))
                .map(|(from, to)| distance(from, to))
                .ok_or_else(|| skipped(CaseFault::Place, &degrees.join(" ")))?
        } else {
            let (text, scale) = Some((cell(Column::Metres), 1.0))
                .filter(|(text, _)| !text.is_empty())
                .unwrap_or((cell(Column::Kilometres), 1000.0));
            let is_ambiguous = scale == 1.0 && spreadsheet::may_be_thousands(text);
            let metres = spreadsheet::number(text).filter(|&value| value >= 0.0 && !is_ambiguous);
            Metres(scale * metres.ok_or_else(|| skipped(CaseFault::Distance, text))?)
        };
        Ok(Case {
            category,
            distance: Some(distance),
            circumstances: Default::default(),
        })
    };
    let outcomes: Vec<_> = sheet.rows.iter().map(case).collect();
    Ok((
        outcomes.iter().flatten().copied().collect(),
        outcomes.into_iter().filter_map(Result::err).collect(),
    ))
}
