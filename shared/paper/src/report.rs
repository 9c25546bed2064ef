//! The report on what the search needs, as text and tables.

use stopa_domain::{Report, UnitRow};
use stopa_texts::{Language, text};

use crate::canvas::{Document, TextStyle};
use crate::flow::{self, BODY, Flow};
use crate::{Error, Subject, joined};

impl Flow<'_> {
    /// Adds a table with a row for each kind of unit.
    fn unit_table(&mut self, language: Language, title: String, rows: &[UnitRow], deadline_h: u32) {
        let columns = [
            (text!(language, "unit"), 35.0),
            (text!(language, "zone-area"), 20.0),
            (text!(language, "at-hand"), 22.0),
            (text!(language, "net-hours"), 22.0),
            (text!(language, "total-hours"), 22.0),
            (text!(language, "needed-for", hours = deadline_h), 30.0),
            (text!(language, "today"), 27.0),
        ];
        let cells = |row: &UnitRow| {
            let net = language.hours(row.net_h.map(f64::from));
            let total = language.hours(row.total_h.map(f64::from));
            let needed = row
                .needed_for_deadline
                .map_or("–".into(), |count| count.to_string());
            [
                language.word("unit", row.unit),
                format!("{} ha", row.area_ha),
                row.at_hand.to_string(),
                net,
                total,
                needed,
                language.word("suitability", row.suitability),
            ]
        };
        self.table(title, columns, rows.iter().map(cells));
    }
}

/// Returns the report on resources as a PDF.
pub fn report(subject: &Subject, report: &Report) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    let mut flow = Flow {
        document: &document,
        lines: Vec::new(),
    };
    add_case(&mut flow, subject);
    if report.overruns {
        flow.text(
            &text!(subject.language, "overrun-warning"),
            TextStyle::bold(3.4).coloured("#b3160c"),
            3.0,
        );
    }
    add_unit_tables(&mut flow, subject, report);
    add_terrain_table(&mut flow, subject, report);
    add_sector_table(&mut flow, subject, report);

    let lines = flow.lines;
    flow::print(&mut document, subject, lines);
    document.finish()
}

/// Returns what makes the case urgent, and the day's conditions, each after its label.
pub fn circumstances(subject: &Subject) -> [(String, String); 2] {
    let language = subject.language;
    let details = &subject.search.details;
    let factors = details
        .urgency
        .iter()
        .filter(|(_, applies)| **applies)
        .map(|(factor, _)| language.word("factor", factor));
    let conditions = details
        .forces
        .ticked()
        .into_iter()
        .map(|condition| language.word("condition", condition));
    [
        (text!(language, "urgency"), joined(factors, ", ")),
        (text!(language, "conditions"), joined(conditions, ", ")),
    ]
}

/// Adds the search's title, what its plan rests on, and what is known of the case.
fn add_case(flow: &mut Flow, subject: &Subject) {
    let language = subject.language;
    let search = subject.search;
    let details = &subject.search.details;
    flow.text(&subject.title(), TextStyle::bold(5.6), 0.0);
    let category = language.word("category", search.plan.category);
    let study = language.word("study", search.plan.study);
    flow.text(
        &text!(
            language,
            "report-basis",
            category = category,
            study = study,
            percent = search.plan.percent,
            place = search.last_seen.to_string()
        ),
        BODY,
        2.0,
    );
    let contact = (text!(language, "contact"), subject.contact());
    let labelled = [contact].into_iter().chain(circumstances(subject));
    let persons = details
        .persons
        .values()
        .map(|person| language.person(person, |at| subject.time(at)));
    let facts = labelled
        .filter(|(_, value)| !value.trim().is_empty())
        .map(|(label, value)| format!("{label}: {value}"));
    let notices = subject
        .plan
        .notices
        .iter()
        .filter_map(|notice| language.notice(notice));
    let description = [details.description.clone()];
    for paragraph in persons.chain(description).chain(facts).chain(notices) {
        flow.text(&paragraph, BODY, 1.0);
    }
}

/// Adds the main units, the line tasks' total, and the units that could take over.
fn add_unit_tables(flow: &mut Flow, subject: &Subject, report: &Report) {
    let language = subject.language;
    flow.unit_table(
        language,
        text!(language, "main-units"),
        &report.units,
        report.deadline_h,
    );
    flow.text(&text!(language, "hours-hint"), TextStyle::regular(2.7), 2.0);
    if report.line_tasks_km > 0.0 {
        let length = language.distance(stopa_domain::Metres(1000.0 * report.line_tasks_km));
        flow.text(
            &text!(
                language,
                "line-tasks-total",
                length = length,
                hours = language.hours(report.line_tasks_h)
            ),
            BODY,
            2.0,
        );
    }
    flow.unit_table(
        language,
        text!(language, "other-units"),
        &report.alternatives,
        report.deadline_h,
    );
}

fn add_terrain_table(flow: &mut Flow, subject: &Subject, report: &Report) {
    let language = subject.language;
    let columns = [
        (text!(language, "terrain"), 66.0),
        (text!(language, "zone-area"), 28.0),
        (text!(language, "unit"), 44.0),
        (text!(language, "hours-for-one"), 40.0),
    ];
    let terrains = report.terrains.iter().map(|row| {
        [
            language.word("terrain", row.terrain),
            language.area(row.area_ha),
            language.word("unit", row.terrain.main_unit()),
            language.hours(row.hours),
        ]
    });
    flow.table(text!(language, "by-terrain"), columns, terrains);
}

fn add_sector_table(flow: &mut Flow, subject: &Subject, report: &Report) {
    let language = subject.language;
    let forces = &subject.search.details.forces;
    let columns = [
        (text!(language, "sectors-assigned"), 26.0),
        (text!(language, "zone"), 12.0),
        (text!(language, "zone-area"), 16.0),
        (text!(language, "terrain"), 40.0),
        (text!(language, "hours-for-one"), 38.0),
        (text!(language, "view-advice"), 46.0),
    ];
    let sectors = subject.plan.sectors.iter().filter_map(|sector| {
        let terrain = forces.terrain(sector.terrain);
        let zone = sector
            .percent
            .map_or("–".into(), |percent| format!("{percent} %"));
        let hours = language.hours(*report.sector_hours.get(&sector.name)?);
        let hours = if sector.line_task.is_some() {
            hours
        } else {
            format!("{hours} · {}", language.word("unit", terrain.main_unit()))
        };
        Some([
            sector.name.clone(),
            zone,
            language.size(sector),
            language.word("terrain", terrain),
            hours,
            language.word("advice", terrain.advice(&forces.ticked())),
        ])
    });
    flow.table(text!(language, "by-sector"), columns, sectors);
}
