//! The card of the selected sectors or mark, at the foot of the panel.

use stopa_protocol::Assignment;
use stopa_ui::controls::{Button, ButtonKind, Question};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::sector_card::{heading, marks};
use crate::context::ConsoleContext;
use crate::marks::MarkCard;
use crate::state::{DirectTab, NavigationAction, PlanTab, SelectionAction, Step};
use crate::teams::take_back;

/// Draws the card, if anything is selected that the open step does not show by itself.
pub fn card(console: &ConsoleContext) -> Html {
    let navigation = &console.ui.navigation;
    let edits_sectors = navigation.step == Step::Plan && navigation.plan_tab == PlanTab::Sectors;
    let mark = console.ui.selection.mark;
    let (title, body) = match mark.and_then(|mark| console.live.messages.get(&mark)) {
        Some(message) => (
            crate::marks::heading(console, message),
            html! { <MarkCard console={console.clone()} message={message.clone()} /> },
        ),
        None if edits_sectors || console.selected_sectors().next().is_none() => {
            return Html::default();
        }
        None => (heading(console), sector_actions(console)),
    };
    html! {
        <section class="selected card stack" aria-label={t!("selection")}>
            <header class="row">
                <div class="grow">{title}</div>
                <Button label={t!("clear-selection")} icon={icon!("x")} hides_label=true
                    kind={ButtonKind::Quiet} onclick={console.on_click(SelectionAction::Clear)} />
            </header>
            {body}
        </section>
    }
}

fn sector_actions(console: &ConsoleContext) -> Html {
    let navigation = &console.ui.navigation;
    let shows_teams = navigation.step == Step::Direct && navigation.direct_tab == DirectTab::Teams;
    let can_assign = !console.is_closed() && !console.teams().is_empty();
    let holder = |task: &Assignment| {
        let team = task.user;
        let show = console.callback(move |console, _| console.show_team(team));
        html! {
            <div class="row" key={task.id.to_string()}>
                <button class="quiet" onclick={show}>{icon!("users")}{console.name_of(team)}</button>
                <small class="grow">{&task.sector.name}{" · "}{word("task", task.progress)}</small>
                {take_back(console, task)}
            </div>
        }
    };
    let selected = console.selected_sectors();
    let holders = selected.flat_map(|sector| console.holders(&sector.name));
    // Selecting a sector in the table's tab is the first of two clicks that assign it.
    let show_teams = console.callback(|console, _| {
        console.dispatch(NavigationAction::GoToStep(Step::Direct));
        console.dispatch(NavigationAction::OpenDirectTab(DirectTab::Teams));
    });
    html! {
        <>
            <div>{for holders.map(holder)}</div>
            {crate::tasks::of_sectors(console)}
            if can_assign && shows_teams {
                <p class="next-click">{icon!("pointer")}{" "}{t!("click-team-to-assign")}</p>
            } else if can_assign {
                <button onclick={show_teams}>{icon!("users")}{t!("choose-team")}</button>
            }
            <fieldset class="stack" disabled={console.is_closed()}>{marks(console)}</fieldset>
        </>
    }
}

/// Draws the question whether a team is to go into risky sectors, while it is open.
pub fn risk_question(console: &ConsoleContext) -> Html {
    let Some((team, sectors)) = console.ui.selection.awaiting_sending.clone() else {
        return Html::default();
    };
    let text = t!(
        "risky-question",
        team = console.name_of(team),
        sectors = console.risky_among(&sectors).join(", ")
    );
    let on_confirm = console.callback(move |console, ()| console.assign_unasked(team, &sectors));
    let on_cancel = console.on_action(|()| SelectionAction::AskBeforeSending(None));
    html! { <Question {text} answer={t!("send-anyway")} {on_confirm} {on_cancel} /> }
}
