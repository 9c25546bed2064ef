use stopa_sync::Command;
use stopa_ui::controls::{Field, setter};
use stopa_ui::login::LoginForm;
use stopa_ui::t;
use yew::prelude::*;

use super::Handset;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub handset: Handset,
    /// Given when a handler who is logged in moves to a new address.
    #[prop_or_default]
    pub on_cancel: Option<Callback<()>>,
}

#[component]
pub fn Login(Props { handset: Handset { bridge, view, .. }, on_cancel }: &Props) -> Html {
    let typed = use_state(|| view.server.clone());
    let server = bridge.fixed_server.clone().unwrap_or_else(|| (*typed).clone());
    let on_submit =
        bridge.commands.reform(move |(login, password)| Command::LogIn { server: server.clone(), login, password });
    let known = bridge.demo.as_ref().map(|demo| (demo.handler.clone(), demo.password.clone()));
    html! {
        <LoginForm heading={if on_cancel.is_some() { t!("change-server-heading") } else { t!("app-heading") }} on_cancel={on_cancel.clone()} action={t!("log-in")} {known} is_busy={view.is_logging_in}
            problem={view.login_problem.clone()} {on_submit}>
            if !bridge.is_browser() {
                <Field name="server" label={t!("server")} placeholder="stopa.example.org" required=true
                    value={(*typed).clone()} on_input={setter(&typed)} />
            }
        </LoginForm>
    }
}
