//! The table of the unit's members.

use stopa_domain::{CertificateKind, Date, Dog, Role, expires_soon};
use stopa_protocol::Person;
use stopa_ui::controls::{Tone, badge, phone_link, status_badge};
use stopa_ui::language::word;
use stopa_ui::{format, language, t};
use yew::prelude::*;

use super::{Editing, draft, is_unreadable_phone};
use crate::context::ConsoleContext;

/// Draws the members in the server's order. An administrator opens one by their name.
pub(super) fn table(
    console: &ConsoleContext,
    people: &[Person],
    editing: Editing,
    edit: &Callback<Editing>,
    today: Date,
) -> Html {
    let row = |person: &Person| {
        let id = person.id;
        let details = &person.details;
        let is_open = editing == Editing::Person(id);
        let class = classes!(
            is_open.then_some("open"),
            details.retired.then_some("retired")
        );
        html! {
            <tr key={id.to_string()} {class}>
                <td>
                    if console.has_role(Role::Administrator) {
                        <button class="quiet" onclick={edit.reform(move |_| Editing::Person(id))}>
                            {&details.name}
                        </button>
                    } else {
                        <strong>{&details.name}</strong>
                    }
                    if !is_open && draft::is_begun(id) {
                        {" "}{badge(Tone::Warning, t!("draft-waits"))}
                    }
                </td>
                <td>{if details.retired { t!("retired") } else { word("role", details.role) }}</td>
                <td>
                    {phone_link(&details.phone)}
                    if is_unreadable_phone(&details.phone) {
                        {" "}{badge(Tone::Danger, t!("phone-unreadable"))}
                    }
                </td>
                <td>{app_state(console, person)}</td>
                <td class="whole-line">
                    {for details.dogs.iter().map(|dog| dog_line(dog, today))}
                    if !details.skills.is_empty() {
                        <div>{language::current().skills(&details.skills)}</div>
                    }
                </td>
            </tr>
        }
    };
    html! {
        <table class="stacking">
            <thead>
                <tr>
                    <th>{t!("name")}</th>
                    <th>{t!("role")}</th>
                    <th>{t!("phone")}</th>
                    <th>{t!("app-state")}</th>
                    <th>{t!("dogs-and-skills")}</th>
                </tr>
            </thead>
            <tbody>{for people.iter().map(row)}</tbody>
        </table>
    }
}

/// Draws a member's status, or says that no phone would hear a page.
fn app_state(console: &ConsoleContext, person: &Person) -> Html {
    if !person.logins.iter().any(|login| login.is_phone) {
        return html! { <small>{t!("no-phone-logged-in")}</small> };
    }
    let presence = console.live.presence.get(&person.id);
    status_badge(presence.map(|presence| presence.status).unwrap_or_default())
}

/// Draws a dog with its certificates, and a badge if they have ended or end soon.
fn dog_line(dog: &Dog, today: Date) -> Html {
    let certificates = dog.certificates.iter().map(|held| {
        t!(
            "certificate-until",
            kind = word("certificate", held.kind),
            date = format::date(held.valid_until)
        )
    });
    let has_valid = dog
        .certificates
        .iter()
        .any(|held| today <= held.valid_until);
    let ends_soon = |kind| {
        let of_kind = dog.certificates.iter().filter(|held| held.kind == kind);
        let last_day = of_kind.map(|held| held.valid_until).max();
        last_day.is_some_and(|day| expires_soon(day, today))
    };
    html! {
        <div class="row">
            {&dog.name}
            <small>{certificates.collect::<Vec<_>>().join("; ")}</small>
            if !has_valid {
                {badge(Tone::Danger, t!("no-valid-certificate"))}
            } else if CertificateKind::ALL.iter().copied().any(ends_soon) {
                {badge(Tone::Warning, t!("expires-soon"))}
            }
        </div>
    }
}
