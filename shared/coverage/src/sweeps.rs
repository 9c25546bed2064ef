//! From tracks to the pieces that earn credit: whose they are, how far they reach, and where the wind moves them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use geo::{Coord, coord};
use stopa_domain::{Metres, Timestamp, TrackPoint, Unit, UserId, credited};
use stopa_protocol::{Search, SearchLine, TrailPoint, Wind};

use crate::effort::Piece;
use crate::flanks::inner_steps;
use crate::plane::Plane;

/// A dog's strip moves upwind by this share of its reach. No study gives a figure.
const WIND_SHIFT: f64 = 0.5;

pub type Segments = Arc<Vec<Vec<TrackPoint>>>;

/// From the best witness of where a team's dog went to the worst.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub enum Source {
    Collar,
    File,
    Live,
}

#[derive(Debug, Clone)]
pub struct Track {
    pub id: String,
    pub team: Option<UserId>,
    pub unit: Unit,
    pub source: Source,
    pub segments: Segments,
    /// When the points with no time count from.
    pub known_at: Timestamp,
}

/// What a search says about how tracks count.
#[derive(Debug, Clone, Default)]
pub struct Method {
    pub reaches: BTreeMap<Unit, Metres>,
    pub winds: Vec<Wind>,
    pub lines: Vec<SearchLine>,
}

impl From<&Search> for Method {
    fn from(
        Search {
            reaches, details, ..
        }: &Search,
    ) -> Self {
        let winds = details.winds.values().copied().collect();
        let lines = details.lines.values().cloned().collect();
        Self {
            reaches: reaches.clone(),
            winds,
            lines,
        }
    }
}

/// The parts of a trail that were walked in action.
pub fn searched_parts(trail: &[TrailPoint]) -> Segments {
    let point = |own: &TrailPoint| TrackPoint {
        position: own.position,
        at: Some(own.at),
    };
    let parts = trail
        .split(|own| !own.searching)
        .filter(|part| !part.is_empty());
    Arc::new(parts.map(|part| part.iter().map(point).collect()).collect())
}

/// All that some pieces follow from, so that they are made again only when it changes.
pub struct Sweep {
    segments: Segments,
    /// For the middle of a line: the other flank, and the head count.
    line: Option<(Segments, u16)>,
    unit: Unit,
    /// When there is a better witness. A dog team's track is then only its handler's, and any other earns nothing.
    outranked: Vec<(Timestamp, Timestamp)>,
    reaches: BTreeMap<Unit, Metres>,
    winds: Vec<Wind>,
    known_at: Timestamp,
}

/// A segment with no times may have been walked at any time.
fn span(segment: &[TrackPoint]) -> (Timestamp, Timestamp) {
    let mut times = segment.iter().filter_map(|point| point.at);
    times
        .next()
        .map_or((Timestamp(i64::MIN), Timestamp(i64::MAX)), |first| {
            (first, times.next_back().unwrap_or(first))
        })
}

/// The parts of a track that `is_meant` picks by their times.
fn parts(track: &Track, is_meant: impl Fn(Option<Timestamp>) -> bool) -> Segments {
    let parts = track
        .segments
        .iter()
        .flat_map(|segment| segment.split(|point| !is_meant(point.at)));
    Arc::new(
        parts
            .filter(|part| !part.is_empty())
            .map(Vec::from)
            .collect(),
    )
}

/// A flank counts as its line's unit while it is in that line, and as its own otherwise.
fn by_unit(track: &Track, lines: &[SearchLine]) -> Vec<Track> {
    let lines: Vec<_> = lines
        .iter()
        .filter(|line| line.holds(&track.id, None))
        .collect();
    if lines.is_empty() {
        return vec![track.clone()];
    }
    let unit_at = |at| {
        lines
            .iter()
            .find(|line| line.holds(&track.id, at))
            .map_or(track.unit, |line| line.unit)
    };
    let units: BTreeSet<_> = lines
        .iter()
        .map(|line| line.unit)
        .chain([track.unit])
        .collect();
    let part = |unit: Unit| Track {
        id: format!("{} {unit}", track.id),
        unit,
        segments: parts(track, |at| unit_at(at) == unit),
        ..track.clone()
    };
    units.into_iter().map(part).collect()
}

/// Whether `other` says better where the searcher of `track` went. A team has one dog, but may have several people,
/// so for those only a phone gives way to a file.
fn is_better_witness(other: &Track, track: &Track) -> bool {
    let leads = match (track.unit, other.source == track.source) {
        (Unit::Dog, true) => other.source == Source::File && other.id < track.id,
        (Unit::Dog, false) => other.source < track.source,
        (_, is_alike) => !is_alike && track.source == Source::Live,
    };
    leads && other.team.is_some() && (other.team, other.unit) == (track.team, track.unit)
}

/// One for each track and each line, by a key that stays the same.
pub fn sweeps(tracks: &[Track], method: &Method) -> BTreeMap<String, Sweep> {
    let plain = |track: &Track| Sweep {
        segments: track.segments.clone(),
        line: None,
        unit: track.unit,
        outranked: Vec::new(),
        reaches: method.reaches.clone(),
        winds: method.winds.clone(),
        known_at: track.known_at,
    };
    let middles = method.lines.iter().enumerate().filter_map(|(index, line)| {
        let [left, right] = line
            .flanks
            .each_ref()
            .map(|id| tracks.iter().find(|track| track.id == *id));
        let [own, other] =
            [left?, right?].map(|flank| parts(flank, |at| line.holds(&flank.id, at)));
        let middle = Sweep {
            segments: own,
            line: Some((other, line.heads)),
            unit: line.unit,
            ..plain(left?)
        };
        Some((format!("line {index}"), middle))
    });
    let walks: Vec<_> = tracks
        .iter()
        .flat_map(|track| by_unit(track, &method.lines))
        .collect();
    let sweep = |track: &Track| {
        let better = walks.iter().filter(|other| is_better_witness(other, track));
        let segments = better.flat_map(|other| other.segments.iter());
        let outranked = if track.unit == Unit::Dog {
            segments.map(|segment| span(segment)).collect()
        } else {
            let stretches = segments.flat_map(|segment| credited(segment, track.unit));
            stretches
                .filter_map(|stretch| stretch.first()?.at.zip(stretch.last()?.at))
                .collect()
        };
        (
            track.id.clone(),
            Sweep {
                outranked,
                ..plain(track)
            },
        )
    };
    walks.iter().map(sweep).chain(middles).collect()
}

impl Sweep {
    /// A track has a part for each segment. The middle of a line is one part.
    pub fn part_count(&self) -> usize {
        if self.line.is_some() {
            1
        } else {
            self.segments.len()
        }
    }

    /// How many of the first parts have the same pieces in both.
    pub fn parts_shared_with(&self, old: &Self) -> usize {
        let Self {
            segments,
            line,
            unit,
            outranked,
            reaches,
            winds,
            known_at,
        } = self;
        let terms = (line, unit, outranked, reaches, winds, known_at);
        if terms
            != (
                &old.line,
                &old.unit,
                &old.outranked,
                &old.reaches,
                &old.winds,
                &old.known_at,
            )
        {
            0
        } else if Arc::ptr_eq(segments, &old.segments) {
            self.part_count()
        } else if line.is_some() {
            usize::from(*segments == old.segments)
        } else {
            segments
                .iter()
                .zip(old.segments.iter())
                .take_while(|(new, old)| new == old)
                .count()
        }
    }

    pub fn pieces(&self, part: usize, plane: &Plane) -> Vec<Piece> {
        let stretches = |segments: &[Vec<TrackPoint>]| -> Vec<Vec<_>> {
            let stretches = segments
                .iter()
                .flat_map(|segment| credited(segment, self.unit));
            stretches
                .map(|stretch| {
                    stretch
                        .iter()
                        .map(|point| (plane.place(point.position), point.at))
                        .collect()
                })
                .collect()
        };
        let own = stretches(if self.line.is_some() {
            &self.segments
        } else {
            &self.segments[part..=part]
        });
        let steps = match (&self.line, self.reaches.get(&self.unit)) {
            (Some((other, heads)), Some(reach)) => {
                inner_steps([own, stretches(other)], *heads, reach.0)
            }
            _ => own
                .iter()
                .flat_map(|stretch| stretch.windows(2))
                .map(|step| (step[0].0, step[1].0, step[1].1))
                .collect(),
        };
        steps
            .into_iter()
            .filter_map(|(from, to, at)| self.piece(from, to, at))
            .collect()
    }

    /// None if it earns nothing, as for a unit that the table gives no reach.
    fn piece(&self, from: Coord, to: Coord, at: Option<Timestamp>) -> Option<Piece> {
        let is_outranked = self
            .outranked
            .iter()
            .any(|&(start, end)| at.is_none_or(|at| (start..=end).contains(&at)));
        let unit = if is_outranked {
            (self.unit == Unit::Dog).then_some(Unit::Line)?
        } else {
            self.unit
        };
        let reach = *self.reaches.get(&unit)?;
        let blowing = self
            .winds
            .iter()
            .filter(|wind| unit == Unit::Dog && wind.since <= at.unwrap_or(Timestamp(i64::MIN)));
        let upwind = blowing
            .max_by_key(|wind| wind.since)
            .and_then(|wind| wind.from)
            .map_or_else(Coord::zero, |degrees| {
                let (east, north) = f64::from(degrees).to_radians().sin_cos();
                (coord! { x: east, y: north }) * (WIND_SHIFT * reach.0)
            });
        let sweep_width = unit.sweep_width(reach).0;
        let at = at.unwrap_or(self.known_at);
        Some(Piece {
            from: from + upwind,
            to: to + upwind,
            reach: reach.0,
            sweep_width,
            at,
        })
    }
}
