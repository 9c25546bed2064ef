//! Which way the wind has blown, and since when.

use stopa_domain::Timestamp;
use stopa_protocol::Wind;
use stopa_protocol::requests::DetailsChange;
use stopa_ui::controls::{Button, ButtonKind, choice, fold};
use stopa_ui::language::current;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::time_field;
use crate::context::ConsoleContext;

const MINUTE_MS: i64 = 60_000;
/// The directions in degrees as they lie on a compass, row by row, with the calm in the middle.
const COMPASS: [Option<u16>; 9] = [
    Some(315),
    Some(0),
    Some(45),
    Some(270),
    None,
    Some(90),
    Some(225),
    Some(180),
    Some(135),
];

/// Names the nearest of eight directions, or a calm.
fn name(from: Option<u16>) -> String {
    from.map_or_else(
        || t!("wind-calm"),
        |degrees| current().compass_point(degrees),
    )
}

/// Enters a wind from this minute on. It replaces one of the same minute, so a second press makes
/// no second wind.
fn add_wind(console: &ConsoleContext, from: Option<u16>) {
    let Some(search) = console.search() else {
        return;
    };
    let winds = &search.details.winds;
    let since = Timestamp(console.now().0 / MINUTE_MS * MINUTE_MS);
    let mut key = since.0.to_string();
    // A wind of this minute may have been dated back since.
    while winds.get(&key).is_some_and(|wind| wind.since != since) {
        key.push('+');
    }
    console.change_details(DetailsChange::Wind(key, Some(Wind { since, from })));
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
    let directions = COMPASS.map(|from| (from, name(from)));
    let title = match latest {
        Some(from) => format!("{}: {}", t!("wind"), name(from)),
        None => t!("wind"),
    };
    let content = html! {
        <>
            {choice(t!("wind-from"), directions, latest, &console.callback(add_wind))}
            {winds.into_iter().map(|(key, wind)| row(console, key, wind)).collect::<Html>()}
            <p class="hint">{t!("wind-hint")}</p>
        </>
    };
    html! { <div class="wind">{fold(title, content)}</div> }
}

fn row(console: &ConsoleContext, key: String, wind: Wind) -> Html {
    let set_start = console.on_details_change({
        let key = key.clone();
        move |at: Option<_>| DetailsChange::WindSince(key.clone(), at.unwrap_or(wind.since))
    });
    let remove = console.callback({
        let key = key.clone();
        move |console, _: MouseEvent| {
            let restoral = DetailsChange::Wind(key.clone(), Some(wind));
            let undo = console.on_details_change(move |()| restoral.clone());
            console.change_details(DetailsChange::Wind(key.clone(), None));
            console.offer_undo(t!("wind-removed", direction = name(wind.from)), undo);
        }
    });
    let label = t!("wind-since", direction = name(wind.from));
    html! {
        <div class="row fields" {key}>
            {time_field("wind-since", label, Some(wind.since), set_start)}
            <Button label={t!("remove")} icon={icon!("trash-2")} hides_label=true
                kind={ButtonKind::Quiet} onclick={remove} />
        </div>
    }
}
