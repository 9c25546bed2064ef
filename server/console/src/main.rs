//! The commander's console: one map, and one panel that leads through a search.

mod alerts;
mod api;
mod attendance;
mod banners;
mod casualties;
mod chat;
mod clock;
mod context;
mod days;
mod dialog;
mod draft_form;
mod files;
mod frame;
mod gallery;
mod incident_console;
mod invitation;
mod keys;
mod live;
mod login;
mod map;
mod marks;
mod pages;
mod people;
mod photos;
mod radio;
mod readiness;
mod save_queue;
mod searches;
mod state;
mod steps;
mod stored;
mod tables;
mod tasks;
mod teams;
mod top_bar;
mod track_files;
mod warnings;
mod words;

use stopa_ui::browser;
use stopa_ui::language::Translated;
use yew::prelude::*;

use crate::api::Api;
use crate::context::UnansweredPolls;
use crate::frame::Frame;
use crate::login::LoginScreen;

/// The name under which the browser keeps the login's token.
const TOKEN_SETTING: &str = "stopa-console-token";

/// The root component: the login screen, or the console of the user who is logged in.
#[component]
fn Console() -> Html {
    // The token, or else why the last one stopped working.
    let login = use_state(|| browser::setting(TOKEN_SETTING).ok_or(None));
    let change = use_callback(login.setter(), |next: Result<String, _>, login| {
        browser::set_setting(TOKEN_SETTING, next.as_deref().ok());
        login.set(next);
    });
    let api = use_memo((*login).clone(), |login| {
        login
            .clone()
            .map(|token| Api::new(&token, change.reform(Err)))
    });
    let unanswered = use_reducer_eq(UnansweredPolls::default);
    let screen = match &*api {
        Ok(api) => html! {
            <ContextProvider<UseReducerHandle<UnansweredPolls>> context={unanswered}>
                <Frame api={api.clone()} />
            </ContextProvider<UseReducerHandle<UnansweredPolls>>>
        },
        Err(problem) => {
            html! { <LoginScreen problem={Option::clone(problem)} on_token={change.reform(Ok)} /> }
        }
    };
    html! { <Translated>{screen}</Translated> }
}

fn main() {
    stopa_ui::language::add_desk_texts();
    stopa_ui::start::<Console>();
}
