//! The three questions with which a team finishes its task.

use serde::{Deserialize, Serialize};
use stopa_domain::AssignmentId;
use stopa_protocol::{Covered, MAX_TASK_TEXT_CHARS, NewDebrief, ScentTrail, TaskKind};
use stopa_sync::Command;
use stopa_ui::controls::{Button, ButtonKind, Field, choice, failure};
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::{browser, format, language, t};
use yew::prelude::*;

use crate::screens::AppContext;

/// The age from which the phone's last fix no longer says where it is.
const STALE_FIX_SECONDS: u64 = 120;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Share {
    All,
    Most,
    Part,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum TrailOutcome {
    EndsHere,
    EndsElsewhere,
    NotTaken,
}

#[derive(Properties, PartialEq)]
pub struct DebriefFormProps {
    pub app: AppContext,
    pub assignment: AssignmentId,
    pub kind: TaskKind,
    /// The hectares of a large hole that the team's trail leaves in its sector.
    pub hole_ha: Option<f64>,
    /// Called when the form is sent or given up.
    pub on_close: Callback<()>,
}

/// The form of a debrief. It needs no signal, and keeps its answers until it is sent.
#[component]
pub fn DebriefForm(props: &DebriefFormProps) -> Html {
    let &DebriefFormProps {
        assignment, kind, ..
    } = props;
    let draft_key = format!("app debrief {assignment}");
    let share = use_draft::<Option<Share>>(format!("{draft_key} share"));
    let pod = use_draft::<Option<f64>>(format!("{draft_key} pod"));
    let outcome = use_draft::<Option<TrailOutcome>>(format!("{draft_key} outcome"));
    let remarks = use_draft::<String>(draft_key.clone());

    let fix = props.app.view.fix;
    let fresh_fix = fix.filter(|fix| browser::now().since(fix.at).as_secs() < STALE_FIX_SECONDS);
    let here = fresh_fix.map(|fix| fix.position);
    let answers = match kind {
        TaskKind::Trail => outcome.and_then(|outcome| {
            let trail = match outcome {
                TrailOutcome::EndsHere => Some(ScentTrail {
                    bearing: None,
                    end: Some(here?),
                }),
                TrailOutcome::EndsElsewhere => Some(ScentTrail::default()),
                TrailOutcome::NotTaken => None,
            };
            Some(NewDebrief {
                trail,
                ..NewDebrief::new(Covered::All, 0.0)
            })
        }),
        TaskKind::Post => pod.map(|pod| NewDebrief::new(Covered::All, pod)),
        _ => share.zip(*pod).map(|(share, pod)| {
            let covered = match share {
                Share::All => Covered::All,
                Share::Most => Covered::Most,
                Share::Part => Covered::Part,
            };
            NewDebrief::new(covered, pod)
        }),
    };

    let is_too_long = remarks.chars().count() > MAX_TASK_TEXT_CHARS;
    let disabled = answers.is_none() || is_too_long;
    let send = props.on_close.reform({
        let commands = props.app.bridge.commands.clone();
        let remarks = remarks.clone();
        let share = share.clone();
        let pod = pod.clone();
        let outcome = outcome.clone();
        move |_: MouseEvent| {
            let Some(mut debrief) = answers.clone() else {
                return;
            };
            debrief.remarks = drafts::read(&draft_key);
            commands.emit(Command::Debrief {
                assignment,
                debrief,
            });
            remarks.clear();
            share.clear();
            pod.clear();
            outcome.clear();
        }
    });

    let shares = [
        (Share::All, t!("covered-all")),
        (Share::Most, t!("covered-most")),
        (Share::Part, t!("covered-part")),
    ];
    let outcomes = [
        here.map(|_| (TrailOutcome::EndsHere, t!("trail-ends-here"))),
        Some((TrailOutcome::EndsElsewhere, t!("trail-ends-elsewhere"))),
        Some((TrailOutcome::NotTaken, t!("trail-none"))),
    ];
    let outcomes = outcomes.into_iter().flatten();
    let pods = language::current().pod_choices();
    let hole = props.hole_ha.map(format::area);
    html! {
        <div class="debrief stack">
            {hole.map(|area| failure(t!("own-hole-warning", area = area)))}
            if kind == TaskKind::Trail {
                {choice(t!("trail-question"), outcomes, *outcome, &outcome.setter().reform(Some))}
            } else {
                if kind != TaskKind::Post {
                    {choice(t!("debrief-covered"), shares, *share, &share.setter().reform(Some))}
                }
                <div class="pods">
                    {choice(t!("debrief-noticed"), pods, *pod, &pod.setter().reform(Some))}
                </div>
            }
            <Field name="remarks" label={t!("debrief-remarks")} value={String::clone(&remarks)}
                on_input={remarks.setter()} />
            if is_too_long {
                {failure(t!("debrief-remarks-too-long", limit = MAX_TASK_TEXT_CHARS))}
            }
            <div class="actions">
                <button onclick={props.on_close.reform(drop)}>{t!("cancel")}</button>
                <Button label={t!("debrief-send")} kind={ButtonKind::Primary} {disabled}
                    onclick={send} />
            </div>
        </div>
    }
}
