//! The screen that covers all others while the alarm sounds.

use stopa_domain::PageId;
use stopa_sync::Command;
use stopa_ui::t;
use yew::prelude::*;

use super::Handset;
use super::calls::{answers, brief};

pub fn view(handset: &Handset, page: PageId) -> Html {
    let call = handset.view.calls.iter().find(|call| call.page.id == page);
    html! {
        <section class="alarm stack" role="alertdialog" aria-label={t!("alarm")}>
            <h1>{t!("alarm")}</h1>
            <div class="brief stack">{call.map_or_else(|| html! { <p>{t!("call-is-coming")}</p> }, |call| brief(handset, call))}</div>
            {answers(handset, page, true)}
            <button onclick={handset.on_click(Command::Silence { page })}>{t!("silence")}</button>
        </section>
    }
}
