//! Outlines of states, regions, districts and basic settlement units.

use std::collections::BTreeMap;
use std::path::PathBuf;

use geo::{InteriorPoint, MultiPolygon, Simplify};
use stopa_domain::{PlaceKind, Position};
use stopa_locator::{Builder, Gazetteer};
use stopa_planner::lattice::rings;

use crate::drawing::{self, Drawing};
use crate::error::FileError;
use crate::spreadsheet::folded;

/// About 20 m.
const TOLERANCE_DEGREES: f64 = 0.0002;

/// What stands in the names of their attributes. The narrowest comes first, since its file also names the wider ones.
pub const KINDS: [(PlaceKind, &[&str]); 4] = [
    (PlaceKind::SettlementUnit, &["zsj"]),
    (PlaceKind::District, &["okres", "lau1", "nuts4", "district"]),
    (PlaceKind::Region, &["kraj", "vusc", "nuts3", "region"]),
    (PlaceKind::State, &["stat", "country"]),
];

/// The value of an attribute whose name has one of `words` and one of `marks`.
fn attribute<'a>(drawing: &'a Drawing, words: &[&str], marks: &[&str]) -> Option<&'a str> {
    let has = |key: &str, any: &[&str]| any.iter().any(|word| folded(key).contains(word));
    marks
        .iter()
        .find_map(|mark| {
            drawing
                .attributes
                .iter()
                .find(|(key, value)| has(key, words) && has(key, &[mark]) && !value.is_empty())
        })
        .map(|(_, value)| value.as_str())
}

/// A gazetteer for each kind that the files hold. With no `kind`, their attributes must tell it.
pub fn read(
    files: &[PathBuf],
    kind: Option<PlaceKind>,
) -> Result<BTreeMap<PlaceKind, Gazetteer>, FileError> {
    let mut builders = BTreeMap::<_, Builder>::new();
    for path in files {
        for (number, drawing) in (1..).zip(drawing::read_file(path)?) {
            let fault = |what: &str| FileError::new(path, format!("its feature {number} {what}"));
            let is_meant = |&&(own, words): &&(PlaceKind, &[&str])| {
                kind.map_or_else(
                    || attribute(&drawing, &["naz", "name", "kod", "code"], words).is_some(),
                    |kind| kind == own,
                )
            };
            let &(kind, words) = KINDS
                .iter()
                .find(is_meant)
                .ok_or_else(|| fault("does not say what it is; give --kind"))?;
            let name = attribute(&drawing, &["naz", "name"], words)
                .or(Some(drawing.name.as_str()).filter(|name| !name.is_empty()));
            let plain_code = || {
                drawing
                    .attributes
                    .iter()
                    .find(|(key, _)| ["kod", "code", "id"].contains(&folded(key).as_str()))
                    .map(|(_, value)| value.as_str())
            };
            let code = attribute(&drawing, &["kod", "code"], words)
                .or_else(plain_code)
                .unwrap_or_default();
            let builder = builders.entry(kind).or_default();
            let shape = MultiPolygon(drawing.polygons());
            let middle = shape
                .interior_point()
                .and_then(|point| Position::new(point.y(), point.x()).ok())
                .ok_or_else(|| fault("is not an area"))?;
            let place = builder.place(kind, name.ok_or_else(|| fault("has no name"))?, code, None);
            builder.pin(place, middle);
            for ring in shape.simplify(TOLERANCE_DEGREES).iter().flat_map(rings) {
                builder.add_ring(
                    place,
                    ring.coords()
                        .filter_map(|point| Position::new(point.y, point.x).ok()),
                );
            }
        }
    }
    Ok(builders
        .into_iter()
        .map(|(kind, builder)| (kind, builder.finish()))
        .collect())
}
