//! Casualties' cards, one to an A5 page, and the lists of them.

use geo::{LineString, Rect};
use stopa_domain::casualties::{BodyPart, Priority};
use stopa_protocol::{Casualty, IncidentReport};
use stopa_texts::{Cells, text};

use crate::canvas::{BLACK, Canvas, Document, Pen, TextStyle, WHITE, outline, xy};
use crate::flow::{self, BODY, Flow};
use crate::{Error, Subject};

const PAGE_WIDTH_MM: f64 = 148.0;
const PAGE_HEIGHT_MM: f64 = 210.0;
const MARGIN_MM: f64 = 8.0;
const TEXT_WIDTH_MM: f64 = PAGE_WIDTH_MM - 2.0 * MARGIN_MM;
const LABEL: TextStyle = TextStyle::regular(2.5);
/// How many of a card's last cells hold free text, and so take the page's whole width.
const LONG_CELLS: usize = 4;
const STRUCK_LINES_PER_PAGE: usize = 30;
/// The millimetres in one unit of the body's drawing.
const DRAWING_SCALE: f64 = 0.72;

/// Returns a list of casualties as a PDF. Each of `rows` has five cells, as wide as `widths`.
pub fn casualty_list(
    subject: &Subject,
    title: String,
    rows: &[Cells],
    widths: [f64; 5],
) -> Result<Vec<u8>, Error> {
    casualty_list_with_notes(subject, title, rows, widths, &[])
}

/// Like [`casualty_list`], with notes on corrected cards under the table.
pub fn casualty_list_with_notes(
    subject: &Subject,
    title: String,
    rows: &[Cells],
    widths: [f64; 5],
    notes: &[String],
) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    let mut flow = Flow {
        document: &document,
        lines: Vec::new(),
    };
    flow.text(&title, TextStyle::bold(5.6), 0.0);
    let cell = |row: &Cells, index: usize| row.get(index).cloned().unwrap_or_default();
    let columns: [_; 5] = std::array::from_fn(|index| {
        (
            rows.first()
                .map(|row| cell(row, index).0)
                .unwrap_or_default(),
            widths[index],
        )
    });
    let lines = rows
        .iter()
        .map(|row| std::array::from_fn(|index| cell(row, index).1));
    let count = text!(subject.language, "card-count", count = rows.len());
    if rows.is_empty() {
        flow.text(&count, BODY, 4.0);
    }
    flow.table(count, columns, lines);
    if !notes.is_empty() {
        let heading = text!(subject.language, "card-corrections");
        flow.text(&heading, TextStyle::bold(4.0), 5.0);
    }
    for note in notes {
        flow.text(note, BODY, 1.0);
    }
    let lines = flow.lines;
    flow::print(&mut document, subject, lines);
    document.finish()
}

/// Returns the casualties' cards as a PDF. A card whose text is long runs on to further pages.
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
        let note = subject.language.number_note(report, casualty);
        if !note.is_empty() {
            lines.push((text!(subject.language, "card-note"), LABEL));
            let wrapped = document.wrapped(&note, BODY, TEXT_WIDTH_MM);
            lines.extend(wrapped.into_iter().map(|line| (line, BODY)));
        }
        for (label, value) in long {
            lines.push((label.clone(), LABEL));
            let mut wrapped = document.wrapped(value, BODY, TEXT_WIDTH_MM);
            // Room to write by hand.
            wrapped.resize(wrapped.len().max(2), String::new());
            lines.extend(wrapped.into_iter().map(|line| (line, BODY)));
        }

        let mut lines = lines.into_iter().peekable();
        let mut is_first = true;
        while lines.peek().is_some() {
            document.page(xy(PAGE_WIDTH_MM, PAGE_HEIGHT_MM), |canvas| {
                draw_heading(canvas, subject, casualty);
                let mut y = if std::mem::take(&mut is_first) {
                    draw_findings(canvas, subject, casualty, short)
                } else {
                    34.0
                };
                while let Some((line, style)) = lines.next_if(|_| y < PAGE_HEIGHT_MM - 20.0) {
                    let space_above = if style.size == LABEL.size { 1.5 } else { 0.0 };
                    y += style.leading() + space_above;
                    canvas.write(xy(MARGIN_MM, y), &line, style);
                }
            });
        }
    }
    if report.casualties.is_empty() {
        document.page(xy(PAGE_WIDTH_MM, PAGE_HEIGHT_MM), |canvas| {
            canvas.write(
                xy(MARGIN_MM, 20.0),
                &text!(subject.language, "card-count", count = 0),
                BODY,
            )
        });
    }
    add_struck_cards(&mut document, subject, report);
    document.finish()
}

/// Adds the pages that list the voided and merged cards, since an earlier printout may have them.
fn add_struck_cards(document: &mut Document, subject: &Subject, report: &IncidentReport) {
    let mut lines = Vec::new();
    for struck in &report.scene.struck {
        let note = subject.language.struck_card(struck, |at| subject.time(at));
        lines.extend(document.wrapped(&note, BODY, TEXT_WIDTH_MM));
    }
    let heading = text!(subject.language, "struck-cards");
    for page in lines.chunks(STRUCK_LINES_PER_PAGE) {
        document.page(xy(PAGE_WIDTH_MM, PAGE_HEIGHT_MM), |canvas| {
            let mut y = 20.0;
            canvas.write(xy(MARGIN_MM, y), &heading, TextStyle::bold(4.0));
            for line in page {
                y += BODY.leading() + 1.0;
                canvas.write(xy(MARGIN_MM, y), line, BODY);
            }
        });
    }
}

/// Draws what stands on each page of a card: the band with its number and colour, and the footer.
fn draw_heading(canvas: &mut Canvas, subject: &Subject, casualty: &Casualty) {
    let language = subject.language;
    let priority = casualty.priority();
    let (background, colour) = if priority == Priority::Yellow {
        ("#ffd600", BLACK)
    } else {
        (priority.colour(), WHITE)
    };
    canvas.fill(
        [&outline(Rect::new(
            xy(MARGIN_MM, MARGIN_MM),
            xy(MARGIN_MM + TEXT_WIDTH_MM, 31.0),
        ))],
        (background, 1.0),
    );
    canvas.write(
        xy(MARGIN_MM + 4.0, 19.5),
        &casualty.number.to_string(),
        TextStyle::bold(9.0).coloured(colour),
    );
    let conflict = if casualty.has_conflict() {
        format!(" · {}", text!(language, "conflict"))
    } else {
        String::new()
    };
    canvas.write(
        xy(MARGIN_MM + 4.0, 27.5),
        &(language.state_of(casualty).to_uppercase() + &conflict),
        TextStyle::bold(5.4).coloured(colour),
    );
    // A search's own title may name the missing person.
    let kind = subject.search.details.kind;
    let footer = format!(
        "{} · {}",
        language.word("kind", kind),
        subject.time(subject.now)
    );
    canvas.write(xy(MARGIN_MM, PAGE_HEIGHT_MM - 7.0), &footer, LABEL);
}

/// Draws the short cells beside the body's drawing, and returns the height at which they end.
fn draw_findings(
    canvas: &mut Canvas,
    subject: &Subject,
    casualty: &Casualty,
    cells: &[(String, String)],
) -> f64 {
    let corner = xy(
        MARGIN_MM + TEXT_WIDTH_MM - BodyPart::SHEET[0] * DRAWING_SCALE,
        40.0,
    );
    let rule = Pen::solid("#999999", 0.15);
    let mut y = 32.0;
    for (label, value) in cells {
        y += 7.6;
        canvas.write_within(xy(MARGIN_MM, y), label, LABEL, 32.0);
        canvas.write_within(xy(MARGIN_MM + 31.0, y), value, BODY, 53.0);
        canvas.line(xy(MARGIN_MM, y + 1.6), xy(corner.x - 3.0, y + 1.6), rule);
    }

    for part in BodyPart::ALL {
        let mut ring: LineString = part
            .outline()
            .into_iter()
            .map(|[x, y]| corner + xy(x, y) * DRAWING_SCALE)
            .collect();
        ring.close();
        let injuries = casualty
            .medical
            .as_ref()
            .and_then(|medical| medical.injuries.get(part));
        if injuries.is_some_and(|kinds| !kinds.is_empty()) {
            canvas.fill([&ring], ("#c40000", 0.55));
        }
        canvas.stroke([&ring], Pen::solid(BLACK, 0.25));
    }
    canvas.write(
        corner + xy(50.0, 54.0) * DRAWING_SCALE,
        &subject.language.word("body", BodyPart::Back),
        LABEL,
    );
    y + 3.0
}
