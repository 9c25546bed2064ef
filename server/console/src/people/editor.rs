//! The form for one person.

use std::rc::Rc;

use stopa_domain::{Certificate, CertificateKind, Dog, Role};
use stopa_protocol::requests::{AddPerson, RevokeLogin, UpdatePerson};
use stopa_protocol::{Login, MIN_PASSWORD_CHARS, Person, PersonChange, PersonDetails, Problem};
use stopa_ui::controls::{Field, choice, failure};
use stopa_ui::language::{explain, word};
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::is_unreadable_phone;
use crate::api::Api;
use crate::invitation::{Invite, Invitee};

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub api: Api,
    /// The person to edit, or `None` for a new one.
    pub person: Option<Person>,
    /// Called when one of the person's logins has been ended.
    pub on_revoked: Callback<()>,
    pub on_close: Callback<()>,
}

/// What the form holds until it is saved.
#[derive(Clone, PartialEq)]
struct PersonDraft {
    details: PersonDetails,
    password: String,
    is_saving: bool,
    problem: Option<Problem>,
}

impl Reducible for PersonDraft {
    type Action = Box<dyn FnOnce(&mut Self)>;

    fn reduce(mut self: Rc<Self>, change: Self::Action) -> Rc<Self> {
        change(Rc::make_mut(&mut self));
        self
    }
}

/// Where a certificate is in the draft.
#[derive(Clone, Copy)]
struct CertificateIndex {
    dog: usize,
    certificate: usize,
}

/// Makes the callbacks that change the draft.
struct PersonForm(UseReducerHandle<PersonDraft>);

impl PersonForm {
    fn on<T: 'static>(&self, change: impl Fn(&mut PersonDraft, T) + Copy + 'static) -> Callback<T> {
        let draft = self.0.dispatcher();
        Callback::from(move |value| draft.dispatch(Box::new(move |draft| change(draft, value))))
    }

    fn on_dog<T: 'static>(
        &self,
        dog: usize,
        change: impl Fn(&mut Dog, T) + Copy + 'static,
    ) -> Callback<T> {
        self.on(move |draft, value| {
            if let Some(dog) = draft.details.dogs.get_mut(dog) {
                change(dog, value);
            }
        })
    }

    fn on_certificate<T: 'static>(
        &self,
        at: CertificateIndex,
        change: fn(&mut Certificate, T),
    ) -> Callback<T> {
        self.on_dog(at.dog, move |dog, value| {
            if let Some(certificate) = dog.certificates.get_mut(at.certificate) {
                change(certificate, value);
            }
        })
    }

    /// Makes a request, and keeps the form with the reason if it fails.
    fn submit<T: 'static>(
        &self,
        request: impl Future<Output = Result<T, Problem>> + 'static,
        then: Callback<()>,
    ) {
        let finish = self.on(|draft, problem| {
            draft.is_saving = false;
            draft.problem = problem;
        });
        self.on(|draft, ()| draft.is_saving = true).emit(());
        wasm_bindgen_futures::spawn_local(async move {
            let problem = request.await.err();
            if problem.is_none() {
                then.emit(());
            }
            finish.emit(problem);
        });
    }
}

/// The form that adds or changes a person, with their dogs and their logins.
#[component]
pub fn Editor(
    EditorProps {
        api,
        person,
        on_revoked,
        on_close,
    }: &EditorProps,
) -> Html {
    let draft = use_reducer(|| {
        let blank = PersonDetails {
            name: String::new(),
            login: String::new(),
            role: Role::Handler,
            phone: String::new(),
            retired: false,
            dogs: Vec::new(),
        };
        PersonDraft {
            details: person
                .as_ref()
                .map_or(blank, |person| person.details.clone()),
            password: String::new(),
            is_saving: false,
            problem: None,
        }
    });
    let form = Rc::new(PersonForm(draft.clone()));
    let details = &draft.details;
    let onsubmit = Callback::from({
        let form = form.clone();
        let api = api.clone();
        let id = person.as_ref().map(|person| person.id);
        let on_close = on_close.clone();
        move |event: SubmitEvent| {
            event.prevent_default();
            let typed = &form.0.password;
            let password = (!typed.is_empty()).then(|| typed.clone());
            let change = PersonChange {
                details: form.0.details.clone(),
                password,
            };
            match id {
                Some(person) => {
                    form.submit(api.send(UpdatePerson { person }, &change), on_close.clone())
                }
                None => form.submit(api.send(AddPerson {}, &change), on_close.clone()),
            }
        }
    });
    let login_row = |person: &Person, login: &Login| {
        let form = form.clone();
        let api = api.clone();
        let on_revoked = on_revoked.clone();
        let request = RevokeLogin {
            person: person.id,
            login: login.id,
        };
        let onclick = move |_| form.submit(api.send(request.clone(), &()), on_revoked.clone());
        let since = format::day_and_time(login.since);
        html! {
            <div class="row">
                <span class="grow">{if login.is_phone { t!("phone-since", time = since) } else { t!("console-since", time = since) }}</span>
                <button type="button" class="danger" {onclick}>{t!("revoke")}</button>
            </div>
        }
    };
    let roles = Role::ALL.iter().map(|&role| (role, word("role", role)));
    let password_hint = if person.is_some() {
        t!("password-unchanged")
    } else {
        t!("password-length", count = MIN_PASSWORD_CHARS)
    };
    html! {
        <form class="card stack" {onsubmit}>
            <div class="row">
                <Field name="name" label={t!("name")} required=true value={details.name.clone()} on_input={form.on(|draft, text| draft.details.name = text)} />
                <Field name="phone" label={t!("phone")} kind="tel" value={details.phone.clone()} on_input={form.on(|draft, text| draft.details.phone = text)} />
            </div>
            if is_unreadable_phone(&details.phone) {
                <p class="notice">{t!("phone-unreadable-advice")}</p>
            }
            <div class="row">
                <Field name="login" label={t!("login")} required=true value={details.login.clone()} on_input={form.on(|draft, text| draft.details.login = text)} />
                <Field name="password" label={t!("password")} kind="password" autocomplete="new-password" required={person.is_none()}
                    placeholder={password_hint} value={draft.password.clone()} on_input={form.on(|draft, text| draft.password = text)} />
            </div>
            {choice(t!("role"), roles, Some(details.role), &form.on(|draft, role| draft.details.role = role))}
            {for details.dogs.iter().enumerate().map(|(index, dog)| dog_fields(&form, index, dog))}
            <button type="button" onclick={form.on(|draft, _| draft.details.dogs.push(Dog::default()))}>{t!("add-dog")}</button>
            if let Some(person) = person {
                <Invite api={api.clone()} invitee={Invitee::Member(person.id)} />
                <div class="stack">{for person.logins.iter().map(|login| login_row(person, login))}</div>
                {choice(t!("membership"), [(false, t!("active")), (true, t!("retired"))], Some(details.retired), &form.on(|draft, retired| draft.details.retired = retired))}
            }
            {draft.problem.as_ref().map(explain).map(failure)}
            <div class="row">
                <button class="primary grow" disabled={draft.is_saving}>{t!("save")}</button>
                <button type="button" onclick={on_close.reform(drop)}>{t!("cancel")}</button>
            </div>
        </form>
    }
}

fn dog_fields(form: &PersonForm, index: usize, dog: &Dog) -> Html {
    // Today, so that a date nobody has looked at makes no dog certified for long.
    let add_certificate = form.on_dog(index, |dog, _| {
        dog.certificates.push(Certificate {
            kind: CertificateKind::Area,
            number: String::new(),
            valid_until: browser::now().date(),
        });
    });
    let remove = form.on(move |draft, _| drop(draft.details.dogs.drain(index..=index)));
    html! {
        <div class="card dog stack">
            <div class="row">
                <Field name="dog-name" label={t!("dog-name")} required=true value={dog.name.clone()} on_input={form.on_dog(index, |dog, text| dog.name = text)} />
                <Field name="breed" label={t!("breed")} value={dog.breed.clone()} on_input={form.on_dog(index, |dog, text| dog.breed = text)} />
            </div>
            {for dog.certificates.iter().enumerate().map(|(number, held)| certificate_fields(form, CertificateIndex { dog: index, certificate: number }, held))}
            <div class="row">
                <button type="button" onclick={add_certificate}>{t!("add-certificate")}</button>
                <button type="button" class="quiet" onclick={remove}>{t!("remove-dog")}</button>
            </div>
        </div>
    }
}

fn certificate_fields(form: &PersonForm, at: CertificateIndex, held: &Certificate) -> Html {
    let kinds = CertificateKind::ALL
        .iter()
        .map(|&kind| (kind, word("certificate", kind)));
    let set_date = form.on_certificate(at, |held, text: String| {
        held.valid_until = text.parse().unwrap_or(held.valid_until)
    });
    let remove = form.on_dog(at.dog, move |dog, _| {
        drop(dog.certificates.drain(at.certificate..=at.certificate))
    });
    html! {
        <>
            {choice(t!("certificate"), kinds, Some(held.kind), &form.on_certificate(at, |held, kind| held.kind = kind))}
            <div class="row">
                <Field name="number" label={t!("certificate-number")} value={held.number.clone()} on_input={form.on_certificate(at, |held, text| held.number = text)} />
                <Field name="valid-until" label={t!("valid-until")} kind="date" required=true value={held.valid_until.to_string()} on_input={set_date} />
                <button type="button" class="quiet" onclick={remove}>{t!("remove")}</button>
            </div>
        </>
    }
}
