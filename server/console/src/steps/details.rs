//! What the page says: the missing people, the contact and the meeting points.

use stopa_domain::{Position, SearchId, SearchKind, Sex, Timestamp};
use stopa_protocol::requests::{
    DetailsChange, GetSearchFile, MissingPersonChange, UploadPersonPhoto,
};
use stopa_protocol::{MissingPerson, Search};
use stopa_ui::controls::{Field, choice};
use stopa_ui::files::Photo;
use stopa_ui::language::word;
use stopa_ui::{format, t};
use web_sys::File;
use yew::prelude::*;

use super::{number_field, place_field, time_field, tool_button};
use crate::api::loader_route;
use crate::context::ConsoleContext;
use crate::files::picker;
use crate::state::Tool;

/// Draws the form of the search's details. Each field is saved as it is left.
pub fn view(console: &ConsoleContext, search: &Search) -> Html {
    let details = &search.details;

    let kinds = SearchKind::ALL
        .iter()
        .map(|&kind| (kind, word("kind", kind)));
    // Keys sort by time, so people stay in the order in which they were added.
    let add_person = console.callback(|console, _| {
        console.change_details(DetailsChange::AddPerson(console.now().0.to_string()))
    });
    html! {
        <>
            <Field name="description" kind="textarea" label={t!("description")} placeholder={t!("description-hint")}
                value={details.description.clone()} on_commit={console.on_details_change(DetailsChange::Description)} />
            <div class="row">
                <Field name="contact-name" label={t!("contact")} value={details.contact_name.clone()} on_commit={console.on_details_change(DetailsChange::ContactName)} />
                <Field name="contact-phone" kind="tel" label={t!("phone")} value={details.contact_phone.clone()} on_commit={console.on_details_change(DetailsChange::ContactPhone)} />
            </div>
            {meeting_point(console, t!("meeting-point"), Some(search.meeting_point()), DetailsChange::MeetingPoint, Tool::MeetingPoint)}
            <details class="more">
                <summary>{t!("more-details")}</summary>
                <div class="stack">
                    <Field name="title" label={t!("search-title")} placeholder={format::title(search)} value={details.title.clone()} on_commit={console.on_details_change(DetailsChange::Title)} />
                    {choice(t!("search-kind"), kinds, Some(details.kind), &console.on_details_change(DetailsChange::Kind))}
                    {meeting_point(console, t!("forces-meeting-point"), details.forces_meeting_point, DetailsChange::ForcesMeetingPoint, Tool::ForcesMeetingPoint)}
                    <div class="stack">{for details.persons.iter().map(|(key, person)| person_form(console, search.id, key, person))}</div>
                    <button onclick={add_person}>{t!("add-missing-person")}</button>
                </div>
            </details>
        </>
    }
}

fn meeting_point(
    console: &ConsoleContext,
    name: String,
    place: Option<Position>,
    change: fn(Position) -> DetailsChange,
    tool: Tool,
) -> Html {
    html! {
        <div class="row fields">
            {place_field(console, name, place, console.on_details_change(change))}
            {tool_button(console, tool, t!("set-on-map"))}
        </div>
    }
}

fn person_form(
    console: &ConsoleContext,
    search: SearchId,
    key: &str,
    person: &MissingPerson,
) -> Html {
    let on_change = console.on_details_change({
        let key = key.to_owned();
        move |change: MissingPersonChange| DetailsChange::Person(key.clone(), change)
    });
    let on_remove = console.on_details_change({
        let key = key.to_owned();
        move |_: MouseEvent| DetailsChange::RemovePerson(key.clone())
    });
    let on_photo = console.callback({
        let request = UploadPersonPhoto {
            search,
            person: key.to_owned(),
        };
        move |console, mut files: Vec<File>| {
            if let Some(file) = files.pop() {
                let upload = console.api.upload(request.clone(), file);
                console.spawn_with_progress(t!("uploading"), upload, |_, _| {});
            }
        }
    });
    let on_age = on_change
        .reform(|years: Option<f64>| MissingPersonChange::Age(years.map(|years| years as u8)));
    let on_height = on_change.reform(|height: Option<f64>| {
        MissingPersonChange::HeightCm(height.map(|height| height as u16))
    });

    let text = |name: &'static str,
                label: String,
                value: &String,
                change: fn(String) -> MissingPersonChange| {
        html! { <Field {name} {label} value={value.clone()} on_commit={on_change.reform(change)} /> }
    };
    let time = |name: &'static str,
                label: String,
                value: Option<Timestamp>,
                change: fn(Option<Timestamp>) -> MissingPersonChange| {
        time_field(name, label, value, on_change.reform(change))
    };
    let photo_route = person
        .photo
        .map(|file| loader_route(&GetSearchFile { search, file }));
    html! {
        <section class="card stack" key={key.to_owned()}>
            {text("name", t!("name"), &person.name, MissingPersonChange::Name)}
            <div class="row fields">
                {number_field(console, "age", t!("factor-age"), person.age.map(f64::from), 0.0..=130.0, on_age)}
                {number_field(console, "height_cm", t!("height"), person.height_cm.map(f64::from), 0.0..=250.0, on_height)}
                {choice(t!("sex"), Sex::ALL.iter().map(|&sex| (sex, word("sex", sex))), person.sex, &on_change.reform(MissingPersonChange::Sex))}
            </div>
            {text("clothing", t!("clothing"), &person.clothing, MissingPersonChange::Clothing)}
            <div class="row">
                {text("build", t!("build"), &person.build, MissingPersonChange::Build)}
                {text("hair", t!("hair"), &person.hair, MissingPersonChange::Hair)}
            </div>
            <div class="row">
                {text("health", t!("health"), &person.health, MissingPersonChange::Health)}
                {text("fitness", t!("fitness"), &person.fitness, MissingPersonChange::Fitness)}
            </div>
            {time("missing_since", t!("missing-since"), person.missing_since, MissingPersonChange::MissingSince)}
            {time("reported_at", t!("reported-at"), person.reported_at, MissingPersonChange::ReportedAt)}
            {photo_route.map(|route| html! { <Photo loader={console.api.loader.clone()} {route} /> })}
            <div class="row">
                {picker("photo", t!("choose-photo"), "image/jpeg,image/png", false, on_photo)}
                <button class="quiet" onclick={on_remove}>{t!("remove-missing-person")}</button>
            </div>
        </section>
    }
}
