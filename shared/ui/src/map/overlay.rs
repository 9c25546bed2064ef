//! What is drawn over the topography, as GeoJSON for the sources of `search.json`.

use std::rc::Rc;

use serde_json::{Value, json};
use stopa_domain::{Position, Timestamp, TrackPoint};
use stopa_protocol::{Mark, Message, Place, Presence, Sector, Shape, SitePlace, Zone};

pub use stopa_protocol::team_colour;

pub use super::trails::{Trails, is_searched, line_of};
use crate::language::word;
use crate::{format, t};

#[derive(Clone, PartialEq)]
pub struct Overlay {
    pub(super) source: &'static str,
    /// Each is an array of features. The map is given only the pieces that are new to it.
    pub(super) pieces: Rc<[Rc<str>]>,
}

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
    json!({ "type": "Feature", "properties": properties, "geometry": { "type": kind, "coordinates": coordinates } })
}

pub(super) fn lon_lat(position: Position) -> [f64; 2] {
    [position.lon(), position.lat()]
}

pub fn zones(zones: &[Zone]) -> Overlay {
    overlay(
        "zones",
        zones.iter().map(|zone| {
            feature(
                "MultiPolygon",
                &zone.shape,
                &json!({ "percent": zone.percent }),
            )
        }),
    )
}

fn sector_features(sector: &Sector, colour: Option<&str>) -> [Value; 3] {
    let properties = json!({ "name": sector.name, "label": sector.label(), "colour": colour.unwrap_or("transparent"), "line": sector.line_task.is_some() });
    [
        feature("MultiPolygon", &sector.shape, &properties),
        feature("MultiLineString", &sector.straight_cuts, &properties),
        feature("Point", lon_lat(sector.label_at), &properties),
    ]
}

/// Each sector with its fill.
pub fn sectors<'a>(sectors: impl IntoIterator<Item = (&'a Sector, Option<&'a str>)>) -> Overlay {
    overlay(
        "sectors",
        sectors
            .into_iter()
            .flat_map(|(sector, colour)| sector_features(sector, colour)),
    )
}

/// Labels that take the place of the sectors' names.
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

pub fn selected<'a>(sectors: impl IntoIterator<Item = &'a Sector>) -> Overlay {
    overlay(
        "selected",
        sectors
            .into_iter()
            .map(|sector| feature("MultiPolygon", &sector.shape, &json!({}))),
    )
}

/// What the tracks have left out.
pub fn missed<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Overlay {
    overlay(
        "missed",
        shapes
            .into_iter()
            .map(|shape| feature("MultiPolygon", shape, &json!({}))),
    )
}

/// What a team has searched.
pub fn strip<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Overlay {
    overlay(
        "strip",
        shapes
            .into_iter()
            .map(|shape| feature("MultiPolygon", shape, &json!({}))),
    )
}

/// Stretches of tracks from files, each with its colour.
pub fn tracks<'a>(stretches: impl IntoIterator<Item = (&'a [TrackPoint], &'a str)>) -> Overlay {
    let stretch = |(points, colour): (&[TrackPoint], &str)| {
        line(
            &points
                .iter()
                .map(|point| point.position)
                .collect::<Vec<_>>(),
            false,
            &json!({ "colour": colour }),
        )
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
    let closing = points.first().filter(|_| is_closed);
    feature(
        "LineString",
        points
            .iter()
            .chain(closing)
            .copied()
            .map(lon_lat)
            .collect::<Vec<_>>(),
        properties,
    )
}

/// The sightings that are lines or areas.
pub fn sightings<'a>(places: impl IntoIterator<Item = &'a Place>) -> Overlay {
    let shapes = places.into_iter().filter(|place| place.points().len() > 1);
    overlay(
        "sightings",
        shapes.map(|place| line(place.points(), matches!(place, Place::Area(_)), &json!({}))),
    )
}

/// A site plan's areas and one-way routes, each with its name and colour.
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

/// What is being drawn.
pub fn draft(points: &[Position], is_closed: bool) -> Overlay {
    let dots = points
        .iter()
        .map(|&point| feature("Point", lon_lat(point), &json!({})));
    overlay(
        "draft",
        dots.chain((points.len() > 1).then(|| line(points, is_closed, &json!({})))),
    )
}

/// Each line with its label.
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
    /// What a click on it gives: a user's id, or `mark` and a message's.
    pub id: Option<String>,
    pub position: Position,
    pub label: String,
    pub colour: &'static str,
    /// Drawn hollow: it may no longer be true.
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

    /// A position that is not fresh says how old it is.
    pub fn of(presence: &Presence, colour: &'static str, now: Timestamp) -> Option<Self> {
        let fix = presence.last_fix?;
        let is_fresh = now.since(fix.at).as_secs() < 180;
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

    pub fn mark(message: &Message) -> Option<Self> {
        let Mark { kind, fix } = message.mark?;
        let label = format!(
            "⚑ {} {}",
            word("mark", kind),
            format::time(message.written_at)
        );
        Some(Self {
            id: Some(format!("mark{}", message.id)),
            ..Self::new(
                fix?.position,
                label,
                if kind.is_urgent() {
                    "#c40000"
                } else {
                    "#a34e00"
                },
            )
        })
    }

    /// A place that the user has asked about.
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

/// Later markers lie on top, and get a place for their labels first.
pub fn markers(markers: impl IntoIterator<Item = Marker>) -> Overlay {
    let point = |(index, m): (i32, Marker)| {
        feature(
            "Point",
            lon_lat(m.position),
            &json!({ "id": m.id, "rank": -index, "label": m.label, "colour": m.colour, "stale": m.is_stale }),
        )
    };
    overlay("markers", (0..).zip(markers).map(point))
}
