//! The commander's checklist, and the rescuers' time in the danger zone.

use std::collections::BTreeMap;
use std::time::Duration;

use stopa_domain::TaskProgress;
use stopa_domain::casualties::{ChecklistStep, Setting};
use stopa_protocol::{Crossing, Incident, IncidentReport, StepMarks, StepProgress};
use stopa_ui::controls::{Field, setter};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::Desk;

pub fn view(desk: &Desk, report: &IncidentReport, incident: &Incident) -> Html {
    let steps = ChecklistStep::ALL
        .iter()
        .filter(|step| step.applies(incident.setting, incident.alarm_level));
    html! {
        <div class="stack">
            <div>{(incident.setting == Setting::C || !report.scene.stays.is_empty()).then(|| html! { <Zone ..desk.clone() /> })}</div>
            <ul class="list checklist">{for steps.map(|&step| row(desk, step, report.scene.checklist.get(&step).cloned().unwrap_or_default()))}</ul>
        </div>
    }
}

fn row(desk: &Desk, step: ChecklistStep, StepMarks { started, done }: StepMarks) -> Html {
    let button = |progress, name: String| {
        html! { <button onclick={desk.on(move |desk, _| desk.amend("PUT", &format!("/checklist/{step}"), &StepProgress { progress }))}>{name}</button> }
    };
    let action = match (&started, &done) {
        (_, Some(_)) => button(TaskProgress::Assigned, t!("undo")),
        (Some(_), _) => button(TaskProgress::Finished, t!("step-done")),
        _ => button(TaskProgress::Started, t!("step-start")),
    };
    let marks = [(TaskProgress::Started, &started), (TaskProgress::Finished, &done)].into_iter().filter_map(|(progress, mark)| {
        mark.as_ref().map(|own| html! { <small>{format!("{} {} · {}", word("step-is", progress), format::recent(own.at), own.by)}</small> })
    });
    html! { <li><div class="row"><span class="grow">{done.is_some().then_some("✓ ")}{word("checklist", step)}</span>{action}</div>{for marks}</li> }
}

#[component]
fn Zone(desk: &Desk) -> Html {
    let name = use_state(String::new);
    let entered = use_state(|| 0);
    // Each rescuer's whole time, and since when they are inside.
    let mut rescuers = BTreeMap::<_, (Duration, _)>::new();
    for stay in desk.incident.iter().flat_map(|report| &report.scene.stays) {
        let own = rescuers.entry(stay.name.clone()).or_default();
        *own = (
            own.0 + stay.left.unwrap_or(desk.now).since(stay.entered),
            stay.left.is_none().then_some(stay.entered),
        );
    }
    let row = |(name, (total, since)): (String, (Duration, Option<_>))| {
        let crossing = Crossing {
            name: name.clone(),
            is_entering: since.is_none(),
        };
        html! {
            <li>
                <div class="row">
                    <strong class="grow">{name}</strong>
                    <button onclick={desk.on(move |desk, _| desk.amend("POST", "/crossings", &crossing))}>{if since.is_some() { t!("zone-leaves") } else { t!("zone-enters") }}</button>
                </div>
                <div class="row">
                    <small>{t!("zone-total", count = total.as_secs().div_ceil(60))}</small>
                    {since.map(|at| html! { <span class="badge declined">{t!("inside-since", time = format::time(at))}</span> })}
                </div>
            </li>
        }
    };
    let onsubmit = desk.on({
        let name = name.clone();
        let entered = entered.clone();
        move |desk, event: SubmitEvent| {
            event.prevent_default();
            desk.amend(
                "POST",
                "/crossings",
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
