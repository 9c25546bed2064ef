//! Tracks from files.

use stopa_domain::{Metres, Timestamp, TrackId, TrackPoint, Unit, UserId};

/// GPS counts weeks in ten bits, so an old receiver's date can be this far behind.
pub const WEEK_ROLLOVER_MS: i64 = 1024 * 7 * 24 * 3_600_000;
pub const LARGEST_TRACK_FILE: usize = 200_000_000;

wire! {
    pub struct Track {
        pub id: TrackId,
        /// Its own, or else its file's.
        pub name: String,
        pub file: String,
        /// These four are as recorded.
        pub points: usize,
        pub length: Metres,
        pub start: Option<Timestamp>,
        pub end: Option<Timestamp>,
        pub warnings: Vec<TrackWarning>,
        /// It came within the box around the sectors when it was added.
        pub is_near: bool,
        pub usage: TrackUsage,
        pub added_at: Timestamp,
    }

    /// What the commander has made of a track.
    #[derive(Copy)]
    pub struct TrackUsage {
        pub counts: bool,
        pub team: Option<UserId>,
        pub unit: Unit,
        /// Carried by the dog itself. While it runs, the team's other tracks count as a person's.
        #[serde(default)]
        pub is_collar: bool,
        /// Only this window counts. It is in corrected time.
        pub from: Option<Timestamp>,
        pub until: Option<Timestamp>,
        /// Corrects the times by 1,024 weeks.
        #[serde(default)]
        pub adds_weeks: bool,
        /// Corrects times that were in another zone than was assumed.
        #[serde(default)]
        pub shift_minutes: i16,
    }

    #[derive(Copy, Eq, PartialOrd, Ord)]
    #[serde(rename_all = "kebab-case")]
    pub enum TrackWarning {
        /// The file is cut off or damaged, and what was whole before that has been kept.
        CutShort,
        PointsSkipped,
        NoTimes,
        /// Times with no zone were taken as UTC.
        NoZone,
        /// The date falls within the last year once 1,024 weeks are added.
        WeekRollover,
        /// Most of it is where a track that already counted was at the same time.
        Twin,
    }

    pub struct TrackImport {
        /// New, or longer than when they were last seen.
        pub added: Vec<Track>,
        /// How many the search had already.
        pub known: usize,
    }

    pub struct DrawnTrack {
        pub track: Track,
        /// The stretches that earn credit, thinned.
        pub stretches: Vec<Vec<TrackPoint>>,
    }
}

impl TrackUsage {
    pub fn corrected(&self, at: Timestamp) -> Timestamp {
        at.shifted(
            i64::from(self.adds_weeks) * WEEK_ROLLOVER_MS + i64::from(self.shift_minutes) * 60_000,
        )
    }

    /// The segments in corrected time, cut to the window.
    pub fn applied(&self, segments: &[Vec<TrackPoint>]) -> Vec<Vec<TrackPoint>> {
        let is_outside = |point: &TrackPoint| {
            point.at.is_some_and(|at| {
                self.from.is_some_and(|from| at < from)
                    || self.until.is_some_and(|until| at > until)
            })
        };
        let mut parts = Vec::new();
        for segment in segments {
            let corrected = segment.iter().map(|point| TrackPoint {
                at: point.at.map(|at| self.corrected(at)),
                ..*point
            });
            parts.extend(
                corrected
                    .collect::<Vec<_>>()
                    .split(is_outside)
                    .filter(|part| !part.is_empty())
                    .map(Vec::from),
            );
        }
        parts
    }
}
