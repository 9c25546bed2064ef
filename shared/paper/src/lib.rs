//! Maps, reports and briefings as PDF. Pages are measured in millimetres from the top left, and the
//! ground in metres of the region's UTM zone.

mod briefing;
mod canvas;
mod casualties;
mod final_report;
mod flow;
mod frame;
mod labels;
mod legend;
mod margin;
mod names;
mod report;
mod search_layer;
mod searched;
mod sheets;
mod signs;
mod topography;
mod trails;
mod zones;

use stopa_domain::{SearchKind, Timestamp};
use stopa_geodata::FileError;
use stopa_geodata::region::Region;
use stopa_protocol::{Plan, Search};
use stopa_texts::Language;

pub use crate::briefing::{Team, briefing};
pub use crate::casualties::{casualty_cards, casualty_list, casualty_list_with_notes};
pub use crate::final_report::final_report;
pub use crate::report::report;
pub use crate::searched::{CreditedTrack, SearchEffort};
pub use crate::sheets::{MapOptions, map};

/// The search that is being printed, and the language and time zone of its reader.
pub struct Subject<'a> {
    pub region: &'a Region,
    pub search: &'a Search,
    pub plan: &'a Plan,
    /// The tracks and the coverage, which their two themes and the final report need.
    pub searched: Option<&'a SearchEffort>,
    pub language: Language,
    /// The time of printing.
    pub now: Timestamp,
    /// How far the reader's time zone is ahead of UTC.
    pub utc_offset_minutes: i32,
}

/// The reason why a document could not be made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "that would be {0} pages, and the limit is {limit}; choose a smaller scale or larger paper",
        limit = sheets::MAX_PAGES
    )]
    TooManyPages(usize),
    #[error("there is no such sector")]
    NoSuchSector,
    #[error(transparent)]
    Region(#[from] FileError),
    #[error("the PDF could not be made: {0}")]
    Pdf(String),
}

impl Subject<'_> {
    /// Writes a date and a time of day in the reader's language and zone.
    pub fn time(&self, at: Timestamp) -> String {
        let local = at.shifted(i64::from(self.utc_offset_minutes) * 60_000);
        let minutes = local.0.div_euclid(60_000).rem_euclid(24 * 60);
        format!(
            "{} {}:{:02}",
            self.language.date(local.date()),
            minutes / 60,
            minutes % 60
        )
    }

    /// Returns the search's title. That of a training or a test says so first.
    fn title(&self) -> String {
        let title = self.language.title(self.search, |at| self.time(at));
        match self.search.details.kind {
            SearchKind::Real => title,
            kind => format!(
                "{} – {title}",
                self.language.word("kind", kind).to_uppercase()
            ),
        }
    }
}

// The names that earlier releases gave these items.
#[doc(hidden)]
pub use self::CreditedTrack as Walked;
#[doc(hidden)]
pub use self::SearchEffort as Searched;
