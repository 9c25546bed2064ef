//! One card: its triages and its handover.

use stopa_domain::casualties::{CardNumber, Priority};
use stopa_domain::{HospitalId, Role, TriageId};
use stopa_protocol::{Casualty, IncidentReport, NewHandover, PhysiciansTriage};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Field, dropdown, failure, setter};
use stopa_ui::language::{current, word};
use stopa_ui::map::Focus;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use crate::desk::Desk;

pub fn view(desk: &Desk, report: &IncidentReport, casualty: &Casualty) -> Html {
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
        let show = desk.on_click(move |work| work.focus = Some(Focus::on(fix.position)));
        html! { <button class="quiet" onclick={show}>{format!("{}: {}", t!("place-of-find"), desk.work.look.system.write(fix.position))}</button> }
    });
    let advised = report
        .order
        .iter()
        .find(|own| own.number == *number)
        .and_then(|own| own.hospital);
    html! {
        <div class="stack casualty">
            <div class="row">
                <h2>{t!("card", number = number.to_string())}</h2>
                {priority_badge(casualty.priority())}
                <small class="grow">{casualty.is_declared_dead().then(|| t!("declared-dead"))}</small>
                <button onclick={desk.on_click(|work| work.card = None)}>{t!("close")}</button>
            </div>
            <div>
                {casualty.has_conflict().then(|| failure(t!("conflict-hint")))}
                <ul class="list history">{for history}</ul>
                {place}
            </div>
            <div>{desk.holds(Role::Medic).then(|| triage_buttons(desk, Some(number.clone()), None))}</div>
            <div>{casualty.medical.as_ref().map(|medical| super::medical::view(desk, casualty, medical))}</div>
            {match &casualty.handover {
                Some(own) => {
                    let route = format!("/cards/{number}/handover");
                    let parts = [format::recent(own.at), own.vehicle.clone(), report.hospital_name(own.hospital).into()];
                    html! {
                        <p class="card row">
                            <span class="grow">{format!("{}: {}", t!("handed-over"), parts.join(" · "))}</span>
                            <button class="quiet" onclick={desk.on(move |desk, _| desk.amend("PUT", &route, &()))}>{t!("undo")}</button>
                        </p>
                    }
                }
                None => html! { <HandoverForm desk={desk.clone()} number={number.clone()} {advised} /> },
            }}
        </div>
    }
}

/// A physician's triage. With no number it makes a new card, and with one `id` a double click makes only one.
pub fn triage_buttons(desk: &Desk, number: Option<CardNumber>, id: Option<TriageId>) -> Html {
    let button = |&priority: &Priority| {
        let number = number.clone();
        let onclick = desk.on(move |desk, _| {
            let new = PhysiciansTriage {
                id: id.unwrap_or_else(browser::new_id),
                number: number.clone(),
                priority,
            };
            desk.ask(
                desk.api.send("POST", desk.incident_route("/triages"), &new),
                |desk, number| {
                    desk.change(|work| {
                        work.card = Some(number);
                        work.incident_changed = work.incident_changed + 1;
                    })
                },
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
struct Props {
    desk: Desk,
    number: CardNumber,
    advised: Option<HospitalId>,
}

#[component]
fn HandoverForm(
    Props {
        desk,
        number,
        advised,
    }: &Props,
) -> Html {
    // Fixed at the first key, so that new advice cannot change the hospital under the user's hand.
    let vehicle = use_state(String::new);
    let chosen = use_state(|| None::<HospitalId>);
    let hospital = chosen.or(*advised);
    let route = format!("/cards/{number}/handover");
    let hospitals = desk
        .incident
        .iter()
        .flat_map(|report| &report.scene.hospitals);
    let options = hospitals.map(|own| {
        (
            Some(own.id),
            if Some(own.id) == *advised {
                t!("advised", name = own.name.as_str())
            } else {
                own.name.clone()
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
    let onsubmit = desk.on({
        let vehicle = (*vehicle).clone();
        move |desk, event: SubmitEvent| {
            event.prevent_default();
            hospital.into_iter().for_each(|hospital| {
                desk.amend(
                    "PUT",
                    &route,
                    &NewHandover {
                        vehicle: vehicle.clone(),
                        hospital,
                    },
                )
            });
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
