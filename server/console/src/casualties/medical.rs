//! What only a medic sees of a card. Each field is saved as it is left.

use std::fmt::Display;
use std::ops::RangeInclusive;

use stopa_domain::casualties::{BodyPart, Care, Injury, Priority, Speciality, Transport};
use stopa_protocol::requests::MedicalChange;
use stopa_protocol::{Medical, MedicalEdit};
use stopa_ui::controls::{dropdown, setter, switch, toggles};
use stopa_ui::language::{current, word};
use stopa_ui::t;
use yew::prelude::*;

use super::card::OpenCard;
use super::texts::TextField;
use crate::state::CardText;
use crate::steps::count_field;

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
pub fn view(card: &OpenCard, medical: &Medical) -> Html {
    let on_edit = card.callback(OpenCard::edit);
    let on_change = on_edit.reform(|change: MedicalChange| change.into());
    let on_decontamination = on_change.reform(MedicalChange::IsDecontaminated);
    html! {
        <div class="stack medical">
            <TextField card={card.clone()} kind={CardText::Diagnosis} />
            {vital_signs(card, medical, &on_change)}
            <InjuryOutline medical={medical.clone()} {on_edit} />
            <TextField card={card.clone()} kind={CardText::Drugs} />
            {needs(card, medical, &on_change)}
            {switch(t!("decontaminated"), medical.is_decontaminated, on_decontamination)}
        </div>
    }
}

fn vital_signs(card: &OpenCard, medical: &Medical, on_change: &Callback<MedicalChange>) -> Html {
    let figure = |name: &'static str,
                  label: String,
                  value: Option<u16>,
                  range: RangeInclusive<f64>,
                  change: fn(Option<u16>) -> MedicalChange| {
        let on_number =
            on_change.reform(move |typed: Option<f64>| change(typed.map(|typed| typed as u16)));
        count_field(
            &card.console,
            name,
            label,
            value.map(f64::from),
            range,
            on_number,
        )
    };
    let gcs = |score: Option<u16>| MedicalChange::Gcs(score.map(|score| score as u8));
    let fields = [
        figure(
            "gcs",
            "GCS".into(),
            medical.gcs.map(u16::from),
            3.0..=15.0,
            gcs,
        ),
        figure(
            "systolic",
            t!("systolic"),
            medical.systolic,
            0.0..=350.0,
            MedicalChange::Systolic,
        ),
        figure(
            "diastolic",
            t!("diastolic"),
            medical.diastolic,
            0.0..=250.0,
            MedicalChange::Diastolic,
        ),
        figure(
            "pulse",
            t!("pulse"),
            medical.pulse,
            0.0..=350.0,
            MedicalChange::Pulse,
        ),
        figure(
            "breathing_rate",
            t!("breathing-rate"),
            medical.breathing_rate,
            0.0..=120.0,
            MedicalChange::BreathingRate,
        ),
    ];
    html! { <div class="row fields">{for fields}</div> }
}

/// Draws the choices that decide when, how and where to a casualty is taken.
fn needs(card: &OpenCard, medical: &Medical, on_change: &Callback<MedicalChange>) -> Html {
    let fields = [
        optional(
            "evacuation",
            t!("evacuation-priority"),
            "priority",
            &Priority::ALL[..3],
            medical.evacuation,
            on_change.reform(MedicalChange::Evacuation),
        ),
        optional(
            "transport",
            t!("transport"),
            "transport",
            Transport::ALL,
            medical.transport,
            on_change.reform(MedicalChange::Transport),
        ),
        optional(
            "care",
            t!("care"),
            "care",
            Care::ALL,
            Some(card.casualty.need().care),
            on_change.reform(MedicalChange::Care),
        ),
        optional(
            "speciality",
            t!("speciality"),
            "speciality",
            Speciality::ALL,
            medical.speciality,
            on_change.reform(MedicalChange::Speciality),
        ),
    ];
    html! { <div class="casualty-needs">{for fields}</div> }
}

#[derive(Properties, PartialEq)]
struct InjuryOutlineProps {
    medical: Medical,
    on_edit: Callback<MedicalEdit>,
}

/// The outline of a body, on which injuries are marked. A list does by keyboard what the outline
/// does by mouse.
#[component]
fn InjuryOutline(InjuryOutlineProps { medical, on_edit }: &InjuryOutlineProps) -> Html {
    let chosen = use_state(|| BodyPart::Head);
    let shape = |&part: &BodyPart| {
        let corners = part.outline().into_iter();
        let points: Vec<_> = corners.map(|[x, y]| format!("{x},{y}")).collect();
        let is_injured = Injury::ALL
            .iter()
            .any(|&kind| medical.has_injury(part, kind));
        let class = classes!(
            part.as_str(),
            is_injured.then_some("injured"),
            (part == *chosen).then_some("chosen")
        );
        let onclick = setter(&chosen).reform(move |_: MouseEvent| part);
        html! { <polygon points={points.join(" ")} {class} {onclick} /> }
    };
    // Every part keeps its own chips, so that each goes on showing what of it is not saved.
    let chips = |&part: &BodyPart| {
        let options = Injury::ALL
            .iter()
            .map(|&kind| (kind, word("injury", kind), medical.has_injury(part, kind)));
        let on_toggle = on_edit.reform(move |(injury, is_present)| MedicalEdit::Injury {
            part,
            injury,
            is_present,
        });
        html! {
            <div class="unlabelled" hidden={part != *chosen}>
                {toggles(word("body", part), options, &on_toggle)}
            </div>
        }
    };
    let parts = BodyPart::ALL.iter().map(|&part| (part, word("body", part)));
    let [width, height] = BodyPart::SHEET;
    html! {
        <div class="body-outline">
            <svg viewBox={format!("0 0 {width} {height}")} role="img" aria-label={t!("injuries")}>
                {for BodyPart::ALL.iter().map(shape)}
                <text x="56" y="54">{word("body", BodyPart::Back)}</text>
            </svg>
            <div class="stack">
                {dropdown("body", t!("injuries"), parts.collect(), &*chosen, setter(&chosen))}
                {for BodyPart::ALL.iter().map(chips)}
                <small>{current().injuries(medical)}</small>
            </div>
        </div>
    }
}
