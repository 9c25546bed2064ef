//! OpenStreetMap extracts, as PBF or XML, in any order of elements.

mod features;
mod houses;
mod pbf;
mod places;
mod rings;
mod roads;
mod trails;
mod waymarks;
mod xml;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use geo::{Coord, Intersects, Rect};
use stopa_planner::raster::grown;
use stopa_planner::routing::Road;

use crate::error::{FileError, head};
use crate::legend::{self, Feature, Form};
use crate::projection::overlap;

/// How far beyond a clipping box nodes are kept. A forest that surrounds a small box has no node
/// inside it.
const CLIP_MARGIN_DEGREES: f64 = 0.05;

/// Those of an element's keys and values that can matter.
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

/// One element of a file. A node and a way come with their ids.
enum Element {
    Bounds(Rect),
    Node(i64, Coord, Tags),
    Way(i64, Way),
    Relation(Relation),
}

/// What is kept of a file's elements.
#[derive(Default)]
struct Extract {
    /// The box that the file says it covers.
    bounds: Option<Rect>,
    nodes: HashMap<i64, Coord>,
    /// The nodes that have a name, an address or a sign.
    notable_points: Vec<(Coord, Tags)>,
    /// The nodes that stop a car.
    barriers: HashSet<i64>,
    ways: std::collections::BTreeMap<i64, Way>,
    relations: Vec<Relation>,
}

/// All that a region takes from a map file, in degrees.
#[derive(Default)]
pub struct Map {
    pub features: Vec<Feature>,
    pub roads: Vec<Road>,
    pub places: stopa_locator::Gazetteer,
    pub municipalities: Vec<stopa_protocol::Municipality>,
    /// The part of the world that the file describes.
    pub extent: Option<Rect>,
    /// How many areas were left out because the file lacks part of their border.
    pub broken_areas: usize,
}

impl Tags {
    /// Keeps a tag if the legend, the roads or the places use its key.
    fn add(&mut self, key: &str, value: &str) {
        if legend::is_used(key) || roads::is_used(key) || places::is_used(key) {
            self.0.push((key.to_owned(), value.trim().to_owned()));
        }
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|(candidate, _)| candidate == key)
            .map(|(_, value)| value.as_str())
    }

    fn has_name_or_address(&self) -> bool {
        self.get("name").is_some() || self.get("addr:housenumber").is_some()
    }

    fn symbols(&self) -> Vec<&'static legend::Symbol> {
        if self.0.is_empty() {
            Vec::new()
        } else {
            legend::symbols(|key| self.get(key))
        }
    }

    /// Returns the symbol of one form that the tags ask for.
    fn symbol(&self, form: Form) -> Option<&'static legend::Symbol> {
        self.symbols()
            .into_iter()
            .find(|symbol| symbol.form == form)
    }
}

impl Relation {
    fn is_area(&self) -> bool {
        self.tags.get("type") == Some("multipolygon")
    }

    /// Whether this is a municipality's border. In Czechia, and in its neighbours, that is level 8.
    fn is_municipality(&self) -> bool {
        self.tags.get("boundary") == Some("administrative")
            && self.tags.get("admin_level") == Some("8")
    }

    fn is_trail(&self) -> bool {
        matches!(self.tags.get("route"), Some("hiking" | "foot"))
    }
}

/// Tells from a way's id and its nodes whether it is wanted.
type WayPredicate<'a> = &'a (dyn Fn(i64, &mut dyn Iterator<Item = i64>) -> bool + Sync);

/// The elements that one pass over the file is for. Most of a country's file is passed over before
/// its tags are read.
struct ElementFilter<'a> {
    node: &'a (dyn Fn(i64, Coord) -> bool + Sync),
    way: WayPredicate<'a>,
    relations: bool,
}

impl ElementFilter<'_> {
    fn includes(&self, element: &Element) -> bool {
        match element {
            Element::Bounds(_) => true,
            Element::Node(id, point, _) => (self.node)(*id, *point),
            Element::Way(id, way) => (self.way)(*id, &mut way.nodes.iter().copied()),
            Element::Relation(_) => self.relations,
        }
    }
}

/// Reads the file once, and calls `visit` with each wanted element.
fn scan(
    path: &Path,
    wanted: &ElementFilter,
    visit: &mut dyn FnMut(Element),
) -> Result<(), FileError> {
    let start = head(path)?;
    if start.windows(9).any(|word| word == b"OSMHeader") {
        return pbf::scan(path, wanted, visit);
    }
    if start.starts_with(b"BZh") || start.starts_with(b"PK") {
        return Err(FileError::new(
            path,
            "unpack this file first: only .osm.pbf, .osm and .osm.gz are read",
        ));
    }
    xml::scan(path, &mut |element| {
        if wanted.includes(&element) {
            visit(element);
        }
    })
}

/// Reads a map file. With `clip`, only what lies near that box is kept, at the price of reading the
/// file three times.
pub fn read(path: &Path, clip: Option<Rect>) -> Result<Map, FileError> {
    let near = clip.map(|area| grown(area, CLIP_MARGIN_DEGREES));
    let mut extract = Extract::default();
    let is_near = |_, point: Coord| near.is_none_or(|area| area.intersects(&point));
    let wanted = ElementFilter {
        node: &is_near,
        way: &|_, _| near.is_none(),
        relations: true,
    };
    scan(path, &wanted, &mut |element| extract.add(element))?;

    let extent = extract.extent();
    if near.is_some() {
        extract.complete_ways(path)?;
    }
    let (features, broken_areas) = features::collect(&extract);
    Ok(Map {
        features,
        roads: roads::collect(&extract),
        places: places::gazetteer(&extract),
        municipalities: places::municipalities(&extract),
        extent,
        broken_areas,
    })
}

/// Returns the smallest box that holds both.
fn box_around(a: Rect, b: Rect) -> Rect {
    Rect::new(
        (a.min().x.min(b.min().x), a.min().y.min(b.min().y)),
        (a.max().x.max(b.max().x), a.max().y.max(b.max().y)),
    )
}

impl Extract {
    /// Keeps an element of the first pass. Of the relations, only areas, trails and municipalities
    /// are kept.
    fn add(&mut self, element: Element) {
        match element {
            Element::Bounds(area) => {
                self.bounds = Some(self.bounds.map_or(area, |known| box_around(known, area)));
            }
            Element::Node(id, point, tags) => {
                self.nodes.insert(id, point);
                if roads::is_barrier(&tags) {
                    self.barriers.insert(id);
                }
                if tags.has_name_or_address() || tags.symbol(Form::Sign).is_some() {
                    self.notable_points.push((point, tags));
                }
            }
            Element::Way(id, way) => {
                self.ways.insert(id, way);
            }
            Element::Relation(relation) => {
                let is_used =
                    relation.is_area() || relation.is_trail() || relation.is_municipality();
                if is_used {
                    self.relations.push(relation);
                }
            }
        }
    }

    /// Returns the box where the nodes are, leaving out the few that a long way or relation drags
    /// in from far away.
    fn extent(&self) -> Option<Rect> {
        let span = |axis: fn(&Coord) -> f64| {
            let mut values: Vec<_> = self.nodes.values().map(axis).collect();
            values.sort_unstable_by(f64::total_cmp);
            let min = *values.first()?;
            let max = *values.last()?;
            let strays = values.len() / 200;
            let low = values[strays];
            let high = values[values.len() - 1 - strays];
            let margin = 0.2 * (high - low);
            Some((min.max(low - margin), max.min(high + margin)))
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

    /// Reads the ways that touch the known nodes, the other ways of their areas, and then the nodes
    /// of all those.
    fn complete_ways(&mut self, path: &Path) -> Result<(), FileError> {
        let members: HashSet<_> = self
            .relations
            .iter()
            .filter(|relation| relation.is_area() || relation.is_municipality())
            .flat_map(|area| &area.ways)
            .map(|&(id, _)| id)
            .collect();
        let mut distant = HashMap::new();
        let nodes = &self.nodes;
        let way: WayPredicate = &|id, mut way_nodes| {
            Iterator::any(&mut way_nodes, |node| nodes.contains_key(&node)) || members.contains(&id)
        };
        let wanted = ElementFilter {
            node: &|_, _| false,
            way,
            relations: false,
        };
        scan(path, &wanted, &mut |element| {
            let Element::Way(id, way) = element else {
                return;
            };
            if way.nodes.iter().any(|node| nodes.contains_key(node)) {
                self.ways.insert(id, way);
            } else {
                distant.insert(id, way);
            }
        })?;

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
        let wanted = ElementFilter {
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
