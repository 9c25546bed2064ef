//! The marks on the map: as they are, or as they were at the replay's moment, and the one that is
//! being entered.

use stopa_domain::{MarkKind, Timestamp};
use stopa_protocol::{Contact, Happening, LogEntry, MarkFacts, Message, NewMessage, Thread};
use stopa_ui::drafts::use_draft;
use stopa_ui::map::overlay::{self, Marker, Overlay};
use stopa_ui::t;
use yew::prelude::*;

use super::entry::{MarkEntry, draft_key};
use crate::context::ConsoleContext;

/// Returns a mark as it was at `moment`, which is how the next change in the log found it.
fn as_of<'a>(message: &'a Message, moment: Timestamp, log: &'a [LogEntry]) -> &'a Message {
    let next_change = log.iter().find_map(|entry| match &entry.what {
        Happening::MarkChanged { before, .. } if before.id == message.id && entry.at > moment => {
            Some(&**before)
        }
        _ => None,
    });
    next_change.unwrap_or(message)
}

fn shown(console: &ConsoleContext) -> Vec<&Message> {
    let marks = console.marks();
    let Some(moment) = console.ui.review.replay else {
        return marks;
    };
    let log = console.log.as_deref().map_or(&[][..], Vec::as_slice);
    marks
        .into_iter()
        .filter(|message| message.written_at <= moment)
        .map(|message| as_of(message, moment, log))
        .collect()
}

/// Returns the mark that the entry would make, as soon as it has a place.
fn preview(entry: &MarkEntry) -> Option<Message> {
    let position = entry.position().ok()??;
    let unfinished = || MarkFacts {
        area: entry.area().ok().filter(|_| entry.kind == MarkKind::Phone),
        ..MarkFacts::new(entry.kind, position)
    };
    let nobody = Contact {
        id: 0.into(),
        name: String::new(),
    };
    let blank = NewMessage::plain(entry.id, Thread::Unit, String::new());
    let mut message = blank.written(nobody, String::new(), Timestamp(0));
    message.set_mark_facts(entry.facts().unwrap_or_else(|_| unfinished()));
    Some(message)
}

/// Returns the overlay of the marks' fans and areas, and the marks' markers.
#[hook]
pub fn use_marks_on_map(console: &ConsoleContext) -> (Overlay, Vec<Marker>) {
    let entry = use_draft::<Option<MarkEntry>>(draft_key(console.search_id()));
    let unsaved = (*entry).as_ref().and_then(preview);
    let marks = shown(console);

    let mut markers = Vec::new();
    for message in &marks {
        markers.extend(Marker::mark(message).map(|marker| Marker {
            is_selected: console.ui.selection.mark == Some(message.id),
            ..marker
        }));
    }
    markers.extend(
        unsaved
            .as_ref()
            .and_then(Marker::mark)
            .map(|marker| Marker {
                id: None,
                label: t!("mark-unsaved"),
                is_stale: true,
                is_selected: true,
                needs_help: false,
                ..marker
            }),
    );
    let shapes = overlay::mark_shapes(marks.iter().copied().chain(unsaved.as_ref()));
    (shapes, markers)
}
