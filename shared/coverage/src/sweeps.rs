//! From tracks to the pieces that earn credit: whose they are, how far they reach, and where the
//! wind moves them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use geo::{Coord, coord};
use stopa_domain::{Metres, Timestamp, TrackPoint, Unit, UserId, credited_stretches};
use stopa_protocol::{Search, SearchLine, TrailPoint, Wind};

use crate::effort::Piece;
use crate::flanks::{PlanePoint, Step, Stretches, inner_steps};
use crate::plane::Plane;

/// A dog's strip moves upwind by this share of its reach. No study gives a figure.
const WIND_SHIFT_SHARE: f64 = 0.5;

/// A track's recorded segments. The gap between two of them earns no credit.
pub type Segments = Arc<Vec<Vec<TrackPoint>>>;

/// Where a track comes from, ordered from the best evidence of where a team's dog went to the
/// worst.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub enum Source {
    /// A receiver on the dog.
    Collar,
    /// An imported file.
    File,
    /// The positions that a phone reports.
    Live,
}

/// The recorded movement of one searcher.
#[derive(Debug, Clone)]
pub struct Track {
    /// An id that is unique within the search, by which a [`SearchLine`] names its flanks.
    pub id: String,
    /// The team that it belongs to, if known. A team's tracks can outrank each other.
    pub team: Option<UserId>,
    /// The kind of unit, which decides its reach and which of its steps earn credit.
    pub unit: Unit,
    pub source: Source,
    pub segments: Segments,
    /// The time from which the points with no time of their own count.
    pub known_at: Timestamp,
}

/// What a search says about how tracks count.
#[derive(Debug, Clone, Default)]
pub struct Method {
    /// How far from its track each kind of unit has searched. A unit that is not here earns
    /// nothing.
    pub reaches: BTreeMap<Unit, Metres>,
    /// The winds, each of which holds until the next. They move a dog's strip upwind.
    pub winds: Vec<Wind>,
    /// The lines of searchers of which only the two flanks have tracks.
    pub lines: Vec<SearchLine>,
}

impl From<&Search> for Method {
    fn from(search: &Search) -> Self {
        Self {
            reaches: search.reaches.clone(),
            winds: search.details.winds.values().copied().collect(),
            lines: search.details.lines.values().cloned().collect(),
        }
    }
}

/// Returns the parts of a phone's trail that were walked in action, each as a segment.
///
/// ```
/// use stopa_coverage::searched_parts;
/// use stopa_domain::{Position, Timestamp};
/// use stopa_protocol::TrailPoint;
///
/// // Five fixes a minute apart. The third was taken out of action.
/// let position = Position::new(50.7, 15.6).unwrap();
/// let fix = |seq: i64| TrailPoint {
///     seq,
///     position,
///     at: Timestamp(seq * 60_000),
///     searching: seq != 3,
/// };
/// let segments = searched_parts(&[1, 2, 3, 4, 5].map(fix));
/// assert_eq!(segments.iter().map(Vec::len).collect::<Vec<_>>(), [2, 2]);
/// ```
pub fn searched_parts(trail: &[TrailPoint]) -> Segments {
    let point = |fix: &TrailPoint| TrackPoint {
        position: fix.position,
        at: Some(fix.at),
    };
    let parts = trail
        .split(|fix| !fix.searching)
        .filter(|part| !part.is_empty());
    Arc::new(parts.map(|part| part.iter().map(point).collect()).collect())
}

/// Everything that the pieces of one track, or of the middle of one line, are computed from. They
/// are made again only when it changes.
pub struct Sweep {
    segments: Segments,
    /// For the middle of a line: the other flank, and the head count.
    line: Option<(Segments, u16)>,
    unit: Unit,
    /// The spans of time for which there is a better track. A dog team's track is then only its
    /// handler's, and any other earns nothing.
    outranked: Vec<(Timestamp, Timestamp)>,
    reaches: BTreeMap<Unit, Metres>,
    winds: Vec<Wind>,
    known_at: Timestamp,
}

/// Returns a segment's first and last time. One with no times may have been walked at any time.
fn time_span(segment: &[TrackPoint]) -> (Timestamp, Timestamp) {
    let mut times = segment.iter().filter_map(|point| point.at);
    match times.next() {
        Some(first) => (first, times.next_back().unwrap_or(first)),
        None => (Timestamp(i64::MIN), Timestamp(i64::MAX)),
    }
}

/// Returns the parts of a track whose times `is_included` accepts.
fn parts_when(track: &Track, is_included: impl Fn(Option<Timestamp>) -> bool) -> Segments {
    let parts = track
        .segments
        .iter()
        .flat_map(|segment| segment.split(|point| !is_included(point.at)));
    Arc::new(
        parts
            .filter(|part| !part.is_empty())
            .map(Vec::from)
            .collect(),
    )
}

/// Splits a track by the unit that it counts as. A flank counts as its line's unit while it is in
/// that line, and as its own otherwise.
fn split_by_unit(track: &Track, lines: &[SearchLine]) -> Vec<Track> {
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
        segments: parts_when(track, |at| unit_at(at) == unit),
        ..track.clone()
    };
    units.into_iter().map(part).collect()
}

/// Returns whether `other` says better where the searcher of `track` went. A team has one dog, but
/// may have several people, so for those only a phone gives way to a file.
fn outranks(other: &Track, track: &Track) -> bool {
    let is_same_source = other.source == track.source;
    let is_better = match track.unit {
        Unit::Dog if is_same_source => other.source == Source::File && other.id < track.id,
        Unit::Dog => other.source < track.source,
        _ => !is_same_source && track.source == Source::Live,
    };
    is_better && other.team.is_some() && other.team == track.team && other.unit == track.unit
}

/// Returns the spans of time for which one of `all` outranks `track`.
fn outranked_spans(track: &Track, all: &[Track]) -> Vec<(Timestamp, Timestamp)> {
    let better = all.iter().filter(|other| outranks(other, track));
    let segments = better.flat_map(|other| other.segments.iter());
    if track.unit == Unit::Dog {
        segments.map(|segment| time_span(segment)).collect()
    } else {
        let stretches = segments.flat_map(|segment| credited_stretches(segment, track.unit));
        stretches
            .filter_map(|stretch| stretch.first()?.at.zip(stretch.last()?.at))
            .collect()
    }
}

/// Returns a sweep for each track and for the middle of each line, by a key that stays the same
/// from one call to the next.
pub fn sweeps(tracks: &[Track], method: &Method) -> BTreeMap<String, Sweep> {
    let mut sweeps = BTreeMap::new();
    let walks: Vec<_> = tracks
        .iter()
        .flat_map(|track| split_by_unit(track, &method.lines))
        .collect();
    for track in &walks {
        let sweep = Sweep {
            outranked: outranked_spans(track, &walks),
            ..Sweep::of_track(track, method)
        };
        sweeps.insert(track.id.clone(), sweep);
    }

    for (index, line) in method.lines.iter().enumerate() {
        let flanks = line
            .flanks
            .each_ref()
            .map(|id| tracks.iter().find(|track| track.id == *id));
        let [Some(left), Some(right)] = flanks else {
            continue;
        };
        let while_in_line = |flank: &Track| parts_when(flank, |at| line.holds(&flank.id, at));
        let middle = Sweep {
            segments: while_in_line(left),
            line: Some((while_in_line(right), line.heads)),
            unit: line.unit,
            ..Sweep::of_track(left, method)
        };
        sweeps.insert(format!("line {index}"), middle);
    }
    sweeps
}

impl Sweep {
    /// Creates the sweep of a track that nothing outranks.
    fn of_track(track: &Track, method: &Method) -> Self {
        Self {
            segments: track.segments.clone(),
            line: None,
            unit: track.unit,
            outranked: Vec::new(),
            reaches: method.reaches.clone(),
            winds: method.winds.clone(),
            known_at: track.known_at,
        }
    }

    /// Returns the number of parts. A track has one for each segment, and the middle of a line has
    /// just one.
    pub fn part_count(&self) -> usize {
        if self.line.is_some() {
            1
        } else {
            self.segments.len()
        }
    }

    /// Returns how many of the first parts have the same pieces here as in `old`.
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
        let has_same_settings = *line == old.line
            && *unit == old.unit
            && *outranked == old.outranked
            && *reaches == old.reaches
            && *winds == old.winds
            && *known_at == old.known_at;
        if !has_same_settings {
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

    /// Returns the pieces of one part that earn credit.
    pub fn pieces(&self, part: usize, plane: &Plane) -> Vec<Piece> {
        let segments = if self.line.is_some() {
            &self.segments[..]
        } else {
            &self.segments[part..=part]
        };
        let stretches = self.credited_stretches(segments, plane);
        let steps = match (&self.line, self.reaches.get(&self.unit)) {
            (Some((other_flank, heads)), Some(reach)) => {
                let other_stretches = self.credited_stretches(other_flank, plane);
                inner_steps([stretches, other_stretches], *heads, reach.0)
            }
            _ => stretches
                .iter()
                .flat_map(|stretch| stretch.windows(2))
                .map(|pair| Step {
                    from: pair[0].position,
                    to: pair[1].position,
                    at: pair[1].at,
                })
                .collect(),
        };
        steps
            .into_iter()
            .filter_map(|step| self.piece(step))
            .collect()
    }

    /// Returns the stretches of `segments` that earn credit, projected onto `plane`.
    fn credited_stretches(&self, segments: &[Vec<TrackPoint>], plane: &Plane) -> Stretches {
        let project = |point: &TrackPoint| PlanePoint {
            position: plane.place(point.position),
            at: point.at,
        };
        segments
            .iter()
            .flat_map(|segment| credited_stretches(segment, self.unit))
            .map(|stretch| stretch.iter().map(project).collect())
            .collect()
    }

    /// Returns the piece for one step, or `None` if it earns nothing, as for a unit that the table
    /// gives no reach.
    fn piece(&self, Step { from, to, at }: Step) -> Option<Piece> {
        let is_outranked = self
            .outranked
            .iter()
            .any(|&(start, end)| at.is_none_or(|at| (start..=end).contains(&at)));
        let unit = match self.unit {
            // A better track of this team is taken as the dog's. So this one is the handler's, and
            // counts as one person on foot.
            Unit::Dog if is_outranked => Unit::Line,
            _ if is_outranked => return None,
            unit => unit,
        };
        let reach = *self.reaches.get(&unit)?;
        let shift = if unit == Unit::Dog {
            self.wind_shift(at, reach)
        } else {
            Coord::zero()
        };
        Some(Piece {
            from: from + shift,
            to: to + shift,
            reach: reach.0,
            sweep_width: unit.sweep_width(reach).0,
            at: at.unwrap_or(self.known_at),
        })
    }

    /// Returns how far, and which way, the wind at a time moves a dog's strip.
    fn wind_shift(&self, at: Option<Timestamp>, reach: Metres) -> Coord {
        let at = at.unwrap_or(Timestamp(i64::MIN));
        let wind = self
            .winds
            .iter()
            .filter(|wind| wind.since <= at)
            .max_by_key(|wind| wind.since);
        let Some(degrees) = wind.and_then(|wind| wind.from) else {
            return Coord::zero();
        };
        let (east, north) = f64::from(degrees).to_radians().sin_cos();
        let upwind = coord! { x: east, y: north };
        upwind * (WIND_SHIFT_SHARE * reach.0)
    }
}
