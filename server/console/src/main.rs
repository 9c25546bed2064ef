//! The commander's console: one map, and one panel that leads through a search.

mod alerts;
mod api;
mod cases;
mod casualties;
mod chart;
mod chat;
mod desk;
mod entrance;
mod files;
mod frame;
mod invitation;
mod keys;
mod live;
mod people;
mod radio;
mod radio_channels;
mod readiness;
mod station;
mod steps;
mod tables;
mod top_bar;
mod track_files;
mod warnings;

use stopa_ui::browser;
use stopa_ui::language::Translated;
use yew::prelude::*;

use crate::api::Api;
use crate::desk::Unanswered;
use crate::entrance::Entrance;
use crate::frame::Frame;

const TOKEN: &str = "stopa-console-token";

#[component]
fn Console() -> Html {
    // The token, or else why the last one stopped working.
    let login = use_state(|| browser::setting(TOKEN).ok_or(None));
    let change = use_callback(login.setter(), |next: Result<String, _>, login| {
        browser::set_setting(TOKEN, next.as_deref().ok());
        login.set(next);
    });
    let api = use_memo((*login).clone(), |login| {
        login
            .clone()
            .map(|token| Api::new(&token, change.reform(Err)))
    });
    let unanswered = use_reducer_eq(Unanswered::default);
    let screen = match &*api {
        Ok(api) => html! {
            <ContextProvider<UseReducerHandle<Unanswered>> context={unanswered}>
                <Frame api={api.clone()} />
            </ContextProvider<UseReducerHandle<Unanswered>>>
        },
        Err(problem) => {
            html! { <Entrance problem={Option::clone(problem)} on_token={change.reform(Ok)} /> }
        }
    };
    html! { <Translated>{screen}</Translated> }
}

fn main() {
    stopa_ui::start::<Console>();
}
