//! From nodes, ways and relations to the things on the map.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use geo::{Geometry, InteriorPoint, LineString, MultiLineString, MultiPolygon, Point};
use stopa_planner::lattice::Lattice;

use super::{Extract, Relation, Tags, Way, rings};
use crate::legend::{Feature, Form, Symbol, TRAIL};

/// The colours of waymarks, from the most important to the least.
const TRAIL_COLOURS: [&str; 4] = ["red", "blue", "green", "yellow"];

/// Returns the features, and the count of areas that could not be closed.
pub fn collect(extract: &Extract) -> (Vec<Feature>, usize) {
    let mut features = Vec::new();
    for (point, tags) in &extract.named_points {
        if tags.get("name").is_some() {
            let labels = tags
                .symbols()
                .into_iter()
                .filter(|symbol| symbol.form == Form::Label);
            features.extend(labels.map(|symbol| feature(symbol, Point(*point).into(), tags)));
        }
    }

    let mut broken_areas = 0;
    let mut drawn_by_relation = HashSet::new();
    for relation in extract
        .relations
        .iter()
        .filter(|relation| relation.is_area())
    {
        let Some(tags) = area_tags(relation, extract) else {
            continue;
        };
        let (rings, is_broken) = area_rings(relation, extract);
        if is_broken {
            broken_areas += 1;
        }
        features.extend(areas(&polygon(&rings, extract), tags));

        let repeats_tags = |id: &i64| {
            extract
                .ways
                .get(id)
                .is_some_and(|way| way.tags.symbols() == tags.symbols())
        };
        drawn_by_relation.extend(relation.ways.iter().map(|&(id, _)| id).filter(repeats_tags));
    }

    for (id, way) in &extract.ways {
        let symbols = way.tags.symbols();
        if let Some(symbol) = symbols.iter().find(|symbol| symbol.form == Form::Line) {
            features.push(feature(symbol, lines(way, extract).into(), &way.tags));
        }
        let is_closed = way.nodes.len() > 3 && way.nodes.first() == way.nodes.last();
        let is_area = is_closed && symbols.iter().any(|symbol| symbol.form != Form::Line);
        if is_area && !drawn_by_relation.contains(id) {
            let shape = polygon(std::slice::from_ref(&way.nodes), extract);
            features.extend(areas(&shape, &way.tags));
        }
    }

    features.extend(trails(extract));
    (features, broken_areas)
}

/// Returns the closed rings of a multipolygon, and whether any of its ways was left over.
fn area_rings(relation: &Relation, extract: &Extract) -> (Vec<Vec<i64>>, bool) {
    let ways = |holes: bool| {
        let ids: BTreeSet<i64> = relation
            .ways
            .iter()
            .filter(|&&(_, is_hole)| is_hole == holes)
            .map(|&(id, _)| id)
            .collect();
        let ways = ids.iter().filter_map(|id| extract.ways.get(id));
        ways.map(|way| way.nodes.as_slice()).collect::<Vec<_>>()
    };
    // Rings are nested by where they lie, since their roles are often wrong.
    let (all_rings, is_broken) = rings::join(ways(false).into_iter().chain(ways(true)));
    if !is_broken {
        return (all_rings, false);
    }
    // Without its outer ring, a clearing would turn into the forest.
    let (outer_rings, _) = rings::join(ways(false).into_iter());
    (outer_rings, true)
}

/// Returns a feature with what its form needs of `tags`.
fn feature(symbol: &'static Symbol, geometry: Geometry, tags: &Tags) -> Feature {
    let height = tags.get("ele").and_then(|text| {
        text.trim_end_matches(['m', ' '])
            .replace(',', ".")
            .parse::<f32>()
            .ok()
    });
    let is_set = |key| tags.get(key).is_some_and(|value| value != "no");
    Feature {
        symbol: *symbol,
        geometry,
        name: tags
            .get("name")
            .filter(|_| matches!(symbol.form, Form::Line | Form::Label))
            .map(String::from),
        detail: height
            .filter(|_| symbol.form == Form::Label)
            .map(|metres| format!("{metres:.0}")),
        is_underground: is_set("tunnel") || tags.get("location") == Some("underground"),
        is_ford: is_set("ford"),
    }
}

/// Returns the tags that say what a multipolygon is. Before 2017, they often stood on its outer
/// way.
fn area_tags<'a>(relation: &'a Relation, extract: &'a Extract) -> Option<&'a Tags> {
    let outer = relation
        .ways
        .iter()
        .filter(|(_, is_hole)| !is_hole)
        .filter_map(|(id, _)| extract.ways.get(id));
    let describes_area = |tags: &&Tags| {
        tags.symbols()
            .iter()
            .any(|symbol| matches!(symbol.form, Form::Cover | Form::Building))
    };
    [&relation.tags]
        .into_iter()
        .chain(outer.map(|way| &way.tags))
        .find(describes_area)
}

/// Returns the cover, the building and the label that `tags` ask for on an area.
fn areas(shape: &MultiPolygon, tags: &Tags) -> Vec<Feature> {
    let geometry = |symbol: &Symbol| match symbol.form {
        Form::Cover | Form::Building if !shape.0.is_empty() => Some(shape.clone().into()),
        Form::Label if tags.get("name").is_some() => shape.interior_point().map(Geometry::from),
        _ => None,
    };
    tags.symbols()
        .into_iter()
        .filter_map(|symbol| Some(feature(symbol, geometry(symbol)?, tags)))
        .collect()
}

/// Returns the area that rings of node ids enclose. Nodes that the extract lacks are left out.
pub(super) fn polygon(rings: &[Vec<i64>], extract: &Extract) -> MultiPolygon {
    let points = |ring: &Vec<i64>| {
        ring.iter()
            .filter_map(|id| extract.nodes.get(id).copied())
            .collect()
    };
    let rings: Vec<LineString> = rings.iter().map(points).collect();
    let near = rings
        .iter()
        .find_map(|ring| ring.0.first())
        .copied()
        .unwrap_or_default();
    Lattice::degrees(near).enclosed_by(&rings)
}

/// Returns a way's line. It is broken where the extract lacks a node, rather than drawn straight
/// across the gap.
fn lines(way: &Way, extract: &Extract) -> MultiLineString {
    let known = way
        .nodes
        .split(|id| !extract.nodes.contains_key(id))
        .filter(|run| run.len() > 1);
    known
        .map(|run| {
            run.iter()
                .filter_map(|id| extract.nodes.get(id).copied())
                .collect::<LineString>()
        })
        .collect()
}

/// Returns one feature for each waymarked way, in the most important of its colours.
fn trails(extract: &Extract) -> impl Iterator<Item = Feature> {
    let mut colours = BTreeMap::new();
    for trail in extract
        .relations
        .iter()
        .filter(|relation| relation.is_trail())
    {
        let painted = trail
            .tags
            .get("osmc:symbol")
            .or(trail.tags.get("colour"))
            .unwrap_or_default();
        let is_marked = |colour: &&str| {
            painted.starts_with(colour) || trail.tags.get(&format!("kct_{colour}")).is_some()
        };
        let colour = TRAIL_COLOURS.iter().position(is_marked).unwrap_or(0);
        for (id, _) in &trail.ways {
            colours
                .entry(id)
                .and_modify(|known: &mut usize| *known = colour.min(*known))
                .or_insert(colour);
        }
    }
    colours.into_iter().filter_map(|(id, colour)| {
        let way = extract.ways.get(id)?;
        let trail = feature(&TRAIL, lines(way, extract).into(), &Tags::default());
        Some(Feature {
            detail: Some(TRAIL_COLOURS[colour].to_owned()),
            ..trail
        })
    })
}
