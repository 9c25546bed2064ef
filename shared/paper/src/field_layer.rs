//! What a map shows of the work in the field: a task's place, trailing dogs' trails, the teams, and
//! the wind.

use geo::{Coord, Intersects, LineString, Rect, Vector2DOps};
use stopa_domain::Position;
use stopa_planner::raster::square_around;
use stopa_protocol::Assignment;
use stopa_texts::text;

use crate::canvas::{BLACK, Canvas, Pen, TextStyle, WHITE, circle, outline, xy};
use crate::frame::Frame;
use crate::labels::Labels;
use crate::search_layer::{HIGHLIGHT, SearchLayer};

/// The pen for the way that a trailing dog has led.
pub const SCENT_TRAIL: Pen = Pen::solid("#b0003a", 0.7);
/// The colour of a team's last position.
pub const TEAM: &str = "#10243f";
const WIND: Pen = Pen::solid("#0b46c4", 0.8);
/// The length of a trail's arrow when only its direction is known.
const DIRECTION_ARROW_MM: f64 = 16.0;
const TARGET_RADIUS_MM: f64 = 4.5;
const TEAM_RADIUS_MM: f64 = 1.2;

fn place(frame: &Frame, layer: &SearchLayer, position: Position) -> Coord {
    frame.place(layer.subject.region.utm().place(position))
}

/// Returns a step of one millimetre on the page, in a direction that is given in degrees from north.
fn step(degrees: f64) -> Coord {
    let (east, north) = degrees.to_radians().sin_cos();
    xy(east, -north)
}

/// Draws a straight arrow.
pub fn draw_arrow(canvas: &mut Canvas, from: Coord, to: Coord, pen: Pen) {
    let back = (from - to).try_normalize().unwrap_or_default() * 3.0 * f64::from(pen.width);
    let head = LineString(vec![
        to + back + back.left() / 2.0,
        to,
        to + back + back.right() / 2.0,
    ]);
    canvas.stroke([&LineString(vec![from, to]), &head], pen);
}

/// Returns the arrow of a trailing dog's trail on the page, if its debrief gives one.
fn scent_arrow(frame: &Frame, layer: &SearchLayer, task: &Assignment) -> Option<[Coord; 2]> {
    let trail = task.debrief.as_ref()?.trail?;
    let from = place(frame, layer, task.place?);
    let to = match trail.end {
        Some(end) => place(frame, layer, end),
        None => from + step(trail.bearing?) * DIRECTION_ARROW_MM,
    };
    Some([from, to])
}

/// Returns the arrows of the trailing dogs' trails that reach into the frame.
pub fn scent_arrows(frame: &Frame, layer: &SearchLayer) -> Vec<[Coord; 2]> {
    let tasks = layer.operations.tasks.iter();
    tasks
        .filter_map(|task| scent_arrow(frame, layer, task))
        .filter(|&[from, to]| frame.paper.intersects(&geo::Line::new(from, to)))
        .collect()
}

pub fn draw_scent_trails(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer) {
    for [from, to] in scent_arrows(frame, layer) {
        canvas.line(from, to, Pen::solid(WHITE, 1.3));
        draw_arrow(canvas, from, to, SCENT_TRAIL);
    }
}

/// Rings the place of the task that the map is for.
pub fn draw_target(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer, position: Position) {
    let ring = circle(place(frame, layer, position), TARGET_RADIUS_MM);
    canvas.stroke([&ring], Pen::solid(WHITE, 1.6));
    canvas.stroke([&ring], Pen::solid(HIGHLIGHT.ink.0, 0.9));
}

/// Names the ring of [`draw_target`].
pub fn label_target(
    canvas: &Canvas,
    frame: &Frame,
    layer: &SearchLayer,
    position: Position,
    labels: &mut Labels,
) {
    let area = square_around(place(frame, layer, position), TARGET_RADIUS_MM + 0.5);
    let style = TextStyle::bold(3.4).coloured(HIGHLIGHT.ink.0);
    labels.block(area);
    labels.place_beside(
        canvas,
        area,
        &text!(layer.subject.language, "paper-your-task"),
        style,
    );
}

/// Draws and names each team that is in the search, where it last was.
pub fn draw_teams(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer, labels: &mut Labels) {
    let mut drawn = Vec::new();
    for field in layer
        .operations
        .teams
        .iter()
        .filter(|field| !field.team.has_left)
    {
        let Some(fix) = field.watch.fix else { continue };
        let centre = place(frame, layer, fix.position);
        if frame.paper.intersects(&centre) {
            canvas.dot(centre, TEAM_RADIUS_MM, TEAM);
            let area = square_around(centre, TEAM_RADIUS_MM);
            labels.block(area);
            drawn.push((area, &field.team.profile.name));
        }
    }
    for (area, name) in drawn {
        let name = crate::shortened(name, 18);
        labels.place_beside(canvas, area, &name, TextStyle::bold(2.3).coloured(TEAM));
    }
}

/// Returns where the wind now blows from, if that is known and the search goes on.
pub fn wind_from(layer: &SearchLayer) -> Option<u16> {
    let subject = layer.subject;
    let winds = subject.search.details.winds.values();
    let latest = winds
        .filter(|wind| wind.since <= subject.now)
        .max_by_key(|wind| wind.since)?;
    latest.from.filter(|_| subject.search.is_open())
}

/// Draws an arrow that flies with the wind, in the frame's top left corner.
pub fn draw_wind(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer, labels: &mut Labels) {
    let Some(from) = wind_from(layer) else { return };
    let language = layer.subject.language;
    let corner = frame.paper.min();
    let area = Rect::new(corner, corner + xy(17.0, 15.0));
    canvas.fill([&outline(area)], (WHITE, 0.9));
    canvas.stroke([&outline(area)], Pen::solid(BLACK, 0.15));
    labels.block(area);

    let centre = corner + xy(8.5, 5.8);
    let upwind = step(f64::from(from)) * 4.3;
    draw_arrow(canvas, centre + upwind, centre - upwind, WIND);
    let caption = text!(
        language,
        "paper-wind-from",
        direction = language.compass_point(from)
    );
    canvas.label(
        corner + xy(8.5, 12.6),
        0.0,
        &caption,
        TextStyle::bold(2.5).coloured(WIND.ink.0),
    );
}
