use stopa_sync::Command;
use stopa_ui::controls::{Field, setter};
use stopa_ui::login::LoginForm;
use stopa_ui::t;
use yew::prelude::*;

use super::Handset;

#[component]
pub fn Login(Handset { bridge, view, .. }: &Handset) -> Html {
    let typed = use_state(|| view.server.clone());
    let server = bridge.fixed_server.clone().unwrap_or_else(|| (*typed).clone());
    let on_submit =
        bridge.commands.reform(move |(login, password)| Command::LogIn { server: server.clone(), login, password });
    let known = bridge.demo.as_ref().map(|demo| (demo.handler.clone(), demo.password.clone()));
    html! {
        <LoginForm heading={t!("app-heading")} action={t!("log-in")} {known} is_busy={view.is_logging_in}
            problem={view.login_problem.clone()} {on_submit}>
            if !bridge.is_browser() {
                <Field name="server" label={t!("server")} placeholder="stopa.example.org" required=true
                    value={(*typed).clone()} on_input={setter(&typed)} />
            }
        </LoginForm>
    }
}
