//! Plans a search on a region. The command line and the console both come here.

use geo::{Contains, Distance, Euclidean, LinesIter, Point};
use stopa_domain::{GroundClass, NoSuchDistance, Position};
use stopa_planner::raster::grown;
use stopa_planner::zones::{self, Zones};
use stopa_planner::{hectares, selection};
use stopa_protocol::{Plan, PlanInput, PlanNotice, Sector, Zone};

use super::{Catalogue, ELEVATION, GROUND, Region, SECTORS, sector_file};
use crate::error::FileError;
use crate::geotiff::GeoTiff;

#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    #[error("there is no region to plan in; build one with `stopa region import`")]
    NoRegions,
    #[error("{0} is outside every region ({1}); the latitude comes first")]
    OutsideRegions(Position, String),
    #[error(transparent)]
    Distance(#[from] NoSuchDistance),
    #[error(transparent)]
    Region(#[from] FileError),
}

pub fn plan(mut catalogue: Catalogue, input: &PlanInput) -> Result<Plan, PlanError> {
    let room = |region: &Region| {
        let point = Point(region.utm.place(input.last_seen));
        region.manifest.outline.lines_iter().map(|edge| Euclidean.distance(&point, &edge)).fold(f64::MAX, f64::min)
    };
    let around = catalogue.regions.iter().filter(|region| region.contains(input.last_seen));
    // Where regions overlap, the one whose edge is furthest away cuts the zones least.
    if let Some(region) = around.max_by(|a, b| room(a).total_cmp(&room(b))) {
        return plan_in(region, input);
    }
    let names: Vec<_> = catalogue.regions.iter().map(Region::name).collect();
    Err(match catalogue.unreadable.pop() {
        Some(error) => error.into(),
        None if names.is_empty() => PlanError::NoRegions,
        None => PlanError::OutsideRegions(input.last_seen, names.join(", ")),
    })
}

fn plan_in(region: &Region, input: &PlanInput) -> Result<Plan, PlanError> {
    let rings = input.study.rings(input.category, input.percent)?;
    let (utm, sighting) = (&region.utm, region.utm.place(input.last_seen));
    let window = zones::window(sighting, &rings);
    let class = |code: f32| GroundClass::from_code(code as u8).filter(|_| !code.is_nan());
    let ground = GeoTiff::open(&region.file(GROUND))?.read(Some(window), class)?;
    let elevation = GeoTiff::open(&region.file(ELEVATION))?.read(Some(grown(window, 50.0)), |height| height)?;
    let planned = zones::zones(&ground, &elevation, sighting, &rings);

    let rounded = |hectares: f64| (hectares * 100.0).round() / 100.0;
    let all_sectors = sector_file::read(&region.file(SECTORS))?;
    let sectors = selection::touched(&all_sectors, &planned.zones).into_iter().map(|(sector, percent)| Sector {
        name: sector.name.clone(),
        terrain: sector.terrain,
        area_ha: rounded(hectares(&sector.shape)),
        percent: Some(percent),
        label_at: utm.position(sector.label_at).unwrap_or(input.last_seen),
        shape: utm.shape(&sector.shape),
        straight_cuts: utm.lines(&sector.straight_cuts),
    });
    let zones = planned.zones.iter().map(|zone| Zone {
        percent: zone.ring.percent,
        radius: zone.ring.radius,
        area_ha: rounded(hectares(&zone.shape)),
        shape: utm.shape(&zone.shape),
    });
    let notices = notices(region, &planned);
    Ok(Plan { region: region.name.clone(), zones: zones.collect(), sectors: sectors.collect(), notices })
}

fn notices(region: &Region, planned: &Zones) -> Vec<PlanNotice> {
    let first = |test: fn(&&zones::Zone) -> bool| planned.zones.iter().find(test).map(|zone| zone.ring.percent);
    let in_zones = |gap| planned.zones.last().is_some_and(|zone| zone.shape.contains(gap));
    let notices = [
        planned.start_moved.map(|distance| PlanNotice::StartMoved { distance }),
        first(|zone| !zone.reaches_ring).map(|percent| PlanNotice::CircleUnreachable { percent }),
        first(|zone| zone.meets_unmapped_edge).map(|percent| PlanNotice::LeavesRegion { percent }),
        region.manifest.elevation_gaps.iter().any(in_zones).then_some(PlanNotice::ElevationGap),
    ];
    notices.into_iter().flatten().collect()
}
