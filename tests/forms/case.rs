//! The description of one form or action.
//!
//! ```text
//! Case::new("a note in the log")
//!     .covers::<AddLogNote>()
//!     .bring_up(async |desk| desk.fill("note", "Mine").await)
//!     .act(async |desk| desk.double_press("Zapsat").await)
//!     .meanwhile(async |desk| add_note(desk, "Theirs").await)
//!     .check(async |desk| assert_eq!(notes(desk).await, ["Theirs", "Mine"]))
//! ```
//!
//! A file's cases run in their order, in one page that is not reloaded. One case may make several
//! changes, such as to each field of a form.

use std::any::type_name;
use std::fmt::Debug;

use futures::future::LocalBoxFuture;
use serde::Serialize;
use serde_json::{Value, json};
use stopa_protocol::SectorChange;
use stopa_protocol::requests::{Method, Request};

use super::Desk;
use super::proxy::Write;

/// One stage of a case.
pub type Step = Box<dyn for<'a> FnOnce(&'a Desk) -> LocalBoxFuture<'a, ()>>;

fn boxed(step: impl AsyncFnOnce(&Desk) + 'static) -> Option<Step> {
    Some(Box::new(move |desk| {
        Box::pin(async move { step(desk).await })
    }))
}

/// What a case claims to send. The claim is checked against what passes the proxy.
#[derive(Debug)]
pub enum Claim {
    Request {
        /// The name of the request's type.
        name: &'static str,
        method: Method,
        route: &'static str,
    },
    /// A variant of an enum of changes, which is sent as a merge patch.
    Change {
        /// Such as `DetailsChange::Title`.
        name: String,
        patch: Value,
    },
    /// A variant of `SectorChange`, with the word that stands for it in a request.
    Edit { name: String, word: Value },
}

impl Claim {
    pub fn name(&self) -> &str {
        match self {
            Self::Request { name, .. } => name,
            Self::Change { name, .. } | Self::Edit { name, .. } => name,
        }
    }

    /// Returns whether a request that has reached the server bears the claim out.
    pub fn is_met_by(&self, write: &Write) -> bool {
        match self {
            Self::Request { method, route, .. } => {
                let expected: Vec<_> = route.split('/').collect();
                let sent: Vec<_> = write.route.split('/').collect();
                let fits = |(expected, sent): (&&str, &&str)| {
                    expected.starts_with('{') || expected == sent
                };
                write.method == method.as_str()
                    && expected.len() == sent.len()
                    && expected.iter().zip(&sent).all(fits)
            }
            Self::Edit { word, .. } => write.body["change"]["type"] == *word,
            Self::Change { patch, .. } => {
                // An edit of a casualty's card wraps its patch once more than one of the details.
                let edit = write.body.get("change").unwrap_or(&write.body);
                let sent = edit.get("patch").unwrap_or(edit);
                has_fields_of(sent, patch)
            }
        }
    }
}

/// Returns whether `sent` sets the fields that `sample` does, to whatever values. A sample's key that
/// is empty or an id stands for any key.
fn has_fields_of(sent: &Value, sample: &Value) -> bool {
    let Some(fields) = sample.as_object() else {
        return true;
    };
    fields.iter().all(|(key, inner)| {
        let is_any = key.is_empty() || key.parse::<uuid::Uuid>().is_ok();
        let mut candidates = sent.as_object().into_iter().flatten();
        candidates.any(|(name, value)| (is_any || name == key) && has_fields_of(value, inner))
    })
}

/// Returns a type's name without its modules.
pub fn short_name(path: &str) -> &str {
    path.rsplit("::").next().unwrap()
}

/// Returns the name of a value's variant, as `Enum::Variant`.
fn variant_name<Enum: Debug>(sample: &Enum) -> String {
    let written = format!("{sample:?}");
    let variant = written.split(['(', ' ']).next().unwrap();
    format!("{}::{variant}", short_name(type_name::<Enum>()))
}

/// A form or an action, and how to try it. `act`, `meanwhile` and `check` must be given.
#[derive(Default)]
pub struct Case {
    pub name: &'static str,
    pub claims: Vec<Claim>,
    /// The files of the console whose controls the case uses, below `server/console/src`.
    pub files: Vec<&'static str>,
    pub bring_up: Option<Step>,
    pub act: Option<Step>,
    pub meanwhile: Option<Step>,
    /// The words with which the screen must refuse the change, if it must.
    pub conflict: Option<&'static str>,
    pub check: Option<Step>,
}

impl Case {
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    /// Says that the case sends this request.
    pub fn covers<R: Request>(mut self) -> Self {
        self.claims.push(Claim::Request {
            name: short_name(type_name::<R>()),
            method: R::METHOD,
            route: R::ROUTE,
        });
        self
    }

    /// Says that the case sends a `DetailsChange` or a `MedicalChange` of the sample's variant. Its
    /// values do not matter. Where the screen makes up a key, leave the sample's empty.
    pub fn covers_change<Change: Debug + Serialize>(mut self, sample: Change) -> Self {
        self.claims.push(Claim::Change {
            name: variant_name(&sample),
            patch: json!(sample),
        });
        self
    }

    /// Says that the case sends an edit of sectors of the sample's variant.
    pub fn covers_edit(mut self, sample: SectorChange) -> Self {
        self.claims.push(Claim::Edit {
            name: variant_name(&sample),
            word: json!(sample)["type"].take(),
        });
        self
    }

    /// Names the console's file that sends what the case covers. It is needed where two files send
    /// the same request or change.
    pub fn in_file(mut self, file: &'static str) -> Self {
        self.files.push(file);
        self
    }

    /// Sets what brings the form up and fills it in. The server works, so this may also prepare data.
    pub fn bring_up(mut self, step: impl AsyncFnOnce(&Desk) + 'static) -> Self {
        self.bring_up = boxed(step);
        self
    }

    /// Sets what sends the change, while the server fails. Press a button with `double_press`.
    pub fn act(mut self, step: impl AsyncFnOnce(&Desk) + 'static) -> Self {
        self.act = boxed(step);
        self
    }

    /// Sets what `desk.second` changes through the API while the user's change waits. It should be
    /// what a form that saves a stale copy would undo.
    pub fn meanwhile(mut self, step: impl AsyncFnOnce(&Desk) + 'static) -> Self {
        self.meanwhile = boxed(step);
        self
    }

    /// Says that the two changes cannot both stand, so the screen must show these words.
    pub fn ends_in_conflict(mut self, words: &'static str) -> Self {
        self.conflict = Some(words);
        self
    }

    /// Sets the check that the user's change is on the server exactly once, or after a conflict not
    /// at all, and that the second writer's is intact.
    pub fn check(mut self, step: impl AsyncFnOnce(&Desk) + 'static) -> Self {
        self.check = boxed(step);
        self
    }
}
