//! Casualties' cards, one to an A5 page, and the lists of them.

use geo::{LineString, Rect};
use stopa_domain::casualties::{BodyPart, Priority};
use stopa_protocol::{Casualty, IncidentReport};
use stopa_texts::{Cells, text};

use crate::canvas::{BLACK, Canvas, Document, Pen, Type, WHITE, at, outline};
use crate::flow::{self, BODY, Flow};
use crate::{Error, Subject};

const SIZE: (f64, f64) = (148.0, 210.0);
const EDGE: f64 = 8.0;
const WIDTH: f64 = SIZE.0 - 2.0 * EDGE;
const LABEL: Type = Type::regular(2.5);
/// Of the last cells, which hold free text and take the page's whole width.
const LONG_CELLS: usize = 4;
const BODY_SCALE: f64 = 0.72;

/// `rows` have five cells each, as wide as `widths`.
pub fn casualty_list(
    subject: &Subject,
    title: String,
    rows: &[Cells],
    widths: [f64; 5],
) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    let mut flow = Flow {
        document: &document,
        lines: Vec::new(),
    };
    flow.text(&title, Type::bold(5.6), 0.0);
    let cell = |row: &Cells, index: usize| row.get(index).cloned().unwrap_or_default();
    let columns = std::array::from_fn(|index| {
        (
            rows.first()
                .map(|row| cell(row, index).0)
                .unwrap_or_default(),
            widths[index],
        )
    });
    // A name or a hospital that is too long for its column goes on in the next row.
    let lines = rows.iter().flat_map(|row| {
        let parts: [_; 5] = std::array::from_fn(|index| {
            document.wrapped(&cell(row, index).1, BODY, widths[index] - 2.0)
        });
        (0..parts.iter().map(Vec::len).max().unwrap_or(0)).map(move |line| {
            parts
                .each_ref()
                .map(|own| own.get(line).cloned().unwrap_or_default())
        })
    });
    let count = text!(subject.language, "card-count", count = rows.len());
    if rows.is_empty() {
        flow.text(&count, BODY, 4.0);
    }
    flow.table(count, columns, lines);
    let lines = flow.lines;
    flow::print(&mut document, subject, lines);
    document.finish()
}

pub fn casualty_cards(subject: &Subject, report: &IncidentReport) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    for casualty in &report.casualties {
        // The number and the colour stand in the heading.
        let cells = subject
            .language
            .card_cells(report, casualty, |at| subject.time(at))
            .split_off(2);
        let (short, long) = cells.split_at(cells.len() - LONG_CELLS);
        let mut lines = Vec::new();
        for (label, value) in long {
            lines.push((label.clone(), LABEL));
            let mut wrapped = document.wrapped(value, BODY, WIDTH);
            // Room to write by hand.
            wrapped.resize(wrapped.len().max(2), String::new());
            lines.extend(wrapped.into_iter().map(|line| (line, BODY)));
        }
        let mut lines = lines.into_iter().peekable();
        let mut is_first = true;
        while lines.peek().is_some() {
            document.page(at(SIZE.0, SIZE.1), |canvas| {
                heading(canvas, subject, casualty);
                let mut y = if std::mem::take(&mut is_first) {
                    findings(canvas, subject, casualty, short)
                } else {
                    34.0
                };
                while let Some((line, style)) = lines.next_if(|_| y < SIZE.1 - 20.0) {
                    y += style.leading() + if style.size == LABEL.size { 1.5 } else { 0.0 };
                    canvas.write(at(EDGE, y), &line, style);
                }
            });
        }
    }
    if report.casualties.is_empty() {
        document.page(at(SIZE.0, SIZE.1), |canvas| {
            canvas.write(
                at(EDGE, 20.0),
                &text!(subject.language, "card-count", count = 0),
                BODY,
            )
        });
    }
    document.finish()
}

fn heading(canvas: &mut Canvas, subject: &Subject, casualty: &Casualty) {
    let language = subject.language;
    let priority = casualty.priority();
    let (ground, colour) = if priority == Priority::Yellow {
        ("#ffd600", BLACK)
    } else {
        (priority.colour(), WHITE)
    };
    canvas.fill(
        [&outline(Rect::new(at(EDGE, EDGE), at(EDGE + WIDTH, 31.0)))],
        (ground, 1.0),
    );
    canvas.write(
        at(EDGE + 4.0, 19.5),
        &casualty.number.to_string(),
        Type {
            colour,
            ..Type::bold(9.0)
        },
    );
    let conflict = if casualty.has_conflict() {
        format!(" · {}", text!(language, "conflict"))
    } else {
        String::new()
    };
    canvas.write(
        at(EDGE + 4.0, 27.5),
        &(language.state_of(casualty).to_uppercase() + &conflict),
        Type {
            colour,
            ..Type::bold(5.4)
        },
    );
    // A search's own title may name the missing person.
    let kind = subject.search.details.kind;
    let footer = format!(
        "{} · {}",
        language.word("kind", kind),
        subject.time(subject.now)
    );
    canvas.write(at(EDGE, SIZE.1 - 7.0), &footer, LABEL);
}

/// The short cells, beside the body's outline. Returns where they end.
fn findings(
    canvas: &mut Canvas,
    subject: &Subject,
    casualty: &Casualty,
    cells: &[(String, String)],
) -> f64 {
    let corner = at(EDGE + WIDTH - BodyPart::SHEET[0] * BODY_SCALE, 40.0);
    let rule = Pen::solid("#999999", 0.15);
    let mut y = 32.0;
    for (label, value) in cells {
        y += 7.6;
        canvas.write_within(at(EDGE, y), label, LABEL, 32.0);
        canvas.write_within(at(EDGE + 31.0, y), value, BODY, 53.0);
        canvas.line(at(EDGE, y + 1.6), at(corner.x - 3.0, y + 1.6), rule);
    }
    for part in BodyPart::ALL {
        let mut ring: LineString = part
            .outline()
            .into_iter()
            .map(|[x, y]| corner + at(x, y) * BODY_SCALE)
            .collect();
        ring.close();
        if casualty
            .medical
            .iter()
            .filter_map(|medical| medical.injuries.get(part))
            .any(|kinds| !kinds.is_empty())
        {
            canvas.fill([&ring], ("#c40000", 0.55));
        }
        canvas.stroke([&ring], Pen::solid(BLACK, 0.25));
    }
    canvas.write(
        corner + at(50.0, 54.0) * BODY_SCALE,
        &subject.language.word("body", BodyPart::Back),
        LABEL,
    );
    y + 3.0
}
