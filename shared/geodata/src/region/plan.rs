//! Plans a search on a region. The command line and the console both come here.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use geo::{Contains, Distance, Euclidean, LinesIter, MultiPolygon, Point};
use stopa_domain::{
    GroundClass, Metres, NoSuchDistance, Position, TableError, Tables, check_distances,
};
use stopa_planner::origin::Origin;
use stopa_planner::raster::Raster;
use stopa_planner::reshape::{self, names::Names};
use stopa_planner::zones::{self, Surroundings, Zones};
use stopa_planner::{selection, weighting};
use stopa_protocol::{Place, Plan, PlanInput, PlanNotice, Sector, Sighting, Zone};

use super::sector::{new_sector, rounded_hectares};
use super::{Catalogue, GROUND, Region, SECTORS, sector_file};
use crate::error::FileError;
use crate::geotiff::GeoTiff;

const MAX_SIGHTINGS: usize = 20;
const MAX_SIGHTING_POINTS: usize = 500;

/// Why a search cannot be planned.
#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    #[error("there is no region to plan in; build one with `stopa region import`")]
    NoRegions,
    #[error("{0} is outside every region ({1}); the latitude comes first")]
    OutsideRegions(Position, String),
    #[error("the sighting at {0} is outside the region of the last one ({1})")]
    OutsideRegion(Position, String),
    /// The sightings or the wedge break the rule that the text states.
    #[error("{0}")]
    Sightings(&'static str),
    #[error("a newer request has taken the place of this one")]
    Cancelled,
    #[error(transparent)]
    Distance(#[from] NoSuchDistance),
    #[error(transparent)]
    Table(#[from] TableError),
    #[error(transparent)]
    Region(#[from] FileError),
}

/// The rules that [`Self::Sightings`] can state. They have names so that they can be translated.
impl PlanError {
    pub const MANY_SIGHTINGS: &str = "a search can have up to 20 sightings";
    pub const BAD_SIGHTING: &str =
        "a sighting has a weight of up to 100, a line 2 to 500 points, and an area 3 to 500";
    pub const WEDGE_WIDTH: &str = "the wedge must be 5° to 355° wide";
    pub const NO_WEIGHT: &str = "at least one sighting must have enough weight to count";
    pub const NO_BEARING: &str = "a wedge needs a bearing, or two sightings at different places";
}

/// The sectors that a search has had so far.
#[derive(Debug, Clone, Default)]
pub struct History {
    pub sectors: Vec<Sector>,
    /// The names of sectors that have been split, merged or removed.
    pub retired: Vec<String>,
}

impl Catalogue {
    /// Returns the region that holds `place`. Where regions overlap, it is the one whose edge is
    /// furthest away, since it cuts the zones least.
    pub fn around(mut self, place: Position) -> Result<Region, PlanError> {
        let distance_to_edge = |region: &Region| {
            let point = Point(region.utm.place(place));
            region
                .manifest
                .outline
                .lines_iter()
                .map(|edge| Euclidean.distance(&point, &edge))
                .fold(f64::MAX, f64::min)
        };
        let names: Vec<_> = self
            .regions
            .iter()
            .map(|region| region.name.clone())
            .collect();
        let best = self
            .regions
            .into_iter()
            .filter(|region| region.contains(place))
            .max_by(|a, b| distance_to_edge(a).total_cmp(&distance_to_edge(b)));
        best.ok_or_else(|| match self.unreadable.pop() {
            Some(error) => error.into(),
            None if names.is_empty() => PlanError::NoRegions,
            None => PlanError::OutsideRegions(place, names.join(", ")),
        })
    }
}

/// Validates the sightings and the wedge, and returns where the person was last seen.
pub fn last_seen(input: &PlanInput) -> Result<Position, PlanError> {
    let is_valid = |sighting: &Sighting| {
        let min_points = match sighting.place {
            Place::Point(_) => 1,
            Place::Line(_) => 2,
            Place::Area(_) => 3,
        };
        (min_points..=MAX_SIGHTING_POINTS).contains(&sighting.place.points().len())
            && sighting.weight <= 100
    };
    let has_bad_wedge = input.wedge.is_some_and(|wedge| {
        let has_bad_bearing = wedge.bearing.is_some_and(|bearing| !bearing.is_finite());
        has_bad_bearing || !(5.0..=355.0).contains(&wedge.width)
    });

    if input.sightings.len() > MAX_SIGHTINGS {
        return Err(PlanError::Sightings(PlanError::MANY_SIGHTINGS));
    }
    if !input.sightings.iter().all(is_valid) {
        return Err(PlanError::Sightings(PlanError::BAD_SIGHTING));
    }
    if has_bad_wedge {
        return Err(PlanError::Sightings(PlanError::WEDGE_WIDTH));
    }
    input
        .last_seen()
        .ok_or(PlanError::Sightings(PlanError::NO_WEIGHT))
}

impl Region {
    /// Computes the zones and picks the sectors for them. Sectors of `history` that have been
    /// worked on stay as they are.
    pub fn plan(
        &self,
        input: &PlanInput,
        tables: Tables,
        history: History,
    ) -> Result<Plan, PlanError> {
        self.plan_unless(&false.into(), input, tables, history)
    }

    /// Plans as [`Self::plan`] does, but gives up soon after `is_cancelled` is set.
    pub fn plan_unless(
        &self,
        is_cancelled: &AtomicBool,
        input: &PlanInput,
        tables: Tables,
        history: History,
    ) -> Result<Plan, PlanError> {
        let distances = input.distances(&tables)?;
        check_distances(input.study, input.category, distances)?;
        let rings = stopa_domain::rings(distances, input.percent)?;
        let origins = self.origins(input)?;
        let heaviest = origins.iter().map(|&(_, weight)| weight).max().unwrap_or(1);
        let mut zones_by_origin = Vec::new();
        for (origin, weight) in origins {
            let rings = weighting::rings_for(f64::from(weight) / f64::from(heaviest), &rings);
            let window = zones::window(&origin, &rings);
            let country = Surroundings {
                ground: &self.ground(window)?,
                elevation: &self.elevation(window)?,
                tables: &tables,
                is_cancelled,
            };
            zones_by_origin.push(zones::zones(&country, &origin, &rings));
            if is_cancelled.load(Relaxed) {
                return Err(PlanError::Cancelled);
            }
        }
        let planned = weighting::merged(&zones_by_origin, &rings);
        let zones: Vec<_> = planned
            .zones
            .iter()
            .map(|zone| Zone {
                percent: zone.ring.percent,
                radius: zone.ring.radius,
                area_ha: rounded_hectares(&zone.shape),
                shape: self.utm.shape(&zone.shape),
            })
            .collect();
        Ok(Plan {
            region: self.name.clone(),
            sectors: self.sectors_for(&zones, history)?,
            zones,
            wider_zones: Vec::new(),
            kept_sectors: Vec::new(),
            notices: self.notices(&planned),
            tables,
        })
    }

    /// Reads the class of ground of each cell in `area`. A cell outside the region is `None`.
    pub(super) fn ground(&self, area: geo::Rect) -> Result<Raster<Option<GroundClass>>, FileError> {
        let class = |code: f32| GroundClass::from_code(code as u8).filter(|_| !code.is_nan());
        GeoTiff::open(&self.file(GROUND))?.read(Some(area), class)
    }

    /// Returns an origin for each sighting that counts, with its weight. With a wedge, all else is
    /// impassable, so only the last sighting is left.
    pub(super) fn origins(&self, input: &PlanInput) -> Result<Vec<(Origin, u8)>, PlanError> {
        let last = last_seen(input)?;
        let mut origins = Vec::new();
        for Sighting { place, weight, .. } in input.counted() {
            if let Some(&outside) = place.points().iter().find(|&&point| !self.contains(point)) {
                return Err(PlanError::OutsideRegion(outside, self.name.clone()));
            }
            let anchor = self.utm.place(place.anchor().unwrap_or(last));
            let line = self.utm.line(place.points());
            let is_area = matches!(place, Place::Area(_));
            origins.push((Origin::new(anchor, line, is_area), *weight));
        }

        let Some(wedge) = input.wedge else {
            return Ok(origins);
        };
        let Some(index) = input.last_counted_index() else {
            return Ok(origins);
        };
        let (origin, weight) = origins.remove(index);
        let (earlier, later) = origins.split_at(index);
        let ahead = match (wedge.bearing, earlier.last(), later.first()) {
            (Some(degrees), ..) => self.point_ahead(last, degrees),
            (None, Some((before, _)), _) if before.anchor != origin.anchor => {
                origin.anchor * 2.0 - before.anchor
            }
            (None, _, Some((next, _))) if next.anchor != origin.anchor => next.anchor,
            (None, ..) => {
                return Err(PlanError::Sightings(PlanError::NO_BEARING));
            }
        };
        Ok(vec![(origin.heading_for(ahead, wedge.width), weight)])
    }

    /// Returns a point in metres that lies so many degrees from true north of `from`.
    pub(super) fn point_ahead(&self, from: Position, degrees: f64) -> geo::Coord {
        let (east, north) = degrees.to_radians().sin_cos();
        self.utm
            .place(from.moved(Metres(100.0 * east), Metres(100.0 * north)))
    }

    /// Returns the sectors that have been worked on, and the region's own for the rest of the
    /// zones. The likeliest come first.
    pub fn sectors_for(&self, zones: &[Zone], history: History) -> Result<Vec<Sector>, FileError> {
        let zones: Vec<_> = zones
            .iter()
            .map(|zone| (zone.percent, self.utm.metres(&zone.shape)))
            .collect();
        let mut sectors: Vec<_> = history
            .sectors
            .into_iter()
            .filter(|sector| sector.revision > 0)
            .collect();
        let kept_names = sectors.iter().map(|sector| sector.name.clone());
        let mut names = Names::new(history.retired.into_iter().chain(kept_names));
        let mut shapes: Vec<MultiPolygon> = sectors
            .iter()
            .map(|sector| self.utm.metres(&sector.shape))
            .collect();
        let taken: Vec<_> = sectors
            .iter()
            .zip(&shapes)
            .filter(|(sector, _)| sector.line_task.is_none())
            .map(|(_, shape)| shape)
            .collect();

        for sector in self.free_sectors(&zones, &taken)? {
            sectors.extend(new_sector(
                &self.utm,
                names.like(&sector.name),
                sector.terrain,
                &sector.shape,
                &sector.straight_cuts,
            ));
            shapes.push(sector.shape);
        }

        let with_terrain: Vec<_> = shapes
            .iter()
            .zip(&sectors)
            .map(|(shape, sector)| (shape, sector.terrain))
            .collect();
        let percents = selection::percents(&with_terrain, &zones);
        for (sector, percent) in sectors.iter_mut().zip(percents) {
            sector.percent = percent;
        }
        sectors
            .sort_by_cached_key(|sector| (sector.percent.unwrap_or(u8::MAX), sector.name.clone()));
        Ok(sectors)
    }

    /// Returns the region's own sectors that the zones select, without the ground that is `taken`.
    /// All shapes are in metres.
    fn free_sectors(
        &self,
        zones: &[(u8, MultiPolygon)],
        taken: &[&MultiPolygon],
    ) -> Result<Vec<stopa_planner::sectors::Sector>, FileError> {
        let stored = sector_file::read(&self.file(SECTORS))?;
        let with_terrain: Vec<_> = stored
            .iter()
            .map(|sector| (&sector.shape, sector.terrain))
            .collect();
        let percents = selection::percents(&with_terrain, zones);

        let mut free = Vec::new();
        for (mut sector, percent) in stored.into_iter().zip(percents) {
            if percent.is_none() {
                continue;
            }
            if let Some((rest, _)) = reshape::subtract(&sector.shape, taken) {
                sector.shape = rest;
            }
            if !sector.shape.0.is_empty() {
                free.push(sector);
            }
        }
        Ok(free)
    }

    /// Returns what the commander should know of how the zones came out.
    fn notices(&self, planned: &Zones) -> Vec<PlanNotice> {
        let mut notices = Vec::new();
        if let Some(distance) = planned.start_moved {
            notices.push(PlanNotice::StartMoved { distance });
        }
        if let Some(zone) = planned.zones.iter().find(|zone| !zone.reaches_ring) {
            let percent = zone.ring.percent;
            notices.push(PlanNotice::CircleUnreachable { percent });
        }
        if let Some(zone) = planned.zones.iter().find(|zone| zone.meets_unmapped_edge) {
            let percent = zone.ring.percent;
            notices.push(PlanNotice::LeavesRegion { percent });
        }
        let gaps = &self.manifest.elevation_gaps;
        if let Some(widest) = planned.zones.last()
            && gaps.iter().any(|gap| widest.shape.contains(gap))
        {
            notices.push(PlanNotice::ElevationGap);
        }
        notices
    }
}
