//! The banners: those over the map, and the notices that show on every screen.

use gloo_timers::callback::Timeout;
use stopa_domain::Role;
use stopa_ui::controls::{Button, ButtonKind, Confirm, waiting};
use stopa_ui::language::explain;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::days::suspension_banner;
use crate::map::tools;
use crate::marks::MarkBanner;
use crate::save_queue::use_backlog;
use crate::state::{ReviewAction, StatusAction, UndoOffer};
use crate::warnings::Warnings;

const UNDO_OFFER_MS: u32 = 15_000;

/// Draws the banners over the map: the replay or a suspension, and progress or the tool's prompt.
pub fn banners(console: &ConsoleContext) -> Html {
    html! {
        <div class="banners">
            if let Some(moment) = console.ui.review.replay {
                <p class="notice row" role="status">
                    <strong class="grow">{t!("replay", time = format::day_and_time(moment))}</strong>
                    <button onclick={console.on_click(ReviewAction::SetReplay(None))}>
                        {t!("replay-end")}
                    </button>
                </p>
            } else {
                {suspension_banner(console)}
            }
            <PlanProgress ..console.clone() />
            {tools::prompt(console)}
        </div>
    }
}

/// The note that a plan is being made. None is while changes cannot reach the server.
#[component]
fn PlanProgress(console: &ConsoleContext) -> Html {
    let backlog = use_backlog(&console.saves);
    html! {
        if console.is_planning() && backlog.failure.is_none() {
            {waiting(t!("planning"))}
        }
    }
}

/// What is wrong or under way, whichever screen is open. The notices lie over the screen, so that
/// they move no button.
#[component]
pub fn Notices(console: &ConsoleContext) -> Html {
    let status = &console.ui.status;
    use_effect_with(status.undo_offer.clone(), {
        let end = console.on_action(|()| StatusAction::OfferUndo(None));
        move |offer| {
            let timer = offer
                .as_ref()
                .map(|_| Timeout::new(UNDO_OFFER_MS, move || end.emit(())));
            move || drop(timer)
        }
    });
    let refusal = status.problem.as_ref().map(|problem| {
        html! {
            <p class="notice failure row" role="alert">
                <span class="grow">{explain(problem)}</span>
                <Button label={t!("close")} icon={icon!("x")} hides_label=true kind={ButtonKind::Quiet}
                    onclick={console.on_click(StatusAction::ClearProblem)} />
            </p>
        }
    });
    let toast = status
        .undo_offer
        .as_ref()
        .map(|offer| toast(console, offer));
    html! {
        <div class="notices">
            {toast.unwrap_or_default()}
            {status.progress.clone().map(waiting).unwrap_or_default()}
            {refusal.unwrap_or_default()}
            <UnsavedChanges ..console.clone() />
            <Warnings ..console.clone() />
            if console.has_role(Role::Commander) {
                <MarkBanner ..console.clone() />
            }
        </div>
    }
}

fn toast(console: &ConsoleContext, offer: &UndoOffer) -> Html {
    let undo = offer.undo.clone();
    let onclick = console.callback(move |console, _| {
        console.dispatch(StatusAction::OfferUndo(None));
        undo.emit(());
    });
    html! {
        <p class="toast row" role="status">
            <span class="grow">{&offer.text}</span>
            <Button label={t!("take-it-back")} icon={icon!("undo-2")} {onclick} />
        </p>
    }
}

/// The notice of changes that have failed and are being sent again.
#[component]
fn UnsavedChanges(console: &ConsoleContext) -> Html {
    let backlog = use_backlog(&console.saves);
    browser::use_warning_on_leaving(backlog.count > 0);
    let retry = console.callback(|console, ()| console.saves.retry_now());
    browser::use_window_event("online", retry.reform(drop));
    use_effect_with(console.live.is_online, {
        let retry = retry.clone();
        move |_| retry.emit(())
    });

    let Some(failure) = backlog.failure else {
        return Html::default();
    };
    html! {
        <div class="notice failure row unsaved" role="alert">
            <span class="grow">
                <strong>{t!("changes-unsaved", count = backlog.count)}</strong>
                {" "}{explain(&failure)}
            </span>
            <Button label={t!("retry-now")} onclick={retry.reform(drop)} />
            <Confirm label={t!("give-up")} question={t!("give-up-question")}
                answer={t!("give-up-confirm")} kind={ButtonKind::Quiet}
                on_confirm={console.callback(|console, ()| console.saves.give_up())} />
        </div>
    }
}
