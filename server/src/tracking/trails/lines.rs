//! Picks the points of the trails that one map needs.

use std::collections::BTreeMap;

use stopa_domain::{Metres, Timestamp, UserId};
use stopa_protocol::{LinePoint, Step, TrailLine, TrailLines};

use crate::tracking::trails::team_trail::{Point, TeamTrail};

/// Who is looking.
#[derive(Clone, Copy, PartialEq)]
pub enum Viewer {
    Commander,
    /// A team sees the others only in action, since the way there begins at their homes.
    Team(UserId),
}

/// The part of the trails that is wanted, and how exactly.
#[derive(Clone)]
pub struct Window {
    pub viewer: Viewer,
    /// West, south, east and north.
    pub bounds: Option<[f64; 4]>,
    pub since: Option<Timestamp>,
    /// Empty for all.
    pub teams: Vec<UserId>,
    pub tolerance: Metres,
    /// The revision of an earlier answer for the same window.
    pub after: Option<i64>,
}

impl Viewer {
    /// About 400 kB and 25 kB, packed.
    pub fn most_points(self) -> usize {
        if self == Self::Commander {
            60_000
        } else {
            4000
        }
    }

    pub fn may_see(self, user: UserId, trail: &TeamTrail, point: &Point) -> bool {
        self == Self::Commander
            || (self != Self::Team(user)
                && (point.stored.point.searching || trail.kind.has_no_app()))
    }
}

impl Window {
    fn overlaps(&self, [west, south, east, north]: [f64; 4]) -> bool {
        self.bounds.is_none_or(|view| {
            west <= view[2] && east >= view[0] && south <= view[3] && north >= view[1]
        })
    }

    /// Whether the step that leads to the point at `index` is drawn.
    fn shows_step(&self, user: UserId, trail: &TeamTrail, index: usize) -> bool {
        let Some([from, to]) = index
            .checked_sub(1)
            .and_then(|before| trail.points.get(before..=index))
        else {
            return false;
        };
        let is_shown = |point: &Point| {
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

    /// Each point from the index `from` on that a drawn step touches, with its significance.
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
            let mut is_reached = self.shows_step(user, trail, next);
            for index in next..=block.last {
                let is_left = self.shows_step(user, trail, index + 1);
                if is_reached || is_left {
                    let Point {
                        stored,
                        step,
                        significance,
                    } = trail.points[index];
                    let step = if is_reached { step } else { Step::Hidden };
                    let is_an_end = is_reached != is_left || index == from;
                    let point = LinePoint {
                        index,
                        position: stored.point.position,
                        at: stored.point.at,
                        step,
                    };
                    take(
                        point,
                        if is_an_end {
                            f32::INFINITY
                        } else {
                            significance
                        },
                    );
                }
                is_reached = is_left;
            }
            next = block.last + 1;
        }
    }
}

/// The least significance that leaves about `most` points, or `wanted` if that leaves fewer.
pub fn affordable_tolerance(mut significances: Vec<f32>, wanted: f32, most: usize) -> f32 {
    significances.retain(|&significance| significance >= wanted);
    if significances.len() <= most {
        return wanted;
    }
    significances
        .select_nth_unstable_by(most, |a, b| b.total_cmp(a))
        .1
        .next_up()
        .min(f32::MAX)
}

pub fn lines(teams: &BTreeMap<UserId, TeamTrail>, revision: i64, window: &Window) -> TrailLines {
    let wanted = teams
        .iter()
        .filter(|(user, _)| window.teams.is_empty() || window.teams.contains(user));
    // A change begins at the point before the first new one, so that the line stays joined.
    let first_wanted = |trail: &TeamTrail| match window.after {
        Some(revision) => Some(trail.first_after(revision)?.saturating_sub(1)),
        None => Some(0),
    };
    let changed: Vec<_> = wanted
        .filter_map(|(&user, trail)| Some((user, trail, first_wanted(trail)?)))
        .collect();
    let mut significances = Vec::new();
    for &(user, trail, from) in &changed {
        window.visit(user, trail, from, |_, significance| {
            significances.push(significance)
        });
    }
    let tolerance = affordable_tolerance(
        significances,
        window.tolerance.0 as f32,
        window.viewer.most_points(),
    );
    let line = |(user, trail, from): (UserId, &TeamTrail, usize)| {
        let mut points = Vec::new();
        window.visit(user, trail, from, |point, significance| {
            points.extend((significance >= tolerance).then_some(point))
        });
        let searched =
            (window.viewer == Viewer::Commander).then(|| Metres(trail.searched_length().0.round()));
        // A backlog shifts the points after it, so then even a line with nothing to show has to be cut.
        let is_of_use =
            !points.is_empty() || searched.is_some() || is_backlog(trail, from, window.after);
        is_of_use.then(|| TrailLine {
            searched,
            ..TrailLine::new(user, from, &points)
        })
    };
    TrailLines {
        lines: changed.into_iter().filter_map(line).collect(),
        tolerance: Metres(tolerance.into()),
        revision,
    }
}

/// Whether points that the reader may have follow the new ones.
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
    use crate::tracking::db::trails::StoredPoint;
    use stopa_domain::{Participant, Position};
    use stopa_protocol::TrailPoint;

    use super::*;

    const ALL: Window = Window {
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

    /// 10 m east each 10 s, with a bend of 30 m at every hundredth step. The first 50 are on the way there.
    fn point(number: i64, arrival: i64) -> StoredPoint {
        let position = place(
            number as f64 * 10.0,
            if number % 100 == 0 { 30.0 } else { 0.0 },
        );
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

    fn drawn(teams: &BTreeMap<UserId, TeamTrail>, window: &Window) -> Vec<LinePoint> {
        let mut points = Vec::new();
        lines(teams, 0, window)
            .lines
            .iter()
            .for_each(|line| line.apply_to(&mut points));
        points
    }

    #[test]
    fn a_line_keeps_the_bends_that_its_tolerance_shows_and_where_searching_began() {
        let teams = team(0..250);
        let indexes = |metres| {
            Vec::from_iter(
                drawn(
                    &teams,
                    &Window {
                        tolerance: Metres(metres),
                        ..ALL
                    },
                )
                .iter()
                .map(|point| point.index),
            )
        };
        assert_eq!(indexes(5.0), [0, 1, 50, 99, 100, 101, 199, 200, 201, 249]);
        assert_eq!(indexes(40.0), [0, 50, 249]);
        let steps = Vec::from_iter(
            drawn(
                &teams,
                &Window {
                    tolerance: Metres(40.0),
                    ..ALL
                },
            )
            .iter()
            .map(|point| point.step),
        );
        assert_eq!(steps, [Step::Hidden, Step::Guessed, Step::Searched]);
    }

    #[test]
    fn a_window_shows_only_its_steps_and_a_team_sees_no_way_from_home() {
        let teams = team(0..1000);
        let ends = |window: &Window| {
            let points = drawn(&teams, window);
            points
                .first()
                .zip(points.last())
                .map(|(first, last)| (first.index, first.step, last.index))
        };
        let [south_west, north_east] = [place(2555.0, -50.0), place(6005.0, 50.0)];
        let bounds = Some([
            south_west.lon(),
            south_west.lat(),
            north_east.lon(),
            north_east.lat(),
        ]);
        assert_eq!(
            ends(&Window { bounds, ..ALL }),
            Some((255, Step::Hidden, 601))
        );
        assert_eq!(
            ends(&Window {
                since: Some(Timestamp(9_000_000)),
                ..ALL
            }),
            Some((900, Step::Hidden, 999))
        );
        assert_eq!(
            ends(&Window {
                viewer: Viewer::Team(2.into()),
                ..ALL
            }),
            Some((50, Step::Hidden, 999))
        );
        assert_eq!(
            ends(&Window {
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
        for (revision, numbers) in [(1, 700..701), (2, 300..512), (3, 512..700), (4, 701..702)] {
            teams.values_mut().for_each(|trail| {
                trail.add(
                    numbers
                        .clone()
                        .map(|number| point(number, revision + 1))
                        .collect(),
                )
            });
            let [line] = &lines(
                &teams,
                0,
                &Window {
                    after: Some(revision),
                    ..ALL
                },
            )
            .lines[..] else {
                panic!()
            };
            assert_eq!(line.from as i64, numbers.start.min(known.len() as i64) - 1);
            line.apply_to(&mut known);
            assert_eq!(known, drawn(&teams, &ALL), "{numbers:?}");
        }
        assert!(
            lines(
                &teams,
                0,
                &Window {
                    after: Some(5),
                    ..ALL
                }
            )
            .lines
            .is_empty()
        );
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
