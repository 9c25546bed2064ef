//! The column beside a briefing's map, which says what its marks are.

use stopa_domain::{MarkKind, MarkState};
use stopa_protocol::Message;
use stopa_texts::text;

use super::Briefing;
use crate::block::Block;
use crate::canvas::{Document, TextStyle};
use crate::operations::Readers;
use crate::panel::Panel;
use crate::{joined, marks, shortened};

const TEXT: TextStyle = TextStyle::regular(2.8);
const SMALL: TextStyle = TextStyle::regular(2.4);
const MAX_TEXT_CHARS: usize = 140;
/// The room that is kept for the numbers of the marks that do not fit.
const REST_HEIGHT_MM: f64 = 7.0;

/// A mark, and whether the map shows it.
type Entry<'a> = (&'a Message, bool);

fn is_hazard(message: &Message) -> bool {
    message
        .mark
        .is_some_and(|mark| mark.kind == MarkKind::Hazard)
}

/// Lays out the map's hazards, then its other marks, then the hazards and the person's belongings
/// beyond its edge, which the team may pass on its way.
pub fn list(document: &Document, briefing: &Briefing, map: &Panel) -> Block {
    let language = briefing.subject.language;
    let mut entries: Vec<Entry> = Vec::new();
    for message in briefing.operations.marks_for(Readers::Teams) {
        let is_shown = marks::shows(&map.frame, map.layer, message);
        let is_confirmed_clue = message.mark.is_some_and(|mark| mark.kind == MarkKind::Clue)
            && message.mark_state() == Some(MarkState::Confirmed);
        if is_shown || is_hazard(message) || is_confirmed_clue {
            entries.push((message, is_shown));
        }
    }
    entries.sort_by_key(|&(message, is_shown)| (!is_shown, !is_hazard(message)));

    let mut block = Panel::side(document);
    block.heading(&text!(language, "briefing-marks"));
    if !entries
        .iter()
        .any(|&(message, is_shown)| is_shown && is_hazard(message))
    {
        block.text(&text!(language, "briefing-no-hazards"), TEXT);
        block.space(1.0);
    }
    let room = map.side_height() - REST_HEIGHT_MM;
    let rest = block.add_while_fitting(&entries, room, |block, &entry| add(block, briefing, entry));
    if !rest.is_empty() {
        let names = rest.iter().map(|(message, _)| language.mark_title(message));
        let names = shortened(&joined(names, ", "), 60);
        block.text(
            &text!(
                language,
                "briefing-more-marks",
                count = rest.len(),
                names = names
            ),
            SMALL,
        );
    }
    block
}

fn add(block: &mut Block, briefing: &Briefing, (message, is_shown): Entry) {
    let subject = briefing.subject;
    let language = subject.language;
    let mut title = TextStyle::bold(TEXT.size);
    let mut notes = Vec::new();
    if is_hazard(message) {
        title = title.coloured("#c40000");
    } else {
        notes.push(subject.near_time(message.mark_time()));
        if message.mark_state() != Some(MarkState::New) {
            notes.extend(
                language
                    .mark_state(message)
                    .map(|state| state.to_lowercase()),
            );
        }
    }
    if !is_shown {
        notes.push(text!(language, "briefing-off-map"));
    }
    block.text(
        &joined([language.mark_title(message), notes.join(", ")], " · "),
        title,
    );
    block.text(
        &shortened(&marks::wording(language, message), MAX_TEXT_CHARS),
        TEXT,
    );
    block.text(&language.mark_details(message), TEXT);
    if let Some(position) = message.mark_place() {
        block.text(&briefing.operations.place(language, position), SMALL);
    }
    block.space(1.2);
}
