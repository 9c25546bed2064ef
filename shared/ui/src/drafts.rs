//! What has been typed and not sent. It outlives its form and a reload, but not the login.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Deref;
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use yew::prelude::*;

use crate::{browser, changes};

const SETTING_PREFIX: &str = "stopa-draft-";
/// How long a draft is kept. It may hold personal data, and nobody erases it with its search.
const LIFETIME_MS: i64 = 24 * 60 * 60 * 1000;

thread_local! {
    /// The JSON of the drafts that this page has written, since a browser may store nothing.
    static WRITTEN: RefCell<BTreeMap<String, String>> = RefCell::default();
}

/// A draft as it was when its component was drawn, and the means to change it.
#[derive(PartialEq)]
pub struct Draft<T> {
    key: Rc<str>,
    value: Rc<T>,
}

impl<T> Clone for Draft<T> {
    fn clone(&self) -> Self {
        Self {
            key: self.key.clone(),
            value: self.value.clone(),
        }
    }
}

impl<T> Deref for Draft<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Serialize + 'static> Draft<T> {
    pub fn set(&self, value: T) {
        write(&self.key, &value);
    }

    /// Returns a callback that stores its argument as the draft.
    pub fn setter(&self) -> Callback<T> {
        let key = self.key.clone();
        Callback::from(move |value| write(&key, &value))
    }

    /// Forgets the draft, so that it is the default value again.
    pub fn clear(&self) {
        store(&self.key, None);
    }
}

/// Returns the draft of `key`, or the default value. The key names the form and its subject, such as
/// a conversation.
#[hook]
pub fn use_draft<T>(key: String) -> Draft<T>
where
    T: DeserializeOwned + Default + 'static,
{
    changes::use_changes(setting_of(&key));
    Draft {
        value: Rc::new(read(&key)),
        key: key.into(),
    }
}

/// Returns the present draft of `key`, or the default value.
pub fn read<T: DeserializeOwned + Default>(key: &str) -> T {
    let draft = load(key).and_then(|json| serde_json::from_str(&json).ok());
    draft.unwrap_or_default()
}

/// Stores the draft of `key`.
pub fn write<T: Serialize>(key: &str, value: &T) {
    store(key, serde_json::to_string(value).ok());
}

/// Forgets every draft, as at a logout.
pub fn forget_all() {
    WRITTEN.take();
    for name in browser::setting_names(SETTING_PREFIX) {
        browser::set_setting(&name, None);
    }
}

/// Forgets the drafts that are too old to be kept.
pub(crate) fn forget_old() {
    for name in browser::setting_names(SETTING_PREFIX) {
        let stored = browser::setting(&name).unwrap_or_default();
        let written_at = stored.split(' ').next().and_then(|at| at.parse().ok());
        if written_at.is_none_or(|at: i64| browser::now().0 - at > LIFETIME_MS) {
            browser::set_setting(&name, None);
        }
    }
}

fn setting_of(key: &str) -> String {
    format!("{SETTING_PREFIX}{key}")
}

fn load(key: &str) -> Option<String> {
    let written = WRITTEN.with_borrow(|all| all.get(key).cloned());
    written.or_else(|| {
        let stored = browser::setting(&setting_of(key))?;
        Some(stored.split_once(' ')?.1.to_owned())
    })
}

/// Stores a draft's JSON after the time and a space, or with `None` removes it.
fn store(key: &str, json: Option<String>) {
    let stored = json
        .as_ref()
        .map(|json| format!("{} {json}", browser::now().0));
    browser::set_setting(&setting_of(key), stored.as_deref());
    WRITTEN.with_borrow_mut(|all| match json {
        Some(json) => all.insert(key.to_owned(), json),
        None => all.remove(key),
    });
    changes::announce(&setting_of(key));
}
