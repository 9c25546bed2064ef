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
use stopa_planner::zones::{self, Country, Zones};
use stopa_planner::{selection, weighting};
use stopa_protocol::{Place, Plan, PlanInput, PlanNotice, Sector, Sighting, Zone};

use super::sector::{rounded_hectares, unworked};
use super::{Catalogue, GROUND, Region, SECTORS, sector_file};
use crate::error::FileError;
use crate::geotiff::GeoTiff;

const MOST_SIGHTINGS: usize = 20;
const MOST_POINTS: usize = 500;

#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    #[error("there is no region to plan in; build one with `stopa region import`")]
    NoRegions,
    #[error("{0} is outside every region ({1}); the latitude comes first")]
    OutsideRegions(Position, String),
    #[error("the sighting at {0} is outside the region of the last one ({1})")]
    OutsideRegion(Position, String),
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

/// What a search has had so far.
#[derive(Debug, Clone, Default)]
pub struct History {
    pub sectors: Vec<Sector>,
    /// The names of sectors that have been split, merged or removed.
    pub retired: Vec<String>,
}

impl Catalogue {
    /// Where regions overlap, the one whose edge is furthest away, since it cuts the zones least.
    pub fn around(mut self, place: Position) -> Result<Region, PlanError> {
        let room = |region: &Region| {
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
            .max_by(|a, b| room(a).total_cmp(&room(b)));
        best.ok_or_else(|| match self.unreadable.pop() {
            Some(error) => error.into(),
            None if names.is_empty() => PlanError::NoRegions,
            None => PlanError::OutsideRegions(place, names.join(", ")),
        })
    }
}

/// Where the person was last seen, once the sightings are known to be sound.
pub fn last_seen(input: &PlanInput) -> Result<Position, PlanError> {
    let is_sound = |sighting: &Sighting| {
        let least = match sighting.place {
            Place::Point(_) => 1,
            Place::Line(_) => 2,
            Place::Area(_) => 3,
        };
        (least..=MOST_POINTS).contains(&sighting.place.points().len()) && sighting.weight <= 100
    };
    let problem = if input.sightings.len() > MOST_SIGHTINGS {
        "a search can have up to 20 sightings"
    } else if !input.sightings.iter().all(is_sound) {
        "a sighting has a weight of up to 100, a line 2 to 500 points, and an area 3 to 500"
    } else if input.wedge.is_some_and(|wedge| {
        !(5.0..=355.0).contains(&wedge.width) || wedge.bearing.is_some_and(|b| !b.is_finite())
    }) {
        "the wedge must be 5° to 355° wide"
    } else {
        return input.last_seen().ok_or(PlanError::Sightings(
            "at least one sighting must have enough weight to count",
        ));
    };
    Err(PlanError::Sightings(problem))
}

impl Region {
    /// Sectors of `history` that have been worked on stay as they are.
    pub fn plan(
        &self,
        input: &PlanInput,
        tables: Tables,
        history: History,
    ) -> Result<Plan, PlanError> {
        self.plan_unless(&false.into(), input, tables, history)
    }

    /// Gives up soon after `is_cancelled` is set.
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
        let mut each = Vec::new();
        for (origin, weight) in origins {
            let rings = weighting::rings_for(f64::from(weight) / f64::from(heaviest), &rings);
            let window = zones::window(&origin, &rings);
            let country = Country {
                ground: &self.ground(window)?,
                elevation: &self.elevation(window)?,
                tables: &tables,
                is_cancelled,
            };
            each.push(zones::zones(&country, &origin, &rings));
            if is_cancelled.load(Relaxed) {
                return Err(PlanError::Cancelled);
            }
        }
        let planned = weighting::merged(&each, &rings);
        let zones: Vec<_> = (planned.zones.iter())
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
            notices: self.notices(&planned),
            tables,
        })
    }

    /// None outside the region.
    pub(super) fn ground(&self, area: geo::Rect) -> Result<Raster<Option<GroundClass>>, FileError> {
        let class = |code: f32| GroundClass::from_code(code as u8).filter(|_| !code.is_nan());
        GeoTiff::open(&self.file(GROUND))?.read(Some(area), class)
    }

    /// Each with its weight. With a wedge, all else is impassable, so only the last sighting is left.
    fn origins(&self, input: &PlanInput) -> Result<Vec<(Origin, u8)>, PlanError> {
        let last = last_seen(input)?;
        let mut origins = Vec::new();
        for Sighting { place, weight, .. } in input.counted() {
            if let Some(&outside) = place.points().iter().find(|&&point| !self.contains(point)) {
                return Err(PlanError::OutsideRegion(outside, self.name.clone()));
            }
            let anchor = self.utm.place(place.anchor().unwrap_or(last));
            origins.push((
                Origin::new(
                    anchor,
                    self.utm.line(place.points()),
                    matches!(place, Place::Area(_)),
                ),
                *weight,
            ));
        }
        let Some((wedge, (origin, weight))) =
            input.wedge.and_then(|wedge| Some((wedge, origins.pop()?)))
        else {
            return Ok(origins);
        };
        let ahead = match (
            wedge.bearing.map(|degrees| degrees.to_radians().sin_cos()),
            origins.last(),
        ) {
            (Some((east, north)), _) => self
                .utm
                .place(last.moved(Metres(100.0 * east), Metres(100.0 * north))),
            (None, Some((before, _))) if before.anchor != origin.anchor => {
                origin.anchor * 2.0 - before.anchor
            }
            (None, _) => {
                return Err(PlanError::Sightings(
                    "a wedge needs a bearing, or two sightings at different places",
                ));
            }
        };
        Ok(vec![(origin.heading_for(ahead, wedge.width), weight)])
    }

    /// The sectors that have been worked on, and the region's own for the rest of the zones. The likeliest first.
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
        let mut names = Names::new(
            history
                .retired
                .into_iter()
                .chain(sectors.iter().map(|sector| sector.name.clone())),
        );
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

        let own = sector_file::read(&self.file(SECTORS))?;
        let touched = selection::percents(
            &own.iter()
                .map(|sector| (&sector.shape, sector.terrain))
                .collect::<Vec<_>>(),
            &zones,
        );
        let left: Vec<_> = (own
            .into_iter()
            .zip(touched)
            .filter(|(_, percent)| percent.is_some()))
        .map(|(sector, _)| {
            (
                reshape::subtract(&sector.shape, &taken)
                    .map_or_else(|| sector.shape.clone(), |(rest, _)| rest),
                sector,
            )
        })
        .filter(|(shape, _)| !shape.0.is_empty())
        .collect();
        for (shape, sector) in left {
            sectors.extend(unworked(
                &self.utm,
                names.like(&sector.name),
                sector.terrain,
                &shape,
                &sector.straight_cuts,
            ));
            shapes.push(shape);
        }
        let percents = selection::percents(
            &shapes
                .iter()
                .zip(&sectors)
                .map(|(shape, sector)| (shape, sector.terrain))
                .collect::<Vec<_>>(),
            &zones,
        );
        sectors
            .iter_mut()
            .zip(percents)
            .for_each(|(sector, percent)| sector.percent = percent);
        sectors
            .sort_by_cached_key(|sector| (sector.percent.unwrap_or(u8::MAX), sector.name.clone()));
        Ok(sectors)
    }

    fn notices(&self, planned: &Zones) -> Vec<PlanNotice> {
        let first = |test: fn(&&zones::Zone) -> bool| {
            planned
                .zones
                .iter()
                .find(test)
                .map(|zone| zone.ring.percent)
        };
        let in_zones = |gap| {
            planned
                .zones
                .last()
                .is_some_and(|zone| zone.shape.contains(gap))
        };
        let notices = [
            planned
                .start_moved
                .map(|distance| PlanNotice::StartMoved { distance }),
            first(|zone| !zone.reaches_ring)
                .map(|percent| PlanNotice::CircleUnreachable { percent }),
            first(|zone| zone.meets_unmapped_edge)
                .map(|percent| PlanNotice::LeavesRegion { percent }),
            self.manifest
                .elevation_gaps
                .iter()
                .any(in_zones)
                .then_some(PlanNotice::ElevationGap),
        ];
        notices.into_iter().flatten().collect()
    }
}
