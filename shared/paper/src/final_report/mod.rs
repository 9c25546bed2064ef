//! The report at the end of a search: the case and its outcome, the narrative, every team and task,
//! how well each sector was searched, the attendance, two maps, and the log.

mod tables;

use stopa_protocol::{Attendance, LogEntry, TeamEffort, Theme, log_lines};
use stopa_texts::text;

use crate::canvas::{Document, TextStyle};
use crate::flow::{self, BODY, Flow};
use crate::operations::{Operations, Readers};
use crate::search_layer::SearchLayer;
use crate::{Error, Subject, extent, joined, sheets};

/// What the final report has beside the work in the field.
#[derive(Default)]
pub struct CaseRecord<'a> {
    /// Each team's sectors and distance.
    pub efforts: &'a [TeamEffort],
    pub attendance: &'a [Attendance],
    pub log: &'a [LogEntry],
}

impl Subject<'_> {
    /// Returns the final report as a PDF, with a row for each of `teams`.
    /// [`Operations::final_report`] has more.
    pub fn final_report(&self, teams: &[TeamEffort], log: &[LogEntry]) -> Result<Vec<u8>, Error> {
        let record = CaseRecord {
            efforts: teams,
            attendance: &[],
            log,
        };
        Operations::default().final_report(self, &record)
    }
}

/// Returns the final report as a PDF, without the table of teams.
pub fn final_report(subject: &Subject, log: &[LogEntry]) -> Result<Vec<u8>, Error> {
    subject.final_report(&[], log)
}

impl Operations {
    /// Returns the final report as a PDF.
    pub fn final_report(&self, subject: &Subject, record: &CaseRecord) -> Result<Vec<u8>, Error> {
        let mut document = Document::new()?;
        let language = subject.language;
        let mut flow = Flow {
            document: &document,
            lines: Vec::new(),
        };
        flow.text(
            &text!(language, "final-report"),
            TextStyle::regular(4.0),
            0.0,
        );
        flow.text(&subject.title(), TextStyle::bold(5.6), 0.0);
        add_summary(&mut flow, subject, self);
        add_case(&mut flow, subject, self);
        let narrative = &subject.search.details.narrative;
        if !narrative.trim().is_empty() {
            flow.heading(&text!(language, "final-narrative"));
            flow.text(narrative, BODY, 1.0);
        }
        tables::add_all(&mut flow, subject, self, record);
        flow.text(&text!(language, "final-signature"), BODY, 12.0);
        add_log(&mut flow, subject, record.log);
        let lines = flow.lines;
        flow::print(&mut document, subject, lines);

        let themes = [Theme::Tracks, Theme::Coverage];
        let layers =
            themes.map(|theme| SearchLayer::new(subject, self, Readers::Commanders, theme));
        let ground = extent::of_work(&layers[0]);
        for layer in &layers {
            sheets::add_fitted(&mut document, layer, ground)?;
        }
        document.finish()
    }
}

/// Adds the case number, the times, the outcome, and how much searching was done.
fn add_summary(flow: &mut Flow, subject: &Subject, operations: &Operations) {
    let Subject {
        search, language, ..
    } = *subject;
    flow.fact(text!(language, "case-number"), &search.details.case_number);
    flow.fact(
        text!(language, "final-opened"),
        &subject.time(search.opened_at),
    );
    match search.closed_at {
        Some(at) => {
            flow.fact(text!(language, "final-closed"), &subject.time(at));
            flow.fact(
                text!(language, "outcome"),
                &language.outcome(search.find.as_ref()),
            );
        }
        None => flow.fact(
            text!(language, "outcome"),
            &text!(language, "final-still-open"),
        ),
    }
    if let Some(find) = search.find {
        let distance = language.distance(search.last_seen.distance_to(find.position));
        let when = text!(
            language,
            "find-time",
            time = subject.time(find.at),
            distance = distance
        );
        let place = operations.place_on_grid(language, find.position);
        flow.fact(text!(language, "final-find"), &format!("{when}\n{place}"));
    }

    let periods = search.periods.iter().map(|period| {
        let end = period
            .ended_at
            .map(|at| subject.time(at))
            .unwrap_or_default();
        let times = format!("{} – {end}", subject.time(period.started_at));
        joined([&times, &period.commander], " · ")
    });
    flow.fact(text!(language, "final-command"), &joined(periods, "\n"));
    flow.fact(text!(language, "contact"), &subject.contact());
    if let Some(effort) = subject.searched {
        let coverage = &effort.coverage;
        let success = language.estimated_percent(coverage.success, coverage.is_estimated());
        let note = coverage
            .is_estimated()
            .then(|| text!(language, "success-estimated"));
        let parts = [
            format!("{success}."),
            text!(language, "success-hint"),
            note.unwrap_or_default(),
        ];
        flow.fact(text!(language, "success-heading"), &joined(parts, " "));
    }
}

/// Adds who was missing, and what the plan rested on.
fn add_case(flow: &mut Flow, subject: &Subject, operations: &Operations) {
    let Subject {
        search, language, ..
    } = *subject;
    flow.heading(&text!(language, "description"));
    for person in search.details.persons.values() {
        flow.text(&language.person(person, |at| subject.time(at)), BODY, 1.0);
    }
    flow.text(&search.details.description, BODY, 1.0);
    let last_seen = operations.place_on_grid(language, search.last_seen);
    flow.fact(text!(language, "last-seen"), &last_seen);
    let basis = text!(
        language,
        "final-basis",
        category = language.word("category", search.plan.category),
        study = language.word("study", search.plan.study),
        percent = search.plan.percent,
        extent = language.extent(&subject.plan.sectors),
    );
    let notices = subject
        .plan
        .notices
        .iter()
        .filter_map(|notice| language.notice(notice));
    flow.fact(
        text!(language, "step-plan"),
        &joined([basis].into_iter().chain(notices), "\n"),
    );
    for (label, value) in crate::report::circumstances(subject) {
        flow.fact(label, &value);
    }
}

fn add_log(flow: &mut Flow, subject: &Subject, log: &[LogEntry]) {
    let language = subject.language;
    let columns = [
        (text!(language, "log-time"), 20.0),
        (text!(language, "log-who"), 34.0),
        (text!(language, "log-what"), 124.0),
    ];
    let rows = log_lines(log).into_iter().map(|line| {
        [
            subject.day_and_clock(line.entry.at),
            line.entry.by.clone(),
            language
                .log_line_parts(&line, |at| subject.day_and_clock(at))
                .join("\n"),
        ]
    });
    flow.table_in_size(2.6, text!(language, "log"), columns, rows);
}
