//! The commander's checklist, and the rescuers' time in the danger zone.

use std::collections::BTreeMap;
use std::time::Duration;

use stopa_domain::casualties::{ChecklistStep, Setting};
use stopa_domain::{TaskProgress, Timestamp};
use stopa_protocol::requests::{MarkChecklistStep, RecordCrossing};
use stopa_protocol::{Crossing, Incident, IncidentReport, StepMarks, StepProgress};
use stopa_ui::controls::{Field, setter};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::ConsoleContext;

/// Draws the steps of the checklist that apply to this incident.
pub fn view(console: &ConsoleContext, report: &IncidentReport, incident: &Incident) -> Html {
    let steps = ChecklistStep::ALL
        .iter()
        .filter(|step| step.applies(incident.setting, incident.alarm_level));
    html! {
        <div class="stack">
            <div>{(incident.setting == Setting::C || !report.scene.stays.is_empty()).then(|| html! { <DangerZoneTimes ..console.clone() /> })}</div>
            <ul class="list checklist">{for steps.map(|&step| row(console, step, report.scene.checklist.get(&step).cloned().unwrap_or_default()))}</ul>
        </div>
    }
}

fn row(
    console: &ConsoleContext,
    step: ChecklistStep,
    StepMarks { started, done }: StepMarks,
) -> Html {
    let button = |progress, name: String| {
        html! { <button onclick={console.callback(move |console, _| console.send_to_incident(|search| MarkChecklistStep { search, step }, &StepProgress { progress }))}>{name}</button> }
    };
    let action = match (&started, &done) {
        (_, Some(_)) => button(TaskProgress::Assigned, t!("undo")),
        (Some(_), _) => button(TaskProgress::Finished, t!("step-done")),
        _ => button(TaskProgress::Started, t!("step-start")),
    };
    let marks = [
        (TaskProgress::Started, &started),
        (TaskProgress::Finished, &done),
    ];
    let marks = marks.into_iter().filter_map(|(progress, mark)| {
        let mark = mark.as_ref()?;
        let text = format!(
            "{} {} · {}",
            word("step-is", progress),
            format::recent(mark.at),
            mark.by
        );
        Some(html! { <small>{text}</small> })
    });
    html! { <li><div class="row"><span class="grow">{done.is_some().then_some("✓ ")}{word("checklist", step)}</span>{action}</div>{for marks}</li> }
}

/// One rescuer's time in the danger zone.
#[derive(Default)]
struct TimeInZone {
    total: Duration,
    /// When they entered, if they are inside now.
    since: Option<Timestamp>,
}

/// The list of the rescuers who have been in the danger zone, with buttons to let them in and out.
#[component]
fn DangerZoneTimes(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let name = use_state(String::new);
    let entered = use_state(|| 0);
    let mut rescuers = BTreeMap::<String, TimeInZone>::new();
    for stay in console
        .incident
        .iter()
        .flat_map(|report| &report.scene.stays)
    {
        let time = rescuers.entry(stay.name.clone()).or_default();
        time.total += stay.left.unwrap_or(now).since(stay.entered);
        time.since = stay.left.is_none().then_some(stay.entered);
    }

    let row = |(name, TimeInZone { total, since }): (String, TimeInZone)| {
        let crossing = Crossing {
            name: name.clone(),
            is_entering: since.is_none(),
        };
        html! {
            <li>
                <div class="row">
                    <strong class="grow">{name}</strong>
                    <button onclick={console.callback(move |console, _| console.send_to_incident(|search| RecordCrossing { search }, &crossing))}>{if since.is_some() { t!("zone-leaves") } else { t!("zone-enters") }}</button>
                </div>
                <div class="row">
                    <small>{t!("zone-total", count = total.as_secs().div_ceil(60))}</small>
                    {since.map(|at| html! { <span class="badge declined">{t!("inside-since", time = format::time(at))}</span> })}
                </div>
            </li>
        }
    };
    let onsubmit = console.callback({
        let name = name.clone();
        let entered = entered.clone();
        move |console, event: SubmitEvent| {
            event.prevent_default();
            console.send_to_incident(
                |search| RecordCrossing { search },
                &Crossing {
                    name: (*name).clone(),
                    is_entering: true,
                },
            );
            name.set(String::new());
            entered.set(*entered + 1);
        }
    });
    html! {
        <section class="card stack zone">
            <h2>{t!("time-in-zone")}</h2>
            <ul class="list">{for rescuers.into_iter().map(row)}</ul>
            <form class="row fields" {onsubmit}>
                <Field key={*entered} name="rescuer" label={t!("name")} required=true value={(*name).clone()} on_input={setter(&name)} />
                <button key="enter">{t!("zone-enters")}</button>
            </form>
        </section>
    }
}
