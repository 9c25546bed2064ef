//! One card: its triages and its handover.

use stopa_domain::casualties::{CardNumber, Priority};
use stopa_domain::{HospitalId, Role, TriageId};
use stopa_protocol::requests::{AddTriage, SetHandover};
use stopa_protocol::{Casualty, IncidentReport, NewHandover, PhysiciansTriage};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Field, dropdown, failure, setter};
use stopa_ui::language::{current, word};
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::{CasualtyAction, MapAction};

/// Draws a casualty's card.
pub fn view(console: &ConsoleContext, report: &IncidentReport, casualty: &Casualty) -> Html {
    let number = &casualty.number;
    let standing = casualty.standing();
    let history = casualty.triages.iter().rev().map(|triage| {
        let line = format!(
            "{} · {}",
            format::recent(triage.at),
            current().triage(triage)
        );
        html! { <li>if standing.contains(&triage) { {line} } else { <small>{line}</small> }</li> }
    });
    let place = casualty.found_at().map(|fix| {
        let show = console.on_click(MapAction::FocusOn(fix.position));
        html! { <button class="quiet" onclick={show}>{format!("{}: {}", t!("place-of-find"), console.ui.options.system.write(fix.position))}</button> }
    });
    let advised = report
        .order
        .iter()
        .find(|carrying| carrying.number == *number)
        .and_then(|carrying| carrying.hospital);
    html! {
        <div class="stack casualty">
            <div class="row">
                <h2>{t!("card", number = number.to_string())}</h2>
                {priority_badge(casualty.priority())}
                <small class="grow">{casualty.is_declared_dead().then(|| t!("declared-dead"))}</small>
                <button onclick={console.on_click(CasualtyAction::CloseCard)}>{t!("close")}</button>
            </div>
            <div>
                {casualty.has_conflict().then(|| failure(t!("conflict-hint")))}
                <ul class="list history">{for history}</ul>
                {place}
            </div>
            <div>{console.has_role(Role::Medic).then(|| triage_buttons(console, Some(number.clone()), None))}</div>
            <div>{casualty.medical.as_ref().map(|medical| super::medical::view(console, casualty, medical))}</div>
            {match &casualty.handover {
                Some(handover) => {
                    let number = number.clone();
                    let undo = console.callback(move |console, _: MouseEvent| {
                        let number = number.clone();
                        console.send_to_incident(|search| SetHandover { search, number }, &None);
                    });
                    let parts = [format::recent(handover.at), handover.vehicle.clone(), report.hospital_name(handover.hospital).into()];
                    html! {
                        <p class="card row">
                            <span class="grow">{format!("{}: {}", t!("handed-over"), parts.join(" · "))}</span>
                            <button class="quiet" onclick={undo}>{t!("undo")}</button>
                        </p>
                    }
                }
                None => html! { <HandoverForm console={console.clone()} number={number.clone()} {advised} /> },
            }}
        </div>
    }
}

/// Draws the buttons of a physician's triage. With no number they make a new card, and with one
/// `id` a double click makes only one.
pub fn triage_buttons(
    console: &ConsoleContext,
    number: Option<CardNumber>,
    id: Option<TriageId>,
) -> Html {
    let button = |&priority: &Priority| {
        let number = number.clone();
        let onclick = console.callback(move |console, _| {
            let Some(search) = console.search_id() else {
                return;
            };
            let new = PhysiciansTriage {
                id: id.unwrap_or_else(browser::new_id),
                number: number.clone(),
                priority,
            };
            console.spawn_request(
                console.api.send(AddTriage { search }, &new),
                |console, number| console.dispatch(CasualtyAction::Triaged(number)),
            );
        });
        let name = if priority == Priority::Black {
            t!("declare-dead")
        } else {
            word("priority", priority)
        };
        html! { <button class={classes!("triage", priority.as_str())} {onclick}>{name}</button> }
    };
    html! { <fieldset class="choice"><legend>{t!("physicians-triage")}</legend><div>{for Priority::ALL.iter().map(button)}</div></fieldset> }
}

#[derive(Properties, PartialEq)]
struct HandoverFormProps {
    console: ConsoleContext,
    number: CardNumber,
    /// The hospital that the carrying order advises.
    advised: Option<HospitalId>,
}

/// The form that hands a casualty over to a hospital.
#[component]
fn HandoverForm(
    HandoverFormProps {
        console,
        number,
        advised,
    }: &HandoverFormProps,
) -> Html {
    // Fixed at the first key, so that new advice cannot change the hospital under the user's hand.
    let vehicle = use_state(String::new);
    let chosen = use_state(|| None::<HospitalId>);
    let hospital = chosen.or(*advised);

    let hospitals = console
        .incident
        .iter()
        .flat_map(|report| &report.scene.hospitals);
    let options = hospitals.map(|candidate| {
        (
            Some(candidate.id),
            if Some(candidate.id) == *advised {
                t!("advised", name = candidate.name.as_str())
            } else {
                candidate.name.clone()
            },
        )
    });
    let on_input = setter(&vehicle).reform({
        let chosen = chosen.setter();
        move |text| {
            chosen.set(hospital);
            text
        }
    });
    let onsubmit = console.callback({
        let vehicle = (*vehicle).clone();
        let number = number.clone();
        move |console, event: SubmitEvent| {
            event.prevent_default();
            let Some(hospital) = hospital else { return };
            let number = number.clone();
            let handover = NewHandover {
                vehicle: vehicle.clone(),
                hospital,
            };
            console.send_to_incident(|search| SetHandover { search, number }, &Some(handover));
        }
    });
    html! {
        <form class="card stack" {onsubmit}>
            {dropdown("destination", t!("hospital"), [(None, "–".into())].into_iter().chain(options).collect(), &hospital, setter(&chosen))}
            <div class="row fields">
                <Field name="vehicle" label={t!("vehicle")} value={(*vehicle).clone()} {on_input} />
                <button class="primary" disabled={hospital.is_none()}>{t!("hand-over")}</button>
            </div>
        </form>
    }
}
