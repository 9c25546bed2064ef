//! The box at the foot of a briefing, which the team fills in by hand. It asks what the console does.

use geo::Rect;
use stopa_protocol::{SHEET_MARGIN_MM, TaskKind};
use stopa_texts::text;

use super::{BODY, Briefing};
use crate::block::{Block, Cell};
use crate::canvas::{BLACK, Canvas, Document, Pen, TextStyle, outline, xy};
use crate::panel::WIDTH_MM;

const PADDING_MM: f64 = 2.0;
const INNER_WIDTH_MM: f64 = WIDTH_MM - 2.0 * PADDING_MM;
const QUESTION_WIDTH_MM: f64 = 48.0;
/// The room for handwriting under the last question.
const WRITING_HEIGHT_MM: f64 = 7.0;

/// The questions of a debrief, with boxes to tick.
pub struct Form(Block);

impl Form {
    pub fn new(document: &Document, briefing: &Briefing) -> Self {
        let language = briefing.subject.language;
        let mut block = Block::new(document, INNER_WIDTH_MM);
        block.row([
            Cell::new(
                text!(language, "briefing-debrief"),
                QUESTION_WIDTH_MM,
                TextStyle::bold(3.5),
            ),
            Cell::new(
                text!(language, "briefing-times"),
                INNER_WIDTH_MM - QUESTION_WIDTH_MM,
                BODY,
            ),
        ]);

        let kind = briefing.task.kind;
        if kind == TaskKind::Trail {
            let answers = [
                text!(language, "trail-none"),
                text!(language, "briefing-trail-taken"),
            ];
            ask(&mut block, text!(language, "trail-question"), answers);
        } else {
            let mut answers = vec![
                text!(language, "covered-all"),
                text!(language, "covered-most"),
                text!(language, "covered-part"),
            ];
            answers.extend(
                kind.searches_ground()
                    .then(|| text!(language, "briefing-drawn")),
            );
            if kind != TaskKind::Post {
                ask(&mut block, text!(language, "debrief-covered"), answers);
            }
            let answers = language.pod_choices().map(|(_, answer)| answer);
            ask(&mut block, text!(language, "debrief-noticed"), answers);
        }
        block.space(0.8);
        block.text(&text!(language, "debrief-remarks"), BODY);
        block.space(WRITING_HEIGHT_MM);
        Self(block)
    }

    pub fn height(&self) -> f64 {
        self.0.height() + PADDING_MM
    }

    pub fn draw(&self, canvas: &mut Canvas, top: f64) {
        let corner = xy(SHEET_MARGIN_MM, top);
        let area = Rect::new(corner, corner + xy(WIDTH_MM, self.height()));
        canvas.stroke([&outline(area)], Pen::solid(BLACK, 0.35));
        self.0.draw(canvas, corner + xy(PADDING_MM, PADDING_MM));
    }
}

/// Adds a question, with its answers in even columns.
fn ask(block: &mut Block, question: String, answers: impl IntoIterator<Item = String>) {
    let answers: Vec<_> = answers.into_iter().collect();
    let column = (INNER_WIDTH_MM - QUESTION_WIDTH_MM) / 4.0;
    let last = answers.len().saturating_sub(1);
    let mut cells = vec![Cell::new(question, QUESTION_WIDTH_MM, BODY)];
    for (index, answer) in answers.into_iter().enumerate() {
        // The last answer takes what is left, since it may have blanks to fill in.
        let columns = if index == last { 4 - index } else { 1 };
        cells.push(Cell::new(
            format!("☐ {answer}"),
            columns as f64 * column,
            BODY,
        ));
    }
    block.space(0.8);
    block.row(cells);
}
