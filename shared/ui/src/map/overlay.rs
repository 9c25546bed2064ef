//! What is drawn over the topography, as GeoJSON for the style's sources.

use std::rc::Rc;

use serde_json::{Value, json};
use stopa_domain::{Position, TrackPoint};
use stopa_protocol::{Place, Sector, Shape, SitePlace, Zone};

pub use stopa_protocol::team_colour;

pub use super::images::{Symbol, kind_icon, team_icon};
pub use super::markers::{Marker, heading, mark_colour, mark_shapes, markers};
use super::palette;
pub use super::trails::{Trails, is_searched, line_of};
use crate::theme::Theme;

/// The percents of the zones whose edges are drawn, besides the outermost. All nine would be as
/// dense as contours.
const DRAWN_PERCENTS: [u8; 3] = [30, 50, 70];
/// For each zoom from which a zone gets more labels, the least metres between two of them.
const ZONE_LABEL_GAPS: [(u8, f64); 5] = [
    (0, 9000.0),
    (12, 3000.0),
    (13, 1700.0),
    (14, 900.0),
    (15, 500.0),
];

/// The content of one of the map's GeoJSON sources.
#[derive(Clone, PartialEq)]
pub struct Overlay {
    /// The name of the source in `fills.json` or `search.json`.
    pub(super) source: &'static str,
    /// The features, as JSON arrays. The map is given only the pieces that are new to it.
    pub(super) pieces: Rc<[Rc<str>]>,
}

/// Serialises features as one piece of an overlay.
pub(super) fn piece(features: impl IntoIterator<Item = Value>) -> Rc<str> {
    Value::from_iter(features).to_string().into()
}

pub(super) fn overlay(source: &'static str, features: impl IntoIterator<Item = Value>) -> Overlay {
    Overlay {
        source,
        pieces: [piece(features)].into(),
    }
}

pub(super) fn feature(kind: &str, coordinates: impl serde::Serialize, properties: &Value) -> Value {
    json!({
        "type": "Feature",
        "properties": properties,
        "geometry": { "type": kind, "coordinates": coordinates }
    })
}

pub(super) fn lon_lat(position: Position) -> [f64; 2] {
    [position.lon(), position.lat()]
}

/// Returns the overlay of the probability zones' edges, with their percents.
pub fn zones(zones: &[Zone]) -> Overlay {
    let outermost = zones.iter().map(|zone| zone.percent).max();
    let is_drawn =
        |zone: &&Zone| DRAWN_PERCENTS.contains(&zone.percent) || Some(zone.percent) == outermost;
    overlay(
        "zones",
        zones.iter().filter(is_drawn).flat_map(zone_features),
    )
}

/// Returns a zone's outer edge, and the places for its label.
///
/// The edge is too jagged for text to run along it. So labels stand on it, and each zoom adds some
/// between those of the last, which keeps them equally far apart on the screen.
fn zone_features(zone: &Zone) -> Vec<Value> {
    let rings: Vec<_> = zone
        .shape
        .0
        .iter()
        .filter_map(|part| part.first())
        .collect();
    let percent = json!({ "percent": zone.percent });
    let mut features = vec![feature("MultiLineString", &rings, &percent)];

    let label = crate::t!("zone-percent", percent = zone.percent);
    let longest = rings.iter().copied().max_by_key(|ring| ring.len());
    let mut labelled: Vec<Position> = Vec::new();
    for (zoom, gap_metres) in ZONE_LABEL_GAPS {
        for &[lon, lat] in longest.into_iter().flatten() {
            let Ok(corner) = Position::new(lat, lon) else {
                continue;
            };
            let is_far = |other: &Position| other.distance_to(corner).0 > gap_metres;
            if labelled.iter().rev().all(is_far) {
                labelled.push(corner);
                let properties = json!({ "label": label, "zoom": zoom });
                features.push(feature("Point", [lon, lat], &properties));
            }
        }
    }
    features
}

/// Returns an overlay of areas that have no properties.
fn areas<'a>(source: &'static str, shapes: impl IntoIterator<Item = &'a Shape>) -> Overlay {
    let area = |shape: &Shape| feature("MultiPolygon", shape, &json!({}));
    overlay(source, shapes.into_iter().map(area))
}

/// Returns a sector's area, its straight cuts and, if it `is_labelled`, the point for its label.
fn sector_features(sector: &Sector, colour: Option<&str>, is_labelled: bool) -> Vec<Value> {
    let fill = |theme| colour.map_or("transparent".into(), |colour| palette::fill(colour, theme));
    let properties = json!({
        "name": sector.name,
        "label": sector.label(),
        "colour": colour.unwrap_or("transparent"),
        "day": fill(Theme::Light),
        "night": fill(Theme::Dark),
        "opacity": colour.map_or(0.0, |_| palette::FILL_OPACITY),
        "line": sector.line_task.is_some()
    });
    let mut features = vec![
        feature("MultiPolygon", &sector.shape, &properties),
        feature("MultiLineString", &sector.straight_cuts, &json!({})),
    ];
    if is_labelled {
        features.push(feature("Point", lon_lat(sector.label_at), &properties));
    }
    features
}

/// Returns the overlay of the sectors. Each comes with its swatch's colour, if it has one.
pub fn sectors<'a>(sectors: impl IntoIterator<Item = (&'a Sector, Option<&'a str>)>) -> Overlay {
    sectors_beside(sectors, &[])
}

/// Like [`sectors`], but leaves the sectors that are named in `assigned` without a label, since
/// they get one from [`assigned`].
pub fn sectors_beside<'a>(
    sectors: impl IntoIterator<Item = (&'a Sector, Option<&'a str>)>,
    assigned: &[String],
) -> Overlay {
    let features = |(sector, colour): (&Sector, Option<&str>)| {
        sector_features(sector, colour, !assigned.contains(&sector.name))
    };
    overlay("sectors", sectors.into_iter().flat_map(features))
}

/// Returns the overlay that rims the sectors where the person most likely is.
pub fn likeliest<'a>(sectors: impl IntoIterator<Item = &'a Sector>) -> Overlay {
    areas("likeliest", sectors.into_iter().map(|sector| &sector.shape))
}

/// Returns the overlay of labels that take the place of the sectors' names. Where there is no room
/// for all, the earlier ones are shown.
pub fn assigned<'a>(sectors: impl IntoIterator<Item = (&'a Sector, String)>) -> Overlay {
    let label = |(rank, (sector, label)): (usize, (&Sector, String))| {
        let properties = json!({ "name": sector.name, "label": label, "rank": rank });
        feature("Point", lon_lat(sector.label_at), &properties)
    };
    overlay("assigned", sectors.into_iter().enumerate().map(label))
}

/// Returns the overlay that highlights the selected sectors.
pub fn selected<'a>(sectors: impl IntoIterator<Item = &'a Sector>) -> Overlay {
    areas("selected", sectors.into_iter().map(|sector| &sector.shape))
}

/// Returns the overlay of the areas that the tracks have left out.
pub fn missed<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Overlay {
    missed_by_progress(shapes.into_iter().map(|shape| (shape, true)))
}

/// Like [`missed`], but each area comes with whether its sector is finished. In any other it is
/// drawn faintly, since a team may yet get there.
pub fn missed_by_progress<'a>(shapes: impl IntoIterator<Item = (&'a Shape, bool)>) -> Overlay {
    let area = |(shape, is_finished): (&Shape, bool)| {
        feature("MultiPolygon", shape, &json!({ "finished": is_finished }))
    };
    overlay("missed", shapes.into_iter().map(area))
}

/// Returns the overlay of the area that a team has searched.
pub fn strip<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Overlay {
    areas("strip", shapes)
}

/// Returns the overlay of stretches of tracks from files. Each comes with its colour.
pub fn tracks<'a>(stretches: impl IntoIterator<Item = (&'a [TrackPoint], &'a str)>) -> Overlay {
    let stretch = |(points, colour): (&[TrackPoint], &str)| {
        let positions: Vec<_> = points.iter().map(|point| point.position).collect();
        line(&positions, false, &json!({ "colour": colour }))
    };
    overlay(
        "tracks",
        stretches
            .into_iter()
            .filter(|(points, _)| points.len() > 1)
            .map(stretch),
    )
}

fn line(points: &[Position], is_closed: bool, properties: &Value) -> Value {
    let mut coordinates: Vec<_> = points.iter().copied().map(lon_lat).collect();
    if is_closed && let Some(&first) = points.first() {
        coordinates.push(lon_lat(first));
    }
    feature("LineString", coordinates, properties)
}

/// Returns the overlay of the sightings that are lines or areas.
pub fn sightings<'a>(places: impl IntoIterator<Item = &'a Place>) -> Overlay {
    let shapes = places.into_iter().filter(|place| place.points().len() > 1);
    overlay(
        "sightings",
        shapes.map(|place| line(place.points(), matches!(place, Place::Area(_)), &json!({}))),
    )
}

/// Returns the overlay of a site plan's areas and one-way routes. Each comes with its name and
/// colour.
pub fn site<'a>(places: impl IntoIterator<Item = (&'a SitePlace, String, &'a str)>) -> Overlay {
    let shape = |(place, name, colour): (&SitePlace, String, &str)| {
        let is_area = place.part.least_points() > 2;
        line(
            &place.points,
            is_area,
            &json!({ "label": name, "colour": colour, "one-way": !is_area }),
        )
    };
    overlay("site", places.into_iter().map(shape))
}

/// Returns the overlay of the line or the area that the user is drawing.
pub fn draft(points: &[Position], is_closed: bool) -> Overlay {
    let dot = |&point: &Position| feature("Point", lon_lat(point), &json!({}));
    let mut features: Vec<_> = points.iter().map(dot).collect();
    if points.len() > 1 {
        features.push(line(points, is_closed, &json!({})));
    }
    overlay("draft", features)
}

/// Returns the overlay of straight lines, each between two places. It looks like a draft, and takes
/// the place of one.
pub fn links(ends: impl IntoIterator<Item = [Position; 2]>) -> Overlay {
    let link = |ends: [Position; 2]| line(&ends, false, &json!({}));
    overlay("draft", ends.into_iter().map(link))
}

/// Returns the overlay of the grid. Each line comes with its label.
pub fn grid(lines: impl IntoIterator<Item = (Vec<Position>, String)>) -> Overlay {
    overlay(
        "grid",
        lines
            .into_iter()
            .map(|(points, label)| line(&points, false, &json!({ "label": label }))),
    )
}
