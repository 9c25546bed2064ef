//! Photos of missing people, and aerial pictures to lay over the map.

use std::io::Cursor;

use geo::Coord;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};
use stopa_protocol::LonLat;

use crate::geotiff::placement_of;
use crate::projection::{Projection, ProjectionError, S_JTSK_EPSG, WGS_84};

const MAX_PHOTO_SIDE_PIXELS: u32 = 1000;
/// The longest side of an overlay, which every graphics card can hold.
const MAX_OVERLAY_SIDE_PIXELS: u32 = 4096;

/// Why a picture cannot be used. Each message can follow the file's name.
#[derive(Debug, thiserror::Error)]
pub enum PictureError {
    #[error("this is not a JPEG, PNG or TIFF picture, or it is damaged ({0})")]
    Unreadable(image::ImageError),
    #[error("the picture has too many pixels; make it smaller")]
    TooManyPixels,
    #[error(
        "the picture does not say where it lies; use a GeoTIFF, or choose its world file (.jgw, .pgw, .tfw) with it"
    )]
    NotGeoreferenced,
    #[error("a world file must hold six numbers")]
    BadWorldFile,
    #[error("its coordinates lie off the map")]
    OffTheMap,
    #[error(transparent)]
    Projection(#[from] ProjectionError),
}

/// Returns a decoder for a picture that fits within the library's default memory limits.
fn decoder(bytes: &[u8]) -> Result<impl ImageDecoder, PictureError> {
    let mut decoder = ImageReader::new(Cursor::new(bytes))
        .with_guessed_format()
        .map_err(|error| PictureError::Unreadable(error.into()))?
        .into_decoder()
        .map_err(PictureError::Unreadable)?;
    image::Limits::default()
        .reserve(decoder.total_bytes())
        .map_err(|_| PictureError::TooManyPixels)?;
    decoder
        .set_limits(image::Limits::default())
        .map_err(PictureError::Unreadable)?;
    Ok(decoder)
}

/// Encodes a picture, and first shrinks it if a side is longer than `max_side_pixels`.
fn encode(
    picture: DynamicImage,
    max_side_pixels: u32,
    format: ImageFormat,
) -> Result<Vec<u8>, PictureError> {
    let fitted = if picture.width().max(picture.height()) > max_side_pixels {
        picture.thumbnail(max_side_pixels, max_side_pixels)
    } else {
        picture
    };
    let mut bytes = Cursor::new(Vec::new());
    fitted
        .write_to(&mut bytes, format)
        .map_err(PictureError::Unreadable)?;
    Ok(bytes.into_inner())
}

/// Whether a file's first bytes are those of a picture format.
pub fn is_picture(bytes: &[u8]) -> bool {
    image::guess_format(bytes).is_ok()
}

/// Converts a photo to an upright JPEG with none of the camera's metadata.
pub fn prepare_photo(bytes: &[u8]) -> Result<Vec<u8>, PictureError> {
    let mut decoder = decoder(bytes)?;
    let orientation = decoder.orientation().map_err(PictureError::Unreadable)?;
    let mut picture = DynamicImage::from_decoder(decoder).map_err(PictureError::Unreadable)?;
    picture.apply_orientation(orientation);
    encode(
        picture.into_rgb8().into(),
        MAX_PHOTO_SIDE_PIXELS,
        ImageFormat::Jpeg,
    )
}

/// Converts an aerial picture to a PNG, and returns it with its corners, from the top left
/// clockwise. A world file names no coordinate system, so metres that are not S-JTSK are taken to
/// be in `utm_epsg`, or in Web Mercator if they are too large for that.
pub fn prepare_overlay(
    bytes: &[u8],
    world_file: Option<&str>,
    utm_epsg: u16,
) -> Result<(Vec<u8>, [LonLat; 4]), PictureError> {
    let picture = DynamicImage::from_decoder(decoder(bytes)?).map_err(PictureError::Unreadable)?;
    let (corners, epsg) = match (world_file, placement_of(bytes)) {
        (Some(text), _) => {
            let corners = world_corners(text, picture.width().into(), picture.height().into())?;
            (corners, None)
        }
        (None, Some((grid, keys))) => {
            let cols = grid.cols as f64;
            let rows = grid.rows as f64;
            let pixels = [(0.0, 0.0), (cols, 0.0), (cols, rows), (0.0, rows)];
            (pixels.map(|(col, row)| grid.point(col, row)), keys.epsg())
        }
        (None, None) => return Err(PictureError::NotGeoreferenced),
    };
    let guessed_epsg = match corners[0].x_y() {
        (x, y) if x.abs() <= 180.0 && y.abs() <= 90.0 => WGS_84,
        (x, y) if stopa_coordinates::is_s_jtsk(x, y) => S_JTSK_EPSG,
        (100_000.0..900_000.0, _) => utm_epsg,
        _ => 3857,
    };
    let projection = Projection::from_epsg(epsg.unwrap_or(guessed_epsg))?;
    let corners = corners.map(|corner| {
        projection
            .position(corner)
            .filter(|at| at.lat().abs() < 85.0)
            .map(|at| [at.lon(), at.lat()])
    });
    let [Some(a), Some(b), Some(c), Some(d)] = corners else {
        return Err(PictureError::OffTheMap);
    };
    let png = encode(
        picture.into_rgba8().into(),
        MAX_OVERLAY_SIDE_PIXELS,
        ImageFormat::Png,
    )?;
    Ok((png, [a, b, c, d]))
}

/// Returns the corners that a world file gives a picture of this size, from the top left clockwise.
fn world_corners(text: &str, width: f64, height: f64) -> Result<[Coord; 4], PictureError> {
    let numbers: Result<Vec<f64>, _> = text
        .trim_start_matches('\u{feff}')
        .split_whitespace()
        .map(|number| number.replace(',', ".").parse())
        .collect();
    let Ok(&[a, d, b, e, c, f]) = numbers.as_deref() else {
        return Err(PictureError::BadWorldFile);
    };
    // The file places the middle of the first pixel.
    let at = |(col, row): (f64, f64)| {
        let x = a * (col - 0.5) + b * (row - 0.5) + c;
        let y = d * (col - 0.5) + e * (row - 0.5) + f;
        Coord { x, y }
    };
    Ok([(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)].map(at))
}

#[doc(hidden)]
pub fn photo(bytes: &[u8]) -> Result<Vec<u8>, String> {
    prepare_photo(bytes).map_err(|error| error.to_string())
}

#[doc(hidden)]
pub fn overlay(
    bytes: &[u8],
    world_file: Option<&str>,
    utm_epsg: u16,
) -> Result<(Vec<u8>, [LonLat; 4]), String> {
    prepare_overlay(bytes, world_file, utm_epsg).map_err(|error| error.to_string())
}
