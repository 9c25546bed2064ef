//! The situation report: one page that tells a commander who has just arrived where things stand.

mod advice;
mod tables;

use std::time::Duration;

use stopa_protocol::{Coverage, SHEET_MARGIN_MM, Theme};
use stopa_texts::text;

use crate::block::Block;
use crate::canvas::{A4, Document, TextStyle, xy};
use crate::operations::{Operations, Readers};
use crate::panel::{self, BOTTOM_MM, GAP_MM, Panel, WIDTH_MM};
use crate::persons::Persons;
use crate::search_layer::SearchLayer;
use crate::{Error, Subject, extent, joined};

const TEXT: TextStyle = TextStyle::regular(2.7);
const STRONG: TextStyle = TextStyle::bold(2.7);
const ALARM: TextStyle = STRONG.coloured("#c40000");
const MAX_PERSON_HEIGHT_MM: f64 = 34.0;
const MIN_MAP_HEIGHT_MM: f64 = 85.0;

/// What the page is made from.
struct Situation<'a> {
    subject: &'a Subject<'a>,
    operations: &'a Operations,
    coverage: Option<&'a Coverage>,
}

impl Operations {
    /// Returns the situation report as a PDF of one A4 page. It is for commanders.
    pub fn situation_report(&self, subject: &Subject) -> Result<Vec<u8>, Error> {
        let mut document = Document::new()?;
        let situation = Situation {
            subject,
            operations: self,
            coverage: subject.searched.map(|effort| &effort.coverage),
        };
        let mut layer = SearchLayer::new(subject, self, Readers::Commanders, Theme::Coverage);
        layer.lists_marks = true;
        layer.shows_teams = true;

        let mut status = Block::new(&document, WIDTH_MM);
        status.text(&situation.status(), TextStyle::bold(3.2));
        let persons_top = panel::TOP_MM + status.height() + 1.5;
        let photos = self.portraits(subject);
        let persons = Persons::new(&document, subject, self, &photos, MAX_PERSON_HEIGHT_MM);
        let map_top = persons_top + persons.height() + GAP_MM;

        let clues = situation.clues(&document);
        let advice = situation.advice(&document);
        let others = clues.height() + advice.height() + 2.0 * GAP_MM;
        let teams = situation.teams(&document, BOTTOM_MM - map_top - MIN_MAP_HEIGHT_MM - others);
        let clues_top = BOTTOM_MM - others - teams.height();
        let map = Panel::new(&layer, extent::of_work(&layer), [map_top, clues_top])?;
        let sectors = situation.sectors(&document, map.side_height());

        document.page(A4, |canvas| {
            let name = text!(subject.language, "situation-report");
            panel::draw_heading(
                canvas,
                subject,
                &subject.title(),
                &situation.command(),
                &name,
            );
            status.draw(canvas, xy(SHEET_MARGIN_MM, panel::TOP_MM));
            persons.draw(canvas, persons_top);
            map.draw(canvas, None, &sectors);
            let mut top = clues_top;
            for block in [&clues, &teams, &advice] {
                top = block.draw(canvas, xy(SHEET_MARGIN_MM, top)) + GAP_MM;
            }
        });
        document.finish()
    }
}

impl Situation<'_> {
    /// Writes the case number, and who commands.
    fn command(&self) -> String {
        let Subject {
            search, language, ..
        } = *self.subject;
        let labelled = |label: String, value: &str| {
            if value.is_empty() {
                String::new()
            } else {
                format!("{label}: {value}")
            }
        };
        let parts = [
            labelled(text!(language, "case-number"), &search.details.case_number),
            labelled(text!(language, "briefing-command"), &search.commander),
            labelled(text!(language, "contact"), &self.subject.contact()),
        ];
        joined(parts, " · ")
    }

    /// Writes whether the search runs, how long the person has been gone, and the daylight.
    fn status(&self) -> String {
        let subject = self.subject;
        let Subject {
            search, language, ..
        } = *subject;
        if let Some(at) = search.closed_at {
            let closed = text!(language, "closed-at", time = subject.time(at));
            return format!("{closed} · {}", language.outcome(search.find.as_ref()));
        }
        let mut parts = vec![text!(
            language,
            "opened-at",
            time = subject.near_time(search.opened_at)
        )];
        if let Some(at) = search.suspended_at() {
            parts = vec![text!(
                language,
                "suspended-since",
                time = subject.near_time(at)
            )];
        }
        if let Some(at) = search.resumes_at() {
            parts.push(text!(
                language,
                "work-goes-on-at",
                time = subject.near_time(at)
            ));
        }
        let persons = search.details.persons.values();
        if let Some(since) = persons.filter_map(|person| person.missing_since).min() {
            parts.push(text!(
                language,
                "situation-gone",
                span = span(subject.now.since(since))
            ));
        }
        parts.extend(
            search
                .is_high_risk()
                .then(|| text!(language, "situation-high-risk")),
        );
        parts.push(subject.daylight());
        joined(parts, " · ")
    }
}

/// Writes a span of time in hours and minutes.
fn span(length: Duration) -> String {
    let minutes = length.as_secs() / 60;
    match (minutes / 60, minutes % 60) {
        (0, minutes) => format!("{minutes}\u{a0}min"),
        (hours, 0) => format!("{hours}\u{a0}h"),
        (hours, minutes) => format!("{hours}\u{a0}h\u{a0}{minutes}\u{a0}min"),
    }
}
