//! The strip under a map, with its scale, north arrow, legend, time and credit.

use geo::{Coord, LineString, Rect, Vector2DOps};
use stopa_domain::Metres;
use stopa_texts::text;

use crate::canvas::{BLACK, Canvas, Pen, TextStyle, outline, xy};
use crate::frame::Frame;
use crate::legend;
use crate::search_layer::SearchLayer;

/// The height of the strip under a map that has its legend beside it.
pub const SHORT_HEIGHT_MM: f64 = 10.0;
const SMALL: TextStyle = TextStyle::regular(2.4);

/// Draws the strip under the frame, leaving `reserved_width` free at its right.
pub fn draw(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer, reserved_width: f64) {
    let corner = xy(frame.paper.min().x, frame.paper.max().y + 5.0);
    canvas.write(corner + xy(0.0, 3.0), &scale(frame), TextStyle::bold(3.4));
    draw_scale_bar(canvas, corner + xy(0.0, 8.0), frame, layer);
    draw_north_arrow(canvas, corner + xy(58.0, 8.5), frame, layer, 1.0);
    legend::draw_borders(canvas, corner + xy(0.0, 15.0), layer.subject.language);
    legend::draw(
        canvas,
        Rect::new(
            corner + xy(66.0, 0.0),
            xy(frame.paper.max().x - reserved_width, corner.y + 21.0),
        ),
        frame,
        layer,
    );
    let width = frame.paper.width() - reserved_width;
    canvas.write_within(corner + xy(0.0, 24.0), &facts(layer), SMALL, width);
}

/// Draws a strip of `width` with no legend.
pub fn draw_short(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer, width: f64) {
    let corner = xy(frame.paper.min().x, frame.paper.max().y + 4.4);
    canvas.write(corner + xy(0.0, 2.6), &scale(frame), TextStyle::bold(3.2));
    draw_scale_bar(canvas, corner + xy(18.0, 0.0), frame, layer);
    draw_north_arrow(canvas, corner + xy(73.0, 3.2), frame, layer, 0.45);
    let style = TextStyle::regular(2.1);
    let lines = canvas.wrapped(&facts(layer), style, width - 79.0);
    for (index, line) in lines.iter().take(2).enumerate() {
        canvas.write(
            corner + xy(79.0, 1.8 + index as f64 * style.leading()),
            line,
            style,
        );
    }
}

fn scale(frame: &Frame) -> String {
    let digits = format!("{:.0}", frame.scale);
    let (thousands, rest) = digits.split_at(digits.len().saturating_sub(3));
    format!("1:{thousands}\u{a0}{rest}")
}

/// Returns the grid's zone, the time of printing, and the credit for the map.
fn facts(layer: &SearchLayer) -> String {
    let subject = layer.subject;
    let language = subject.language;
    let info = subject.region.info();
    let zone = subject.region.epsg() % 100;
    let hemisphere = if subject.region.epsg() > 32_700 {
        "S"
    } else {
        "N"
    };
    let credit = if info.fictional {
        text!(language, "fictional-region")
    } else {
        info.attribution
    };
    text!(
        language,
        "map-facts",
        zone = format!("{zone}{hemisphere}"),
        time = subject.time(subject.now),
        credit = credit
    )
}

fn draw_scale_bar(canvas: &mut Canvas, start: Coord, frame: &Frame, layer: &SearchLayer) {
    let lengths = [10_000.0, 5000.0, 2000.0, 1000.0, 500.0, 200.0, 100.0];
    let metres = lengths
        .into_iter()
        .find(|metres| metres / frame.metres_per_mm() <= 50.0)
        .unwrap_or(50.0);
    let part = metres / frame.metres_per_mm() / 5.0;
    for index in [0.0, 2.0, 4.0] {
        let from = start + xy(index * part, 0.0);
        let to = start + xy((index + 1.0) * part, 1.4);
        canvas.fill([&outline(Rect::new(from, to))], (BLACK, 1.0));
    }
    canvas.stroke(
        [&outline(Rect::new(start, start + xy(5.0 * part, 1.4)))],
        Pen::solid(BLACK, 0.15),
    );
    let length = layer.subject.language.distance(Metres(metres));
    canvas.write(start + xy(0.0, 4.5), "0", SMALL);
    canvas.write(
        start + xy(5.0 * part - canvas.width(&length, SMALL), 4.5),
        &length,
        SMALL,
    );
}

/// Draws an arrow to true north, which is a little off the grid's. `size` is 1 on a whole sheet.
fn draw_north_arrow(
    canvas: &mut Canvas,
    centre: Coord,
    frame: &Frame,
    layer: &SearchLayer,
    size: f64,
) {
    let utm = layer.subject.region.utm();
    let north = utm.position(frame.centre).map(|here| {
        frame.place(utm.place(here.moved(Metres(0.0), Metres(1000.0)))) - frame.paper.center()
    });
    let north = north
        .and_then(|north| north.try_normalize())
        .unwrap_or(xy(0.0, -1.0))
        * size;
    let arrow = [
        north * 4.5,
        north.left() * 2.0 - north * 4.5,
        north * -2.5,
        north.right() * 2.0 - north * 4.5,
    ];
    let ring: LineString = arrow.into_iter().map(|corner| centre + corner).collect();
    canvas.fill([&ring], (BLACK, 1.0));
    canvas.label(
        centre + north * (4.5 + 2.1 / size.sqrt()),
        0.0,
        &text!(layer.subject.language, "north"),
        TextStyle::bold(3.0 * size.sqrt()),
    );
}
