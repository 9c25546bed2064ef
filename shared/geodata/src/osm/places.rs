//! Named places and addresses, for the locator.

use geo::{BoundingRect, Contains, Coord, InteriorPoint, Intersects, MultiPolygon, Rect};
use stopa_domain::{Metres, PlaceKind, Position};
use stopa_locator::{Builder, Gazetteer, NewAddress, Number, PlaceId};
use stopa_protocol::Municipality;

use super::{Extract, Tags, features, rings};

/// Where the file has no borders, a place goes to the nearest town or village within this distance.
const NEAREST_TOWN: Metres = Metres(5000.0);

/// A key, its values, the kind, and about how many addresses such a place has. The first match wins.
const KINDS: [(&str, &[&str], PlaceKind, u32); 14] = [
    ("place", &["country"], PlaceKind::State, 1_000_000),
    ("place", &["city"], PlaceKind::Municipality, 20_000),
    ("place", &["town"], PlaceKind::Municipality, 2000),
    ("place", &["village"], PlaceKind::Municipality, 200),
    (
        "place",
        &["suburb", "quarter", "neighbourhood", "hamlet"],
        PlaceKind::Part,
        30,
    ),
    ("natural", &["peak"], PlaceKind::Peak, 100),
    ("natural", &["saddle"], PlaceKind::Saddle, 50),
    ("mountain_pass", &["yes"], PlaceKind::Saddle, 50),
    (
        "tourism",
        &["alpine_hut", "wilderness_hut", "chalet"],
        PlaceKind::Hut,
        80,
    ),
    (
        "place",
        &["locality", "isolated_dwelling", "farm", "square"],
        PlaceKind::LocalName,
        10,
    ),
    (
        "natural",
        &[
            "spring",
            "cave_entrance",
            "water",
            "rock",
            "stone",
            "valley",
            "wood",
        ],
        PlaceKind::LocalName,
        10,
    ),
    (
        "tourism",
        &[
            "viewpoint",
            "hotel",
            "guest_house",
            "camp_site",
            "attraction",
        ],
        PlaceKind::LocalName,
        10,
    ),
    (
        "historic",
        &["castle", "ruins", "monument"],
        PlaceKind::LocalName,
        10,
    ),
    (
        "amenity",
        &[
            "place_of_worship",
            "shelter",
            "hospital",
            "school",
            "nursing_home",
            "social_facility",
        ],
        PlaceKind::LocalName,
        10,
    ),
];

pub fn is_used(key: &str) -> bool {
    const DETAILS: &str = "population boundary admin_level ref:ruian:addr addr:housenumber addr:conscriptionnumber addr:provisionalnumber \
                           addr:street addr:place addr:city";
    DETAILS.split(' ').any(|detail| detail == key) || KINDS.iter().any(|&(own, ..)| own == key)
}

fn kind_of(tags: &Tags) -> Option<(&str, PlaceKind, u32)> {
    let &(_, _, kind, size) = KINDS
        .iter()
        .find(|(key, values, ..)| tags.get(key).is_some_and(|value| values.contains(&value)))?;
    Some((
        tags.get("name").filter(|name| !name.is_empty())?,
        kind,
        size,
    ))
}

fn position(point: Coord) -> Option<Position> {
    Position::new(point.y, point.x).ok()
}

#[derive(Default)]
struct Towns {
    borders: Vec<(PlaceId, Rect, MultiPolygon)>,
    middles: Vec<(PlaceId, Position)>,
}

impl Towns {
    fn around(&self, place: Position) -> Option<PlaceId> {
        let point = Coord {
            x: place.lon(),
            y: place.lat(),
        };
        self.borders
            .iter()
            .find(|(_, bounds, shape)| bounds.intersects(&point) && shape.contains(&point))
            .map(|&(id, ..)| id)
    }

    fn nearest(&self, place: Position) -> Option<PlaceId> {
        let near = self
            .middles
            .iter()
            .filter(|(_, middle)| (middle.lat() - place.lat()).abs() < 0.05);
        let near = near
            .map(|&(id, middle)| (id, middle.distance_to(place)))
            .filter(|&(_, distance)| distance <= NEAREST_TOWN);
        near.min_by(|a, b| a.1.0.total_cmp(&b.1.0))
            .map(|(id, _)| id)
    }

    fn of(&self, place: Position) -> Option<PlaceId> {
        self.around(place).or_else(|| self.nearest(place))
    }
}

/// Each element that may matter, with one point on it.
fn points(extract: &Extract) -> Vec<(Position, &Tags)> {
    let matters = |tags: &Tags| tags.get("name").or(tags.get("addr:housenumber")).is_some();
    let middle = |nodes: &[i64]| {
        let line: geo::LineString = nodes
            .iter()
            .filter_map(|id| extract.nodes.get(id).copied())
            .collect();
        if line.is_closed() {
            line.bounding_rect().map(Rect::center)
        } else {
            line.0.get(line.0.len() / 2).copied()
        }
    };
    let ways = extract
        .ways
        .values()
        .filter(|way| matters(&way.tags))
        .filter_map(|way| Some((middle(&way.nodes)?, &way.tags)));
    let areas = extract
        .relations
        .iter()
        .filter(|own| own.is_area() && !own.is_municipality() && matters(&own.tags));
    let areas = areas.filter_map(|own| Some((shape(own, extract).interior_point()?.0, &own.tags)));
    let all = extract
        .named_points
        .iter()
        .map(|(point, tags)| (*point, tags))
        .chain(ways)
        .chain(areas);
    all.filter_map(|(point, tags)| Some((position(point)?, tags)))
        .collect()
}

/// Empty if the file lacks a part of its border.
fn shape(relation: &super::Relation, extract: &Extract) -> MultiPolygon {
    let (rings, is_broken) = rings::join(
        relation
            .ways
            .iter()
            .filter_map(|(id, _)| Some(&extract.ways.get(id)?.nodes[..])),
    );
    features::polygon(if is_broken { &[] } else { &rings }, extract)
}

pub fn of(extract: &Extract) -> Gazetteer {
    let mut builder = Builder::default();
    let mut towns = Towns::default();
    let points = points(extract);
    for relation in extract
        .relations
        .iter()
        .filter(|relation| relation.is_municipality())
    {
        let shape = shape(relation, extract);
        if let (Some(name), Some(bounds), Some(middle)) = (
            relation.tags.get("name"),
            shape.bounding_rect(),
            shape.interior_point(),
        ) {
            let id = builder.another(PlaceKind::Municipality, name, None);
            position(middle.0)
                .into_iter()
                .for_each(|middle| builder.sample(id, middle));
            towns.borders.push((id, bounds, shape));
        }
    }
    let mut named: Vec<_> = points
        .iter()
        .filter_map(|&(place, tags)| Some((place, kind_of(tags)?)))
        .collect();
    named.sort_by_key(|&(_, (_, kind, _))| kind);
    for (place, (name, kind, size)) in named {
        let id = match (kind, towns.around(place)) {
            (PlaceKind::State, _) => builder.another(kind, name, None),
            (PlaceKind::Municipality, Some(town)) if builder.name(town) == name => town,
            (PlaceKind::Municipality, None) => {
                let id = builder.another(kind, name, None);
                towns.middles.push((id, place));
                id
            }
            (PlaceKind::Municipality | PlaceKind::Part, _) => {
                builder.place(PlaceKind::Part, name, "", towns.of(place))
            }
            _ => builder.another(kind, name, towns.of(place)),
        };
        builder.pin(id, place);
        builder.estimate_size(id, size);
    }
    for (place, tags) in points {
        // A bus stop is a highway too.
        let is_street = tags
            .symbols()
            .iter()
            .any(|symbol| symbol.form == crate::Form::Line)
            && tags.get("highway").is_some();
        if let Some(name) = tags.get("name").filter(|_| is_street) {
            let street = builder.place(PlaceKind::Street, name, "", towns.of(place));
            builder.sample(street, place);
        }
        add_addresses(&mut builder, &towns, place, tags);
    }
    builder.finish()
}

/// Cities, towns and villages. One with no population gets two people for each address that its kind usually has.
pub fn municipalities(extract: &Extract) -> Vec<Municipality> {
    let of = |(point, tags): &(Coord, Tags)| {
        let (name, _, addresses) =
            kind_of(tags).filter(|&(_, kind, _)| kind == PlaceKind::Municipality)?;
        let counted = tags.get("population").and_then(|text| {
            text.split(['(', ';'])
                .next()?
                .replace([' ', ',', '.', '\''], "")
                .parse::<u32>()
                .ok()
        });
        let weight = counted.unwrap_or(2 * addresses).into();
        Some(Municipality {
            name: name.into(),
            position: position(*point)?,
            weight,
            is_estimated: counted.is_none(),
            part: String::new(),
        })
    };
    extract.named_points.iter().filter_map(of).collect()
}

fn add_addresses(builder: &mut Builder, towns: &Towns, place: Position, tags: &Tags) -> Option<()> {
    let written = tags.get("addr:housenumber")?;
    let town = towns
        .of(place)
        .or_else(|| Some(builder.place(PlaceKind::Municipality, tags.get("addr:city")?, "", None)));
    let part = tags
        .get("addr:place")
        .map(|name| builder.place(PlaceKind::Part, name, "", town));
    let owner = tags
        .get("addr:street")
        .map(|name| builder.place(PlaceKind::Street, name, "", town))
        .or(part)
        .or(town)?;
    let code = tags
        .get("ref:ruian:addr")
        .and_then(|code| code.parse().ok())
        .unwrap_or(0);
    let is_provisional = tags.get("addr:provisionalnumber").is_some() || written.starts_with("ev");
    let is_czech = is_provisional || tags.get("addr:conscriptionnumber").is_some();
    for one in written
        .trim_start_matches(['e', 'v', '.', ' '])
        .split([';', ',', '-'])
    {
        let (house, door) =
            one.split_once('/')
                .unwrap_or(if is_czech { (one, "") } else { ("", one) });
        let [house, door] = [house, door].map(|number| Number::parse(number).unwrap_or_default());
        if house.value.max(door.value) > 0 {
            builder.address(
                owner,
                NewAddress {
                    code,
                    house,
                    door,
                    is_provisional,
                    part,
                    quarter: None,
                    position: Some(place),
                },
            );
        }
    }
    Some(())
}
