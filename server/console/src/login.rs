//! Logging in, and creating the first administrator.

use stopa_protocol::requests::{GetServerInfo, LogIn, SetUpServer};
use stopa_protocol::{Credentials, MIN_PASSWORD_CHARS, Problem, ServerInfo, Setup};
use stopa_ui::controls::{Field, failure, setter};
use stopa_ui::drafts::use_draft;
use stopa_ui::language::use_language;
use stopa_ui::login::LoginForm;
use stopa_ui::{browser, t};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::api::{get_without_token, send_without_token};
use crate::save_queue::LOST_DRAFT;

#[derive(Properties, PartialEq)]
pub struct LoginScreenProps {
    /// Why the last login ended, if the server ended it.
    pub problem: Option<Problem>,
    /// Called with the token once the user has logged in.
    pub on_token: Callback<String>,
}

/// The login form. On a new server, and with the setup link's secret, it creates the first
/// administrator.
#[component]
pub fn LoginScreen(props: &LoginScreenProps) -> Html {
    use_language();
    let info = use_state(|| None::<ServerInfo>);
    let name = use_state(String::new);
    let is_busy = use_state(|| false);
    let lost_changes = use_draft::<usize>(LOST_DRAFT.into());
    let problem = use_state(|| props.problem.clone());
    use_effect_with(browser::fragment("setup"), {
        let info = info.setter();
        move |_| {
            spawn_local(async move { info.set(get_without_token(GetServerInfo {}).await.ok()) })
        }
    });
    // A setup link that is pasted into an open tab loads no page.
    let redraw = use_force_update();
    browser::use_window_event("hashchange", Callback::from(move |_| redraw.force_update()));
    let needs_setup = info.as_ref().is_some_and(|info| info.needs_setup);
    let secret = browser::fragment("setup").filter(|_| needs_setup);

    let on_submit = Callback::from({
        let secret = secret.clone();
        let name = (*name).clone();
        let on_token = props.on_token.clone();
        let is_busy = is_busy.setter();
        let problem = problem.setter();
        move |(login, password): (String, String)| {
            let secret = secret.clone();
            let name = name.clone();
            let is_busy = is_busy.clone();
            let problem = problem.clone();
            let on_token = on_token.clone();
            is_busy.set(true);
            spawn_local(async move {
                let session = match secret {
                    Some(secret) => {
                        let setup = Setup {
                            secret,
                            name,
                            login,
                            password,
                        };
                        send_without_token(SetUpServer {}, &setup).await
                    }
                    None => {
                        let credentials = Credentials {
                            login,
                            password,
                            device: None,
                            attempt: None,
                        };
                        send_without_token(LogIn {}, &credentials).await
                    }
                };
                match session {
                    Ok(session) => on_token.emit(session.token),
                    Err(refusal) => problem.set(Some(refusal)),
                }
                is_busy.set(false);
            });
        }
    });
    let (heading, action) = match (&secret, needs_setup) {
        (Some(_), _) => (
            t!("setup-heading", count = MIN_PASSWORD_CHARS),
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
            if *lost_changes > 0 {
                {failure(t!("changes-lost", count = *lost_changes))}
            }
            if secret.is_some() {
                <Field name="name" label={t!("name")} required=true value={(*name).clone()} on_input={setter(&name)} />
            }
        </LoginForm>
    }
}
