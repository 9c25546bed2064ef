//! Hooks that draw a component again as time passes.
//!
//! The time is not part of [`ConsoleContext`], where each tick would draw every component. A
//! component whose view depends on the time calls one of these hooks. A callback reads
//! [`ConsoleContext::now`] when it runs.

use gloo_timers::callback::Interval;
use stopa_domain::Timestamp;
use stopa_ui::{browser, format};
use yew::prelude::*;

use crate::context::ConsoleContext;

const DAY_CHECK_MS: u32 = 5000;

/// Returns the time by the server's clock, and draws the component again every few seconds.
#[hook]
pub fn use_now(console: &ConsoleContext) -> Timestamp {
    let local_now = browser::use_clock();
    local_now.shifted(console.live.clock_error_ms)
}

/// Draws the component again after midnight, when [`format::recent`] starts to add the day to
/// yesterday's times.
#[hook]
pub fn use_redraw_at_midnight() {
    let day = use_state_eq(format::today);
    use_effect_with(day.setter(), |day| {
        let day = day.clone();
        let checking = Interval::new(DAY_CHECK_MS, move || day.set(format::today()));
        move || drop(checking)
    });
}
