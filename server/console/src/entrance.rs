//! Logging in, and creating the first administrator.

use stopa_protocol::{Credentials, Problem, SHORTEST_PASSWORD, ServerInfo, Session, Setup};
use stopa_ui::controls::{Field, setter};
use stopa_ui::login::LoginForm;
use stopa_ui::{browser, net, t};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Option<Problem>,
    pub on_token: Callback<String>,
}

#[component]
pub fn Entrance(props: &Props) -> Html {
    let info = use_state(|| None::<ServerInfo>);
    let name = use_state(String::new);
    let is_busy = use_state(|| false);
    let problem = use_state(|| props.problem.clone());
    use_effect_with((), {
        let info = info.setter();
        move |()| {
            spawn_local(async move {
                info.set(net::call("GET", "/info", None, net::Body::NONE).await.ok())
            })
        }
    });
    let needs_setup = info.as_ref().is_some_and(|info| info.needs_setup);
    let secret = browser::fragment("setup").filter(|_| needs_setup);

    let on_submit = Callback::from({
        let secret = secret.clone();
        let name = (*name).clone();
        let on_token = props.on_token.clone();
        let is_busy = is_busy.setter();
        let problem = problem.setter();
        move |(login, password)| {
            let (route, body) = match secret.clone() {
                Some(secret) => (
                    "/setup",
                    serde_json::to_string(&Setup {
                        secret,
                        name: name.clone(),
                        login,
                        password,
                    }),
                ),
                None => (
                    "/login",
                    serde_json::to_string(&Credentials {
                        login,
                        password,
                        device: None,
                        attempt: None,
                    }),
                ),
            };
            let is_busy = is_busy.clone();
            let problem = problem.clone();
            let on_token = on_token.clone();
            is_busy.set(true);
            spawn_local(async move {
                match net::call::<Session>("POST", route, None, net::Body::Json(body.ok())).await {
                    Ok(session) => on_token.emit(session.token),
                    Err(refusal) => problem.set(Some(refusal)),
                }
                is_busy.set(false);
            });
        }
    });
    let (heading, action) = match (&secret, needs_setup) {
        (Some(_), _) => (
            t!("setup-heading", count = SHORTEST_PASSWORD),
            t!("setup-action"),
        ),
        (None, true) => (t!("setup-needed"), t!("log-in")),
        (None, false) => (t!("console-heading"), t!("log-in")),
    };
    let known = info
        .as_ref()
        .and_then(|info| info.demo.clone())
        .map(|demo| (demo.commander, demo.password));
    html! {
        <LoginForm {heading} {action} {known} is_busy={*is_busy} problem={(*problem).clone()} {on_submit}>
            if secret.is_some() {
                <Field name="name" label={t!("name")} required=true value={(*name).clone()} on_input={setter(&name)} />
            }
        </LoginForm>
    }
}
