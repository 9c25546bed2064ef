//! Drawing and writing on a page, in millimetres.

use geo::{Coord, LineString, Rect, coord};
use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder, Point, Size, Transform};
use krilla::image::Image;
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, TextDirection};

use crate::Error;

const POINTS_PER_MM: f32 = 72.0 / 25.4;
pub const BLACK: &str = "#000000";
pub const WHITE: &str = "#ffffff";

struct Typeface {
    font: Font,
    metrics: ttf_parser::Face<'static>,
}

pub struct Document {
    pdf: krilla::Document,
    /// Regular and bold.
    typefaces: [Typeface; 2],
}

pub struct Canvas<'a> {
    surface: Surface<'a>,
    typefaces: &'a [Typeface; 2],
}

/// A colour such as `#rrggbb`, and its opacity.
pub type Ink = (&'static str, f32);

#[derive(Clone, Copy)]
pub struct Pen {
    pub ink: Ink,
    pub width: f32,
    pub dashes: &'static [f32],
}

#[derive(Clone, Copy)]
pub struct Type {
    pub size: f64,
    pub is_bold: bool,
    pub colour: &'static str,
}

impl Pen {
    pub const fn solid(colour: &'static str, width: f32) -> Self {
        Self {
            ink: (colour, 1.0),
            width,
            dashes: &[],
        }
    }
}

impl Type {
    pub const fn regular(size: f64) -> Self {
        Self {
            size,
            is_bold: false,
            colour: BLACK,
        }
    }

    pub const fn bold(size: f64) -> Self {
        Self {
            size,
            is_bold: true,
            colour: BLACK,
        }
    }

    pub fn leading(self) -> f64 {
        1.3 * self.size
    }
}

impl Document {
    pub fn new() -> Result<Self, Error> {
        let typeface = |data: &'static [u8]| {
            Some(Typeface {
                font: Font::new(data.into(), 0)?,
                metrics: ttf_parser::Face::parse(data, 0).ok()?,
            })
        };
        let both = typeface(dejavu::sans_condensed::regular())
            .zip(typeface(dejavu::sans_condensed::bold()));
        Ok(Self {
            pdf: krilla::Document::new(),
            typefaces: both.ok_or(Error::Pdf("no font".into()))?.into(),
        })
    }

    pub fn page(&mut self, size: Coord, draw: impl FnOnce(&mut Canvas)) {
        let settings =
            PageSettings::from_wh(size.x as f32 * POINTS_PER_MM, size.y as f32 * POINTS_PER_MM);
        let mut page = self.pdf.start_page_with(settings.unwrap_or_default());
        let mut canvas = Canvas {
            surface: page.surface(),
            typefaces: &self.typefaces,
        };
        canvas.transformed(Transform::from_scale(POINTS_PER_MM, POINTS_PER_MM), draw);
    }

    /// The lines that `text` makes within `width`.
    pub fn wrapped(&self, text: &str, style: Type, width: f64) -> Vec<String> {
        wrapped(&self.typefaces, text, style, width)
    }

    pub fn finish(self) -> Result<Vec<u8>, Error> {
        self.pdf
            .finish()
            .map_err(|error| Error::Pdf(format!("{error:?}")))
    }
}

fn width(typefaces: &[Typeface; 2], text: &str, style: Type) -> f64 {
    let face = &typefaces[usize::from(style.is_bold)].metrics;
    let advances = text
        .chars()
        .filter_map(|letter| face.glyph_hor_advance(face.glyph_index(letter).unwrap_or_default()));
    advances.map(f64::from).sum::<f64>() * style.size / f64::from(face.units_per_em())
}

fn wrapped(typefaces: &[Typeface; 2], text: &str, style: Type, room: f64) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.replace('\t', " ").lines() {
        let mut line = String::new();
        for letter in paragraph.chars() {
            line.push(letter);
            if width(typefaces, line.trim_end(), style) > room {
                // At the last space, or within a word that is longer than the line.
                let rest = line.split_off(
                    line.rfind(' ')
                        .map_or(line.len() - letter.len_utf8(), |space| space + 1),
                );
                lines.push(std::mem::replace(&mut line, rest));
            }
        }
        lines.push(line);
    }
    lines
}

fn colour(hex: &str) -> rgb::Color {
    let [_, red, green, blue] = u32::from_str_radix(hex.trim_start_matches('#'), 16)
        .unwrap_or(0)
        .to_be_bytes();
    rgb::Color::new(red, green, blue)
}

fn path<'a>(lines: impl IntoIterator<Item = &'a LineString>) -> Option<Path> {
    let mut path = PathBuilder::new();
    let rounded = |value: f64| (value * 100.0).round() as f32 / 100.0;
    for line in lines {
        for (index, point) in line.coords().enumerate() {
            let draw = if index == 0 {
                PathBuilder::move_to
            } else {
                PathBuilder::line_to
            };
            draw(&mut path, rounded(point.x), rounded(point.y));
        }
        if line.0.len() > 2 && line.is_closed() {
            path.close();
        }
    }
    path.finish()
}

pub fn outline(area: Rect) -> LineString {
    area.to_polygon().into_inner().0
}

pub fn at(x: f64, y: f64) -> Coord {
    coord! { x: x, y: y }
}

impl Canvas<'_> {
    fn set(&mut self, fill: Option<Ink>, pen: Option<Pen>) {
        let opacity = |ink: Ink| NormalizedF32::new(ink.1).unwrap_or(NormalizedF32::ONE);
        self.surface.set_fill(fill.map(|ink| Fill {
            paint: colour(ink.0).into(),
            opacity: opacity(ink),
            rule: FillRule::EvenOdd,
        }));
        self.surface
            .set_stroke(pen.map(|Pen { ink, width, dashes }| Stroke {
                paint: colour(ink.0).into(),
                opacity: opacity(ink),
                width,
                line_join: LineJoin::Round,
                line_cap: if dashes.is_empty() {
                    LineCap::Round
                } else {
                    LineCap::Butt
                },
                dash: (!dashes.is_empty()).then(|| StrokeDash {
                    array: dashes.to_vec(),
                    offset: 0.0,
                }),
                ..Stroke::default()
            }));
    }

    pub fn fill<'l>(&mut self, rings: impl IntoIterator<Item = &'l LineString>, ink: Ink) {
        self.set(Some(ink), None);
        path(rings).inspect(|path| self.surface.draw_path(path));
    }

    pub fn stroke<'l>(&mut self, lines: impl IntoIterator<Item = &'l LineString>, pen: Pen) {
        self.set(None, Some(pen));
        path(lines).inspect(|path| self.surface.draw_path(path));
    }

    pub fn line(&mut self, from: Coord, to: Coord, pen: Pen) {
        self.stroke([&LineString(vec![from, to])], pen);
    }

    /// With a white rim.
    pub fn dot(&mut self, centre: Coord, radius: f64, colour: &'static str) {
        let rim: LineString = (0..=24)
            .map(|step| (f64::from(step) * 15.0).to_radians().sin_cos())
            .map(|(y, x)| centre + at(x, y) * radius)
            .collect();
        self.stroke([&rim], Pen::solid(WHITE, 0.8));
        self.fill([&rim], (colour, 1.0));
    }

    pub fn width(&self, text: &str, style: Type) -> f64 {
        width(self.typefaces, text, style)
    }

    /// From the left end of its baseline.
    pub fn write(&mut self, start: Coord, text: &str, style: Type) {
        self.set(Some((style.colour, 1.0)), None);
        self.glyphs(start, text, style);
    }

    /// Cut short with an ellipsis if it is wider than `room`.
    pub fn write_within(&mut self, start: Coord, text: &str, style: Type, room: f64) {
        let lines = wrapped(self.typefaces, text, style, room - style.size);
        let first = lines.first().map_or("", |line| line.trim_end());
        self.write(
            start,
            &format!("{first}{}", if lines.len() > 1 { "…" } else { "" }),
            style,
        );
    }

    /// Centred, turned clockwise, and with a white halo that lifts it off the map.
    pub fn label(&mut self, centre: Coord, degrees: f64, text: &str, style: Type) {
        let start = centre + at(-self.width(text, style) / 2.0, 0.36 * style.size);
        self.transformed(
            Transform::from_rotate_at(degrees as f32, centre.x as f32, centre.y as f32),
            |canvas| {
                canvas.set(
                    None,
                    Some(Pen {
                        ink: (WHITE, 0.9),
                        width: 0.22 * style.size as f32,
                        dashes: &[],
                    }),
                );
                canvas.glyphs(start, text, style);
                canvas.write(start, text, style);
            },
        );
    }

    fn glyphs(&mut self, start: Coord, text: &str, style: Type) {
        let font = self.typefaces[usize::from(style.is_bold)].font.clone();
        self.surface.draw_text(
            Point::from_xy(start.x as f32, start.y as f32),
            font,
            style.size as f32,
            text,
            false,
            TextDirection::Auto,
        );
    }

    pub fn image(&mut self, image: Image, area: Rect) {
        let Some(size) = Size::from_wh(area.width() as f32, area.height() as f32) else {
            return;
        };
        self.transformed(
            Transform::from_translate(area.min().x as f32, area.min().y as f32),
            |canvas| canvas.surface.draw_image(image, size),
        );
    }

    fn transformed(&mut self, transform: Transform, draw: impl FnOnce(&mut Self)) {
        self.surface.push_transform(&transform);
        draw(self);
        self.surface.pop();
    }

    pub fn clipped(&mut self, area: Rect, draw: impl FnOnce(&mut Self)) {
        let Some(edge) = path([&outline(area)]) else {
            return;
        };
        self.surface.push_clip_path(&edge, &FillRule::NonZero);
        draw(self);
        self.surface.pop();
    }
}
