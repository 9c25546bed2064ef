//! What only a medic sees of a card. Each field is saved as it is left.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::RangeInclusive;

use stopa_domain::casualties::{BodyPart, Care, Injury, Priority, Speciality, Transport};
use stopa_protocol::requests::{ChangeMedical, MedicalChange};
use stopa_protocol::{Casualty, Medical};
use stopa_ui::controls::{Field, dropdown, setter, toggles};
use stopa_ui::language::{current, word};
use stopa_ui::t;
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::steps::number_field;

/// Draws a list from which one of `values` is chosen, or none. `set` is the prefix of the values'
/// text keys.
fn optional<T: Copy + PartialEq + Display + 'static>(
    name: &'static str,
    label: String,
    set: &str,
    values: &[T],
    chosen: Option<T>,
    on_choose: Callback<Option<T>>,
) -> Html {
    let options = [(None, "–".into())]
        .into_iter()
        .chain(values.iter().map(|&value| (Some(value), word(set, value))));
    dropdown(name, label, options.collect(), &chosen, on_choose)
}

/// Draws the form of a card's medical data.
pub fn view(console: &ConsoleContext, casualty: &Casualty, medical: &Medical) -> Html {
    let number = casualty.number.clone();
    let on_change = console.callback(move |console, change: MedicalChange| {
        let number = number.clone();
        console.send_to_incident(|search| ChangeMedical { search, number }, &change);
    });
    let text = |name: &'static str,
                label: String,
                value: &String,
                change: fn(String) -> MedicalChange| {
        html! { <Field {name} {label} kind="textarea" value={value.clone()} on_commit={on_change.reform(change)} /> }
    };
    let figure = |name: &'static str,
                  label: String,
                  value: Option<u16>,
                  range: RangeInclusive<f64>,
                  change: fn(Option<u16>) -> MedicalChange| {
        let on_number = on_change
            .reform(move |typed: Option<f64>| change(typed.map(|typed| typed.round() as u16)));
        number_field(console, name, label, value.map(f64::from), range, on_number)
    };
    let decontaminated = [((), t!("decontaminated"), medical.is_decontaminated)];
    html! {
        <div class="stack medical">
            {text("diagnosis", t!("diagnosis"), &medical.diagnosis, MedicalChange::Diagnosis)}
            <div class="row fields">
                {figure("gcs", "GCS".into(), medical.gcs.map(u16::from), 3.0..=15.0, |score| MedicalChange::Gcs(score.map(|score| score as u8)))}
                {figure("systolic", t!("systolic"), medical.systolic, 0.0..=350.0, MedicalChange::Systolic)}
                {figure("diastolic", t!("diastolic"), medical.diastolic, 0.0..=250.0, MedicalChange::Diastolic)}
                {figure("pulse", t!("pulse"), medical.pulse, 0.0..=350.0, MedicalChange::Pulse)}
                {figure("breathing_rate", t!("breathing-rate"), medical.breathing_rate, 0.0..=120.0, MedicalChange::BreathingRate)}
            </div>
            <InjuryOutline medical={medical.clone()} on_change={on_change.clone()} />
            {text("drugs", t!("drugs"), &medical.drugs, MedicalChange::Drugs)}
            <div class="row fields">
                {optional("evacuation", t!("evacuation-priority"), "priority", &Priority::ALL[..3], medical.evacuation, on_change.reform(MedicalChange::Evacuation))}
                {optional("transport", t!("transport"), "transport", Transport::ALL, medical.transport, on_change.reform(MedicalChange::Transport))}
            </div>
            <div class="row fields">
                {optional("care", t!("care"), "care", Care::ALL, Some(casualty.need().care), on_change.reform(MedicalChange::Care))}
                {optional("speciality", t!("speciality"), "speciality", Speciality::ALL, medical.speciality, on_change.reform(MedicalChange::Speciality))}
            </div>
            <div class="unlabelled">{toggles(t!("decontaminated"), decontaminated, &on_change.reform(|((), is_on)| MedicalChange::IsDecontaminated(is_on)))}</div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct InjuryOutlineProps {
    medical: Medical,
    on_change: Callback<MedicalChange>,
}

/// The outline of a body, on which injuries are marked. A list does by keyboard what the outline
/// does by mouse.
#[component]
fn InjuryOutline(InjuryOutlineProps { medical, on_change }: &InjuryOutlineProps) -> Html {
    let chosen = use_state(|| BodyPart::Head);
    let part = *chosen;
    let kinds = medical.injuries.get(&chosen).cloned().unwrap_or_default();
    let shape = |&outlined: &BodyPart| {
        let points: Vec<_> = outlined
            .outline()
            .into_iter()
            .map(|[x, y]| format!("{x},{y}"))
            .collect();
        let is_injured = medical
            .injuries
            .get(&outlined)
            .is_some_and(|kinds| !kinds.is_empty());
        html! {
            <polygon points={points.join(" ")} class={classes!(outlined.as_str(), is_injured.then_some("injured"), (outlined == part).then_some("chosen"))}
                onclick={setter(&chosen).reform(move |_| outlined)} />
        }
    };
    let options: Vec<_> = Injury::ALL
        .iter()
        .map(|&kind| (kind, word("injury", kind), kinds.contains(&kind)))
        .collect();
    let on_toggle = on_change.reform(move |(toggled, is_on): (Injury, bool)| {
        let is_present = |kind: &Injury| {
            if *kind == toggled {
                is_on
            } else {
                kinds.contains(kind)
            }
        };
        let present: Vec<_> = Injury::ALL.iter().copied().filter(is_present).collect();
        MedicalChange::Injuries(BTreeMap::from([(part, present)]))
    });
    let [width, height] = BodyPart::SHEET;
    html! {
        <div class="body-outline">
            <svg viewBox={format!("0 0 {width} {height}")} role="img" aria-label={t!("injuries")}>
                {for BodyPart::ALL.iter().map(shape)}
                <text x="56" y="54">{word("body", BodyPart::Back)}</text>
            </svg>
            <div class="stack">
                {dropdown("body", t!("injuries"), BodyPart::ALL.iter().map(|&listed| (listed, word("body", listed))).collect(), &part, setter(&chosen))}
                <div class="unlabelled">{toggles(word("body", part), options, &on_toggle)}</div>
                <small>{current().injuries(medical)}</small>
            </div>
        </div>
    }
}
