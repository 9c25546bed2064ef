//! Tests of splitting, merging and repairing sectors.

use std::collections::HashSet;

use geo::{Rect, Validation, line_string};

use super::names::Names;
use super::*;

/// Makes a square of 400 m with its south-west corner at `x` and `y`.
fn square(x: f64, y: f64) -> MultiPolygon {
    Rect::new((x, y), (x + 400.0, y + 400.0)).into()
}

#[test]
fn a_short_line_is_extended_and_one_that_misses_is_refused() {
    let parts = split(
        &square(0.0, 0.0),
        &line_string![(x: 100.0, y: 190.0), (x: 100.0, y: 200.0)],
    )
    .unwrap();
    assert_eq!(
        parts.iter().map(Area::unsigned_area).collect::<Vec<_>>(),
        [40_000.0, 120_000.0]
    );
    for miss in [
        line_string![(x: 500.0, y: 0.0), (x: 500.0, y: 400.0)],
        line_string![(x: 0.5, y: -9.0), (x: 0.5, y: 409.0)],
        line_string![(x: 9.0, y: 9.0)],
        line_string![],
    ] {
        assert_eq!(split(&square(0.0, 0.0), &miss), Err(Refusal::NotDivided));
    }
}

#[test]
fn grid_cells_are_named_by_their_south_west_corner() {
    let cells = grid(&square(542_050.0, 5_219_700.0), 100.0).unwrap();
    assert_eq!(cells.len(), 20);
    assert_eq!(Names::new([]).of_cell("MJ2", cells[0].0), "MJ2-2000-9700");
}

#[test]
fn sectors_that_only_touch_at_a_corner_are_not_neighbours() {
    assert_eq!(
        merge(&[square(0.0, 0.0), square(400.0, 400.0)]),
        Err(Refusal::NotNeighbours)
    );
    assert_eq!(
        merge(&[square(0.0, 0.0), square(400.0, 100.0)])
            .unwrap()
            .unsigned_area(),
        320_000.0
    );
}

#[test]
fn repeated_points_spikes_and_bow_ties_are_repaired_or_refused() {
    let spiked = line_string![(x: 0.0, y: 0.0), (x: 0.0, y: 0.0), (x: 50.0, y: 0.0), (x: 900.0, y: 0.0), (x: 50.0, y: 0.0), (x: 50.0, y: 50.0), (x: 0.0, y: 50.0)];
    assert_eq!(
        repaired([&spiked]).unwrap().bounding_rect(),
        Some(Rect::new((0.0, 0.0), (50.0, 50.0)))
    );
    let bow_tie =
        line_string![(x: 0.0, y: 0.0), (x: 90.0, y: 90.0), (x: 90.0, y: 0.0), (x: 0.0, y: 90.0)];
    assert!(repaired([&bow_tie]).is_ok_and(|shape| shape.is_valid() && shape.0.len() == 2));
    for flat in [
        line_string![],
        line_string![(x: 1.0, y: 1.0)],
        line_string![(x: 0.0, y: 0.0), (x: 50.0, y: 50.0), (x: 99.0, y: 99.0)],
    ] {
        assert_eq!(repaired([&flat]), Err(Refusal::NoGround));
    }
}

#[test]
fn any_sequence_of_splits_and_merges_conserves_area_shapes_and_names() {
    let mut splits = 0;
    let mut merges = 0;
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let corners = [(0.0, 0.0), (400.0, 0.0), (0.0, 400.0), (400.0, 400.0)];
        let mut sectors: Vec<_> = (1..)
            .zip(corners)
            .map(|(n, (x, y))| (format!("AA{n}"), square(x, y)))
            .collect();
        let mut used_names: HashSet<_> = sectors.iter().map(|(name, _)| name.clone()).collect();
        let mut names = Names::new(used_names.clone());
        for step in 0..60 {
            random.shuffle(&mut sectors);
            let (parent, shape) = sectors[0].clone();
            let kind = random.u8(..10);
            let bounds = crate::raster::grown(shape.bounding_rect().unwrap(), 20.0);
            let mut point = || {
                bounds.min()
                    + coord! { x: random.f64() * bounds.width(), y: random.f64() * bounds.height() }
            };
            let made: Vec<(String, MultiPolygon)> = match kind {
                0..3 => {
                    let parts = split(&shape, &(0..2 + kind * 2).map(|_| point()).collect())
                        .unwrap_or_default();
                    parts
                        .into_iter()
                        .map(|part| (names.after(&parent), part.into()))
                        .collect()
                }
                3 => grid(&shape, 100.0)
                    .into_iter()
                    .flatten()
                    .map(|(at, part)| (names.of_cell(&parent, at), part.into()))
                    .collect(),
                _ => {
                    let first_merge = (1..sectors.len()).find_map(|other| {
                        let merged = merge(&[shape.clone(), sectors[other].1.clone()]).ok()?;
                        Some((other, merged))
                    });
                    let Some((other, merged)) = first_merge else {
                        continue;
                    };
                    sectors.remove(other);
                    merges += 1;
                    vec![(names.after(&parent), merged)]
                }
            };

            for (name, shape) in &made {
                assert!(used_names.insert(name.clone()), "seed {seed}: {name} twice");
                assert!(
                    shape.is_valid() && shape.0.len() == 1 && !is_sliver(&shape.0[0]),
                    "seed {seed}, step {step}"
                );
            }
            splits += usize::from(made.len() > 1);
            sectors.splice(..made.len().min(1), made);

            // Cuts end on a lattice of decimetres, which moves a border by centimetres.
            let total: f64 = sectors.iter().map(|(_, shape)| shape.unsigned_area()).sum();
            assert!(
                (total / 640_000.0 - 1.0).abs() < 5e-4,
                "seed {seed}, step {step}: {total}"
            );
        }

        if sectors.len() > 1 {
            let shapes: Vec<_> = sectors.into_iter().map(|(_, shape)| shape).collect();
            let whole = merge(&shapes).unwrap();
            assert!(whole.0[0].interiors().is_empty(), "seed {seed}: a gap");
        }
    }
    assert!(
        splits > 500 && merges > 500,
        "{splits} splits, {merges} merges"
    );
}
