//! Picks the points of the trails that one map needs.

use std::collections::BTreeMap;

use stopa_domain::{Metres, Timestamp, UserId};
use stopa_protocol::{LinePoint, Step, TrailLine, TrailLines};

use crate::tracking::trails::team_trail::{RankedPoint, TeamTrail};

/// Who is looking at the trails.
#[derive(Clone, Copy, PartialEq)]
pub enum Viewer {
    Commander,
    /// A team sees the others only in action, since the way there begins at their homes.
    Team(UserId),
}

/// The part of the trails that a map wants, and how exactly.
#[derive(Clone)]
pub struct TrailWindow {
    pub viewer: Viewer,
    /// The map's west, south, east and north, in degrees. `None` is everywhere.
    pub bounds: Option<[f64; 4]>,
    /// The time of the oldest point that is wanted.
    pub since: Option<Timestamp>,
    /// The teams that are wanted. Empty means all.
    pub teams: Vec<UserId>,
    /// How far a line may be from the trail.
    pub tolerance: Metres,
    /// The revision of an earlier answer for the same window. Only changes since then are wanted.
    pub after: Option<i64>,
}

impl Viewer {
    /// Returns about how many points one answer may hold. Compressed, that is about 400 kB for a
    /// commander and 25 kB for a team.
    pub fn max_points(self) -> usize {
        match self {
            Self::Commander => 60_000,
            Self::Team(_) => 4000,
        }
    }

    /// Returns whether the viewer may be sent this point of `user`'s trail. A team is not sent its
    /// own.
    pub fn may_see(self, user: UserId, trail: &TeamTrail, point: &RankedPoint) -> bool {
        match self {
            Self::Commander => true,
            Self::Team(viewer) => {
                viewer != user && (point.stored.point.searching || trail.kind.has_no_app())
            }
        }
    }
}

impl TrailWindow {
    /// Returns whether a box reaches into the window.
    fn overlaps(&self, [west, south, east, north]: [f64; 4]) -> bool {
        let Some([view_west, view_south, view_east, view_north]) = self.bounds else {
            return true;
        };
        west <= view_east && east >= view_west && south <= view_north && north >= view_south
    }

    /// Returns whether the step that leads to the point at `index` is drawn.
    fn shows_step(&self, user: UserId, trail: &TeamTrail, index: usize) -> bool {
        let Some([from, to]) = index
            .checked_sub(1)
            .and_then(|before| trail.points.get(before..=index))
        else {
            return false;
        };
        let is_shown = |point: &RankedPoint| {
            self.viewer.may_see(user, trail, point)
                && self
                    .since
                    .is_none_or(|since| point.stored.point.at >= since)
        };
        let [a, b] = [from, to].map(|point| point.stored.point.position);
        let bounds = [
            a.lon().min(b.lon()),
            a.lat().min(b.lat()),
            a.lon().max(b.lon()),
            a.lat().max(b.lat()),
        ];
        is_shown(from) && is_shown(to) && self.overlaps(bounds)
    }

    /// Calls `take` with each point, from the index `from` on, that a drawn step touches, and with
    /// its significance. The ends of each drawn stretch get an infinite one.
    fn visit(
        &self,
        user: UserId,
        trail: &TeamTrail,
        from: usize,
        mut take: impl FnMut(LinePoint, f32),
    ) {
        let blocks = trail.blocks.iter().filter(|block| {
            block.last >= from
                && self.overlaps(block.bounds)
                && self.since.is_none_or(|since| block.latest >= since)
        });
        let mut next = from;
        for block in blocks {
            next = next.max(block.first);
            let mut has_step_in = self.shows_step(user, trail, next);
            for index in next..=block.last {
                let has_step_out = self.shows_step(user, trail, index + 1);
                if has_step_in || has_step_out {
                    let RankedPoint {
                        stored,
                        step,
                        significance,
                    } = trail.points[index];
                    let step = if has_step_in { step } else { Step::Hidden };
                    let is_an_end = has_step_in != has_step_out || index == from;
                    let point = LinePoint {
                        index,
                        position: stored.point.position,
                        at: stored.point.at,
                        step,
                    };
                    let significance = if is_an_end {
                        f32::INFINITY
                    } else {
                        significance
                    };
                    take(point, significance);
                }
                has_step_in = has_step_out;
            }
            next = block.last + 1;
        }
    }
}

/// Returns `wanted`, or a higher tolerance if that is needed to leave only about `max_points`
/// points.
pub fn affordable_tolerance(mut significances: Vec<f32>, wanted: f32, max_points: usize) -> f32 {
    significances.retain(|&significance| significance >= wanted);
    if significances.len() <= max_points {
        return wanted;
    }
    let (_, first_dropped, _) =
        significances.select_nth_unstable_by(max_points, |a, b| b.total_cmp(a));
    first_dropped.next_up().min(f32::MAX)
}

/// A team's trail, from the first point that an answer has to look at.
struct WantedTrail<'a> {
    user: UserId,
    trail: &'a TeamTrail,
    from: usize,
}

/// Returns the simplified lines that `window` asks for. `revision` is that of `teams`.
pub fn lines(
    teams: &BTreeMap<UserId, TeamTrail>,
    revision: i64,
    window: &TrailWindow,
) -> TrailLines {
    // A change begins at the point before the first new one, so that the line stays joined.
    let first_wanted = |trail: &TeamTrail| match window.after {
        Some(revision) => Some(trail.first_after(revision)?.saturating_sub(1)),
        None => Some(0),
    };
    let wanted: Vec<_> = teams
        .iter()
        .filter(|(user, _)| window.teams.is_empty() || window.teams.contains(user))
        .filter_map(|(&user, trail)| {
            let from = first_wanted(trail)?;
            Some(WantedTrail { user, trail, from })
        })
        .collect();

    let mut significances = Vec::new();
    for &WantedTrail { user, trail, from } in &wanted {
        window.visit(user, trail, from, |_, significance| {
            significances.push(significance)
        });
    }
    let tolerance = affordable_tolerance(
        significances,
        window.tolerance.0 as f32,
        window.viewer.max_points(),
    );

    let mut lines = Vec::new();
    for WantedTrail { user, trail, from } in wanted {
        let mut points = Vec::new();
        window.visit(user, trail, from, |point, significance| {
            if significance >= tolerance {
                points.push(point);
            }
        });
        let searched =
            (window.viewer == Viewer::Commander).then(|| Metres(trail.searched_length().0.round()));
        // A backlog shifts the points after it, so then even a line with nothing to show has to be
        // cut.
        if !points.is_empty() || searched.is_some() || is_backlog(trail, from, window.after) {
            lines.push(TrailLine {
                searched,
                ..TrailLine::new(user, from, &points)
            });
        }
    }
    TrailLines {
        lines,
        tolerance: Metres(tolerance.into()),
        revision,
    }
}

/// Returns whether the new points lie before some that the reader may have already.
fn is_backlog(trail: &TeamTrail, from: usize, after: Option<i64>) -> bool {
    after.is_some_and(|revision| {
        trail
            .points
            .iter()
            .skip(from + 1)
            .any(|point| point.stored.arrival <= revision)
    })
}

#[cfg(test)]
mod tests {
    use stopa_domain::{Participant, Position};
    use stopa_protocol::TrailPoint;

    use super::*;
    use crate::tracking::db::trails::StoredPoint;

    const ALL: TrailWindow = TrailWindow {
        viewer: Viewer::Commander,
        bounds: None,
        since: None,
        teams: Vec::new(),
        tolerance: Metres(0.0),
        after: None,
    };

    fn place(east: f64, north: f64) -> Position {
        Position::new(50.0, 15.0)
            .unwrap()
            .moved(Metres(east), Metres(north))
    }

    /// Returns a point of a trail that goes 10 m east each 10 s, with a bend of 30 m at every
    /// hundredth step. The first 50 points are on the way to the search.
    fn point(number: i64, arrival: i64) -> StoredPoint {
        let north = if number % 100 == 0 { 30.0 } else { 0.0 };
        let position = place(number as f64 * 10.0, north);
        let point = TrailPoint {
            seq: number,
            position,
            at: Timestamp(number * 10_000),
            searching: number >= 50,
        };
        StoredPoint {
            point,
            is_vague: false,
            arrival,
        }
    }

    fn team(numbers: impl Iterator<Item = i64>) -> BTreeMap<UserId, TeamTrail> {
        let mut trail = TeamTrail::new(String::new(), Participant::Member);
        trail.add(numbers.map(|number| point(number, 1)).collect());
        [(1.into(), trail)].into()
    }

    fn drawn(teams: &BTreeMap<UserId, TeamTrail>, window: &TrailWindow) -> Vec<LinePoint> {
        let mut points = Vec::new();
        for line in lines(teams, 0, window).lines {
            line.apply_to(&mut points);
        }
        points
    }

    #[test]
    fn a_line_keeps_the_bends_that_its_tolerance_shows_and_where_searching_began() {
        let teams = team(0..250);
        let within = |metres| {
            let window = TrailWindow {
                tolerance: Metres(metres),
                ..ALL
            };
            drawn(&teams, &window)
        };
        let indexes = |metres| Vec::from_iter(within(metres).iter().map(|point| point.index));
        assert_eq!(indexes(5.0), [0, 1, 50, 99, 100, 101, 199, 200, 201, 249]);
        assert_eq!(indexes(40.0), [0, 50, 249]);
        let steps = Vec::from_iter(within(40.0).iter().map(|point| point.step));
        assert_eq!(steps, [Step::Hidden, Step::Guessed, Step::Searched]);
    }

    #[test]
    fn a_window_shows_only_its_steps_and_a_team_sees_no_way_from_home() {
        let teams = team(0..1000);
        let ends = |window: &TrailWindow| {
            let points = drawn(&teams, window);
            points
                .first()
                .zip(points.last())
                .map(|(first, last)| (first.index, first.step, last.index))
        };
        let south_west = place(2555.0, -50.0);
        let north_east = place(6005.0, 50.0);
        let bounds = Some([
            south_west.lon(),
            south_west.lat(),
            north_east.lon(),
            north_east.lat(),
        ]);
        assert_eq!(
            ends(&TrailWindow { bounds, ..ALL }),
            Some((255, Step::Hidden, 601))
        );
        assert_eq!(
            ends(&TrailWindow {
                since: Some(Timestamp(9_000_000)),
                ..ALL
            }),
            Some((900, Step::Hidden, 999))
        );
        assert_eq!(
            ends(&TrailWindow {
                viewer: Viewer::Team(2.into()),
                ..ALL
            }),
            Some((50, Step::Hidden, 999))
        );
        assert_eq!(
            ends(&TrailWindow {
                viewer: Viewer::Team(1.into()),
                ..ALL
            }),
            None
        );
    }

    #[test]
    fn increments_add_up_to_the_whole_even_when_a_backlog_follows_the_newest_fix() {
        let mut teams = team(0..300);
        let mut known = drawn(&teams, &ALL);
        let after = |revision| TrailWindow {
            after: Some(revision),
            ..ALL
        };
        for (revision, numbers) in [(1, 700..701), (2, 300..512), (3, 512..700), (4, 701..702)] {
            for trail in teams.values_mut() {
                let points = numbers.clone().map(|number| point(number, revision + 1));
                trail.add(points.collect());
            }
            let [line] = &lines(&teams, 0, &after(revision)).lines[..] else {
                panic!()
            };
            assert_eq!(line.from as i64, numbers.start.min(known.len() as i64) - 1);
            line.apply_to(&mut known);
            assert_eq!(known, drawn(&teams, &ALL), "{numbers:?}");
        }
        assert!(lines(&teams, 0, &after(5)).lines.is_empty());
    }

    #[test]
    fn too_many_points_raise_the_tolerance() {
        assert_eq!(affordable_tolerance(vec![1.0, 2.0, 3.0], 2.0, 2), 2.0);
        assert_eq!(
            affordable_tolerance(vec![1.0, 2.0, 3.0, f32::INFINITY], 0.0, 2),
            2.0_f32.next_up()
        );
    }
}
