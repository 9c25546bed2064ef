//! Divides a region into sectors by the method's five rules: borders that can be seen, about 20 ha, not under
//! 10 ha, one kind of cover, and as near to a square as the lines allow.
//!
//! The lines on the ground cut the region into faces. Faces that are too large get more lines: ridges and gullies
//! first, then straight cuts. Narrows are offered as cuts too. The resulting patches are then grouped so that the
//! rules are broken least.

mod annealing;
mod borders;
mod cuts;
mod grouping;
mod naming;
mod necks;
mod patches;
mod relief;
mod tally;
#[cfg(test)]
mod tests;

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{
    Centroid, Contains, Coord, InteriorPoint, LineString, MultiLineString, MultiPolygon, Polygon,
};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use stopa_domain::{GroundClass, Terrain};

pub use self::borders::BorderKind;
use self::borders::Borders;
use self::patches::Patches;
use self::tally::Tally;
use crate::hectares;
use crate::lattice::Lattice;
use crate::raster::Raster;

/// What sectors are made from.
pub struct Landscape<'a> {
    pub outline: &'a MultiPolygon,
    /// All that a searcher can recognise. Of two lines of a kind that run side by side, the earlier is used.
    pub lines: &'a [(LineString, BorderKind)],
    /// Areas only: no roads or buildings.
    pub cover: &'a Raster<GroundClass>,
    pub elevation: &'a Raster<f32>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sector {
    pub name: String,
    pub terrain: Terrain,
    pub shape: MultiPolygon,
    /// A point well inside.
    pub label_at: Coord,
    /// The parts of the border that follow nothing on the ground.
    pub straight_cuts: MultiLineString,
}

#[derive(Debug, thiserror::Error)]
#[error("the sectors cover {covered:.1} ha of the region's {expected:.1} ha")]
pub struct NotTiled {
    covered: f64,
    expected: f64,
}

pub fn divide(land: &Landscape) -> Result<Vec<Sector>, NotTiled> {
    let mut borders = Borders::new(land.outline, land.lines);
    borders.close_gaps();

    let wide = too_large(land, &borders);
    if !wide.is_empty() {
        let wide = IntervalTreeMultiPolygon::new(&MultiPolygon(wide));
        let is_wide = |point: Coord| wide.contains(&point);
        borders.add_relief(relief::ridges_and_gullies(land.elevation), is_wide);
        borders.extend_dead_ends(is_wide);
        let faces = too_large(land, &borders);
        borders.add_cuts(
            faces
                .par_iter()
                .flat_map_iter(|face| cuts::straight_cuts(face, land))
                .collect(),
        );
    }

    borders.add_cuts(
        faces(land, &borders)
            .par_iter()
            .flat_map_iter(necks::necks)
            .collect(),
    );

    let patches = Patches::new(faces(land, &borders), &borders, land);
    let groups = grouping::group(&patches.graph);
    let mut sectors: Vec<_> = groups
        .par_iter()
        .filter_map(|members| patches.sector(members))
        .collect();
    naming::name(&mut sectors, land.outline);

    let covered = sectors.iter().map(|sector| hectares(&sector.shape)).sum();
    let expected = hectares(land.outline);
    if f64::abs(covered - expected) > 0.1 + expected * 1e-4 {
        return Err(NotTiled { covered, expected });
    }
    Ok(sectors)
}

/// The terrain of any piece of ground.
pub fn terrain_of(
    shape: &MultiPolygon,
    cover: &Raster<GroundClass>,
    elevation: &Raster<f32>,
) -> Terrain {
    let land = Landscape {
        outline: shape,
        lines: &[],
        cover,
        elevation,
    };
    shape
        .iter()
        .fold(Tally::default(), |sum, part| {
            sum.with(1.0, &Tally::of(part, &land), Default::default())
        })
        .terrain()
}

/// A point well inside.
pub fn label_point(shape: &MultiPolygon) -> Option<Coord> {
    Some(
        shape
            .centroid()
            .filter(|centre| shape.contains(centre))
            .or_else(|| shape.interior_point())?
            .0,
    )
}

fn faces(land: &Landscape, borders: &Borders) -> Vec<Polygon> {
    Lattice::DECIMETRES.slice(&land.outline.0, borders.lines())
}

fn too_large(land: &Landscape, borders: &Borders) -> Vec<Polygon> {
    faces(land, borders)
        .into_par_iter()
        .filter(|face| Tally::of(face, land).is_too_large())
        .collect()
}
