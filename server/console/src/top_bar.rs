//! The choice of search, the ways to the other screens, and the account.

use stopa_ui::controls::kind_badge;
use stopa_ui::language::LanguageSwitch;
use stopa_ui::{format, t};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use crate::desk::{Desk, Screen};

pub fn top_bar(desk: &Desk) -> Html {
    let mut searches: Vec<_> = desk.live.searches.values().collect();
    searches.sort_by_key(|search| (!search.is_open(), std::cmp::Reverse(search.opened_at)));
    let onchange = desk.on(|desk, event: Event| {
        desk.show_search(
            event
                .target_dyn_into::<HtmlSelectElement>()
                .and_then(|list| list.value().parse().ok()),
        );
    });
    // A browser ignores `selected` once the user has chosen, so the list is made anew.
    let key = format!("{:?}", desk.search().map(|search| search.id));
    html! {
        <header class="top-bar">
            <img src="icon.png" alt="" />
            <h1>{"Stopa"}</h1>
            if !searches.is_empty() {
                <select {key} aria-label={t!("search")} {onchange}>
                    if desk.search().is_none() {
                        <option selected=true>{t!("new-search")}</option>
                    }
                    for search in searches {
                        <option value={search.id.to_string()} selected={desk.work.search == Some(search.id)}>
                            {if search.is_open() { format::title(search) } else { t!("closed-search", title = format::title(search)) }}
                        </option>
                    }
                </select>
            }
            if let Some(search) = desk.search() {
                {kind_badge(search.details.kind)}
                <button onclick={desk.on(|desk, _| desk.show_search(None))}>{t!("new-search")}</button>
                <button disabled={desk.work.undo.is_empty() || desk.is_closed()} onclick={desk.on(|desk, _| desk.undo())}>{"↶ "}{t!("undo")}</button>
            }
            {connection(desk)}
            {crate::chat::button(desk)}
            <button aria-pressed={(desk.work.screen == Screen::Readiness).to_string()}
                onclick={desk.on_click(|work| work.screen = if work.screen == Screen::Readiness { Screen::Map } else { Screen::Readiness })}>
                {t!("readiness")}
            </button>
            <button onclick={desk.on_click(|work| work.screen = Screen::People)}>{t!("people")}</button>
            <button onclick={desk.on_click(|work| work.screen = Screen::Tables)}>{t!("tables")}</button>
            {account(desk)}
        </header>
    }
}

pub fn connection(desk: &Desk) -> Html {
    let (state, word) = if desk.live.is_online {
        ("accepted", t!("online"))
    } else {
        ("declined", t!("offline"))
    };
    html! { <span class={classes!("badge", "connection", state)} role="status">{word}</span> }
}

pub fn account(desk: &Desk) -> Html {
    let log_out = desk.on(|desk, _| {
        desk.ask(desk.api.send("POST", "/logout".into(), &()), |desk, ()| {
            desk.api.on_end.emit(None)
        })
    });
    html! {
        <>
            <LanguageSwitch />
            <button class="quiet" title={desk.live.account.as_ref().map(|account| account.name.clone())} onclick={log_out}>{t!("log-out")}</button>
        </>
    }
}
