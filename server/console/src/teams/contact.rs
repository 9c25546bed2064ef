//! When someone was last heard from, and when they will arrive.

use stopa_domain::{Fix, Participant, Timestamp};
use stopa_protocol::{Arrival, Presence};
use stopa_ui::{format, t};

/// Whether a phone or a tracker has said nothing for longer than its status allows.
pub fn is_silent(presence: &Presence, now: Timestamp) -> bool {
    let is_overdue = |at| presence.status.is_overdue(at, now);
    presence.kind != Participant::Radio && presence.last_contact.is_some_and(is_overdue)
}

/// Tells the ages of the last contact and of the last fix, which are different things.
pub fn contact_ages(presence: &Presence, now: Timestamp) -> String {
    ages(presence.last_contact, presence.last_fix, now)
}

/// Like [`contact_ages`], for a contact and a fix from any source.
pub fn ages(last_contact: Option<Timestamp>, fix: Option<Fix>, now: Timestamp) -> String {
    let age = |at: Option<_>| at.map_or_else(|| t!("ago-unknown"), |at| format::age(at, now));
    t!(
        "contact-ages",
        contact = age(last_contact),
        fix = age(fix.map(|fix| fix.at))
    )
}

/// Tells how long ago something was, in few enough letters for a column.
pub fn short_age(then: Timestamp, now: Timestamp) -> String {
    match now.since(then).as_secs() / 60 {
        0 => t!("contact-now"),
        minutes @ ..60 => format!("{minutes} min"),
        minutes => format!("{} h", minutes / 60),
    }
}

/// Describes an estimated arrival. One that is past says so, rather than promise a team that may be
/// stuck.
pub fn arrival(arrival: &Arrival, now: Timestamp) -> String {
    let time = format::time(arrival.at);
    let when = match arrival.at.since(now).as_secs().div_ceil(60) {
        0 => t!("arrival-due", time = time),
        minutes => t!("arrival", time = time, count = minutes),
    };
    let method = if arrival.is_by_road {
        t!("by-road")
    } else {
        t!("by-straight-line")
    };
    format!("{when} ({method})")
}
