//! What a change to a search's details has replaced, field by field.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::SearchDetails;

wire! {
    /// The old and the new value of one field of a search's details.
    pub struct FieldChange {
        /// The keys that lead to the field in the details' JSON, such as `persons`, `1`, `age`.
        pub path: Vec<String>,
        /// The name of the team or the missing person that the field is about. It is empty where
        /// the path says enough.
        #[serde(default)]
        pub subject: String,
        /// The old value. Null if there was none.
        #[cfg_attr(feature = "openapi", schema(value_type = Value))]
        pub before: Value,
        /// The new value. Null if there is none.
        #[cfg_attr(feature = "openapi", schema(value_type = Value))]
        pub after: Value,
    }
}

impl FieldChange {
    /// Returns the fields in which two versions of the details differ.
    pub fn between(before: &SearchDetails, after: &SearchDetails) -> Vec<Self> {
        let mut changes = Vec::new();
        collect(&[], &json!(before), &json!(after), &mut changes);
        changes
    }

    /// Returns the path in a form that can be matched against a pattern.
    pub fn keys(&self) -> Vec<&str> {
        self.path.iter().map(String::as_str).collect()
    }
}

/// Adds to `changes` the differences at `path` and below it.
fn collect(path: &[&str], before: &Value, after: &Value, changes: &mut Vec<FieldChange>) {
    if before == after {
        return;
    }
    if let (Value::Object(old), Value::Object(new)) = (before, after)
        && !is_one_value(path)
    {
        let keys: BTreeSet<_> = old.keys().chain(new.keys()).collect();
        for key in keys {
            let inner = [path, &[key.as_str()][..]].concat();
            collect(&inner, &before[key], &after[key], changes);
        }
        return;
    }
    changes.push(FieldChange {
        path: path.iter().map(|&key| key.to_owned()).collect(),
        subject: String::new(),
        before: before.clone(),
        after: after.clone(),
    });
}

/// Returns whether the object at `path` is read as a whole, as a position is.
fn is_one_value(path: &[&str]) -> bool {
    matches!(
        path,
        ["meeting_point" | "forces_meeting_point"]
            | ["winds" | "lines", _]
            | ["radio", "channels", _]
            | ["incident", "site", _]
    )
}
