//! Holding back the SMS of a page for a later hour. Many let the unit's SMS through a silenced
//! phone, so at night one is an alarm too.

use std::time::Duration;

use jiff::tz::TimeZone;
use stopa_domain::Timestamp;

/// The local hour at which the night begins.
const NIGHT_BEGINS: i8 = 22;
/// The local hour at which the night ends.
const NIGHT_ENDS: i8 = 6;
/// How long before someone is needed they must be told, night or not: an hour to get going, and an
/// hour to drive.
const LEAST_NOTICE: Duration = Duration::from_hours(2);

/// Returns when to send the SMS of a page for `needed_at`, which would otherwise go at `usual`.
pub fn sms_time(usual: Timestamp, needed_at: Timestamp, zone: &TimeZone) -> Timestamp {
    let local = usual.local(zone);
    let day = match local.hour() {
        NIGHT_ENDS..NIGHT_BEGINS => return usual,
        NIGHT_BEGINS.. => local.date().tomorrow(),
        _ => Ok(local.date()),
    };
    let morning = day.and_then(|day| zone.to_timestamp(day.at(NIGHT_ENDS, 0, 0, 0)));
    let morning = morning.map_or(usual, |morning| Timestamp(morning.as_millisecond()));
    morning.min(needed_at - LEAST_NOTICE).max(usual)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_sms_waits_for_the_morning_but_leaves_two_hours() {
        let zone = TimeZone::fixed(jiff::tz::offset(1));
        // Hours after a local midnight.
        let at = |hour: i64| Timestamp((hour - 1) * 3_600_000);
        for (usual, needed, sent) in [
            (21, 31, 21),
            (22, 34, 30),
            (23, 31, 29),
            (3, 7, 5),
            (3, 12, 6),
            (3, 4, 3),
            (6, 20, 6),
        ] {
            assert_eq!(
                sms_time(at(usual), at(needed), &zone),
                at(sent),
                "{usual} {needed}"
            );
        }
    }
}
