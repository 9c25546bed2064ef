//! Czech and English, chosen by the browser's language or by a switch.

use std::cell::Cell;

use stopa_protocol::Problem;
pub use stopa_texts::{Language, add_desk_texts, text};
use yew::prelude::*;

use crate::browser;

const LANGUAGE_SETTING: &str = "stopa-language";

thread_local! {
    static CURRENT: Cell<Language> = Cell::new(preferred());
}

/// Returns the language that the UI is in.
pub fn current() -> Language {
    CURRENT.get()
}

/// Returns the language that the user has chosen, or else the browser's.
fn preferred() -> Language {
    let tag =
        browser::setting(LANGUAGE_SETTING).or_else(|| web_sys::window()?.navigator().language());
    Language::of(&tag.unwrap_or_default())
}

/// Returns the text of a key in the current language: `t!("page-ticked", count = 3)`.
#[macro_export]
macro_rules! t {
    ($($key_and_arguments:tt)+) => {
        $crate::language::text!($crate::language::current(), $($key_and_arguments)+)
    };
}

/// Returns the name of one value of a set, such as a status, in the current language.
pub fn word(set: &str, value: impl std::fmt::Display) -> String {
    current().word(set, value)
}

/// Returns a text that says what went wrong, and what to do about it.
pub fn explain(problem: &Problem) -> String {
    let key = format!("error-{}", spelling(&problem.code));
    t!(key, cause = problem.message.as_str())
}

/// Returns how a variant of the protocol is spelled in JSON, and so in the keys of its texts.
pub fn spelling(variant: &impl serde::Serialize) -> String {
    serde_json::to_value(variant)
        .ok()
        .and_then(|value| value.as_str().map(String::from))
        .unwrap_or_default()
}

/// The context by which a [`LanguageSwitch`] changes the language.
#[derive(Clone, PartialEq)]
struct Switch {
    language: Language,
    on_change: Callback<Language>,
}

/// The component that everything translated goes in.
///
/// Its children keep their state when the language changes, and those that call [`use_language`]
/// are drawn again.
#[component]
pub fn Translated(props: &html::ChildrenProps) -> Html {
    let render = use_force_update();
    let follow_browser = Callback::from({
        let render = render.clone();
        move |_| {
            CURRENT.set(preferred());
            render.force_update();
        }
    });
    browser::use_window_event("languagechange", follow_browser);
    let on_change = use_callback((), move |language: Language, ()| {
        CURRENT.set(language);
        browser::set_setting(LANGUAGE_SETTING, Some(language.code()));
        render.force_update();
    });
    let language = current();
    let document = web_sys::window().and_then(|window| window.document());
    if let Some(root) = document.and_then(|document| document.document_element()) {
        root.set_attribute("lang", language.code()).ok();
    }
    html! {
        <ContextProvider<Switch> context={Switch { language, on_change }}>
            <div class="root">{props.children.clone()}</div>
        </ContextProvider<Switch>>
    }
}

/// Returns the current language, and draws the component again when it changes.
#[hook]
pub fn use_language() -> Language {
    use_context::<Switch>().map_or_else(current, |switch| switch.language)
}

/// A button that changes to the other language.
#[component]
pub fn LanguageSwitch() -> Html {
    let (other, name) = match current() {
        Language::Czech => (Language::English, "English"),
        Language::English => (Language::Czech, "Česky"),
    };
    let onclick = use_context::<Switch>().map(|switch| switch.on_change.reform(move |_| other));
    html! {
        <button type="button" class="quiet item" lang={other.code()} {onclick}>
            {crate::icon!("languages")}{name}
        </button>
    }
}
