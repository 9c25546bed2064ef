//! The header: who is missing and for how long, the daylight, the teams, what is saved, and the menu.

use stopa_domain::Timestamp;
use stopa_protocol::requests::LogOut;
use stopa_protocol::{MissingPerson, Search};
use stopa_ui::controls::{Button, ButtonKind, Popup, kind_badge};
use stopa_ui::icons::Icon;
use stopa_ui::language::{LanguageSwitch, word};
use stopa_ui::saving::SaveState;
use stopa_ui::theme::ThemeChoice;
use stopa_ui::{drafts, format, icon, t};
use yew::prelude::*;

use crate::chat::ChatButton;
use crate::clock::use_now;
use crate::context::ConsoleContext;
use crate::days::DaylightAndCommand;
use crate::save_queue::use_backlog;
use crate::state::{NavigationAction, Screen};
use crate::teams::TeamCounts;

/// How many closed searches the header offers. The others are on the screen of all searches.
const CLOSED_OFFERED: usize = 3;

/// A commander's header. It is one line at every width.
#[component]
pub fn TopBar(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let cannot_undo = console.ui.planning.undo_stack.is_empty() || console.is_closed();
    let to_map = console.on_click(NavigationAction::ShowScreen(Screen::Map));
    let subject = html! {
        <>
            <button class="quiet home" aria-label={t!("tab-map")} onclick={to_map}>
                <img src="icon.png" alt="" />
            </button>
            <Popup class="searches" name={t!("switch-search")} face={headline(console, now)}>
                {search_choices(console)}
            </Popup>
            <DaylightAndCommand ..console.clone() />
            <TeamCounts ..console.clone() />
        </>
    };
    let tools = html! {
        <>
            <Button label={t!("undo")} icon={icon!("undo-2")} hides_label=true
                kind={ButtonKind::Quiet} disabled={cannot_undo}
                onclick={console.callback(|console, _| console.undo())} />
            <ChatButton ..console.clone() />
        </>
    };
    header(console, subject, tools)
}

/// Draws the header of any role: what the screen is about, what is saved, the role's tools and the
/// menu.
pub fn header(console: &ConsoleContext, subject: Html, tools: Html) -> Html {
    html! {
        <header class="top-bar">
            <h1 class="visually-hidden">{"Stopa"}</h1>
            {subject}
            {connection(console)}
            {tools}
            {menu(console)}
        </header>
    }
}

/// Says who is missing: their names and ages, or else the category.
pub fn who(search: &Search) -> String {
    let category = word("category", search.plan.category);
    let describe = |person: &MissingPerson| {
        let name = Some(&person.name).filter(|name| !name.is_empty());
        match person.age {
            Some(age) => {
                let name = name.unwrap_or(&category);
                Some(format!("{name}, {}", t!("years-old", count = age)))
            }
            None => name.cloned(),
        }
    };
    let people: Vec<_> = search
        .details
        .persons
        .values()
        .filter_map(describe)
        .collect();
    if people.is_empty() {
        category
    } else {
        people.join("; ")
    }
}

/// Says how long the person has been missing, or if that is not known, how long the search has run.
fn how_long(search: &Search, now: Timestamp) -> String {
    if let Some(at) = search.closed_at {
        return t!("closed-at", time = format::recent(at));
    }
    let persons = search.details.persons.values();
    match persons.filter_map(|person| person.missing_since).min() {
        Some(since) => t!("missing-for", time = format::duration(now.since(since))),
        None => t!(
            "searching-for",
            time = format::duration(now.since(search.opened_at))
        ),
    }
}

fn headline(console: &ConsoleContext, now: Timestamp) -> Html {
    let Some(search) = console.search() else {
        let title = match console.ui.navigation.screen {
            Screen::Readiness => t!("readiness"),
            _ => t!("new-search"),
        };
        return html! { <><strong>{title}</strong>{icon!("chevron-down")}</> };
    };
    html! {
        <>
            <span class="headline">
                <strong>{who(search)}</strong>
                <small>{format!("{} · {}", how_long(search, now), format::title(search))}</small>
            </span>
            {kind_badge(search.details.kind)}
            {icon!("chevron-down")}
        </>
    }
}

/// Draws the open searches, the last closed ones, and the ways to a new one and to all.
fn search_choices(console: &ConsoleContext) -> Html {
    let mut searches: Vec<_> = console.live.searches.values().collect();
    searches.sort_by_key(|search| (!search.is_open(), std::cmp::Reverse(search.opened_at)));
    let open_count = searches.iter().filter(|search| search.is_open()).count();
    searches.truncate(open_count + CLOSED_OFFERED);

    let choice = |search: &Search| {
        let id = search.id;
        let title = format::title(search);
        let title = if search.is_open() {
            title
        } else {
            t!("closed-search", title = title)
        };
        let facts = format!(
            "{} · {}",
            who(search),
            format::day_and_time(search.opened_at)
        );
        let current = (console.search_id() == Some(id)).then_some("true");
        let onclick = console.callback(move |console, _| console.show_search(Some(id)));
        html! {
            <button class="quiet item" aria-current={current} {onclick}>
                <span class="headline"><strong>{title}</strong><small>{facts}</small></span>
            </button>
        }
    };
    let begin = console.callback(|console, _| console.show_search(None));
    html! {
        <>
            {for searches.into_iter().map(choice)}
            {item(icon!("plus"), t!("new-search"), begin)}
            {screen_item(console, icon!("archive"), t!("all-searches"), Screen::Searches)}
        </>
    }
}

fn item(icon: Icon, text: String, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="quiet item" {onclick}>{icon}{text}</button> }
}

fn screen_item(console: &ConsoleContext, icon: Icon, text: String, screen: Screen) -> Html {
    item(
        icon,
        text,
        console.on_click(NavigationAction::ShowScreen(screen)),
    )
}

/// Draws whether all changes are saved, and whether the server's events are arriving.
fn connection(console: &ConsoleContext) -> Html {
    html! { <Connection ..console.clone() /> }
}

#[component]
fn Connection(console: &ConsoleContext) -> Html {
    let backlog = use_backlog(&console.saves);
    let saves = match backlog.count {
        0 => SaveState::Saved,
        _ if backlog.failure.is_some() => SaveState::Unsaved,
        _ => SaveState::Saving,
    };
    let (tone, icon, text) = if console.live.is_online {
        ("tone-good", icon!("wifi"), t!("online"))
    } else {
        ("tone-danger", icon!("wifi-off"), t!("offline"))
    };
    // An empty queue is not called saved, since a change may have been refused.
    html! {
        <span class="connection" role="status" data-saves={saves.as_str()}>
            {saves.is_pending().then(|| saves.mark())}
            <span class={classes!("link", tone)} title={text.clone()}>{icon}<span>{text}</span></span>
        </span>
    }
}

/// Draws the menu with the other screens that the user may open, the language, the theme and the
/// logout.
fn menu(console: &ConsoleContext) -> Html {
    let log_out = console.callback(|console, _| {
        // The queue ends with the login.
        if console.saves.has_failures() {
            return console.show_input_error(t!("log-out-unsaved"));
        }
        console.save_then(LogOut {}, &(), |console, ()| {
            drafts::forget_all();
            console.api.on_end.emit(None);
        });
    });
    let name = console
        .live
        .account
        .as_ref()
        .map(|account| account.name.clone());
    let regions = &console.live.regions;
    let is_demo = regions.iter().any(|region| region.fictional);
    html! {
        <Popup class="main-menu" name={t!("menu")} face={Html::from(icon!("menu"))}>
            <small>{name}</small>
            if console.has_role(stopa_domain::Role::Commander) {
                {screen_item(console, icon!("users"), t!("people"), Screen::People)}
                {screen_item(console, icon!("table-2"), t!("tables"), Screen::Tables)}
                {screen_item(console, icon!("timer"), t!("readiness"), Screen::Readiness)}
                {screen_item(console, icon!("archive"), t!("all-searches"), Screen::Searches)}
                if is_demo {
                    {screen_item(console, icon!("shapes"), t!("gallery"), Screen::Gallery)}
                }
            }
            <LanguageSwitch />
            <ThemeChoice />
            {item(icon!("log-out"), t!("log-out"), log_out)}
        </Popup>
    }
}
