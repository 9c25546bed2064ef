//! The unit's people, dogs and certificates. Commanders read; administrators edit.

mod audit;
mod editor;
mod roster;

use stopa_domain::{Date, Dog, PhoneNumber, Role, UserId, expires_soon};
use stopa_protocol::requests::ListPeople;
use stopa_protocol::{Person, Problem};
use stopa_ui::controls::{failure, setter, status_badge, waiting};
use stopa_ui::language::{explain, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use self::audit::Audit;
use self::editor::Editor;
use self::roster::Roster;
use crate::clock::use_now;
use crate::context::ConsoleContext;
use crate::state::{NavigationAction, Screen};

/// Whose form is open.
#[derive(Clone, Copy, PartialEq)]
enum Editing {
    Nobody,
    NewPerson,
    Person(UserId),
}

/// The screen with the unit's people, from which an administrator also reaches the audit log.
#[component]
pub fn People(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let today = format::local_day(now);
    let people = use_state(|| None::<Result<Vec<Person>, Problem>>);
    let editing = use_state(|| Editing::Nobody);
    let reload = use_callback(
        (console.api.clone(), people.setter()),
        |(), (api, people)| {
            let request = api.get(ListPeople {});
            let people = people.clone();
            wasm_bindgen_futures::spawn_local(async move { people.set(Some(request.await)) });
        },
    );
    use_effect_with((reload.clone(), *editing), |(reload, _)| reload.emit(()));

    let edit = console
        .live
        .account
        .as_ref()
        .is_some_and(|account| account.role == Role::Administrator)
        .then(|| setter(&editing));
    let shows_audit = use_state(|| false);
    if *shows_audit {
        return html! {
            <main class="people">
                <header class="row">
                    <h1 class="grow">{t!("audit")}</h1>
                    <button onclick={setter(&shows_audit).reform(|_| false)}>{t!("back")}</button>
                </header>
                <Audit ..console.clone() />
            </main>
        };
    }
    let list = people.iter().flatten().flatten();
    let person = list
        .clone()
        .find(|person| *editing == Editing::Person(person.id))
        .cloned();
    let key = person
        .as_ref()
        .map(|person| person.id.to_string())
        .unwrap_or_default();
    html! {
        <main class="people">
            <header class="row">
                <h1 class="grow">{t!("people")}</h1>
                if let Some(edit) = &edit {
                    <button class="primary" onclick={edit.reform(|_| Editing::NewPerson)}>{t!("add-person")}</button>
                    <button onclick={setter(&shows_audit).reform(|_| true)}>{t!("audit")}</button>
                } else {
                    <small>{t!("only-administrators-edit")}</small>
                }
                <button onclick={console.on_click(NavigationAction::ShowScreen(Screen::Map))}>{t!("back-to-map")}</button>
            </header>
            <div class="stack">
                <Roster api={console.api.clone()} may_import={edit.is_some()} on_imported={reload.clone()} />
                // One node either way: Yew pairs siblings from the end, and would make the roster
                // anew.
                {people.as_ref().map_or_else(|| waiting(t!("loading")), |loaded| loaded.as_ref().err().map(explain).map(failure).unwrap_or_default())}
                <table>
                    <tr><th>{t!("name")}</th><th>{t!("role")}</th><th>{t!("tab-status")}</th><th>{t!("dogs")}</th></tr>
                    {for list.map(|person| row(console, person, edit.as_ref(), today))}
                </table>
            </div>
            if *editing != Editing::Nobody {
                <Editor {key} api={console.api.clone()} {person} on_revoked={reload} on_close={setter(&editing).reform(|()| Editing::Nobody)} />
            }
        </main>
    }
}

/// Whether something is filled in that no SMS can be sent to. The console does not know the
/// server's country code, so its advice is to write one.
fn is_unreadable_phone(text: &str) -> bool {
    !text.trim().is_empty() && PhoneNumber::parse(text, PhoneNumber::DEFAULT_COUNTRY_CODE).is_none()
}

fn row(
    console: &ConsoleContext,
    Person {
        id,
        details,
        logins,
    }: &Person,
    edit: Option<&Callback<Editing>>,
    today: Date,
) -> Html {
    let id = *id;
    let presence = console.live.presence.get(&id);
    let status = presence.map(|presence| presence.status).unwrap_or_default();
    html! {
        <tr key={id.to_string()}>
            <td>
                if let Some(edit) = edit {
                    <button class="quiet" onclick={edit.reform(move |_| Editing::Person(id))}>{&details.name}</button>
                } else {
                    {&details.name}
                }
                {" "}<small class="phone">{&details.phone}</small>
                if is_unreadable_phone(&details.phone) {
                    {" "}<span class="badge expired">{t!("phone-unreadable")}</span>
                }
            </td>
            <td>{if details.retired { t!("retired") } else { word("role", details.role) }}</td>
            <td>
                if logins.iter().any(|login| login.is_phone) { {status_badge(status)} } else { <small>{t!("no-phone-logged-in")}</small> }
            </td>
            <td>{for details.dogs.iter().map(|dog| dog_row(dog, today))}</td>
        </tr>
    }
}

/// Draws a dog with its certificates, and a badge if they have ended or end soon.
fn dog_row(dog: &Dog, today: Date) -> Html {
    let certificates = dog.certificates.iter().map(|held| {
        t!(
            "certificate-until",
            kind = word("certificate", held.kind),
            date = format::date(held.valid_until)
        )
    });

    html! {
        <div class="row">
            {&dog.name}
            <small>{certificates.collect::<Vec<_>>().join("; ")}</small>
            if !dog.may_search_on(today) {
                <span class="badge expired">{t!("no-valid-certificate")}</span>
            } else if dog.certified_until().is_some_and(|last_day| expires_soon(last_day, today)) {
                <span class="badge sent">{t!("expires-soon")}</span>
            }
        </div>
    }
}
