//! An incident's papers: the cards, the evacuation record and the list for the police, as PDF or
//! CSV.

use stopa_domain::{SearchId, Timestamp};
use stopa_geodata::export::File;
use stopa_geodata::spreadsheet;
use stopa_protocol::{CasualtyPaper, IncidentReport, PaperFormat};
use stopa_texts::{Cells, Language, text};

use crate::base::error::Result;
use crate::base::http::files::LocaleQuery;
use crate::casualties::incidents;
use crate::planning::plans::PlanSnapshot;
use crate::reports::ReportsState;
use crate::reports::paper::print;

/// Returns a row for each casualty on the paper. `local_time` puts a time into words.
fn rows(
    report: &IncidentReport,
    paper: CasualtyPaper,
    language: Language,
    local_time: impl Fn(Timestamp) -> String,
) -> Vec<Cells> {
    let mut listed: Vec<_> = report.casualties.iter().collect();
    if paper == CasualtyPaper::Evacuation {
        listed.retain(|casualty| casualty.handover.is_some());
        listed.sort_by_key(|casualty| casualty.handover.as_ref().map(|handover| handover.at));
    }
    let cells = |casualty| match paper {
        CasualtyPaper::Cards => language.card_cells(report, casualty, &local_time),
        CasualtyPaper::Evacuation => language.evacuation_cells(report, casualty, &local_time),
        CasualtyPaper::Police => language.police_cells(report, casualty),
    };
    listed.into_iter().map(cells).collect()
}

/// Returns a paper as CSV, with its times in the reader's zone.
fn csv(report: &IncidentReport, paper: CasualtyPaper, locale: LocaleQuery) -> Result<Vec<u8>> {
    let local_time = |at: Timestamp| {
        at.shifted(i64::from(locale.utc_offset_minutes) * 60_000)
            .local(&jiff::tz::TimeZone::UTC)
            .strftime("%F %R")
            .to_string()
    };
    let rows = rows(report, paper, locale.language, local_time);
    let headings = rows
        .first()
        .map(|row| row.iter().map(|(heading, _)| heading.clone()).collect());
    let values = rows
        .into_iter()
        .map(|row| row.into_iter().map(|(_, value)| value).collect());
    Ok(spreadsheet::write(headings.into_iter().chain(values))?)
}

/// Returns one of an incident's papers, as a file's name and content.
pub async fn make(
    state: &ReportsState,
    search: SearchId,
    paper: CasualtyPaper,
    format: PaperFormat,
    locale: LocaleQuery,
    with_medical_data: bool,
) -> Result<File> {
    let report = incidents::report(&state.casualties, search, with_medical_data).await?;
    let name = match paper {
        CasualtyPaper::Cards => "cards",
        CasualtyPaper::Evacuation => "evacuation",
        CasualtyPaper::Police => "police",
    };
    if format == PaperFormat::Csv {
        return Ok((format!("{name}.csv"), csv(&report, paper, locale)?));
    }

    let mut snapshot = PlanSnapshot::of(&state.base.db, search).await?;
    // The search's title may name the missing person, and these papers go to others.
    snapshot.search.details.title.clear();
    let language = locale.language;
    let printing = print(state, snapshot, None, locale, move |subject| {
        let (title, column_widths) = match paper {
            CasualtyPaper::Cards => return stopa_paper::casualty_cards(subject, &report),
            CasualtyPaper::Evacuation => (
                text!(language, "evacuation-record"),
                [26.0, 34.0, 36.0, 32.0, 50.0],
            ),
            CasualtyPaper::Police => (
                text!(language, "police-list"),
                [24.0, 34.0, 38.0, 42.0, 40.0],
            ),
        };
        let rows = rows(&report, paper, language, |at| subject.time(at));
        stopa_paper::casualty_list(subject, title, &rows, column_widths)
    });
    Ok((format!("{name}.pdf"), printing.await?))
}
