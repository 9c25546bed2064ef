//! Short cuts across the narrows of a face. They let a long arm of
//! forest or meadow go to the sector that it lies in.

use geo::{Contains, Coord, Densify, Euclidean, Line, Polygon, Vector2DOps};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::lattice::rings;
use crate::segments::{Segments, length};

const WIDEST: f64 = 130.0;
/// The way round along the border must be this many times longer than the cut, and at least `LEAST_DETOUR`.
const DETOUR_RATIO: f64 = 2.5;
const LEAST_DETOUR: f64 = 200.0;
const SPACING: f64 = 60.0;
const SMALLEST_FACE_HA: f64 = 1.0;

#[derive(Clone, Copy)]
struct Station {
    ring: usize,
    /// Metres from the ring's first point.
    along: f64,
    /// Points into the face.
    inwards: Coord,
}

pub fn necks(face: &Polygon) -> Vec<Line> {
    if crate::hectares(face) < SMALLEST_FACE_HA {
        return Vec::new();
    }
    let mut stations = Vec::new();
    let mut ring_lengths = Vec::new();
    for (ring, line) in rings(face).enumerate() {
        let mut along = 0.0;
        for piece in Euclidean.densify(line, 20.0).lines() {
            stations.push(GeomWithData::new(
                piece.start,
                Station {
                    ring,
                    along,
                    inwards: piece.delta().left(),
                },
            ));
            along += length(piece);
        }
        ring_lengths.push(along);
    }
    let tree = RTree::bulk_load(stations.clone());
    let shortest_from = |from: &GeomWithData<Coord, Station>| {
        let across = tree
            .locate_within_distance(*from.geom(), WIDEST * WIDEST)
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
                (is_inside && detour > LEAST_DETOUR.max(DETOUR_RATIO * length(cut))).then_some(cut)
            });
        across.min_by(|a, b| length(*a).total_cmp(&length(*b)))
    };
    let mut cuts: Vec<_> = stations.iter().filter_map(shortest_from).collect();
    cuts.sort_by(|a, b| length(*a).total_cmp(&length(*b)));

    let mut chosen = Segments::new([]);
    let middle = |cut: &Line| (cut.start + cut.end) / 2.0;
    cuts.retain(|cut| {
        let is_new =
            chosen.within(middle(cut), SPACING).next().is_none() && face.contains(&middle(cut));
        if is_new {
            chosen.insert(*cut, ());
        }
        is_new
    });
    cuts
}
