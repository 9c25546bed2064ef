//! The choice of search, the ways to the other screens, and the account.

use stopa_protocol::requests::LogOut;
use stopa_ui::controls::kind_badge;
use stopa_ui::language::LanguageSwitch;
use stopa_ui::{format, t};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use crate::chat::ChatButton;
use crate::context::ConsoleContext;
use crate::state::{NavigationAction, Screen};

/// Draws a commander's top bar.
pub fn top_bar(console: &ConsoleContext) -> Html {
    let mut searches: Vec<_> = console.live.searches.values().collect();
    searches.sort_by_key(|search| (!search.is_open(), std::cmp::Reverse(search.opened_at)));
    let onchange = console.callback(|console, event: Event| {
        console.show_search(
            event
                .target_dyn_into::<HtmlSelectElement>()
                .and_then(|list| list.value().parse().ok()),
        );
    });
    // A browser ignores `selected` once the user has chosen, so the list is made anew.
    let key = format!("{:?}", console.search().map(|search| search.id));
    html! {
        <header class="top-bar">
            <img src="icon.png" alt="" />
            <h1>{"Stopa"}</h1>
            if !searches.is_empty() {
                <select {key} aria-label={t!("search")} {onchange}>
                    if console.search().is_none() {
                        <option selected=true>{t!("new-search")}</option>
                    }
                    for search in searches {
                        <option value={search.id.to_string()} selected={console.search_id() == Some(search.id)}>
                            {if search.is_open() { format::title(search) } else { t!("closed-search", title = format::title(search)) }}
                        </option>
                    }
                </select>
            }
            if let Some(search) = console.search() {
                {kind_badge(search.details.kind)}
                <button onclick={console.callback(|console, _| console.show_search(None))}>{t!("new-search")}</button>
                <button disabled={console.ui.planning.undo_stack.is_empty() || console.is_closed()} onclick={console.callback(|console, _| console.undo())}>{"↶ "}{t!("undo")}</button>
            }
            {connection(console)}
            <ChatButton ..console.clone() />
            <button aria-pressed={(console.ui.navigation.screen == Screen::Readiness).to_string()}
                onclick={console.on_click(NavigationAction::ToggleReadiness)}>
                {t!("readiness")}
            </button>
            <button onclick={console.on_click(NavigationAction::ShowScreen(Screen::People))}>{t!("people")}</button>
            <button onclick={console.on_click(NavigationAction::ShowScreen(Screen::Tables))}>{t!("tables")}</button>
            {account(console)}
        </header>
    }
}

/// Draws the badge that says whether the server's events are arriving.
pub fn connection(console: &ConsoleContext) -> Html {
    let (state, word) = if console.live.is_online {
        ("accepted", t!("online"))
    } else {
        ("declined", t!("offline"))
    };
    html! { <span class={classes!("badge", "connection", state)} role="status">{word}</span> }
}

/// Draws the language switch and the button that logs out.
pub fn account(console: &ConsoleContext) -> Html {
    let log_out = console.callback(|console, _| {
        console.spawn_request(console.api.send(LogOut {}, &()), |console, ()| {
            console.api.on_end.emit(None)
        })
    });
    html! {
        <>
            <LanguageSwitch />
            <button class="quiet" title={console.live.account.as_ref().map(|account| account.name.clone())} onclick={log_out}>{t!("log-out")}</button>
        </>
    }
}
