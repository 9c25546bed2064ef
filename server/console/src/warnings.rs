//! Says when the picture on the screen, or the server's sending, has fallen behind.

use std::collections::BTreeMap;

use stopa_domain::{Channel, Role};
use stopa_ui::controls::failure;
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, Unanswered, use_polled_shared};

const CHANNELS_EVERY_MS: u32 = 10_000;
/// A large call-out keeps a channel busy for a few seconds.
const LATE_AFTER_S: u32 = 30;

#[component]
pub fn Warnings(desk: &Desk) -> Html {
    let route = desk
        .holds(Role::Commander)
        .then(|| "/channels/delays".to_owned());
    let delays = use_polled_shared::<BTreeMap<Channel, u32>>(&desk.api, route, CHANNELS_EVERY_MS);
    let since = use_context::<UseReducerHandle<Unanswered>>().and_then(|routes| routes.since());
    // That there is no connection has been said.
    if !desk.live.is_online {
        return Html::default();
    }
    let late = delays
        .iter()
        .flat_map(|delays| delays.iter())
        .filter(|(_, age)| **age >= LATE_AFTER_S);
    html! {
        <>
            {since.map(|at| failure(t!("figures-stale", time = format::time(at.shifted(desk.live.clock_error_ms)))))}
            {desk.trails.is_stale.then(|| failure(t!("trails-stale")))}
            for (channel, age) in late {
                {failure(t!("channel-late", channel = word("channel", channel), minutes = age.div_ceil(60)))}
            }
        </>
    }
}
