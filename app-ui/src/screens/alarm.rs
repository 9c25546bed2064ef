//! The screen that covers all others while the alarm sounds.

use stopa_domain::PageId;
use stopa_sync::Command;
use stopa_ui::chat::{in_words, whereabouts};
use stopa_ui::map::Focus;
use stopa_ui::{format, language, t};
use yew::prelude::*;

use super::calls::{answers, brief, what_accepting_costs};
use super::{Handset, Tab};

pub fn view(handset: &Handset, page: PageId) -> Html {
    if handset.view.is_test(page) {
        return html! {
            <section class="alarm stack" role="alertdialog" aria-label={t!("test-page")}>
                <h1>{t!("test-page")}</h1>
                <p class="brief">{t!("test-page-body")}</p>
                <button class="primary" onclick={handset.on_click(Command::Silence { page })}>{t!("stop")}</button>
            </section>
        };
    }
    let call = handset.view.call(page);
    html! {
        <section class="alarm stack" role="alertdialog" aria-label={t!("alarm")}>
            <h1>{t!("alarm")}</h1>
            <div class="brief stack">{call.map_or_else(|| html! { <p>{t!("call-is-coming")}</p> }, |call| brief(handset, call))}</div>
            {what_accepting_costs(handset)}
            {answers(handset, page, true)}
            <button onclick={handset.on_click(Command::Silence { page })}>{t!("silence")}</button>
        </section>
    }
}

/// A danger, or another team's SOS that nobody has acknowledged.
pub(super) fn warning(handset: &Handset, go: &Callback<Tab>) -> Option<Html> {
    let message = handset.view.warning_message()?;
    let title = language::current().warning(message);
    let heed = handset.on_click(Command::Heed(message.id));
    let show = message.mark.and_then(|mark| mark.fix).map(|fix| {
        let heed = heed.clone();
        go.reform(move |click| {
            heed.emit(click);
            Tab::Map(Some(Focus::on(fix.position)))
        })
    });
    Some(html! {
        <section class="alarm stack" role="alertdialog" aria-label={title.clone()}>
            <h1>{title}</h1>
            <div class="brief stack">
                <h2>{format!("{} · {}", message.from.name, format::recent(message.written_at))}</h2>
                <p>{whereabouts(message)}{" "}{in_words(message)}</p>
            </div>
            {show.map(|onclick| html! { <button class="primary" {onclick}>{t!("show-on-map")}</button> })}
            <button onclick={heed}>{t!("understood")}</button>
        </section>
    })
}
