//! The form in which a commander takes down a team's debrief, or corrects it.

use stopa_protocol::requests::DebriefTask;
use stopa_protocol::{Assignment, TaskKind};
use stopa_ui::controls::{ButtonKind, Field, Form, Submit, Tone, choice, notice};
use stopa_ui::{icon, language, t};
use yew::prelude::*;

use super::PlaceEntry;
use super::debrief_draft::{DebriefDraft, Share};
use crate::context::ConsoleContext;
use crate::draft_form::{DraftForm, use_draft_form};
use crate::state::{SelectionAction, TaskPanel, Tool, ToolAction};

#[derive(Properties, PartialEq)]
pub struct DebriefFormProps {
    pub console: ConsoleContext,
    pub task: Assignment,
}

/// The three questions of a debrief, or for a trail its direction and end.
#[component]
pub fn DebriefForm(DebriefFormProps { console, task }: &DebriefFormProps) -> Html {
    let id = task.id;
    let form = use_draft_form(
        DebriefDraft::key(id),
        DebriefDraft::untouched(console, task),
    );
    let draft = form.content();

    // One that has come since the commander began is shown, and so may be replaced.
    let other = task.debrief.as_ref();
    let other = other.filter(|debrief| draft.replaces != Some(debrief.at));
    let warning = other.map(|debrief| {
        let answers = language::current().debrief(task.kind, debrief);
        let name = debrief.by.as_str();
        let text = t!("debrief-meanwhile", name = name, answers = answers);
        notice(Tone::Warning, text)
    });
    let label = match other {
        Some(_) => t!("debrief-replace"),
        None => t!("debrief-save"),
    };
    let on_submit = console.callback({
        let task = task.clone();
        move |console, ()| send(console, &task)
    });
    let on_saved = form.on_clear().reform({
        let console = console.clone();
        move |()| {
            let form = TaskPanel::Debrief(id);
            console.dispatch(SelectionAction::ReplaceTask(form, TaskPanel::Card(id)));
        }
    });
    let pods = language::current().pod_choices();
    let on_pod = form.on(|draft, pod| draft.pod = Some(pod));
    html! {
        <Form class="stack" {on_submit} {on_saved}>
            if task.kind == TaskKind::Trail {
                {trail_questions(&form, &draft)}
            } else {
                if task.kind != TaskKind::Post {
                    {covered_question(console, task, &form, &draft)}
                }
                <div class="pods">{choice(t!("debrief-noticed"), pods, draft.pod, &on_pod)}</div>
            }
            <Field name="remarks" kind="textarea" label={t!("debrief-remarks")}
                value={draft.remarks.clone()}
                on_input={form.on(|draft, text| draft.remarks = text)} />
            {warning}
            <Submit {label} kind={ButtonKind::Primary} />
        </Form>
    }
}

fn send(console: &ConsoleContext, task: &Assignment) {
    // An area whose corners have all been clicked is meant, even without "Finish".
    let tools = &console.ui.tools;
    if tools.active == Some(Tool::Covered) {
        if tools.draft.len() >= Tool::Covered.min_points() {
            super::add_outline(console, tools.draft.clone());
        }
        console.dispatch(ToolAction::Deactivate);
    }
    match DebriefDraft::of(console, task).request(task.kind) {
        Ok(mut debrief) => {
            debrief.replaces = task.debrief.as_ref().map(|seen| seen.at);
            let request = DebriefTask {
                search: task.search,
                assignment: task.id,
            };
            console.save(request, &debrief);
        }
        Err(reason) => console.show_input_error(reason),
    }
}

/// Draws the question of how much was covered. To answer by a drawing starts the map's tool.
fn covered_question(
    console: &ConsoleContext,
    task: &Assignment,
    form: &DraftForm<DebriefDraft>,
    draft: &DebriefDraft,
) -> Html {
    let mut shares = vec![
        (Share::All, t!("covered-all")),
        (Share::Most, t!("covered-most")),
        (Share::Part, t!("covered-part")),
    ];
    if task.kind.searches_ground() {
        shares.push((Share::Drawn, t!("covered-drawn")));
    }
    let on_share = form.on({
        let console = console.clone();
        move |draft, share| {
            draft.share = Some(share);
            console.dispatch(if share == Share::Drawn && draft.outlines.is_empty() {
                ToolAction::Activate(Tool::Covered)
            } else {
                ToolAction::Deactivate
            });
        }
    });
    let count = draft.outlines.len();
    let is_drawing = console.ui.tools.active == Some(Tool::Covered);
    let draw = console.on_click(ToolAction::Activate(Tool::Covered));
    let drop_drawing = form.on(|draft, _: MouseEvent| draft.outlines.clear());
    html! {
        <>
            {choice(t!("debrief-covered"), shares, draft.share, &on_share)}
            if draft.share == Some(Share::Drawn) {
                <div class="row">
                    <button type="button" disabled={is_drawing} onclick={draw}>
                        {icon!("pentagon")}{t!("debrief-draw")}
                    </button>
                    if count > 0 {
                        <button type="button" class="quiet" onclick={drop_drawing}>
                            {t!("debrief-drop-drawing")}
                        </button>
                        <small>{t!("debrief-outlines", count = count)}</small>
                    }
                </div>
            }
        </>
    }
}

fn trail_questions(form: &DraftForm<DebriefDraft>, draft: &DebriefDraft) -> Html {
    let answers = [(true, t!("trail-yes")), (false, t!("trail-none"))];
    let on_answer = form.on(|draft, has_trail| draft.has_trail = Some(has_trail));
    html! {
        <>
            {choice(t!("trail-question"), answers, draft.has_trail, &on_answer)}
            if draft.has_trail == Some(true) {
                <Field name="trail-end" label={t!("trail-end-field")} value={draft.end.text.clone()}
                    on_input={form.on(|draft, text| draft.end = PlaceEntry::typed(text))} />
                {form.field("trail-bearing", t!("trail-bearing"), "", |draft| &mut draft.bearing)}
            }
        </>
    }
}
