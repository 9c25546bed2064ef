//! Tests of dividing made-up landscapes into sectors.

use std::collections::HashSet;

use geo::{BoundingRect, CoordsIter, Euclidean, Length, Rect, Validation, line_string};

use super::*;
use crate::raster::Grid;

const SIDE_M: f64 = 1800.0;

/// Divides a square of [`SIDE_M`], and checks the rules that every result must keep.
fn divided(
    lines: &[(LineString, BorderKind)],
    cover_at: impl Fn(Coord) -> GroundClass,
    height_at: impl Fn(Coord) -> f64,
) -> Vec<Sector> {
    let area = Rect::new((0.0, 0.0), (SIDE_M, SIDE_M));
    let cover = Raster::from_fn(Grid::covering(area, 5.0), cover_at);
    let elevation = Raster::from_fn(Grid::covering(area, 20.0), |point| height_at(point) as f32);
    let sectors = divide(&Landscape {
        outline: &area.into(),
        lines,
        cover: &cover,
        elevation: &elevation,
    })
    .unwrap();
    assert!(
        sectors
            .iter()
            .all(|sector| sector.shape.is_valid() && sector.shape.contains(&sector.label_at))
    );
    let names: HashSet<_> = sectors.iter().map(|sector| &sector.name).collect();
    assert_eq!(names.len(), sectors.len());
    for sector in sectors
        .iter()
        .filter(|sector| sector.terrain != Terrain::Water)
    {
        assert!(
            (10.0..=30.0).contains(&hectares(&sector.shape)),
            "{} ha",
            hectares(&sector.shape)
        );
    }
    sectors
}

/// Makes paths in both directions, `spacing` metres apart, that stop `gap` metres short of the
/// region's edge.
fn paths(spacing: f64, gap: f64) -> Vec<(LineString, BorderKind)> {
    let offsets = (1..(SIDE_M / spacing) as usize).map(|i| i as f64 * spacing);
    let both_ways = |at| {
        [
            line_string![(x: at, y: gap), (x: at, y: SIDE_M - gap)],
            line_string![(x: gap, y: at), (x: SIDE_M - gap, y: at)],
        ]
    };
    offsets
        .flat_map(both_ways)
        .map(|line| (line, BorderKind::Line))
        .collect()
}

fn cut_metres(sectors: &[Sector]) -> f64 {
    sectors
        .iter()
        .map(|sector| Euclidean.length(&sector.straight_cuts))
        .sum()
}

fn mean_hectares(sectors: &[Sector]) -> f64 {
    SIDE_M * SIDE_M / 1e4 / sectors.len() as f64
}

#[test]
fn borders_follow_paths_and_names_run_from_the_south_west() {
    let sectors = divided(&paths(450.0, 12.0), |_| GroundClass::Forest, |_| 0.0);
    assert_eq!((sectors.len(), cut_metres(&sectors)), (16, 0.0));
    assert_eq!(
        (sectors[0].name.as_str(), sectors[15].name.as_str()),
        ("DD1", "WW1")
    );
}

#[test]
fn blank_ground_gets_straight_cuts_and_steep_ground_smaller_sectors() {
    let level = divided(&[], |_| GroundClass::Grass, |_| 0.0);
    assert!((17.0..23.0).contains(&mean_hectares(&level)) && cut_metres(&level) > 10_000.0);
    assert!(
        level
            .iter()
            .all(|sector| sector.terrain == Terrain::OpenEasy)
    );
    let steep = divided(&[], |_| GroundClass::Grass, |point| point.x * 0.7);
    assert!((11.0..15.0).contains(&mean_hectares(&steep)));
    assert!(
        steep
            .iter()
            .all(|sector| sector.terrain == Terrain::OpenDifficult)
    );
}

#[test]
fn ridges_and_gullies_come_before_straight_cuts() {
    let corrugated =
        |point: Coord| (point.x * std::f64::consts::PI / 450.0).cos() * 40.0 + point.y * 0.05;
    let blank = divided(&[], |_| GroundClass::Forest, |_| 0.0);
    assert!(
        cut_metres(&divided(&[], |_| GroundClass::Forest, corrugated)) < 0.7 * cut_metres(&blank)
    );
}

#[test]
fn covers_are_kept_apart_and_water_is_its_own_sector() {
    let pond = Rect::new((320.0, 320.0), (420.0, 420.0));
    let mut lines = paths(150.0, 0.0);
    lines.push((pond.to_polygon().exterior().clone(), BorderKind::Shore));
    let cover_at = |point: Coord| match point {
        _ if pond.contains(&point) => GroundClass::Water,
        _ if point.x < 750.0 => GroundClass::Forest,
        _ => GroundClass::Arable,
    };
    let sectors = divided(&lines, cover_at, |_| 0.0);
    let water: Vec<_> = sectors
        .iter()
        .filter(|sector| sector.terrain == Terrain::Water)
        .collect();
    assert_eq!((water.len(), hectares(&water[0].shape)), (1, 1.0));
    for sector in &sectors {
        let keeps_west = sector.shape.coords_iter().all(|c| c.x <= 750.0);
        let keeps_east = sector.shape.coords_iter().all(|c| c.x >= 750.0);
        let keeps_its_side = if sector.terrain == Terrain::OpenCrop {
            keeps_east
        } else {
            keeps_west
        };
        assert!(keeps_its_side, "{}", sector.name);
    }
    assert_eq!(
        sectors,
        divided(&lines, cover_at, |_| 0.0),
        "the same map must give the same sectors"
    );
}

#[test]
fn a_region_of_several_districts_has_no_seam() {
    const SIDE_M: f64 = 7500.0;
    let area = Rect::new((0.0, 0.0), (SIDE_M, SIDE_M));
    let offsets = || (1..50).map(|i| f64::from(i) * 150.0);
    let both_ways = |at| {
        [
            line_string![(x: at, y: 0.0), (x: at, y: SIDE_M)],
            line_string![(x: 0.0, y: at), (x: SIDE_M, y: at)],
        ]
    };
    let lines: Vec<_> = offsets()
        .flat_map(both_ways)
        .map(|line| (line, BorderKind::Line))
        .collect();
    let cover = Raster::from_fn(Grid::covering(area, 25.0), |_| GroundClass::Forest);
    let elevation = Raster::from_fn(Grid::covering(area, 50.0), |_| 0.0);
    let land = Landscape {
        outline: &area.into(),
        lines: &lines,
        cover: &cover,
        elevation: &elevation,
    };
    let sectors = divide(&land).unwrap();
    assert!(
        sectors
            .iter()
            .all(|sector| (10.0..=30.0).contains(&hectares(&sector.shape)))
    );
    // No sector would reach across a seam.
    let boxes: Vec<_> = sectors
        .iter()
        .filter_map(|sector| sector.shape.bounding_rect())
        .collect();
    for at in offsets() {
        let across_x = boxes
            .iter()
            .filter(|rect| rect.min().x < at && at < rect.max().x)
            .count();
        let across_y = boxes
            .iter()
            .filter(|rect| rect.min().y < at && at < rect.max().y)
            .count();
        assert!(
            across_x >= 3 && across_y >= 3,
            "{across_x} and {across_y} sectors reach across {at}"
        );
    }
}
