//! Logging in with a password, and reading an invitation from a photo or a pasted link.

use stopa_sync::{Command, InvitationLink};
use stopa_ui::controls::{Field, failure, setter};
use stopa_ui::files::picker;
use stopa_ui::login::LoginForm;
use stopa_ui::t;
use yew::prelude::*;

use super::AppContext;
use crate::bridge::read_code;

#[derive(Properties, PartialEq)]
pub struct LoginProps {
    pub app: AppContext,
    #[prop_or_default]
    pub on_invitation: Callback<InvitationLink>,
    /// Called to go back. It is given when a handler who is logged in moves to a new address.
    #[prop_or_default]
    pub on_cancel: Option<Callback<()>>,
}

/// The login form. The native app also asks for the server's address, or takes an invitation.
#[component]
pub fn Login(props: &LoginProps) -> Html {
    let LoginProps {
        app,
        on_invitation,
        on_cancel,
    } = props;
    let AppContext { bridge, view, .. } = app;
    let typed_server = use_state(|| view.server.clone());
    let has_no_code = use_state(|| false);
    let server = bridge
        .fixed_server
        .clone()
        .unwrap_or_else(|| (*typed_server).clone());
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
                    let text = read_code(file).await;
                    let accepted = text.and_then(|text| on_pasted.emit(text));
                    has_no_code.set(accepted.is_none());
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
        <LoginForm
            {heading}
            on_cancel={on_cancel.clone()}
            action={t!("log-in")}
            {known}
            is_busy={view.is_logging_in}
            problem={view.login_problem.clone()}
            {on_submit}
        >
            if !bridge.is_browser() {
                if on_cancel.is_none() {
                    {picker("invitation", t!("scan-invitation"), "image/*", false, on_photo)}
                    {has_no_code.then(|| failure(t!("no-code-found")))}
                }
                <Field
                    name="server"
                    label={t!("server")}
                    placeholder="stopa.example.org"
                    required=true
                    value={(*typed_server).clone()}
                    on_input={setter(&typed_server)}
                    on_commit={move |text| _ = on_pasted.emit(text)}
                />
            }
        </LoginForm>
    }
}
