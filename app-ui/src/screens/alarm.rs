//! The screen that covers all others while the alarm sounds.

use stopa_protocol::Call;
use stopa_sync::Command;
use stopa_ui::t;
use yew::prelude::*;

use super::Handset;
use super::calls::{answers, brief};

pub fn view(handset: &Handset, call: &Call) -> Html {
    html! {
        <section class="alarm stack" role="alertdialog" aria-label={t!("alarm")}>
            <h1>{t!("alarm")}</h1>
            <div class="brief stack">{brief(handset, call)}</div>
            {answers(handset, call)}
            <button onclick={handset.on_click(Command::Silence { page: call.page.id })}>{t!("silence")}</button>
        </section>
    }
}
