//! The form that closes a search with its outcome, or corrects that outcome afterwards.

use std::fmt::Display;

use serde::{Deserialize, Serialize};
use stopa_domain::{FindCause, FindCondition, FindPlace, MarkKind, Position, SearchId};
use stopa_protocol::requests::{CloseSearch, CorrectClosing};
use stopa_protocol::{Circumstances, Closing, ClosingCorrection, Find, FindDoubt};
use stopa_ui::controls::{Button, ButtonKind, Confirm, Tone, choice, dropdown, notice};
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::language::{current, word};
use stopa_ui::places::InWords;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::closed::Reopening;
use super::{place_field, time_field};
use crate::context::ConsoleContext;
use crate::state::{MapAction, ReviewAction, Tool, ToolAction};

/// What has been entered in the closing form.
#[derive(Clone, Default, Serialize, Deserialize)]
struct ClosingDraft {
    is_shown: bool,
    is_found: bool,
    /// The find, once it has a place. It has none until one is given, so that no guess gets into
    /// the unit's study.
    find: Option<Find>,
    /// The closing that is being corrected, as it was when the form was opened.
    #[serde(default)]
    corrects: Option<Closing>,
}

impl ClosingDraft {
    /// Returns the find that the search would be closed with.
    fn chosen_find(&self) -> Option<Find> {
        self.find.filter(|_| self.is_found)
    }
}

fn draft_key(search: Option<SearchId>) -> String {
    let id = search.map(|id| id.to_string());
    format!("closing-{}", id.unwrap_or_default())
}

/// Changes the current search's draft.
fn edit(console: &ConsoleContext, change: impl FnOnce(&mut ClosingDraft)) {
    let key = draft_key(console.search_id());
    let mut draft = drafts::read(&key);
    change(&mut draft);
    drafts::write(&key, &draft);
}

/// Returns a callback that changes one fact about the draft's find.
fn on_find<T: 'static>(console: &ConsoleContext, change: fn(&mut Find, T)) -> Callback<T> {
    console.callback(move |console, value| {
        edit(console, |draft| {
            if let Some(find) = &mut draft.find {
                change(find, value);
            }
        });
    })
}

/// Sets where the person was found, in the closing form.
pub fn place_find(console: &ConsoleContext, position: Position) {
    edit(console, |draft| {
        let new = Find {
            position,
            at: console.now(),
            circumstances: Circumstances::default(),
        };
        draft.find.get_or_insert(new).position = position;
    });
    console.dispatch(ToolAction::Deactivate);
}

/// Returns the latest find that a team has marked.
fn marked_find(console: &ConsoleContext) -> Option<Find> {
    console.marks().into_iter().rev().find_map(|message| {
        let mark = message.mark.filter(|mark| mark.kind == MarkKind::Find)?;
        Some(Find {
            position: mark.fix?.position,
            at: message.written_at,
            circumstances: Circumstances::default(),
        })
    })
}

/// Shows the form, with a closed search's outcome, or else with the find that a team has marked.
fn begin(console: &ConsoleContext) {
    let closed = console.search().filter(|search| !search.is_open());
    let find = closed.map_or_else(|| marked_find(console), |search| search.find);
    edit(console, |draft| {
        *draft = ClosingDraft {
            is_shown: true,
            is_found: find.is_some(),
            find,
            corrects: closed.map(|search| Closing { find: search.find }),
        };
    });
}

/// Sets whether the person was found. A find with no place yet activates the tool that places it.
fn choose_outcome(console: &ConsoleContext, is_found: bool) {
    edit(console, |draft| {
        draft.is_found = is_found;
        draft.find = draft.find.or_else(|| marked_find(console));
        console.dispatch(if is_found && draft.find.is_none() {
            ToolAction::Activate(Tool::Find)
        } else {
            ToolAction::Deactivate
        });
    });
}

/// The button that begins closing the search or correcting its outcome, or the form once it has been
/// pressed.
#[component]
pub fn ClosingForm(console: &ConsoleContext) -> Html {
    let draft = use_draft::<ClosingDraft>(draft_key(console.search_id()));
    let is_closed = console.is_closed();
    // A draft from before the closing holds a find, which must not outlast the search in this
    // browser.
    let is_stale = draft.is_shown && draft.corrects.is_some() != is_closed;
    use_effect_with((is_stale, console.search_id()), {
        let draft = draft.clone();
        move |&(is_stale, _)| {
            if is_stale {
                draft.clear();
            }
        }
    });
    let is_shown = draft.is_shown && !is_stale;
    let find = draft.chosen_find();
    use_effect_with(is_shown.then_some(Closing { find }), {
        let console = console.clone();
        move |closing: &Option<Closing>| {
            console.dispatch(ReviewAction::PreviewClosing(closing.clone()));
            move || console.dispatch(ReviewAction::PreviewClosing(None))
        }
    });
    let Some(search) = console.search() else {
        return Html::default();
    };
    if !is_shown {
        return first_buttons(console);
    }

    let outcomes = [(true, t!("outcome-found")), (false, t!("outcome-no-find"))];
    let choose = console.callback(choose_outcome);
    // It is no toggle, since choosing the outcome may have activated the tool already.
    let pick_place = console.on_click(ToolAction::Activate(Tool::Find));
    let set_time = on_find(console, |find, at: Option<_>| {
        find.at = at.unwrap_or(find.at)
    });
    let position = find.map(|find| find.position);
    let doubts = find.map_or_else(Vec::new, |find| find.doubts(search, console.now()));
    let cancel = console.callback({
        let draft = draft.clone();
        move |console, _| {
            draft.clear();
            console.dispatch(ToolAction::Deactivate);
        }
    });
    html! {
        <div class="card stack closing">
            {choice(t!("outcome"), outcomes, Some(draft.is_found), &choose)}
            if draft.is_found {
                <div class="row fields">
                    {place_field(console, t!("find-where"), position, console.callback(place_find))}
                    <Button label={t!("set-on-map")} icon={icon!("map-pin")} onclick={pick_place} />
                </div>
            }
            if let Some(find) = find {
                <small><InWords position={find.position} /></small>
                {time_field("find-time", t!("find-when"), Some(find.at), set_time)}
                {doubt_notice(console, &doubts, find.swapped_position(search))}
                {circumstances(console, find.circumstances)}
            }
            if is_closed {
                <p class="hint">{t!("correct-closing-hint")}</p>
            } else {
                {teams_still_out(console)}
                <p class="hint">{t!("close-search-warning")}</p>
            }
            <div class="row tools">
                {close_button(console, &draft, &doubts)}
                <button type="button" onclick={cancel}>
                    {if is_closed { t!("cancel") } else { t!("keep-searching") }}
                </button>
            </div>
        </div>
    }
}

/// Draws what stands in place of the form until it is opened.
fn first_buttons(console: &ConsoleContext) -> Html {
    let onclick = console.callback(|console, _| begin(console));
    // While the work rests, the primary action is to resume it.
    let is_suspended = console.search().is_some_and(|search| search.is_suspended());
    let kind = if is_suspended {
        ButtonKind::Plain
    } else {
        ButtonKind::Primary
    };
    html! {
        if console.is_closed() {
            <div class="row tools">
                <Button label={t!("correct-closing")} icon={icon!("pencil")} {onclick} />
                <Reopening ..console.clone() />
            </div>
        } else {
            <Button label={t!("close-search")} icon={icon!("flag")} {kind} {onclick} />
        }
    }
}

/// Closes the search as the draft says, or corrects its outcome.
fn send(console: &ConsoleContext, draft: &ClosingDraft, confirmed: bool) {
    let Some(search) = console.search_id() else {
        return;
    };
    let find = draft.chosen_find();
    let Some(seen) = &draft.corrects else {
        return console.save(CloseSearch { search, confirmed }, &Closing { find });
    };
    let correction = ClosingCorrection {
        find,
        replaces: seen.find,
    };
    console.save_then(
        CorrectClosing { search, confirmed },
        &correction,
        move |_, _| {
            drafts::write(&draft_key(Some(search)), &ClosingDraft::default());
        },
    );
}

/// Draws what is unlikely about the find, and offers the `swapped` position if there is one.
fn doubt_notice(console: &ConsoleContext, doubts: &[FindDoubt], swapped: Option<Position>) -> Html {
    if doubts.is_empty() {
        return Html::default();
    }
    let swap = |position: Position| {
        console.callback(move |console, _: MouseEvent| {
            place_find(console, position);
            console.dispatch(MapAction::FocusOn(position));
        })
    };
    html! {
        <>
            {notice(Tone::Danger, current().find_doubts(doubts))}
            if let Some(position) = swapped {
                <Button label={t!("swap-axes")} icon={icon!("arrow-left-right")}
                    onclick={swap(position)} />
            }
        </>
    }
}

/// Draws the names of the teams that are in action, or have an unfinished task.
fn teams_still_out(console: &ConsoleContext) -> Html {
    let mut teams = console.search_teams();
    teams.retain(|team| console.watch_of(team).is_out);
    let names: Vec<_> = teams.iter().map(|team| console.label_of(team)).collect();
    if names.is_empty() {
        return Html::default();
    }
    let text = t!("teams-still-out", names = names.join(", "));
    notice(Tone::Warning, text)
}

/// Draws the button that closes the search, which names the outcome, or that saves a correction. With
/// an unlikely find, it asks first.
fn close_button(console: &ConsoleContext, draft: &ClosingDraft, doubts: &[FindDoubt]) -> Html {
    let find = draft.chosen_find();
    let confirmed = !doubts.is_empty();
    let close = console.callback({
        let draft = draft.clone();
        move |console, ()| send(console, &draft, confirmed)
    });
    let is_correction = draft.corrects.is_some();
    let lacks_place = draft.is_found && find.is_none();
    let disabled = lacks_place || doubts.iter().any(|doubt| !doubt.can_be_confirmed());
    let label = if is_correction {
        t!("correct-closing-confirm")
    } else if draft.is_found {
        t!("close-with-find")
    } else {
        t!("close-with-no-find")
    };
    let kind = ButtonKind::Danger;
    if doubts.is_empty() {
        return html! { <Button {label} {kind} {disabled} onclick={close.reform(drop)} /> };
    }
    let question = t!(
        "unlikely-find-question",
        doubts = current().find_doubts(doubts)
    );
    let answer = if is_correction {
        t!("unlikely-correction-answer")
    } else {
        t!("unlikely-find-answer")
    };
    html! { <Confirm {label} {kind} {disabled} {question} {answer} on_confirm={close} /> }
}

/// Draws a list of "not known" and `values`, whose text keys have the prefix `set`.
fn list<T: Copy + Display + PartialEq + 'static>(
    name: &'static str,
    label: String,
    (set, values): (&str, &[T]),
    chosen: Option<T>,
    on_choose: Callback<Option<T>>,
) -> Html {
    let mut options = vec![(None, t!("not-known"))];
    options.extend(values.iter().map(|&value| (Some(value), word(set, value))));
    dropdown(name, label, options, &chosen, on_choose)
}

/// Draws the fields for the find's circumstances.
fn circumstances(console: &ConsoleContext, known: Circumstances) -> Html {
    let condition = list(
        "condition",
        t!("find-condition"),
        ("find-condition", FindCondition::ALL),
        known.condition,
        on_find(console, |find, value| find.circumstances.condition = value),
    );
    let place = list(
        "kind-of-place",
        t!("find-place"),
        ("find-place", FindPlace::ALL),
        known.place,
        on_find(console, |find, value| find.circumstances.place = value),
    );
    let cause = list(
        "cause",
        t!("find-cause"),
        ("find-cause", FindCause::ALL),
        known.cause,
        on_find(console, |find, value| find.circumstances.cause = value),
    );
    let familiarity = dropdown(
        "familiarity",
        t!("familiarity"),
        vec![
            (None, t!("not-known")),
            (Some(true), t!("knew-ground")),
            (Some(false), t!("did-not-know-ground")),
        ],
        &known.knew_ground,
        on_find(console, |find, value| {
            find.circumstances.knew_ground = value
        }),
    );
    html! {
        <>
            <div class="row fields">{condition}{place}</div>
            <div class="row fields">{cause}{familiarity}</div>
        </>
    }
}
