//! Numbers and times as people read them, in the current language and the browser's time zone.

use std::cell::Cell;

use stopa_domain::{Date, Metres, Timestamp};
use stopa_protocol::{MissingPerson, Search};

use crate::language::current;
use crate::t;

/// Formats a distance, with its unit.
pub fn distance(metres: Metres) -> String {
    current().distance(metres)
}

/// Formats an area, with its unit.
pub fn area(hectares: f64) -> String {
    current().area(hectares)
}

/// Formats a share as a percentage.
pub fn percent(share: f64) -> String {
    current().percent(share)
}

pub fn date(day: Date) -> String {
    current().date(day)
}

/// Returns the title of a search.
pub fn title(search: &Search) -> String {
    current().title(search, day_and_time)
}

/// Describes a missing person.
pub fn person(person: &MissingPerson) -> String {
    current().person(person, day_and_time)
}

/// Says how long ago `then` was, in minutes, hours or days.
pub fn age(then: Timestamp, now: Timestamp) -> String {
    match now.since(then).as_secs() / 60 {
        0 => t!("ago-moment"),
        minutes @ 1..120 => t!("ago-minutes", count = minutes),
        minutes @ 120..2880 => t!("ago-hours", count = minutes / 60),
        minutes => t!("ago-days", count = minutes / 1440),
    }
}

fn js_date(at: Timestamp) -> js_sys::Date {
    js_sys::Date::new(&(at.0 as f64).into())
}

/// Returns how far the browser's time zone is ahead of UTC at the time `at`.
pub fn utc_offset_minutes(at: Timestamp) -> i64 {
    -js_date(at).get_timezone_offset() as i64
}

/// Returns the date of `at` in the browser's time zone.
pub fn local_day(at: Timestamp) -> Date {
    at.shifted(utc_offset_minutes(at) * 60_000).date()
}

/// Formats the time of day, such as `9:05`.
pub fn time(at: Timestamp) -> String {
    format!(
        "{}:{:02}",
        js_date(at).get_hours(),
        js_date(at).get_minutes()
    )
}

pub fn day_and_time(at: Timestamp) -> String {
    format!("{} {}", date(local_day(at)), time(at))
}

thread_local! {
    static CLOCK_ERROR_MS: Cell<i64> = Cell::default();
}

/// Sets what to add to this computer's clock to get the server's, by which [`today`] then goes.
pub fn set_clock_error(millis: i64) {
    CLOCK_ERROR_MS.set(millis);
}

/// Returns the present day, in the browser's time zone.
pub fn today() -> Date {
    local_day(crate::browser::now().shifted(CLOCK_ERROR_MS.get()))
}

/// Formats the time of day, with the date unless that is today.
pub fn recent(at: Timestamp) -> String {
    if local_day(at) == today() {
        time(at)
    } else {
        day_and_time(at)
    }
}

/// Formats a time as the value of a `datetime-local` field.
pub fn for_field(at: Option<Timestamp>) -> String {
    at.map(|at| format!("{}T{:0>5}", local_day(at), time(at)))
        .unwrap_or_default()
}

/// Parses the value of a `datetime-local` field.
pub fn from_field(value: &str) -> Option<Timestamp> {
    let millis = js_sys::Date::parse(value);
    millis.is_finite().then_some(Timestamp(millis as i64))
}

/// Parses a typed number, with a decimal point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    text.trim()
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// Formats a number for a text field, with a decimal comma in Czech.
pub fn editable(value: Option<f64>) -> String {
    let text = value.map(|value| value.to_string()).unwrap_or_default();
    if current() == stopa_texts::Language::Czech {
        text.replace('.', ",")
    } else {
        text
    }
}

/// Orders two names as a Czech does, with "č" after "c" and "ch" after "h", and numbers by their
/// value. The names are Czech whatever language the screen is in.
pub fn compare_names(a: &str, b: &str) -> std::cmp::Ordering {
    let locales = js_sys::Array::of1(&"cs".into());
    let options = js_sys::Object::new();
    js_sys::Reflect::set(&options, &"numeric".into(), &true.into()).ok();
    js_sys::JsString::from(a)
        .locale_compare(b, &locales, &options)
        .cmp(&0)
}

/// Formats a length of time in minutes, in hours and minutes, or in days and hours.
pub fn duration(length: std::time::Duration) -> String {
    let minutes = length.as_secs() / 60;
    let hours = minutes / 60;
    match hours {
        0 => format!("{minutes}\u{a0}min"),
        1..48 => format!("{hours}\u{a0}h\u{a0}{}\u{a0}min", minutes % 60),
        _ => format!("{}\u{a0}d\u{a0}{}\u{a0}h", hours / 24, hours % 24),
    }
}
