//! Which way the wind has blown, and since when.

use stopa_protocol::Wind;
use stopa_protocol::requests::DetailsChange;
use stopa_ui::controls::choice;
use stopa_ui::language::word;
use stopa_ui::t;
use yew::prelude::*;

use super::time_field;
use crate::context::ConsoleContext;

/// Names the nearest of eight directions, or a calm.
fn name(from: Option<u16>) -> String {
    from.map_or_else(
        || t!("wind-calm"),
        |degrees| word("compass", (u32::from(degrees) + 22) / 45 % 8 * 45),
    )
}

/// Draws the winds that have been entered, and the buttons that enter a new one from now on.
pub fn view(console: &ConsoleContext) -> Html {
    let mut winds: Vec<_> = console
        .search()
        .into_iter()
        .flat_map(|search| search.details.winds.clone())
        .collect();
    winds.sort_by_key(|(_, wind)| wind.since);
    let latest = winds.last().map(|(_, wind)| wind.from);
    let directions = (0..360)
        .step_by(45)
        .map(Some)
        .chain([None])
        .map(|from| (from, name(from)));
    let add = console.callback(|console, from: Option<u16>| {
        let since = console.now();
        let wind = Wind { since, from };
        console.change_details(DetailsChange::Wind(since.0.to_string(), Some(wind)));
    });
    let row = |(key, wind): (String, Wind)| {
        let remove = DetailsChange::Wind(key.clone(), None);
        let set_start = console.on_details_change(move |at: Option<_>| {
            DetailsChange::WindSince(key.clone(), at.unwrap_or(wind.since))
        });
        html! {
            <div class="row fields">
                {time_field("wind-since", t!("wind-since", direction = name(wind.from)), Some(wind.since), set_start)}
                <button aria-label={t!("remove")} onclick={console.on_details_change(move |_| remove.clone())}>{"✕"}</button>
            </div>
        }
    };
    html! {
        <details class="wind">
            <summary>{t!("wind")}{latest.map(|from| format!(": {}", name(from)))}</summary>
            <div class="stack">
                {choice(t!("wind-from"), directions, latest, &add)}
                {winds.into_iter().map(row).collect::<Html>()}
                <p class="hint">{t!("wind-hint")}</p>
            </div>
        </details>
    }
}
