//! A region's sectors on disk, in postcard. The row is spelled out here so that the planner's type
//! can change.

use std::path::Path;

use geo::{Coord, MultiLineString, MultiPolygon};
use stopa_planner::sectors::Sector;

use crate::error::{FileError, InFile};

/// A stored sector: its name, terrain, shape, label point and straight cuts.
type SectorRow = (String, String, MultiPolygon, Coord, MultiLineString);

pub fn write(path: &Path, sectors: Vec<Sector>) -> Result<(), FileError> {
    let row = |sector: Sector| {
        (
            sector.name,
            sector.terrain.to_string(),
            sector.shape,
            sector.label_at,
            sector.straight_cuts,
        )
    };
    let rows: Vec<SectorRow> = sectors.into_iter().map(row).collect();
    std::fs::write(path, postcard::to_stdvec(&rows).in_file(path)?).in_file(path)
}

pub fn read(path: &Path) -> Result<Vec<Sector>, FileError> {
    let rows: Vec<SectorRow> = postcard::from_bytes(&std::fs::read(path).in_file(path)?)
        .read_as("a file of sectors", path)?;
    let sector = |(name, terrain, shape, label_at, straight_cuts): SectorRow| {
        Ok(Sector {
            name,
            terrain: terrain.parse().in_file(path)?,
            shape,
            label_at,
            straight_cuts,
        })
    };
    rows.into_iter().map(sector).collect()
}
