//! From nodes, ways and relations to the things on the map.

use std::collections::{BTreeSet, HashSet};

use geo::{Geometry, InteriorPoint, LineString, MultiLineString, MultiPolygon, Point};
use stopa_planner::lattice::Lattice;

use super::{Extract, Relation, Tags, houses, rings, trails};
use crate::legend::{Feature, Form, LANDMARK, RESCUE_POINT, Symbol};

/// Returns the features, and the count of areas that could not be closed.
pub fn collect(extract: &Extract) -> (Vec<Feature>, usize) {
    let mut features = Vec::new();
    for (point, tags) in &extract.notable_points {
        features.extend(label_and_sign(tags, || Some(Point(*point))));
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
            features.push(feature(
                symbol,
                lines(&way.nodes, extract).into(),
                &way.tags,
            ));
        }
        let is_closed = way.nodes.len() > 3 && way.nodes.first() == way.nodes.last();
        let is_area = is_closed && symbols.iter().any(|symbol| symbol.form != Form::Line);
        if is_area && !drawn_by_relation.contains(id) {
            let shape = polygon(std::slice::from_ref(&way.nodes), extract);
            features.extend(areas(&shape, &way.tags));
        }
    }

    features.extend(trails::collect(extract));
    features.extend(houses::collect(extract));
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
pub(super) fn feature(symbol: &'static Symbol, geometry: Geometry, tags: &Tags) -> Feature {
    let height = tags.get("ele").and_then(|text| {
        text.trim_end_matches(['m', ' '])
            .replace(',', ".")
            .parse::<f32>()
            .ok()
    });
    let detail = match symbol.form {
        Form::Label => height.map(|metres| format!("{metres:.0}")),
        Form::Sign if symbol.class == RESCUE_POINT => tags.get("ref").map(String::from),
        _ => None,
    };
    let is_set = |key| tags.get(key).is_some_and(|value| value != "no");
    Feature {
        symbol: *symbol,
        geometry,
        name: tags
            .get("name")
            .filter(|_| matches!(symbol.form, Form::Line | Form::Label | Form::Sign))
            .map(String::from),
        detail,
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

/// Returns the cover, the building, the label and the sign that `tags` ask for on an area.
fn areas(shape: &MultiPolygon, tags: &Tags) -> Vec<Feature> {
    if shape.0.is_empty() {
        return Vec::new();
    }
    let filled = tags
        .symbols()
        .into_iter()
        .filter(|symbol| matches!(symbol.form, Form::Cover | Form::Building));
    filled
        .map(|symbol| feature(symbol, shape.clone().into(), tags))
        .chain(label_and_sign(tags, || shape.interior_point()))
        .collect()
}

/// Returns the label and the sign that `tags` ask for, at the point that `locate` gives. Only one
/// of them has the name: the sign, unless the label says more than that this is a landmark.
fn label_and_sign(tags: &Tags, locate: impl FnOnce() -> Option<Point>) -> Vec<Feature> {
    let sign = tags.symbol(Form::Sign);
    let label = tags
        .symbol(Form::Label)
        .filter(|_| tags.get("name").is_some())
        .filter(|label| sign.is_none() || label.class != LANDMARK);
    let Some(point) = label.or(sign).and_then(|_| locate()) else {
        return Vec::new();
    };

    let mut features = Vec::new();
    if let Some(label) = label {
        features.push(feature(label, point.into(), tags));
    }
    if let Some(sign) = sign {
        let mut sign = feature(sign, point.into(), tags);
        // A rescue point is often named after its code.
        if label.is_some() || sign.name == sign.detail {
            sign.name = None;
        }
        features.push(sign);
    }
    features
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

/// Returns the line through some nodes. It is broken where the extract lacks one, rather than drawn
/// straight across the gap.
pub(super) fn lines(nodes: &[i64], extract: &Extract) -> MultiLineString {
    let known = nodes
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
