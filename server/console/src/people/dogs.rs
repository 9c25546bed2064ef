//! The fields for a person's dogs and their certificates.

use stopa_domain::{Certificate, CertificateKind, Dog};
use stopa_ui::controls::{Button, ButtonKind, Field, dropdown};
use stopa_ui::language::word;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use super::draft::PersonForm;

/// Draws the fields of each dog, and the button that adds one.
pub fn fields(form: &PersonForm, dogs: &[Dog]) -> Html {
    let add = form.on(|person, _: MouseEvent| person.dogs.push(Dog::default()));
    html! {
        <div class="stack">
            <>{for dogs.iter().enumerate().map(|(index, dog)| DogForm { form, index }.view(dog))}</>
            <Button label={t!("add-dog")} icon={icon!("plus")} onclick={add} />
        </div>
    }
}

/// The part of a person's form that is about the dog at `index`.
struct DogForm<'a> {
    form: &'a PersonForm,
    index: usize,
}

impl DogForm<'_> {
    fn on<V: 'static>(&self, change: impl Fn(&mut Dog, V) + 'static) -> Callback<V> {
        let index = self.index;
        self.form.on(move |person, value| {
            if let Some(dog) = person.dogs.get_mut(index) {
                change(dog, value);
            }
        })
    }

    fn on_certificate<V: 'static>(
        &self,
        at: usize,
        change: fn(&mut Certificate, V),
    ) -> Callback<V> {
        self.on(move |dog, value| {
            if let Some(certificate) = dog.certificates.get_mut(at) {
                change(certificate, value);
            }
        })
    }

    fn view(&self, dog: &Dog) -> Html {
        // Today, so that a date nobody has looked at makes no dog certified for long.
        let add_certificate = self.on(|dog, _: MouseEvent| {
            dog.certificates.push(Certificate {
                kind: CertificateKind::Area,
                number: String::new(),
                valid_until: format::local_day(browser::now()),
            });
        });
        let index = self.index;
        let remove = self
            .form
            .on(move |person, _: MouseEvent| remove_at(&mut person.dogs, index));
        let certificates = dog.certificates.iter().enumerate();
        html! {
            <div class="dog stack">
                <div class="row fields">
                    <Field name="dog-name" label={t!("dog-name")} required=true value={dog.name.clone()}
                        on_input={self.on(|dog, text: String| dog.name = text)} />
                    <Field name="breed" label={t!("breed")} value={dog.breed.clone()}
                        on_input={self.on(|dog, text: String| dog.breed = text)} />
                    <Button label={t!("remove-dog")} icon={icon!("trash-2")} hides_label=true
                        kind={ButtonKind::Quiet} onclick={remove} />
                </div>
                <>{for certificates.map(|(at, held)| self.certificate(at, held))}</>
                <Button label={t!("add-certificate")} icon={icon!("plus")} kind={ButtonKind::Quiet}
                    onclick={add_certificate} />
            </div>
        }
    }

    fn certificate(&self, at: usize, held: &Certificate) -> Html {
        let kinds = CertificateKind::ALL
            .iter()
            .map(|&kind| (kind, word("certificate", kind)))
            .collect();
        let on_kind = self.on_certificate(at, |held, kind: CertificateKind| held.kind = kind);
        let on_number = self.on_certificate(at, |held, text: String| held.number = text);
        let on_date = self.on_certificate(at, |held, text: String| {
            held.valid_until = text.parse().unwrap_or(held.valid_until);
        });
        let remove = self.on(move |dog, _: MouseEvent| remove_at(&mut dog.certificates, at));
        html! {
            <div class="certificate">
                {dropdown("certificate", t!("certificate"), kinds, &held.kind, on_kind)}
                <Field name="number" label={t!("certificate-number")} value={held.number.clone()}
                    on_input={on_number} />
                <Field name="valid-until" label={t!("valid-until")} kind="date" required=true
                    value={held.valid_until.to_string()} on_input={on_date} />
                <Button label={t!("remove-certificate")} icon={icon!("x")} hides_label=true
                    kind={ButtonKind::Quiet} onclick={remove} />
            </div>
        }
    }
}

/// Removes an item, unless someone else has shortened the list meanwhile.
fn remove_at<T>(list: &mut Vec<T>, index: usize) {
    if index < list.len() {
        list.remove(index);
    }
}
