//! Says when the picture on the screen, or the server's sending, has fallen behind.

use stopa_domain::Role;
use stopa_protocol::requests::GetChannelDelays;
use stopa_ui::controls::failure;
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::{ConsoleContext, UnansweredPolls, use_polled_shared};

const CHANNELS_EVERY_MS: u32 = 10_000;
/// How long a channel may be behind before it counts as late. A large call-out keeps one busy for a
/// few seconds.
const LATE_AFTER_S: u32 = 30;

/// The warnings about a lost connection, polls that get no answer, stale trails and late channels.
#[component]
pub fn Warnings(console: &ConsoleContext) -> Html {
    let request = console
        .has_role(Role::Commander)
        .then_some(GetChannelDelays {});
    let delays = use_polled_shared(&console.api, request, CHANNELS_EVERY_MS);
    let since =
        use_context::<UseReducerHandle<UnansweredPolls>>().and_then(|routes| routes.since());
    let now = use_now(console);
    if !console.live.is_online {
        return failure(t!("console-offline"));
    }
    let stale = since.map(|at| {
        let at = at.shifted(console.live.clock_error_ms);
        let age = format::duration(now.since(at));
        failure(t!("figures-stale", time = format::time(at), age = age))
    });
    let late = delays
        .iter()
        .flat_map(|delays| delays.iter())
        .filter(|(_, age)| **age >= LATE_AFTER_S);
    html! {
        <>
            {stale}
            {console.trails.is_stale.then(|| failure(t!("trails-stale")))}
            for (channel, age) in late {
                {failure(t!("channel-late", channel = word("channel", channel), minutes = age.div_ceil(60)))}
            }
        </>
    }
}
