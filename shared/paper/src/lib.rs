//! Maps, reports and briefings as PDF. Pages are measured in millimetres from the top left, and the
//! ground in metres of the region's UTM zone.

mod block;
mod briefing;
mod canvas;
mod casualties;
mod extent;
mod field_layer;
mod final_report;
mod flow;
mod flyer;
mod frame;
mod labels;
mod legend;
mod margin;
mod marks;
mod names;
mod operations;
mod panel;
mod persons;
mod pictures;
mod report;
mod search_layer;
mod searched;
mod sheets;
mod signs;
mod situation;
mod tiling;
mod topography;
mod trails;
mod zones;

use std::collections::HashMap;

use stopa_domain::{FileId, SearchKind, Timestamp, sun};
use stopa_geodata::FileError;
use stopa_geodata::region::Region;
use stopa_protocol::{Plan, Search};
use stopa_texts::{Language, text};

pub use crate::briefing::{Team, briefing};
pub use crate::casualties::{casualty_cards, casualty_list, casualty_list_with_notes};
pub use crate::final_report::{CaseRecord, final_report};
pub use crate::flyer::flyer;
pub use crate::operations::{Describer, FieldTeam, Operations};
pub use crate::report::report;
pub use crate::searched::{CreditedTrack, SearchEffort};
pub use crate::sheets::{MapOptions, Placement, map};

/// The photos of the missing as JPEG, by their files' ids.
pub type Photos = HashMap<FileId, Vec<u8>>;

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
        let date = self.language.date(self.local(at).date());
        format!("{date} {}", self.clock(at))
    }

    fn local(&self, at: Timestamp) -> Timestamp {
        at.shifted(i64::from(self.utc_offset_minutes) * 60_000)
    }

    /// Writes a time of day in the reader's zone.
    fn clock(&self, at: Timestamp) -> String {
        let minutes = self.local(at).0.div_euclid(60_000).rem_euclid(24 * 60);
        format!("{}:{:02}", minutes / 60, minutes % 60)
    }

    /// Writes a time of day, after its day and month.
    fn day_and_clock(&self, at: Timestamp) -> String {
        let day = self.local(at).date();
        let date = match self.language {
            Language::Czech => format!("{}.\u{a0}{}.", day.day(), day.month()),
            Language::English => format!("{:02}-{:02}", day.month(), day.day()),
        };
        format!("{date} {}", self.clock(at))
    }

    /// Writes a time of day, with its date only if it is so far from now that it could be mistaken.
    fn near_time(&self, at: Timestamp) -> String {
        if at.millis_after(self.now).abs() < 12 * 3_600_000 {
            self.clock(at)
        } else {
            self.day_and_clock(at)
        }
    }

    /// Says how long the dark or the daylight will last.
    fn daylight(&self) -> String {
        let daylight = sun::daylight(self.search.last_seen, self.now);
        let Some(until) = daylight.until else {
            return String::new();
        };
        if daylight.is_dark {
            text!(self.language, "sunrise-at", time = self.clock(until))
        } else {
            text!(self.language, "sunset-at", time = self.clock(until))
        }
    }

    /// Returns the name and the number of whoever the teams should phone.
    fn contact(&self) -> String {
        let details = &self.search.details;
        joined([&details.contact_name, &details.contact_phone], " ")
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

/// Joins those of `parts` that are not empty.
fn joined(parts: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let parts: Vec<_> = parts.into_iter().collect();
    let texts = parts.iter().map(|part| part.as_ref().trim());
    let texts: Vec<_> = texts.filter(|text| !text.is_empty()).collect();
    texts.join(separator)
}

/// Returns a text as one paragraph, so that its line breaks cannot fill a page.
fn flattened(text: &str) -> String {
    joined(text.lines(), " ")
}

/// Returns a text as one paragraph of at most `max_chars`, with an ellipsis if it is cut.
fn shortened(text: &str, max_chars: usize) -> String {
    let text = flattened(text);
    if text.chars().count() <= max_chars {
        return text;
    }
    let start: String = text.chars().take(max_chars - 1).collect();
    format!("{}…", start.trim_end())
}

// The names that earlier releases gave these items.
#[doc(hidden)]
pub use self::CreditedTrack as Walked;
#[doc(hidden)]
pub use self::SearchEffort as Searched;
