//! The letters of MGRS's 100 km squares. The `geoconvert` crate panics both on malformed text and
//! on some real places, which a map cannot afford.

use stopa_domain::Position;

use crate::{BANDS, Zone};

/// The side of a lettered square.
const SQUARE_M: f64 = 100_000.0;
/// The letters of a zone's columns, by the remainder of its number divided by 3.
const COLUMNS: [&str; 3] = ["STUVWXYZ", "ABCDEFGH", "JKLMNPQR"];
/// The letters of the rows in even zones, and in odd ones. They repeat every 2,000 km.
const ROWS: [&str; 2] = ["FGHJKLMNPQRSTUVABCDE", "ABCDEFGHJKLMNPQRSTUV"];

/// Returns the letters of a zone's columns, and those of its rows.
fn letters(zone: Zone) -> (&'static str, &'static str) {
    (
        COLUMNS[usize::from(zone.number % 3)],
        ROWS[usize::from(zone.number % 2)],
    )
}

/// Writes a UTM easting and northing as a reference to the metre, such as `33UVR 58566 48575`.
pub fn write(zone: Zone, band: char, (x, y): (f64, f64)) -> Option<String> {
    let (columns, rows) = letters(zone);
    let column = columns
        .chars()
        .nth(((x / SQUARE_M) as usize).checked_sub(1)?)?;
    let row = rows.chars().nth((y / SQUARE_M) as usize % 20)?;
    Some(format!(
        "{}{band}{column}{row} {:05} {:05}",
        zone.number,
        x as u32 % 100_000,
        y as u32 % 100_000
    ))
}

/// Returns the middle of the cell that a reference names. `digits` are those of the easting,
/// followed by as many of the northing.
pub fn read(zone: Zone, [band, column, row]: [char; 3], digits: &str) -> Option<Position> {
    let (columns, rows) = letters(zone);
    let (east, north) = digits.split_at_checked(digits.len() / 2)?;
    let metres_in_square = |part: &str| {
        let cell = f64::from(part.parse::<u32>().ok()?);
        let cells_per_square = 10_f64.powi(part.len() as i32);
        Some((cell + 0.5) * SQUARE_M / cells_per_square)
    };
    let x = (columns.find(column)? + 1) as f64 * SQUARE_M + metres_in_square(east)?;
    let y = rows.find(row)? as f64 * SQUARE_M + metres_in_square(north)?;

    // The band tells which repeat of the rows is meant. The last band is 12° high.
    let south = BANDS.find(band)? as f64 * 8.0 - 80.0;
    let latitudes = south - 0.1..south + if band == 'X' { 12.1 } else { 8.1 };
    (0..5)
        .filter_map(|repeat| zone.position(x, y + f64::from(repeat) * 20.0 * SQUARE_M))
        .find(|place| latitudes.contains(&place.lat()))
}
