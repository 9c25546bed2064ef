//! The report on what the search needs, as text and tables.

use stopa_domain::{Report, UnitRow};
use stopa_texts::{Language, text};

use crate::canvas::{Document, Pen, Type, at};
use crate::{Error, Subject};

const EDGE: f64 = 16.0;
const WIDTH: f64 = 210.0 - 2.0 * EDGE;
const BODY: Type = Type::regular(3.2);

/// One line of the report: each cell with where it starts and how wide it may be.
#[derive(Clone)]
struct Line {
    cells: Vec<(f64, f64, String)>,
    style: Type,
    space_above: f64,
    is_ruled: bool,
    /// The head of the table that this line belongs to, for the top of a new page.
    head: Option<Box<Line>>,
}

struct Flow<'a> {
    document: &'a Document,
    lines: Vec<Line>,
}

impl Flow<'_> {
    fn text(&mut self, text: &str, style: Type, mut space_above: f64) {
        for line in self.document.wrapped(text, style, WIDTH - style.size) {
            let cells = vec![(0.0, WIDTH + style.size, line)];
            self.lines.push(Line {
                cells,
                style,
                space_above: std::mem::take(&mut space_above),
                is_ruled: false,
                head: None,
            });
        }
    }

    fn table<const N: usize>(
        &mut self,
        title: String,
        columns: [(String, f64); N],
        rows: impl Iterator<Item = [String; N]>,
    ) {
        let line = |cells: [String; N], style| {
            let starts = columns.iter().scan(0.0, |x, &(_, width)| Some((std::mem::replace(x, *x + width), width)));
            let cells = starts.zip(cells).map(|((x, width), cell)| (x, width + 2.0, cell)).collect();
            Line { cells, style, space_above: 1.0, is_ruled: true, head: None }
        };
        let head = line(columns.clone().map(|(name, _)| name), Type::bold(2.8));
        let rows: Vec<_> = rows.map(|row| Line { head: Some(Box::new(head.clone())), ..line(row, BODY) }).collect();
        if !rows.is_empty() {
            self.text(&title, Type::bold(4.0), 5.0);
            self.lines.extend([head].into_iter().chain(rows));
        }
    }

    fn units(&mut self, language: Language, title: String, rows: &[UnitRow], deadline: u32) {
        let columns = [
            (text!(language, "unit"), 35.0),
            (text!(language, "zone-area"), 20.0),
            (text!(language, "at-hand"), 22.0),
            (text!(language, "net-hours"), 22.0),
            (text!(language, "total-hours"), 22.0),
            (text!(language, "needed-for", hours = deadline), 30.0),
            (text!(language, "today"), 27.0),
        ];
        let cells = |row: &UnitRow| {
            let [net, total] = [row.net_h, row.total_h].map(|hours| language.hours(hours.map(f64::from)));
            let needed = row.needed_for_deadline.map_or("–".into(), |count| count.to_string());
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

pub fn report(subject: &Subject, report: &Report) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    let mut flow = Flow { document: &document, lines: Vec::new() };
    case(&mut flow, subject, report);
    tables(&mut flow, subject, report);

    let (mut pages, mut y) = (vec![Vec::new()], EDGE);
    for line in flow.lines {
        // A heading needs its table's head and first row with it.
        let is_full = y + line.space_above + if line.style.is_bold { 18.0 } else { 5.0 } > 297.0 - EDGE - 4.0;
        if is_full {
            pages.push(Vec::new());
            y = EDGE;
        }
        for line in line.head.clone().filter(|_| is_full).map(|head| *head).into_iter().chain([line]) {
            y += line.space_above + line.style.leading();
            pages.last_mut().into_iter().for_each(|page| page.push((y, line.clone())));
        }
    }
    for (index, lines) in pages.iter().enumerate() {
        document.page(at(210.0, 297.0), |canvas| {
            for (y, line) in lines {
                line.cells
                    .iter()
                    .for_each(|(x, width, cell)| canvas.write_within(at(EDGE + x, *y), cell, line.style, *width));
                if line.is_ruled {
                    canvas.line(at(EDGE, y + 1.4), at(EDGE + WIDTH, y + 1.4), Pen::solid("#bbbbbb", 0.12));
                }
            }
            let footer = format!("{}/{} · {} · {}", index + 1, pages.len(), subject.time(subject.now), subject.title());
            canvas.write_within(at(EDGE, 297.0 - 10.0), &footer, Type::regular(2.4), WIDTH);
        });
    }
    document.finish()
}

fn case(flow: &mut Flow, subject: &Subject, report: &Report) {
    let (language, search, details) = (subject.language, subject.search, &subject.search.details);
    flow.text(&subject.title(), Type::bold(5.6), 0.0);
    let (category, study) =
        (language.word("category", search.plan.category), language.word("study", search.plan.study));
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
    let factors =
        details.urgency.iter().filter(|(_, weighs)| **weighs).map(|(factor, _)| language.word("factor", factor));
    let conditions = details.forces.ticked().into_iter().map(|condition| language.word("condition", condition));
    let labelled = [
        (text!(language, "contact"), format!("{} {}", details.contact_name, details.contact_phone)),
        (text!(language, "urgency"), factors.collect::<Vec<_>>().join(", ")),
        (text!(language, "conditions"), conditions.collect::<Vec<_>>().join(", ")),
    ];
    let persons = details.persons.values().map(|person| language.person(person, |at| subject.time(at)));
    let facts = labelled
        .into_iter()
        .filter(|(_, value)| !value.trim().is_empty())
        .map(|(label, value)| format!("{label}: {value}"));
    let notices = subject.plan.notices.iter().filter_map(|notice| language.notice(notice));
    persons
        .chain([details.description.clone()])
        .chain(facts)
        .chain(notices)
        .for_each(|paragraph| flow.text(&paragraph, BODY, 1.0));
    if report.overruns {
        flow.text(&text!(language, "overrun-warning"), Type { colour: "#b3160c", ..Type::bold(3.4) }, 3.0);
    }
}

fn tables(flow: &mut Flow, subject: &Subject, report: &Report) {
    let (language, forces) = (subject.language, &subject.search.details.forces);
    flow.units(language, text!(language, "main-units"), &report.units, report.deadline_h);
    flow.text(&text!(language, "hours-hint"), Type::regular(2.7), 2.0);
    if report.line_tasks_km > 0.0 {
        let length = language.distance(stopa_domain::Metres(1000.0 * report.line_tasks_km));
        flow.text(
            &text!(language, "line-tasks-total", length = length, hours = language.hours(report.line_tasks_h)),
            BODY,
            2.0,
        );
    }
    flow.units(language, text!(language, "other-units"), &report.alternatives, report.deadline_h);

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

    let columns = [
        (text!(language, "sectors-assigned"), 26.0),
        (text!(language, "zone"), 12.0),
        (text!(language, "zone-area"), 16.0),
        (text!(language, "terrain"), 40.0),
        (text!(language, "hours-for-one"), 38.0),
        (text!(language, "view-advice"), 46.0),
    ];
    let sectors = subject.plan.sectors.iter().filter_map(|sector| {
        let (terrain, zone) =
            (forces.terrain(sector.terrain), sector.percent.map_or("–".into(), |percent| format!("{percent} %")));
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
