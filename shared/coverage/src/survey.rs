//! A search's coverage, kept current. Each call redoes only what has changed since the last.

use std::collections::{BTreeMap, HashMap};

use geo::{BoundingRect, LineString, Rect};
use stopa_domain::{SearchId, Timestamp, Unit};
use stopa_planner::raster::grown;
use stopa_protocol::{Coverage, Sector, SectorCoverage, Shape, SuccessAt, Zone};

use crate::crews::Crew;
use crate::effort::Effort;
use crate::estimates::{Claim, Estimate};
use crate::patch::Patch;
use crate::plane::Plane;
use crate::priors::{ZoneCells, priors};
use crate::runs::cells_of;
use crate::sweeps::{Method, Track, sweeps};
use crate::walked::Walked;

/// How far the grid reaches beyond the sectors, so that a searched strip shows beyond a border.
const MARGIN_M: f64 = 150.0;
/// Into how many equal spans of time [`Survey::curve`] divides the search.
const CURVE_STEPS: i64 = 60;

/// What coverage needs of a sector.
#[derive(Clone, Copy)]
pub struct Area<'a> {
    /// The sector's name, unique within the search.
    pub name: &'a str,
    /// The area's outline, in degrees.
    pub shape: &'a Shape,
    /// Whether it is a line task, which lies on other sectors and takes no probability from them.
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

/// All that tells what has been searched, and how much that is worth.
#[derive(Clone, Copy, Default)]
pub struct Evidence<'a> {
    pub tracks: &'a [Track],
    /// The teams of several who search abreast.
    pub crews: &'a [Crew],
    /// What the teams have said in their debriefs.
    pub estimates: &'a [Estimate],
    /// The zones that a narrowed plan has given up, from the smallest up. The sectors that have
    /// stayed in them keep their share of the probability.
    pub wider_zones: &'a [Zone],
}

/// The coverage of one search. Call [`update`](Self::update) whenever anything has changed, and
/// then read [`coverage`](Self::coverage), [`curve`](Self::curve) or [`strip`](Self::strip).
///
/// ```
/// use std::sync::Arc;
///
/// use stopa_coverage::{Area, Method, Source, Survey, Track};
/// use stopa_domain::{Metres, Position, SearchId, Tables, Timestamp, TrackPoint, Unit};
/// use stopa_protocol::Shape;
///
/// // Metres east and north of the corner of a sector, which is 400 by 500 m.
/// let corner = Position::new(50.7, 15.6).unwrap();
/// let at = |east: f64, north: f64| corner.moved(Metres(east), Metres(north));
/// let ring = [at(0.0, 0.0), at(400.0, 0.0), at(400.0, 500.0), at(0.0, 500.0), at(0.0, 0.0)];
/// let shape = Shape(vec![vec![ring.iter().map(|p| [p.lon(), p.lat()]).collect()]]);
/// let sector = Area { name: "AA1", shape: &shape, is_line: false };
///
/// // A dog team walks one lane right through it. By default a dog reaches 50 m to each side.
/// let lane: Vec<_> = (-5..=30)
///     .map(|step: i32| TrackPoint { position: at(200.0, 20.0 * f64::from(step)), at: None })
///     .collect();
/// let track = Track {
///     id: "lane".into(),
///     team: None,
///     unit: Unit::Dog,
///     source: Source::File,
///     segments: Arc::new(vec![lane]),
///     known_at: Timestamp(0),
/// };
/// let method = Method { reaches: Tables::default().coverage, ..Method::default() };
///
/// let mut survey = Survey::default();
/// survey.update([sector], &[], &[track], &method, None);
/// let found = survey.coverage(SearchId::from(1_u128)).sectors.remove(0);
/// // A quarter of the 20 ha has been swept once, which finds about 61 % there.
/// assert!((found.missed_ha - 15.0).abs() < 0.5);
/// assert!((found.pod - 0.61 / 4.0).abs() < 0.02);
/// ```
pub struct Survey {
    plane: Plane,
    effort: Effort,
    /// The sectors and line tasks, in the order in which they were given.
    patches: Vec<Patch>,
    /// The zones that the priors were last computed from.
    zones: Vec<Zone>,
    wider_zones: Vec<Zone>,
    /// Each track and each line, by the key that [`sweeps()`] gives it.
    walked: BTreeMap<String, Walked>,
    claims: Vec<Claim>,
    /// The time up to which the last update counts what was searched.
    until: Timestamp,
    /// The distance between the lanes of the route through a hole: twice a dog's reach.
    lane_spacing_m: f64,
}

impl Default for Survey {
    fn default() -> Self {
        let no_ground = Rect::new((0.0, 0.0), (0.0, 0.0));
        Self {
            plane: Plane::over([0.0; 4]),
            effort: Effort::new(Effort::grid_over(no_ground)),
            patches: Vec::new(),
            zones: Vec::new(),
            wider_zones: Vec::new(),
            walked: BTreeMap::new(),
            claims: Vec::new(),
            until: Timestamp(i64::MAX),
            lane_spacing_m: 0.0,
        }
    }
}

impl Survey {
    /// Brings the survey up to date with the whole search as it stands. `zones` go from the
    /// smallest up. With `until`, only what was walked by then counts.
    pub fn update<'a>(
        &mut self,
        areas: impl IntoIterator<Item = Area<'a>>,
        zones: &[Zone],
        tracks: &[Track],
        method: &Method,
        until: Option<Timestamp>,
    ) {
        let evidence = Evidence {
            tracks,
            ..Evidence::default()
        };
        self.update_with(areas, zones, evidence, method, until);
    }

    /// Does as [`update`](Self::update), with the teams' head counts and debriefs too.
    pub fn update_with<'a>(
        &mut self,
        areas: impl IntoIterator<Item = Area<'a>>,
        zones: &[Zone],
        evidence: Evidence,
        method: &Method,
        until: Option<Timestamp>,
    ) {
        let areas: Vec<_> = areas.into_iter().collect();
        self.set_ground(&areas, zones, evidence.wider_zones);
        self.lane_spacing_m = method
            .reaches
            .get(&Unit::Dog)
            .map_or(100.0, |reach| 2.0 * reach.0);

        let wanted = sweeps(evidence.tracks, evidence.crews, method);
        let removed = self
            .walked
            .extract_if(.., |key, _| !wanted.contains_key(key));
        for (_, mut walked) in removed {
            walked.truncate(0, &mut self.effort);
        }
        for (key, sweep) in wanted {
            self.walked
                .entry(key)
                .or_default()
                .update(sweep, &self.plane, &mut self.effort);
        }
        self.weigh_estimates(evidence);
        self.until = until.unwrap_or(Timestamp(i64::MAX));
        self.seek_to(self.until);
    }

    /// Works out what each estimate adds to the tracks. An unchanged one keeps its cells.
    fn weigh_estimates(&mut self, evidence: Evidence) {
        let grid = self.effort.grid;
        let mut known = std::mem::take(&mut self.claims);
        for estimate in evidence.estimates {
            let mut claim = match known.iter().position(|claim| claim.estimate == *estimate) {
                Some(index) => known.swap_remove(index),
                None => Claim::new(estimate, &self.plane, &grid),
            };
            let is_crew = evidence.crews.iter().any(|crew| crew.team == estimate.team);
            claim.weigh(self.walked.values(), is_crew, grid);
            self.claims.push(claim);
        }
    }

    /// Takes in the sectors and zones, and computes the priors, if either has changed. It starts
    /// afresh if the sectors need another grid.
    fn set_ground(&mut self, areas: &[Area], zones: &[Zone], wider_zones: &[Zone]) {
        let is_same = |patch: &Patch, area: &Area| {
            (patch.coverage.name.as_str(), &patch.shape) == (area.name, area.shape)
        };
        let are_sectors_same = || {
            self.patches.len() == areas.len()
                && self
                    .patches
                    .iter()
                    .zip(areas)
                    .all(|(patch, area)| is_same(patch, area))
        };
        if self.zones == zones && self.wider_zones == wider_zones && are_sectors_same() {
            return;
        }

        let corners = || {
            areas
                .iter()
                .flat_map(|area| area.shape.0.iter().flatten().flatten().copied())
        };
        let bounds_in_degrees = Shape(vec![vec![corners().collect()]]).bounds();
        let plane = Plane::over(bounds_in_degrees.unwrap_or_default());
        let bounds = corners()
            .map(|corner| plane.point(corner))
            .collect::<LineString>()
            .bounding_rect();
        let grid = bounds.map_or(self.effort.grid, |bounds| {
            Effort::grid_over(grown(bounds, MARGIN_M))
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
            .map(|patch| (patch.coverage.name.clone(), patch))
            .collect();
        let patch = |area: &Area| {
            let kept = known.remove(area.name).filter(|patch| is_same(patch, area));
            kept.unwrap_or_else(|| Patch::new(area.name, area.shape, area.is_line, &plane, &grid))
        };
        self.patches = areas.iter().map(patch).collect();

        self.zones = zones.to_vec();
        self.wider_zones = wider_zones.to_vec();
        let priors = priors(&self.patches, &self.zone_cells());
        for (patch, prior) in self.patches.iter_mut().zip(priors) {
            patch.coverage.prior = prior;
        }
    }

    /// Lays the plan's zones and the wider ones on the grid.
    fn zone_cells(&self) -> Vec<ZoneCells> {
        let grid = &self.effort.grid;
        let cell_ha = grid.cell_width * grid.cell_height / 1e4;
        let mut inner_ha = 0.0;
        let mut laid = Vec::new();
        for (index, zone) in self.zones.iter().chain(&self.wider_zones).enumerate() {
            let is_wider = index >= self.zones.len();
            let ring_cells = (zone.area_ha - inner_ha) / cell_ha;
            laid.push(ZoneCells {
                percent: zone.percent,
                cells: cells_of(grid, &self.plane.polygons(&zone.shape)),
                min_ring_cells: if is_wider { ring_cells } else { 0.0 },
            });
            inner_ha = zone.area_ha;
        }
        laid
    }

    /// Makes the effort hold just what was walked by `until`, and measures the sectors again.
    fn seek_to(&mut self, until: Timestamp) {
        for walked in self.walked.values_mut() {
            walked.seek_to(until, &mut self.effort);
        }
        let credits: Vec<_> = self
            .claims
            .iter()
            .filter_map(|claim| claim.credit.clone())
            .filter(|credit| credit.at <= until)
            .collect();
        for patch in &mut self.patches {
            patch.measure(&self.effort, &credits);
        }
    }

    /// Returns the results of the sectors, without the line tasks.
    fn sectors(&self) -> impl Iterator<Item = &SectorCoverage> {
        self.patches
            .iter()
            .filter(|patch| !patch.is_line)
            .map(|patch| &patch.coverage)
    }

    /// Returns the names of the sectors in which any ground has been searched. Unlike
    /// [`coverage`](Self::coverage), it outlines nothing.
    pub fn searched_sectors(&self) -> impl Iterator<Item = &str> {
        self.sectors()
            .filter(|sector| sector.is_touched)
            .map(|sector| sector.name.as_str())
    }

    /// Returns the chance that the search so far would have found the person.
    fn success(&self) -> f64 {
        self.sectors()
            .fold(0.0, |sum, sector| sum + sector.prior * sector.pod)
    }

    /// Returns the result for each sector, in the order given to [`update`](Self::update). The
    /// probabilities assume that there has been no find.
    pub fn coverage(&mut self, search: SearchId) -> Coverage {
        let success = self.success();
        for patch in &mut self.patches {
            patch.trace(&self.effort, &self.plane, self.lane_spacing_m);
            let unfound = patch.coverage.prior * (1.0 - patch.coverage.pod);
            // A line task lies across sectors of different PODs, so nothing else bounds its share.
            patch.coverage.probability = (unfound / (1.0 - success)).min(1.0);
        }

        let in_sectors: f64 = self.sectors().map(|sector| sector.prior).sum();
        let outside = ((1.0 - in_sectors) / (1.0 - success)).min(1.0);
        Coverage {
            search,
            sectors: self
                .patches
                .iter()
                .map(|patch| patch.coverage.clone())
                .collect(),
            success,
            outside,
        }
    }

    /// Returns how the chance of success has grown, from the first step or debrief that earned
    /// credit near the sectors to the last. It counts what the last update's `until` lets count.
    pub fn curve(&mut self) -> Vec<SuccessAt> {
        let until = self.until;
        let bounds = self.effort.grid.bounds();
        let pieces = self.walked.values().flat_map(Walked::pieces);
        let credits = self.claims.iter().filter_map(|claim| claim.credit.as_ref());
        let times: Vec<_> = pieces
            .filter(|piece| geo::Intersects::intersects(&bounds, &piece.to))
            .map(|piece| piece.at)
            .chain(credits.map(|credit| credit.at))
            .filter(|&at| at <= until)
            .collect();
        let (Some(first), Some(&end)) = (times.iter().min(), times.iter().max()) else {
            return Vec::new();
        };

        let start = first.shifted(-1);
        let step_ms = end.millis_after(start) / CURVE_STEPS + 1;
        let point = |number| {
            let at = start.shifted(step_ms.saturating_mul(number)).min(end);
            self.seek_to(at);
            SuccessAt {
                at,
                success: self.success(),
            }
        };
        let mut curve: Vec<_> = (0..=CURVE_STEPS).map(point).collect();
        curve.dedup();
        self.seek_to(until);
        curve
    }

    /// Returns the curve of the whole search, whatever `until` was given, and leaves the survey at
    /// its end. After an update until the earliest time, this spreads each step only once.
    pub fn whole_curve(&mut self) -> Vec<SuccessAt> {
        self.until = Timestamp(i64::MAX);
        self.curve()
    }

    /// Returns the ground that tracks have searched, in and around the sectors.
    pub fn strip(&self) -> Shape {
        let grid = self.effort.grid;
        let rows: Vec<_> = (0..grid.rows)
            .map(|row| row * grid.cols..(row + 1) * grid.cols)
            .collect();
        let searched = self.effort.outline(grid.bounds(), &rows, true);
        self.plane.shape(&searched)
    }
}
