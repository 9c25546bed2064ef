//! The ways that a car may use, and on what terms.

use geo::LineString;
use stopa_domain::RoadClass;
use stopa_planner::routing::Road;

use super::{Extract, Tags, Way};

/// The keys that say whether a car may pass, from the most specific to the most general.
const ACCESS_KEYS: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];

/// Whether a tag with this key can matter to roads.
pub fn is_used(key: &str) -> bool {
    ACCESS_KEYS.contains(&key) || ["oneway", "junction", "maxspeed", "area"].contains(&key)
}

/// Who may drive on a road.
#[derive(PartialEq)]
enum Access {
    Open,
    Local,
    Closed,
}

/// Returns who may pass, or `None` where the map says nothing.
fn access(tags: &Tags) -> Option<Access> {
    let values = ACCESS_KEYS.iter().find_map(|key| tags.get(key))?;
    let any_of = |words: &[&str]| values.split(';').any(|value| words.contains(&value.trim()));
    Some(if any_of(&["yes", "designated", "permissive", "unknown"]) {
        Access::Open
    } else if any_of(&["no", "military"]) {
        Access::Closed
    } else {
        // Residents, foresters and the like: a team may live there or be sent there.
        Access::Local
    })
}

/// Whether a node stops a car. A gate with no rule is taken to open.
pub(super) fn is_barrier(tags: &Tags) -> bool {
    const FIXED: [&str; 8] = [
        "bollard",
        "block",
        "cycle_barrier",
        "jersey_barrier",
        "stile",
        "turnstile",
        "kissing_gate",
        "debris",
    ];
    tags.get("barrier").is_some_and(|kind| {
        access(tags).map_or(FIXED.contains(&kind), |rule| rule == Access::Closed)
    })
}

/// Returns the class for a `highway` value, or `None` if it is not for cars.
fn class(highway: &str) -> Option<RoadClass> {
    Some(match highway {
        "motorway" => RoadClass::Motorway,
        "trunk" | "primary" => RoadClass::Primary,
        "secondary" | "motorway_link" => RoadClass::Secondary,
        "tertiary" | "trunk_link" | "primary_link" | "secondary_link" => RoadClass::Tertiary,
        "unclassified" | "residential" | "road" | "tertiary_link" => RoadClass::Street,
        "service" | "living_street" => RoadClass::Service,
        "track" => RoadClass::Track,
        _ => return None,
    })
}

/// Parses a `maxspeed` value.
fn limit_kmh(text: &str) -> Option<u8> {
    let first = text.split(';').next()?.trim();
    let kmh = match first.strip_suffix("mph") {
        Some(miles) => miles.trim().parse::<f64>().ok()? * 1.609,
        None if first.ends_with(":urban") => 50.0,
        None if first == "walk" => 6.0,
        None => first.trim_end_matches("km/h").trim().parse().ok()?,
    };
    let kmh = kmh.round() as u8;
    (kmh > 0).then_some(kmh)
}

/// Returns a way as roads, broken at barriers and at missing nodes, or `None` if no car may use it.
fn roads(way: &Way, extract: &Extract) -> Option<Vec<Road>> {
    let Way { nodes, tags } = way;
    let class = class(tags.get("highway")?)?;
    if tags.get("area") == Some("yes") {
        return None;
    }
    let usual = if class == RoadClass::Track {
        Access::Local
    } else {
        Access::Open
    };
    let access = access(tags).unwrap_or(usual);
    if access == Access::Closed {
        return None;
    }
    let is_one_way_by_default = class == RoadClass::Motorway
        || matches!(tags.get("junction"), Some("roundabout" | "circular"));
    let (is_one_way, is_reversed) = match tags.get("oneway") {
        Some("yes" | "true" | "1") => (true, false),
        Some("-1" | "reverse") => (true, true),
        Some(_) => (false, false),
        None => (is_one_way_by_default, false),
    };
    let runs = nodes.split(|id| !extract.nodes.contains_key(id) || extract.barriers.contains(id));
    let road = |run: &[i64]| {
        let mut line: LineString = run
            .iter()
            .filter_map(|id| extract.nodes.get(id).copied())
            .collect();
        if is_reversed {
            line.0.reverse();
        }
        let limit_kmh = tags.get("maxspeed").and_then(limit_kmh);
        Road {
            line,
            class,
            limit_kmh,
            is_one_way,
            is_local_only: access == Access::Local,
        }
    };
    Some(runs.filter(|run| run.len() > 1).map(road).collect())
}

/// Returns all roads of an extract, in degrees.
pub(super) fn collect(extract: &Extract) -> Vec<Road> {
    extract
        .ways
        .values()
        .filter_map(|way| roads(way, extract))
        .flatten()
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads the roads of a way through five nodes, of which the middle one has the tags `middle`.
    fn read(way: &str, middle: &str) -> Vec<Road> {
        let tags = |text: &str| -> String {
            let pairs = text.split(',').filter_map(|pair| pair.split_once('='));
            pairs
                .map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#))
                .collect()
        };
        let node = |id| {
            format!(
                r#"<node id="{id}" lat="50" lon="15.0{id}">{}</node>"#,
                tags(if id == 3 { middle } else { "" })
            )
        };
        let (nodes, members): (String, String) = (1..=5)
            .map(|id| (node(id), format!(r#"<nd ref="{id}"/>"#)))
            .unzip();
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(
            &file,
            format!(
                r#"<osm>{nodes}<way id="1">{members}{}</way></osm>"#,
                tags(way)
            ),
        )
        .unwrap();
        crate::osm::read(file.path(), None).unwrap().roads
    }

    #[test]
    fn directions_limits_access_and_barriers_are_read() {
        let one = |tags| read(tags, "").pop().unwrap();
        let one_way = [
            "highway=motorway",
            "highway=primary,junction=roundabout",
            "highway=motorway,oneway=no",
            "highway=primary",
        ];
        assert_eq!(
            one_way.map(|tags| one(tags).is_one_way),
            [true, true, false, false]
        );
        assert_eq!(one("highway=primary,oneway=-1").line.0[0].x, 15.05);
        assert_eq!(
            ["70", "30 mph", "CZ:urban", "none", "0"].map(limit_kmh),
            [Some(70), Some(48), Some(50), None, None]
        );
        assert_eq!(one("highway=primary,maxspeed=70").limit_kmh, Some(70));

        let local = [
            "highway=service,access=private",
            "highway=track",
            "highway=track,access=no,motorcar=yes",
        ];
        assert_eq!(
            local.map(|tags| one(tags).is_local_only),
            [true, true, false]
        );
        assert_eq!(
            ["highway=path", "highway=primary,motor_vehicle=no"].map(|tags| read(tags, "").len()),
            [0, 0]
        );
        let barriers = [
            "barrier=bollard",
            "barrier=gate,access=no",
            "barrier=gate",
            "barrier=bollard,motorcar=yes",
        ];
        assert_eq!(
            barriers.map(|tags| read("highway=residential", tags).len()),
            [2, 2, 1, 1]
        );
    }
}
