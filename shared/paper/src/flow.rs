//! Text and tables that run on over A4 pages.

use crate::Subject;
use crate::canvas::{Document, Pen, TextStyle, xy};

const PAGE_WIDTH_MM: f64 = 210.0;
const PAGE_HEIGHT_MM: f64 = 297.0;
const MARGIN_MM: f64 = 16.0;
const TEXT_WIDTH_MM: f64 = PAGE_WIDTH_MM - 2.0 * MARGIN_MM;
/// The width of a fact's label.
const LABEL_WIDTH_MM: f64 = 40.0;
/// The least space between two columns.
const GUTTER_MM: f64 = 1.2;
/// A row up to this height is kept on one page.
const MAX_UNBROKEN_ROW_MM: f64 = 50.0;
/// The style of ordinary text.
pub const BODY: TextStyle = TextStyle::regular(3.2);

/// One piece of text in a [`Line`].
#[derive(Clone)]
struct Cell {
    /// Where the cell starts, from the left margin.
    left: f64,
    text: String,
}

/// One line of text, or one row of a table.
#[derive(Clone)]
pub struct Line {
    cells: Vec<Cell>,
    style: TextStyle,
    space_above: f64,
    /// Whether a thin rule is drawn under the line.
    is_ruled: bool,
    /// The height of the further lines of the row that this line begins.
    rest_of_row: f64,
    /// The head of the table that this line belongs to, for the top of a new page.
    head: Vec<Line>,
}

/// The lines of a report, collected before they are put on pages.
pub struct Flow<'a> {
    /// The document whose fonts the text is measured with.
    pub document: &'a Document,
    pub lines: Vec<Line>,
}

impl Flow<'_> {
    /// Adds a paragraph, wrapped to the page's width.
    pub fn text(&mut self, text: &str, style: TextStyle, mut space_above: f64) {
        for line in self
            .document
            .wrapped(text, style, TEXT_WIDTH_MM - style.size)
        {
            let cells = vec![Cell {
                left: 0.0,
                text: line,
            }];
            self.lines.push(Line {
                cells,
                style,
                space_above: std::mem::take(&mut space_above),
                is_ruled: false,
                rest_of_row: 0.0,
                head: Vec::new(),
            });
        }
    }

    /// Adds a section's heading.
    pub fn heading(&mut self, title: &str) {
        self.text(title, TextStyle::bold(4.0), 5.0);
    }

    /// Adds a value beside its label, or nothing if the value is empty.
    pub fn fact(&mut self, label: String, value: &str) {
        if !value.trim().is_empty() {
            let widths = [LABEL_WIDTH_MM, TEXT_WIDTH_MM - LABEL_WIDTH_MM];
            let mut lines = self.row([label, value.to_owned()], widths, BODY);
            for line in &mut lines {
                line.is_ruled = false;
            }
            self.lines.extend(lines);
        }
    }

    /// Returns the lines of one row, whose cells are wrapped within their columns.
    fn row<const N: usize>(
        &self,
        texts: [String; N],
        widths: [f64; N],
        style: TextStyle,
    ) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        let mut left = 0.0;
        for (text, width) in texts.into_iter().zip(widths) {
            let wrapped = self.document.wrapped(&text, style, width - GUTTER_MM);
            let blank = Line {
                cells: Vec::new(),
                style,
                space_above: 0.0,
                is_ruled: false,
                rest_of_row: 0.0,
                head: Vec::new(),
            };
            lines.resize(lines.len().max(wrapped.len()), blank);
            for (line, text) in lines.iter_mut().zip(wrapped) {
                line.cells.push(Cell { left, text });
            }
            left += width;
        }
        let further_lines = lines.len().saturating_sub(1);
        if let Some(first) = lines.first_mut() {
            first.rest_of_row = further_lines as f64 * style.leading();
            first.space_above = 1.0;
        }
        if let Some(last) = lines.last_mut() {
            last.is_ruled = true;
        }
        lines
    }

    /// Adds a table under its title, or nothing if it has no rows. Each column is its heading and
    /// its width.
    pub fn table<const N: usize>(
        &mut self,
        title: String,
        columns: [(String, f64); N],
        rows: impl Iterator<Item = [String; N]>,
    ) {
        self.table_in_size(BODY.size, title, columns, rows);
    }

    /// Like [`Self::table`], with text of `size` millimetres.
    pub fn table_in_size<const N: usize>(
        &mut self,
        size: f64,
        title: String,
        columns: [(String, f64); N],
        rows: impl Iterator<Item = [String; N]>,
    ) {
        let widths = columns.each_ref().map(|&(_, width)| width);
        let head = self.row(
            columns.map(|(name, _)| name),
            widths,
            TextStyle::bold(0.875 * size),
        );
        let mut body = Vec::new();
        for row in rows {
            body.extend(self.row(row, widths, TextStyle::regular(size)));
        }
        for line in &mut body {
            line.head.clone_from(&head);
        }
        if !body.is_empty() {
            self.heading(&title);
            self.lines.extend(head);
            self.lines.extend(body);
        }
    }
}

/// A line, with the height on its page at which it stands.
struct PlacedLine {
    baseline: f64,
    line: Line,
}

/// Spreads the lines over pages. A table that runs on repeats its head.
fn paginate(lines: Vec<Line>) -> Vec<Vec<PlacedLine>> {
    let mut pages = Vec::new();
    let mut page = Vec::new();
    let mut baseline = MARGIN_MM;
    for line in lines {
        // A heading needs its table's head and first row with it.
        let needed = if line.style.is_bold {
            6.0 * line.style.size
        } else {
            5.0 + line.rest_of_row.min(MAX_UNBROKEN_ROW_MM)
        };
        let mut repeated_head = Vec::new();
        if baseline + line.space_above + needed > PAGE_HEIGHT_MM - MARGIN_MM - 4.0 {
            pages.push(std::mem::take(&mut page));
            baseline = MARGIN_MM;
            repeated_head = line.head.clone();
        }
        for line in repeated_head.into_iter().chain([line]) {
            baseline += line.space_above + line.style.leading();
            page.push(PlacedLine { baseline, line });
        }
    }
    pages.push(page);
    pages
}

/// Adds the lines to `document` as A4 pages, each with a footer.
pub fn print(document: &mut Document, subject: &Subject, lines: Vec<Line>) {
    let pages = paginate(lines);
    for (index, page) in pages.iter().enumerate() {
        document.page(xy(PAGE_WIDTH_MM, PAGE_HEIGHT_MM), |canvas| {
            for PlacedLine { baseline, line } in page {
                for cell in &line.cells {
                    let start = xy(MARGIN_MM + cell.left, *baseline);
                    canvas.write(start, &cell.text, line.style);
                }
                if line.is_ruled {
                    let y = baseline + 1.4;
                    canvas.line(
                        xy(MARGIN_MM, y),
                        xy(MARGIN_MM + TEXT_WIDTH_MM, y),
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
            let start = xy(MARGIN_MM, PAGE_HEIGHT_MM - 10.0);
            canvas.write_within(start, &footer, TextStyle::regular(2.4), TEXT_WIDTH_MM);
        });
    }
}
