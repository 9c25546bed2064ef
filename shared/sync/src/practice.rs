//! A made-up position for the demo: it drives to the meeting point, and in action sweeps the assigned sector.

use stopa_domain::{AssignmentId, Metres, Position, Status};
use stopa_protocol::Shape;

use crate::View;

/// Metres a second. Far faster than life, so that a demo takes minutes.
const DRIVING: Metres = Metres(150.0);
const WALKING: Metres = Metres(12.0);
const LANE_DEGREES: f64 = 0.0007;

pub struct Walker {
    position: Position,
    task: Option<AssignmentId>,
    /// The last is next.
    waypoints: Vec<Position>,
}

impl Walker {
    pub fn new(position: Position) -> Self {
        Self { position, task: None, waypoints: Vec::new() }
    }

    /// Where the team is one second later.
    pub fn step(&mut self, view: &View) -> Position {
        let task = view.assignments.last();
        if task.map(|task| task.id) != self.task {
            self.task = task.map(|task| task.id);
            self.waypoints = task.map(|task| lanes(&task.sector.shape)).unwrap_or_default();
        }
        let meeting_point = view.calls.iter().find(|call| call.is_joined()).map(|call| call.search.meeting_point());
        self.position = match (view.status, meeting_point, self.waypoints.last()) {
            (Status::OnDuty, Some(goal), _) => self.position.towards(goal, DRIVING),
            (Status::InAction, _, Some(&goal)) => self.position.towards(goal, WALKING),
            _ => self.position,
        };
        self.waypoints.pop_if(|goal| *goal == self.position);
        self.position
    }
}

/// To and fro across the shape.
fn lanes(shape: &Shape) -> Vec<Position> {
    let Some([_, south, _, north]) = shape.bounds() else { return Vec::new() };
    let mut waypoints = Vec::new();
    for lane in 0..((north - south) / LANE_DEGREES).round() as usize {
        let lat = south + (lane as f64 + 0.5) * LANE_DEGREES;
        let edges =
            shape.0.iter().flatten().flat_map(|ring| ring.windows(2)).filter(|e| (e[0][1] < lat) != (e[1][1] < lat));
        let crossings = edges.map(|e| e[0][0] + (e[1][0] - e[0][0]) * (lat - e[0][1]) / (e[1][1] - e[0][1]));
        let (west, east) = crossings.fold((f64::MAX, f64::MIN), |(west, east), lon| (west.min(lon), east.max(lon)));
        let margin = ((east - west) / 2.0).min(LANE_DEGREES / 2.0);
        let ends = if lane % 2 == 0 { [west + margin, east - margin] } else { [east - margin, west + margin] };
        waypoints.extend(ends.into_iter().filter_map(|lon| Position::new(lat, lon).ok()));
    }
    waypoints
}
