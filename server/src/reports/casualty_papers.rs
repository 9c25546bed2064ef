//! An incident's papers: the cards, the evacuation record and the list for the police, as PDF or
//! CSV.

use stopa_domain::{SearchId, Timestamp};
use stopa_geodata::export::File;
use stopa_geodata::spreadsheet;
use stopa_protocol::{Casualty, CasualtyPaper, IncidentReport, PaperFormat, StruckCard};
use stopa_texts::{Cells, Language, text};

use crate::base::error::Result;
use crate::base::http::files::LocaleQuery;
use crate::casualties::incidents;
use crate::planning::plans::PlanSnapshot;
use crate::reports::ReportsState;
use crate::reports::paper::print;

/// Returns the casualties who are on a paper, in its order.
fn listed(report: &IncidentReport, paper: CasualtyPaper) -> Vec<&Casualty> {
    let mut listed: Vec<_> = report.casualties.iter().collect();
    if paper == CasualtyPaper::Evacuation {
        listed.retain(|casualty| casualty.handover.is_some());
        listed.sort_by_key(|casualty| casualty.handover.as_ref().map(|handover| handover.at));
    }
    listed
}

/// Returns the voided and merged cards that an earlier copy of a paper may have listed.
fn struck(report: &IncidentReport, paper: CasualtyPaper) -> impl Iterator<Item = &StruckCard> {
    let all = report.scene.struck.iter();
    all.filter(move |struck| paper != CasualtyPaper::Evacuation || struck.card.handover.is_some())
}

/// Returns a casualty's row on a paper. `local_time` puts a time into words.
fn row(
    report: &IncidentReport,
    paper: CasualtyPaper,
    casualty: &Casualty,
    language: Language,
    local_time: impl Fn(Timestamp) -> String,
) -> Cells {
    match paper {
        CasualtyPaper::Cards => language.card_cells(report, casualty, local_time),
        CasualtyPaper::Evacuation => language.evacuation_cells(report, casualty, local_time),
        CasualtyPaper::Police => language.police_cells(report, casualty),
    }
}

/// Returns what a printed list says of the cards that have been corrected.
fn notes(
    report: &IncidentReport,
    paper: CasualtyPaper,
    language: Language,
    local_time: impl Fn(Timestamp) -> String,
) -> Vec<String> {
    let mut notes = Vec::new();
    for casualty in listed(report, paper) {
        let note = language.number_note(report, casualty);
        if !note.is_empty() {
            notes.push(format!("{}: {note}", casualty.number));
        }
    }
    notes.extend(struck(report, paper).map(|card| language.struck_card(card, &local_time)));
    notes
}

/// Returns a paper as CSV, with its times in the reader's zone.
fn csv(report: &IncidentReport, paper: CasualtyPaper, locale: LocaleQuery) -> Result<Vec<u8>> {
    let local_time = |at: Timestamp| {
        at.shifted(i64::from(locale.utc_offset_minutes) * 60_000)
            .local(&jiff::tz::TimeZone::UTC)
            .strftime("%F %R")
            .to_string()
    };
    let language = locale.language;
    let note_cell = |note| (text!(language, "card-note"), note);
    let mut rows = Vec::new();
    for casualty in listed(report, paper) {
        let mut cells = row(report, paper, casualty, language, local_time);
        cells.push(note_cell(language.number_note(report, casualty)));
        rows.push(cells);
    }
    // Such a row has only its note, so that no count of numbers or colours includes it.
    for card in struck(report, paper) {
        let mut cells = row(report, paper, &card.card, language, local_time);
        for (_, value) in &mut cells {
            value.clear();
        }
        cells.push(note_cell(language.struck_card(card, local_time)));
        rows.push(cells);
    }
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
        let local_time = |at: Timestamp| subject.time(at);
        let rows: Vec<_> = listed(&report, paper)
            .into_iter()
            .map(|casualty| row(&report, paper, casualty, language, local_time))
            .collect();
        let notes = notes(&report, paper, language, local_time);
        stopa_paper::casualty_list_with_notes(subject, title, &rows, column_widths, &notes)
    });
    Ok((format!("{name}.pdf"), printing.await?))
}
