//! Divides a region into sectors by the method's five rules: borders that can be seen, about 20 ha,
//! not under 10 ha, one kind of cover, and as near to a square as the lines allow.
//!
//! The lines on the ground cut the region into faces. Faces that are too large get more lines:
//! ridges and gullies first, then straight cuts. Narrows are offered as cuts too. The resulting
//! patches are then grouped so that the rules are broken least.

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
use self::tally::{Edge, Tally};
use crate::hectares;
use crate::lattice::Lattice;
use crate::raster::Raster;

/// What sectors are made from.
pub struct Landscape<'a> {
    /// The border of the region.
    pub outline: &'a MultiPolygon,
    /// Every line that a searcher can recognise. Of two lines of a kind that run side by side, the
    /// earlier is used.
    pub lines: &'a [(LineString, BorderKind)],
    /// What covers the ground. It holds areas only, and no roads or buildings.
    pub cover: &'a Raster<GroundClass>,
    /// The heights in metres, on any grid.
    pub elevation: &'a Raster<f32>,
}

/// A piece of the region that is searched as one task.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sector {
    /// A name such as `DE103`, unique within the region.
    pub name: String,
    /// The terrain of its main cover, given its steepness.
    pub terrain: Terrain,
    pub shape: MultiPolygon,
    /// A point well inside the shape, where its name is drawn.
    pub label_at: Coord,
    /// The parts of the border that follow nothing on the ground.
    pub straight_cuts: MultiLineString,
}

/// The error when the areas of the sectors do not add up to that of the region.
#[derive(Debug, thiserror::Error)]
#[error("the sectors cover {covered:.1} ha of the region's {expected:.1} ha")]
pub struct NotTiled {
    covered: f64,
    expected: f64,
}

/// Divides a region into named sectors. The same landscape always gives the same sectors.
///
/// ```
/// use geo::{MultiPolygon, Rect, line_string};
/// use stopa_domain::{GroundClass, Terrain};
/// use stopa_planner::hectares;
/// use stopa_planner::raster::{Grid, Raster};
/// use stopa_planner::sectors::{BorderKind, Landscape, divide};
///
/// // 900 by 450 m of level forest, with a path across its middle.
/// let area = Rect::new((0.0, 0.0), (900.0, 450.0));
/// let path = line_string![(x: 450.0, y: 0.0), (x: 450.0, y: 450.0)];
/// let grid = Grid::covering(area, 25.0);
/// let sectors = divide(&Landscape {
///     outline: &MultiPolygon::from(area),
///     lines: &[(path, BorderKind::Line)],
///     cover: &Raster::filled(grid, GroundClass::Forest),
///     elevation: &Raster::filled(grid, 400.0),
/// })
/// .unwrap();
///
/// assert_eq!(sectors.len(), 2);
/// for sector in &sectors {
///     assert!((hectares(&sector.shape) - 20.25).abs() < 0.01);
///     assert_eq!(sector.terrain, Terrain::CoverEasy);
/// }
/// ```
pub fn divide(land: &Landscape) -> Result<Vec<Sector>, NotTiled> {
    let borders = candidate_borders(land);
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

/// Returns every line that a border may follow: those on the ground, more where these leave a face
/// too large, and cuts across narrows.
fn candidate_borders(land: &Landscape) -> Borders {
    let mut borders = Borders::new(land.outline, land.lines);
    borders.close_gaps();

    let oversized = oversized_faces(land, &borders);
    if !oversized.is_empty() {
        let oversized = IntervalTreeMultiPolygon::new(&MultiPolygon(oversized));
        let needs_lines = |point: Coord| oversized.contains(&point);
        borders.add_relief(relief::ridges_and_gullies(land.elevation), needs_lines);
        borders.extend_dead_ends(needs_lines);

        let straight_cuts = oversized_faces(land, &borders)
            .par_iter()
            .flat_map_iter(|face| cuts::straight_cuts(face, land))
            .collect();
        borders.add_cuts(straight_cuts);
    }

    let neck_cuts = faces(land, &borders)
        .par_iter()
        .flat_map_iter(necks::necks)
        .collect();
    borders.add_cuts(neck_cuts);
    borders
}

/// Returns the terrain of any piece of ground, by its main cover and its steepness.
///
/// ```
/// use geo::{MultiPolygon, Rect};
/// use stopa_domain::{GroundClass, Terrain};
/// use stopa_planner::raster::{Grid, Raster};
/// use stopa_planner::sectors::terrain_of;
///
/// let grid = Grid::covering(Rect::new((0.0, 0.0), (300.0, 300.0)), 10.0);
/// let shape = MultiPolygon::from(Rect::new((100.0, 100.0), (200.0, 200.0)));
/// let grass = Raster::filled(grid, GroundClass::Grass);
/// let level = Raster::filled(grid, 400.0);
/// // It rises 0.7 m in a metre, which is 35°.
/// let steep = Raster::from_fn(grid, |point| (0.7 * point.x) as f32);
/// assert_eq!(terrain_of(&shape, &grass, &level), Terrain::OpenEasy);
/// assert_eq!(terrain_of(&shape, &grass, &steep), Terrain::OpenDifficult);
/// ```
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
    let tally = shape.iter().fold(Tally::default(), |sum, part| {
        sum.plus(&Tally::of(part, &land), Edge::default())
    });
    tally.terrain()
}

/// Returns a point well inside `shape`: its centroid, if that is inside. An empty shape has none.
pub fn label_point(shape: &MultiPolygon) -> Option<Coord> {
    let centroid = shape.centroid().filter(|centre| shape.contains(centre));
    let point = centroid.or_else(|| shape.interior_point())?;
    Some(point.0)
}

/// Returns the faces that `borders` cut the region into.
fn faces(land: &Landscape, borders: &Borders) -> Vec<Polygon> {
    Lattice::DECIMETRES.slice(&land.outline.0, borders.lines())
}

/// Returns the faces that are too large to be one sector.
fn oversized_faces(land: &Landscape, borders: &Borders) -> Vec<Polygon> {
    faces(land, borders)
        .into_par_iter()
        .filter(|face| Tally::of(face, land).is_too_large())
        .collect()
}
