//! The list of a search's periods, and the buttons that end one or begin the next.

use stopa_protocol::{Period, Search};
use stopa_ui::controls::{Button, ButtonKind};
use stopa_ui::icons::Icon;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::dialogs::{Step, opener};

/// Draws the periods, each with its times and its commander.
pub fn period_list(search: &Search) -> Html {
    let line = |period: &Period| {
        let start = format::recent(period.started_at);
        let times = match period.ended_at {
            Some(end) if format::local_day(end) == format::local_day(period.started_at) => {
                format!("{start} – {}", format::time(end))
            }
            Some(end) => format!("{start} – {}", format::day_and_time(end)),
            None => t!("period-running", time = start),
        };
        html! {
            <li>
                {times}{" · "}{&period.commander}
                if period.is_reopening {
                    {" · "}{t!("period-reopened")}
                }
            </li>
        }
    };
    html! {
        <div class="periods">
            <small>{t!("periods")}</small>
            <ol>{for search.periods.iter().map(line)}</ol>
        </div>
    }
}

/// Draws the buttons that suspend or resume an open search, and that hand it over.
pub fn period_buttons(search: &Search, kind: ButtonKind, class: Classes) -> Html {
    let button = |label: String, icon: Icon, step: Step| {
        html! { <Button {label} {icon} {kind} class={class.clone()} onclick={opener(search, step)} /> }
    };
    html! {
        <>
            if search.is_suspended() {
                {button(t!("resume-search"), icon!("play"), Step::Resume)}
                {button(t!("suspend-change-time"), icon!("clock"), Step::Suspend)}
            } else {
                {button(t!("suspend-search"), icon!("pause"), Step::Suspend)}
            }
            {button(t!("hand-command-over"), icon!("arrow-right-left"), Step::Handover)}
        </>
    }
}
