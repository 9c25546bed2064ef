//! Numbers and times as people read them.

use stopa_domain::{Date, Metres, Timestamp};
use stopa_protocol::Search;

use crate::language::Language;
use crate::t;

fn decimal(value: f64, places: usize) -> String {
    let text = format!("{value:.places$}");
    if Language::current() == Language::Czech { text.replace('.', ",") } else { text }
}

pub fn distance(Metres(metres): Metres) -> String {
    match metres {
        ..995.0 => format!("{}\u{a0}m", (metres / 10.0).round() * 10.0),
        _ => format!("{}\u{a0}km", decimal(metres / 1000.0, usize::from(metres < 20_000.0))),
    }
}

pub fn area(hectares: f64) -> String {
    format!("{}\u{a0}ha", decimal(hectares, usize::from(hectares < 10.0)))
}

pub fn age(then: Timestamp, now: Timestamp) -> String {
    match now.since(then).as_secs() / 60 {
        0 => t!("ago-moment"),
        minutes @ 1..120 => t!("ago-minutes", count = minutes),
        minutes @ 120..2880 => t!("ago-hours", count = minutes / 60),
        minutes => t!("ago-days", count = minutes / 1440),
    }
}

fn local(at: Timestamp) -> js_sys::Date {
    js_sys::Date::new(&(at.0 as f64).into())
}

pub fn time(at: Timestamp) -> String {
    format!("{}:{:02}", local(at).get_hours(), local(at).get_minutes())
}

pub fn day_and_time(at: Timestamp) -> String {
    let local = local(at);
    let day = Date::new(local.get_full_year() as i16, local.get_month() as i8 + 1, local.get_date() as i8);
    format!("{} {}", day.map(date).unwrap_or_default(), time(at))
}

pub fn date(day: Date) -> String {
    match Language::current() {
        Language::Czech => format!("{}.\u{a0}{}.\u{a0}{}", day.day(), day.month(), day.year()),
        Language::English => day.to_string(),
    }
}

/// A search needs no name, so one is made from when it began.
pub fn title(search: &Search) -> String {
    Some(search.details.title.clone())
        .filter(|title| !title.is_empty())
        .unwrap_or_else(|| t!("search-of", time = day_and_time(search.opened_at)))
}
