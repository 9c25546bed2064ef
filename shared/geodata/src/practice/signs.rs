//! Guideposts, springs, rescue points and the like, beside the made-up country's ways.

use geo::{Coord, coord};

use super::osm_file::OsmFile;

const GUIDEPOST: (&str, &str) = ("information", "guidepost");
const RESCUE_POINT: (&str, &str) = ("highway", "emergency_access_point");
/// The tags of the things, which take turns.
const KINDS: [(&str, &str); 8] = [
    GUIDEPOST,
    RESCUE_POINT,
    ("natural", "spring"),
    ("amenity", "hunting_stand"),
    ("amenity", "shelter"),
    ("historic", "wayside_shrine"),
    ("natural", "cave_entrance"),
    ("man_made", "tower"),
];
const GUIDEPOST_NAMES: [&str; 6] = [
    "U Ztracené stopy",
    "Pod Obojkem",
    "U Tří tlapek",
    "Na Čekané",
    "U Píšťalky",
    "Nad Aportem",
];
/// One crossing in this many has something beside it.
const SPACING: usize = 7;
/// Where a thing stands, in metres from its crossing.
const OFFSET: Coord = coord! { x: 22.0, y: 18.0 };

/// Puts something beside some of the `crossings`.
pub fn draw(map: &mut OsmFile, crossings: impl Iterator<Item = Coord>) {
    for (index, crossing) in crossings.step_by(SPACING).enumerate() {
        let kind = KINDS[index % KINDS.len()];
        let round = index / KINDS.len();
        let code = format!("ST {:03}", round + 1);
        let mut tags = vec![kind];
        match kind {
            GUIDEPOST => tags.extend(GUIDEPOST_NAMES.get(round).map(|&name| ("name", name))),
            RESCUE_POINT => tags.push(("ref", &code)),
            _ => {}
        }
        map.node(crossing + OFFSET, &tags);
    }
}
