//! Named places and addresses, for the locator.

use geo::{BoundingRect, Contains, Coord, InteriorPoint, Intersects, MultiPolygon, Rect};
use stopa_domain::{Metres, PlaceKind, Position};
use stopa_locator::{Builder, Gazetteer, NewAddress, Number, PlaceId};
use stopa_protocol::Municipality;

use super::{Extract, Tags, features, rings};

/// How far a place may be from the town or village that it goes to, where the file has no borders.
const MAX_TOWN_DISTANCE: Metres = Metres(5000.0);

/// The tags of named places: a key, its values, the kind, and about how many addresses such a place
/// has. The first match wins.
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

/// Whether a tag with this key can matter to places and addresses.
pub fn is_used(key: &str) -> bool {
    const DETAILS: &str = "population boundary admin_level ref:ruian:addr addr:housenumber addr:conscriptionnumber addr:provisionalnumber \
                           addr:street addr:place addr:city";
    DETAILS.split(' ').any(|detail| detail == key)
        || KINDS.iter().any(|&(listed, ..)| listed == key)
}

/// What an element's tags say of it as a place.
struct NamedPlace<'a> {
    name: &'a str,
    kind: PlaceKind,
    /// About how many addresses such a place has.
    usual_addresses: u32,
}

/// Returns the place that `tags` describe, if they have a name and a known kind.
fn named_place(tags: &Tags) -> Option<NamedPlace<'_>> {
    let &(_, _, kind, usual_addresses) = KINDS
        .iter()
        .find(|(key, values, ..)| tags.get(key).is_some_and(|value| values.contains(&value)))?;
    let name = tags.get("name").filter(|name| !name.is_empty())?;
    Some(NamedPlace {
        name,
        kind,
        usual_addresses,
    })
}

fn position(point: Coord) -> Option<Position> {
    Position::new(point.y, point.x).ok()
}

/// The area of one municipality.
struct Border {
    town: PlaceId,
    bounds: Rect,
    shape: MultiPolygon,
}

/// The municipalities that other places are assigned to.
#[derive(Default)]
struct Towns {
    borders: Vec<Border>,
    /// The positions of the towns and villages that lie within no border.
    middles: Vec<(PlaceId, Position)>,
}

impl Towns {
    /// Returns the municipality whose border holds `place`.
    fn containing(&self, place: Position) -> Option<PlaceId> {
        let point = Coord {
            x: place.lon(),
            y: place.lat(),
        };
        self.borders
            .iter()
            .find(|border| border.bounds.intersects(&point) && border.shape.contains(&point))
            .map(|border| border.town)
    }

    /// Returns the nearest town or village with no border, if one is near enough.
    fn nearest(&self, place: Position) -> Option<PlaceId> {
        let near = self
            .middles
            .iter()
            .filter(|(_, middle)| (middle.lat() - place.lat()).abs() < 0.05);
        let near = near
            .map(|&(id, middle)| (id, middle.distance_to(place)))
            .filter(|&(_, distance)| distance <= MAX_TOWN_DISTANCE);
        near.min_by(|(_, a), (_, b)| a.0.total_cmp(&b.0))
            .map(|(id, _)| id)
    }

    /// Returns the municipality that `place` belongs to: by a border, or else by distance.
    fn municipality_at(&self, place: Position) -> Option<PlaceId> {
        self.containing(place).or_else(|| self.nearest(place))
    }
}

/// Returns each notable node, and each line or area that has a name or an address, with one point
/// for it.
pub(super) fn points(extract: &Extract) -> Vec<(Position, &Tags)> {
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
        .filter(|way| way.tags.has_name_or_address())
        .filter_map(|way| Some((middle(&way.nodes)?, &way.tags)));
    let areas = extract
        .relations
        .iter()
        .filter(|relation| relation.is_area() && !relation.is_municipality())
        .filter(|area| area.tags.has_name_or_address())
        .filter_map(|area| Some((shape(area, extract).interior_point()?.0, &area.tags)));
    let all = extract
        .notable_points
        .iter()
        .map(|(point, tags)| (*point, tags))
        .chain(ways)
        .chain(areas);
    all.filter_map(|(point, tags)| Some((position(point)?, tags)))
        .collect()
}

/// Returns a relation's area, which is empty if the file lacks a part of its border.
fn shape(relation: &super::Relation, extract: &Extract) -> MultiPolygon {
    let ways = relation
        .ways
        .iter()
        .filter_map(|(id, _)| extract.ways.get(id));
    let (rings, is_broken) = rings::join(ways.map(|way| way.nodes.as_slice()));
    features::polygon(if is_broken { &[] } else { &rings }, extract)
}

/// Builds the gazetteer of an extract's municipalities, named places, streets and addresses.
pub fn gazetteer(extract: &Extract) -> Gazetteer {
    let mut builder = Builder::default();
    let mut towns = Towns::default();
    let points = points(extract);
    add_borders(&mut builder, &mut towns, extract);
    add_named_places(&mut builder, &mut towns, &points);

    for (place, tags) in points {
        // A bus stop is a highway too, but it is not a line.
        let is_line = tags
            .symbols()
            .iter()
            .any(|symbol| symbol.form == crate::Form::Line);
        let is_street = is_line && tags.get("highway").is_some();
        if is_street && let Some(name) = tags.get("name") {
            let street = builder.place(PlaceKind::Street, name, "", towns.municipality_at(place));
            builder.sample(street, place);
        }
        add_addresses(&mut builder, &towns, place, tags);
    }
    builder.finish()
}

/// Adds each municipality that has a name and a whole border.
fn add_borders(builder: &mut Builder, towns: &mut Towns, extract: &Extract) {
    for relation in extract
        .relations
        .iter()
        .filter(|relation| relation.is_municipality())
    {
        let shape = shape(relation, extract);
        if let Some(name) = relation.tags.get("name")
            && let Some(bounds) = shape.bounding_rect()
            && let Some(middle) = shape.interior_point()
        {
            let town = builder.another(PlaceKind::Municipality, name, None);
            if let Some(middle) = position(middle.0) {
                builder.sample(town, middle);
            }
            towns.borders.push(Border {
                town,
                bounds,
                shape,
            });
        }
    }
}

/// Adds the places that have a name and a known kind, in the order of their kinds.
fn add_named_places(builder: &mut Builder, towns: &mut Towns, points: &[(Position, &Tags)]) {
    let mut places: Vec<_> = points
        .iter()
        .filter_map(|&(position, tags)| Some((position, named_place(tags)?)))
        .collect();
    places.sort_by_key(|(_, place)| place.kind);

    for (position, place) in places {
        let NamedPlace { name, kind, .. } = place;
        let id = match (kind, towns.containing(position)) {
            (PlaceKind::State, _) => builder.another(kind, name, None),
            (PlaceKind::Municipality, Some(town)) if builder.name(town) == name => town,
            (PlaceKind::Municipality, None) => {
                let id = builder.another(kind, name, None);
                towns.middles.push((id, position));
                id
            }
            (PlaceKind::Municipality | PlaceKind::Part, _) => {
                builder.place(PlaceKind::Part, name, "", towns.municipality_at(position))
            }
            _ => builder.another(kind, name, towns.municipality_at(position)),
        };
        builder.pin(id, position);
        builder.estimate_size(id, place.usual_addresses);
    }
}

/// Returns the cities, towns and villages. One with no population gets two people for each address
/// that its kind usually has.
pub fn municipalities(extract: &Extract) -> Vec<Municipality> {
    let municipality = |(point, tags): &(Coord, Tags)| {
        let place = named_place(tags).filter(|place| place.kind == PlaceKind::Municipality)?;
        let population = tags.get("population").and_then(|text| {
            text.split(['(', ';'])
                .next()?
                .replace([' ', ',', '.', '\''], "")
                .parse::<u32>()
                .ok()
        });
        let weight = population.unwrap_or(2 * place.usual_addresses).into();
        Some(Municipality {
            name: place.name.into(),
            position: position(*point)?,
            weight,
            is_estimated: population.is_none(),
            part: String::new(),
        })
    };
    extract
        .notable_points
        .iter()
        .filter_map(municipality)
        .collect()
}

/// Adds an address for each house number in `tags`. Returns `None` if there is no such tag, or no
/// street, part or town for it to belong to.
fn add_addresses(builder: &mut Builder, towns: &Towns, place: Position, tags: &Tags) -> Option<()> {
    let written = tags.get("addr:housenumber")?;
    let town = towns
        .municipality_at(place)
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
    for numbers in written
        .trim_start_matches(['e', 'v', '.', ' '])
        .split([';', ',', '-'])
    {
        let (house, door) = match numbers.split_once('/') {
            Some(both) => both,
            None if is_czech => (numbers, ""),
            None => ("", numbers),
        };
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
