//! Sunrise and sunset, against the independent implementation in the crate `spa`.

use std::time::Duration;

use chrono::DateTime;
use spa::{StdFloatOps, SunriseAndSet, sunrise_and_set};
use stopa_domain::{Position, Timestamp, sun};

const NEW_YEAR_2027: Timestamp = Timestamp(1_798_761_600_000);
const DAY: Duration = Duration::from_hours(24);
const TOLERANCE: Duration = Duration::from_mins(2);

/// Returns `spa`'s sunrise and sunset on the day that begins at `midnight` in UTC.
fn reference(position: Position, midnight: Timestamp) -> [Timestamp; 2] {
    let noon = DateTime::from_timestamp_millis((midnight + DAY / 2).0).unwrap();
    match sunrise_and_set::<StdFloatOps>(noon, position.lat(), position.lon()).unwrap() {
        SunriseAndSet::Daylight(rise, set) => {
            [rise, set].map(|at| Timestamp(at.timestamp_millis()))
        }
        polar => panic!("{polar:?} at {position}"),
    }
}

/// Returns a grid of places whose outermost lie just beyond Czechia's borders.
fn czechia() -> Vec<Position> {
    let mut places = Vec::new();
    for lat in [48.5, 49.4, 50.2, 51.1] {
        for lon in [12.0, 13.75, 15.5, 17.25, 19.0] {
            places.push(Position::new(lat, lon).unwrap());
        }
    }
    places
}

#[test]
fn sunrise_and_sunset_are_within_two_minutes_across_czechia_on_each_day_of_four_years() {
    let mut worst_ms = 0;
    for position in czechia() {
        for day in 0..4 * 365 + 1 {
            let midnight = NEW_YEAR_2027 + DAY * day;
            let [rise, set] = reference(position, midnight);
            let rise_error = sun::next_sunrise(position, midnight)
                .unwrap()
                .millis_after(rise);
            let set_error = sun::next_sunset(position, midnight)
                .unwrap()
                .millis_after(set);
            worst_ms = worst_ms.max(rise_error.abs()).max(set_error.abs());
            assert!(
                worst_ms <= TOLERANCE.as_millis() as i64,
                "{position} on {}: {rise_error} ms and {set_error} ms off",
                midnight.date()
            );

            let moments = [
                rise - TOLERANCE,
                rise + TOLERANCE,
                set - TOLERANCE,
                set + TOLERANCE,
            ];
            let darkness = moments.map(|at| sun::is_dark(position, at));
            assert_eq!(darkness, [true, false, false, true]);
        }
    }
    println!("the largest difference is {} s", worst_ms / 1000);
}

#[test]
fn daylight_lasts_until_sunset_and_darkness_until_the_next_sunrise() {
    let brno = Position::new(49.2, 16.6).unwrap();
    let sunset = sun::next_sunset(brno, NEW_YEAR_2027).unwrap();
    let afternoon = sun::daylight(brno, sunset - Duration::from_hours(3));
    assert!(!afternoon.is_dark);
    assert_eq!(afternoon.until, Some(sunset));

    let evening = sun::daylight(brno, sunset);
    let [sunrise, _] = reference(brno, NEW_YEAR_2027 + DAY);
    assert!(evening.is_dark);
    assert!((sunrise - TOLERANCE..sunrise + TOLERANCE).contains(&evening.until.unwrap()));
}

#[test]
fn a_polar_night_and_an_impossible_clock_have_no_sunrise() {
    let svalbard = Position::new(78.2, 15.6).unwrap();
    let winter = sun::daylight(svalbard, NEW_YEAR_2027);
    assert!(winter.is_dark && winter.until.is_none());
    let summer = sun::daylight(svalbard, NEW_YEAR_2027 + DAY * 172);
    assert!(!summer.is_dark && summer.until.is_none());
    assert_eq!(sun::daylight(svalbard, Timestamp(i64::MAX)).until, None);
}
