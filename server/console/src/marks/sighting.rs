//! Making a mark a sighting, and making a sighting the last one. Each takes a commander's word.

use stopa_domain::{MarkKind, Timestamp};
use stopa_protocol::{Message, PlanInput, Sighting};
use stopa_ui::controls::{Button, Confirm, Field, Form, Submit, Tone, badge, notice, setter};
use stopa_ui::language::current;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::entry;
use crate::context::ConsoleContext;

/// How far ahead of the server's clock a typed time may be.
const CLOCK_TOLERANCE_MS: i64 = 5 * 60_000;

/// Draws that a sighting is the last one, or else the button that makes it so.
pub fn last_sighting_control(
    console: &ConsoleContext,
    input: &PlanInput,
    sighting: &Sighting,
) -> Html {
    if input.last_sighting() == Some(sighting) {
        return badge(Tone::Info, t!("last-seen"));
    }
    let ends = input.last_seen().zip(sighting.place.anchor());
    let Some((from, to)) = ends.filter(|_| input.counts(sighting)) else {
        return Html::default();
    };
    let question = t!(
        "make-last-question",
        distance = format::distance(from.distance_to(to))
    );
    let chosen = sighting.clone();
    let on_confirm = console.on_plan_input(move |input, ()| input.make_last(&chosen));
    html! {
        <Confirm label={t!("make-last")} icon={icon!("eye")} {question}
            answer={t!("make-last-confirm")} disabled={console.is_closed()} {on_confirm} />
    }
}

/// Draws which mark a sighting was made from, as a warning if that no longer holds.
pub fn origin_note(console: &ConsoleContext, sighting: &Sighting) -> Option<Html> {
    let message = console.live.messages.get(&sighting.mark?)?;
    let mark = current().mark_title(message);
    Some(if message.may_be_sighting() {
        html! { <small>{t!("sighting-from-mark", mark = mark)}</small> }
    } else {
        notice(Tone::Warning, t!("sighting-mark-withdrawn", mark = mark))
    })
}

/// Draws a mark's part in the plan, or the form that gives it one.
pub fn section(console: &ConsoleContext, message: &Message) -> Html {
    let Some(input) = console.plan_input().filter(|_| !console.is_closed()) else {
        return Html::default();
    };
    let id = message.id;
    let mut sightings = input.sightings.iter();
    let Some(sighting) = sightings.find(|sighting| sighting.mark == Some(id)) else {
        return html! {
            if message.may_be_sighting() && message.mark_place().is_some() {
                <SightingForm key={id.to_string()} console={console.clone()} message={message.clone()} />
            }
        };
    };

    // Taking the last sighting out would make another the last one, which the commander must choose.
    let is_last = input.last_sighting() == Some(sighting);
    let remove = console.on_plan_input(move |input, _: MouseEvent| {
        input.sightings.retain(|sighting| sighting.mark != Some(id));
    });
    html! {
        <section class="stack mark-sighting">
            if message.may_be_sighting() {
                <p>{t!("mark-in-plan", weight = sighting.weight)}</p>
            } else {
                {origin_note(console, sighting)}
            }
            <div class="row">
                if is_last || message.may_be_sighting() {
                    {last_sighting_control(console, input, sighting)}
                }
                if is_last {
                    <small>{t!("mark-is-last-hint")}</small>
                } else {
                    <Button label={t!("mark-out-of-plan")} icon={icon!("x")} onclick={remove} />
                }
            </div>
        </section>
    }
}

/// Reads the sighting that a mark would be, or says what is wrong with the typed time or weight.
fn read(message: &Message, time: &str, weight: &str, now: Timestamp) -> Result<Sighting, String> {
    let place = message.sighted_place();
    let place = place.ok_or_else(|| t!("refusal-mark-needs-place"))?;
    let at = format::from_field(time).ok_or_else(|| t!("mark-needs-time"))?;
    if at > now.shifted(CLOCK_TOLERANCE_MS) {
        return Err(t!("time-to-come", time = format::day_and_time(at)));
    }
    // A thing or a scent says only that the person was there before it was found.
    let kind = message.mark.map(|mark| mark.kind);
    let is_exact = matches!(kind, Some(MarkKind::Witness | MarkKind::Phone));
    Ok(Sighting {
        weight: entry::weight(weight)?,
        from: is_exact.then_some(at),
        until: Some(at),
        mark: Some(message.id),
        ..place.into()
    })
}

#[derive(Properties, PartialEq)]
struct SightingFormProps {
    console: ConsoleContext,
    message: Message,
}

/// The time and the weight with which a mark is to shape the zones.
#[component]
fn SightingForm(SightingFormProps { console, message }: &SightingFormProps) -> Html {
    let time = use_state(|| format::for_field(Some(message.mark_time())));
    let weight = use_state(|| {
        let given = message.finding.as_ref().and_then(|finding| finding.weight);
        given.unwrap_or(100).to_string()
    });
    let on_submit = console.callback({
        let message = message.clone();
        let time = time.clone();
        let weight = weight.clone();
        move |console, ()| match read(&message, &time, &weight, console.now()) {
            Ok(sighting) => console.change_plan_input(|input| input.add_secondary(sighting)),
            Err(reason) => console.show_input_error(reason),
        }
    });
    html! {
        <Form class="stack mark-sighting" {on_submit}>
            <div class="row fields">
                <Field name="sighting-time" kind="datetime-local" label={t!("mark-sighting-time")}
                    value={(*time).clone()} on_input={setter(&time)} />
                <div class="narrow">
                    <Field name="sighting-weight" label={t!("weight")} value={(*weight).clone()}
                        on_input={setter(&weight)} />
                </div>
                <Submit label={t!("mark-into-plan")} icon={icon!("eye")} />
            </div>
            <p class="hint">{t!("mark-into-plan-hint")}</p>
        </Form>
    }
}
