//! The end of a search, and past cases.

use stopa_domain::{Category, FindCause, FindCondition, FindPlace, Metres, Position, Timestamp};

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
