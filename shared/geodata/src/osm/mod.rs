//! OpenStreetMap extracts, as PBF or XML, in any order of elements.

mod features;
mod pbf;
mod places;
mod rings;
mod roads;
mod xml;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use geo::{Coord, Intersects, Rect};
use stopa_planner::raster::grown;
use stopa_planner::routing::Road;

use crate::error::{FileError, head};
use crate::legend::{self, Feature};
use crate::projection::overlap;

/// In degrees. A forest that surrounds a small clipping box has no node inside it.
const CLIP_MARGIN: f64 = 0.05;

#[derive(Debug, Default, Clone)]
struct Tags(Vec<(String, String)>);

struct Way {
    nodes: Vec<i64>,
    tags: Tags,
}

struct Relation {
    /// Each way, and whether it is marked as a hole.
    ways: Vec<(i64, bool)>,
    tags: Tags,
}

enum Element {
    Bounds(Rect),
    Node(i64, Coord, Tags),
    Way(i64, Way),
    Relation(Relation),
}

#[derive(Default)]
struct Extract {
    bounds: Option<Rect>,
    nodes: HashMap<i64, Coord>,
    /// With a name or an address.
    named_points: Vec<(Coord, Tags)>,
    /// The nodes that stop a car.
    barriers: HashSet<i64>,
    ways: std::collections::BTreeMap<i64, Way>,
    relations: Vec<Relation>,
}

/// In degrees.
#[derive(Default)]
pub struct Map {
    pub features: Vec<Feature>,
    pub roads: Vec<Road>,
    pub places: stopa_locator::Gazetteer,
    pub municipalities: Vec<stopa_protocol::Municipality>,
    /// The part of the world that the file describes.
    pub extent: Option<Rect>,
    /// Areas that were left out because the file lacks part of their border.
    pub broken_areas: usize,
}

impl Tags {
    fn add(&mut self, key: &str, value: &str) {
        if legend::is_used(key) || roads::is_used(key) || places::is_used(key) {
            self.0.push((key.to_owned(), value.trim().to_owned()));
        }
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|(own, _)| own == key)
            .map(|(_, value)| value.as_str())
    }

    fn symbols(&self) -> Vec<&'static legend::Symbol> {
        if self.0.is_empty() {
            Vec::new()
        } else {
            legend::symbols(|key| self.get(key))
        }
    }
}

impl Relation {
    fn is_area(&self) -> bool {
        self.tags.get("type") == Some("multipolygon")
    }

    /// In Czechia, and in its neighbours, that is level 8.
    fn is_municipality(&self) -> bool {
        self.tags.get("boundary") == Some("administrative")
            && self.tags.get("admin_level") == Some("8")
    }

    fn is_trail(&self) -> bool {
        matches!(self.tags.get("route"), Some("hiking" | "foot"))
    }
}

/// By its id and its nodes.
type WayTest<'a> = &'a (dyn Fn(i64, &mut dyn Iterator<Item = i64>) -> bool + Sync);

/// What a pass over the file is for. Most of a country's file is passed over before its tags are read.
struct Wanted<'a> {
    node: &'a (dyn Fn(i64, Coord) -> bool + Sync),
    way: WayTest<'a>,
    relations: bool,
}

impl Wanted<'_> {
    fn includes(&self, element: &Element) -> bool {
        match element {
            Element::Bounds(_) => true,
            Element::Node(id, point, _) => (self.node)(*id, *point),
            Element::Way(id, way) => (self.way)(*id, &mut way.nodes.iter().copied()),
            Element::Relation(_) => self.relations,
        }
    }
}

fn scan(path: &Path, wanted: &Wanted, visit: &mut dyn FnMut(Element)) -> Result<(), FileError> {
    match head(path)? {
        start if start.windows(9).any(|word| word == b"OSMHeader") => {
            pbf::scan(path, wanted, visit)
        }
        start if start.starts_with(b"BZh") || start.starts_with(b"PK") => Err(FileError::new(
            path,
            "unpack this file first: only .osm.pbf, .osm and .osm.gz are read",
        )),
        _ => xml::scan(path, &mut |element| {
            Some(element)
                .filter(|own| wanted.includes(own))
                .into_iter()
                .for_each(&mut *visit)
        }),
    }
}

/// With `clip`, only what lies near that box is kept, at the price of reading the file three times.
pub fn read(path: &Path, clip: Option<Rect>) -> Result<Map, FileError> {
    let near = clip.map(|area| grown(area, CLIP_MARGIN));
    let mut extract = Extract::default();
    let is_near = |_, point: Coord| near.is_none_or(|area| area.intersects(&point));
    let wanted = Wanted {
        node: &is_near,
        way: &|_, _| near.is_none(),
        relations: true,
    };
    scan(path, &wanted, &mut |element| match element {
        Element::Bounds(area) => {
            extract.bounds = Some(extract.bounds.map_or(area, |known| around(known, area)))
        }
        Element::Node(id, point, tags) => {
            extract.nodes.insert(id, point);
            extract
                .barriers
                .extend(roads::is_barrier(&tags).then_some(id));
            extract.named_points.extend(
                tags.get("name")
                    .or(tags.get("addr:housenumber"))
                    .is_some()
                    .then_some((point, tags)),
            );
        }
        Element::Way(id, way) => drop(extract.ways.insert(id, way)),
        Element::Relation(relation)
            if relation.is_area() || relation.is_trail() || relation.is_municipality() =>
        {
            extract.relations.push(relation)
        }
        _ => {}
    })?;
    let extent = extract.extent();
    if near.is_some() {
        extract.complete_ways(path)?;
    }
    let (features, broken_areas) = features::of(&extract);
    Ok(Map {
        features,
        roads: roads::of(&extract),
        places: places::of(&extract),
        municipalities: places::municipalities(&extract),
        extent,
        broken_areas,
    })
}

fn around(a: Rect, b: Rect) -> Rect {
    Rect::new(
        (a.min().x.min(b.min().x), a.min().y.min(b.min().y)),
        (a.max().x.max(b.max().x), a.max().y.max(b.max().y)),
    )
}

impl Extract {
    /// Where the nodes are, leaving out the few that a long way or relation drags in from far away.
    fn extent(&self) -> Option<Rect> {
        let span = |axis: fn(&Coord) -> f64| {
            let mut values: Vec<_> = self.nodes.values().map(axis).collect();
            values.sort_unstable_by(f64::total_cmp);
            let least = *values.first()?;
            let most = *values.last()?;
            let strays = values.len() / 200;
            let low = values[strays];
            let high = values[values.len() - 1 - strays];
            Some((
                least.max(low - 0.2 * (high - low)),
                most.min(high + 0.2 * (high - low)),
            ))
        };
        let (west, east) = span(|point| point.x)?;
        let (south, north) = span(|point| point.y)?;
        let populated = Rect::new((west, south), (east, north));
        Some(
            self.bounds
                .and_then(|declared| overlap(declared, populated))
                .unwrap_or(populated),
        )
    }

    /// Reads the ways that touch the known nodes, the other ways of their areas, and then the nodes of all those.
    fn complete_ways(&mut self, path: &Path) -> Result<(), FileError> {
        let areas = || {
            self.relations
                .iter()
                .filter(|relation| relation.is_area() || relation.is_municipality())
        };
        let members: HashSet<_> = areas()
            .flat_map(|area| &area.ways)
            .map(|&(id, _)| id)
            .collect();
        let mut distant = HashMap::new();
        let nodes = &self.nodes;
        let way: WayTest = &|id, mut own| {
            Iterator::any(&mut own, |node| nodes.contains_key(&node)) || members.contains(&id)
        };
        scan(
            path,
            &Wanted {
                node: &|_, _| false,
                way,
                relations: false,
            },
            &mut |element| match element {
                Element::Way(id, way) if way.nodes.iter().any(|node| nodes.contains_key(node)) => {
                    self.ways.insert(id, way);
                }
                Element::Way(id, way) => drop(distant.insert(id, way)),
                _ => {}
            },
        )?;
        self.relations.retain(|relation| {
            relation
                .ways
                .iter()
                .any(|(id, _)| self.ways.contains_key(id))
        });
        let ids = self.relations.iter().flat_map(|relation| &relation.ways);
        self.ways
            .extend(ids.filter_map(|(id, _)| distant.remove_entry(id)));

        let used = self.ways.values().flat_map(|way| &way.nodes);
        let missing: HashSet<_> = used.filter(|id| !self.nodes.contains_key(id)).collect();
        let wanted = Wanted {
            node: &|id, _| missing.contains(&id),
            way: &|_, _| false,
            relations: false,
        };
        scan(path, &wanted, &mut |element| {
            if let Element::Node(id, point, _) = element {
                self.nodes.insert(id, point);
            }
        })
    }
}
