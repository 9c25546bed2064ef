//! A change to a search's details together with what its commander saw, so that it cannot silently
//! replace what a colleague has entered meanwhile.

use std::collections::VecDeque;

use serde_json::{Value, json};
use stopa_domain::SearchId;

use super::DetailsChange;
use crate::Search;

/// How many of a console's own patches are remembered.
const MAX_RECENT_PATCHES: usize = 100;

wire! {
    /// A request to change a search's details, unless someone else has changed the same fields.
    pub struct DetailsEdit {
        /// The change, as a JSON merge patch of the details.
        #[cfg_attr(feature = "openapi", schema(value_type = Object))]
        pub patch: Value,
        /// What the caller expects in the fields that `patch` names, each as a merge patch. The
        /// change is made if any one of these holds. There are several when the caller's earlier
        /// changes may or may not have arrived.
        #[cfg_attr(feature = "openapi", schema(value_type = Vec<Object>))]
        pub was: Vec<Value>,
    }
}

/// The patches that one console has sent lately. The details that it shows may still lack them.
#[derive(Debug, Default)]
pub struct RecentPatches(VecDeque<(SearchId, Value)>);

impl RecentPatches {
    /// Returns the request for a change to the search as it is shown, and remembers its patch. The
    /// same change twice gives the same request.
    pub fn edit(&mut self, shown: &Search, change: &DetailsChange) -> DetailsEdit {
        let patch = json!(change);
        let mut details = json!(shown.details);
        let mut was = vec![fields_of(&details, &patch)];
        for (_, earlier) in self.0.iter().filter(|(search, _)| *search == shown.id) {
            json_patch::merge(&mut details, earlier);
            let values = fields_of(&details, &patch);
            if *earlier != patch && !was.contains(&values) && values != patch {
                was.push(values);
            }
        }

        if self.0.len() == MAX_RECENT_PATCHES {
            self.0.pop_front();
        }
        self.0.push_back((shown.id, patch.clone()));
        DetailsEdit { patch, was }
    }
}

/// Returns the parts of `document` that `patch` would replace, with null for each that is absent.
fn fields_of(document: &Value, patch: &Value) -> Value {
    match (document, patch) {
        (Value::Object(_), Value::Object(changes)) => changes
            .iter()
            .map(|(key, change)| (key.clone(), fields_of(&document[key], change)))
            .collect(),
        _ => document.clone(),
    }
}

#[cfg(test)]
mod tests {
    use stopa_domain::{Category, Position, Timestamp};

    use super::*;
    use crate::{PlanInput, SearchDetails};

    fn search_titled(title: &str) -> Search {
        let place = Position::NULL_ISLAND;
        let details = SearchDetails {
            title: title.into(),
            ..SearchDetails::default()
        };
        let plan = PlanInput::new(place, Category::Hiker);
        Search::new(1.into(), details, plan, place, Timestamp(0))
    }

    #[test]
    fn an_edit_expects_what_is_shown_or_what_the_console_has_sent_since() {
        let shown = search_titled("A");
        let mut recent = RecentPatches::default();
        let mut was = |change| recent.edit(&shown, &change).was;
        let title = |text: &str| DetailsChange::Title(text.into());

        assert_eq!(was(title("B")), [json!({ "title": "A" })]);
        assert_eq!(was(title("B")), [json!({ "title": "A" })], "a second press");
        assert_eq!(
            was(DetailsChange::Wind("1".into(), None)),
            [json!({ "winds": { "1": null } })]
        );
        assert_eq!(
            was(title("C")),
            [json!({ "title": "A" }), json!({ "title": "B" })]
        );
    }
}
