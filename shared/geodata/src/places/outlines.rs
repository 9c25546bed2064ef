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

/// How far a simplified outline may stray: about 20 m.
const TOLERANCE_DEGREES: f64 = 0.0002;

/// Each kind of outline, with the words that stand in the names of its attributes. The narrowest
/// comes first, since its file also names the wider ones.
pub const KINDS: [(PlaceKind, &[&str]); 4] = [
    (PlaceKind::SettlementUnit, &["zsj"]),
    (PlaceKind::District, &["okres", "lau1", "nuts4", "district"]),
    (PlaceKind::Region, &["kraj", "vusc", "nuts3", "region"]),
    (PlaceKind::State, &["stat", "country"]),
];

/// Returns the value of an attribute whose name has one of `words` and one of `marks`. Earlier
/// marks are preferred.
fn attribute<'a>(drawing: &'a Drawing, words: &[&str], marks: &[&str]) -> Option<&'a str> {
    let has = |key: &str, any: &[&str]| any.iter().any(|word| folded(key).contains(word));
    let (_, value) = marks.iter().find_map(|mark| {
        drawing
            .attributes
            .iter()
            .find(|(key, value)| has(key, words) && has(key, &[mark]) && !value.is_empty())
    })?;
    Some(value.as_str())
}

/// Returns a feature's name, from the attribute of its kind or else from its general one.
fn name_of<'a>(drawing: &'a Drawing, kind_words: &[&str]) -> Option<&'a str> {
    let general = (!drawing.name.is_empty()).then_some(drawing.name.as_str());
    attribute(drawing, &["naz", "name"], kind_words).or(general)
}

/// Returns a feature's code, from the attribute of its kind or else from a general one. It is empty
/// if there is neither.
fn code_of<'a>(drawing: &'a Drawing, kind_words: &[&str]) -> &'a str {
    let general = || {
        drawing
            .attributes
            .iter()
            .find(|(key, _)| ["kod", "code", "id"].contains(&folded(key).as_str()))
            .map(|(_, value)| value.as_str())
    };
    attribute(drawing, &["kod", "code"], kind_words)
        .or_else(general)
        .unwrap_or_default()
}

/// Reads outlines into a gazetteer for each kind that the files hold. With no `kind`, their
/// attributes must tell it.
pub fn read(
    files: &[PathBuf],
    kind: Option<PlaceKind>,
) -> Result<BTreeMap<PlaceKind, Gazetteer>, FileError> {
    let mut builders = BTreeMap::<_, Builder>::new();
    for path in files {
        for (number, drawing) in (1..).zip(drawing::read_file(path)?) {
            let fault = |what: &str| FileError::new(path, format!("its feature {number} {what}"));
            let is_its_kind = |&&(candidate, words): &&(PlaceKind, &[&str])| match kind {
                Some(given) => given == candidate,
                None => attribute(&drawing, &["naz", "name", "kod", "code"], words).is_some(),
            };
            let &(kind, words) = KINDS
                .iter()
                .find(is_its_kind)
                .ok_or_else(|| fault("does not say what it is; give --kind"))?;
            let builder = builders.entry(kind).or_default();
            let shape = MultiPolygon(drawing.polygons());
            let middle = shape
                .interior_point()
                .and_then(|point| Position::new(point.y(), point.x()).ok())
                .ok_or_else(|| fault("is not an area"))?;
            let name = name_of(&drawing, words).ok_or_else(|| fault("has no name"))?;
            let place = builder.place(kind, name, code_of(&drawing, words), None);
            builder.pin(place, middle);
            for ring in shape.simplify(TOLERANCE_DEGREES).iter().flat_map(rings) {
                let positions = ring
                    .coords()
                    .filter_map(|point| Position::new(point.y, point.x).ok());
                builder.add_ring(place, positions);
            }
        }
    }
    Ok(builders
        .into_iter()
        .map(|(kind, builder)| (kind, builder.finish()))
        .collect())
}
