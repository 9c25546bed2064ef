//! How far a client has come, and the cursor in which it carries that from one connection to the
//! next.

use stopa_protocol::Cursor;

/// The letter that begins a cursor's note of [`FeedProgress::history`].
const HISTORY_NOTE: char = 'h';
/// The letter that begins a cursor's note of [`FeedProgress::trails`].
const TRAILS_NOTE: char = 't';

/// What a client has been sent.
#[derive(Debug, Clone, PartialEq)]
pub struct FeedProgress {
    /// The name of the event log that `seq` counts in.
    pub log: String,
    /// The client has every event up to this number, and may have urgent ones beyond.
    pub seq: i64,
    /// The key of the last item of a snapshot that the client has. It is set only while a snapshot
    /// is being sent.
    pub history: Option<String>,
    /// The number of the last trail point that the client has. It is set only while those lag
    /// behind `seq`.
    pub trails: Option<i64>,
}

impl FeedProgress {
    /// Reads the progress that a client's cursor carries.
    pub fn from_cursor(cursor: &Cursor) -> Self {
        let note = |letter| {
            cursor
                .log
                .split(Cursor::NOTE_SEPARATOR)
                .skip(1)
                .find_map(|note| note.strip_prefix(letter))
        };
        Self {
            log: cursor.log_name().to_owned(),
            seq: cursor.seq,
            history: note(HISTORY_NOTE).map(str::to_owned),
            trails: note(TRAILS_NOTE).and_then(|number| number.parse().ok()),
        }
    }

    /// Returns the cursor that carries this progress. `history` and `trails` go as notes after the
    /// log's name, which every version of the app keeps without looking at it.
    pub fn cursor(&self) -> Cursor {
        let mut log = self.log.clone();
        if let Some(key) = &self.history {
            log += &format!("{}{HISTORY_NOTE}{key}", Cursor::NOTE_SEPARATOR);
        }
        if let Some(number) = self.trails {
            log += &format!("{}{TRAILS_NOTE}{number}", Cursor::NOTE_SEPARATOR);
        }
        Cursor { log, seq: self.seq }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cursor_brings_back_what_was_put_into_it() {
        for (history, trails) in [
            (None, None),
            (Some(""), None),
            (Some("4ff"), Some(17)),
            (None, Some(0)),
        ] {
            let progress = FeedProgress {
                log: "a-1".into(),
                seq: 20,
                history: history.map(String::from),
                trails,
            };
            assert_eq!(FeedProgress::from_cursor(&progress.cursor()), progress);
        }
    }
}
