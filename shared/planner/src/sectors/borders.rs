//! The network of lines that a sector's border may follow.

use geo::{
    BoundingRect, Coord, Densify, Euclidean, Intersects, Length, Line, LineString, LinesIter,
    MultiPolygon,
};
use geo::{Rect, Simplify, Vector2DOps, coord};

use crate::raster::grown;
use crate::segments::{Segments, closest_point, length};

/// Lines this close are one line to a searcher. Keeping both would leave a sliver between them.
const SIDE_BY_SIDE_M: f64 = 7.0;
/// A path that stops this short of another line is taken to reach it.
pub const MAX_GAP_M: f64 = 30.0;
/// The longest straight cut from a dead end.
const MAX_EXTENSION_M: f64 = 400.0;
/// How far a joining line goes past its target, so that it crosses whichever way the lattice
/// rounds.
const OVERSHOOT_M: f64 = 0.3;

/// What a border follows on the ground. Where several run side by side, the earlier kind is
/// preferred.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum BorderKind {
    /// The edge of the region.
    Outline,
    /// The edge of water.
    Shore,
    /// A road, path, stream, power line or the like.
    Line,
    /// The line where one cover meets another.
    CoverEdge,
    /// A ridge or a gully.
    Relief,
    /// A straight cut, with nothing on the ground to follow.
    Cut,
}

/// The candidate borders that have been collected so far.
pub struct Borders {
    segments: Segments<BorderKind>,
    /// The last stretch of each open line, pointing outwards.
    ends: Vec<Line>,
}

impl Borders {
    /// Starts from the region's outline, and adds the parts of `lines` that lie in or near its box,
    /// the preferred kinds first.
    pub fn new(outline: &MultiPolygon, lines: &[(LineString, BorderKind)]) -> Self {
        let segments = Segments::new(outline.lines_iter().map(|line| (line, BorderKind::Outline)));
        let mut borders = Self {
            segments,
            ends: Vec::new(),
        };
        let Some(area) = outline.bounding_rect().map(|rect| grown(rect, MAX_GAP_M)) else {
            return borders;
        };

        let mut lines: Vec<_> = lines.iter().collect();
        lines.sort_by_key(|(_, kind)| *kind);
        for (line, kind) in lines {
            let segments: Vec<_> = line.lines().collect();
            let is_outside =
                |segment: &Line| !Rect::new(segment.start, segment.end).intersects(&area);
            for inside in segments.split(is_outside).filter(|run| !run.is_empty()) {
                let part = line_through(inside);
                if *kind == BorderKind::Shore {
                    borders.add(&part, *kind);
                } else {
                    borders.add_where_alone(&part, *kind);
                }
            }
        }
        borders
    }

    /// Returns all segments but those of the outline, which is the shape to be sliced.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        self.segments
            .iter()
            .filter(|&(_, kind)| kind != BorderKind::Outline)
            .map(|(line, _)| line)
    }

    /// Returns the best kind of border that a searcher has to go by at `point`.
    pub fn kind_at(&self, point: Coord) -> BorderKind {
        self.segments
            .within(point, SIDE_BY_SIDE_M)
            .map(|(_, kind)| kind)
            .min()
            .unwrap_or(BorderKind::Cut)
    }

    /// Adds the whole of `line`, and remembers its two ends.
    fn add(&mut self, line: &LineString, kind: BorderKind) {
        for segment in line.lines() {
            self.segments.insert(segment, kind);
        }
        self.ends.extend(end_stretch(line.coords().copied()));
        self.ends.extend(end_stretch(line.coords().rev().copied()));
    }

    /// Adds the stretches of `line` that do not run beside a known line, and ties their ends to
    /// that line.
    fn add_where_alone(&mut self, line: &LineString, kind: BorderKind) {
        let pieces: Vec<_> = Euclidean
            .densify(line, 2.0 * SIDE_BY_SIDE_M)
            .lines()
            .filter(|piece| piece.start != piece.end)
            .collect();
        // A piece runs beside a known line if both of its ends can be tied to one.
        let ties_of = |&piece: &Line| {
            let at_start = self.tie_to_parallel(piece, piece.start)?;
            let at_end = self.tie_to_parallel(piece, piece.end)?;
            Some((at_start, at_end))
        };
        let ties: Vec<_> = pieces.iter().map(ties_of).collect();

        let mut run_start = 0;
        for run in ties.chunk_by(|a, b| a.is_some() == b.is_some()) {
            let stretch = &pieces[run_start..run_start + run.len()];
            run_start += run.len();
            if let (Some(Some((first, _))), Some(Some((_, last)))) = (run.first(), run.last()) {
                self.join(*first, kind);
                self.join(*last, kind);
            } else {
                self.add(&line_through(stretch).simplify(1e-6), kind);
            }
        }
    }

    /// Returns the shortest link from `point` to a known segment that is close to it and runs
    /// within 30° of `piece`.
    fn tie_to_parallel(&self, piece: Line, point: Coord) -> Option<Line> {
        let is_parallel = |other: Line| {
            piece.delta().wedge_product(other.delta()).abs() < 0.5 * length(piece) * length(other)
        };
        self.segments
            .within(point, SIDE_BY_SIDE_M)
            .filter(|&(other, _)| is_parallel(other))
            .map(|(other, _)| Line::new(point, closest_point(other, point)))
            .min_by(|a, b| length(*a).total_cmp(&length(*b)))
    }

    /// Adds `link`, a little longer at its end so that it crosses the line that it leads to.
    fn join(&mut self, link: Line, kind: BorderKind) {
        if let Some(direction) = link.delta().try_normalize() {
            self.segments.insert(
                Line::new(link.start, link.end + direction * OVERSHOOT_M),
                kind,
            );
        }
    }

    /// Returns whether no other segment touches the tip of `end`.
    fn is_dead_end(&self, end: Line) -> bool {
        self.segments.within(end.end, OVERSHOOT_M).count() < 2
    }

    /// Returns the shortest link from the tip of `end` to another line within `reach` metres,
    /// trying each of the `turns` in degrees.
    fn shortest_link(&self, end: Line, turns: &[i32], reach: f64) -> Option<Line> {
        let heading = end.dy().atan2(end.dx());
        let links = turns.iter().filter_map(|&turn| {
            let (sin, cos) = (heading + f64::from(turn).to_radians()).sin_cos();
            let direction = coord! { x: cos, y: sin };
            let ray = Line::new(end.end, end.end + direction * reach);
            Some(Line::new(end.end, self.segments.first_hit(ray)?))
        });
        links.min_by(|a, b| length(*a).total_cmp(&length(*b)))
    }

    /// Joins each loose end to a line within [`MAX_GAP_M`]. The ends that have none stay in `ends`.
    pub fn close_gaps(&mut self) {
        for end in std::mem::take(&mut self.ends) {
            // A tip that all but touches a line may be rounded to either side of it.
            let touching: Vec<_> = self
                .segments
                .within(end.end, OVERSHOOT_M)
                .map(|(line, _)| line)
                .collect();
            let other_lines = touching
                .iter()
                .filter(|line| line.start != end.end && line.end != end.end);
            for line in other_lines {
                let across =
                    line.delta().left().try_normalize().unwrap_or_default() * 2.0 * OVERSHOOT_M;
                self.join(Line::new(end.end, end.end + across), BorderKind::Cut);
                self.join(Line::new(end.end, end.end - across), BorderKind::Cut);
            }

            if touching.len() < 2 {
                match self.shortest_link(end, &[0, -30, 30, -60, 60, -90, 90], MAX_GAP_M) {
                    Some(link) => self.join(link, BorderKind::Cut),
                    None => self.ends.push(end),
                }
            }
        }
    }

    /// Adds the stretches of ridges and gullies that lie where lines are needed, and away from
    /// better lines.
    pub fn add_relief(&mut self, lines: Vec<LineString>, needs_lines: impl Fn(Coord) -> bool) {
        let is_useless = |&point: &Coord| {
            !needs_lines(point) || self.segments.within(point, MAX_GAP_M).next().is_some()
        };
        let stretches: Vec<_> = lines
            .iter()
            .flat_map(|line| line.0.split(is_useless))
            .map(|run| LineString(run.to_vec()))
            .filter(|line| Euclidean.length(line) > 3.0 * MAX_GAP_M)
            .collect();
        for stretch in stretches {
            self.add(&stretch.simplify(2.0), BorderKind::Relief);
        }
    }

    /// Adds straight cuts ahead and to both sides of each dead end that lies where lines are
    /// needed.
    pub fn extend_dead_ends(&mut self, needs_lines: impl Fn(Coord) -> bool) {
        let mut ends = std::mem::take(&mut self.ends);
        ends.retain(|&end| self.is_dead_end(end) && needs_lines(end.end));
        for end in ends {
            let ahead = self.shortest_link(end, &[0, -15, 15, -30, 30], MAX_EXTENSION_M);
            // A cut much longer than the one ahead would never be chosen.
            let reach = ahead.map_or(MAX_EXTENSION_M, |link| {
                (1.5 * length(link)).min(MAX_EXTENSION_M)
            });
            let right = self.shortest_link(end, &[-60, -75, -90, -105], reach);
            let left = self.shortest_link(end, &[60, 75, 90, 105], reach);
            for link in [right, left, ahead].into_iter().flatten() {
                self.join(link, BorderKind::Cut);
            }
        }
    }

    /// Adds straight cuts, each a little longer at both ends so that it crosses the lines there.
    pub fn add_cuts(&mut self, cuts: Vec<Line>) {
        for cut in cuts {
            let back = cut.delta().try_normalize().unwrap_or_default() * OVERSHOOT_M;
            self.join(Line::new(cut.start - back, cut.end), BorderKind::Cut);
        }
    }
}

/// Returns the line that consists of consecutive `segments`.
fn line_through(segments: &[Line]) -> LineString {
    let starts = segments.iter().map(|segment| segment.start);
    starts.chain(segments.last().map(|last| last.end)).collect()
}

/// Returns the last stretch of a line, pointing outwards, or `None` if the line is too short to
/// have a direction. `points` are the line's, starting from the tip.
fn end_stretch(mut points: impl Iterator<Item = Coord>) -> Option<Line> {
    let tip = points.next()?;
    let back = points.find(|&point| (point - tip).magnitude() > SIDE_BY_SIDE_M)?;
    Some(Line::new(back, tip))
}
