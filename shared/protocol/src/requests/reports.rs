//! Requests about a search's log, its papers and its exports.

use stopa_domain::{AssignmentId, SearchId};

use super::{NoBody, RawFile};
use crate::{ExportFormat, LogEntry, Note, PaperSize, Scale, Theme};

requests! {
    /// Gets the log of a search.
    GetLog(search: SearchId):
        Get "/searches/{search}/log", NoBody => Vec<LogEntry>;

    /// Adds a commander's note to the log.
    AddLogNote(search: SearchId):
        Post "/searches/{search}/log", Note => ();

    /// Gets the map as PDF. With `per_sector`, `only` names the sectors to print, one to a line.
    /// With `centre`, as `LAT,LON`, it is the one sheet around that place.
    DownloadMap(search: SearchId)
        query(theme: Theme, scale: Scale, paper: PaperSize, per_sector: bool, only: String,
            centre: Option<String>, landscape: Option<bool>,
            language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/map.pdf", NoBody => RawFile;

    /// Gets the report on units and hours as PDF.
    DownloadResourceReport(search: SearchId) query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/report.pdf", NoBody => RawFile;

    /// Gets one page for a team: its task, the person, the map and the contacts.
    DownloadBriefing(search: SearchId, assignment: AssignmentId)
        query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/assignments/{assignment}/briefing.pdf", NoBody => RawFile;

    /// Gets the briefings for all unfinished tasks as one PDF.
    DownloadBriefings(search: SearchId) query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/briefings.pdf", NoBody => RawFile;

    /// Gets the one-page situation report as PDF.
    DownloadSituation(search: SearchId) query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/situation.pdf", NoBody => RawFile;

    /// Gets the flyer for the public as PDF. `show` lists its [`FlyerPart`](crate::FlyerPart)s,
    /// with commas between them.
    DownloadFlyer(search: SearchId)
        query(show: String, language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/flyer.pdf", NoBody => RawFile;

    /// Gets the final report as PDF.
    DownloadFinalReport(search: SearchId) query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/final.pdf", NoBody => RawFile;

    /// Gets the search's archive as a zip file.
    DownloadArchive(search: SearchId) query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/archive.zip", NoBody => RawFile;

    /// Gets the sectors for a receiver or another program.
    DownloadSectors(search: SearchId, format: ExportFormat)
        query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/exports/{format}", NoBody => RawFile;
}
