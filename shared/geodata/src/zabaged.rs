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
    /// Taken as the class of the features that have no attribute with a code.
    pub name: String,
    pub drawings: Vec<Drawing>,
}

/// The codes, the ground, and the map's symbol for an area and for a line.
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

/// The features, and how many drawings have no known class.
pub fn features(layer: &Layer) -> (Vec<Feature>, usize) {
    let mut features = Vec::new();
    let mut unknown = 0;
    for drawing in &layer.drawings {
        let is_code = |(key, _): &&(String, String)| {
            ["code", "kod", "kód", "class", "trida", "třída", "layer"]
                .iter()
                .any(|word| key.to_lowercase().contains(word))
        };
        let codes = drawing
            .attributes
            .iter()
            .filter(is_code)
            .map(|(_, value)| value)
            .chain([&layer.name]);
        let mut words = codes.flat_map(|text| text.split(|letter: char| !letter.is_alphabetic()));
        let found = words.find_map(|word| {
            CLASSES
                .iter()
                .find(|(codes, ..)| codes.split(' ').any(|code| code.eq_ignore_ascii_case(word)))
                .zip(Some(word))
        });
        let Some((&(_, ground, as_area, as_line), code)) = found else {
            unknown += 1;
            continue;
        };
        let mut add = |form, class, geometry: Geometry| {
            let name =
                Some(drawing.name.clone()).filter(|name| !name.is_empty() && form == Form::Line);
            let symbol = Symbol::official(form, ground, class);
            let is_underground = code.eq_ignore_ascii_case("TUNEL");
            features.push(Feature {
                symbol,
                geometry,
                name,
                detail: None,
                is_underground,
                is_ford: false,
            });
        };
        for polygon in drawing.polygons() {
            let valid = Lattice::degrees(polygon.exterior().0.first().copied().unwrap_or_default())
                .enclosed_by(rings(&polygon));
            add(
                if ground == Building {
                    Form::Building
                } else {
                    Form::Cover
                },
                as_area,
                valid.into(),
            );
        }
        if let Some(lines) = Some(drawing.lines()).filter(|lines| !lines.is_empty()) {
            add(Form::Line, as_line, MultiLineString(lines).into());
        }
    }
    (features, unknown)
}
