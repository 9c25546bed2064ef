//! What has been typed into a person's form, and how it keeps up with other people's changes.

use serde::{Deserialize, Serialize};
use stopa_domain::{Role, UserId};
use stopa_protocol::PersonDetails;
use stopa_ui::drafts;
use yew::prelude::*;

use crate::draft_form::DraftForm;

/// A person's details as the user has seen them, and as the user wants them. A password is no part
/// of it, since a draft is stored in the browser.
#[derive(Clone, Serialize, Deserialize)]
pub struct PersonDraft {
    pub was: PersonDetails,
    pub now: PersonDetails,
}

impl PersonDraft {
    pub fn of(details: &PersonDetails) -> Self {
        Self {
            was: details.clone(),
            now: details.clone(),
        }
    }

    /// Takes from `saved` each detail that the user has not changed.
    pub fn catch_up(&mut self, saved: &PersonDetails) {
        fn follow<T: Clone + PartialEq>(was: &mut T, now: &mut T, saved: &T) {
            if was == now {
                was.clone_from(saved);
                now.clone_from(saved);
            }
        }
        let Self { was, now } = self;
        follow(&mut was.name, &mut now.name, &saved.name);
        follow(&mut was.login, &mut now.login, &saved.login);
        follow(&mut was.role, &mut now.role, &saved.role);
        follow(&mut was.phone, &mut now.phone, &saved.phone);
        follow(&mut was.retired, &mut now.retired, &saved.retired);
        follow(&mut was.dogs, &mut now.dogs, &saved.dogs);
        follow(&mut was.skills, &mut now.skills, &saved.skills);
    }
}

/// Returns the details that a new person starts with.
pub fn blank() -> PersonDetails {
    PersonDetails {
        name: String::new(),
        login: String::new(),
        role: Role::Handler,
        phone: String::new(),
        retired: false,
        dogs: Vec::new(),
        skills: Vec::new(),
    }
}

/// Returns the key of a person's draft, or with `None` of a new person's.
pub fn key_of(person: Option<UserId>) -> String {
    person.map_or_else(|| "person-new".into(), |id| format!("person-{id}"))
}

/// Whether a person's form holds changes that have not been saved.
pub fn is_begun(person: UserId) -> bool {
    let draft: Option<PersonDraft> = drafts::read(&key_of(Some(person)));
    draft.is_some_and(|draft| draft.was != draft.now)
}

/// A person's draft, together with the details that the server has now.
#[derive(Clone)]
pub struct PersonForm {
    pub drafts: DraftForm<PersonDraft>,
    pub saved: PersonDetails,
}

impl PersonForm {
    /// Returns the draft, in which what the user has not changed is up to date.
    pub fn content(&self) -> PersonDraft {
        let mut draft = self.drafts.content();
        draft.catch_up(&self.saved);
        draft
    }

    /// Returns a callback that changes the details in the draft.
    pub fn on<V: 'static>(&self, change: impl Fn(&mut PersonDetails, V) + 'static) -> Callback<V> {
        let saved = self.saved.clone();
        self.drafts.on(move |draft, value| {
            draft.catch_up(&saved);
            change(&mut draft.now, value);
        })
    }
}
