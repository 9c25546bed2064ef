//! The screen that covers all others while the alarm sounds.

use stopa_domain::PageId;
use stopa_sync::Command;
use stopa_ui::t;
use yew::prelude::*;

use super::Handset;
use super::calls::{answers, brief};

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
            {answers(handset, page, true)}
            <button onclick={handset.on_click(Command::Silence { page })}>{t!("silence")}</button>
        </section>
    }
}
