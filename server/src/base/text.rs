//! Cleaning and bounding the text that users type.

use stopa_protocol::ErrorCode;

use crate::base::error::{Result, refused};

pub const MAX_LINE_CHARS: usize = 200;
pub const MAX_TEXT_CHARS: usize = 4000;

/// Trims what a user typed, and drops the control characters that come with pasting. Those that set the direction
/// would turn round whatever is shown after the text, such as an SOS's coordinates.
pub fn sanitize(text: &mut String, what: &str, longest: usize) -> Result<()> {
    let sets_direction =
        |letter| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_dropped =
        |letter: char| (letter.is_control() && !"\n\t".contains(letter)) || sets_direction(letter);
    *text = text.replace(is_dropped, "").trim().to_owned();
    if text.chars().count() > longest {
        return Err(refused(
            ErrorCode::TextTooLong,
            format!("the {what} is longer than {longest} characters"),
        ));
    }
    Ok(())
}
