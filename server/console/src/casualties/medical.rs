//! What only a medic sees of a card. Each field is saved as it is left.

use serde_json::{Value, json};
use stopa_domain::casualties::{BodyPart, Care, Injury, Priority, Speciality, Transport};
use stopa_protocol::{Casualty, Medical};
use stopa_ui::controls::{Field, dropdown, setter, toggles};
use stopa_ui::language::{current, word};
use stopa_ui::t;
use yew::prelude::*;

use crate::desk::Desk;
use crate::steps::number_field;

/// One of a set, or none.
fn optional<T: Copy + PartialEq + std::fmt::Display + serde::Serialize + 'static>(
    (name, label): (&'static str, String),
    (set, values): (&str, &[T]),
    chosen: Option<T>,
    patch: &Callback<Value>,
) -> Html {
    let options = [(None, "–".into())]
        .into_iter()
        .chain(values.iter().map(|&value| (Some(value), word(set, value))));
    dropdown(
        name,
        label,
        options.collect(),
        &chosen,
        patch.reform(move |value| json!({ name: value })),
    )
}

pub fn view(desk: &Desk, casualty: &Casualty, medical: &Medical) -> Html {
    let route = format!("/cards/{}", casualty.number);
    let patch = desk.on(move |desk, change: Value| desk.amend("PATCH", &route, &change));
    let text = |name: &'static str, label: String, value: &String| {
        html! { <Field {name} {label} kind="textarea" value={value.clone()} on_commit={patch.reform(move |text| json!({ name: text }))} /> }
    };
    let figure = |name, label, value: Option<u16>, range| {
        number_field(
            desk,
            name,
            label,
            value.map(f64::from),
            range,
            patch
                .reform(move |own: Option<f64>| json!({ name: own.map(|own| own.round() as u16) })),
        )
    };
    let decontaminated = [((), t!("decontaminated"), medical.is_decontaminated)];
    html! {
        <div class="stack medical">
            {text("diagnosis", t!("diagnosis"), &medical.diagnosis)}
            <div class="row fields">
                {figure("gcs", "GCS".into(), medical.gcs.map(u16::from), 3.0..=15.0)}
                {figure("systolic", t!("systolic"), medical.systolic, 0.0..=350.0)}
                {figure("diastolic", t!("diastolic"), medical.diastolic, 0.0..=250.0)}
                {figure("pulse", t!("pulse"), medical.pulse, 0.0..=350.0)}
                {figure("breathing_rate", t!("breathing-rate"), medical.breathing_rate, 0.0..=120.0)}
            </div>
            <Body medical={medical.clone()} patch={patch.clone()} />
            {text("drugs", t!("drugs"), &medical.drugs)}
            <div class="row fields">
                {optional(("evacuation", t!("evacuation-priority")), ("priority", &Priority::ALL[..3]), medical.evacuation, &patch)}
                {optional(("transport", t!("transport")), ("transport", Transport::ALL), medical.transport, &patch)}
            </div>
            <div class="row fields">
                {optional(("care", t!("care")), ("care", Care::ALL), Some(casualty.need().care), &patch)}
                {optional(("speciality", t!("speciality")), ("speciality", Speciality::ALL), medical.speciality, &patch)}
            </div>
            <div class="unlabelled">{toggles(t!("decontaminated"), decontaminated, &patch.reform(|((), is_on)| json!({ "is_decontaminated": is_on })))}</div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    medical: Medical,
    patch: Callback<Value>,
}

/// The list does by keyboard what the outline does by mouse.
#[component]
fn Body(Props { medical, patch }: &Props) -> Html {
    let chosen = use_state(|| BodyPart::Head);
    let part = *chosen;
    let kinds = medical.injuries.get(&chosen).cloned().unwrap_or_default();
    let shape = |&own: &BodyPart| {
        let points: Vec<_> = own
            .outline()
            .into_iter()
            .map(|[x, y]| format!("{x},{y}"))
            .collect();
        let is_injured = medical
            .injuries
            .get(&own)
            .is_some_and(|kinds| !kinds.is_empty());
        html! {
            <polygon points={points.join(" ")} class={classes!(own.as_str(), is_injured.then_some("injured"), (own == part).then_some("chosen"))}
                onclick={setter(&chosen).reform(move |_| own)} />
        }
    };
    let options: Vec<_> = Injury::ALL
        .iter()
        .map(|&kind| (kind, word("injury", kind), kinds.contains(&kind)))
        .collect();
    let on_toggle = patch.reform(move |(toggled, is_on)| {
        let kinds: Vec<_> = Injury::ALL
            .iter()
            .filter(|&kind| {
                if *kind == toggled {
                    is_on
                } else {
                    kinds.contains(kind)
                }
            })
            .collect();
        json!({ "injuries": { part.as_str(): kinds } })
    });
    let [width, height] = BodyPart::SHEET;
    html! {
        <div class="body-outline">
            <svg viewBox={format!("0 0 {width} {height}")} role="img" aria-label={t!("injuries")}>
                {for BodyPart::ALL.iter().map(shape)}
                <text x="56" y="54">{word("body", BodyPart::Back)}</text>
            </svg>
            <div class="stack">
                {dropdown("body", t!("injuries"), BodyPart::ALL.iter().map(|&own| (own, word("body", own))).collect(), &part, setter(&chosen))}
                <div class="unlabelled">{toggles(word("body", part), options, &on_toggle)}</div>
                <small>{current().injuries(medical)}</small>
            </div>
        </div>
    }
}
