//! Checking what a commander has entered about a mark.

use std::time::Duration;

use stopa_domain::{MarkKind, Metres, Position, Timestamp};
use stopa_protocol::{
    ErrorCode, MAX_MESSAGE_CHARS, MAX_PHONE_RADIUS, MarkFacts, PhoneArea, Search,
};

use crate::base::clock::now;
use crate::base::error::{Error, Result, refused};
use crate::base::language::{current, say};
use crate::base::text::{MAX_LINE_CHARS, sanitize};

/// How far from the last sighting a mark may be before it is taken for a slip in its coordinates.
const MAX_PLAUSIBLE_DISTANCE: Metres = Metres(40_000.0);
/// How far ahead of the server's clock a commander's may be.
const CLOCK_TOLERANCE: Duration = Duration::from_mins(5);
/// How long before a search's opening a mark's time may be.
const MAX_AGE: Duration = Duration::from_hours(360 * 24);
/// The least radius of a phone's location, and the least depth of a mast's sector.
const MIN_PHONE_RANGE: Metres = Metres(5.0);

fn bad(reason: String) -> Error {
    refused(ErrorCode::BadRequest, reason)
}

/// Returns the facts with their texts cleaned, and without what does not belong to their kind. Or it
/// refuses the first thing that is wrong with them.
///
/// `stored` are those of a mark that is being corrected. A place and a time that stay are not
/// questioned again.
pub fn validate(
    mut facts: MarkFacts,
    stored: Option<&MarkFacts>,
    search: &Search,
    is_confirmed: bool,
) -> Result<MarkFacts> {
    if !facts.kind.is_numbered() {
        return Err(bad(say!("refusal-mark-kind")));
    }
    sanitize(&mut facts.text, "mark's text", MAX_MESSAGE_CHARS)?;
    sanitize(&mut facts.reported_by, "reporter's name", MAX_LINE_CHARS)?;

    if facts.kind == MarkKind::Alert {
        facts.bearing = facts.bearing.map(direction).transpose()?;
        facts.wind_from = facts.wind_from.map(direction).transpose()?;
    } else {
        facts.bearing = None;
        facts.wind_from = None;
    }
    if facts.kind == MarkKind::Phone {
        facts.area = Some(phone_area(facts.area)?);
        facts.weight = Some(weight(facts.weight)?);
    } else {
        facts.area = None;
        facts.weight = None;
    }

    if facts.is_private && stored.is_some_and(|stored| !stored.is_private) {
        return Err(bad(say!("refusal-mark-already-shared")));
    }
    if let Some(time) = facts.seen_at
        && stored.is_none_or(|stored| stored.seen_at != facts.seen_at)
    {
        check_time(time, search)?;
    }
    if stored.is_none_or(|stored| stored.position != facts.position) {
        check_place(facts.position, search, is_confirmed)?;
    }
    Ok(facts)
}

/// Returns a direction from 0 to 359 degrees, or refuses one that is above 360.
fn direction(degrees: u16) -> Result<u16> {
    if degrees > 360 {
        return Err(bad(say!("refusal-mark-direction", degrees = degrees)));
    }
    Ok(degrees % 360)
}

fn weight(weight: Option<u8>) -> Result<u8> {
    match weight.unwrap_or(100) {
        weight @ 1..=100 => Ok(weight),
        _ => Err(bad(say!("refusal-mark-weight"))),
    }
}

fn phone_area(area: Option<PhoneArea>) -> Result<PhoneArea> {
    let has_valid_radius =
        |area: &PhoneArea| (MIN_PHONE_RANGE..=MAX_PHONE_RADIUS).contains(&area.radius);
    let mut area = area.filter(has_valid_radius).ok_or_else(|| {
        bad(say!(
            "refusal-phone-radius",
            least = current().distance(MIN_PHONE_RANGE),
            most = current().distance(MAX_PHONE_RADIUS)
        ))
    })?;
    if let Some(beam) = &mut area.beam {
        beam.azimuth = direction(beam.azimuth)?;
        if !(1..=360).contains(&beam.width) {
            return Err(bad(say!("refusal-beam-width")));
        }
        if !(0.0..=area.radius.0 - MIN_PHONE_RANGE.0).contains(&beam.nearest.0) {
            return Err(bad(say!("refusal-beam-range")));
        }
    }
    Ok(area)
}

fn check_time(time: Timestamp, search: &Search) -> Result<()> {
    if time > now() + CLOCK_TOLERANCE {
        Err(bad(say!("refusal-mark-in-future")))
    } else if time < search.opened_at - MAX_AGE {
        Err(bad(say!("refusal-mark-too-old")))
    } else {
        Ok(())
    }
}

fn check_place(position: Option<Position>, search: &Search, is_confirmed: bool) -> Result<()> {
    let position = position.ok_or_else(|| bad(say!("refusal-mark-needs-place")))?;
    let distance = position.distance_to(search.last_seen);
    if distance > MAX_PLAUSIBLE_DISTANCE && !is_confirmed {
        let message = say!("mark-is-far", distance = current().distance(distance));
        return Err(refused(ErrorCode::Implausible, message));
    }
    Ok(())
}
