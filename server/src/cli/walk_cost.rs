//! `stopa walk-cost`: the planner's walking cost, from raster files to a raster file.

use std::path::PathBuf;

use anyhow::{anyhow, bail};
use geo::{Coord, Vector2DOps};
use serde_json::json;
use stopa_geodata::geotiff::GeoTiff;
use stopa_geodata::{FileError, geotiff};
use stopa_planner::walk_cost::Surface;

use crate::cli::Output;
use crate::cli::progress::Progress;

/// Compute the cost of walking from a point to every cell, as GRASS r.walk does with its defaults
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  stopa walk-cost --friction friction.tif --dem dem.tif \
                  --from=552300,5620800 --out cost.tif"
)]
pub struct WalkCost {
    /// A GeoTIFF in metres, with each cell's added cost per metre; no-data is impassable
    #[arg(long, value_name = "FILE")]
    friction: PathBuf,
    /// A GeoTIFF of heights on the same grid
    #[arg(long, value_name = "FILE")]
    dem: PathBuf,
    /// The start, in the rasters' coordinates
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    from: Coord,
    /// The Float32 GeoTIFF to write, with no-data where nothing leads
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    output: Output,
}

/// Parses `X,Y`.
fn parse_point(text: &str) -> Result<Coord, &'static str> {
    if let Some((x, y)) = text.split_once(',')
        && let Ok(x) = x.trim().parse::<f64>()
        && let Ok(y) = y.trim().parse::<f64>()
    {
        return Ok(Coord { x, y });
    }
    Err("give two numbers, such as 552300,5620800")
}

/// Returns whether two rasters have the same cells, to within a hundredth of a cell's width.
fn have_same_grid(first: &GeoTiff, second: &GeoTiff) -> bool {
    let is_near = |a: Coord, b: Coord| (a - b).magnitude() < first.grid.cell_width / 100.0;
    let first_bounds = first.grid.bounds();
    let second_bounds = second.grid.bounds();
    first.grid.cols == second.grid.cols
        && first.grid.rows == second.grid.rows
        && is_near(first_bounds.min(), second_bounds.min())
        && is_near(first_bounds.max(), second_bounds.max())
}

impl WalkCost {
    pub fn run(self) -> anyhow::Result<()> {
        let progress = Progress::new("Reading the rasters");
        let mut friction = GeoTiff::open(&self.friction)?;
        let mut dem = GeoTiff::open(&self.dem)?;
        let grid = friction.grid;
        let friction_error = |cause: &str| FileError::new(&self.friction, cause);

        if friction.keys.is_in_degrees() {
            bail!(friction_error(
                "its cells are in degrees; project it to metres first"
            ));
        }
        if !have_same_grid(&friction, &dem) {
            bail!(friction_error(&format!(
                "its grid is not that of {}; both need the same extent and cells",
                self.dem.display()
            )));
        }
        let (x, y) = self.from.x_y();
        let start = grid
            .cell_at(self.from)
            .ok_or_else(|| friction_error(&format!("the start {x},{y} lies outside it")))?;

        let (frictions, heights) = std::thread::scope(|scope| {
            let heights = scope.spawn(|| dem.read(None, |height| height));
            (friction.read(None, |value| value), heights.join())
        });
        let frictions = frictions?;
        let heights =
            heights.map_err(|_| anyhow!("{} could not be read", self.dem.display()))??;
        if let Some(negative) = frictions.values.iter().find(|&&value| value < 0.0) {
            bail!(friction_error(&format!(
                "it has the negative friction {negative}; \
                 if that means impassable, declare it as no-data"
            )));
        }

        progress.step("Walking");
        let surface = Surface::new(grid, |cell| (frictions.values[cell], heights.values[cell]));
        if !surface.is_passable(start) {
            bail!(
                "the start {x},{y} lies on a no-data cell of {} or {}",
                self.friction.display(),
                self.dem.display()
            );
        }
        let costs = surface.costs_from(start);
        let reached = costs.values.iter().filter(|cost| cost.is_finite()).count();
        geotiff::write_floats(&self.out, costs, &friction.keys)?;
        drop(progress);

        let summary = format!(
            "{reached} of {} cells can be reached; their costs are in {}.",
            grid.cell_count(),
            self.out.display()
        );
        self.output.print(
            &json!({ "cells": grid.cell_count(), "reached": reached }),
            &summary,
        );
        Ok(())
    }
}
