//! The page of the unit's people, dogs and certificates. Commanders read; administrators edit.

mod audit;
mod dogs;
mod draft;
mod editor;
mod list;
mod logins;
mod preview;
mod roster;
mod skills;

use stopa_domain::{PhoneNumber, Role, UserId};
use stopa_protocol::requests::ListPeople;
use stopa_ui::controls::{setter, tabs, waiting};
use stopa_ui::{format, t};
use yew::prelude::*;

use self::audit::Audit;
use self::editor::Editor;
use self::roster::Roster;
use crate::attendance::Season;
use crate::clock::use_now;
use crate::context::ConsoleContext;
use crate::pages::page_header;
use crate::stored::use_stored;

/// A tab of the page.
#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Members,
    Season,
    Audit,
}

/// Whose form is open.
#[derive(Clone, Copy, PartialEq)]
enum Editing {
    Nobody,
    NewPerson,
    Person(UserId),
}

/// The page with the unit's people and their season, on which an administrator also reads the audit trail.
#[component]
pub fn People(console: &ConsoleContext) -> Html {
    let tab = use_state(|| Tab::Members);
    let mut offered = vec![(Tab::Members, t!("members")), (Tab::Season, t!("season"))];
    if console.has_role(Role::Administrator) {
        offered.push((Tab::Audit, t!("audit")));
    }
    let content = match *tab {
        Tab::Members => html! { <Members ..console.clone() /> },
        Tab::Season => html! { <Season ..console.clone() /> },
        Tab::Audit => html! { <Audit ..console.clone() /> },
    };
    html! {
        <main class="page administration people">
            {page_header(console, t!("people"))}
            {tabs(t!("people"), offered, Some(*tab), &setter(&tab))}
            {content}
        </main>
    }
}

/// The list of members, and beside it the form of the one who is being edited.
#[component]
fn Members(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let people = use_stored(console, ListPeople {});
    let editing = use_state(|| Editing::Nobody);
    let Some(people) = people else {
        return waiting(t!("loading"));
    };

    let edit = setter(&editing);
    let mut everyone = people.value.iter();
    let person = everyone
        .find(|person| *editing == Editing::Person(person.id))
        .cloned();
    let key = draft::key_of(person.as_ref().map(|person| person.id));
    let today = format::local_day(now);
    html! {
        <div class="members">
            <div class="stack">
                <Roster console={console.clone()} people={people.clone()} {today}
                    is_editing={*editing != Editing::Nobody} on_add={edit.reform(|_| Editing::NewPerson)} />
                {list::table(console, &people.value, *editing, &edit, today)}
            </div>
            if *editing != Editing::Nobody {
                <Editor {key} console={console.clone()} {person} {now} on_changed={people.refresh.clone()}
                    on_close={edit.reform(|()| Editing::Nobody)} />
            }
        </div>
    }
}

/// Whether something is filled in that no SMS can be sent to. The console does not know the
/// server's country code, so its advice is to write one.
fn is_unreadable_phone(text: &str) -> bool {
    !text.trim().is_empty() && PhoneNumber::parse(text, PhoneNumber::DEFAULT_COUNTRY_CODE).is_none()
}
