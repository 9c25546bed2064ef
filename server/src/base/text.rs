//! Cleaning and bounding the text that users type.

use stopa_protocol::ErrorCode;

use crate::base::error::{Result, refused};
use crate::base::language::say;

/// The limit for a short text, such as a name.
pub const MAX_LINE_CHARS: usize = 200;
/// The limit for a text of several lines.
pub const MAX_TEXT_CHARS: usize = 4000;

/// Trims what a user typed, drops the control characters that come with pasting, and refuses a text
/// that is still too long. `what` names the field in the English refusal.
///
/// The characters that set the direction of writing go too. They would turn round whatever is shown
/// after the text, such as an SOS's coordinates.
pub fn sanitize(text: &mut String, what: &str, max_chars: usize) -> Result<()> {
    let sets_direction =
        |letter| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_dropped =
        |letter: char| (letter.is_control() && !"\n\t".contains(letter)) || sets_direction(letter);
    *text = text.replace(is_dropped, "").trim().to_owned();

    if text.chars().count() > max_chars {
        return Err(refused(
            ErrorCode::TextTooLong,
            say!("refusal-too-long", what = what, limit = max_chars),
        ));
    }
    Ok(())
}
