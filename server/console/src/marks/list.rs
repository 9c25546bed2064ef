//! The tab of the marks: the buttons that make one, the list, and the exports.

use stopa_domain::{MarkKind, MarkState};
use stopa_protocol::requests::DownloadMarks;
use stopa_protocol::{MarksFormat, Message};
use stopa_ui::chat::mark_state_badge;
use stopa_ui::controls::{Button, ButtonKind, empty, fold};
use stopa_ui::drafts::use_draft;
use stopa_ui::language::{current, word};
use stopa_ui::map::legend;
use stopa_ui::map::overlay::{Symbol, mark_colour};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::entry::{MarkEntry, draft_key};
use super::form::{self, MarkForm};
use crate::context::ConsoleContext;
use crate::files::on_download;
use crate::state::{Tool, ToolAction};

/// Returns whether a mark is a lead that has been neither confirmed nor ruled out.
fn is_open_lead(message: &Message) -> bool {
    message.mark.is_some_and(|mark| mark.kind.is_evidence())
        && message.mark_state().is_some_and(MarkState::is_open)
}

/// Returns the tab's name, with the number of open leads if there are any.
pub fn tab_name(console: &ConsoleContext) -> String {
    let marks = console.marks();
    match marks.into_iter().filter(|mark| is_open_lead(mark)).count() {
        0 => t!("marks"),
        count => format!("{} ({count})", t!("marks")),
    }
}

/// The tab's content. The marks are listed the newest first, with those that are ruled out last.
#[component]
pub fn MarksTab(console: &ConsoleContext) -> Html {
    let entry = use_draft::<Option<MarkEntry>>(draft_key(console.search_id()));
    let mut marks = console.marks();
    marks.reverse();
    marks.sort_by_key(|message| message.is_ruled_out());
    html! {
        <div class="stack">
            if let Some(entry) = (*entry).clone() {
                <MarkForm key={entry.id.to_string()} console={console.clone()} entry={entry.clone()} />
            } else if !console.is_closed() {
                {new_buttons(console)}
            }
            if marks.is_empty() {
                {empty(icon!("map-pin"), t!("no-marks"))}
            } else {
                <ul class="marks">{for marks.iter().map(|message| line(console, message))}</ul>
                {exports(console)}
            }
        </div>
    }
}

fn new_buttons(console: &ConsoleContext) -> Html {
    let new_mark = console.callback(|console, _| {
        form::open(console, &MarkEntry::new(MarkKind::Clue, console.now()));
        console.dispatch(ToolAction::Activate(Tool::Mark));
    });
    let new_location = console.callback(|console, _| {
        form::open(console, &MarkEntry::new(MarkKind::Phone, console.now()));
    });
    html! {
        <div class="tool-grid">
            <Button label={t!("mark-add")} icon={icon!("map-pin-plus")} kind={ButtonKind::Primary}
                onclick={new_mark} />
            <Button label={word("mark", MarkKind::Phone)} icon={icon!("radio-tower")}
                onclick={new_location} />
        </div>
    }
}

fn line(console: &ConsoleContext, message: &Message) -> Html {
    let id = message.id;
    let kind = message.mark.map_or(MarkKind::Other, |mark| mark.kind);
    let is_selected = console.ui.selection.mark == Some(id);
    let onclick = console.callback(move |console, _| console.show_mark(id));
    let time = format::recent(message.mark_time());
    let symbol = legend::symbol_image(
        Symbol::Mark(kind),
        mark_colour(kind),
        message.is_ruled_out(),
    );
    let text = match &message.radio {
        Some(status) => current().radio_status(status),
        None => message.text.clone(),
    };
    html! {
        <li key={id.to_string()}>
            <button aria-pressed={is_selected.to_string()} {onclick}>
                {symbol}
                <span class="headline">
                    <span><strong>{current().mark_title(message)}</strong>{" "}{text}</span>
                    <small>{message.reporter()}{" · "}{time}</small>
                </span>
                // The tab counts the open leads, so nothing else is called new.
                if is_open_lead(message) || message.mark_state() != Some(MarkState::New) {
                    {mark_state_badge(message)}
                }
            </button>
        </li>
    }
}

fn exports(console: &ConsoleContext) -> Html {
    let Some(search) = console.search_id() else {
        return Html::default();
    };
    let button = |format: MarksFormat, label: &'static str| {
        let onclick = on_download(console, move |language, utc_offset_minutes| DownloadMarks {
            search,
            format,
            language,
            utc_offset_minutes,
        });
        html! { <Button {label} icon={icon!("download")} {onclick} /> }
    };
    let content = html! {
        <>
            <div class="row">
                {button(MarksFormat::Gpx, "GPX")}
                {button(MarksFormat::Kml, "KML")}
                {button(MarksFormat::Geojson, "GeoJSON")}
            </div>
            <p class="hint">{t!("marks-export-hint")}</p>
        </>
    };
    fold(t!("marks-export"), content)
}
