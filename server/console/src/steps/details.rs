//! What the page says: the missing people, the contact and the meeting points.

use stopa_domain::{Metres, Position, SearchId, SearchKind, Sex, Timestamp};
use stopa_protocol::requests::{
    DetailsChange, GetSearchFile, MissingPersonChange, UploadPersonPhoto,
};
use stopa_protocol::{MissingPerson, Search};
use stopa_ui::controls::{Button, ButtonKind, Confirm, Field, Question, choice, fold, setter};
use stopa_ui::files::Photo;
use stopa_ui::language::word;
use stopa_ui::{format, icon, t};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::{count_field, place_field, time_field, tool_button};
use crate::api::loader_route;
use crate::context::ConsoleContext;
use crate::days::ProposedUrgency;
use crate::files::picker;
use crate::photos;
use crate::state::{MapAction, Tool};

/// Nearer than this, a meeting point disturbs the scent. The default one is 200 m away or more.
const NEAR_THE_SCENT: Metres = Metres(190.0);

/// How far from the last sighting a meeting point may be typed without a question.
const PLAUSIBLE_MEETING_DISTANCE: Metres = Metres(30_000.0);
/// How far a watch may be ahead of the server's clock.
const CLOCK_TOLERANCE_MS: i64 = 5 * 60 * 1000;

/// Draws the form of the search's details. Each field is saved as it is left.
pub fn view(console: &ConsoleContext, search: &Search) -> Html {
    let folded = html! {
        <>
            {persons(console, search)}
            <ProposedUrgency ..console.clone() />
            {arrangements(console, search)}
        </>
    };
    html! {
        <>
            <Field name="description" kind="textarea" label={t!("description")}
                placeholder={t!("description-hint")} value={search.details.description.clone()}
                on_commit={console.on_details_change(DetailsChange::Description)} />
            {fold(t!("more-details"), folded)}
        </>
    }
}

/// Like [`time_field`], for something that has happened. A time to come shows an error.
pub fn past_time_field(
    console: &ConsoleContext,
    name: &'static str,
    label: String,
    at: Option<Timestamp>,
    on_time: Callback<Option<Timestamp>>,
) -> Html {
    let on_past = console.callback(move |console, at: Option<Timestamp>| match at {
        Some(at) if at > console.now().shifted(CLOCK_TOLERANCE_MS) => {
            console.show_input_error(t!("time-to-come", time = format::day_and_time(at)));
        }
        at => on_time.emit(at),
    });
    time_field(name, label, at, on_past)
}

/// Draws the contact, the meeting points, and the search's name and kind.
fn arrangements(console: &ConsoleContext, search: &Search) -> Html {
    let details = &search.details;
    let kinds = SearchKind::ALL
        .iter()
        .map(|&kind| (kind, word("kind", kind)));
    let set_kind = console.on_details_change(DetailsChange::Kind);
    html! {
        <>
            <div class="row fields">
                <Field name="contact-name" label={t!("contact")} value={details.contact_name.clone()}
                    on_commit={console.on_details_change(DetailsChange::ContactName)} />
                <Field name="contact-phone" kind="tel" label={t!("phone")}
                    value={details.contact_phone.clone()}
                    on_commit={console.on_details_change(DetailsChange::ContactPhone)} />
            </div>
            <MeetingPoint console={console.clone()} label={t!("meeting-point")}
                place={Some(search.meeting_point())} tool={Tool::MeetingPoint}
                on_place={console.on_details_change(DetailsChange::MeetingPoint)} />
            if search.meeting_point().distance_to(search.last_seen) < NEAR_THE_SCENT {
                <p class="hint">{t!("meeting-point-is-near")}</p>
            }
            <MeetingPoint console={console.clone()} label={t!("forces-meeting-point")}
                place={details.forces_meeting_point} tool={Tool::ForcesMeetingPoint}
                on_place={console.on_details_change(DetailsChange::ForcesMeetingPoint)} />
            <Field name="title" label={t!("search-title")} placeholder={format::title(search)}
                value={details.title.clone()}
                on_commit={console.on_details_change(DetailsChange::Title)} />
            {choice(t!("search-kind"), kinds, Some(details.kind), &set_kind)}
        </>
    }
}

#[derive(Properties, PartialEq)]
struct MeetingPointProps {
    console: ConsoleContext,
    label: String,
    place: Option<Position>,
    /// The tool that sets it on the map.
    tool: Tool,
    on_place: Callback<Position>,
}

/// The field of a meeting point. Teams would drive to a mistyped one, so a far one is questioned.
#[component]
fn MeetingPoint(props: &MeetingPointProps) -> Html {
    let console = &props.console;
    let doubted = use_state(|| None::<Position>);
    let Some(last_seen) = console.search().map(|search| search.last_seen) else {
        return Html::default();
    };
    let on_typed = Callback::from({
        let doubted = doubted.setter();
        let on_place = props.on_place.clone();
        move |place: Position| {
            if place.distance_to(last_seen) > PLAUSIBLE_MEETING_DISTANCE {
                doubted.set(Some(place));
            } else {
                on_place.emit(place);
            }
        }
    });
    let question = |place: Position| {
        let distance = format::distance(place.distance_to(last_seen));
        let dismiss = setter(&doubted).reform(|()| None);
        let on_place = props.on_place.clone();
        let on_confirm = dismiss.reform(move |()| on_place.emit(place));
        // The map has gone to the typed place.
        let go_back = console.on_action(move |()| MapAction::FocusOn(last_seen));
        let on_cancel = dismiss.reform(move |()| go_back.emit(()));
        html! {
            <Question text={t!("meeting-point-far", distance = distance)}
                answer={t!("meet-there-anyway")} {on_confirm} {on_cancel} />
        }
    };
    html! {
        <div class="row fields meeting-point">
            {place_field(console, props.label.clone(), props.place, on_typed)}
            {tool_button(console, props.tool, t!("set-on-map"))}
            {(*doubted).map(question).unwrap_or_default()}
        </div>
    }
}

/// Draws a card for each missing person, and the button that adds one.
fn persons(console: &ConsoleContext, search: &Search) -> Html {
    // Keys sort by time, so people stay in the order in which they were added.
    let onclick = console.callback(|console, _: MouseEvent| {
        console.change_details(DetailsChange::AddPerson(console.now().0.to_string()));
    });
    let persons = search.details.persons.iter();
    html! {
        <>
            <div class="stack">
                {for persons.map(|(key, person)| person_card(console, search.id, key, person))}
            </div>
            <Button label={t!("add-missing-person")} icon={icon!("user-plus")} {onclick} />
        </>
    }
}

fn person_card(
    console: &ConsoleContext,
    search: SearchId,
    key: &str,
    person: &MissingPerson,
) -> Html {
    let on_change = console.on_details_change({
        let key = key.to_owned();
        move |change: MissingPersonChange| DetailsChange::Person(key.clone(), change)
    });
    let on_confirm = console.on_details_change({
        let key = key.to_owned();
        move |()| DetailsChange::RemovePerson(key.clone())
    });
    let on_photo = console.callback({
        let request = UploadPersonPhoto {
            search,
            person: key.to_owned(),
        };
        move |console, mut files: Vec<File>| {
            if let Some(file) = files.pop() {
                spawn_local(upload_photo(console.clone(), request.clone(), file));
            }
        }
    });
    let photo_route = person
        .photo
        .map(|file| loader_route(&GetSearchFile { search, file }));
    let question = if person.name.is_empty() {
        t!("remove-unnamed-person-question")
    } else {
        t!("remove-person-question", name = person.name.as_str())
    };
    html! {
        <section class="card stack missing-person" key={key.to_owned()}>
            {person_fields(console, person, &on_change)}
            if let Some(route) = photo_route {
                <Photo loader={console.api.loader.clone()} {route} />
            }
            <div class="row">
                {picker("photo", t!("choose-photo"), "image/*", false, on_photo)}
                <Confirm label={t!("remove-missing-person")} icon={icon!("trash-2")}
                    kind={ButtonKind::Quiet} {question} answer={t!("remove-person-confirm")}
                    {on_confirm} />
            </div>
        </section>
    }
}

/// Sends a picture of any kind that the browser reads, made small for a weak link.
async fn upload_photo(console: ConsoleContext, request: UploadPersonPhoto, file: File) {
    match photos::to_jpeg(file).await {
        Some(photo) => console.upload_then(request, photo, |_, _| {}),
        None => console.show_input_error(t!("photo-unreadable")),
    }
}

fn person_fields(
    console: &ConsoleContext,
    person: &MissingPerson,
    on_change: &Callback<MissingPersonChange>,
) -> Html {
    use MissingPersonChange as Change;
    let text = |name: &'static str, label: String, value: &String, change: fn(String) -> Change| {
        html! { <Field {name} {label} value={value.clone()} on_commit={on_change.reform(change)} /> }
    };
    let time = |name: &'static str,
                label: String,
                value: Option<Timestamp>,
                change: fn(Option<Timestamp>) -> Change| {
        past_time_field(console, name, label, value, on_change.reform(change))
    };
    let age = person.age.map(f64::from);
    let on_age = on_change.reform(|years: Option<f64>| Change::Age(years.map(|years| years as u8)));
    let height = person.height_cm.map(f64::from);
    let on_height = on_change.reform(|cm: Option<f64>| Change::HeightCm(cm.map(|cm| cm as u16)));
    let sexes = Sex::ALL.iter().map(|&sex| (sex, word("sex", sex)));
    html! {
        <>
            {text("name", t!("name"), &person.name, Change::Name)}
            <div class="row fields">
                {count_field(console, "age", t!("factor-age"), age, 0.0..=130.0, on_age)}
                {count_field(console, "height_cm", t!("height"), height, 0.0..=250.0, on_height)}
                {choice(t!("sex"), sexes, person.sex, &on_change.reform(Change::Sex))}
            </div>
            {time("missing_since", t!("missing-since"), person.missing_since, Change::MissingSince)}
            {text("clothing", t!("clothing"), &person.clothing, Change::Clothing)}
            <div class="row fields">
                {text("build", t!("build"), &person.build, Change::Build)}
                {text("hair", t!("hair"), &person.hair, Change::Hair)}
            </div>
            <div class="row fields">
                {text("health", t!("health"), &person.health, Change::Health)}
                {text("fitness", t!("fitness"), &person.fitness, Change::Fitness)}
            </div>
            {time("reported_at", t!("reported-at"), person.reported_at, Change::ReportedAt)}
        </>
    }
}
