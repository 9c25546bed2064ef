//! Says when the picture on the screen, or the server's sending, has fallen behind.

use std::collections::BTreeSet;

use stopa_domain::{Role, Timestamp};
use stopa_protocol::requests::{
    GetAdvice, GetChannelDelays, GetCoverage, GetIncident, GetLog, ListArrivals, ListCandidates,
    Request,
};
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
    let polls = use_context::<UseReducerHandle<UnansweredPolls>>();
    let now = use_now(console);
    let is_online = console.live.is_online;
    let changed_at = use_memo(is_online, |_| now);
    if !is_online {
        return failure(format!(
            "{} {}",
            t!("console-offline"),
            age(*changed_at, now)
        ));
    }

    let stale = polls.and_then(|polls| stale_figures(console, &polls, now));
    let late = delays
        .iter()
        .flat_map(|delays| delays.iter())
        .filter(|(_, age)| **age >= LATE_AFTER_S)
        .map(|(channel, age)| {
            let channel = word("channel", channel);
            let minutes = age.div_ceil(60);
            failure(t!("channel-late", channel = channel, minutes = minutes))
        });
    html! {
        <>
            {stale}
            {console.trails.is_stale.then(|| failure(t!("trails-stale")))}
            {for late}
        </>
    }
}

/// Says how old the figures on the screen are.
fn age(as_of: Timestamp, now: Timestamp) -> String {
    let age = match now.since(as_of) {
        short if short.as_secs() < 60 => format!("{} s", short.as_secs()),
        long => format::duration(long),
    };
    t!("figures-age", time = format::recent(as_of), age = age)
}

/// Draws which figures are not being refreshed and how old they are, if any are not.
fn stale_figures(
    console: &ConsoleContext,
    polls: &UnansweredPolls,
    now: Timestamp,
) -> Option<Html> {
    let subjects: BTreeSet<_> = polls.routes().map(subject).collect();
    if subjects.is_empty() {
        return None;
    }
    let what = Vec::from_iter(subjects).join(", ");
    let text = match polls.since() {
        Some(at) => {
            let as_of = at.shifted(console.live.clock_error_ms);
            format!("{} {}", t!("figures-stale", what = what), age(as_of, now))
        }
        None => t!("figures-missing", what = what),
    };
    Some(html! { <p class="notice failure stale" role="status">{text}</p> })
}

/// Names what a route's answer is shown as.
fn subject(route: &str) -> String {
    match route {
        GetCoverage::ROUTE => t!("stale-coverage"),
        ListCandidates::ROUTE => t!("stale-candidates"),
        ListArrivals::ROUTE => t!("stale-arrivals"),
        GetAdvice::ROUTE => t!("stale-advice"),
        GetIncident::ROUTE => t!("stale-casualties"),
        GetLog::ROUTE => t!("stale-log"),
        _ => t!("stale-other"),
    }
}
