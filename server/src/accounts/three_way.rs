//! The three-way merge, by which a form saves only what its user has changed.

use std::collections::BTreeSet;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use stopa_protocol::ErrorCode;

use crate::base::error::{Result, refused};
use crate::base::language::say;

/// A value that both the caller and someone else have changed, each to something else.
#[derive(Debug, PartialEq)]
pub struct Conflict {
    /// The JSON keys that lead to the value.
    pub path: Vec<String>,
    /// The other's value, which is null if they have removed it.
    pub theirs: Value,
}

/// Returns `current` with the changes that lead from `was` to `now`. Structs and maps are merged key
/// by key, and a list is one value.
///
/// A conflict is refused, with the other's value as `describe` puts it.
pub fn merge<T: Serialize + DeserializeOwned>(
    was: &T,
    now: &T,
    current: &T,
    describe: impl FnOnce(&Conflict) -> String,
) -> Result<T> {
    let was = serde_json::to_value(was)?;
    let now = serde_json::to_value(now)?;
    let current = serde_json::to_value(current)?;
    match merge_values(&was, &now, &current) {
        Ok(merged) => Ok(serde_json::from_value(merged)?),
        Err(conflict) if conflict.theirs.is_null() => {
            Err(refused(ErrorCode::Conflict, say!("conflict-removed")))
        }
        Err(conflict) => {
            let message = say!("conflict-now", value = describe(&conflict));
            Err(refused(ErrorCode::Conflict, message))
        }
    }
}

/// Merges one value. Null stands for one that is absent.
fn merge_values(was: &Value, now: &Value, current: &Value) -> Result<Value, Conflict> {
    if now == was || now == current {
        return Ok(current.clone());
    }
    if current == was {
        return Ok(now.clone());
    }
    let (Some(ours), Some(theirs)) = (now.as_object(), current.as_object()) else {
        return Err(Conflict {
            path: Vec::new(),
            theirs: current.clone(),
        });
    };

    let keys: BTreeSet<&String> = ours.keys().chain(theirs.keys()).collect();
    let mut merged = Map::new();
    for key in keys {
        match merge_values(&was[key], &now[key], &current[key]) {
            Ok(Value::Null) => {}
            Ok(value) => {
                merged.insert(key.clone(), value);
            }
            Err(mut conflict) => {
                conflict.path.insert(0, key.clone());
                return Err(conflict);
            }
        }
    }
    Ok(merged.into())
}

/// Writes the texts and numbers in a value, with spaces between them.
pub fn in_words(value: &Value) -> String {
    let parts: Vec<String> = match value {
        Value::Null => Vec::new(),
        Value::String(text) => vec![text.clone()],
        Value::Array(items) => items.iter().map(in_words).collect(),
        Value::Object(fields) => fields.values().map(in_words).collect(),
        Value::Bool(_) | Value::Number(_) => vec![value.to_string()],
    };
    parts.join(" ").trim().to_owned()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn changes_additions_and_removals_of_both_sides_are_kept() {
        let was = json!({ "a": 1, "b": 1, "c": 1, "d": 1 });
        let now = json!({ "a": 2, "b": 1, "d": 1, "new": { "ours": 1 } });
        let current = json!({ "a": 1, "b": 3, "c": 1, "new": { "theirs": 1 } });
        assert_eq!(
            merge_values(&was, &now, &current),
            Ok(json!({ "a": 2, "b": 3, "new": { "ours": 1, "theirs": 1 } }))
        );
    }

    #[test]
    fn a_repeat_of_a_change_is_no_conflict() {
        let now = json!({ "a": 2 });
        assert_eq!(merge_values(&json!({ "a": 1 }), &now, &now), Ok(now));
    }

    #[test]
    fn two_changes_of_one_value_conflict_and_so_do_a_change_and_a_removal() {
        let was = json!({ "row": { "a": 1 } });
        let now = json!({ "row": { "a": 2 } });
        for (row, theirs) in [(json!({ "a": 3 }), json!(3)), (json!({}), Value::Null)] {
            let path = vec!["row".to_owned(), "a".to_owned()];
            assert_eq!(
                merge_values(&was, &now, &json!({ "row": row })),
                Err(Conflict { path, theirs })
            );
        }
    }
}
