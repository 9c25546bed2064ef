//! Which of a team's tracks counts, at the times that several of them recorded.

use std::time::Duration;

use stopa_domain::{Timestamp, TrackPoint, Unit, credited_stretches};
use stopa_protocol::SearchLine;

use crate::sweeps::{Source, Track};

/// The longest time that a step may take for its receiver to count as moving.
pub const MAX_MOVING_STEP: Duration = Duration::from_mins(5);

/// Spans of time, each with both of its ends.
#[derive(Default, PartialEq)]
pub struct Spans(Vec<(Timestamp, Timestamp)>);

impl Spans {
    /// Returns whether a span holds the time `at`. An unknown time may be in any.
    pub fn hold(&self, at: Option<Timestamp>) -> bool {
        let mut spans = self.0.iter();
        spans.any(|&(start, end)| at.is_none_or(|at| (start..=end).contains(&at)))
    }

    /// Adds a span. One that begins where the last one ends extends it.
    fn add(&mut self, start: Timestamp, end: Timestamp) {
        match self.0.last_mut() {
            Some(last) if last.1 == start => last.1 = end,
            _ => self.0.push((start, end)),
        }
    }

    /// Adds the time for which a line was formed.
    fn add_line(&mut self, line: &SearchLine) {
        self.add(
            line.from.unwrap_or(Timestamp(i64::MIN)),
            line.until.unwrap_or(Timestamp(i64::MAX)),
        );
    }

    /// Adds the times at which `track` was recorded. A segment with no times may have been walked
    /// at any time.
    fn add_recorded(&mut self, track: &Track) {
        for segment in track.segments.iter() {
            let mut times = segment.iter().filter_map(|point| point.at);
            match times.next() {
                Some(first) => self.add(first, times.next_back().unwrap_or(first)),
                None => self.add(Timestamp(i64::MIN), Timestamp(i64::MAX)),
            }
        }
    }

    /// Adds the times at which `track` earns credit.
    fn add_credited(&mut self, track: &Track) {
        for stretch in stretches(track) {
            let start = stretch.first().and_then(|point| point.at);
            let end = stretch.last().and_then(|point| point.at);
            if let Some((start, end)) = start.zip(end) {
                self.add(start, end);
            }
        }
    }

    /// Adds the times at which `track` earns credit and is on the move. So a phone that was left in
    /// the car takes nothing from one that was carried.
    fn add_moving(&mut self, track: &Track) {
        for stretch in stretches(track) {
            for step in stretch.windows(2) {
                if let Some((start, end)) = step[0].at.zip(step[1].at)
                    && end.since(start) <= MAX_MOVING_STEP
                {
                    self.add(start, end);
                }
            }
        }
    }

    /// Adds the ends of the steps over which `track` has paused, if `other` was recording then. So a
    /// pause that both have made counts once.
    fn add_shared_pauses(&mut self, track: &Track, other: &Track) {
        let mut recorded = Self::default();
        recorded.add_recorded(other);
        for stretch in stretches(track) {
            for step in stretch.windows(2) {
                if let Some((start, end)) = step[0].at.zip(step[1].at)
                    && end.since(start) > MAX_MOVING_STEP
                    && recorded.hold(Some(end))
                {
                    self.add(end, end);
                }
            }
        }
    }
}

fn stretches(track: &Track) -> impl Iterator<Item = Vec<TrackPoint>> {
    let segments = track.segments.iter();
    segments.flat_map(|segment| credited_stretches(segment, track.unit))
}

/// A track, or the part of it that counts as one kind of unit.
pub struct Walk<'a> {
    /// The id of the whole track, by which a line names its flank.
    pub carrier: &'a str,
    pub track: Track,
}

/// When a track stands for its team, and when another does.
#[derive(Default, PartialEq)]
pub struct Standing {
    /// When a better kind of recording follows the same searcher.
    outranked: Spans,
    /// When another of the team's receivers stands for the whole team.
    seconded: Spans,
    /// When it is the flank of a line, and so stands for one searcher.
    as_flank: Spans,
    /// Whether it has no times, and so may repeat another track of its team.
    may_repeat: bool,
}

impl Standing {
    /// Works out the standing of `walk` among `all`. Of a crew's tracks only one counts at a time,
    /// since that one earns the whole crew's width.
    pub fn of(walk: &Walk, all: &[Walk], lines: &[SearchLine], is_crew: bool) -> Self {
        let track = &walk.track;
        let mut standing = Self::default();
        for line in lines.iter().filter(|line| line.holds(walk.carrier, None)) {
            standing.as_flank.add_line(line);
        }

        let teammates = all.iter().filter(|other| {
            other.track.id != track.id && track.team.is_some() && other.track.team == track.team
        });
        for teammate in teammates {
            let other = &teammate.track;
            if is_crew {
                let flanked = lines
                    .iter()
                    .filter(|line| line.holds(teammate.carrier, None));
                for line in flanked {
                    standing.seconded.add_line(line);
                }
            }
            if other.unit != track.unit {
                continue;
            }

            standing.may_repeat |= !other.segments.is_empty() && !track.has_times();
            let are_both_live = other.source == Source::Live && track.source == Source::Live;
            let comes_first = (other.source, &other.id) < (track.source, &track.id);
            if outranks(other, track) && track.unit == Unit::Dog {
                standing.outranked.add_recorded(other);
            } else if outranks(other, track) {
                standing.outranked.add_credited(other);
            } else if comes_first && (are_both_live || is_crew) {
                standing.seconded.add_moving(other);
                standing.seconded.add_shared_pauses(track, other);
            }
        }
        standing
    }

    /// Returns whether another track tells where the team's searcher was at the time `at`.
    pub fn gives_way(&self, at: Option<Timestamp>) -> bool {
        self.outranked.hold(at) || (self.seconded.hold(at) && !self.as_flank.hold(at))
    }

    /// Returns whether the track may earn its whole crew's width at the time `at`.
    pub fn may_be_abreast(&self, at: Option<Timestamp>) -> bool {
        !self.may_repeat && !self.as_flank.hold(at)
    }
}

/// Returns whether `other` says better where the searcher of `track` went. A team has one dog, but
/// may have several people, so for those only a phone gives way to a file.
fn outranks(other: &Track, track: &Track) -> bool {
    let is_same_source = other.source == track.source;
    match track.unit {
        Unit::Dog if is_same_source => other.source == Source::File && other.id < track.id,
        Unit::Dog => other.source < track.source,
        _ => !is_same_source && track.source == Source::Live,
    }
}
