//! The screen that covers all others while the alarm sounds.

use stopa_domain::PageId;
use stopa_sync::{Command, View};
use stopa_ui::chat::{in_words, mark_position};
use stopa_ui::map::Focus;
use stopa_ui::{format, icon, language, t, taps};
use yew::prelude::*;

use super::calls::{answer_buttons, call_details, coming_buttons, leaving_warning};
use super::{AppContext, Tab};

/// How long taps are ignored after an alarm has appeared under a finger that was on its way.
const OPENING_HOLD_MS: u32 = 500;
/// How long taps are ignored after an alarm has closed. A hurried hand answers twice.
const CLOSING_HOLD_MS: u32 = 1000;

/// Ignores taps for a moment whenever an alarm opens, closes or gives way to another.
#[hook]
pub fn use_tap_guard(view: &View) {
    let cause = (view.alarm, view.warning);
    let last_cause = use_mut_ref(|| cause);
    // Not in an effect, which may run only after the new screen has taken a tap.
    match last_cause.replace(cause) {
        last if last == cause => {}
        (None, None) => taps::hold(OPENING_HOLD_MS),
        _ => taps::hold(CLOSING_HOLD_MS),
    }
}

/// Renders the alarm for a page or a test page.
pub fn view(app: &AppContext, page: PageId) -> Html {
    if app.view.is_test(page) {
        return html! {
            <section class="alarm stack" role="alertdialog" aria-label={t!("test-page")}>
                <h1>{icon!("bell-ring")}{t!("test-page")}</h1>
                <p class="brief">{t!("test-page-body")}</p>
                <button class="primary" onclick={app.on_click(Command::Silence { page })}>
                    {t!("stop")}
                </button>
            </section>
        };
    }

    let details = match app.view.call(page) {
        Some(call) => call_details(app, call),
        None => html! { <p>{t!("call-is-coming")}</p> },
    };
    html! {
        <section class="alarm stack" role="alertdialog" aria-label={t!("alarm")}>
            <h1>{icon!("bell-ring")}{t!("alarm")}</h1>
            <div class="brief stack" tabindex="0">{details}</div>
            {leaving_warning(app)}
            {coming_buttons(app, page)}
            {answer_buttons(app, page)}
            <button class="quiet" onclick={app.on_click(Command::Silence { page })}>
                {icon!("volume-x")}{t!("silence")}
            </button>
        </section>
    }
}

/// Renders the alarm for a danger, or for another team's SOS that nobody has acknowledged, if there
/// is one.
pub(super) fn warning(app: &AppContext, navigate: &Callback<Tab>) -> Option<Html> {
    let message = app.view.warning_message()?;
    let title = language::current().warning(message);
    let heed = app.on_click(Command::Heed(message.id));
    let map_button = message.mark.and_then(|mark| mark.fix).map(|fix| {
        let heed = heed.clone();
        let onclick = navigate.reform(move |click| {
            heed.emit(click);
            Tab::Map(Some(Focus::on(fix.position)))
        });
        html! { <button class="primary" {onclick}>{t!("show-on-map")}</button> }
    });
    Some(html! {
        <section class="alarm stack" role="alertdialog" aria-label={title.clone()}>
            <h1>{icon!("triangle-alert")}{title}</h1>
            <div class="brief stack">
                <h2>{format!("{} · {}", message.from.name, format::recent(message.written_at))}</h2>
                <p class="lines">{in_words(message)}<small>{mark_position(message)}</small></p>
            </div>
            {map_button}
            <button onclick={heed}>{t!("understood")}</button>
        </section>
    })
}
