//! The form that both UIs log in with.

use stopa_protocol::Problem;
use yew::prelude::*;

use crate::controls::{Field, failure, setter, waiting};
use crate::language::{LanguageSwitch, explain};
use crate::t;

#[derive(Properties, PartialEq)]
pub struct LoginProps {
    pub heading: AttrValue,
    pub action: AttrValue,
    /// The demo's login and password.
    #[prop_or_default]
    pub known: Option<(String, String)>,
    pub is_busy: bool,
    pub problem: Option<Problem>,
    /// Given the login and the password.
    pub on_submit: Callback<(String, String)>,
    #[prop_or_default]
    pub on_cancel: Option<Callback<()>>,
    /// Further fields.
    #[prop_or_default]
    pub children: Html,
}

pub fn masthead() -> Html {
    html! { <header><img src="icon.png" alt="" /><h1>{"Stopa"}</h1><LanguageSwitch /></header> }
}

#[component]
pub fn LoginForm(props: &LoginProps) -> Html {
    let login = use_state(String::new);
    let password = use_state(String::new);
    let typed = ((*login).clone(), (*password).clone());
    let onsubmit = props.on_submit.reform(move |event: SubmitEvent| {
        event.prevent_default();
        typed.clone()
    });
    let as_demo = props.known.clone().map(|known| {
        html! { <button type="button" onclick={props.on_submit.reform(move |_| known.clone())}>{t!("log-in-to-demo")}</button> }
    });
    html! {
        <main class="login">
            <form {onsubmit}>
                {masthead()}
                <p>{&props.heading}</p>
                {props.children.clone()}
                <Field name="login" label={t!("login")} autocomplete="username" required=true value={(*login).clone()} on_input={setter(&login)} />
                <Field name="password" label={t!("password")} kind="password" autocomplete="current-password" required=true
                    value={(*password).clone()} on_input={setter(&password)} />
                // Always one node each, or Yew would make the fields above anew.
                {props.problem.as_ref().map(explain).map(failure).unwrap_or_default()}
                {if props.is_busy { waiting(t!("logging-in")) } else { Html::default() }}
                <button class="primary">{&props.action}</button>
                {as_demo}
                {props.on_cancel.as_ref().map(|cancel| html! { <button type="button" onclick={cancel.reform(drop)}>{t!("cancel")}</button> })}
            </form>
        </main>
    }
}
