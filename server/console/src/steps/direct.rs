//! Step 3: the teams and their sectors.

use stopa_domain::{PageState, Participant, TaskProgress, Timestamp, is_live};
use stopa_protocol::requests::{
    AssignSector, CancelPage, DownloadBriefing, GetAdvice, ListArrivals, WithdrawAssignment,
};
use stopa_protocol::{Arrival, Assignment, Message, NewAssignment, TeamAdvice};
use stopa_ui::chat::{in_words, message_summary};
use stopa_ui::controls::{choice, phone_link, status_badge};
use stopa_ui::language::word;
use stopa_ui::map::Focus;
use stopa_ui::places::InWords;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::sector_card::{heading, list, marks, show};
use super::trackers::Trackers;
use super::{arrival, contact, radio, tracks};
use crate::alerts::show_mark;
use crate::clock::use_now;
use crate::context::{ConsoleContext, Recipient, use_polled};
use crate::files::on_download;
use crate::invitation::{Invite, Invitee};
use crate::state::{DirectTab, MapAction, NavigationAction};

/// The third step, with its tabs.
#[component]
pub fn Direct(console: &ConsoleContext) -> Html {
    let tabs = [
        (DirectTab::Teams, t!("teams")),
        (DirectTab::Tracks, t!("tracks")),
        (DirectTab::Radio, t!("radio")),
    ];
    let open = console.on_action(NavigationAction::OpenDirectTab);
    let content = match console.ui.navigation.direct_tab {
        DirectTab::Teams => html! { <Teams ..console.clone() /> },
        DirectTab::Tracks => tracks::view(console),
        DirectTab::Radio => html! { <radio::Radio ..console.clone() /> },
    };
    html! {
        <div class="stack">
            <div class="unlabelled plan-tabs">{choice(t!("step-direct"), tabs, Some(console.ui.navigation.direct_tab), &open)}</div>
            {content}
        </div>
    }
}

/// The tab on which sectors are given to teams, and the teams and their marks are followed.
#[component]
fn Teams(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let search = console.search_id();
    let advice = use_polled(console, search.map(|search| GetAdvice { search })).unwrap_or_default();
    let arrivals =
        use_polled(console, search.map(|search| ListArrivals { search })).unwrap_or_default();
    let open_search = search.filter(|_| !console.is_closed());
    let teams = console.teams();
    let marks = console.marks();
    html! {
        <div class="stack">
            {console.selected_sectors().next().map_or_else(|| html! { <p class="empty">{t!("choose-sector")}</p> }, |_| card(console, &teams))}
            <section>
                {console.coverage.as_ref().filter(|coverage| coverage.success > 0.0).map(|coverage| html! { <p class="success">{t!("success-so-far", percent = format::percent(coverage.success))}</p> })}
                if teams.is_empty() {
                    <p class="empty">{t!("no-teams")}</p>
                }
                <ul class="list teams">{for teams.iter().map(|team| team_row(console, team, &arrivals, &advice, now))}</ul>
                {guests_who_left(console)}
            </section>
            if !marks.is_empty() {
                <section>
                    <h2>{t!("marks")}</h2>
                    <ul class="list marks">{for marks.into_iter().rev().map(|mark| mark_row(console, mark))}</ul>
                </section>
            }
            if let Some(search) = open_search {
                <Invite console={console.clone()} invitee={Invitee::Guests(search)} />
            }
            <Trackers ..console.clone() />
            {crate::casualties::declaration(console)}
            {list(console)}
        </div>
    }
}

/// Draws the guests who have left the search. The commander has yet to know that they are home, and
/// a guest is on no other list.
fn guests_who_left(console: &ConsoleContext) -> Html {
    let mut guests = console.recipients();
    guests.retain(|guest| {
        guest.presence.kind == Participant::Guest && !guest.page.state.has_joined()
    });
    html! {
        if !guests.is_empty() {
            <h3>{t!("guests-left")}</h3>
            <ul class="list guests-left">
                for Recipient { page, presence, .. } in guests {
                    <li key={page.id.to_string()}>
                        <div class="row">
                            <strong class="grow">{presence.label()}</strong>
                            <small>{t!("guest-out-since", time = format::recent(page.changed_at))}</small>
                        </div>
                        {phone_link(&presence.phone)}
                    </li>
                }
            </ul>
        }
    }
}

/// Draws the selected sectors, with a button for each team that assigns them or takes them back.
fn card(console: &ConsoleContext, teams: &[Recipient]) -> Html {
    let button = |team: &Recipient| {
        let user = team.page.user;
        let name = team.presence.name.as_str();
        let is_selected = |task: &&Assignment| {
            task.user == user
                && task.is_in_hand()
                && console.ui.selection.sectors.contains(&task.sector.name)
        };
        let held: Vec<_> = console
            .assignments()
            .filter(is_selected)
            .map(|task| task.id)
            .collect();
        if held.len() == console.selected_sectors().count() {
            let onclick = console.callback(move |console, _| {
                for &assignment in &held {
                    console.send_to_search(|search| WithdrawAssignment { search, assignment }, &());
                }
            });
            return html! { <button class="danger" {onclick}>{t!("take-back-from", name = name)}</button> };
        }
        let onclick = console.callback(move |console, _| {
            for sector in console.selected_sectors() {
                let assignment = NewAssignment {
                    user,
                    sector: sector.name.clone(),
                };
                console.send_to_search(|search| AssignSector { search }, &assignment);
            }
        });
        html! { <button {onclick}>{t!("assign-to", name = name)}</button> }
    };
    html! {
        <fieldset class="card stack" disabled={console.is_closed()}>
            {heading(console)}
            {for teams.iter().map(button)}
            {marks(console)}
        </fieldset>
    }
}

fn mark_row(console: &ConsoleContext, message: &Message) -> Html {
    html! {
        <li key={message.id.to_string()}>
            <button class="quiet" onclick={show_mark(console, message)}>{message_summary(message)}</button>
            <small>{format!("{} · {}", message.from.name, format::recent(message.written_at))}<br />{in_words(message)}</small>
        </li>
    }
}

fn on_download_briefing(console: &ConsoleContext, task: &Assignment) -> Callback<MouseEvent> {
    let search = task.search;
    let assignment = task.id;
    on_download(console, move |language, utc_offset_minutes| {
        DownloadBriefing {
            search,
            assignment,
            language,
            utc_offset_minutes,
        }
    })
}

fn team_row(
    console: &ConsoleContext,
    Recipient { page, presence, .. }: &Recipient,
    arrivals: &[Arrival],
    advice: &[TeamAdvice],
    now: Timestamp,
) -> Html {
    let tasks: Vec<_> = console
        .assignments()
        .filter(|task| task.user == page.user)
        .collect();
    let id = page.id;
    let position = presence.last_fix.map(|fix| fix.position);
    html! {
        <li key={page.id.to_string()}>
            <div class="row">
                <button class="quiet grow" onclick={console.on_action(move |_: MouseEvent| MapAction::SetFocus(position.map(Focus::on)))}>
                    <strong>{presence.label()}</strong>
                </button>
                if presence.last_contact.is_some_and(|at| is_live(at, now)) {
                    <span class="badge accepted">{t!("live")}</span>
                } else if !console.is_closed() && presence.kind != Participant::Radio {
                    <span class="badge sent">{t!("not-live")}</span>
                }
                if presence.kind != Participant::Member {
                    <span class="badge">{word("participant", presence.kind)}</span>
                } else {
                    {(page.state == PageState::Arrived).then(|| html! { <span class="badge arrived">{t!("page-arrived")}</span> })}
                    {status_badge(presence.status)}
                }
            </div>
            {arrivals.iter().find(|estimate| estimate.user == page.user).map(|estimate| html! { <small>{arrival(estimate, now)}</small> })}
            <small>{position.map(|position| html! { <InWords {position} /> })}</small>
            {contact(console, presence, now)}
            {radio::latest_status(console, page.user)}
            <div class="row">
                if tasks.is_empty() {
                    <small>{t!("no-sector-yet")}</small>
                }
                for task in tasks {
                    <button onclick={show(console, &task.sector)}>{&task.sector.name}</button>
                    <small>{word("task", if task.is_in_hand() { task.progress } else { TaskProgress::Finished })}</small>
                    <button class="quiet" onclick={on_download_briefing(console, task)}>{t!("briefing")}</button>
                }
                <span class="grow" />
                if presence.kind == Participant::Guest && !console.is_closed() {
                    <button class="quiet" onclick={console.callback(move |console, _| console.send_to_search(|search| CancelPage { search, page: id }, &()))}>{t!("stand-down")}</button>
                }
                <small>{phone_link(&presence.phone)}</small>
            </div>
            {advice.iter().find(|advice| advice.user == page.user).map(|advice| super::advice::view(console, presence, advice))}
        </li>
    }
}
