//! Which way the wind has blown, and since when.

use serde_json::json;
use stopa_protocol::Wind;
use stopa_ui::controls::choice;
use stopa_ui::language::word;
use stopa_ui::t;
use yew::prelude::*;

use super::time_field;
use crate::desk::Desk;

fn name(from: Option<u16>) -> String {
    from.map_or_else(
        || t!("wind-calm"),
        |degrees| word("compass", (u32::from(degrees) + 22) / 45 % 8 * 45),
    )
}

pub fn view(desk: &Desk) -> Html {
    let mut winds: Vec<_> = desk
        .search()
        .into_iter()
        .flat_map(|search| search.details.winds.clone())
        .collect();
    winds.sort_by_key(|(_, wind)| wind.since);
    let now = desk.now;
    let latest = winds.last().map(|(_, wind)| wind.from);
    let directions = (0..360)
        .step_by(45)
        .map(Some)
        .chain([None])
        .map(|from| (from, name(from)));
    let add = desk
        .on_patch(move |from| json!({ "winds": { now.0.to_string(): Wind { since: now, from } } }));
    let row = |(key, wind): (String, Wind)| {
        let remove = json!({ "winds": { &key: null } });
        let set_start =
            desk.on_patch(move |at: Option<_>| json!({ "winds": { &key: { "since": at.unwrap_or(wind.since) } } }));
        html! {
            <div class="row fields">
                {time_field("wind-since", t!("wind-since", direction = name(wind.from)), Some(wind.since), set_start)}
                <button aria-label={t!("remove")} onclick={desk.on_patch(move |_| remove.clone())}>{"✕"}</button>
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
