//! Sunrise and sunset, against the independent implementation in the crate `spa`, and the condition
//! that they set.

use std::path::Path;
use std::time::Duration;

use chrono::DateTime;
use serde_json::json;
use spa::{StdFloatOps, SunriseAndSet, sunrise_and_set};
use stopa_domain::{Condition, Position, Timestamp, sun};
use stopa_protocol::Search;

use super::{log_texts, patch, stored};
use crate::support::cli::{PRACTICE, stopa};
use crate::support::eventually;
use crate::support::server::{SERVE, Server};
use crate::support::unit::Unit;
use crate::support::walks::now;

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

/// Starts a server on which the sun sets "dark", as it does by default.
fn serve_with_sun(data: &Path) -> Server {
    Server::run(stopa(data, SERVE).env("STOPA_MANUAL_DARK", "false"))
}

fn is_ticked_dark(search: &Search) -> bool {
    search.details.forces.conditions[&Condition::Dark]
}

#[tokio::test]
async fn the_sun_sets_dark_and_a_commanders_choice_stands_until_it_next_rises_or_sets() {
    let data = PRACTICE.data_folder();
    let mut unit = Unit::served_by(serve_with_sun(data.path()), data, PRACTICE.place).await;
    // A real sunrise or sunset must not fall inside the test.
    let change = sun::daylight(unit.place, now()).until.unwrap();
    if change.since(now()) < TOLERANCE / 4 {
        tokio::time::sleep(TOLERANCE / 2).await;
    }
    let is_dark = sun::is_dark(unit.place, now());
    let overtaken = unit.open_search().await;
    let untouched = unit.open_search().await;
    for search in [&overtaken, &untouched] {
        assert_eq!(is_ticked_dark(search), is_dark);
        let opposite = json!({ "forces": { "conditions": { "dark": !is_dark } } });
        patch(&unit, search, opposite).await;
    }

    // As if the sun had risen or set since the older search was last looked at.
    unit.server.process.kill();
    let older = "UPDATE searches SET was_dark = 1 - was_dark
        WHERE opened_at = (SELECT MIN(opened_at) FROM searches)";
    unit.execute(older).await;
    unit.server = serve_with_sun(unit.data.path());
    unit.commander.url.clone_from(&unit.server.url);
    eventually("the sun's word", async || {
        (is_ticked_dark(&stored(&unit, &overtaken).await) == is_dark).then_some(())
    })
    .await;
    assert_eq!(is_ticked_dark(&stored(&unit, &untouched).await), !is_dark);
    let expected = if is_dark {
        "The sun has set"
    } else {
        "The sun has risen"
    };
    assert!(
        log_texts(&unit, &overtaken)
            .await
            .pop()
            .unwrap()
            .starts_with(expected)
    );
}
