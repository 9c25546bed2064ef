//! A casualty's handover to a hospital.

use serde::{Deserialize, Serialize};
use stopa_domain::HospitalId;
use stopa_domain::casualties::Need;
use stopa_protocol::requests::{HandOver, SetHandover};
use stopa_protocol::{FirstHandover, Handover, Hospital, IncidentReport};
use stopa_ui::controls::{ButtonKind, Confirm, Field, Form, Submit, Tone, dropdown, empty, notice};
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::language::word;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::card::OpenCard;
use crate::state::CasualtyAction;

/// Draws the card's handover, or the form that records it.
pub fn view(card: &OpenCard, report: &IncidentReport) -> Html {
    let content = match &card.casualty.handover {
        Some(handover) => recorded(card, report, handover),
        None if report.scene.hospitals.is_empty() => {
            empty(icon!("hospital"), t!("handover-needs-hospital"))
        }
        None => html! { <HandoverForm ..card.clone() /> },
    };
    html! { <section class="card stack handover">{content}</section> }
}

fn recorded(card: &OpenCard, report: &IncidentReport, handover: &Handover) -> Html {
    let name = report.hospital_name(handover.hospital);
    let time = format::recent(handover.at);
    let mut parts = vec![time.as_str(), handover.vehicle.as_str(), name];
    parts.retain(|part| !part.is_empty());
    let question = t!(
        "take-back-handover-question",
        number = card.casualty.number.to_string(),
        name = name
    );
    let take_back = card.callback(|card, ()| {
        let number = card.casualty.number.clone();
        card.console
            .send_to_incident(|search| SetHandover { search, number }, &None);
    });

    // Another handover may have taken the last place while this one was on its way.
    let taken = report.taken(handover.hospital, handover.care);
    let hospital = report.hospital(handover.hospital);
    let offered = hospital.map_or(0, |hospital| hospital.offered(handover.care));
    let overload = t!(
        "hospital-overfull",
        name = name,
        care = word("care", handover.care),
        taken = taken,
        offered = offered
    );
    html! {
        <>
            <div class="row">
                {icon!("ambulance")}
                <span class="grow">{format!("{}: {}", t!("handed-over"), parts.join(" · "))}</span>
                <Confirm label={t!("take-back-handover")} {question} kind={ButtonKind::Quiet}
                    answer={t!("take-back-handover-confirm")} on_confirm={take_back} />
            </div>
            if taken > offered {
                {notice(Tone::Warning, overload)}
            }
        </>
    }
}

/// Returns why a hospital cannot give what a casualty needs, if it cannot.
fn objection(report: &IncidentReport, hospital: &Hospital, need: &Need) -> Option<String> {
    let name = hospital.name.as_str();
    let taken = report.taken(hospital.id, need.care);
    let offered = hospital.offered(need.care);
    if taken >= offered {
        return Some(t!(
            "hospital-full",
            name = name,
            care = word("care", need.care),
            taken = taken,
            offered = offered
        ));
    }
    let lacking = need
        .speciality
        .filter(|speciality| !hospital.specialities.contains(speciality))?;
    Some(t!(
        "hospital-lacks",
        name = name,
        speciality = word("speciality", lacking)
    ))
}

/// What has been entered in a card's handover.
#[derive(Default, Serialize, Deserialize)]
struct Entered {
    vehicle: String,
    /// It is fixed at the first key, so that new advice cannot change it under the user's hand.
    hospital: Option<HospitalId>,
}

fn send(card: &OpenCard, draft_key: String, hospital: HospitalId) {
    let OpenCard { console, .. } = card;
    let Some(search) = console.search_id() else {
        return;
    };
    let vehicle = drafts::read::<Entered>(&draft_key).vehicle;
    let handover = FirstHandover {
        triage: card.triage,
        vehicle: vehicle.clone(),
        hospital,
        at: Some(console.now()),
    };
    let hospital = Some(hospital);
    drafts::write(&draft_key, &Entered { vehicle, hospital });
    let number = card.casualty.number.clone();
    console.save_then(
        HandOver { search, number },
        &handover,
        move |console, ()| {
            drafts::write(&draft_key, &Entered::default());
            console.dispatch(CasualtyAction::IncidentChanged);
        },
    );
}

/// The form that hands a casualty over. It asks first if the hospital has no fitting place.
#[component]
fn HandoverForm(card: &OpenCard) -> Html {
    let OpenCard {
        console, casualty, ..
    } = card;
    let draft_key = format!("handover-{}", card.triage);
    let entered = use_draft::<Entered>(draft_key.clone());
    let Some(report) = console.incident.as_deref() else {
        return Html::default();
    };

    let need = casualty.need();
    let mut order = report.order.iter();
    let carrying = order.find(|carrying| carrying.number == casualty.number);
    let advised = carrying.and_then(|carrying| carrying.hospital);
    let hospital = entered
        .hospital
        .or(advised)
        .and_then(|id| report.hospital(id));
    let chosen = hospital.map(|hospital| hospital.id);
    let warning = hospital.and_then(|hospital| objection(report, hospital, &need));

    let option = |hospital: &Hospital| {
        let taken = report.taken(hospital.id, need.care);
        let name = t!(
            "hospital-with-places",
            name = hospital.name.as_str(),
            free = hospital.offered(need.care).saturating_sub(taken)
        );
        let text = if Some(hospital.id) == advised {
            t!("advised", name = name)
        } else {
            name
        };
        (Some(hospital.id), text)
    };
    let mut options = vec![(None, t!("choose-hospital"))];
    options.extend(report.scene.hospitals.iter().map(option));
    let label = format!("{} ({})", t!("hospital"), word("care", need.care));
    let on_choose = entered.setter().reform({
        let vehicle = entered.vehicle.clone();
        move |hospital| Entered {
            vehicle: vehicle.clone(),
            hospital,
        }
    });
    let on_input = entered.setter().reform(move |vehicle| Entered {
        vehicle,
        hospital: chosen,
    });

    let hand_over = card.callback(move |card, ()| {
        if let Some(hospital) = chosen {
            send(card, draft_key.clone(), hospital);
        }
    });
    // Enter must not get past the question.
    let on_submit = match warning.clone() {
        Some(warning) => {
            console.callback(move |console, ()| console.show_input_error(warning.clone()))
        }
        None => hand_over.clone(),
    };
    html! {
        <Form class={classes!("stack")} {on_submit}>
            {dropdown("destination", label, options, &chosen, on_choose)}
            <div class="row fields">
                <Field name="vehicle" label={t!("vehicle")} value={entered.vehicle.clone()} {on_input} />
                if let Some(warning) = &warning {
                    <Confirm label={t!("hand-over")} icon={icon!("triangle-alert")}
                        kind={ButtonKind::Danger} question={warning.clone()}
                        answer={t!("hand-over-anyway")} on_confirm={hand_over} />
                } else {
                    <Submit label={t!("hand-over")} icon={icon!("ambulance")}
                        kind={ButtonKind::Primary} disabled={chosen.is_none()} />
                }
            </div>
            if let Some(warning) = warning {
                {notice(Tone::Warning, warning)}
            }
        </Form>
    }
}
