//! The form that makes or corrects a mark. It lies in the panel, so that the map can be clicked.

use stopa_domain::{MarkKind, MessageId, Position};
use stopa_protocol::requests::{AddMark, CorrectMark};
use stopa_protocol::{ErrorCode, MarkCorrection, Message, NewMark, Problem};
use stopa_ui::controls::{
    Button, ButtonKind, Field, Form, Question, Submit, choice, dropdown, setter, switch,
};
use stopa_ui::language::word;
use stopa_ui::map::Focus;
use stopa_ui::places::InWords;
use stopa_ui::{drafts, format, icon, t};
use yew::prelude::*;

use super::entry::{MarkEntry, draft_key};
use crate::context::ConsoleContext;
use crate::draft_form::{DraftForm, use_draft_form};
use crate::state::{MapAction, SelectionAction, StatusAction, Tool, ToolAction};
use crate::steps::tool_button;

/// The kinds that the form offers. A phone's location has a button of its own.
const KINDS: [MarkKind; 6] = [
    MarkKind::Clue,
    MarkKind::Alert,
    MarkKind::Hazard,
    MarkKind::Find,
    MarkKind::Witness,
    MarkKind::Note,
];

/// Opens the form with this content.
pub fn open(console: &ConsoleContext, entry: &MarkEntry) {
    drafts::write(&draft_key(console.search_id()), entry);
    console.dispatch(SelectionAction::Clear);
    console.dispatch(SelectionAction::SetMark(None));
}

/// Puts a place into the form, which is opened for a new clue unless it is open.
pub fn place_entry(console: &ConsoleContext, position: Position) {
    let begun: Option<MarkEntry> = drafts::read(&draft_key(console.search_id()));
    let mut entry = begun.unwrap_or_else(|| MarkEntry::new(MarkKind::Clue, console.now()));
    entry.place = console.ui.options.system.write(position);
    open(console, &entry);
}

/// Closes the form, unless it has come to hold another mark than `id`.
fn close(console: &ConsoleContext, id: MessageId) {
    let key = draft_key(console.search_id());
    if drafts::read::<Option<MarkEntry>>(&key).is_some_and(|entry| entry.id == id) {
        drafts::write(&key, &None::<MarkEntry>);
    }
}

fn end_placing(console: &ConsoleContext) {
    if console.ui.tools.active == Some(Tool::Mark) {
        console.dispatch(ToolAction::Deactivate);
    }
}

/// Sends the entry. `on_doubt` gets the server's question about a place that is far away.
fn save(
    console: &ConsoleContext,
    entry: &MarkEntry,
    is_confirmed: bool,
    on_doubt: Callback<String>,
) {
    let Some(search) = console.search_id() else {
        return;
    };
    let facts = match entry.facts() {
        Ok(facts) => facts,
        Err(reason) => return console.show_input_error(reason),
    };
    end_placing(console);

    let id = entry.id;
    let area = facts.area.zip(facts.position);
    let bounds = area.and_then(|(area, centre)| area.around(centre).bounds());
    let focus = bounds.map(Focus::new).or(facts.position.map(Focus::on));
    let then = move |console: &ConsoleContext, answer: Result<Message, Problem>| match answer {
        Err(problem) if problem.code == ErrorCode::Implausible => on_doubt.emit(problem.message),
        Err(problem) if problem.code != ErrorCode::AlreadyDone => {
            console.dispatch(StatusAction::RequestFailed(problem));
        }
        _ => {
            close(console, id);
            console.dispatch(SelectionAction::MarkSaved {
                search,
                mark: id,
                focus: focus.clone(),
            });
        }
    };
    match &entry.original {
        Some(original) => {
            let correction = MarkCorrection {
                was: original.facts.clone(),
                now: facts,
                is_confirmed,
            };
            console.save_with(CorrectMark { message: id }, &correction, then);
        }
        None => {
            let new = NewMark {
                id,
                facts,
                team: entry.team,
                is_confirmed,
            };
            console.save_with(AddMark { search }, &new, then);
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct MarkFormProps {
    pub console: ConsoleContext,
    pub entry: MarkEntry,
}

/// The form of a new mark, of a phone's location, or of a correction.
#[component]
pub fn MarkForm(MarkFormProps { console, entry }: &MarkFormProps) -> Html {
    let form = use_draft_form(draft_key(console.search_id()), entry.clone());
    let doubt = use_state(|| None::<String>);
    let submit = |is_confirmed: bool| {
        let form = form.clone();
        let set_doubt = setter(&doubt);
        console.callback(move |console, ()| {
            set_doubt.emit(None);
            save(
                console,
                &form.content(),
                is_confirmed,
                set_doubt.reform(Some),
            );
        })
    };
    let id = entry.id;
    let cancel = console.callback(move |console, _| {
        close(console, id);
        end_placing(console);
    });

    let is_phone = entry.kind == MarkKind::Phone;
    let label = console.live.messages.get(&id).and_then(Message::mark_label);
    let title = match label.filter(|_| entry.original.is_some()) {
        Some(label) => t!("mark-correct-title", mark = label),
        None if is_phone => word("mark", MarkKind::Phone),
        None => t!("mark-new-title"),
    };
    let kinds = KINDS.map(|kind| (kind, word("mark", kind)));
    let original = entry.original.as_ref();
    let may_be_private = original.is_none_or(|original| original.facts.is_private);
    let set_private = form.on(|entry, is_on| entry.is_private = is_on);
    html! {
        <Form class="card stack mark-form" on_submit={submit(false)}>
            <h2>{title}</h2>
            if is_phone {
                {phone_fields(console, &form, entry)}
            } else {
                {choice(t!("mark-what"), kinds, Some(entry.kind), &form.on(MarkEntry::set_kind))}
                {place_fields(console, &form, entry, t!("mark-place"))}
            }
            if entry.kind == MarkKind::Alert {
                <div class="tool-grid">
                    {form.field("bearing", t!("mark-bearing"), "315", |entry| &mut entry.bearing)}
                    {form.field("wind", t!("mark-wind"), "270", |entry| &mut entry.wind)}
                </div>
                <p class="hint">{t!("mark-directions-hint")}</p>
            }
            {form.field("mark-text", t!("mark-text"), "", |entry| &mut entry.text)}
            {source_fields(console, &form, entry)}
            if may_be_private {
                {switch(t!("mark-private"), entry.is_private, set_private)}
            }
            <div class="actions">
                <Button label={t!("cancel")} onclick={cancel} />
                <Submit label={t!("mark-save")} icon={icon!("check")} kind={ButtonKind::Primary} />
            </div>
            if let Some(text) = (*doubt).clone() {
                <Question {text} answer={t!("mark-far-confirm")} on_confirm={submit(true)}
                    on_cancel={setter(&doubt).reform(|()| None)} />
            }
        </Form>
    }
}

/// Draws the coordinates, the button that takes them from the map, and the place in words, by which
/// a slip in the figures shows.
fn place_fields(
    console: &ConsoleContext,
    form: &DraftForm<MarkEntry>,
    entry: &MarkEntry,
    label: String,
) -> Html {
    let position = entry.position().ok().flatten();
    let in_words = position.zip(console.search()).map(|(position, search)| {
        let distance = format::distance(position.distance_to(search.last_seen));
        html! {
            <p class="hint">
                <InWords {position} />{" · "}{t!("mark-from-last-seen", distance = distance)}
            </p>
        }
    });
    let on_input = form.on(|entry, text| entry.place = text);
    let on_commit = console.callback(|console, text: String| {
        let typed = stopa_coordinates::parse(&text).ok();
        // A slip in the figures must not take the map out of its region.
        let is_mapped = |&position: &Position| {
            let mut regions = console.live.regions.iter();
            regions.any(|region| region.outline.distance_from(position).0 == 0.0)
        };
        if let Some(position) = typed.filter(is_mapped) {
            console.dispatch(MapAction::FocusOn(position));
        }
    });
    html! {
        <>
            <div class="row fields">
                <Field name="mark-place" {label} placeholder="50.736, 15.740"
                    value={entry.place.clone()} {on_input} {on_commit} />
                {tool_button(console, Tool::Mark, t!("mark-pick"))}
            </div>
            <div>{in_words}</div>
        </>
    }
}

fn phone_fields(console: &ConsoleContext, form: &DraftForm<MarkEntry>, entry: &MarkEntry) -> Html {
    let shapes = [(false, t!("phone-circle")), (true, t!("phone-mast"))];
    let set_shape = form.on(|entry, is_mast| entry.is_mast = is_mast);
    let place_label = if entry.is_mast {
        t!("phone-mast-place")
    } else {
        t!("mark-place")
    };
    html! {
        <>
            {choice(t!("phone-given-as"), shapes, Some(entry.is_mast), &set_shape)}
            {place_fields(console, form, entry, place_label)}
            <div class="tool-grid" key={entry.is_mast.to_string()}>
                if entry.is_mast {
                    {form.field("azimuth", t!("bearing"), "", |entry| &mut entry.azimuth)}
                    {form.field("width", t!("phone-width"), "120", |entry| &mut entry.width)}
                    {form.field("nearest", t!("phone-nearest"), "550", |entry| &mut entry.nearest)}
                    {form.field("radius", t!("phone-farthest"), "1100", |entry| &mut entry.radius)}
                } else {
                    {form.field("radius", t!("phone-radius"), "300", |entry| &mut entry.radius)}
                }
                {form.field("mark-weight", t!("mark-weight"), "", |entry| &mut entry.weight)}
            </div>
        </>
    }
}

/// Draws who has reported the mark, and when it was found.
fn source_fields(console: &ConsoleContext, form: &DraftForm<MarkEntry>, entry: &MarkEntry) -> Html {
    let is_phone = entry.kind == MarkKind::Phone;
    let teams = console.search_teams();
    let offers_teams = entry.original.is_none() && !is_phone && !teams.is_empty();
    let mut options = vec![(None, t!("mark-no-team"))];
    options.extend(teams.iter().map(|team| (Some(team.user()), team.label())));
    let set_team = form.on(|entry, team| entry.team = team);

    let team = entry.team.and_then(|user| console.team_of(user));
    let at_team = team.and_then(|team| console.watch_of(team).fix).map(|fix| {
        let label = t!("mark-at-team", time = format::recent(fix.at));
        let onclick = console.callback(move |console, _| {
            place_entry(console, fix.position);
            end_placing(console);
        });
        html! { <Button {label} icon={icon!("users")} {onclick} /> }
    });
    let time_label = if is_phone {
        t!("phone-time")
    } else {
        t!("mark-time")
    };
    html! {
        <div class="tool-grid">
            if offers_teams {
                {dropdown("mark-team", t!("mark-team"), options, &entry.team, set_team)}
            }
            if entry.team.is_none() {
                {form.field("reporter", t!("mark-reporter"), "", |entry| &mut entry.reporter)}
            }
            {at_team}
            <Field name="mark-time" kind="datetime-local" label={time_label}
                value={entry.time.clone()} on_input={form.on(|entry, text| entry.time = text)} />
        </div>
    }
}
