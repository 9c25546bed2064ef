//! Photos of missing people, and aerial pictures to lay over the map.

use std::io::Cursor;

use geo::{Coord, coord};
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};
use stopa_protocol::LonLat;

use crate::geotiff::placement_of;
use crate::projection::{Projection, WGS_84};

const PHOTO_PIXELS: u32 = 1000;
/// What every graphics card can hold.
const OVERLAY_PIXELS: u32 = 4096;

fn unreadable(error: impl std::fmt::Display) -> String {
    format!("this is not a JPEG, PNG or TIFF picture, or it is damaged ({error})")
}

fn decoder(bytes: &[u8]) -> Result<impl ImageDecoder, String> {
    let mut decoder = ImageReader::new(Cursor::new(bytes))
        .with_guessed_format()
        .map_err(unreadable)?
        .into_decoder()
        .map_err(unreadable)?;
    image::Limits::default()
        .reserve(decoder.total_bytes())
        .map_err(|_| "the picture has too many pixels; make it smaller")?;
    decoder
        .set_limits(image::Limits::default())
        .map_err(unreadable)?;
    Ok(decoder)
}

fn encoded(picture: DynamicImage, longest: u32, format: ImageFormat) -> Result<Vec<u8>, String> {
    let fitted = if picture.width().max(picture.height()) > longest {
        picture.thumbnail(longest, longest)
    } else {
        picture
    };
    let mut bytes = Cursor::new(Vec::new());
    fitted.write_to(&mut bytes, format).map_err(unreadable)?;
    Ok(bytes.into_inner())
}

pub fn is_picture(bytes: &[u8]) -> bool {
    image::guess_format(bytes).is_ok()
}

/// An upright JPEG with none of the camera's metadata.
pub fn photo(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let mut decoder = decoder(bytes)?;
    let orientation = decoder.orientation().map_err(unreadable)?;
    let mut picture = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    picture.apply_orientation(orientation);
    encoded(picture.into_rgb8().into(), PHOTO_PIXELS, ImageFormat::Jpeg)
}

/// A PNG and its corners, from the top left clockwise. A world file names no coordinate system, so metres that
/// are not S-JTSK are taken to be in `utm_epsg`, or in Web Mercator if they are too large for that.
pub fn overlay(
    bytes: &[u8],
    world_file: Option<&str>,
    utm_epsg: u16,
) -> Result<(Vec<u8>, [LonLat; 4]), String> {
    let picture = DynamicImage::from_decoder(decoder(bytes)?).map_err(unreadable)?;
    let (corners, epsg) = match (world_file, placement_of(bytes)) {
        (Some(text), _) => (world_corners(text, picture.width().into(), picture.height().into())?, None),
        (None, Some((grid, keys))) => {
            let cols = grid.cols as f64;
let rows = grid.rows as f64;
            ([(0.0, 0.0), (cols, 0.0), (cols, rows), (0.0, rows)].map(|(col, row)| grid.point(col, row)), keys.epsg())
        }
        (None, None) => return Err("the picture does not say where it lies; use a GeoTIFF, or choose its world file (.jgw, .pgw, .tfw) with it".into()),
    };
    let guess = match corners[0].x_y() {
        (x, y) if x.abs() <= 180.0 && y.abs() <= 90.0 => WGS_84,
        (x, y) if stopa_coordinates::is_s_jtsk(x, y) => 5514,
        (100_000.0..900_000.0, _) => utm_epsg,
        _ => 3857,
    };
    let projection = Projection::new(epsg.unwrap_or(guess))?;
    let corners = corners.map(|corner| {
        projection
            .position(corner)
            .filter(|at| at.lat().abs() < 85.0)
            .map(|at| [at.lon(), at.lat()])
    });
    let [Some(a), Some(b), Some(c), Some(d)] = corners else {
        return Err("its coordinates lie off the map".into());
    };
    Ok((
        encoded(
            picture.into_rgba8().into(),
            OVERLAY_PIXELS,
            ImageFormat::Png,
        )?,
        [a, b, c, d],
    ))
}

fn world_corners(text: &str, width: f64, height: f64) -> Result<[Coord; 4], String> {
    let numbers: Result<Vec<f64>, _> = text
        .trim_start_matches('\u{feff}')
        .split_whitespace()
        .map(|n| n.replace(',', ".").parse())
        .collect();
    let Ok(&[a, d, b, e, c, f]) = numbers.as_deref() else {
        return Err("a world file must hold six numbers".into());
    };
    // It gives the middle of the first pixel.
    let at = |(col, row): (f64, f64)| coord! { x: a * (col - 0.5) + b * (row - 0.5) + c, y: d * (col - 0.5) + e * (row - 0.5) + f };
    Ok([(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)].map(at))
}
