//! The form that both UIs log in with.

use stopa_protocol::Problem;
use yew::prelude::*;

use crate::controls::{Field, failure, setter, waiting};
use crate::language::{LanguageSwitch, explain};
use crate::t;

#[derive(Properties, PartialEq)]
pub struct LoginProps {
    pub heading: AttrValue,
    /// The text of the button that submits.
    pub action: AttrValue,
    /// The demo's login and password.
    #[prop_or_default]
    pub known: Option<(String, String)>,
    pub is_busy: bool,
    pub problem: Option<Problem>,
    /// Called with the login and the password.
    pub on_submit: Callback<(String, String)>,
    /// Called by the button that cancels. With `None`, there is no such button.
    #[prop_or_default]
    pub on_cancel: Option<Callback<()>>,
    /// Further fields, which go above the login.
    #[prop_or_default]
    pub children: Html,
}

/// Renders the header of the login pages: the icon, the name and the switch of language.
pub fn masthead() -> Html {
    html! { <header><img src="icon.png" alt="" /><h1>{"Stopa"}</h1><LanguageSwitch /></header> }
}

/// A form that asks for a login and a password.
#[component]
pub fn LoginForm(props: &LoginProps) -> Html {
    let login = use_state(String::new);
    let password = use_state(String::new);
    let typed = ((*login).clone(), (*password).clone());
    let onsubmit = props.on_submit.reform(move |event: SubmitEvent| {
        event.prevent_default();
        typed.clone()
    });
    let demo_button = props.known.clone().map(|known| {
        let onclick = props.on_submit.reform(move |_| known.clone());
        html! { <button type="button" {onclick}>{t!("log-in-to-demo")}</button> }
    });
    let cancel_button = props.on_cancel.as_ref().map(|cancel| {
        html! { <button type="button" onclick={cancel.reform(drop)}>{t!("cancel")}</button> }
    });

    html! {
        <main class="login">
            <form {onsubmit}>
                {masthead()}
                <p>{&props.heading}</p>
                {props.children.clone()}
                <Field
                    name="login"
                    label={t!("login")}
                    autocomplete="username"
                    required=true
                    value={(*login).clone()}
                    on_input={setter(&login)}
                />
                <Field
                    name="password"
                    label={t!("password")}
                    kind="password"
                    autocomplete="current-password"
                    required=true
                    value={(*password).clone()}
                    on_input={setter(&password)}
                />
                // Always one node each, or Yew would make the fields above anew.
                {props.problem.as_ref().map(explain).map(failure).unwrap_or_default()}
                {if props.is_busy { waiting(t!("logging-in")) } else { Html::default() }}
                <button class="primary">{&props.action}</button>
                {demo_button.unwrap_or_default()}
                {cancel_button.unwrap_or_default()}
            </form>
        </main>
    }
}
