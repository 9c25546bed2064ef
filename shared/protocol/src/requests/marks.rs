//! Requests about marks.

use stopa_domain::{MessageId, SearchId};

use super::{NoBody, RawFile};
use crate::{MarkCorrection, MarkVerdict, MarksFormat, Message, NewMark};

requests! {
    /// Gets a search's marks, the oldest first.
    ListMarks(search: SearchId):
        Get "/searches/{search}/marks", NoBody => Vec<Message>;

    /// Puts a mark on a search's map.
    AddMark(search: SearchId):
        Post "/searches/{search}/marks", NewMark => Message;

    /// Corrects a mark's place, text or details.
    CorrectMark(message: MessageId):
        Patch "/messages/{message}/mark", MarkCorrection => Message;

    /// Changes a mark's state.
    JudgeMark(message: MessageId):
        Put "/messages/{message}/mark/state", MarkVerdict => Message;

    /// Gets a search's marks for a receiver or another program.
    DownloadMarks(search: SearchId, format: MarksFormat)
        query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/exports/marks/{format}", NoBody => RawFile;
}
