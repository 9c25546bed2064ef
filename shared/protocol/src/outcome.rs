//! The end of a search, and past cases.

use stopa_domain::{Category, FindCause, FindCondition, FindPlace, Metres, Position, Timestamp};

wire! {
    #[derive(Default)]
    pub struct Closing {
        pub find: Option<Find>,
    }

    #[derive(Copy)]
    pub struct Find {
        pub position: Position,
        pub at: Timestamp,
        #[serde(default)]
        pub circumstances: Circumstances,
    }

    #[derive(Copy, Default)]
    pub struct Circumstances {
        pub cause: Option<FindCause>,
        pub knew_ground: Option<bool>,
        pub place: Option<FindPlace>,
        pub condition: Option<FindCondition>,
    }

    /// All that stays of a real search once it is erased: no name, place or date.
    #[derive(Copy)]
    pub struct Case {
        pub category: Category,
        /// From the last sighting to the find. None if there was no find.
        pub distance: Option<Metres>,
        pub circumstances: Circumstances,
    }

    pub struct CaseImport {
        pub imported: usize,
        pub skipped: Vec<SkippedCase>,
    }

    pub struct SkippedCase {
        /// As the spreadsheet numbers it.
        pub row: usize,
        pub fault: CaseFault,
        pub value: String,
    }

    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum CaseFault {
        Category,
        Place,
        Distance,
    }
}
