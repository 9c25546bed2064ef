//! The letters of MGRS's 100 km squares. The `geoconvert` crate panics both on malformed text and on some real
//! places, which a map cannot afford.

use stopa_domain::Position;

use crate::{BANDS, Zone};

const SQUARE: f64 = 100_000.0;
const COLUMNS: [&str; 3] = ["STUVWXYZ", "ABCDEFGH", "JKLMNPQR"];
/// For even zones, and for odd ones. They repeat every 2,000 km.
const ROWS: [&str; 2] = ["FGHJKLMNPQRSTUVABCDE", "ABCDEFGHJKLMNPQRSTUV"];

fn letters(zone: Zone) -> (&'static str, &'static str) {
    (
        COLUMNS[usize::from(zone.number % 3)],
        ROWS[usize::from(zone.number % 2)],
    )
}

pub fn write(zone: Zone, band: char, (x, y): (f64, f64)) -> Option<String> {
    let (columns, rows) = letters(zone);
    let column = columns
        .chars()
        .nth(((x / SQUARE) as usize).checked_sub(1)?)?;
    let row = rows.chars().nth((y / SQUARE) as usize % 20)?;
    Some(format!(
        "{}{band}{column}{row} {:05} {:05}",
        zone.number,
        x as u32 % 100_000,
        y as u32 % 100_000
    ))
}

/// The middle of the cell that `digits` name.
pub fn read(zone: Zone, [band, column, row]: [char; 3], digits: &str) -> Option<Position> {
    let (columns, rows) = letters(zone);
    let (east, north) = digits.split_at_checked(digits.len() / 2)?;
    let within = |part: &str| {
        Some((f64::from(part.parse::<u32>().ok()?) + 0.5) * SQUARE / 10_f64.powi(part.len() as i32))
    };
    let x = (columns.find(column)? + 1) as f64 * SQUARE + within(east)?;
    let y = rows.find(row)? as f64 * SQUARE + within(north)?;
    // The band tells which repeat of the rows is meant. The last band is 12° high.
    let south = BANDS.find(band)? as f64 * 8.0 - 80.0;
    let latitudes = south - 0.1..south + if band == 'X' { 12.1 } else { 8.1 };
    (0..5)
        .filter_map(|repeat| zone.position(x, y + f64::from(repeat) * 20.0 * SQUARE))
        .find(|place| latitudes.contains(&place.lat()))
}
