//! A search's coverage, kept current. Each call redoes only what has changed since the last.

use std::collections::{BTreeMap, HashMap};

use geo::{BoundingRect, LineString, Rect};
use stopa_domain::{SearchId, Timestamp, Unit};
use stopa_planner::raster::grown;
use stopa_protocol::{Coverage, Sector, SectorCoverage, Shape, SuccessAt, Zone};

use crate::effort::Effort;
use crate::patch::{Patch, cells_of};
use crate::plane::Plane;
use crate::priors::priors;
use crate::sweeps::{Method, Track, sweeps};
use crate::walked::Walked;

/// In metres, so that a strip shows beyond a border.
const MARGIN: f64 = 150.0;
const CURVE_STEPS: i64 = 60;

/// What coverage needs of a sector.
#[derive(Clone, Copy)]
pub struct Area<'a> {
    pub name: &'a str,
    pub shape: &'a Shape,
    pub is_line: bool,
}

impl<'a> From<&'a Sector> for Area<'a> {
    fn from(sector: &'a Sector) -> Self {
        Self {
            name: &sector.name,
            shape: &sector.shape,
            is_line: sector.line_task.is_some(),
        }
    }
}

pub struct Survey {
    plane: Plane,
    effort: Effort,
    patches: Vec<Patch>,
    zones: Vec<Zone>,
    walked: BTreeMap<String, Walked>,
    lane_spacing: f64,
}

impl Default for Survey {
    fn default() -> Self {
        let (patches, zones, walked, lane_spacing) = Default::default();
        let effort = Effort::new(Effort::grid_over(Rect::new((0.0, 0.0), (0.0, 0.0))));
        Self {
            plane: Plane::over([0.0; 4]),
            effort,
            patches,
            zones,
            walked,
            lane_spacing,
        }
    }
}

impl Survey {
    /// Takes in the search as it stands. With `until`, only what was walked by then counts.
    pub fn update<'a>(
        &mut self,
        areas: impl IntoIterator<Item = Area<'a>>,
        zones: &[Zone],
        tracks: &[Track],
        method: &Method,
        until: Option<Timestamp>,
    ) {
        self.set_ground(&areas.into_iter().collect::<Vec<_>>(), zones);
        self.lane_spacing = method
            .reaches
            .get(&Unit::Dog)
            .map_or(100.0, |reach| 2.0 * reach.0);
        let wanted = sweeps(tracks, method);
        for (_, mut gone) in self
            .walked
            .extract_if(.., |key, _| !wanted.contains_key(key))
        {
            gone.cut_to(0, &mut self.effort);
        }
        for (key, sweep) in wanted {
            self.walked
                .entry(key)
                .or_default()
                .update(sweep, &self.plane, &mut self.effort);
        }
        self.wind_to(until.unwrap_or(Timestamp(i64::MAX)));
    }

    fn set_ground(&mut self, areas: &[Area], zones: &[Zone]) {
        let is_same = |patch: &Patch, area: &Area| {
            (patch.found.name.as_str(), &patch.shape) == (area.name, area.shape)
        };
        if self.zones == zones
            && self.patches.len() == areas.len()
            && self
                .patches
                .iter()
                .zip(areas)
                .all(|(patch, area)| is_same(patch, area))
        {
            return;
        }
        let corners = || {
            areas
                .iter()
                .flat_map(|area| area.shape.0.iter().flatten().flatten().copied())
        };
        let plane = Plane::over(
            Shape(vec![vec![corners().collect()]])
                .bounds()
                .unwrap_or_default(),
        );
        let bounds = corners()
            .map(|corner| plane.point(corner))
            .collect::<LineString>()
            .bounding_rect();
        let grid = bounds.map_or(self.effort.grid, |bounds| {
            Effort::grid_over(grown(bounds, MARGIN))
        });
        if (plane, grid) != (self.plane, self.effort.grid) {
            *self = Self {
                plane,
                effort: Effort::new(grid),
                ..Self::default()
            };
        }
        let mut known: HashMap<_, _> = self
            .patches
            .drain(..)
            .map(|patch| (patch.found.name.clone(), patch))
            .collect();
        let patch = |area: &Area| {
            let kept = known.remove(area.name).filter(|patch| is_same(patch, area));
            kept.unwrap_or_else(|| Patch::new(area.name, area.shape, area.is_line, &plane, &grid))
        };
        self.patches = areas.iter().map(patch).collect();
        self.zones = zones.to_vec();
        let rings: Vec<_> = zones
            .iter()
            .map(|zone| (zone.percent, cells_of(&grid, &plane.polygons(&zone.shape))))
            .collect();
        let priors = priors(&self.patches, &rings);
        self.patches
            .iter_mut()
            .zip(priors)
            .for_each(|(patch, prior)| patch.found.prior = prior);
    }

    fn wind_to(&mut self, until: Timestamp) {
        self.walked
            .values_mut()
            .for_each(|walked| walked.wind_to(until, &mut self.effort));
        self.patches
            .iter_mut()
            .for_each(|patch| patch.measure(&self.effort));
    }

    fn sectors(&self) -> impl Iterator<Item = &SectorCoverage> {
        self.patches
            .iter()
            .filter(|patch| !patch.is_line)
            .map(|patch| &patch.found)
    }

    fn success(&self) -> f64 {
        self.sectors()
            .fold(0.0, |sum, sector| sum + sector.prior * sector.pod)
    }

    /// The sectors are in the order given.
    pub fn coverage(&mut self, search: SearchId) -> Coverage {
        let success = self.success();
        for patch in &mut self.patches {
            patch.trace(&self.effort, &self.plane, self.lane_spacing);
            patch.found.probability = patch.found.prior * (1.0 - patch.found.pod) / (1.0 - success);
        }
        let outside =
            (1.0 - self.sectors().map(|sector| sector.prior).sum::<f64>()) / (1.0 - success);
        Coverage {
            search,
            sectors: self
                .patches
                .iter()
                .map(|patch| patch.found.clone())
                .collect(),
            success,
            outside,
        }
    }

    /// From the first step that earned credit near the sectors to the last.
    pub fn curve(&mut self) -> Vec<SuccessAt> {
        let bounds = self.effort.grid.bounds();
        let pieces = self.walked.values().flat_map(Walked::pieces);
        let times: Vec<_> = pieces
            .filter(|piece| geo::Intersects::intersects(&bounds, &piece.to))
            .map(|piece| piece.at)
            .collect();
        let Some((start, &end)) = times
            .iter()
            .min()
            .map(|first| first.shifted(-1))
            .zip(times.iter().max())
        else {
            return Vec::new();
        };
        let step = end.millis_after(start) / CURVE_STEPS + 1;
        let point = |number| {
            let at = start.shifted(step.saturating_mul(number)).min(end);
            self.wind_to(at);
            SuccessAt {
                at,
                success: self.success(),
            }
        };
        let mut curve: Vec<_> = (0..=CURVE_STEPS).map(point).collect();
        curve.dedup();
        curve
    }

    /// The searched ground in and around the sectors.
    pub fn strip(&self) -> Shape {
        let grid = self.effort.grid;
        let rows: Vec<_> = (0..grid.rows)
            .map(|row| row * grid.cols..(row + 1) * grid.cols)
            .collect();
        self.plane
            .shape(&self.effort.outline(grid.bounds(), &rows, true))
    }
}
