//! Photos and QR codes.

use geo::{Coord, LineString, Rect};
use krilla::image::Image;
use qrcode::{Color, QrCode};

use crate::canvas::{BLACK, Canvas, outline, xy};

/// A photo that is ready to be drawn.
#[derive(Clone)]
pub struct Photo(Image);

impl Photo {
    /// Reads a JPEG, or returns `None` if it is not one.
    pub fn read(jpeg: &[u8]) -> Option<Self> {
        Image::from_jpeg(jpeg.to_vec().into(), true).ok().map(Self)
    }

    /// Returns the largest size within `room` that keeps the photo's proportions.
    pub fn size_within(&self, room: Coord) -> Coord {
        let (width, height) = self.0.size();
        let pixels = xy(f64::from(width), f64::from(height));
        pixels * (room.x / pixels.x).min(room.y / pixels.y)
    }

    /// Draws the photo with its top left at `corner`.
    pub fn draw(&self, canvas: &mut Canvas, corner: Coord, size: Coord) {
        canvas.image(self.0.clone(), Rect::new(corner, corner + size));
    }
}

/// Returns the width that [`draw_photos`] takes, with the space to its left.
pub fn photos_width(photos: &[Photo], room: Coord) -> f64 {
    let width = |photo: &Photo| photo.size_within(room).x + 2.0;
    photos.iter().map(width).sum()
}

/// Draws photos side by side, each within `room`, so that the last ends at `top_right`.
pub fn draw_photos(canvas: &mut Canvas, photos: &[Photo], top_right: Coord, room: Coord) {
    let mut right = top_right.x;
    for photo in photos.iter().rev() {
        let size = photo.size_within(room);
        photo.draw(canvas, xy(right - size.x, top_right.y), size);
        right -= size.x + 2.0;
    }
}

/// Draws a QR code as a square of `side`, with its top left at `corner`.
pub fn draw_code(canvas: &mut Canvas, code: &QrCode, corner: Coord, side: f64) {
    let width = code.width();
    let module = side / width as f64;
    let square = |index: usize| {
        let start = corner + xy((index % width) as f64, (index / width) as f64) * module;
        outline(Rect::new(start, start + xy(module, module)))
    };
    let colours = code.to_colors().into_iter().enumerate();
    let dark: Vec<LineString> = colours
        .filter(|(_, colour)| *colour == Color::Dark)
        .map(|(index, _)| square(index))
        .collect();
    canvas.fill(&dark, (BLACK, 1.0));
}
