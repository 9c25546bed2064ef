//! Lines of people or riders that carry receivers only on their flanks.

use stopa_domain::{Timestamp, Unit};
use stopa_protocol::SearchLine;
use stopa_protocol::requests::DetailsChange;
use stopa_ui::controls::{Button, ButtonKind, choice, dropdown, fold, setter};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::{count_field, time_field};
use crate::context::ConsoleContext;

/// Adds a line. Adding the same two flanks again corrects their line, or forms a new one if that
/// has broken up.
fn add_line(console: &ConsoleContext, mut line: SearchLine) {
    let Some(search) = console.search() else {
        return;
    };
    let lines = &search.details.lines;
    let earlier: Vec<_> = lines
        .iter()
        .filter(|(_, old)| old.has_flanks_of(&line))
        .collect();

    let key = if let Some(&(key, open)) = earlier.iter().find(|(_, old)| old.until.is_none()) {
        line.from = open.from;
        key.clone()
    } else {
        let last_end = earlier.iter().filter_map(|(_, old)| old.until).max();
        line.from = last_end.map(|end| end.max(console.now()));

        // A second press, or a second commander, comes to the same key.
        let mut flanks = line.flanks.clone();
        flanks.sort();
        let mut key = flanks.join(" ");
        while lines.contains_key(&key) {
            key.push('+');
        }
        key
    };
    console.change_details(DetailsChange::Line(key, Some(line)));
}

/// Returns the id and the name of each team and track that can be a flank, after an empty choice.
fn carriers(console: &ConsoleContext) -> Vec<(String, String)> {
    let mut carriers = vec![(String::new(), "–".to_owned())];
    for team in console.recipients() {
        carriers.push((team.page.user.to_string(), team.presence.name.clone()));
    }
    for drawn in console.ui.tracks.list.iter() {
        if drawn.track.usage.counts {
            carriers.push((drawn.track.id.to_string(), drawn.track.name.clone()));
        }
    }
    carriers
}

/// The search's lines, and the form that adds one.
#[component]
pub fn Flanks(console: &ConsoleContext) -> Html {
    let left = use_state(String::new);
    let right = use_state(String::new);
    let heads = use_state(|| Some(10.0));
    let unit = use_state(|| Unit::Line);
    let carriers = carriers(console);
    let lines = console
        .search()
        .into_iter()
        .flat_map(|search| &search.details.lines);
    let rows: Html = lines
        .map(|(key, line)| row(console, &carriers, key, line))
        .collect();

    let line = SearchLine {
        flanks: [(*left).clone(), (*right).clone()],
        heads: heads.unwrap_or(0.0) as u16,
        unit: *unit,
        from: None,
        until: None,
    };
    let is_complete = !left.is_empty() && !right.is_empty() && *left != *right && heads.is_some();
    let add = console.callback(move |console, _: MouseEvent| add_line(console, line.clone()));
    let flank = |name, number: u8, state: &UseStateHandle<String>| {
        dropdown(
            name,
            t!("flank", number = number),
            carriers.clone(),
            state,
            setter(state),
        )
    };
    let units = [Unit::Line, Unit::Rider].map(|unit| (unit, word("means", unit)));
    let content = html! {
        <>
            <p class="hint">{t!("flank-hint")}</p>
            {rows}
            <div class="row fields">
                {flank("left-flank", 1, &left)}
                {flank("right-flank", 2, &right)}
            </div>
            {count_field(console, "heads", t!("head-count"), *heads, 2.0..=300.0, setter(&heads))}
            {choice(t!("unit"), units, Some(*unit), &setter(&unit))}
            <Button label={t!("add-line")} icon={icon!("plus")} disabled={!is_complete}
                onclick={add} />
        </>
    };
    html! { <div class="flanks">{fold(t!("flank-lines"), content)}</div> }
}

/// Draws one line, with the times when it formed and broke up.
fn row(
    console: &ConsoleContext,
    carriers: &[(String, String)],
    key: &str,
    line: &SearchLine,
) -> Html {
    let [left, right] = line.flanks.each_ref().map(|id| {
        let carrier = carriers.iter().find(|(carrier, _)| carrier == id);
        carrier.map_or("?", |(_, name)| name)
    });
    let name = format!("{left} – {right}");
    let summary = format!("{name}: {} × {}", line.heads, word("unit", line.unit));
    let remove = console.callback({
        let key = key.to_owned();
        let line = line.clone();
        move |console, _: MouseEvent| {
            let restoral = DetailsChange::Line(key.clone(), Some(line.clone()));
            let undo = console.on_details_change(move |()| restoral.clone());
            console.change_details(DetailsChange::Line(key.clone(), None));
            console.offer_undo(t!("line-removed", name = name.as_str()), undo);
        }
    });
    let on_time = |change: fn(String, Option<Timestamp>) -> DetailsChange| {
        let key = key.to_owned();
        console.on_details_change(move |at| change(key.clone(), at))
    };
    let set_end = on_time(DetailsChange::LineUntil);
    let end_now = console.callback({
        let set_end = set_end.clone();
        move |console, _: MouseEvent| set_end.emit(Some(console.now()))
    });
    html! {
        <div class="card stack" key={key.to_owned()}>
            <div class="row">
                <strong class="grow">{summary}</strong>
                <Button label={t!("remove")} icon={icon!("trash-2")} hides_label=true
                    kind={ButtonKind::Quiet} onclick={remove} />
            </div>
            {time_field("line-from", t!("from"), line.from, on_time(DetailsChange::LineFrom))}
            {time_field("line-until", t!("until"), line.until, set_end)}
            if line.until.is_none() {
                <Button label={t!("line-has-parted")} onclick={end_now} />
            }
        </div>
    }
}
