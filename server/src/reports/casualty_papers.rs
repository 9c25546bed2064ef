//! The cards, the evacuation record and the list for the police, as PDF or CSV.

use stopa_domain::{SearchId, Timestamp};
use stopa_geodata::export::File;
use stopa_geodata::spreadsheet;
use stopa_protocol::{CasualtyPaper, IncidentReport, PaperFormat};
use stopa_texts::{Cells, Language, text};

use crate::base::error::Result;
use crate::base::http::files::Reader;
use crate::casualties::incidents;
use crate::planning::plans::PlanSnapshot;
use crate::reports::ReportsState;
use crate::reports::paper::print;

fn rows(
    report: &IncidentReport,
    paper: CasualtyPaper,
    language: Language,
    local: impl Fn(Timestamp) -> String,
) -> Vec<Cells> {
    let mut listed: Vec<_> = report.casualties.iter().collect();
    if paper == CasualtyPaper::Evacuation {
        listed.retain(|own| own.handover.is_some());
        listed.sort_by_key(|own| own.handover.as_ref().map(|handover| handover.at));
    }
    let cells = |casualty| match paper {
        CasualtyPaper::Cards => language.card_cells(report, casualty, &local),
        CasualtyPaper::Evacuation => language.evacuation_cells(report, casualty, &local),
        CasualtyPaper::Police => language.police_cells(report, casualty),
    };
    listed.into_iter().map(cells).collect()
}

pub async fn make(
    state: &ReportsState,
    search: SearchId,
    paper: CasualtyPaper,
    format: PaperFormat,
    reader: Reader,
    with_medical_data: bool,
) -> Result<File> {
    let report = incidents::report(&state.casualties, search, with_medical_data).await?;
    let language = reader.language;
    let (name, title, widths) = match paper {
        CasualtyPaper::Cards => ("cards", String::new(), [0.0; 5]),
        CasualtyPaper::Evacuation => (
            "evacuation",
            text!(language, "evacuation-record"),
            [26.0, 34.0, 36.0, 32.0, 50.0],
        ),
        CasualtyPaper::Police => (
            "police",
            text!(language, "police-list"),
            [24.0, 34.0, 38.0, 42.0, 40.0],
        ),
    };
    if format == PaperFormat::Csv {
        let local = |at: Timestamp| {
            at.shifted(i64::from(reader.utc_offset_minutes) * 60_000)
                .local(&jiff::tz::TimeZone::UTC)
                .strftime("%F %R")
                .to_string()
        };
        let rows = rows(&report, paper, language, local);
        let headings = rows
            .first()
            .map(|row| row.iter().map(|(heading, _)| heading.clone()).collect());
        let values = rows
            .into_iter()
            .map(|row| row.into_iter().map(|(_, value)| value).collect());
        return Ok((
            format!("{name}.csv"),
            spreadsheet::write(headings.into_iter().chain(values))?,
        ));
    }
    let mut snapshot = PlanSnapshot::of(&state.base.db, search).await?;
    // It may name the missing person, and these papers go to others.
    snapshot.search.details.title.clear();
    let printing = print(state, snapshot, None, reader, move |subject| match paper {
        CasualtyPaper::Cards => stopa_paper::casualty_cards(subject, &report),
        _ => stopa_paper::casualty_list(
            subject,
            title,
            &rows(&report, paper, language, |at| subject.time(at)),
            widths,
        ),
    });
    Ok((format!("{name}.pdf"), printing.await?))
}
