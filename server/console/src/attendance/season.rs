//! Each member's hours and kilometres for a year.

use stopa_protocol::SeasonSum;
use stopa_protocol::requests::{DownloadSeason, GetSeason};
use stopa_ui::controls::{Button, dropdown, empty, setter, switch, waiting};
use stopa_ui::{format, icon, language, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, use_polled_shared};
use crate::files::on_download;
use crate::pages::wide_table;

/// How many years are offered, this one included.
const YEARS: i16 = 10;
/// The time between two polls, for each of which the server goes through every search that it keeps.
const POLL_EVERY_MS: u32 = 10 * 60_000;

/// The choice of a year, and its sums.
#[component]
pub fn Season(console: &ConsoleContext) -> Html {
    let this_year = format::local_day(console.now()).year();
    let chosen_year = use_state(|| this_year);
    let with_exercises = use_state(|| false);
    let year = *chosen_year;
    let exercises = *with_exercises;

    let years = (0..YEARS).map(|back| (this_year - back, (this_year - back).to_string()));
    let download = on_download(console, move |language, _| DownloadSeason {
        year,
        exercises,
        language,
    });
    // With a key, so that one year's sums never stand under another's heading.
    html! {
        <div class="stack attendance season">
            <div class="row tools">
                {dropdown("year", t!("season-year"), years.collect(), &year, setter(&chosen_year))}
                {switch(t!("season-exercises"), exercises, setter(&with_exercises))}
                <Button label={t!("attendance-csv")} icon={icon!("download")} onclick={download} />
            </div>
            <div>
                <Sums key={format!("{year}-{exercises}")} console={console.clone()}
                    request={GetSeason { year, exercises }} />
            </div>
            <p class="hint">{t!("season-hint")}</p>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct SumsProps {
    console: ConsoleContext,
    request: GetSeason,
}

#[component]
fn Sums(props: &SumsProps) -> Html {
    let sums = use_polled_shared(
        &props.console.api,
        Some(props.request.clone()),
        POLL_EVERY_MS,
    );
    let Some(sums) = sums else {
        return waiting(t!("loading"));
    };
    if sums.is_empty() {
        return empty(icon!("users"), t!("season-empty"));
    }
    let line = |sum: &SeasonSum| {
        let cells = language::current().season_cells(sum);
        html! { <tr>{for cells.into_iter().map(|text| html! { <td>{text}</td> })}</tr> }
    };
    let headings = language::current().season_headings();
    let table = html! {
        <table class="figures">
            <thead><tr>{for headings.into_iter().map(|text| html! { <th>{text}</th> })}</tr></thead>
            <tbody>{for sums.iter().map(line)}</tbody>
        </table>
    };
    wide_table(t!("season"), table)
}
