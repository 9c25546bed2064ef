//! A team's check-ins, its position by radio, and its time to be back.

use std::time::Duration;

use stopa_domain::{Position, TeamId, Timestamp};
use stopa_protocol::requests::{NoteCheckIn, SetBackBy};
use stopa_protocol::{BackBy, CheckIn, Team};
use stopa_ui::controls::{Button, Field};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::standing::Standing;
use crate::context::ConsoleContext;
use crate::state::{Tool, ToolAction};

const MINUTE_MS: i64 = 60_000;
const DAY_MINUTES: i64 = 24 * 60;
/// How far ahead a time of day may lie. One beyond that has just passed, and is a slip.
const MAX_AHEAD: Duration = Duration::from_hours(18);

/// Draws the buttons for what a team says on the radio, and the field for its time to be back.
pub fn view(console: &ConsoleContext, team: &Standing, now: Timestamp) -> Html {
    let due = team.watch.check_in_due.map(|due| {
        let time = format::time(due);
        if due < now {
            t!("check-in-was-due", time = time)
        } else {
            t!("check-in-due", time = time)
        }
    });
    let place = console.on_click(ToolAction::Activate(Tool::TeamPosition(team.team.id)));
    html! {
        <div class="check-ins">
            <div class="row">
                {check_in_button(console, team.team)}
                <Button label={t!("team-is-here")} icon={icon!("map-pin")} onclick={place} />
                <small class="grow">{due}</small>
            </div>
            <div class="row">
                {back_by_field(console, team)}
                if team.watch.back_by.is_some() {
                    {back_button(console, team.team)}
                }
            </div>
        </div>
    }
}

/// Draws the button that notes a check-in by radio.
pub fn check_in_button(console: &ConsoleContext, team: &Team) -> Html {
    let request = NoteCheckIn {
        search: team.search,
        team: team.id,
    };
    let onclick =
        console.callback(move |console, _| console.save(request.clone(), &CheckIn::default()));
    html! { <Button label={t!("team-checked-in")} icon={icon!("radio")} {onclick} /> }
}

/// Draws the button that ends a team's time to be back.
pub fn back_button(console: &ConsoleContext, team: &Team) -> Html {
    let set = back_by_setter(console, team);
    html! { <Button label={t!("team-is-back")} icon={icon!("house")} onclick={set.reform(|_| None)} /> }
}

/// Returns a callback that saves a team's time to be back.
pub fn back_by_setter(console: &ConsoleContext, team: &Team) -> Callback<Option<Timestamp>> {
    let request = SetBackBy {
        search: team.search,
        team: team.id,
    };
    console.callback(move |console, at| console.save(request.clone(), &BackBy { at }))
}

/// Notes that a team of the current search is at `position`.
pub fn place_team(console: &ConsoleContext, team: TeamId, position: Position) {
    let position = Some(position);
    console.send_to_search(|search| NoteCheckIn { search, team }, &CheckIn { position });
}

fn back_by_field(console: &ConsoleContext, team: &Standing) -> Html {
    let value = team.watch.back_by.map(format::time).unwrap_or_default();
    let set = back_by_setter(console, team.team);
    let on_commit = console.callback(move |console, text: String| {
        let now = console.now();
        if text.trim().is_empty() {
            return set.emit(None);
        }
        match minute_of_day(&text).map(|minute| next_time_of_day(minute, now)) {
            Some(at) if at.since(now) <= MAX_AHEAD => set.emit(Some(at)),
            Some(_) => console.show_input_error(t!("back-by-has-passed", time = text)),
            None => console.show_input_error(t!("back-by-unreadable", time = text)),
        }
    });
    html! {
        <Field name="team-back-by" label={t!("team-back-by")} placeholder={t!("team-back-by-form")}
            {value} {on_commit} />
    }
}

/// Reads a time of day such as `1:30`, `1.30` or `0130`, as the minutes since midnight.
fn minute_of_day(text: &str) -> Option<i64> {
    let text = text.trim();
    let (hours, minutes) = text
        .split_once([':', '.', ','])
        .or_else(|| text.split_at_checked(text.len().checked_sub(2)?))?;
    let hours: u8 = hours.parse().ok()?;
    let is_whole = minutes.len() == 2;
    let minutes: u8 = minutes.parse().ok()?;
    let minute = i64::from(hours) * 60 + i64::from(minutes);
    (is_whole && minutes < 60 && minute <= DAY_MINUTES).then_some(minute)
}

/// Returns when the clock next shows this minute of the day, which may be after midnight.
fn next_time_of_day(minute: i64, now: Timestamp) -> Timestamp {
    let offset = format::utc_offset_minutes(now);
    let present = now.0.div_euclid(MINUTE_MS);
    let ahead = (minute - (present + offset) - 1).rem_euclid(DAY_MINUTES) + 1;
    let at = Timestamp((present + ahead) * MINUTE_MS);
    // The clocks may be changed tonight.
    at.shifted((offset - format::utc_offset_minutes(at)) * MINUTE_MS)
}
