//! How far a client has come, and the cursor in which it carries that from one connection to the next.

use stopa_protocol::Cursor;

const HISTORY: char = 'h';
const TRAILS: char = 't';

/// What a client has been sent.
#[derive(Debug, Clone, PartialEq)]
pub struct Progress {
    pub log: String,
    /// It has every event up to this number, and may have urgent ones beyond.
    pub seq: i64,
    /// Set while it is being sent a snapshot: the key of the last item that it has.
    pub history: Option<String>,
    /// Set while its trail points lag behind `seq`: the number of the last one that it has.
    pub trails: Option<i64>,
}

impl Progress {
    pub fn read(cursor: &Cursor) -> Self {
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
            history: note(HISTORY).map(str::to_owned),
            trails: note(TRAILS).and_then(|number| number.parse().ok()),
        }
    }

    /// The notes ride in the log's name, which every version of the app keeps without looking at it.
    pub fn cursor(&self) -> Cursor {
        let mut log = self.log.clone();
        if let Some(key) = &self.history {
            log += &format!("{}{HISTORY}{key}", Cursor::NOTE_SEPARATOR);
        }
        if let Some(number) = self.trails {
            log += &format!("{}{TRAILS}{number}", Cursor::NOTE_SEPARATOR);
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
            let progress = Progress {
                log: "a-1".into(),
                seq: 20,
                history: history.map(String::from),
                trails,
            };
            assert_eq!(Progress::read(&progress.cursor()), progress);
        }
    }
}
