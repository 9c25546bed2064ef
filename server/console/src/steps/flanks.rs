//! Lines of people or riders that carry receivers only on their flanks.

use stopa_domain::{Timestamp, Unit};
use stopa_protocol::SearchLine;
use stopa_protocol::requests::DetailsChange;
use stopa_ui::controls::{choice, dropdown, setter};
use stopa_ui::language::word;
use stopa_ui::{browser, t};
use yew::prelude::*;

use super::{number_field, time_field};
use crate::context::ConsoleContext;

/// Adds a line. Adding the same two flanks again corrects their line, or forms a new one if that
/// has broken up.
fn add_line(console: &ConsoleContext, mut line: SearchLine) {
    let earlier: Vec<_> = console
        .search()
        .into_iter()
        .flat_map(|search| &search.details.lines)
        .filter(|(_, old)| old.has_flanks_of(&line))
        .collect();

    let key = if let Some(&(key, open)) = earlier.iter().find(|(_, old)| old.until.is_none()) {
        line.from = open.from;
        key.clone()
    } else {
        let now = console.now();
        let last_end = earlier.iter().filter_map(|(_, old)| old.until).max();
        line.from = last_end.map(|end| end.max(now));

        let mut flanks = line.flanks.clone();
        flanks.sort();
        format!("{} {}", flanks.join(" "), now.0)
    };
    console.change_details(DetailsChange::Line(key, Some(line)));
}

/// The search's lines, and the form that adds one.
#[component]
pub fn Flanks(console: &ConsoleContext) -> Html {
    let left = use_state(String::new);
    let right = use_state(String::new);
    let heads = use_state(|| Some(10.0));
    let unit = use_state(|| Unit::Line);
    let teams = console
        .recipients()
        .into_iter()
        .map(|team| (team.page.user.to_string(), team.presence.name.clone()));
    let files = console
        .ui
        .tracks
        .list
        .iter()
        .filter(|drawn| drawn.track.usage.counts)
        .map(|drawn| (drawn.track.id.to_string(), drawn.track.name.clone()));
    let carriers: Vec<_> = [(String::new(), "–".into())]
        .into_iter()
        .chain(teams)
        .chain(files)
        .collect();
    let row = |(key, line): (&String, &SearchLine)| {
        let [left, right] = line.flanks.each_ref().map(|id| {
            carriers
                .iter()
                .find(|(carrier, _)| carrier == id)
                .map_or("?", |(_, name)| name)
        });
        let remove = DetailsChange::Line(key.clone(), None);
        let on_time = |change: fn(String, Option<Timestamp>) -> DetailsChange| {
            let key = key.clone();
            console.on_details_change(move |at: Option<Timestamp>| change(key.clone(), at))
        };
        html! {
            <div class="stack" key={key.clone()}>
                <div class="row">
                    <span class="grow">{format!("{left} – {right}: {} × {}", line.heads, word("unit", line.unit))}</span>
                    <button aria-label={t!("remove")} onclick={console.on_details_change(move |_| remove.clone())}>{"✕"}</button>
                </div>
                {time_field("line-from", t!("from"), line.from, on_time(DetailsChange::LineFrom))}
                {time_field("line-until", t!("until"), line.until, on_time(DetailsChange::LineUntil))}
                if line.until.is_none() {
                    <button onclick={on_time(DetailsChange::LineUntil).reform(|_| Some(browser::now()))}>{t!("line-has-parted")}</button>
                }
            </div>
        }
    };
    let line = SearchLine {
        flanks: [(*left).clone(), (*right).clone()],
        heads: heads.unwrap_or(0.0) as u16,
        unit: *unit,
        from: None,
        until: None,
    };
    let is_complete = !left.is_empty() && !right.is_empty() && *left != *right && heads.is_some();
    let add = console.callback(move |console, _: MouseEvent| add_line(console, line.clone()));
    html! {
        <details class="flanks">
            <summary>{t!("flank-lines")}</summary>
            <div class="stack">
                <p class="hint">{t!("flank-hint")}</p>
                {console.search().into_iter().flat_map(|search| &search.details.lines).map(row).collect::<Html>()}
                <div class="row fields">
                    {dropdown("left-flank", t!("flank", number = 1), carriers.clone(), &left, setter(&left))}
                    {dropdown("right-flank", t!("flank", number = 2), carriers.clone(), &right, setter(&right))}
                </div>
                {number_field(console, "heads", t!("head-count"), *heads, 2.0..=300.0, setter(&heads))}
                {choice(t!("unit"), [Unit::Line, Unit::Rider].map(|unit| (unit, word("means", unit))), Some(*unit), &setter(&unit))}
                <button disabled={!is_complete} onclick={add}>{t!("add-line")}</button>
            </div>
        </details>
    }
}
