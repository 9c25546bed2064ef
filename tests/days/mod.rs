//! Hours and days: the sun, urgency, periods, correcting a closing, and the log as it is read.

mod closing;
mod log;
mod periods;
mod screens;
mod sun;
mod urgency;

use serde_json::Value;
use stopa_domain::Timestamp;
use stopa_protocol::requests::{GetLog, GetSearch, GetSearchContents};
use stopa_protocol::{Event, Search, log_lines};
use stopa_texts::Language;

use crate::support::unit::Unit;

/// Returns the search as the server has it now.
async fn stored(unit: &Unit, search: &Search) -> Search {
    unit.commander.fetch(GetSearch { search: search.id }).await
}

/// Returns those of the search's pages, teams, tasks and messages that `pick` gives a value for.
async fn contents<T>(unit: &Unit, search: &Search, pick: impl Fn(Event) -> Option<T>) -> Vec<T> {
    let events = unit
        .commander
        .fetch(GetSearchContents { search: search.id })
        .await;
    events.into_iter().filter_map(pick).collect()
}

/// Returns the log as an English reader gets it, with each time as its number.
async fn log_texts(unit: &Unit, search: &Search) -> Vec<String> {
    let entries = unit.commander.fetch(GetLog { search: search.id }).await;
    let time = |at: Timestamp| at.0.to_string();
    let lines = log_lines(&entries);
    lines
        .iter()
        .map(|line| Language::English.log_line(line, time))
        .collect()
}

/// Merges a patch into the search's details.
async fn patch(unit: &Unit, search: &Search, patch: Value) -> Search {
    let route = format!("/searches/{}", search.id);
    unit.commander.call("PATCH", &route, &patch).await.unwrap()
}
