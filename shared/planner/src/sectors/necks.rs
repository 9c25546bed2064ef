//! Short cuts across the narrows of a face. They let a long arm of
//! forest or meadow go to the sector that it lies in.

use geo::{Contains, Coord, Densify, Euclidean, Line, Polygon, Vector2DOps};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::lattice::rings;
use crate::segments::{Segments, length};

/// The longest cut across a narrow.
const MAX_CUT_M: f64 = 130.0;
/// The way round along the border must be this many times longer than the cut.
const MIN_DETOUR_RATIO: f64 = 2.5;
/// The way round must also be longer than this, however short the cut.
const MIN_DETOUR_M: f64 = 200.0;
/// The least distance from the middle of a cut to any shorter cut.
const MIN_SPACING_M: f64 = 60.0;
/// Smaller faces get no cuts.
const MIN_FACE_HA: f64 = 1.0;

/// What is known of a point on a face's border, where a cut may start or end.
#[derive(Clone, Copy)]
struct BorderPoint {
    /// The index of the ring that it lies on.
    ring: usize,
    /// Metres from the ring's first point.
    along: f64,
    /// A vector that points into the face.
    inwards: Coord,
}

/// Returns cuts across the narrows of `face`, the shortest first.
pub fn necks(face: &Polygon) -> Vec<Line> {
    if crate::hectares(face) < MIN_FACE_HA {
        return Vec::new();
    }

    let mut border_points = Vec::new();
    let mut ring_lengths = Vec::new();
    for (ring, line) in rings(face).enumerate() {
        let mut along = 0.0;
        for piece in Euclidean.densify(line, 20.0).lines() {
            let border_point = BorderPoint {
                ring,
                along,
                inwards: piece.delta().left(),
            };
            border_points.push(GeomWithData::new(piece.start, border_point));
            along += length(piece);
        }
        ring_lengths.push(along);
    }

    let tree = RTree::bulk_load(border_points.clone());
    let shortest_from = |from: &GeomWithData<Coord, BorderPoint>| {
        let across = tree
            .locate_within_distance(*from.geom(), MAX_CUT_M * MAX_CUT_M)
            .filter_map(|to| {
                let cut = Line::new(*from.geom(), *to.geom());
                let a = from.data;
                let b = to.data;
                let apart = (a.along - b.along).abs();
                let detour = if a.ring == b.ring {
                    apart.min(ring_lengths[a.ring] - apart)
                } else {
                    f64::MAX
                };
                let is_inside = cut.delta().dot_product(a.inwards) > 0.0
                    && cut.delta().dot_product(b.inwards) < 0.0;
                (is_inside && detour > MIN_DETOUR_M.max(MIN_DETOUR_RATIO * length(cut)))
                    .then_some(cut)
            });
        across.min_by(|a, b| length(*a).total_cmp(&length(*b)))
    };
    let mut cuts: Vec<_> = border_points.iter().filter_map(shortest_from).collect();
    cuts.sort_by(|a, b| length(*a).total_cmp(&length(*b)));

    let mut chosen = Segments::new([]);
    let middle = |cut: &Line| (cut.start + cut.end) / 2.0;
    cuts.retain(|cut| {
        let is_new = chosen.within(middle(cut), MIN_SPACING_M).next().is_none()
            && face.contains(&middle(cut));
        if is_new {
            chosen.insert(*cut, ());
        }
        is_new
    });
    cuts
}
