//! What the server does. Each change and the events that tell of it commit together.

pub mod accounts;
pub mod archive;
pub mod arrivals;
pub mod assignments;
pub mod audit;
pub mod calls;
pub mod cases;
pub mod casualties;
pub mod casualty_papers;
pub mod chores;
pub mod closing;
pub mod couriers;
pub mod coverage;
pub mod deliveries;
pub mod erasure;
pub mod feed;
pub mod files;
mod fixes;
pub mod health;
pub mod incidents;
pub mod intake;
pub mod invitations;
pub mod keys;
mod letters;
pub mod log;
pub mod messages;
pub mod objects;
pub mod packs;
pub mod paging;
pub mod paper;
pub mod people;
pub mod per_search;
pub mod places;
pub mod plans;
mod presence;
mod publish;
pub mod radio;
pub mod readiness;
pub mod records;
pub mod regions;
pub mod roster;
pub mod searches;
pub mod sectors;
pub mod sharing;
mod standing;
pub mod surveys;
pub mod tables;
pub mod trackers;
pub mod tracks;
pub mod trails;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use stopa_protocol::ErrorCode;

use crate::error::{Result, refused};

pub const LONGEST_LINE: usize = 200;
const LONGEST_TEXT: usize = 4000;

/// Trims what a user typed, and drops the control characters that come with pasting. Those that set the direction
/// would turn round whatever is shown after the text, such as an SOS's coordinates.
fn tidy(text: &mut String, what: &str, longest: usize) -> Result<()> {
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

/// Applies a JSON merge patch (RFC 7396).
fn with_patch<T: Serialize + DeserializeOwned>(original: &T, patch: Value) -> Result<T> {
    fn merge(target: &mut Value, patch: Value) {
        let Value::Object(changes) = patch else {
            return *target = patch;
        };
        let mut fields = if let Value::Object(fields) = target.take() {
            fields
        } else {
            Default::default()
        };
        for (key, change) in changes {
            if change.is_null() {
                drop(fields.remove(&key))
            } else {
                merge(fields.entry(key).or_insert(Value::Null), change)
            }
        }
        *target = fields.into();
    }
    let mut document = serde_json::to_value(original)?;
    merge(&mut document, patch);
    serde_json::from_value(document).map_err(|error| {
        refused(
            ErrorCode::BadRequest,
            format!("the change cannot be made: {error}"),
        )
    })
}
