//! A simulated position for the demo. It drives to the meeting point, and in action sweeps the
//! assigned sector.

use stopa_domain::{AssignmentId, Metres, Position, Status};

use crate::View;

/// How far a team drives in a second. It is far faster than life, so that a demo takes minutes.
const DRIVING_STEP: Metres = Metres(150.0);
/// How far a team walks in a second. It is fast too, but still counts as searching.
const WALKING_STEP: Metres = Metres(6.3);
const LANE_SPACING: Metres = Metres(95.0);

/// A simulated team, which moves as its phone's [`View`] tells it to.
pub struct Walker {
    position: Position,
    /// Whether the team leaves out the last quarter of each sweep.
    pub cuts_corners: bool,
    task: Option<AssignmentId>,
    /// The points still to be visited, with the next one last.
    waypoints: Vec<Position>,
}

impl Walker {
    pub fn new(position: Position) -> Self {
        Self {
            position,
            cuts_corners: false,
            task: None,
            waypoints: Vec::new(),
        }
    }

    /// Whether the team has reached the end of its route through the sector of `task`.
    pub fn has_swept(&self, task: AssignmentId) -> bool {
        self.task == Some(task) && self.waypoints.is_empty()
    }

    /// Moves the team on by one second, and returns its new position.
    pub fn step(&mut self, view: &View) -> Position {
        let task = view.assignments.iter().find(|task| task.is_in_hand());
        if task.map(|task| task.id) != self.task {
            self.task = task.map(|task| task.id);
            self.waypoints = task
                .map(|task| self.route_through_sector(&task.sector))
                .unwrap_or_default();
        }
        let meeting_point = view
            .calls
            .iter()
            .find(|call| call.is_joined())
            .map(|call| call.search.meeting_point());
        self.position = match (view.status, meeting_point, self.waypoints.last()) {
            (Status::OnDuty, Some(goal), _) => self.position.towards(goal, DRIVING_STEP),
            (Status::InAction, _, Some(&goal)) => self.position.towards(goal, WALKING_STEP),
            _ => self.position,
        };
        self.waypoints.pop_if(|goal| *goal == self.position);
        self.position
    }

    /// Returns the waypoints through `sector`, in reverse order, to be walked from the nearer end.
    fn route_through_sector(&self, sector: &stopa_protocol::Sector) -> Vec<Position> {
        let mut route: Vec<_> = match &sector.line_task {
            Some(task) => task
                .route
                .0
                .iter()
                .flatten()
                .filter_map(|&[lon, lat]| Position::new(lat, lon).ok())
                .collect(),
            None => stopa_coverage::route_through(&sector.shape, LANE_SPACING),
        };
        let distance = |end: Option<&Position>| end.map(|&end| self.position.distance_to(end));
        if distance(route.first()) < distance(route.last()) {
            route.reverse();
        }
        let skipped = if self.cuts_corners && sector.line_task.is_none() {
            route.len().div_ceil(4) + 1
        } else {
            0
        };
        route.split_off(skipped.min(route.len()))
    }
}

#[cfg(test)]
mod tests {
    use stopa_coverage::{Method, Source, Survey, Track};
    use stopa_domain::{Tables, Timestamp, TrackPoint, Unit};
    use stopa_protocol::{Assignment, Shape};

    use super::*;

    #[test]
    fn a_sweep_counts_as_searching_and_a_cut_corner_is_a_hole() {
        let shape = Shape(vec![vec![vec![
            [15.0, 50.0],
            [15.007, 50.0],
            [15.006, 50.004],
            [15.001, 50.0035],
            [15.0, 50.0],
        ]]]);
        let start = Position::new(50.0, 15.0).unwrap();
        let sector = serde_json::json!({
            "name": "A1",
            "terrain": "cover-easy",
            "area_ha": 18,
            "label_at": start,
            "shape": shape,
            "straight_cuts": [],
            "state": "in-progress",
            "revision": 1
        });
        let sector = serde_json::from_value(sector).unwrap();
        let assigned_at = Timestamp::default();
        let task = Assignment::new(1.into(), 1.into(), 1.into(), sector, assigned_at);
        let view = View {
            status: Status::InAction,
            assignments: vec![task.clone()],
            ..View::default()
        };
        let holes = [false, true].map(|cuts_corners| {
            let mut walker = Walker {
                cuts_corners,
                ..Walker::new(start)
            };
            let points = (0..600).map(|second| TrackPoint {
                position: walker.step(&view),
                at: Some(Timestamp(second * 1000)),
            });
            let segments = vec![points.collect()].into();
            assert!(walker.has_swept(task.id));
            let track = Track {
                id: String::new(),
                team: None,
                unit: Unit::Dog,
                source: Source::Live,
                segments,
                known_at: assigned_at,
            };
            let mut survey = Survey::default();
            let method = Method {
                reaches: Tables::default().coverage,
                ..Method::default()
            };
            survey.update([(&task.sector).into()], &[], &[track], &method, None);
            survey.coverage(task.search).sectors[0].holes.len()
        });
        assert_eq!(holes, [0, 1]);
    }
}
