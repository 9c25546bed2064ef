//! Gathers points into tracks for every format, and notes what the user should know of them.

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use stopa_domain::{Position, Timestamp, TrackPoint};
use stopa_protocol::{TrackWarning, WEEK_ROLLOVER_MS};

use super::Recording;

pub const MOST_POINTS: usize = 5_000_000;
const MOST_TRACKS: usize = 10_000;
const LONGEST_NAME: usize = 200;
const DAY_MS: i64 = 86_400_000;

pub struct Recorder {
    pub tracks: Vec<Recording>,
    pub has_skipped: bool,
    track: Recording,
    segment: Vec<TrackPoint>,
    count: usize,
    now: Timestamp,
}

pub fn in_utc(time: DateTime) -> Option<Timestamp> {
    TimeZone::UTC
        .to_timestamp(time)
        .ok()
        .map(|at| Timestamp(at.as_millisecond()))
}

impl Recorder {
    pub fn new(now: Timestamp) -> Self {
        let (tracks, has_skipped, track, segment, count) = Default::default();
        Self {
            tracks,
            has_skipped,
            track,
            segment,
            count,
            now,
        }
    }

    pub fn check_room(&self) -> Result<(), String> {
        let is_within = self.count <= MOST_POINTS && self.tracks.len() <= MOST_TRACKS;
        if is_within {
            Ok(())
        } else {
            Err(format!(
                "it has more than {MOST_POINTS} points or {MOST_TRACKS} tracks"
            ))
        }
    }

    pub fn warn(&mut self, warning: TrackWarning) {
        if !self.track.warnings.contains(&warning) {
            self.track.warnings.push(warning);
        }
    }

    pub fn name(&mut self, name: &str) {
        self.track.name = name
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .chars()
            .filter(|c| !c.is_control())
            .take(LONGEST_NAME)
            .collect();
    }

    /// An XML time. One with no zone is taken as UTC, as GPX prescribes.
    pub fn time(&mut self, text: &str) -> Option<Timestamp> {
        if let Ok(at) = text.trim().parse::<jiff::Timestamp>() {
            return Some(Timestamp(at.as_millisecond()));
        }
        let at = in_utc(text.trim().parse().ok()?);
        self.warn(TrackWarning::NoZone);
        at
    }

    /// `place` is a latitude and a longitude, or None if they could not be read.
    pub fn point(
        &mut self,
        place: Option<(f64, f64)>,
        at: Option<Timestamp>,
    ) -> Result<(), String> {
        // Some receivers write zeros until they have a fix.
        match place
            .filter(|&place| place != (0.0, 0.0))
            .and_then(|(lat, lon)| Position::new(lat, lon).ok())
        {
            Some(position) => self.segment.push(TrackPoint { position, at }),
            None => {
                self.has_skipped = true;
                self.warn(TrackWarning::PointsSkipped);
            }
        }
        self.count += 1;
        self.check_room()
    }

    pub fn end_segment(&mut self) {
        self.track
            .segments
            .extend(Some(std::mem::take(&mut self.segment)).filter(|segment| !segment.is_empty()));
    }

    pub fn end_track(&mut self) {
        self.end_segment();
        match self
            .track
            .end()
            .map(|end| self.now.millis_after(end.shifted(WEEK_ROLLOVER_MS)))
        {
            None => self.warn(TrackWarning::NoTimes),
            Some(age) if (-DAY_MS..=366 * DAY_MS).contains(&age) => {
                self.warn(TrackWarning::WeekRollover)
            }
            Some(_) => {}
        }
        self.tracks.extend(
            Some(std::mem::take(&mut self.track)).filter(|track| !track.segments.is_empty()),
        );
    }
}
