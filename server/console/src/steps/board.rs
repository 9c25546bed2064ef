//! Those who have been paged, and what became of it.

use std::time::Duration;

use stopa_domain::UserId;
use stopa_protocol::{Paging, PagingResult};
use stopa_ui::controls::phone_link;
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, Recipient};

const PHONE_THEM_AFTER: Duration = Duration::from_secs(3 * 60);

pub fn page(desk: &Desk, recipients: Vec<UserId>) {
    let Some(search) = desk.work.search else { return };
    desk.change(|work| work.problem = None);
    desk.ask(
        desk.api.send("POST", format!("/searches/{search}/pages"), &Paging { recipients }),
        |desk, result: PagingResult| {
            let names: Vec<_> = result.refused.iter().map(|&user| desk.name_of(user)).collect();
            if !names.is_empty() {
                desk.object(t!("not-paged", names = names.join(", ")));
            }
            // The board is at the top, and the button that was pressed may be far below it.
            let panel = web_sys::window().and_then(|window| window.document()?.query_selector(".step").ok()?);
            panel.inspect(|panel| panel.set_scroll_top(0));
        },
    );
}

pub fn board(desk: &Desk) -> Html {
    let recipients = desk.recipients();
    html! {
        if !recipients.is_empty() {
            <section class="card board">
                <h2>{t!("board", coming = desk.teams().len(), paged = recipients.len())}</h2>
                <ul class="list">{for recipients.iter().map(|recipient| row(desk, recipient))}</ul>
            </section>
        }
    }
}

fn row(desk: &Desk, Recipient { page, presence, .. }: &Recipient) -> Html {
    let (id, user, has_joined) = (page.id, page.user, page.state.has_joined());
    let state = if page.has_expired(desk.now) { "expired" } else { page.state.as_str() };
    let is_overdue = page.state.awaits_answer() && desk.now.since(page.sent_at) > PHONE_THEM_AFTER && !desk.is_closed();
    let cancel = desk.on(move |desk, _| desk.tell("DELETE", &format!("/pages/{id}"), &()));
    html! {
        <li key={id.to_string()}>
            <div class="row">
                <strong class="grow">{&presence.name}</strong>
                <span class={classes!("badge", state)}>{word("page", state)}</span>
                <small>{format::time(page.changed_at)}</small>
            </div>
            if is_overdue {
                <p class="notice">{t!("phone-them")}{" "}{phone_link(&presence.phone)}</p>
            }
            <small class="row">
                if !has_joined {
                    <button class="quiet" onclick={desk.on(move |desk, _| self::page(desk, vec![user]))}>{t!("page-again")}</button>
                }
                if has_joined || page.state.awaits_answer() {
                    <button class="quiet" onclick={cancel}>{if has_joined { t!("stand-down") } else { t!("cancel-page") }}</button>
                }
            </small>
        </li>
    }
}
