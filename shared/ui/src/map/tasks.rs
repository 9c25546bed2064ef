//! Tasks on the map: their places, and what trailing dogs have shown.

use serde_json::json;
use stopa_domain::{Metres, Position};
use stopa_protocol::{Assignment, TaskKind};

use super::images::Symbol;
use super::markers::Marker;
use super::overlay::{Overlay, feature, lon_lat, overlay};
use crate::icons::Icon;
use crate::{icon, language, t};

const TASK_COLOUR: &str = "#0b5fa5";
const TRAIL_COLOUR: &str = "#7b2fbe";
/// The length of the arrow for a trail's direction. It says nothing of how far the dog went.
const ARROW_METRES: f64 = 200.0;

/// Returns the icon of a kind of task.
pub fn icon_of(kind: TaskKind) -> Icon {
    match kind {
        TaskKind::Sector => icon!("land-plot"),
        TaskKind::Route => icon!("route"),
        TaskKind::Place | TaskKind::Other => icon!("search"),
        TaskKind::Post => icon!("binoculars"),
        TaskKind::Trail => icon!("paw-print"),
    }
}

/// Returns the marker for the place of a task of this kind.
pub fn place_marker(kind: TaskKind, position: Position, label: String) -> Marker {
    Marker {
        symbol: Symbol::Task(icon_of(kind)),
        ..Marker::new(position, label, TASK_COLOUR)
    }
}

/// Returns the marker for where the trail of the task called `name` has ended.
pub fn end_marker(name: &str, position: Position) -> Marker {
    Marker {
        symbol: Symbol::Task(icon!("paw-print")),
        ..Marker::new(position, t!("trail-end", name = name), TRAIL_COLOUR)
    }
}

/// Returns the markers of a task's place and of its trail's end, as far as it has them. The place
/// of a task that is over is hollow. A click on either gives `task` and the task's id.
pub fn markers(task: &Assignment) -> Vec<Marker> {
    let place = task.place.map(|position| Marker {
        is_stale: !task.is_in_hand(),
        ..place_marker(task.kind, position, language::current().task_title(task))
    });
    let end = task.debrief.as_ref().and_then(|debrief| debrief.trail?.end);
    let end = end.map(|position| end_marker(&task.sector.name, position));
    let with_id = |marker| Marker {
        id: Some(format!("task{}", task.id)),
        ..marker
    };
    place.into_iter().chain(end).map(with_id).collect()
}

/// Returns the overlay of the tasks' scent trails, and of the `outlines` of covered ground.
///
/// A trail has a line from its start to its end, and an arrow in any direction that was given.
pub fn lines<'a>(
    tasks: impl IntoIterator<Item = &'a Assignment>,
    outlines: &[Vec<Position>],
) -> Overlay {
    let line = |points: Vec<Position>, is_trail: bool| {
        let colour = if is_trail { TRAIL_COLOUR } else { TASK_COLOUR };
        let points: Vec<_> = points.into_iter().map(lon_lat).collect();
        let properties = json!({ "colour": colour, "trail": is_trail });
        feature("LineString", points, &properties)
    };
    let mut features = Vec::new();
    for task in tasks {
        let trail = task.debrief.as_ref().and_then(|debrief| debrief.trail);
        let Some((start, trail)) = task.place.zip(trail) else {
            continue;
        };
        let tip = trail.bearing.map(|bearing| {
            let (east, north) = bearing.to_radians().sin_cos();
            start.moved(Metres(east * ARROW_METRES), Metres(north * ARROW_METRES))
        });
        for end in tip.into_iter().chain(trail.end) {
            features.push(line(vec![start, end], true));
        }
    }
    for corners in outlines {
        let ring = corners.iter().chain(corners.first());
        features.push(line(ring.copied().collect(), false));
    }
    overlay("tasks", features)
}
