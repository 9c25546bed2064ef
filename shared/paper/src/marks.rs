//! Marks on a map. Each kind has a shape of its own, since many printers have no colour.

use geo::{Contains, Coord, Intersects, LineString, Rect};
use stopa_domain::{MarkKind, Position};
use stopa_planner::raster::square_around;
use stopa_protocol::Message;
use stopa_texts::Language;

use crate::canvas::{BLACK, Canvas, Pen, TextStyle, WHITE, circle, xy};
use crate::frame::Frame;
use crate::labels::Labels;
use crate::search_layer::SearchLayer;
use crate::{joined, shortened};

/// The radius of a symbol on a map.
pub const RADIUS_MM: f64 = 2.0;
/// How much of a mark's text stands beside its number on a map.
const MAX_LABEL_CHARS: usize = 24;

/// Returns the colour of a kind's label and area.
fn colour(kind: MarkKind) -> &'static str {
    match kind {
        MarkKind::Sos | MarkKind::Casualties | MarkKind::Hazard => "#c40000",
        MarkKind::Find => "#00701a",
        MarkKind::Alert => "#4b1d8f",
        MarkKind::Witness | MarkKind::Phone => "#0b46c4",
        MarkKind::Note | MarkKind::Other => "#444444",
        MarkKind::Clue => "#8a3f00",
    }
}

/// Returns the outline of a regular polygon, with its first corner at `degrees` from the top.
fn polygon(centre: Coord, radius: f64, corners: u32, degrees: f64) -> LineString {
    let corner = |index: u32| {
        let angle = degrees + 360.0 * f64::from(index) / f64::from(corners);
        let (sin, cos) = angle.to_radians().sin_cos();
        centre + xy(sin, -cos) * radius
    };
    let mut ring: LineString = (0..corners).map(corner).collect();
    ring.close();
    ring
}

/// Draws the symbol of a kind of mark.
pub fn draw_symbol(canvas: &mut Canvas, kind: MarkKind, centre: Coord, radius: f64) {
    let (ring, sign) = match kind {
        MarkKind::Hazard => (
            polygon(centre + xy(0.0, 0.2 * radius), 1.35 * radius, 3, 0.0),
            "!",
        ),
        MarkKind::Clue => (polygon(centre, 1.1 * radius, 4, 0.0), ""),
        MarkKind::Alert => (polygon(centre, 1.15 * radius, 3, 180.0), ""),
        MarkKind::Witness => (polygon(centre, 1.1 * radius, 4, 45.0), "?"),
        MarkKind::Note | MarkKind::Other => (polygon(centre, 1.1 * radius, 4, 45.0), "i"),
        MarkKind::Phone => (circle(centre, radius), "T"),
        MarkKind::Find => (circle(centre, radius), "✓"),
        MarkKind::Sos | MarkKind::Casualties => (polygon(centre, 1.1 * radius, 8, 22.5), "+"),
    };
    let (fill, ink) = match kind {
        MarkKind::Hazard => ("#ffc400", BLACK),
        _ => (colour(kind), WHITE),
    };
    canvas.stroke([&ring], Pen::solid(WHITE, 0.4 * radius as f32));
    canvas.fill([&ring], (fill, 1.0));
    canvas.stroke([&ring], Pen::solid(BLACK, 0.1 * radius as f32));
    let style = TextStyle::bold(1.35 * radius).coloured(ink);
    let start = centre + xy(-canvas.width(sign, style) / 2.0, 0.38 * style.size);
    canvas.write(start, sign, style);
}

/// Returns the marks whose places are within the frame, each with its kind and its place on the page.
pub fn in_frame<'a>(frame: &Frame, layer: &SearchLayer<'a>) -> Vec<(&'a Message, MarkKind, Coord)> {
    let place = |position: Position| frame.place(layer.subject.region.utm().place(position));
    let marks = layer.operations.marks_for(layer.readers);
    marks
        .filter_map(|mark| Some((mark, mark.mark?.kind, place(mark.mark_place()?))))
        .filter(|(_, _, centre)| frame.paper.intersects(centre))
        .collect()
}

/// Draws the fans of dogs' alerts and the areas of phones.
pub fn draw_areas(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer) {
    for message in layer.operations.marks_for(layer.readers) {
        let Some((mark, shape)) = message.mark.zip(message.mark_shape()) else {
            continue;
        };
        let rings = frame.lines(&layer.subject.region.utm().metres(&shape).into());
        // A mast's sector can cover the whole sheet, and would tint the theme's colours.
        if mark.kind == MarkKind::Alert {
            canvas.fill(&rings, (colour(mark.kind), 0.2));
        }
        let edge = Pen {
            dashes: &[2.0, 0.9],
            ..Pen::solid(colour(mark.kind), 0.45)
        };
        canvas.stroke(&rings, edge);
    }
}

/// Draws the marks' symbols, and returns their boxes for [`label`].
pub fn draw_symbols<'a>(
    canvas: &mut Canvas,
    frame: &Frame,
    layer: &SearchLayer<'a>,
    labels: &mut Labels,
) -> Vec<(&'a Message, Rect)> {
    let mut drawn = Vec::new();
    for (message, kind, centre) in in_frame(frame, layer) {
        let area = square_around(centre, 1.1 * RADIUS_MM);
        draw_symbol(canvas, kind, centre, RADIUS_MM);
        labels.block(area);
        drawn.push((message, area));
    }
    drawn
}

/// Writes each mark's number, and the start of its text where there is room. A hazard always has
/// its text tried, and the others only if the document has no list of them.
pub fn label(
    canvas: &Canvas,
    layer: &SearchLayer,
    drawn: &[(&Message, Rect)],
    labels: &mut Labels,
) {
    let language = layer.subject.language;
    for &(message, area) in drawn {
        let Some(mark) = message.mark else { continue };
        let style = TextStyle::bold(2.9).coloured(colour(mark.kind));
        let short = message
            .mark_label()
            .unwrap_or_else(|| language.mark_title(message));
        let long = joined([&short, &shortened(&message.text, MAX_LABEL_CHARS)], " ");
        let tries_text = mark.kind == MarkKind::Hazard || !layer.lists_marks;
        let is_placed = (tries_text && labels.place_beside(canvas, area, &long, style))
            || labels.place_beside(canvas, area, &short, style);
        if !is_placed {
            labels.place_around(canvas, area.center(), &short, style);
        }
    }
}

/// Returns whether a mark's place, or any of its fan or area, lies within the frame.
pub fn shows(frame: &Frame, layer: &SearchLayer, message: &Message) -> bool {
    let utm = layer.subject.region.utm();
    let ground = frame.ground();
    let has_place = message
        .mark_place()
        .is_some_and(|place| ground.contains(&utm.place(place)));
    has_place
        || message
            .mark_shape()
            .is_some_and(|shape| utm.metres(&shape).intersects(&ground))
}

/// Returns what a mark says: its text, after the radio status that made it.
pub fn wording(language: Language, message: &Message) -> String {
    let status = message
        .radio
        .as_ref()
        .map(|status| language.radio_status(status));
    joined([&status.unwrap_or_default(), &message.text], " · ")
}
