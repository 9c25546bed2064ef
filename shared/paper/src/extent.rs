//! The ground that a map must show, in metres.

use geo::{Coord, CoordsIter, Rect};
use stopa_domain::{MarkKind, Position, SectorState};
use stopa_planner::raster::{grown, square_around};

use crate::frame::bounds;
use crate::search_layer::SearchLayer;
use crate::searched;

/// How far from the sectors a track, a mark or a team may be and still widen a map of the work. One
/// receiver that was left on in a car must not shrink the search to a dot.
const MAX_STRAY_M: f64 = 1000.0;
/// How far a map of the work reaches around the last sighting at least.
const MIN_RADIUS_M: f64 = 400.0;

/// Returns the last sighting, and the find if it is on the region's map.
fn ends(layer: &SearchLayer) -> Vec<Coord> {
    let region = layer.subject.region;
    let find = layer.subject.search.find.map(|find| find.position);
    let find = find.filter(|&position| region.contains(position));
    let mut points = vec![layer.last_seen()];
    points.extend(find.map(|position| region.utm().place(position)));
    points
}

/// Returns the box around the sectors, the last sighting and the find.
pub fn of_search(layer: &SearchLayer) -> Rect {
    let corners = layer
        .sectors
        .iter()
        .flat_map(|(_, shape)| shape.coords_iter());
    bounds(corners.chain(ends(layer))).unwrap_or(square_around(layer.last_seen(), 0.0))
}

/// Returns the box around where the work has been: the sectors that were begun, the tracks, the
/// tasks, the marks, the last sighting and the find. Before any work it is the whole search.
pub fn of_work(layer: &SearchLayer) -> Rect {
    let subject = layer.subject;
    let operations = layer.operations;
    let whole = of_search(layer);
    let mut points = Vec::new();
    for (sector, shape) in &layer.sectors {
        let is_begun = matches!(
            sector.state,
            SectorState::InProgress | SectorState::Finished
        );
        if is_begun || searched::worked(subject, sector).is_some() {
            points.extend(shape.coords_iter());
        }
    }

    let tracks = subject.searched.iter().flat_map(|effort| &effort.tracks);
    let walked = tracks.flat_map(|track| track.stretches.iter().flatten());
    let mut places: Vec<Position> = Vec::new();
    for task in &operations.tasks {
        places.extend(task.place);
        places.extend(task.debrief.as_ref().and_then(|debrief| debrief.trail?.end));
    }
    // A mast stands far from where its phone was.
    let marks = operations.marks_for(layer.readers);
    let marks = marks.filter(|message| {
        message
            .mark
            .is_some_and(|mark| mark.kind != MarkKind::Phone)
    });
    places.extend(marks.filter_map(|message| message.mark_place()));
    let near = grown(whole, MAX_STRAY_M);
    let others = walked.map(|point| point.position).chain(places);
    let others = others.map(|position| subject.region.utm().place(position));
    let others = bounds(others.filter(|point| geo::Intersects::intersects(&near, point)));
    points.extend(others.iter().flat_map(|area| [area.min(), area.max()]));

    if points.is_empty() {
        return whole;
    }
    let around = square_around(layer.last_seen(), MIN_RADIUS_M);
    points.extend([around.min(), around.max()]);
    bounds(points.into_iter().chain(ends(layer))).unwrap_or(whole)
}
