//! Text and tables that run on over A4 pages.

use crate::Subject;
use crate::canvas::{Document, Pen, Type, at};

const EDGE: f64 = 16.0;
const WIDTH: f64 = 210.0 - 2.0 * EDGE;
pub const BODY: Type = Type::regular(3.2);

/// One line of the report: each cell with where it starts and how wide it may be.
#[derive(Clone)]
pub struct Line {
    cells: Vec<(f64, f64, String)>,
    style: Type,
    space_above: f64,
    is_ruled: bool,
    /// The head of the table that this line belongs to, for the top of a new page.
    head: Option<Box<Line>>,
}

pub struct Flow<'a> {
    pub document: &'a Document,
    pub lines: Vec<Line>,
}

impl Flow<'_> {
    pub fn text(&mut self, text: &str, style: Type, mut space_above: f64) {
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

    pub fn table<const N: usize>(
        &mut self,
        title: String,
        columns: [(String, f64); N],
        rows: impl Iterator<Item = [String; N]>,
    ) {
        let line = |cells: [String; N], style| {
            let starts = columns.iter().scan(0.0, |x, &(_, width)| {
                Some((std::mem::replace(x, *x + width), width))
            });
            let cells = starts
                .zip(cells)
                .map(|((x, width), cell)| (x, width + 2.0, cell))
                .collect();
            Line {
                cells,
                style,
                space_above: 1.0,
                is_ruled: true,
                head: None,
            }
        };
        let head = line(columns.clone().map(|(name, _)| name), Type::bold(2.8));
        let rows: Vec<_> = rows
            .map(|row| Line {
                head: Some(Box::new(head.clone())),
                ..line(row, BODY)
            })
            .collect();
        if !rows.is_empty() {
            self.text(&title, Type::bold(4.0), 5.0);
            self.lines.extend([head].into_iter().chain(rows));
        }
    }
}

pub fn print(document: &mut Document, subject: &Subject, lines: Vec<Line>) {
    let mut pages = vec![Vec::new()];
    let mut y = EDGE;
    for line in lines {
        // A heading needs its table's head and first row with it.
        let is_full =
            y + line.space_above + if line.style.is_bold { 18.0 } else { 5.0 } > 297.0 - EDGE - 4.0;
        if is_full {
            pages.push(Vec::new());
            y = EDGE;
        }
        for line in line
            .head
            .clone()
            .filter(|_| is_full)
            .map(|head| *head)
            .into_iter()
            .chain([line])
        {
            y += line.space_above + line.style.leading();
            pages
                .last_mut()
                .into_iter()
                .for_each(|page| page.push((y, line.clone())));
        }
    }
    for (index, lines) in pages.iter().enumerate() {
        document.page(at(210.0, 297.0), |canvas| {
            for (y, line) in lines {
                line.cells.iter().for_each(|(x, width, cell)| {
                    canvas.write_within(at(EDGE + x, *y), cell, line.style, *width)
                });
                if line.is_ruled {
                    canvas.line(
                        at(EDGE, y + 1.4),
                        at(EDGE + WIDTH, y + 1.4),
                        Pen::solid("#bbbbbb", 0.12),
                    );
                }
            }
            let footer = format!(
                "{}/{} · {} · {}",
                index + 1,
                pages.len(),
                subject.time(subject.now),
                subject.title()
            );
            canvas.write_within(at(EDGE, 297.0 - 10.0), &footer, Type::regular(2.4), WIDTH);
        });
    }
}
