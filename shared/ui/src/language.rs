//! Czech and English, chosen by the browser's language or by a switch.

use std::cell::Cell;

pub use fluent_bundle::FluentArgs;
use fluent_bundle::{FluentBundle, FluentResource};
use stopa_protocol::Problem;
use yew::prelude::*;

use crate::browser;

const SETTING: &str = "stopa-language";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Czech,
    English,
}

thread_local! {
    static CURRENT: Cell<Language> = Cell::new(Language::preferred());
    static CZECH: FluentBundle<FluentResource> = bundle(Language::Czech, include_str!("../locales/cs.ftl"));
    static ENGLISH: FluentBundle<FluentResource> = bundle(Language::English, include_str!("../locales/en.ftl"));
}

impl Language {
    pub fn current() -> Self {
        CURRENT.get()
    }

    pub fn code(self) -> &'static str {
        if self == Self::Czech { "cs" } else { "en" }
    }

    fn preferred() -> Self {
        let code = browser::setting(SETTING).or_else(|| web_sys::window()?.navigator().language()).unwrap_or_default();
        // Slovaks read Czech with ease.
        if code.starts_with("cs") || code.starts_with("sk") { Self::Czech } else { Self::English }
    }
}

fn bundle(language: Language, source: &str) -> FluentBundle<FluentResource> {
    let mut bundle =
        FluentBundle::new(language.code().parse::<unic_langid::LanguageIdentifier>().into_iter().collect());
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(FluentResource::try_new(source.to_owned()).unwrap_or_else(|(readable, _)| readable));
    bundle
}

/// Use [`t!`](crate::t).
pub fn translate(key: &str, arguments: Option<&FluentArgs>) -> String {
    let bundle = if Language::current() == Language::Czech { &CZECH } else { &ENGLISH };
    bundle.with(|bundle| match bundle.get_message(key).and_then(|message| message.value()) {
        Some(pattern) => bundle.format_pattern(pattern, arguments, &mut Vec::new()).into_owned(),
        None => key.to_owned(),
    })
}

/// The text of a key in the current language: `t!("page-selected", count = 3)`.
#[macro_export]
macro_rules! t {
    ($key:expr) => {
        $crate::language::translate(&$key, None)
    };
    ($key:expr, $($name:ident = $value:expr),+) => {{
        let mut arguments = $crate::language::FluentArgs::new();
        $(arguments.set(stringify!($name), $value);)+
        $crate::language::translate(&$key, Some(&arguments))
    }};
}

/// The name of one of a set, such as a status.
pub fn word(set: &str, value: impl std::fmt::Display) -> String {
    t!(format!("{set}-{value}"))
}

/// What went wrong, and what to do about it.
pub fn explain(problem: &Problem) -> String {
    let code = serde_json::to_value(problem.code).unwrap_or_default();
    t!(format!("error-{}", code.as_str().unwrap_or("unknown")), cause = problem.message.as_str())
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
    let code = Language::current().code();
    web_sys::window().and_then(|window| window.document()?.document_element()?.set_attribute("lang", code).ok());
    html! {
        <ContextProvider<Switch> context={Switch(switch)}>
            <div class="root" key={code}>{props.children.clone()}</div>
        </ContextProvider<Switch>>
    }
}

#[component]
pub fn LanguageSwitch() -> Html {
    let (other, name) = match Language::current() {
        Language::Czech => (Language::English, "English"),
        Language::English => (Language::Czech, "Česky"),
    };
    let onclick = use_context::<Switch>().map(|Switch(switch)| switch.reform(move |_| other));
    html! { <button type="button" class="quiet" lang={other.code()} {onclick}>{name}</button> }
}
