//! From nodes, ways and relations to the things on the map.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use geo::{Geometry, InteriorPoint, LineString, MultiLineString, MultiPolygon, Point};
use stopa_planner::lattice::Lattice;

use super::{Extract, Relation, Tags, Way, rings};
use crate::legend::{Feature, Form, Symbol, TRAIL};

const TRAIL_COLOURS: [&str; 4] = ["red", "blue", "green", "yellow"];

/// The features, and the count of areas that could not be closed.
pub fn of(extract: &Extract) -> (Vec<Feature>, usize) {
    let mut features = Vec::new();
    let mut broken = 0;
    let mut drawn_by_relation = HashSet::new();
    for (point, tags) in extract
        .named_points
        .iter()
        .filter(|(_, tags)| tags.get("name").is_some())
    {
        let labels = tags
            .symbols()
            .into_iter()
            .filter(|symbol| symbol.form == Form::Label);
        features.extend(labels.map(|symbol| feature(symbol, Point(*point).into(), tags)));
    }
    for relation in extract
        .relations
        .iter()
        .filter(|relation| relation.is_area())
    {
        let Some(tags) = area_tags(relation, extract) else {
            continue;
        };
        let ways = |holes: bool| {
            let ids = relation
                .ways
                .iter()
                .filter(move |&&(_, is_hole)| is_hole == holes)
                .map(|(id, _)| id);
            ids.collect::<BTreeSet<_>>()
                .into_iter()
                .filter_map(|id| Some(&extract.ways.get(id)?.nodes[..]))
        };
        // Rings are nested by where they lie, since their roles are often wrong.
        let (rings, is_broken) = rings::join(ways(false).chain(ways(true)));
        if is_broken {
            broken += 1;
        }
        // Without its outer ring, a clearing would turn into the forest.
        let rings = if is_broken {
            rings::join(ways(false)).0
        } else {
            rings
        };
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
        let line = symbols.iter().find(|symbol| symbol.form == Form::Line);
        features.extend(line.map(|symbol| feature(symbol, lines(way, extract).into(), &way.tags)));
        let is_closed = way.nodes.len() > 3 && way.nodes.first() == way.nodes.last();
        if is_closed
            && !drawn_by_relation.contains(id)
            && symbols.iter().any(|symbol| symbol.form != Form::Line)
        {
            features.extend(areas(
                &polygon(std::slice::from_ref(&way.nodes), extract),
                &way.tags,
            ));
        }
    }
    features.extend(trails(extract));
    (features, broken)
}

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

/// Before 2017, a multipolygon's tags often stood on its outer way.
fn area_tags<'a>(relation: &'a Relation, extract: &'a Extract) -> Option<&'a Tags> {
    let outer = relation
        .ways
        .iter()
        .filter(|(_, is_hole)| !is_hole)
        .filter_map(|(id, _)| extract.ways.get(id));
    let describes_area = |tags: &&Tags| {
        tags.symbols()
            .iter()
            .any(|s| matches!(s.form, Form::Cover | Form::Building))
    };
    [&relation.tags]
        .into_iter()
        .chain(outer.map(|way| &way.tags))
        .find(describes_area)
}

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

/// Broken where the extract lacks a node, rather than drawn straight across the gap.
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

/// One feature for each waymarked way, in the foremost of its colours.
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
        let trail = feature(
            &TRAIL,
            lines(extract.ways.get(id)?, extract).into(),
            &Tags::default(),
        );
        Some(Feature {
            detail: Some(TRAIL_COLOURS[colour].to_owned()),
            ..trail
        })
    })
}
