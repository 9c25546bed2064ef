//! Drawing and writing on a page, in millimetres.

use std::rc::Rc;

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
/// The size of an upright A4 page.
pub const A4: Coord = Coord { x: 210.0, y: 297.0 };
pub const BLACK: &str = "#000000";
pub const WHITE: &str = "#ffffff";

/// A font, with the metrics by which text is measured.
struct Typeface {
    font: Font,
    metrics: ttf_parser::Face<'static>,
}

/// A PDF that is being written.
pub struct Document {
    pdf: krilla::Document,
    /// The regular and the bold typeface.
    typefaces: Rc<[Typeface; 2]>,
}

/// Measures text in a document's fonts, also while a page is being added to it.
pub struct Ruler(Rc<[Typeface; 2]>);

/// The page that is being drawn on.
pub struct Canvas<'a> {
    surface: Surface<'a>,
    typefaces: &'a [Typeface; 2],
}

/// A colour such as `#rrggbb`, and its opacity.
pub type Ink = (&'static str, f32);

/// The way in which a line is drawn.
#[derive(Clone, Copy)]
pub struct Pen {
    pub ink: Ink,
    pub width: f32,
    /// The lengths of the dashes and the gaps, in turn. It is empty for a solid line.
    pub dashes: &'static [f32],
}

/// The size, weight and colour of text.
#[derive(Clone, Copy)]
pub struct TextStyle {
    /// The font's size, in millimetres.
    pub size: f64,
    pub is_bold: bool,
    pub colour: &'static str,
}

impl Pen {
    /// Makes an opaque pen with no dashes.
    pub const fn solid(colour: &'static str, width: f32) -> Self {
        Self {
            ink: (colour, 1.0),
            width,
            dashes: &[],
        }
    }

    /// Returns the same pen, `factor` times as wide.
    pub fn scaled(self, factor: f32) -> Self {
        Self {
            width: self.width * factor,
            ..self
        }
    }
}

impl TextStyle {
    /// Makes a style of black regular text.
    pub const fn regular(size: f64) -> Self {
        Self {
            size,
            is_bold: false,
            colour: BLACK,
        }
    }

    /// Makes a style of black bold text.
    pub const fn bold(size: f64) -> Self {
        Self {
            size,
            is_bold: true,
            colour: BLACK,
        }
    }

    /// Returns the same style in another colour.
    pub const fn coloured(self, colour: &'static str) -> Self {
        Self { colour, ..self }
    }

    /// Returns the distance from one baseline to the next.
    pub fn leading(self) -> f64 {
        1.3 * self.size
    }
}

impl Document {
    /// Starts a PDF with no pages.
    pub fn new() -> Result<Self, Error> {
        let typeface = |data: &'static [u8]| {
            Some(Typeface {
                font: Font::new(data.into(), 0)?,
                metrics: ttf_parser::Face::parse(data, 0).ok()?,
            })
        };
        let typefaces = typeface(dejavu::sans_condensed::regular())
            .zip(typeface(dejavu::sans_condensed::bold()));
        Ok(Self {
            pdf: krilla::Document::new(),
            typefaces: Rc::new(typefaces.ok_or(Error::Pdf("no font".into()))?.into()),
        })
    }

    /// Adds a page of `size` millimetres, whose content `draw` makes.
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

    /// Returns the lines that `text` makes within `width`.
    pub fn wrapped(&self, text: &str, style: TextStyle, width: f64) -> Vec<String> {
        wrapped(&self.typefaces, text, style, width)
    }

    pub fn ruler(&self) -> Ruler {
        Ruler(self.typefaces.clone())
    }

    /// Returns the PDF's bytes.
    pub fn finish(self) -> Result<Vec<u8>, Error> {
        self.pdf
            .finish()
            .map_err(|error| Error::Pdf(format!("{error:?}")))
    }
}

impl Ruler {
    /// Returns how wide `text` is in this style.
    pub fn width(&self, text: &str, style: TextStyle) -> f64 {
        width(&self.0, text, style)
    }

    /// Returns the lines that `text` makes within `width`.
    pub fn wrapped(&self, text: &str, style: TextStyle, width: f64) -> Vec<String> {
        wrapped(&self.0, text, style, width)
    }
}

fn width(typefaces: &[Typeface; 2], text: &str, style: TextStyle) -> f64 {
    let face = &typefaces[usize::from(style.is_bold)].metrics;
    let advances = text
        .chars()
        .filter_map(|letter| face.glyph_hor_advance(face.glyph_index(letter).unwrap_or_default()));
    advances.map(f64::from).sum::<f64>() * style.size / f64::from(face.units_per_em())
}

/// Breaks `text` into lines of at most `max_width`. An empty text gives no line.
fn wrapped(typefaces: &[Typeface; 2], text: &str, style: TextStyle, max_width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.replace('\t', " ").lines() {
        let mut line = String::new();
        for letter in paragraph.chars() {
            line.push(letter);
            if width(typefaces, line.trim_end(), style) > max_width {
                // At the last space, or within a word that is longer than the line.
                let break_at = match line.rfind(' ') {
                    Some(space) => space + 1,
                    None => line.len() - letter.len_utf8(),
                };
                let rest = line.split_off(break_at);
                lines.push(std::mem::replace(&mut line, rest));
            }
        }
        lines.push(line);
    }
    lines
}

/// Reads `#rrggbb`. What is not a hexadecimal number gives black.
fn colour(hex: &str) -> rgb::Color {
    let [_, red, green, blue] = u32::from_str_radix(hex.trim_start_matches('#'), 16)
        .unwrap_or(0)
        .to_be_bytes();
    rgb::Color::new(red, green, blue)
}

/// Joins `lines` into one path, rounded to hundredths of a millimetre.
fn path<'a>(lines: impl IntoIterator<Item = &'a LineString>) -> Option<Path> {
    let mut path = PathBuilder::new();
    let rounded = |value: f64| (value * 100.0).round() as f32 / 100.0;
    for line in lines {
        for (index, point) in line.coords().enumerate() {
            let x = rounded(point.x);
            let y = rounded(point.y);
            if index == 0 {
                path.move_to(x, y);
            } else {
                path.line_to(x, y);
            }
        }
        if line.0.len() > 2 && line.is_closed() {
            path.close();
        }
    }
    path.finish()
}

/// Returns a rectangle's border as a closed ring.
pub fn outline(area: Rect) -> LineString {
    area.to_polygon().into_inner().0
}

/// Returns a circle as a ring.
pub fn circle(centre: Coord, radius: f64) -> LineString {
    (0..=36)
        .map(|step| (f64::from(step) * 10.0).to_radians().sin_cos())
        .map(|(y, x)| centre + xy(x, y) * radius)
        .collect()
}

/// Makes a point, an offset or a size.
pub fn xy(x: f64, y: f64) -> Coord {
    coord! { x: x, y: y }
}

impl Canvas<'_> {
    /// Sets how the shapes and glyphs that follow are filled and stroked.
    fn set_paint(&mut self, fill: Option<Ink>, pen: Option<Pen>) {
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

    /// Fills the area within `rings`. A ring inside another makes a hole.
    pub fn fill<'l>(&mut self, rings: impl IntoIterator<Item = &'l LineString>, ink: Ink) {
        self.set_paint(Some(ink), None);
        if let Some(path) = path(rings) {
            self.surface.draw_path(&path);
        }
    }

    /// Draws `lines` as one path.
    pub fn stroke<'l>(&mut self, lines: impl IntoIterator<Item = &'l LineString>, pen: Pen) {
        self.set_paint(None, Some(pen));
        if let Some(path) = path(lines) {
            self.surface.draw_path(&path);
        }
    }

    /// Draws one straight line.
    pub fn line(&mut self, from: Coord, to: Coord, pen: Pen) {
        self.stroke([&LineString(vec![from, to])], pen);
    }

    /// Draws a dot with a white rim.
    pub fn dot(&mut self, centre: Coord, radius: f64, colour: &'static str) {
        let rim = circle(centre, radius);
        self.stroke([&rim], Pen::solid(WHITE, 0.8));
        self.fill([&rim], (colour, 1.0));
    }

    /// Returns how wide `text` is in this style.
    pub fn width(&self, text: &str, style: TextStyle) -> f64 {
        width(self.typefaces, text, style)
    }

    /// Returns the lines that `text` makes within `width`.
    pub fn wrapped(&self, text: &str, style: TextStyle, width: f64) -> Vec<String> {
        wrapped(self.typefaces, text, style, width)
    }

    /// Writes `text`, with the left end of its baseline at `start`.
    pub fn write(&mut self, start: Coord, text: &str, style: TextStyle) {
        self.set_paint(Some((style.colour, 1.0)), None);
        self.glyphs(start, text, style);
    }

    /// Writes one line of `text`, cut short with an ellipsis if it is too wide.
    pub fn write_within(&mut self, start: Coord, text: &str, style: TextStyle, max_width: f64) {
        let lines = wrapped(self.typefaces, text, style, max_width - style.size);
        let first = lines.first().map_or("", |line| line.trim_end());
        let ellipsis = if lines.len() > 1 { "…" } else { "" };
        self.write(start, &format!("{first}{ellipsis}"), style);
    }

    /// Writes `text` centred, turned clockwise by `degrees`, and with a white halo that keeps it
    /// readable on the map.
    pub fn label(&mut self, centre: Coord, degrees: f64, text: &str, style: TextStyle) {
        let start = centre + xy(-self.width(text, style) / 2.0, 0.36 * style.size);
        let rotation = Transform::from_rotate_at(degrees as f32, centre.x as f32, centre.y as f32);
        let halo = Pen {
            ink: (WHITE, 0.9),
            width: 0.22 * style.size as f32,
            dashes: &[],
        };
        self.transformed(rotation, |canvas| {
            canvas.set_paint(None, Some(halo));
            canvas.glyphs(start, text, style);
            canvas.write(start, text, style);
        });
    }

    /// Draws `text` with the paint that has been set.
    fn glyphs(&mut self, start: Coord, text: &str, style: TextStyle) {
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

    /// Draws an image, stretched to fill `area`.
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

    /// Runs `draw`, and hides what it draws outside `area`.
    pub fn clipped(&mut self, area: Rect, draw: impl FnOnce(&mut Self)) {
        let Some(edge) = path([&outline(area)]) else {
            return;
        };
        self.surface.push_clip_path(&edge, &FillRule::NonZero);
        draw(self);
        self.surface.pop();
    }
}
