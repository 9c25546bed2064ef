//! The passwords and keys that the server has shown once. They stay, in memory only, until the user
//! puts them away.

use stopa_domain::KeyId;
use stopa_protocol::{Key, RosterEntry};

use super::UiState;

/// The secrets that the user has yet to pass on.
#[derive(Clone, Default, PartialEq)]
pub struct Secrets {
    /// The people whom an import has added, with their passwords.
    pub new_people: Vec<RosterEntry>,
    pub new_keys: Vec<Key>,
}

impl Secrets {
    pub fn is_empty(&self) -> bool {
        self.new_people.is_empty() && self.new_keys.is_empty()
    }
}

/// A change to the secrets that are shown.
#[derive(Clone)]
pub enum SecretAction {
    /// Keeps those of an import's entries that have a password.
    KeepPasswords(Vec<RosterEntry>),
    ForgetPasswords,
    KeepKey(Key),
    ForgetKey(KeyId),
}

impl SecretAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        let secrets = &mut ui.secrets;
        match self {
            Self::KeepPasswords(mut entries) => {
                entries.retain(|entry| entry.password.is_some());
                secrets.new_people.extend(entries);
            }
            Self::ForgetPasswords => secrets.new_people.clear(),
            Self::KeepKey(key) => secrets.new_keys.push(key),
            Self::ForgetKey(id) => secrets.new_keys.retain(|key| key.id != id),
        }
    }
}
