//! The parts that the one-page documents share: the heading, and the map with a column of text and the legend at its right.

use geo::Rect;
use stopa_geodata::region::Backdrop;
use stopa_protocol::SHEET_MARGIN_MM;

use crate::block::Block;
use crate::canvas::{A4, BLACK, Canvas, Document, Pen, TextStyle, xy};
use crate::frame::Frame;
use crate::search_layer::{Focus, SearchLayer};
use crate::{Error, Subject, legend, margin};

/// The width of a one-page document's text.
pub const WIDTH_MM: f64 = A4.x - 2.0 * SHEET_MARGIN_MM;
/// Where the text starts, under the heading.
pub const TOP_MM: f64 = 23.0;
/// Where the text ends.
pub const BOTTOM_MM: f64 = A4.y - 9.0;
/// The space between two sections.
pub const GAP_MM: f64 = 2.2;
/// The width of the column beside the map.
const SIDE_WIDTH_MM: f64 = 56.0;
/// The room that the grid's numbers take at each side of the map.
const GRID_MARGIN_MM: f64 = 3.6;

/// Draws a `title` over a smaller `line`, and at their right the document's `name` and its time.
pub fn draw_heading(canvas: &mut Canvas, subject: &Subject, title: &str, line: &str, name: &str) {
    let right = A4.x - SHEET_MARGIN_MM;
    let small = TextStyle::regular(3.1);
    let time = subject.time(subject.now);
    let rows = [
        (
            14.0,
            (title, TextStyle::bold(5.4)),
            (name, TextStyle::bold(3.6)),
        ),
        (19.0, (line, small), (time.as_str(), small)),
    ];
    for (baseline, (text, style), (note, note_style)) in rows {
        let note_left = right - canvas.width(note, note_style);
        canvas.write_within(
            xy(SHEET_MARGIN_MM, baseline),
            text,
            style,
            note_left - SHEET_MARGIN_MM,
        );
        canvas.write(xy(note_left, baseline), note, note_style);
    }
    canvas.line(
        xy(SHEET_MARGIN_MM, 21.0),
        xy(right, 21.0),
        Pen::solid(BLACK, 0.5),
    );
}

/// A map that has its place on the page.
pub struct Panel<'a> {
    pub layer: &'a SearchLayer<'a>,
    pub frame: Frame,
    backdrop: Backdrop,
}

impl<'a> Panel<'a> {
    /// Fits `ground` into the part of the page from `top` to `bottom`.
    pub fn new(
        layer: &'a SearchLayer<'a>,
        ground: Rect,
        [top, bottom]: [f64; 2],
    ) -> Result<Self, Error> {
        let right = A4.x - SHEET_MARGIN_MM - SIDE_WIDTH_MM - GRID_MARGIN_MM - 1.0;
        let paper = Rect::new(
            xy(SHEET_MARGIN_MM, top + GRID_MARGIN_MM),
            xy(right, bottom - margin::SHORT_HEIGHT_MM),
        );
        let frame = Frame::fitting_whole(paper, ground, Frame::CLOSE_SCALE, layer.last_seen());
        Ok(Self {
            layer,
            frame,
            backdrop: layer.subject.region.backdrop(frame.ground())?,
        })
    }

    /// Starts the text for the column beside the map.
    pub fn side(document: &Document) -> Block {
        Block::new(document, SIDE_WIDTH_MM)
    }

    /// Returns how high the column's text may be, which leaves room for the legend's own entries.
    pub fn side_height(&self) -> f64 {
        let legend = legend::own_height(&self.frame, self.layer);
        self.frame.paper.height() + GRID_MARGIN_MM - legend - 1.5
    }

    /// Draws the map, `side` at its right, and as much of the legend as there is room for.
    pub fn draw(&self, canvas: &mut Canvas, focus: Option<&Focus>, side: &Block) {
        let paper = self.frame.paper;
        self.layer.draw(canvas, &self.frame, &self.backdrop, focus);
        let left = A4.x - SHEET_MARGIN_MM - SIDE_WIDTH_MM;
        let bottom = side.draw(canvas, xy(left, paper.min().y - GRID_MARGIN_MM));
        let area = Rect::new(
            xy(left, bottom + 1.5),
            xy(left + SIDE_WIDTH_MM, paper.max().y),
        );
        legend::draw_narrow(canvas, area, &self.frame, self.layer);
        margin::draw_short(canvas, &self.frame, self.layer, WIDTH_MM);
    }
}
