//! The banner of a suspended search, with the teams that have yet to come in.

use stopa_protocol::requests::SetBackBy;
use stopa_protocol::{BackBy, Team};
use stopa_ui::controls::{Button, ButtonKind, Tone};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::dialogs::{Step, opener};
use crate::context::ConsoleContext;

/// Draws since when the search is suspended, the button that resumes it, and a button for each team
/// that is still out. It draws nothing for a search that is running.
pub fn suspension_banner(console: &ConsoleContext) -> Html {
    let Some(search) = console.search() else {
        return Html::default();
    };
    let Some(since) = search.suspended_at() else {
        return Html::default();
    };
    let planned = search
        .resumes_at()
        .map(|at| t!("work-goes-on-at", time = format::recent(at)));
    let mut still_out = console.search_teams();
    still_out.retain(|team| team.back_by.is_some());
    html! {
        <div class={classes!("notice", "suspension", Tone::Warning.class())}>
            <p class="row">
                <span class="grow" role="status">
                    <strong>{t!("suspended-since", time = format::recent(since))}</strong>
                    {" "}{planned}
                </span>
                <Button label={t!("resume-search")} icon={icon!("play")} kind={ButtonKind::Primary}
                    onclick={opener(search, Step::Resume)} />
            </p>
            if !still_out.is_empty() {
                <details class="fold" open=true>
                    <summary>{t!("suspended-not-back")}{" "}{still_out.len()}</summary>
                    <div class="row still-out">
                        {for still_out.into_iter().map(|team| back_button(console, team))}
                    </div>
                </details>
            }
        </div>
    }
}

fn back_button(console: &ConsoleContext, team: &Team) -> Html {
    let label = t!("suspended-is-back", name = team.label());
    let id = team.id;
    let onclick = console.callback(move |console, _| {
        console.send_to_search(
            |search| SetBackBy { search, team: id },
            &BackBy { at: None },
        );
    });
    html! { <Button key={id.to_string()} {label} {onclick} /> }
}
