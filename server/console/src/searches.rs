//! The screen of all searches that are kept.

use stopa_ui::{format, t};
use yew::prelude::*;

use crate::context::ConsoleContext;

/// The list of searches, from which one is opened.
#[component]
pub fn AllSearches(console: &ConsoleContext) -> Html {
    let row = |search: &stopa_protocol::Search| {
        let id = search.id;
        let onclick = console.callback(move |console, _| console.show_search(Some(id)));
        html! { <li><button class="quiet" {onclick}>{format::title(search)}</button></li> }
    };
    html! {
        <main class="page">
            <header class="row"><h1>{t!("all-searches")}</h1></header>
            <ul class="list">{for console.live.searches.values().map(row)}</ul>
        </main>
    }
}

/// Keeps the search in the address. A commander who arrives with none joins the one that is
/// running.
#[hook]
pub fn use_linked_search(console: &ConsoleContext) {
    use_effect_with(console.live.snapshots > 0, {
        let console = console.clone();
        move |&is_loaded| {
            if is_loaded && console.search().is_none() {
                let running = console
                    .live
                    .searches
                    .values()
                    .filter(|search| search.is_open())
                    .max_by_key(|search| search.opened_at);
                console.show_search(running.map(|search| search.id));
            }
        }
    });
    // A search that was shown and is gone has been erased.
    use_effect_with(console.plan().is_some() && console.search().is_none(), {
        let console = console.clone();
        move |&is_gone| {
            if is_gone {
                console.show_search(None);
            }
        }
    });
    use_effect_with(console.search_id(), |search| {
        stopa_ui::browser::set_fragment(
            &search.map(|id| format!("search={id}")).unwrap_or_default(),
        )
    });
}
