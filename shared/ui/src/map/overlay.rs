//! What is drawn over the topography, as GeoJSON for the sources of `search.json`.

use std::rc::Rc;

use serde_json::{Value, json};
use stopa_domain::{Position, Timestamp, TrackPoint};
use stopa_protocol::{Mark, Message, Place, Presence, Sector, Shape, SitePlace, Zone};

pub use stopa_protocol::team_colour;

pub use super::trails::{Trails, is_searched, line_of};
use crate::language::word;
use crate::{format, t};

/// The age from which a team's marker says how old its position is.
const FRESH_FIX_SECONDS: u64 = 180;

/// The content of one of the map's GeoJSON sources.
#[derive(Clone, PartialEq)]
pub struct Overlay {
    /// The name of the source in `search.json`.
    pub(super) source: &'static str,
    /// The features, as JSON arrays. The map is given only the pieces that are new to it.
    pub(super) pieces: Rc<[Rc<str>]>,
}

/// Serialises features as one piece of an overlay.
pub(super) fn piece(features: impl IntoIterator<Item = Value>) -> Rc<str> {
    Value::from_iter(features).to_string().into()
}

fn overlay(source: &'static str, features: impl IntoIterator<Item = Value>) -> Overlay {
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

/// Returns the overlay of the probability zones.
pub fn zones(zones: &[Zone]) -> Overlay {
    let area = |zone: &Zone| {
        let properties = json!({ "percent": zone.percent });
        feature("MultiPolygon", &zone.shape, &properties)
    };
    overlay("zones", zones.iter().map(area))
}

/// Returns an overlay of areas that have no properties.
fn areas<'a>(source: &'static str, shapes: impl IntoIterator<Item = &'a Shape>) -> Overlay {
    let area = |shape: &Shape| feature("MultiPolygon", shape, &json!({}));
    overlay(source, shapes.into_iter().map(area))
}

/// Returns a sector's area, its straight cuts and the point for its label.
fn sector_features(sector: &Sector, colour: Option<&str>) -> [Value; 3] {
    let properties = json!({
        "name": sector.name,
        "label": sector.label(),
        "colour": colour.unwrap_or("transparent"),
        "line": sector.line_task.is_some()
    });
    [
        feature("MultiPolygon", &sector.shape, &properties),
        feature("MultiLineString", &sector.straight_cuts, &properties),
        feature("Point", lon_lat(sector.label_at), &properties),
    ]
}

/// Returns the overlay of the sectors. Each comes with the colour of its fill, if it has one.
pub fn sectors<'a>(sectors: impl IntoIterator<Item = (&'a Sector, Option<&'a str>)>) -> Overlay {
    overlay(
        "sectors",
        sectors
            .into_iter()
            .flat_map(|(sector, colour)| sector_features(sector, colour)),
    )
}

/// Returns the overlay of labels that take the place of the sectors' names.
pub fn assigned<'a>(sectors: impl IntoIterator<Item = (&'a Sector, String)>) -> Overlay {
    let label = |(sector, label): (&Sector, String)| {
        feature(
            "Point",
            lon_lat(sector.label_at),
            &json!({ "name": sector.name, "label": label }),
        )
    };
    overlay("assigned", sectors.into_iter().map(label))
}

/// Returns the overlay that highlights the selected sectors.
pub fn selected<'a>(sectors: impl IntoIterator<Item = &'a Sector>) -> Overlay {
    areas("selected", sectors.into_iter().map(|sector| &sector.shape))
}

/// Returns the overlay of the areas that the tracks have left out.
pub fn missed<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Overlay {
    areas("missed", shapes)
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

/// Returns the overlay of the grid. Each line comes with its label.
pub fn grid(lines: impl IntoIterator<Item = (Vec<Position>, String)>) -> Overlay {
    overlay(
        "grid",
        lines
            .into_iter()
            .map(|(points, label)| line(&points, false, &json!({ "label": label }))),
    )
}

/// A dot with a label.
pub struct Marker {
    /// What a click on it gives, such as a user's id, or `mark` followed by a message's id.
    pub id: Option<String>,
    pub position: Position,
    pub label: String,
    pub colour: &'static str,
    /// Whether it is drawn hollow, as something that may no longer be true.
    pub is_stale: bool,
}

impl Marker {
    pub fn new(position: Position, label: String, colour: &'static str) -> Self {
        Self {
            id: None,
            position,
            label,
            colour,
            is_stale: false,
        }
    }

    /// Returns a team's marker, if it has a position. One that is not fresh says how old it is.
    pub fn of(presence: &Presence, colour: &'static str, now: Timestamp) -> Option<Self> {
        let fix = presence.last_fix?;
        let is_fresh = now.since(fix.at).as_secs() < FRESH_FIX_SECONDS;
        let label = if is_fresh {
            presence.label()
        } else {
            format!("{}\n{}", presence.label(), format::age(fix.at, now))
        };
        Some(Self {
            id: Some(presence.user.to_string()),
            position: fix.position,
            label,
            colour,
            is_stale: presence.status.is_overdue(fix.at, now),
        })
    }

    /// Returns the marker for a message's mark, if it has one with a position.
    pub fn mark(message: &Message) -> Option<Self> {
        let Mark { kind, fix } = message.mark?;
        let label = format!(
            "⚑ {} {}",
            word("mark", kind),
            format::time(message.written_at)
        );
        let colour = if kind.is_urgent() {
            "#c40000"
        } else {
            "#a34e00"
        };
        Some(Self {
            id: Some(format!("mark{}", message.id)),
            ..Self::new(fix?.position, label, colour)
        })
    }

    /// Returns the marker for a place that the user has asked about.
    pub fn pointer(position: Position, label: String) -> Self {
        Self::new(position, label, "#b5008f")
    }

    pub fn last_seen(position: Position) -> Self {
        Self::new(position, t!("last-seen"), "#c40000")
    }

    pub fn meeting_point(position: Position) -> Self {
        Self::new(position, t!("meeting-point"), "#00701a")
    }
}

/// Returns the overlay of markers. Later ones lie on top, and get a place for their labels first.
pub fn markers(markers: impl IntoIterator<Item = Marker>) -> Overlay {
    let point = |(index, marker): (i32, Marker)| {
        let properties = json!({
            "id": marker.id,
            "rank": -index,
            "label": marker.label,
            "colour": marker.colour,
            "stale": marker.is_stale
        });
        feature("Point", lon_lat(marker.position), &properties)
    };
    overlay("markers", (0..).zip(markers).map(point))
}
