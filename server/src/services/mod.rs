//! What the server does. Each change and the events that tell of it commit together.

pub mod accounts;
pub mod archive;
pub mod arrivals;
pub mod assignments;
pub mod calls;
pub mod cases;
pub mod couriers;
pub mod coverage;
pub mod deliveries;
pub mod erasure;
pub mod feed;
pub mod files;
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
pub mod places;
pub mod plans;
mod presence;
mod publish;
pub mod records;
pub mod regions;
pub mod roster;
pub mod searches;
pub mod sectors;
pub mod surveys;
pub mod tables;
pub mod trackers;
pub mod tracks;

use stopa_protocol::ErrorCode;

use crate::error::{Result, refused};

pub const LONGEST_LINE: usize = 200;
const LONGEST_TEXT: usize = 4000;

/// Trims what a user typed, and drops the control characters that come with pasting.
fn tidy(text: &mut String, what: &str, longest: usize) -> Result<()> {
    *text = text.replace(|letter: char| letter.is_control() && !"\n\t".contains(letter), "").trim().to_owned();
    if text.chars().count() > longest {
        return Err(refused(ErrorCode::TextTooLong, format!("the {what} is longer than {longest} characters")));
    }
    Ok(())
}
