//! The network of lines that a sector's border may follow.

use geo::{
    BoundingRect, Coord, Densify, Euclidean, Intersects, Length, Line, LineString, LinesIter,
    MultiPolygon,
};
use geo::{Rect, Simplify, Vector2DOps, coord};

use crate::raster::grown;
use crate::segments::{Segments, foot, length};

/// Lines this close are one line to a searcher. Keeping both would leave a sliver between them.
const SIDE_BY_SIDE: f64 = 7.0;
/// A path that stops this short of another line is taken to reach it.
pub const GAP: f64 = 30.0;
/// The longest straight cut from a dead end.
const REACH: f64 = 400.0;
/// Carries a joining line across its target, whichever way the lattice rounds.
const OVERSHOOT: f64 = 0.3;

/// In order of preference, where several run side by side.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum BorderKind {
    /// The edge of the region.
    Outline,
    Shore,
    /// A road, path, stream, power line or the like.
    Line,
    CoverEdge,
    /// A ridge or a gully.
    Relief,
    Cut,
}

pub struct Borders {
    segments: Segments<BorderKind>,
    /// The last stretch of each open line, pointing outwards.
    ends: Vec<Line>,
}

impl Borders {
    pub fn new(outline: &MultiPolygon, lines: &[(LineString, BorderKind)]) -> Self {
        let segments = Segments::new(outline.lines_iter().map(|line| (line, BorderKind::Outline)));
        let mut borders = Self {
            segments,
            ends: Vec::new(),
        };
        let Some(area) = outline.bounding_rect().map(|rect| grown(rect, GAP)) else {
            return borders;
        };
        let mut lines: Vec<_> = lines.iter().collect();
        lines.sort_by_key(|(_, kind)| *kind);
        for (line, kind) in lines {
            let segments: Vec<_> = line.lines().collect();
            let is_outside =
                |segment: &Line| !Rect::new(segment.start, segment.end).intersects(&area);
            for inside in segments.split(is_outside).filter(|run| !run.is_empty()) {
                let part = inside
                    .iter()
                    .map(|segment| segment.start)
                    .chain(inside.last().map(|last| last.end))
                    .collect();
                if *kind == BorderKind::Shore {
                    borders.add(&part, *kind)
                } else {
                    borders.add_where_alone(&part, *kind)
                }
            }
        }
        borders
    }

    /// All but the outline, which is the shape to be sliced.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        self.segments
            .iter()
            .filter(|&(_, kind)| kind != BorderKind::Outline)
            .map(|(line, _)| line)
    }

    /// The best thing that a searcher has to go by at `point`.
    pub fn kind_at(&self, point: Coord) -> BorderKind {
        self.segments
            .within(point, SIDE_BY_SIDE)
            .map(|(_, kind)| kind)
            .min()
            .unwrap_or(BorderKind::Cut)
    }

    fn add(&mut self, line: &LineString, kind: BorderKind) {
        line.lines()
            .for_each(|segment| self.segments.insert(segment, kind));
        let points = &line.0;
        let outwards = |tip: Coord, mut inner: &mut dyn Iterator<Item = &Coord>| {
            let back = Iterator::find(&mut inner, |&&point| {
                (point - tip).magnitude() > SIDE_BY_SIDE
            })?;
            Some(Line::new(*back, tip))
        };
        if let [first, .., last] = points[..] {
            self.ends.extend(
                outwards(first, &mut points.iter())
                    .into_iter()
                    .chain(outwards(last, &mut points.iter().rev())),
            );
        }
    }

    /// Adds the stretches of `line` that do not run beside a known line, and ties their ends to that line.
    fn add_where_alone(&mut self, line: &LineString, kind: BorderKind) {
        let pieces: Vec<_> = Euclidean
            .densify(line, 2.0 * SIDE_BY_SIDE)
            .lines()
            .filter(|l| l.start != l.end)
            .collect();
        let beside = |piece: &Line, point: Coord| {
            let is_parallel = |other: Line| {
                piece.delta().wedge_product(other.delta()).abs()
                    < 0.5 * length(*piece) * length(other)
            };
            let others = self
                .segments
                .within(point, SIDE_BY_SIDE)
                .filter(|&(other, _)| is_parallel(other));
            others
                .map(|(other, _)| Line::new(point, foot(other, point)))
                .min_by(|a, b| length(*a).total_cmp(&length(*b)))
        };
        let ties: Vec<_> = pieces
            .iter()
            .map(|p| beside(p, p.start).and_then(|tie| Some((tie, beside(p, p.end)?))))
            .collect();
        let mut at = 0;
        for run in ties.chunk_by(|a, b| a.is_some() == b.is_some()) {
            let stretch = &pieces[at..at + run.len()];
            at += run.len();
            if let (Some(Some((first, _))), Some(Some((_, last)))) = (run.first(), run.last()) {
                self.join(*first, kind);
                self.join(*last, kind);
            } else {
                let points = stretch
                    .iter()
                    .map(|piece| piece.start)
                    .chain(stretch.last().map(|piece| piece.end));
                self.add(&points.collect::<LineString>().simplify(1e-6), kind);
            }
        }
    }

    fn join(&mut self, link: Line, kind: BorderKind) {
        if let Some(direction) = link.delta().try_normalize() {
            self.segments.insert(
                Line::new(link.start, link.end + direction * OVERSHOOT),
                kind,
            );
        }
    }

    fn is_dead_end(&self, end: Line) -> bool {
        self.segments.within(end.end, OVERSHOOT).count() < 2
    }

    /// The shortest way on from `end` to another line, among the given turns in degrees.
    fn way_on(&self, end: Line, turns: &[i32], reach: f64) -> Option<Line> {
        let heading = end.dy().atan2(end.dx());
        let ways = turns.iter().filter_map(|&turn| {
            let (sin, cos) = (heading + f64::from(turn).to_radians()).sin_cos();
            let hit = self.segments.first_hit(Line::new(
                end.end,
                end.end + coord! { x: cos, y: sin } * reach,
            ))?;
            Some(Line::new(end.end, hit))
        });
        ways.min_by(|a, b| length(*a).total_cmp(&length(*b)))
    }

    pub fn close_gaps(&mut self) {
        for end in std::mem::take(&mut self.ends) {
            // A tip that all but touches a line may be rounded to either side of it.
            let touching: Vec<_> = self
                .segments
                .within(end.end, OVERSHOOT)
                .map(|(line, _)| line)
                .collect();
            for line in touching
                .iter()
                .filter(|line| line.start != end.end && line.end != end.end)
            {
                let across =
                    line.delta().left().try_normalize().unwrap_or_default() * 2.0 * OVERSHOOT;
                self.join(Line::new(end.end, end.end + across), BorderKind::Cut);
                self.join(Line::new(end.end, end.end - across), BorderKind::Cut);
            }
            if touching.len() < 2 {
                match self.way_on(end, &[0, -30, 30, -60, 60, -90, 90], GAP) {
                    Some(link) => self.join(link, BorderKind::Cut),
                    None => self.ends.push(end),
                }
            }
        }
    }

    /// Adds the stretches of ridges and gullies that lie where they are `needed`, and away from better lines.
    pub fn add_relief(&mut self, lines: Vec<LineString>, needed: impl Fn(Coord) -> bool) {
        let is_useless =
            |&point: &Coord| !needed(point) || self.segments.within(point, GAP).next().is_some();
        let stretches = lines
            .iter()
            .flat_map(|line| line.0.split(is_useless))
            .map(|run| LineString(run.to_vec()));
        for stretch in stretches
            .filter(|line| Euclidean.length(line) > 3.0 * GAP)
            .collect::<Vec<_>>()
        {
            self.add(&stretch.simplify(2.0), BorderKind::Relief);
        }
    }

    /// Offers straight cuts ahead and to both sides of each dead end that lies where they are `needed`.
    pub fn extend_dead_ends(&mut self, needed: impl Fn(Coord) -> bool) {
        let mut ends = std::mem::take(&mut self.ends);
        ends.retain(|&end| self.is_dead_end(end) && needed(end.end));
        for end in ends {
            let ahead = self.way_on(end, &[0, -15, 15, -30, 30], REACH);
            // A cut much longer than the one ahead would never be chosen.
            let reach = ahead.map_or(REACH, |link| (1.5 * length(link)).min(REACH));
            let sideways = [[-60, -75, -90, -105], [60, 75, 90, 105]]
                .map(|turns| self.way_on(end, &turns, reach));
            sideways
                .into_iter()
                .chain([ahead])
                .flatten()
                .for_each(|link| self.join(link, BorderKind::Cut));
        }
    }

    pub fn add_cuts(&mut self, cuts: Vec<Line>) {
        for cut in cuts {
            let back = cut.delta().try_normalize().unwrap_or_default() * OVERSHOOT;
            self.join(Line::new(cut.start - back, cut.end), BorderKind::Cut);
        }
    }
}
