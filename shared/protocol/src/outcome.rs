//! The end of a search, and past cases.

use std::time::Duration;

use stopa_domain::{Category, FindCause, FindCondition, FindPlace, Metres, Position, Timestamp};

use crate::Search;

/// The distance from the last sighting beyond which a find is questioned.
const MAX_LIKELY_DISTANCE: Metres = Metres(30_000.0);
/// How long before the opening a find may be dated without a question.
const MAX_LIKELY_HEAD_START: Duration = Duration::from_hours(1);
/// How far the clock that dated a find may be ahead.
const MAX_CLOCK_LEAD: Duration = Duration::from_mins(10);

wire! {
    /// A request to close a search.
    #[derive(Default)]
    pub struct Closing {
        /// Where and how the person was found. Null closes the search with no find.
        pub find: Option<Find>,
    }

    /// Where, when and in what circumstances the missing person was found.
    #[derive(Copy)]
    pub struct Find {
        pub position: Position,
        pub at: Timestamp,
        #[serde(default)]
        pub circumstances: Circumstances,
    }

    /// What is known about a find. Each field is null if it is not known.
    #[derive(Copy, Default)]
    pub struct Circumstances {
        pub cause: Option<FindCause>,
        /// Whether the person knew the area.
        pub knew_ground: Option<bool>,
        pub place: Option<FindPlace>,
        pub condition: Option<FindCondition>,
    }

    /// A past case: all that stays of a real search once it is erased. It has no name, place or
    /// date.
    #[derive(Copy)]
    pub struct Case {
        pub category: Category,
        /// The distance from the last sighting to the find. Null if there was no find.
        pub distance: Option<Metres>,
        pub circumstances: Circumstances,
    }

    /// The result of importing past cases from a file.
    pub struct CaseImport {
        /// How many cases were read.
        pub imported: usize,
        /// The rows that could not be used.
        pub skipped: Vec<SkippedCase>,
    }

    /// A row of a file of past cases that could not be used.
    pub struct SkippedCase {
        /// The row's number, as the spreadsheet shows it.
        pub row: usize,
        pub fault: CaseFault,
        /// The text that could not be read.
        pub value: String,
    }

    /// The part of a past case that could not be read: its `category`, the coordinates of a
    /// `place`, or its `distance`.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum CaseFault {
        Category,
        Place,
        Distance,
    }
}

/// A reason to think that a find has been entered wrongly.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FindDoubt {
    /// It is this far from the last sighting.
    Far(Metres),
    /// It is dated this long before the search was opened.
    Early(Duration),
    /// It is dated this far ahead.
    Future(Duration),
}

impl FindDoubt {
    /// Returns whether the find can be right all the same, so that a commander may confirm it.
    pub fn can_be_confirmed(self) -> bool {
        !matches!(self, Self::Future(_))
    }
}

impl Find {
    /// Returns what is unlikely about this find as the outcome of `search`.
    pub fn doubts(&self, search: &Search, now: Timestamp) -> Vec<FindDoubt> {
        let mut doubts = Vec::new();
        let distance = search.last_seen.distance_to(self.position);
        if distance > MAX_LIKELY_DISTANCE {
            doubts.push(FindDoubt::Far(distance));
        }
        if self.at < search.opened_at - MAX_LIKELY_HEAD_START {
            doubts.push(FindDoubt::Early(search.opened_at.since(self.at)));
        }
        if self.at > now + MAX_CLOCK_LEAD {
            doubts.push(FindDoubt::Future(self.at.since(now)));
        }
        doubts
    }

    /// Returns the position with its latitude and longitude swapped, if only that one is near the
    /// last sighting.
    pub fn swapped_position(&self, search: &Search) -> Option<Position> {
        let is_near = |position| search.last_seen.distance_to(position) <= MAX_LIKELY_DISTANCE;
        let swapped = Position::new(self.position.lon(), self.position.lat()).ok()?;
        (is_near(swapped) && !is_near(self.position)).then_some(swapped)
    }
}
