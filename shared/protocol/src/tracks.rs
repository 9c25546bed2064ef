//! Tracks that are imported from receivers' files.

use std::time::Duration;

use stopa_domain::{Metres, Timestamp, TrackId, TrackPoint, Unit, UserId};

use crate::Search;

/// The 1,024 weeks by which an old receiver's date can be behind, because GPS counts weeks in ten
/// bits.
pub const WEEK_ROLLOVER_MS: i64 = 1024 * 7 * 24 * 3_600_000;
/// The limit on the size of a file of tracks.
pub const MAX_TRACK_FILE_BYTES: usize = 200_000_000;
/// How long before a search was opened here the searching may have begun.
const HEAD_START: Duration = Duration::from_hours(12);
/// How far ahead a track's times may be, as when local time has been taken as UTC.
const MAX_CLOCK_LEAD: Duration = Duration::from_hours(15);

wire! {
    /// A track that was imported from a receiver's file, without its points.
    pub struct Track {
        pub id: TrackId,
        /// The track's name in the file, or else the file's name.
        pub name: String,
        /// The name of the file that it came from.
        pub file: String,
        /// How many points were recorded.
        pub points: usize,
        /// The track's whole length, as recorded.
        pub length: Metres,
        /// When the track starts as recorded, with no correction. Null if it has no times.
        pub start: Option<Timestamp>,
        /// When the track ends as recorded, with no correction. Null if it has no times.
        pub end: Option<Timestamp>,
        pub warnings: Vec<TrackWarning>,
        /// Whether the track comes within the box around the sectors, or did under an earlier plan.
        pub is_near: bool,
        /// The track's west, south, east and north edges, in degrees. Null for one that an older
        /// version has stored.
        #[serde(default)]
        pub bounds: Option<[f64; 4]>,
        pub usage: TrackUsage,
        pub added_at: Timestamp,
    }

    /// How a track counts towards coverage, as the commander has set it.
    #[derive(Copy)]
    pub struct TrackUsage {
        /// Whether the track counts as searching at all.
        pub counts: bool,
        /// The team that recorded it, if that is set.
        pub team: Option<UserId>,
        /// The kind of unit that carried the receiver.
        pub unit: Unit,
        /// Whether the dog itself carried the receiver. While its collar runs, the team's other
        /// tracks count as a person's.
        #[serde(default)]
        pub is_collar: bool,
        /// The corrected time before which the track does not count. Null sets no limit.
        pub from: Option<Timestamp>,
        /// The corrected time after which the track does not count. Null sets no limit.
        pub until: Option<Timestamp>,
        /// Whether to add 1,024 weeks to the times, for an old receiver whose date has rolled over.
        #[serde(default)]
        pub adds_weeks: bool,
        /// The minutes to add to the times, if they were in another zone than was assumed.
        #[serde(default)]
        pub shift_minutes: i16,
    }

    /// A change to one part of a track's usage. The other parts stay as they are.
    #[derive(Copy)]
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum TrackChange {
        /// Sets whether the track counts as searching.
        Counts { counts: bool },
        /// Sets the team that recorded it. Null leaves it with none.
        Team { team: Option<UserId> },
        /// Sets who carried the receiver.
        Carrier { unit: Unit, is_collar: bool },
        /// Sets the time before which it does not count. Null sets no limit.
        From { at: Option<Timestamp> },
        /// Sets the time after which it does not count. Null sets no limit.
        Until { at: Option<Timestamp> },
        /// Adds 1,024 weeks to its times, and makes it count.
        AddWeeks,
        /// Sets the minutes to add to its times.
        Shift { minutes: i16 },
    }

    /// What one team has done in a search.
    pub struct TeamEffort {
        /// The team.
        pub user: UserId,
        pub name: String,
        /// The names of the sectors that it holds or has worked in.
        pub sectors: Vec<String>,
        /// The distance that it has searched, by its trail and its tracks. A time that several of
        /// them have recorded counts once.
        pub walked: Metres,
    }

    /// A doubt about an imported track. `cut-short` means a damaged file, of which the whole part
    /// is kept. With `no-zone`, times were taken as UTC. With `week-rollover`, the date seems 1,024
    /// weeks behind. A `twin` is mostly the same walk as a track that already counted.
    #[derive(Copy, Eq, PartialOrd, Ord)]
    #[serde(rename_all = "kebab-case")]
    pub enum TrackWarning {
        /// The file is cut off or damaged, and what was whole before that has been kept.
        CutShort,
        /// Some points could not be used.
        PointsSkipped,
        NoTimes,
        /// Times with no zone were taken as UTC.
        NoZone,
        /// The date falls within the last year once 1,024 weeks are added.
        WeekRollover,
        /// Most of the track is where one that already counted was at the same time.
        Twin,
    }

    /// The result of importing a file of tracks.
    pub struct TrackImport {
        /// The tracks that are new, or longer than when they were last imported.
        pub added: Vec<Track>,
        /// How many of the file's tracks the search had already.
        pub known: usize,
    }

    /// An imported track, with the lines to draw for it.
    pub struct DrawnTrack {
        pub track: Track,
        /// The stretches that earn credit as searching, without points that lie close to the one
        /// before.
        pub stretches: Vec<Vec<TrackPoint>>,
    }
}

/// When a track was recorded, compared with its search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TrackTiming {
    /// It has no times.
    Unknown,
    /// It ended before the searching can have begun.
    Before,
    During,
    /// It began after the search was closed.
    After,
    /// It ends long after it was imported, so its date is wrong.
    Future,
}

impl Search {
    /// Returns the earliest time at which the searching can have begun.
    pub fn earliest_start(&self) -> Timestamp {
        let persons = self.details.persons.values();
        let missing_since = persons.filter_map(|person| person.missing_since).min();
        (self.opened_at - HEAD_START)
            .max(missing_since.unwrap_or_default())
            .min(self.opened_at)
    }
}

impl Track {
    /// Returns when the track was recorded, by its corrected times.
    pub fn timing(&self, search: &Search) -> TrackTiming {
        let Some((start, end)) = self.start.zip(self.end) else {
            return TrackTiming::Unknown;
        };
        let start = self.usage.corrected(start);
        let end = self.usage.corrected(end);
        if end > self.added_at + MAX_CLOCK_LEAD {
            TrackTiming::Future
        } else if end < search.earliest_start() {
            TrackTiming::Before
        } else if search.closed_at.is_some_and(|closed| start > closed) {
            TrackTiming::After
        } else {
            TrackTiming::During
        }
    }
}

impl TrackUsage {
    /// Returns this usage with one part changed.
    pub fn changed(mut self, change: TrackChange) -> Self {
        match change {
            TrackChange::Counts { counts } => self.counts = counts,
            TrackChange::Team { team } => self.team = team,
            TrackChange::Carrier { unit, is_collar } => {
                self.unit = unit;
                self.is_collar = is_collar;
            }
            TrackChange::From { at } => self.from = at,
            TrackChange::Until { at } => self.until = at,
            TrackChange::AddWeeks => {
                self.adds_weeks = true;
                self.counts = true;
            }
            TrackChange::Shift { minutes } => self.shift_minutes = minutes,
        }
        self
    }

    /// Returns a recorded time, corrected for a rollover of the GPS week (`adds_weeks`) and for a
    /// time zone (`shift_minutes`).
    pub fn corrected(&self, at: Timestamp) -> Timestamp {
        let rollover_ms = i64::from(self.adds_weeks) * WEEK_ROLLOVER_MS;
        let shift_ms = i64::from(self.shift_minutes) * 60_000;
        at.shifted(rollover_ms + shift_ms)
    }

    /// Returns the segments in corrected time, cut to the window from `from` to `until`.
    pub fn applied(&self, segments: &[Vec<TrackPoint>]) -> Vec<Vec<TrackPoint>> {
        let is_outside = |point: &TrackPoint| {
            point.at.is_some_and(|at| {
                self.from.is_some_and(|from| at < from)
                    || self.until.is_some_and(|until| at > until)
            })
        };
        let mut parts = Vec::new();
        for segment in segments {
            let corrected: Vec<_> = segment
                .iter()
                .map(|point| TrackPoint {
                    at: point.at.map(|at| self.corrected(at)),
                    ..*point
                })
                .collect();
            for part in corrected.split(is_outside) {
                if !part.is_empty() {
                    parts.push(part.to_vec());
                }
            }
        }
        parts
    }
}
