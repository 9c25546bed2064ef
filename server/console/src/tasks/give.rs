//! The form that gives a team a task of any kind.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use stopa_domain::{MarkState, MessageId, SectorState, TeamKind, UserId};
use stopa_protocol::requests::GiveTask;
use stopa_protocol::{NewTask, Sector, TaskKind, TaskTarget};
use stopa_ui::controls::{ButtonKind, Field, Form, Submit, Tone, choice, notice};
use stopa_ui::places::InWords;
use stopa_ui::{drafts, format, language, t};
use yew::prelude::*;

use super::PlaceEntry;
use crate::context::ConsoleContext;
use crate::draft_form::use_draft_form;
use crate::marks::begin_checking;
use crate::state::{SelectionAction, Tool};
use crate::steps::tool_button;

const KINDS: [TaskKind; 5] = [
    TaskKind::Sector,
    TaskKind::Route,
    TaskKind::Place,
    TaskKind::Post,
    TaskKind::Trail,
];
/// The times to be back that one click sets, in hours from now.
const USUAL_HOURS: [u64; 3] = [1, 2, 3];

/// What has been entered in the form. Its sectors are those that are selected.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct TaskDraft {
    pub kind: TaskKind,
    pub(super) place: PlaceEntry,
    /// The mark whose marker was clicked as the place.
    pub mark: Option<MessageId>,
    instruction: String,
    /// The value of the field for the time to be back.
    back_by: String,
}

impl TaskDraft {
    pub fn key(console: &ConsoleContext, team: UserId) -> String {
        format!("task {:?} {team}", console.search_id())
    }

    /// Returns the draft that suits a team: a trailing dog starts at the last sighting, and a
    /// patrol holds a post.
    fn untouched(console: &ConsoleContext, team: UserId) -> Self {
        let mut draft = Self::default();
        match console.team_of(team).map(|team| team.profile.kind) {
            Some(TeamKind::TrailingDog) => {
                draft.kind = TaskKind::Trail;
                if let Some(search) = console.search() {
                    draft.place = PlaceEntry::at(console, search.last_seen);
                }
            }
            Some(TeamKind::Patrol) => draft.kind = TaskKind::Post,
            _ => {}
        }
        draft
    }

    /// Returns what the team's form holds.
    pub fn of(console: &ConsoleContext, team: UserId) -> Self {
        let entered: Option<Self> = drafts::read(&Self::key(console, team));
        entered.unwrap_or_else(|| Self::untouched(console, team))
    }

    pub fn store(&self, console: &ConsoleContext, team: UserId) {
        drafts::write(&Self::key(console, team), self);
    }

    /// Returns the selected sectors that are of the draft's kind.
    fn sectors<'a>(&self, console: &'a ConsoleContext) -> Vec<&'a Sector> {
        let selected = console.selected_sectors();
        selected
            .filter(|sector| TaskKind::of(sector) == self.kind)
            .collect()
    }

    /// Returns where the team is to go. It is empty until that has been picked.
    fn targets(&self, console: &ConsoleContext) -> Vec<TaskTarget> {
        let at = |position| match self.kind {
            TaskKind::Post => TaskTarget::Post { position },
            TaskKind::Trail => TaskTarget::Trail { position },
            _ => TaskTarget::Place { position },
        };
        if !self.kind.searches_ground() {
            return Vec::from_iter(self.place.position().map(at));
        }
        let named = |sector: &Sector| TaskTarget::Sector {
            name: sector.name.clone(),
        };
        self.sectors(console).into_iter().map(named).collect()
    }
}

#[derive(Properties, PartialEq)]
pub struct GiveFormProps {
    pub console: ConsoleContext,
    /// The team's founding source.
    pub team: UserId,
}

/// The form for a new task. While it is open, a click on the map picks the task's sector or place.
#[component]
pub fn GiveForm(props: &GiveFormProps) -> Html {
    let console = &props.console;
    let team = props.team;
    let form = use_draft_form(
        TaskDraft::key(console, team),
        TaskDraft::untouched(console, team),
    );
    let draft = form.content();

    let on_submit = console.callback(move |console, ()| send(console, team));
    let on_saved = form.on_clear().reform({
        let console = console.clone();
        move |()| console.dispatch(SelectionAction::TaskGiven(team))
    });
    let kinds = KINDS.map(|kind| (kind, t!("task-kind-name", kind = kind.as_str())));
    let on_kind = form.on(|draft, kind| draft.kind = kind);
    let on_place = form.on(|draft, text| {
        draft.place = PlaceEntry::typed(text);
        draft.mark = None;
    });
    let on_back_by = form.on(|draft, text| draft.back_by = text);
    let in_hours = |hours: u64| {
        let console = console.clone();
        let onclick = on_back_by.reform(move |_: MouseEvent| {
            format::for_field(Some(console.now() + Duration::from_hours(hours)))
        });
        html! { <button type="button" {onclick}>{t!("task-in-hours", count = hours)}</button> }
    };
    let quick_times: Html = USUAL_HOURS.into_iter().map(in_hours).collect();

    let sectors = draft.sectors(console);
    let described = |sector: &&Sector| {
        let size = language::current().size(sector);
        format!("{} ({size})", sector.name)
    };
    let picked: Vec<_> = sectors.iter().map(described).collect();
    let risky: Vec<_> = sectors
        .iter()
        .filter(|sector| sector.state == SectorState::Risky)
        .map(|sector| sector.name.as_str())
        .collect();
    let (label, kind) = if risky.is_empty() {
        (t!("task-give-send"), ButtonKind::Primary)
    } else {
        (t!("task-give-risky"), ButtonKind::Danger)
    };
    let place = draft.place.position();
    html! {
        <>
            {choice(t!("task-kind-label"), kinds, Some(draft.kind), &on_kind)}
            if draft.targets(console).is_empty() {
                <p class="next-click">{t!("task-pick", kind = draft.kind.as_str())}</p>
            } else if draft.kind.searches_ground() {
                <p><strong>{picked.join(", ")}</strong></p>
            } else if let Some(position) = place {
                <p><InWords {position} /></p>
            }
            if draft.kind == TaskKind::Route {
                <div class="row">
                    {tool_button(console, Tool::LineTaskAlongWay, t!("line-task-along-way"))}
                    {tool_button(console, Tool::LineTask, t!("line-task-free"))}
                </div>
            }
            <Form class="stack" {on_submit} {on_saved}>
                if !draft.kind.searches_ground() {
                    <Field name="task-place" label={t!("task-coordinates")}
                        value={draft.place.text.clone()} on_input={on_place} />
                }
                <Field name="instruction" kind="textarea" label={t!("task-instruction")}
                    value={draft.instruction.clone()}
                    on_input={form.on(|draft, text| draft.instruction = text)} />
                <div class="row back-by">
                    <Field name="task-back-by" kind="datetime-local" label={t!("task-back-by")}
                        value={draft.back_by.clone()} on_input={on_back_by.clone()} />
                    {quick_times}
                </div>
                if !risky.is_empty() {
                    {notice(Tone::Danger, t!("task-risky", names = risky.join(", ")))}
                }
                <Submit {label} {kind} />
            </Form>
        </>
    }
}

/// Gives the team what its form holds: one task, or one for each selected sector.
fn send(console: &ConsoleContext, team: UserId) {
    let Some(search) = console.search().map(|search| search.id) else {
        return;
    };
    let draft = TaskDraft::of(console, team);
    let targets = draft.targets(console);
    if targets.is_empty() {
        let is_typed = !draft.kind.searches_ground() && !draft.place.text.trim().is_empty();
        return console.show_input_error(if is_typed {
            t!("bad-coordinates")
        } else {
            t!("task-pick", kind = draft.kind.as_str())
        });
    }
    for target in targets {
        let new = NewTask {
            team: team.into(),
            target,
            instruction: draft.instruction.clone(),
            back_by: format::from_field(&draft.back_by),
            mark: draft.mark.filter(|_| !draft.kind.searches_ground()),
        };
        let mark = new.mark.and_then(|mark| console.live.messages.get(&mark));
        let unchecked = mark.filter(|mark| mark.mark_state() == Some(MarkState::New));
        let unchecked = unchecked.map(|mark| mark.id);
        console.save_then(GiveTask { search }, &new, move |console, _| {
            if let Some(mark) = unchecked {
                begin_checking(console, mark);
            }
        });
    }
}
