//! The screen of all searches that are kept, and the search that the address names.

use stopa_domain::SearchId;
use stopa_protocol::requests::{GetSearch, ListKeptSearches};
use stopa_protocol::{ErrorCode, SEARCHES_PER_PAGE, Search, SearchList};
use stopa_ui::controls::{Button, Field, Tone, badge, empty, kind_badge, setter, waiting};
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, use_polled_shared};
use crate::live::LiveAction;
use crate::state::{NavigationAction, Screen, Step};
use crate::top_bar::who;

/// The time between two polls of the list, for which the server may read every search.
const LIST_EVERY_MS: u32 = 15_000;

/// The list of searches, from which one is opened.
#[component]
pub fn AllSearches(console: &ConsoleContext) -> Html {
    let words = use_state(String::new);
    let page = use_state(|| 0);
    let request = ListKeptSearches {
        q: words.trim().to_owned(),
        page: *page,
    };
    let list = use_polled_shared(&console.api, Some(request), LIST_EVERY_MS);
    let on_input = setter(&words).reform({
        let page = page.setter();
        move |text: String| {
            page.set(0);
            text
        }
    });
    let content = match list {
        None => waiting(t!("loading")),
        Some(list) if list.total > 0 => html! {
            <>
                <ul class="list">{for list.searches.iter().map(|search| row(console, search))}</ul>
                {pager(&list, *page, &setter(&page))}
            </>
        },
        Some(_) if words.trim().is_empty() => empty(icon!("archive"), t!("no-kept-searches")),
        Some(_) => empty(icon!("search"), t!("no-matching-searches")),
    };
    let to_map = console.on_click(NavigationAction::ShowScreen(Screen::Map));
    html! {
        <main class="page">
            <div class="stack kept-searches">
                <header class="row">
                    <h1 class="grow">{t!("all-searches")}</h1>
                    <Button label={t!("back-to-map")} icon={icon!("map")} onclick={to_map} />
                </header>
                <Field name="search-words" kind="search" label={t!("find-search")}
                    placeholder={t!("find-search-hint")} value={(*words).clone()} {on_input} />
                {content}
            </div>
        </main>
    }
}

fn row(console: &ConsoleContext, search: &Search) -> Html {
    let state = match search.find {
        _ if search.is_suspended() => badge(Tone::Warning, t!("suspended-badge")),
        _ if search.is_open() => badge(Tone::Info, t!("search-is-running")),
        Some(_) => badge(Tone::Good, t!("outcome-found")),
        None => badge(Tone::Plain, t!("outcome-no-find")),
    };
    let kept_until = search.erase_at.map(|at| {
        let date = format::date(format::local_day(at));
        t!("kept-until", date = date)
    });
    let subject = match search.details.case_number.as_str() {
        "" => who(search),
        number => format!("{} · {number}", who(search)),
    };
    let onclick = console.callback({
        let search = search.clone();
        move |console, _| open(console, &search)
    });
    html! {
        <li key={search.id.to_string()}>
            <button type="button" class="quiet" {onclick}>
                <span><strong>{format::title(search)}</strong><small>{subject}</small></span>
                <span>{format::day_and_time(search.opened_at)}<small>{kept_until}</small></span>
                <span class="row">{kind_badge(search.details.kind)}{state}</span>
            </button>
        </li>
    }
}

/// Shows a search of the list, and for a closed one its record.
fn open(console: &ConsoleContext, search: &Search) {
    let fetched = LiveAction::Planned(Box::new(search.clone()));
    console.live.dispatch(fetched);
    console.show_search(Some(search.id));
    if !search.is_open() {
        console.dispatch(NavigationAction::GoToStep(Step::Review));
    }
}

/// Draws which page is shown, between the buttons that turn it. A single page needs none of that.
fn pager(list: &SearchList, page: usize, on_page: &Callback<usize>) -> Html {
    let count = list.total.div_ceil(SEARCHES_PER_PAGE);
    if count == 1 && page == 0 {
        return Html::default();
    }
    html! {
        <div class="row pager">
            <Button label={t!("newer-searches")} icon={icon!("chevron-left")} disabled={page == 0}
                onclick={on_page.reform(move |_| page.saturating_sub(1))} />
            <span role="status">{t!("searches-page", number = page + 1, count = count)}</span>
            <Button label={t!("older-searches")} icon={icon!("chevron-right")}
                disabled={page + 1 >= count} onclick={on_page.reform(move |_| page + 1)} />
        </div>
    }
}

/// How old a search must be for a commander who arrives to see its teams first, and not its plan.
const UNDER_WAY: std::time::Duration = std::time::Duration::from_hours(1);

/// Keeps the current search and the address the same. A commander who arrives with none joins the
/// one that is running.
#[hook]
pub fn use_linked_search(console: &ConsoleContext) {
    use_effect_with(console.live.snapshots > 0, {
        let console = console.clone();
        move |&is_loaded| {
            if is_loaded && console.search_id().is_none() {
                let searches = console.live.searches.values();
                let running = searches.filter(|search| search.is_open());
                let latest = running.max_by_key(|search| search.opened_at);
                console.show_search(latest.map(|search| search.id));
                if latest.is_some_and(|search| console.now().since(search.opened_at) > UNDER_WAY) {
                    console.dispatch(NavigationAction::GoToStep(Step::Direct));
                }
            }
        }
    });
    use_effect_with(console.search_id(), |search| {
        browser::set_fragment(&search.map(|id| format!("search={id}")).unwrap_or_default());
    });
    let follow_link = console.callback(|console, _: Event| {
        let linked = browser::fragment("search").and_then(|id| id.parse().ok());
        if linked.is_some() && linked != console.search_id() {
            console.show_search(linked);
        }
    });
    browser::use_window_event("hashchange", follow_link);
    use_missing_search(console);
}

/// Fetches the current search if no event has brought it, as with one that was closed long ago. If
/// the server has none either, it has been erased.
#[hook]
fn use_missing_search(console: &ConsoleContext) {
    let is_missing = console.live.is_online && console.search().is_none();
    let missing = console.search_id().filter(|_| is_missing);
    let absent = use_state(|| None::<SearchId>);
    use_effect_with((missing, console.ui.status.retries), {
        let console = console.clone();
        let absent = absent.setter();
        move |&(missing, _)| {
            if let Some(search) = missing {
                let keep = move |console: &ConsoleContext, found: Option<Search>| match found {
                    Some(found) => console.live.dispatch(LiveAction::Planned(Box::new(found))),
                    None => absent.set(Some(search)),
                };
                fetch(&console, search, keep);
            }
        }
    });
    // The user may have gone to another search while the answer was on its way.
    use_effect_with(missing.is_some() && *absent == missing, {
        let console = console.clone();
        move |&is_gone| {
            if is_gone {
                // One that was on the screen has just been erased, which is no error.
                let was_shown = console.plan().is_some();
                console.show_search(None);
                if !was_shown {
                    console.show_input_error(t!("search-is-gone"));
                }
            }
        }
    });
}

/// Gives `then` the search, or `None` if the server has no such search.
fn fetch(
    console: &ConsoleContext,
    search: SearchId,
    then: impl FnOnce(&ConsoleContext, Option<Search>) + 'static,
) {
    let answer = console.api.get(GetSearch { search });
    let request = async move {
        match answer.await {
            Err(problem) if problem.code == ErrorCode::NotFound => Ok(None),
            answer => answer.map(Some),
        }
    };
    console.spawn_with_retry(request, then);
}
