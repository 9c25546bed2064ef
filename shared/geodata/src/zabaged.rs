//! Layers of ZABAGED, the Czech base map, by their class codes.

use std::path::PathBuf;

use geo::{Geometry, MultiLineString};
use stopa_domain::GroundClass::{self, *};
use stopa_planner::lattice::{Lattice, rings};

use crate::drawing::Drawing;
use crate::legend::{Feature, Form, Symbol};

/// The features of one GeoJSON file, or of one table of a GeoPackage.
pub struct Layer {
    pub file: PathBuf,
    /// The layer's name, which is taken as the class of the features that have no attribute with a
    /// code.
    pub name: String,
    pub drawings: Vec<Drawing>,
}

/// Each class: its codes, its ground, and the map's symbol for an area and for a line.
#[rustfmt::skip]
const CLASSES: [(&str, GroundClass, &str, &str); 33] = [
    ("SILDAL", Road, "works", "road"),
    ("SILNEE ULICE TUNEL PODJEZ ZELPRE", Road, "works", "street"),
    ("CESTA", Track, "works", "track"),
    ("MOST LAVKA", Bridge, "works", "service"),
    ("AREZAS OSPLSI", Yard, "settlement", "fence"),
    ("ARUCZA ODPOCI OBLEDR PRSTPR ROZTRA", Yard, "works", "fence"),
    ("PESINA", Footpath, "works", "path"),
    ("LINVEG", TreeRow, "scrub", "hedge"),
    ("PRHRJE", Dam, "works", "wall"),
    ("HRBITO", Cemetery, "park", "wall"),
    ("TRTRPO", Grass, "grass", "fence"),
    ("SADZAH", Orchard, "orchard", "fence"),
    ("ZAHPAR", Park, "park", "fence"),
    ("VINICE", Vineyard, "orchard", "fence"),
    ("BROD", Ford, "water", "track"),
    ("LPSTROM", Forest, "forest", "hedge"),
    ("CHMELN", HopField, "orchard", "fence"),
    ("KOLEJI", RailwayYard, "works", "railway"),
    ("ORNAPU", Arable, "field", "fence"),
    ("ZELTRA ZELVLE", Railway, "works", "railway"),
    ("LESPRU", ForestRide, "grass", "ride"),
    ("SKLADK", Landfill, "works", "fence"),
    ("ROKVYM", Ravine, "rock", "ridge"),
    ("HALODV SESPUD PROBUS", Rock, "rock", "ridge"),
    ("RASELI", Bog, "wetland", "ditch"),
    ("LPKROV LPKOSO", Scrub, "scrub", "hedge"),
    ("VODPLO VODTOK VODOPA", Water, "water", "river"),
    ("BAZMOC", Marsh, "wetland", "ditch"),
    ("ZED", Wall, "works", "wall"),
    ("SKAUTV", Wall, "scrub", "fence"),
    ("POTELO", Quarry, "rock", "cliff"),
    ("LETISTE", Airfield, "works", "fence"),
    ("BUBLBU ROZZRI VANAZA KUSLFO SILO CHLVEZ ELEKTR USNAOD", Building, "building", "wall"),
];

/// What a ZABAGED class code means here.
struct Class {
    ground: GroundClass,
    area_symbol: &'static str,
    line_symbol: &'static str,
    is_underground: bool,
}

/// Returns the class that `word` is a code of.
fn class_of_code(word: &str) -> Option<Class> {
    let has_word = |codes: &str| codes.split(' ').any(|code| code.eq_ignore_ascii_case(word));
    let &(_, ground, area_symbol, line_symbol) =
        CLASSES.iter().find(|(codes, ..)| has_word(codes))?;
    Some(Class {
        ground,
        area_symbol,
        line_symbol,
        is_underground: word.eq_ignore_ascii_case("TUNEL"),
    })
}

/// Returns the first class whose code stands in a drawing's attributes, or else in its layer's
/// name.
fn class_of(drawing: &Drawing, layer: &Layer) -> Option<Class> {
    let is_code = |(key, _): &&(String, String)| {
        ["code", "kod", "kód", "class", "trida", "třída", "layer"]
            .iter()
            .any(|word| key.to_lowercase().contains(word))
    };
    let values = drawing
        .attributes
        .iter()
        .filter(is_code)
        .map(|(_, value)| value);
    values
        .chain([&layer.name])
        .flat_map(|text| text.split(|letter: char| !letter.is_alphabetic()))
        .find_map(class_of_code)
}

/// Returns a layer's features, and how many of its drawings have no known class.
pub fn features(layer: &Layer) -> (Vec<Feature>, usize) {
    let mut features = Vec::new();
    let mut unknown = 0;
    for drawing in &layer.drawings {
        let Some(class) = class_of(drawing, layer) else {
            unknown += 1;
            continue;
        };
        let mut add = |form: Form, symbol: &'static str, geometry: Geometry| {
            let is_named = form == Form::Line && !drawing.name.is_empty();
            features.push(Feature {
                symbol: Symbol::official(form, class.ground, symbol),
                geometry,
                name: is_named.then(|| drawing.name.clone()),
                detail: None,
                is_underground: class.is_underground,
                is_ford: false,
            });
        };

        let area_form = if class.ground == Building {
            Form::Building
        } else {
            Form::Cover
        };
        for polygon in drawing.polygons() {
            let near = polygon.exterior().0.first().copied().unwrap_or_default();
            let valid = Lattice::degrees(near).enclosed_by(rings(&polygon));
            add(area_form, class.area_symbol, valid.into());
        }
        let lines = drawing.lines();
        if !lines.is_empty() {
            add(Form::Line, class.line_symbol, MultiLineString(lines).into());
        }
    }
    (features, unknown)
}
