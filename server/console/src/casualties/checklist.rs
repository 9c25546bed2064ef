//! The commander's checklist, and the rescuers' time in the danger zone.

use std::collections::BTreeMap;
use std::time::Duration;

use stopa_domain::casualties::{ChecklistStep, Setting};
use stopa_domain::{TaskProgress, Timestamp};
use stopa_protocol::requests::{MarkChecklistStep, RecordCrossing};
use stopa_protocol::{Crossing, Incident, IncidentReport, StepMarks, StepProgress};
use stopa_ui::controls::{Button, ButtonKind, Confirm, Field, Form, Submit, Tone, badge, choice};
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::language::word;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::ConsoleContext;

/// Draws the steps of the checklist that apply to this incident.
pub fn view(console: &ConsoleContext, report: &IncidentReport, incident: &Incident) -> Html {
    let rows = ChecklistStep::ALL
        .iter()
        .filter(|step| step.applies(incident.setting, incident.alarm_level))
        .map(|&step| {
            let marks = report.scene.checklist.get(&step).cloned();
            row(console, step, marks.unwrap_or_default())
        });
    html! {
        <div class="stack">
            if incident.setting == Setting::C || !report.scene.stays.is_empty() {
                <DangerZoneTimes ..console.clone() />
            }
            <ul class="list checklist">{for rows}</ul>
        </div>
    }
}

/// Draws one step. Each of its buttons keeps its place and its meaning, whoever marks the step.
fn row(console: &ConsoleContext, step: ChecklistStep, marks: StepMarks) -> Html {
    let StepMarks { started, done } = marks;
    let on_mark = console.callback(move |console, progress: TaskProgress| {
        let body = StepProgress { progress };
        console.send_to_incident(|search| MarkChecklistStep { search, step }, &body);
    });
    let marks = [
        (TaskProgress::Started, &started),
        (TaskProgress::Finished, &done),
    ];
    let lines = marks.into_iter().filter_map(|(progress, mark)| {
        let mark = mark.as_ref()?;
        let time = format::recent(mark.at);
        let text = format!("{} {time} · {}", word("step-is", progress), mark.by);
        Some(html! { <small>{text}</small> })
    });
    let is_marked = started.is_some() || done.is_some();
    let (tone, icon) = match (&started, &done) {
        (_, Some(_)) => (Tone::Good, icon!("circle-check")),
        (Some(_), None) => (Tone::Info, icon!("circle-dot")),
        (None, None) => (Tone::Plain, icon!("circle")),
    };
    let name = word("checklist", step);
    let question = t!("step-clear-question", step = name.as_str());
    html! {
        <li key={step.as_str()} class={tone.class()}>
            {icon}
            <div><span>{name}</span>{for lines}</div>
            <Button label={t!("step-start")} disabled={is_marked}
                onclick={on_mark.reform(|_| TaskProgress::Started)} />
            <Button label={t!("step-done")} disabled={done.is_some()}
                onclick={on_mark.reform(|_| TaskProgress::Finished)} />
            <Confirm label={t!("step-clear")} icon={icon!("undo-2")} hides_label=true
                kind={ButtonKind::Quiet} disabled={!is_marked} {question}
                answer={t!("step-clear-confirm")}
                on_confirm={on_mark.reform(|()| TaskProgress::Assigned)} />
        </li>
    }
}

/// One rescuer's time in the danger zone.
#[derive(Default)]
struct TimeInZone {
    total: Duration,
    /// When they entered, if they are inside now.
    since: Option<Timestamp>,
}

fn record_crossing(console: &ConsoleContext, name: String, is_entering: bool) {
    let crossing = Crossing {
        name,
        is_entering,
        at: Some(console.now()),
    };
    console.send_to_incident(|search| RecordCrossing { search }, &crossing);
}

fn rescuer_row(console: &ConsoleContext, name: &str, time: &TimeInZone) -> Html {
    let on_cross = console.callback({
        let name = name.to_owned();
        move |console, is_entering| record_crossing(console, name.clone(), is_entering)
    });
    let sides = [(true, t!("zone-inside")), (false, t!("zone-outside"))];
    let minutes = time.total.as_secs().div_ceil(60);
    html! {
        <li key={name}>
            <div class="row">
                <strong class="grow">{name}</strong>
                <div class="unlabelled">
                    {choice(name.to_owned(), sides, Some(time.since.is_some()), &on_cross)}
                </div>
            </div>
            <div class="row">
                <small>{t!("zone-total", count = minutes)}</small>
                if let Some(at) = time.since {
                    {badge(Tone::Danger, t!("inside-since", time = format::time(at)))}
                }
            </div>
        </li>
    }
}

/// The rescuers who have been in the danger zone, each with the side that they are on now.
#[component]
fn DangerZoneTimes(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let key = super::draft_key(console, "rescuer");
    let name = use_draft::<String>(key.clone());
    let mut rescuers = BTreeMap::<&str, TimeInZone>::new();
    for stay in console
        .incident
        .iter()
        .flat_map(|report| &report.scene.stays)
    {
        let time = rescuers.entry(stay.name.as_str()).or_default();
        time.total += stay.left.unwrap_or(now).since(stay.entered);
        time.since = stay.left.is_none().then_some(stay.entered);
    }
    let mut rescuers: Vec<_> = rescuers.into_iter().collect();
    rescuers.sort_by(|a, b| format::compare_names(a.0, b.0));
    let rows = rescuers
        .iter()
        .map(|(name, time)| rescuer_row(console, name, time));

    let on_submit =
        console.callback(move |console, ()| record_crossing(console, drafts::read(&key), true));
    let on_saved = name.setter().reform(|()| String::new());
    html! {
        <section class="card stack zone">
            <h2>{t!("time-in-zone")}</h2>
            <ul class="list">{for rows}</ul>
            <Form class={classes!("row", "fields")} {on_submit} {on_saved}>
                <Field name="rescuer" label={t!("name")} required=true value={(*name).clone()}
                    on_input={name.setter()} />
                <Submit label={t!("zone-enters")} icon={icon!("log-in")} />
            </Form>
        </section>
    }
}
