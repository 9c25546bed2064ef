//! Text that is laid out before it is drawn, so that a one-page document can share out its room.

use geo::Coord;

use crate::canvas::{BLACK, Canvas, Document, Pen, Ruler, TextStyle, xy};

/// The space between two columns.
const GUTTER_MM: f64 = 1.5;
const HEADING: TextStyle = TextStyle::bold(3.5);
const HEADING_RULE: Pen = Pen::solid(BLACK, 0.25);
const ROW_RULE: Pen = Pen::solid("#bbbbbb", 0.12);

/// One column of a row.
pub struct Cell {
    pub text: String,
    pub width: f64,
    pub style: TextStyle,
}

/// A piece of a [`Line`] in one style.
struct Piece {
    /// Where it starts, from the block's left edge.
    left: f64,
    text: String,
    style: TextStyle,
}

/// One line of a block. With no pieces it is a space.
#[derive(Default)]
struct Line {
    pieces: Vec<Piece>,
    height: f64,
    /// The pen of the rule under the line, if it has one.
    rule: Option<Pen>,
}

/// Lines of text within a fixed width.
pub struct Block {
    ruler: Ruler,
    width: f64,
    lines: Vec<Line>,
}

impl Cell {
    pub fn new(text: impl Into<String>, width: f64, style: TextStyle) -> Self {
        Self {
            text: text.into(),
            width,
            style,
        }
    }
}

impl Block {
    /// Starts an empty block, which measures its text with the fonts of `document`.
    pub fn new(document: &Document, width: f64) -> Self {
        Self {
            ruler: document.ruler(),
            width,
            lines: Vec::new(),
        }
    }

    pub fn height(&self) -> f64 {
        self.lines.iter().map(|line| line.height).sum()
    }

    /// Adds a space of `height`.
    pub fn space(&mut self, height: f64) {
        self.lines.push(Line {
            height,
            ..Line::default()
        });
    }

    /// Adds a section's heading, with a rule under it.
    pub fn heading(&mut self, text: &str) {
        self.text(text, HEADING);
        self.underline(HEADING_RULE);
        self.space(0.7);
    }

    /// Adds a paragraph. An empty one adds nothing.
    pub fn text(&mut self, text: &str, style: TextStyle) {
        self.row([Cell::new(text, self.width, style)]);
    }

    /// Adds a value beside its label, which takes `label_width`. An empty value adds nothing.
    pub fn fact(&mut self, label: &str, label_width: f64, value: &str, style: TextStyle) {
        if !value.trim().is_empty() {
            let label_style = TextStyle::regular(style.size).coloured("#444444");
            self.row([
                Cell::new(label, label_width, label_style),
                Cell::new(value, self.width - label_width, style),
            ]);
        }
    }

    /// Adds cells side by side, each wrapped within its width.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut lines: Vec<Line> = Vec::new();
        let mut left = 0.0;
        for Cell { text, width, style } in cells {
            let wrapped = self.ruler.wrapped(&text, style, width - GUTTER_MM);
            lines.resize_with(lines.len().max(wrapped.len()), Line::default);
            for (line, text) in lines.iter_mut().zip(wrapped) {
                line.height = line.height.max(style.leading());
                line.pieces.push(Piece { left, text, style });
            }
            left += width;
        }
        self.lines.extend(lines);
    }

    /// Adds a row of a table, with a thin rule under it.
    pub fn ruled_row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.row(cells);
        self.underline(ROW_RULE);
        self.space(0.3);
    }

    /// Adds a paragraph with each line in the middle of the block.
    pub fn centred(&mut self, text: &str, style: TextStyle) {
        for line in self.ruler.wrapped(text, style, self.width) {
            let left = (self.width - self.ruler.width(line.trim_end(), style)) / 2.0;
            let piece = Piece {
                left,
                text: line,
                style,
            };
            self.lines.push(Line {
                pieces: vec![piece],
                height: style.leading(),
                rule: None,
            });
        }
    }

    fn underline(&mut self, pen: Pen) {
        if let Some(line) = self.lines.last_mut() {
            line.rule = Some(pen);
        }
    }

    /// Adds whole items with `add` while the block stays within `max_height`, and returns those
    /// that are left over.
    pub fn add_while_fitting<'a, T>(
        &mut self,
        items: &'a [T],
        max_height: f64,
        add: impl Fn(&mut Self, &T),
    ) -> &'a [T] {
        for (index, item) in items.iter().enumerate() {
            let line_count = self.lines.len();
            add(self, item);
            if self.height() > max_height {
                self.lines.truncate(line_count);
                return &items[index..];
            }
        }
        &[]
    }

    /// Cuts a block that is higher than `max_height` short, and ends it with `notice`.
    pub fn cut_to(&mut self, max_height: f64, notice: &str, style: TextStyle) {
        let mut height = self.height();
        if height <= max_height {
            return;
        }
        while height > max_height - style.leading()
            && let Some(line) = self.lines.pop()
        {
            height -= line.height;
        }
        self.text(notice, style);
    }

    /// Draws the block with its top left at `corner`, and returns where its bottom is.
    pub fn draw(&self, canvas: &mut Canvas, corner: Coord) -> f64 {
        let mut top = corner.y;
        for line in &self.lines {
            let baseline = top + 0.76 * line.height;
            for piece in &line.pieces {
                canvas.write(
                    xy(corner.x + piece.left, baseline),
                    &piece.text,
                    piece.style,
                );
            }
            top += line.height;
            if let Some(pen) = line.rule {
                canvas.line(xy(corner.x, top), xy(corner.x + self.width, top), pen);
            }
        }
        top
    }
}
