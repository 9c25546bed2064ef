//! A made-up Czech highland for practice and tests. It is written as ordinary OSM and GeoTIFF
//! files, so that it goes through the same import as real data.

mod country;
mod osm_file;
mod relief;
mod signs;

use std::path::Path;

use geo::{Coord, coord};
use stopa_domain::Metres;
use stopa_planner::raster::{Grid, grown, square_around};

use crate::error::{FileError, InFile};
use crate::geotiff::{self, GeoKeys};
use crate::projection::Projection;
use crate::region::Sources;

/// The UTM zone that the country is laid out in.
const EPSG: u16 = 32_633;
/// The middle of the country, near 49.65° N, 15.62° E. The real country there looks nothing like
/// this one.
const CENTRE: Coord = coord! { x: 545_000.0, y: 5_500_000.0 };

/// Writes a square of country into `folder`. The same `side` always gives the same country.
pub fn generate(folder: &Path, side: Metres) -> Result<Sources, FileError> {
    std::fs::create_dir_all(folder).in_file(folder)?;
    let area = square_around(CENTRE, side.0 / 2.0);
    let relief = relief::Relief::new(Grid::covering(grown(area, 600.0), 20.0));
    let utm = Projection::from_epsg(EPSG).in_file(folder)?;
    let mut map = osm_file::OsmFile::new(&utm, area);
    country::draw(&mut map, &relief, grown(area, 400.0));

    let osm = folder.join("practice.osm");
    let dem = folder.join("practice.tif");
    std::fs::write(&osm, map.finish()).in_file(&osm)?;
    geotiff::write_floats(&dem, relief.heights, &GeoKeys::projected(EPSG))?;
    Ok(Sources {
        osm: Some(osm),
        layers: Vec::new(),
        dems: vec![dem],
        clip: None,
        fictional: true,
    })
}

/// Returns smooth noise from -1 to 1, whose features are about `size` metres wide.
fn noise(seed: i32, size: f64, point: Coord) -> f64 {
    let local = (point - CENTRE) / size;
    let mut source = fastnoise_lite::FastNoiseLite::with_seed(seed);
    source.set_frequency(Some(1.0));
    source.get_noise_2d(local.x as f32, local.y as f32).into()
}
