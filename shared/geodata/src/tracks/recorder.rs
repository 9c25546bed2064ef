//! Gathers points into tracks for every format, and notes what the user should know of them.

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use stopa_domain::{Position, Timestamp, TrackPoint};
use stopa_protocol::{TrackWarning, WEEK_ROLLOVER_MS};

use super::{CapacityError, Recording};

pub const MAX_POINTS: usize = 5_000_000;
const MAX_TRACKS: usize = 10_000;
const MAX_NAME_CHARS: usize = 200;
const DAY_MS: i64 = 86_400_000;

/// Collects the points that a format's reader finds into segments and tracks.
pub struct Recorder {
    /// The finished tracks.
    pub tracks: Vec<Recording>,
    /// Whether any point was left out for want of a valid position.
    pub has_skipped: bool,
    /// The track being read.
    track: Recording,
    /// The segment being read.
    segment: Vec<TrackPoint>,
    /// How many points have been read, skipped ones too.
    point_count: usize,
    now: Timestamp,
}

/// Returns the timestamp of a date and time in UTC.
pub fn in_utc(time: DateTime) -> Option<Timestamp> {
    TimeZone::UTC
        .to_timestamp(time)
        .ok()
        .map(|at| Timestamp(at.as_millisecond()))
}

impl Recorder {
    pub fn new(now: Timestamp) -> Self {
        Self {
            tracks: Vec::new(),
            has_skipped: false,
            track: Recording::default(),
            segment: Vec::new(),
            point_count: 0,
            now,
        }
    }

    /// Fails if the file has given too many points or tracks.
    pub fn check_capacity(&self) -> Result<(), CapacityError> {
        let is_within = self.point_count <= MAX_POINTS && self.tracks.len() <= MAX_TRACKS;
        if is_within {
            Ok(())
        } else {
            Err(CapacityError {
                max_points: MAX_POINTS,
                max_tracks: MAX_TRACKS,
            })
        }
    }

    /// Adds a warning to the current track, unless it has it already.
    pub fn warn(&mut self, warning: TrackWarning) {
        if !self.track.warnings.contains(&warning) {
            self.track.warnings.push(warning);
        }
    }

    /// Names the current track, without control characters and surplus spaces.
    pub fn set_name(&mut self, name: &str) {
        let spaced = name.split_whitespace().collect::<Vec<_>>().join(" ");
        let printable = spaced.chars().filter(|letter| !letter.is_control());
        self.track.name = printable.take(MAX_NAME_CHARS).collect();
    }

    /// Parses an XML time. One with no zone is taken as UTC, as GPX prescribes, and is warned of.
    pub fn parse_time(&mut self, text: &str) -> Option<Timestamp> {
        if let Ok(at) = text.trim().parse::<jiff::Timestamp>() {
            return Some(Timestamp(at.as_millisecond()));
        }
        let at = in_utc(text.trim().parse().ok()?);
        self.warn(TrackWarning::NoZone);
        at
    }

    /// Adds a point to the current segment. `place` is a latitude and a longitude, or `None` if
    /// they could not be read.
    pub fn add_point(
        &mut self,
        place: Option<(f64, f64)>,
        at: Option<Timestamp>,
    ) -> Result<(), CapacityError> {
        // Some receivers write zeros until they have a fix.
        let position = place
            .filter(|&place| place != (0.0, 0.0))
            .and_then(|(lat, lon)| Position::new(lat, lon).ok());
        match position {
            Some(position) => self.segment.push(TrackPoint { position, at }),
            None => {
                self.has_skipped = true;
                self.warn(TrackWarning::PointsSkipped);
            }
        }
        self.point_count += 1;
        self.check_capacity()
    }

    /// Ends the current segment. An empty one is dropped.
    pub fn end_segment(&mut self) {
        let segment = std::mem::take(&mut self.segment);
        if !segment.is_empty() {
            self.track.segments.push(segment);
        }
    }

    /// Ends the current track, and warns if its times are missing or doubtful. An empty one is
    /// dropped.
    pub fn end_track(&mut self) {
        self.end_segment();
        if let Some(end) = self.track.end() {
            // A receiver that has missed a GPS week rollover dates a recent walk one rollover too
            // early.
            let corrected_age_ms = self.now.millis_after(end.shifted(WEEK_ROLLOVER_MS));
            if (-DAY_MS..=366 * DAY_MS).contains(&corrected_age_ms) {
                self.warn(TrackWarning::WeekRollover);
            }
        } else {
            self.warn(TrackWarning::NoTimes);
        }

        let track = std::mem::take(&mut self.track);
        if !track.segments.is_empty() {
            self.tracks.push(track);
        }
    }
}
