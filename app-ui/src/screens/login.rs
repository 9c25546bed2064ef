//! Logging in with a password or an invitation, and joining as a guest.

use stopa_sync::{Command, InvitationLink};
use stopa_ui::controls::{Field, failure, setter, waiting};
use stopa_ui::files::picker;
use stopa_ui::language::explain;
use stopa_ui::login::{LoginForm, masthead};
use stopa_ui::t;
use yew::prelude::*;

use super::Handset;
use crate::bridge::read_code;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub handset: Handset,
    #[prop_or_default]
    pub on_invitation: Callback<InvitationLink>,
    /// Given when a handler who is logged in moves to a new address.
    #[prop_or_default]
    pub on_cancel: Option<Callback<()>>,
}

#[component]
pub fn Login(
    Props {
        handset: Handset { bridge, view, .. },
        on_invitation,
        on_cancel,
    }: &Props,
) -> Html {
    let typed = use_state(|| view.server.clone());
    let has_no_code = use_state(|| false);
    let server = bridge
        .fixed_server
        .clone()
        .unwrap_or_else(|| (*typed).clone());
    let on_submit = bridge
        .commands
        .reform(move |(login, password)| Command::LogIn {
            server: server.clone(),
            login,
            password,
        });
    let known = bridge
        .demo
        .as_ref()
        .map(|demo| (demo.handler.clone(), demo.password.clone()));
    // An invitation's link can be pasted in place of the address.
    let on_pasted = on_invitation.filter_reform(|text: String| InvitationLink::parse(&text));
    let on_photo = Callback::from({
        let on_pasted = on_pasted.clone();
        let has_no_code = has_no_code.setter();
        move |files: Vec<web_sys::File>| {
            let on_pasted = on_pasted.clone();
            let has_no_code = has_no_code.clone();
            wasm_bindgen_futures::spawn_local(async move {
                for file in files {
                    has_no_code.set(
                        read_code(file)
                            .await
                            .and_then(|text| on_pasted.emit(text))
                            .is_none(),
                    );
                }
            });
        }
    });
    let heading = if on_cancel.is_some() {
        t!("change-server-heading")
    } else {
        t!("app-heading")
    };
    html! {
        <LoginForm {heading} on_cancel={on_cancel.clone()} action={t!("log-in")} {known} is_busy={view.is_logging_in}
            problem={view.login_problem.clone()} {on_submit}>
            if !bridge.is_browser() {
                if on_cancel.is_none() {
                    {picker("invitation", t!("scan-invitation"), "image/*", false, on_photo)}
                    {has_no_code.then(|| failure(t!("no-code-found")))}
                }
                <Field name="server" label={t!("server")} placeholder="stopa.example.org" required=true
                    value={(*typed).clone()} on_input={setter(&typed)} on_commit={move |text| _ = on_pasted.emit(text)} />
            }
        </LoginForm>
    }
}

#[derive(Properties, PartialEq)]
pub struct JoinProps {
    pub handset: Handset,
    pub link: InvitationLink,
    pub on_cancel: Callback<()>,
}

#[component]
pub fn Join(
    JoinProps {
        handset: Handset { bridge, view, .. },
        link,
        on_cancel,
    }: &JoinProps,
) -> Html {
    let name = use_state(String::new);
    let phone = use_state(String::new);
    let join = Command::Join {
        link: link.clone(),
        name: (*name).clone(),
        phone: (*phone).clone(),
    };
    let onsubmit = bridge.commands.reform(move |event: SubmitEvent| {
        event.prevent_default();
        join.clone()
    });
    html! {
        <main class="login">
            <form {onsubmit}>
                {masthead()}
                if link.is_for_guests {
                    <p>{t!("guest-heading")}</p>
                    <Field name="name" label={t!("name")} autocomplete="name" required=true value={(*name).clone()} on_input={setter(&name)} />
                    <Field name="phone" label={t!("phone")} kind="tel" autocomplete="tel" value={(*phone).clone()} on_input={setter(&phone)} />
                    <p class="hint">{t!("guest-privacy")}</p>
                } else {
                    <p>{t!("invitation-heading", server = link.server.as_str())}</p>
                }
                {view.login_problem.as_ref().map(explain).map(failure).unwrap_or_default()}
                {if view.is_logging_in { waiting(t!("logging-in")) } else { Html::default() }}
                <button class="primary">{if link.is_for_guests { t!("join-search") } else { t!("log-in") }}</button>
                <button type="button" onclick={on_cancel.reform(drop)}>{t!("cancel")}</button>
            </form>
        </main>
    }
}
