//! Lines of people or riders that carry receivers only on their flanks.

use serde::{Deserialize, Serialize};
use stopa_domain::{Timestamp, Unit};
use stopa_protocol::SearchLine;
use stopa_protocol::requests::DetailsChange;
use stopa_ui::controls::{Button, ButtonKind, choice, dropdown, fold};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::{count_field, time_field};
use crate::context::ConsoleContext;
use crate::draft_form::use_draft_form;

/// What the form for a new line holds.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct LineDraft {
    flanks: [String; 2],
    heads: Option<f64>,
    unit: Unit,
}

impl Default for LineDraft {
    fn default() -> Self {
        Self {
            flanks: Default::default(),
            heads: Some(10.0),
            unit: Unit::Line,
        }
    }
}

/// Adds a line. Adding the same two flanks again corrects their line, or forms a new one if that
/// has broken up. It calls `on_saved` once the server has the line.
fn add_line(console: &ConsoleContext, mut line: SearchLine, on_saved: Callback<()>) {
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
    let change = DetailsChange::Line(key, Some(line));
    console.change_details_then(change, move |_| on_saved.emit(()));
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
    let draft_key = format!("line-{:?}", console.search_id());
    let form = use_draft_form(draft_key, LineDraft::default());
    let entered = form.content();
    let carriers = carriers(console);
    let lines = console
        .search()
        .into_iter()
        .flat_map(|search| &search.details.lines);
    let rows: Html = lines
        .map(|(key, line)| row(console, &carriers, key, line))
        .collect();

    let line = SearchLine {
        flanks: entered.flanks.clone(),
        heads: entered.heads.unwrap_or(0.0) as u16,
        unit: entered.unit,
        from: None,
        until: None,
    };
    // A draft may name a track that has been removed since.
    let is_carrier = |id: &str| !id.is_empty() && carriers.iter().any(|(known, _)| known == id);
    let [left, right] = &entered.flanks;
    let is_complete =
        is_carrier(left) && is_carrier(right) && left != right && entered.heads.is_some();
    let on_saved = Callback::from({
        let form = form.clone();
        let sent = entered.clone();
        move |()| {
            // On a weak link, the next line may have been begun by now.
            if form.content() == sent {
                form.on_clear().emit(());
            }
        }
    });
    let add = console.callback(move |console, _: MouseEvent| {
        add_line(console, line.clone(), on_saved.clone());
    });
    let flank = |name: &'static str, number: u8| {
        let side = usize::from(number - 1);
        dropdown(
            name,
            t!("flank", number = number),
            carriers.clone(),
            &entered.flanks[side],
            form.on(move |draft, id: String| draft.flanks[side] = id),
        )
    };
    let on_heads = form.on(|draft, heads: Option<f64>| draft.heads = heads);
    let on_unit = form.on(|draft, unit: Unit| draft.unit = unit);
    let units = [Unit::Line, Unit::Rider].map(|unit| (unit, word("means", unit)));
    let content = html! {
        <>
            <p class="hint">{t!("flank-hint")}</p>
            {rows}
            <div class="row fields">
                {flank("left-flank", 1)}
                {flank("right-flank", 2)}
            </div>
            {count_field(console, "heads", t!("head-count"), entered.heads, 2.0..=300.0, on_heads)}
            {choice(t!("unit"), units, Some(entered.unit), &on_unit)}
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
