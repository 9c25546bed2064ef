//! The handler's screens. They run in the Tauri shell and in a browser, and only `bridge` knows
//! which.

mod bridge;
mod screens;

use std::rc::Rc;

use stopa_protocol::TrailPoint;
use stopa_sync::atlas::Maps;
use stopa_sync::{Checks, Update, View};
use stopa_ui::controls::{failure, setter};
use stopa_ui::language::Translated;
use stopa_ui::siren::Siren;
use stopa_ui::t;
use yew::prelude::*;

use crate::bridge::Bridge;
use crate::screens::{AppContext, Screens};

/// The root component. It starts the bridge, and keeps the latest of each kind of update.
#[component]
fn App() -> Html {
    let view = use_state(|| None::<Rc<View>>);
    let trail = use_state(Rc::<Vec<TrailPoint>>::default);
    let bridge = use_state(|| None::<Result<Bridge, String>>);
    let maps = use_state_eq(Rc::<Maps>::default);
    let checks = use_state_eq(Rc::<Checks>::default);
    let is_open_elsewhere = use_state(|| false);
    use_effect_with((), {
        let on_wait = setter(&is_open_elsewhere).reform(|()| true);
        let view = view.setter();
        let trail = trail.setter();
        let bridge = bridge.setter();
        let maps = maps.setter();
        let checks = checks.setter();
        let on_update = Callback::from(move |update| match update {
            Update::View(new) => view.set(Some(Rc::from(new))),
            Update::Trail(points) => trail.set(Rc::new(points)),
            Update::Maps(new) => maps.set(Rc::new(new)),
            Update::Checks(new) => checks.set(Rc::new(new)),
        });
        move |()| {
            wasm_bindgen_futures::spawn_local(async move {
                bridge.set(Some(Bridge::start(on_update, on_wait).await))
            })
        }
    });

    let screen = match (&*bridge, &*view) {
        (Some(Ok(bridge)), Some(view)) => {
            let app = AppContext {
                bridge: bridge.clone(),
                language: stopa_ui::language::current(),
                view: Rc::clone(view),
                trail: Rc::clone(&trail),
                maps: Rc::clone(&maps),
                checks: Rc::clone(&checks),
            };
            html! { <Screens ..app /> }
        }
        (Some(Err(cause)), _) => failure(t!("cannot-start", cause = cause.as_str())),
        _ if *is_open_elsewhere => failure(t!("open-in-another-tab")),
        _ => html! { <div class="loading"><p class="waiting">{"Stopa"}</p></div> },
    };
    html! {
        <>
            <Siren is_on={view.as_ref().is_some_and(|view| view.sounds())} />
            <Translated>{screen}</Translated>
        </>
    }
}

fn main() {
    stopa_ui::start::<App>();
}
