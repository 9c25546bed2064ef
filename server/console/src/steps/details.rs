//! What the page says: the missing people, the contact and the meeting points.

use serde_json::{Value, json};
use stopa_domain::{Position, SearchKind, Sex};
use stopa_protocol::{MissingPerson, Search};
use stopa_ui::controls::{Field, choice};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use web_sys::File;
use yew::prelude::*;

use super::{number_field, place_field, tool_button};
use crate::desk::{Desk, Tool};
use stopa_ui::files::Photo;

use crate::files::{in_query, picker};

pub fn view(desk: &Desk, search: &Search) -> Html {
    let details = &search.details;
    let text = |field: &'static str| desk.on_patch(move |text: String| json!({ field: text }));
    let kinds = SearchKind::ALL
        .iter()
        .map(|&kind| (kind, word("kind", kind)));
    // Keys sort by time, so people stay in the order in which they were added.
    let add_person =
        desk.on(|desk, _| desk.patch(json!({ "persons": { desk.now.0.to_string(): {} } })));
    html! {
        <>
            <Field name="description" kind="textarea" label={t!("description")} placeholder={t!("description-hint")}
                value={details.description.clone()} on_commit={text("description")} />
            <div class="row">
                <Field name="contact-name" label={t!("contact")} value={details.contact_name.clone()} on_commit={text("contact_name")} />
                <Field name="contact-phone" kind="tel" label={t!("phone")} value={details.contact_phone.clone()} on_commit={text("contact_phone")} />
            </div>
            {meeting_point(desk, t!("meeting-point"), Some(search.meeting_point()), "meeting_point", Tool::MeetingPoint)}
            <details class="more">
                <summary>{t!("more-details")}</summary>
                <div class="stack">
                    <Field name="title" label={t!("search-title")} placeholder={format::title(search)} value={details.title.clone()} on_commit={text("title")} />
                    {choice(t!("search-kind"), kinds, Some(details.kind), &desk.on_patch(|kind| json!({ "kind": kind })))}
                    {meeting_point(desk, t!("forces-meeting-point"), details.forces_meeting_point, "forces_meeting_point", Tool::ForcesMeetingPoint)}
                    <div class="stack">{for details.persons.iter().map(|(key, own)| person(desk, key, own))}</div>
                    <button onclick={add_person}>{t!("add-missing-person")}</button>
                </div>
            </details>
        </>
    }
}

fn meeting_point(
    desk: &Desk,
    name: String,
    place: Option<Position>,
    field: &'static str,
    tool: Tool,
) -> Html {
    html! {
        <div class="row fields">
            {place_field(desk, name, place, desk.on_patch(move |position| json!({ field: position })))}
            {tool_button(desk, tool, t!("set-on-map"))}
        </div>
    }
}

fn person(desk: &Desk, key: &str, person: &MissingPerson) -> Html {
    let own = key.to_owned();
    let photo_route = desk.route(&format!("/persons/{}/photo", in_query(key)));
    let change = desk.on_patch(move |change: Value| json!({ "persons": { &own: change } }));
    let text = |name: &'static str, label: String, value: &String| {
        html! { <Field {name} {label} value={value.clone()} on_commit={change.reform(move |text: String| json!({ name: text }))} /> }
    };
    let time = |name: &'static str, label: String, value| {
        let on_commit =
            change.reform(move |text: String| json!({ name: format::from_field(&text) }));
        html! { <Field {name} kind="datetime-local" {label} value={format::for_field(value)} {on_commit} /> }
    };
    let whole = |name: &'static str, label, value, most: f64| {
        number_field(
            desk,
            name,
            label,
            value,
            0.0..=most,
            change.reform(move |number: Option<f64>| json!({ name: number.map(|n| n as u16) })),
        )
    };
    let upload = desk.on(move |desk, mut files: Vec<File>| {
        files.pop().into_iter().for_each(|file| {
            desk.wait(
                t!("uploading"),
                desk.api.upload("PUT", photo_route.clone(), file),
                |_, _: Search| {},
            )
        });
    });
    html! {
        <section class="card stack" key={key.to_owned()}>
            {text("name", t!("name"), &person.name)}
            <div class="row fields">
                {whole("age", t!("factor-age"), person.age.map(f64::from), 130.0)}
                {whole("height_cm", t!("height"), person.height_cm.map(f64::from), 250.0)}
                {choice(t!("sex"), Sex::ALL.iter().map(|&sex| (sex, word("sex", sex))), person.sex, &change.reform(|sex| json!({ "sex": sex })))}
            </div>
            {text("clothing", t!("clothing"), &person.clothing)}
            <div class="row">{text("build", t!("build"), &person.build)}{text("hair", t!("hair"), &person.hair)}</div>
            <div class="row">{text("health", t!("health"), &person.health)}{text("fitness", t!("fitness"), &person.fitness)}</div>
            {time("missing_since", t!("missing-since"), person.missing_since)}
            {time("reported_at", t!("reported-at"), person.reported_at)}
            {person.photo.map(|file| html! { <Photo loader={desk.api.loader.clone()} route={desk.route(&format!("/files/{}", file))[1..].to_owned()} /> })}
            <div class="row">
                {picker("photo", t!("choose-photo"), "image/jpeg,image/png", false, upload)}
                <button class="quiet" onclick={change.reform(|_| Value::Null)}>{t!("remove-missing-person")}</button>
            </div>
        </section>
    }
}
