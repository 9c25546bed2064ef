//! Lines of people or riders that carry receivers only on their flanks.

use serde_json::json;
use stopa_domain::{Timestamp, Unit};
use stopa_protocol::SearchLine;
use stopa_ui::controls::{choice, dropdown, setter};
use stopa_ui::language::word;
use stopa_ui::{browser, t};
use yew::prelude::*;

use super::{number_field, time_field};
use crate::desk::Desk;

#[component]
pub fn Flanks(desk: &Desk) -> Html {
    let left = use_state(String::new);
    let right = use_state(String::new);
    let heads = use_state(|| Some(10.0));
    let unit = use_state(|| Unit::Line);
    let teams = desk
        .recipients()
        .into_iter()
        .map(|own| (own.page.user.to_string(), own.presence.name.clone()));
    let files = desk
        .work
        .tracks
        .1
        .iter()
        .filter(|own| own.track.usage.counts)
        .map(|own| (own.track.id.to_string(), own.track.name.clone()));
    let carriers: Vec<_> = [(String::new(), "–".into())]
        .into_iter()
        .chain(teams)
        .chain(files)
        .collect();
    let row = |(key, line): (&String, &SearchLine)| {
        let [left, right] = line.flanks.each_ref().map(|id| {
            carriers
                .iter()
                .find(|(own, _)| own == id)
                .map_or("?", |(_, name)| name)
        });
        let remove = json!({ "lines": { key: null } });
        let on_time = |end: &'static str| {
            let key = key.clone();
            desk.on_patch(move |at: Option<Timestamp>| json!({ "lines": { &key: { end: at } } }))
        };
        html! {
            <div class="stack" key={key.clone()}>
                <div class="row">
                    <span class="grow">{format!("{left} – {right}: {} × {}", line.heads, word("unit", line.unit))}</span>
                    <button aria-label={t!("remove")} onclick={desk.on_patch(move |_| remove.clone())}>{"✕"}</button>
                </div>
                {time_field("line-from", t!("from"), line.from, on_time("from"))}
                {time_field("line-until", t!("until"), line.until, on_time("until"))}
                if line.until.is_none() {
                    <button onclick={on_time("until").reform(|_| Some(browser::now()))}>{t!("line-has-parted")}</button>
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
    let mut sorted = line.flanks.clone();
    sorted.sort();
    // Adding the same two again corrects their line, or forms a new one if that has broken up.
    let earlier: Vec<_> = desk
        .search()
        .into_iter()
        .flat_map(|search| &search.details.lines)
        .filter(|(_, old)| old.has_flanks_of(&line))
        .collect();
    let (key, from) = match earlier.iter().find(|(_, old)| old.until.is_none()) {
        Some(&(key, open)) => (key.clone(), open.from),
        None => (
            format!("{} {}", sorted.join(" "), desk.now.0),
            earlier
                .iter()
                .filter_map(|(_, old)| old.until)
                .max()
                .map(|end| end.max(desk.now)),
        ),
    };
    let is_whole = !sorted[0].is_empty() && *left != *right && heads.is_some();
    let patch = json!({ "lines": { key: SearchLine { from, ..line } } });
    html! {
        <details class="flanks">
            <summary>{t!("flank-lines")}</summary>
            <div class="stack">
                <p class="hint">{t!("flank-hint")}</p>
                {desk.search().into_iter().flat_map(|search| &search.details.lines).map(row).collect::<Html>()}
                <div class="row fields">
                    {dropdown("left-flank", t!("flank", number = 1), carriers.clone(), &left, setter(&left))}
                    {dropdown("right-flank", t!("flank", number = 2), carriers.clone(), &right, setter(&right))}
                </div>
                {number_field(desk, "heads", t!("head-count"), *heads, 2.0..=300.0, setter(&heads))}
                {choice(t!("unit"), [Unit::Line, Unit::Rider].map(|own| (own, word("means", own))), Some(*unit), &setter(&unit))}
                <button disabled={!is_whole} onclick={desk.on_patch(move |_| patch.clone())}>{t!("add-line")}</button>
            </div>
        </details>
    }
}
