//! The account, the language and logging out.

use stopa_sync::Command;
use stopa_ui::controls::{failure, setter};
use stopa_ui::language::LanguageSwitch;
use stopa_ui::t;
use yew::prelude::*;

use super::Handset;

#[component]
pub fn Menu(handset: &Handset) -> Html {
    let (view, is_confirming) = (&handset.view, use_state(|| false));
    let is_moving = use_state(|| false);
    if *is_moving {
        return html! { <super::login::Login handset={handset.clone()} on_cancel={setter(&is_moving).reform(|()| false)} /> };
    }
    html! {
        <main class="screen stack">
            <h2>{view.account.as_ref().map(|account| account.name.clone())}</h2>
            <p class="hint">{&view.server}</p>
            if view.rejected_records > 0 {
                <p class="notice">{t!("records-rejected", count = view.rejected_records)}</p>
            }
            <button onclick={handset.on_click(Command::Refresh)}>{t!("reconnect")}</button>
            if !handset.bridge.is_browser() {
                <button onclick={setter(&is_moving).reform(|_| true)}>{t!("change-server")}</button>
            }
            <LanguageSwitch />
            if *is_confirming {
                <p class="notice">{t!("log-out-warning")}</p>
                {(view.backlog > 0).then(|| failure(t!("log-out-backlog", count = view.backlog)))}
                <div class="actions">
                    <button class="danger" onclick={handset.on_click(Command::LogOut)}>{t!("log-out")}</button>
                    <button onclick={setter(&is_confirming).reform(|_| false)}>{t!("cancel")}</button>
                </div>
            } else {
                <button class="danger" onclick={setter(&is_confirming).reform(|_| true)}>{t!("log-out")}</button>
            }
        </main>
    }
}
