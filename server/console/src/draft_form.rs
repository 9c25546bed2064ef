//! A form whose fields write into one draft, which outlives the form.

use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_ui::controls::Field;
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::t;
use yew::prelude::*;

/// Makes the fields and the callbacks of a form whose content is a `T`.
#[derive(Clone)]
pub struct DraftForm<T> {
    key: String,
    /// What the form holds until something is typed.
    untouched: T,
}

/// Returns the form whose draft has this key, and draws the component again when that changes.
#[hook]
pub fn use_draft_form<T>(key: String, untouched: T) -> DraftForm<T>
where
    T: DeserializeOwned + 'static,
{
    use_draft::<Option<T>>(key.clone());
    DraftForm { key, untouched }
}

impl<T: Clone + Serialize + DeserializeOwned + 'static> DraftForm<T> {
    /// Returns what has been entered, if anything has. It includes keys that have come since the last
    /// render.
    pub fn draft(&self) -> Option<T> {
        drafts::read(&self.key)
    }

    /// Returns what the form holds.
    pub fn content(&self) -> T {
        self.draft().unwrap_or_else(|| self.untouched.clone())
    }

    /// Returns a callback that changes the draft.
    pub fn on<V: 'static>(&self, change: impl Fn(&mut T, V) + 'static) -> Callback<V> {
        let form = self.clone();
        Callback::from(move |value| {
            let mut content = form.content();
            change(&mut content, value);
            drafts::write(&form.key, &content);
        })
    }

    /// Returns a callback that forgets the draft.
    pub fn on_clear(&self) -> Callback<()> {
        let key = self.key.clone();
        Callback::from(move |()| drafts::write(&key, &None::<T>))
    }

    /// Draws the text field for one part of the content, with an example of what goes in it.
    pub fn field(
        &self,
        name: &'static str,
        label: String,
        example: &'static str,
        part: fn(&mut T) -> &mut String,
    ) -> Html {
        let value = part(&mut self.content()).clone();
        let on_input = self.on(move |content, text: String| *part(content) = text);
        let placeholder = (!example.is_empty()).then(|| t!("for-example", value = example));
        html! { <Field {name} {label} {placeholder} {value} {on_input} /> }
    }
}
