//! The legend under a map.

use std::collections::BTreeSet;

use geo::{Coord, Rect};
use stopa_domain::MarkKind;
use stopa_protocol::{Theme, team_colour};
use stopa_texts::{Language, text};

use crate::canvas::{Canvas, Ink, Pen, TextStyle, WHITE, outline, xy};
use crate::frame::Frame;
use crate::search_layer::{BORDER, BORDER_CORE, CUT, FILL_OPACITY, SearchLayer};
use crate::signs::{SIGNS, Sign};
use crate::topography::{CONTOUR, PATH, TRACK, WATER, contour_interval, cover_colour};
use crate::{field_layer, marks, trails, zones};

const STYLE: TextStyle = TextStyle::regular(2.3);
const ROW_HEIGHT_MM: f64 = 3.0;
const SAMPLE_WIDTH_MM: f64 = 5.5;
/// The distance from the start of a sample to the start of its name.
const NAME_INDENT_MM: f64 = 6.6;
const COLUMN_GAP_MM: f64 = 2.0;
/// The longest name that fits into half of the column beside a map.
const MAX_NARROW_CHARS: usize = 17;

/// The picture beside an entry of the legend.
enum Sample {
    /// Lines over each other.
    Line(Vec<Pen>),
    /// Patches next to each other.
    Area(Vec<Ink>),
    Waymarks,
    Sign(&'static Sign),
    Mark(MarkKind),
    Arrow(Pen),
    Dot(&'static str),
    /// A sign that stands in the map's texts.
    Text(&'static str),
}

/// A picture, and what it stands for.
type Entry = (Sample, String);

impl Sample {
    fn line(pen: Pen) -> Self {
        Self::Line(vec![pen])
    }

    /// Draws the picture, with the middle of its left edge at `start`.
    fn draw(&self, canvas: &mut Canvas, start: Coord) {
        let from = start + xy(0.8, 0.0);
        let to = start + xy(SAMPLE_WIDTH_MM - 0.8, 0.0);
        match self {
            Self::Line(pens) => {
                for &pen in pens {
                    canvas.line(from, to, pen);
                }
            }
            Self::Area(inks) => {
                let width = SAMPLE_WIDTH_MM / inks.len() as f64;
                for (index, &ink) in inks.iter().enumerate() {
                    let corner = start + xy(index as f64 * width, -1.15);
                    let edge = outline(Rect::new(corner, corner + xy(width, 2.3)));
                    canvas.fill([&edge], ink);
                    canvas.stroke([&edge], Pen::solid("#777777", 0.1));
                }
            }
            Self::Waymarks => {
                for (slot, colour) in ["red", "blue", "green", "yellow"].into_iter().enumerate() {
                    let shift = xy(0.0, (slot as f64 - 1.5) * trails::PITCH_MM);
                    canvas.line(from + shift, to + shift, trails::pen(colour));
                }
            }
            Self::Sign(sign) => sign.draw(canvas, (from + to) / 2.0),
            Self::Mark(kind) => marks::draw_symbol(canvas, *kind, (from + to) / 2.0, 1.15),
            Self::Arrow(pen) => field_layer::draw_arrow(canvas, from, to, pen.scaled(0.7)),
            Self::Dot(colour) => canvas.dot((from + to) / 2.0, 1.0, colour),
            Self::Text(sign) => canvas.label((from + to) / 2.0, 0.0, sign, TextStyle::bold(3.0)),
        }
    }
}

/// Returns the entries that the theme and the marks need, which no other map has.
fn own_entries(frame: &Frame, layer: &SearchLayer) -> Vec<Entry> {
    let language = layer.subject.language;
    let mut entries = Vec::new();
    for (key, colour) in layer.legend() {
        let sample = Sample::Area(vec![(colour.unwrap_or(WHITE), FILL_OPACITY)]);
        entries.push((sample, text!(language, key)));
    }
    let is_estimated = layer
        .subject
        .searched
        .is_some_and(|effort| effort.coverage.is_estimated());
    if layer.theme == Theme::Coverage && is_estimated {
        entries.push((Sample::Text("≈"), text!(language, "paper-estimate")));
    }
    if layer.theme == Theme::Zones {
        let ramp = Sample::Area([10, 50, 90].map(zones::ink).to_vec());
        entries.push((ramp, text!(language, "paper-zones")));
        entries.push((
            Sample::line(zones::EDGE),
            text!(language, "paper-zone-edge"),
        ));
    }
    if layer.theme == Theme::Tracks {
        let sample = Sample::line(Pen::solid(team_colour(0), 0.45));
        entries.push((sample, text!(language, "legend-trail")));
    }
    if layer.shows_teams {
        entries.push((
            Sample::Dot(field_layer::TEAM),
            text!(language, "paper-team-position"),
        ));
    }
    let marks = layer.operations.marks_for(layer.readers);
    let shown = marks.filter(|message| marks::shows(frame, layer, message));
    let kinds: BTreeSet<_> = shown
        .filter_map(|message| Some(message.mark?.kind))
        .collect();
    for kind in kinds {
        entries.push((Sample::Mark(kind), language.word("mark", kind)));
    }
    if !field_layer::scent_arrows(frame, layer).is_empty() {
        let arrow = Sample::Arrow(field_layer::SCENT_TRAIL);
        entries.push((arrow, text!(language, "paper-scent-trail")));
    }
    entries
}

/// Returns the entries of the hiking map: its signs, and then its lines and cover.
fn map_entries(frame: &Frame, layer: &SearchLayer) -> Vec<Entry> {
    let language = layer.subject.language;
    let has_signs = layer.subject.region.has_symbols();
    let mut entries: Vec<_> = SIGNS
        .iter()
        .filter(|sign| has_signs && frame.scale <= sign.max_scale)
        .map(|sign| (Sample::Sign(sign), (sign.name)(language)))
        .collect();
    let contour = Pen {
        width: 0.2,
        ..CONTOUR
    };
    let contours = text!(
        language,
        "legend-contours",
        metres = contour_interval(frame)
    );
    let forest = (cover_colour("forest", layer.owns_fill()), 1.0);
    entries.extend([
        (Sample::Waymarks, text!(language, "legend-waymarked")),
        (Sample::line(TRACK), text!(language, "legend-track")),
        (Sample::line(PATH), text!(language, "legend-path")),
        (
            Sample::line(Pen::solid(WATER, 0.3)),
            text!(language, "legend-stream"),
        ),
        (Sample::line(contour), contours),
        (Sample::Area(vec![forest]), text!(language, "legend-forest")),
    ]);
    entries
}

/// Draws entries under each other, from `corner` down.
fn draw_column(canvas: &mut Canvas, corner: Coord, entries: &[Entry]) {
    for (row, (sample, name)) in entries.iter().enumerate() {
        let start = corner + xy(0.0, ROW_HEIGHT_MM * (row as f64 + 0.5));
        sample.draw(canvas, start);
        canvas.write(start + xy(NAME_INDENT_MM, 0.85), name, STYLE);
    }
}

/// Returns the entries of the two kinds of sector border.
fn border_entries(language: Language) -> [Entry; 2] {
    let border = Sample::Line(vec![BORDER, BORDER_CORE]);
    let cut = Sample::Line(vec![BORDER, BORDER_CORE, CUT]);
    [
        (border, text!(language, "legend-border")),
        (cut, text!(language, "legend-cut")),
    ]
}

/// Draws the two kinds of sector border, from `corner` down.
pub fn draw_borders(canvas: &mut Canvas, corner: Coord, language: Language) {
    draw_column(canvas, corner, &border_entries(language));
}

/// Returns the most height that [`draw_narrow`] needs for the entries that no other map has.
pub fn own_height(frame: &Frame, layer: &SearchLayer) -> f64 {
    let is_wide = |(_, name): &&Entry| name.chars().count() > MAX_NARROW_CHARS;
    let entries = own_entries(frame, layer);
    let wide = entries.iter().filter(is_wide).count();
    (wide + (entries.len() - wide).div_ceil(2)) as f64 * ROW_HEIGHT_MM
}

/// Draws as many rows of the legend as fit into `area`. Short entries stand two to a row.
pub fn draw_narrow(canvas: &mut Canvas, area: Rect, frame: &Frame, layer: &SearchLayer) {
    let is_wide = |(_, name): &Entry| name.chars().count() > MAX_NARROW_CHARS;
    let (wide, mut narrow): (Vec<_>, Vec<_>) =
        own_entries(frame, layer).into_iter().partition(is_wide);
    narrow.extend(map_entries(frame, layer));
    let borders = border_entries(layer.subject.language);
    let rows = wide
        .chunks(1)
        .chain(narrow.chunks(2))
        .chain(borders.chunks(1));
    let rows: Vec<_> = rows
        .take(((area.height() + 0.1) / ROW_HEIGHT_MM) as usize)
        .collect();
    let top = area.max().y - rows.len() as f64 * ROW_HEIGHT_MM;
    for (row, entries) in rows.into_iter().enumerate() {
        for (column, entry) in entries.chunks(1).enumerate() {
            let left = area.min().x + column as f64 * area.width() / 2.0;
            draw_column(canvas, xy(left, top + row as f64 * ROW_HEIGHT_MM), entry);
        }
    }
}

/// Draws as many columns of the legend as fit into `area`.
pub fn draw(canvas: &mut Canvas, area: Rect, frame: &Frame, layer: &SearchLayer) {
    let mut entries = own_entries(frame, layer);
    entries.extend(map_entries(frame, layer));
    let rows = (area.height() / ROW_HEIGHT_MM).round().max(1.0) as usize;
    let mut left = area.min().x;
    for column in entries.chunks(rows) {
        let names = column.iter().map(|(_, name)| canvas.width(name, STYLE));
        let width = NAME_INDENT_MM + names.fold(0.0, f64::max);
        // The last entries may be left out, since any map reader knows them.
        if left + width > area.max().x {
            break;
        }
        draw_column(canvas, xy(left, area.min().y), column);
        left += width + COLUMN_GAP_MM;
    }
}
