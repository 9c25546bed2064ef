//! Czech and English, chosen by the browser's language or by a switch.

use std::cell::Cell;

use stopa_protocol::Problem;
use stopa_texts::Language;
pub use stopa_texts::text;
use yew::prelude::*;

use crate::browser;

const SETTING: &str = "stopa-language";

thread_local! {
    static CURRENT: Cell<Language> = Cell::new(preferred());
}

pub fn current() -> Language {
    CURRENT.get()
}

fn preferred() -> Language {
    Language::of(
        &browser::setting(SETTING)
            .or_else(|| web_sys::window()?.navigator().language())
            .unwrap_or_default(),
    )
}

/// The text of a key in the current language: `t!("page-ticked", count = 3)`.
#[macro_export]
macro_rules! t {
    ($($key_and_arguments:tt)+) => {
        $crate::language::text!($crate::language::current(), $($key_and_arguments)+)
    };
}

/// The name of one of a set, such as a status.
pub fn word(set: &str, value: impl std::fmt::Display) -> String {
    current().word(set, value)
}

/// What went wrong, and what to do about it.
pub fn explain(problem: &Problem) -> String {
    let key = format!("error-{}", spelling(&problem.code));
    t!(key, cause = problem.message.as_str())
}

/// How a variant of the protocol is spelled in JSON, and so in the keys of its texts.
pub fn spelling(variant: &impl serde::Serialize) -> String {
    serde_json::to_value(variant)
        .ok()
        .and_then(|value| value.as_str().map(String::from))
        .unwrap_or_default()
}

#[derive(Clone, PartialEq)]
struct Switch(Callback<Language>);

/// Builds its children anew when the language changes, so state that must last belongs above it.
#[component]
pub fn Translated(props: &html::ChildrenProps) -> Html {
    let render = use_force_update();
    let switch = use_callback((), move |language: Language, ()| {
        CURRENT.set(language);
        browser::set_setting(SETTING, Some(language.code()));
        render.force_update();
    });
    let code = current().code();
    web_sys::window().and_then(|window| {
        window
            .document()?
            .document_element()?
            .set_attribute("lang", code)
            .ok()
    });
    html! {
        <ContextProvider<Switch> context={Switch(switch)}>
            <div class="root" key={code}>{props.children.clone()}</div>
        </ContextProvider<Switch>>
    }
}

#[component]
pub fn LanguageSwitch() -> Html {
    let (other, name) = match current() {
        Language::Czech => (Language::English, "English"),
        Language::English => (Language::Czech, "Česky"),
    };
    let onclick = use_context::<Switch>().map(|Switch(switch)| switch.reform(move |_| other));
    html! { <button type="button" class="quiet" lang={other.code()} {onclick}>{name}</button> }
}
