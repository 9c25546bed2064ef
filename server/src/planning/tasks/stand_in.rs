//! The small sector that stands for a task's place, since the first apps know only sectors.
//!
//! It is stored as a retired sector, so it is in no plan, and no real sector gets its name.

use std::collections::HashSet;
use std::f64::consts::TAU;

use stopa_domain::{Metres, Position, SearchId, SectorState, Terrain};
use stopa_protocol::{Lines, Sector, Shape};

use crate::base::db::Conn;
use crate::base::error::Result;
use crate::planning::db;

const RADIUS_M: f64 = 50.0;
const CORNERS: u8 = 12;

/// Makes a stand-in around `position`, with the search's next free number as its name.
pub async fn around(conn: &mut Conn, search: SearchId, position: Position) -> Result<Sector> {
    let used = HashSet::<String>::from_iter(db::sectors::numbered_names(conn, search).await?);
    let mut names = (1..=used.len() + 1).map(|number| format!("#{number}"));
    let corner = |index: u8| {
        let (north, east) = (TAU * f64::from(index % CORNERS) / f64::from(CORNERS)).sin_cos();
        let corner = position.moved(Metres(east * RADIUS_M), Metres(north * RADIUS_M));
        [corner.lon(), corner.lat()]
    };
    Ok(Sector {
        name: names.find(|name| !used.contains(name)).unwrap_or_default(),
        terrain: Terrain::Other,
        area_ha: TAU / 2.0 * RADIUS_M.powi(2) / 10_000.0,
        percent: None,
        label_at: position,
        shape: Shape(vec![vec![(0..=CORNERS).map(corner).collect()]]),
        straight_cuts: Lines::default(),
        line_task: None,
        state: SectorState::InProgress,
        unit: None,
        revision: 0,
    })
}
