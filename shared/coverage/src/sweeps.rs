//! From tracks to the pieces that earn credit: whose they are, how far they reach, and where the
//! wind moves them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use geo::{Coord, coord};
use stopa_domain::{Metres, Timestamp, TrackPoint, Unit, UserId, credited_stretches};
use stopa_protocol::{Search, SearchLine, TrailPoint, Wind};

use crate::crews::{Crew, Formation};
use crate::effort::Piece;
use crate::flanks::{PlanePoint, Step, Stretches, inner_steps};
use crate::plane::Plane;
use crate::rivals::{Standing, Walk};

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

impl Track {
    /// Returns whether any of its points has a time.
    pub(crate) fn has_times(&self) -> bool {
        let mut points = self.segments.iter().flatten();
        points.any(|point| point.at.is_some())
    }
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
    pub unit: Unit,
    /// The team whose walk it is. The middle of a line has none.
    pub team: Option<UserId>,
    pub has_times: bool,
    /// When another of the team's tracks counts in its place. A dog team's track is then only its
    /// handler's, and any other earns nothing.
    standing: Standing,
    /// The searchers who go abreast of the receiver.
    crew: Option<Crew>,
    reaches: BTreeMap<Unit, Metres>,
    winds: Vec<Wind>,
    known_at: Timestamp,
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

/// Returns a sweep for each track and for the middle of each line, by a key that stays the same
/// from one call to the next.
pub fn sweeps(tracks: &[Track], crews: &[Crew], method: &Method) -> BTreeMap<String, Sweep> {
    let mut walks = Vec::new();
    for whole in tracks {
        let parts = split_by_unit(whole, &method.lines).into_iter();
        walks.extend(parts.map(|track| Walk {
            carrier: &whole.id,
            track,
        }));
    }

    let mut sweeps = BTreeMap::new();
    for walk in &walks {
        let track = &walk.track;
        // A dog that is with a crew is still one dog.
        let crew = crews
            .iter()
            .find(|crew| Some(crew.team) == track.team && track.unit != Unit::Dog);
        let sweep = Sweep {
            standing: Standing::of(walk, &walks, &method.lines, crew.is_some()),
            crew: crew.cloned(),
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
            team: None,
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
            team: track.team,
            has_times: track.has_times(),
            standing: Standing::default(),
            crew: None,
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
            team: _,
            has_times: _,
            standing,
            crew,
            reaches,
            winds,
            known_at,
        } = self;
        let has_same_settings = *line == old.line
            && *unit == old.unit
            && *standing == old.standing
            && *crew == old.crew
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
        let formation = self.crew.as_ref().map(|crew| Formation::of(crew, plane));
        steps
            .into_iter()
            .filter_map(|step| self.piece(step, formation.as_ref()))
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
    fn piece(&self, Step { from, to, at }: Step, formation: Option<&Formation>) -> Option<Piece> {
        let is_outranked = self.standing.gives_way(at);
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
        let heads = formation
            .filter(|_| self.standing.may_be_abreast(at))
            .map_or(1, |formation| formation.heads_on([from, to], at));
        Some(Piece {
            from: from + shift,
            to: to + shift,
            reach: reach.0 * f64::from(heads),
            sweep_width: unit.sweep_width(reach).0 * f64::from(heads),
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
