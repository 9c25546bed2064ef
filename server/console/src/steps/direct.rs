//! Step 3: the teams and their sectors.

use stopa_domain::{PageState, Participant, TaskProgress, is_live};
use stopa_protocol::{Arrival, Assignment, Message, NewAssignment, TeamAdvice};
use stopa_ui::chat::{gist, in_words};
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
use crate::desk::{Desk, DirectTab, Recipient, use_polled};
use crate::files::on_download;
use crate::invitation::Invite;

#[component]
pub fn Direct(desk: &Desk) -> Html {
    let tabs = [
        (DirectTab::Teams, t!("teams")),
        (DirectTab::Tracks, t!("tracks")),
        (DirectTab::Radio, t!("radio")),
    ];
    let open = desk.on(|desk, tab| desk.change(move |work| work.direct_tab = tab));
    let content = match desk.work.direct_tab {
        DirectTab::Teams => html! { <Teams ..desk.clone() /> },
        DirectTab::Tracks => tracks::view(desk),
        DirectTab::Radio => html! { <radio::Radio ..desk.clone() /> },
    };
    html! {
        <div class="stack">
            <div class="unlabelled plan-tabs">{choice(t!("step-direct"), tabs, Some(desk.work.direct_tab), &open)}</div>
            {content}
        </div>
    }
}

#[component]
fn Teams(desk: &Desk) -> Html {
    let advice = use_polled::<Vec<TeamAdvice>>(desk, desk.route("/advice")).unwrap_or_default();
    let arrivals = use_polled::<Vec<Arrival>>(desk, desk.route("/arrivals")).unwrap_or_default();
    let teams = desk.teams();
    let marks = desk.marks();
    html! {
        <div class="stack">
            {desk.selected().next().map_or_else(|| html! { <p class="empty">{t!("choose-sector")}</p> }, |_| card(desk, &teams))}
            <section>
                {desk.coverage.as_ref().filter(|own| own.success > 0.0).map(|own| html! { <p class="success">{t!("success-so-far", percent = format::percent(own.success))}</p> })}
                if teams.is_empty() {
                    <p class="empty">{t!("no-teams")}</p>
                }
                <ul class="list teams">{for teams.iter().map(|team| team_row(desk, team, &arrivals, &advice))}</ul>
                {guests_who_left(desk)}
            </section>
            if !marks.is_empty() {
                <section>
                    <h2>{t!("marks")}</h2>
                    <ul class="list marks">{for marks.into_iter().rev().map(|mark| mark_row(desk, mark))}</ul>
                </section>
            }
            if !desk.is_closed() {
                <Invite api={desk.api.clone()} route={desk.route("/invitation")} is_for_guests=true />
            }
            <Trackers ..desk.clone() />
            {crate::casualties::declaration(desk)}
            {list(desk)}
        </div>
    }
}

/// The commander has yet to know that they are home, and a guest is on no other list.
fn guests_who_left(desk: &Desk) -> Html {
    let mut guests = desk.recipients();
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

fn card(desk: &Desk, teams: &[Recipient]) -> Html {
    let button = |team: &Recipient| {
        let user = team.page.user;
        let name = team.presence.name.as_str();
        let is_selected = |task: &&Assignment| {
            task.user == user && task.is_in_hand() && desk.work.selected.contains(&task.sector.name)
        };
        let held: Vec<_> = desk
            .assignments()
            .filter(is_selected)
            .map(|task| task.id)
            .collect();
        if held.len() == desk.selected().count() {
            let onclick = desk.on(move |desk, _| {
                held.iter()
                    .for_each(|id| desk.tell("DELETE", &format!("/assignments/{id}"), &()))
            });
            return html! { <button class="danger" {onclick}>{t!("take-back-from", name = name)}</button> };
        }
        let onclick = desk.on(move |desk, _| {
            desk.selected().for_each(|sector| {
                desk.tell(
                    "POST",
                    "/assignments",
                    &NewAssignment {
                        user,
                        sector: sector.name.clone(),
                    },
                )
            });
        });
        html! { <button {onclick}>{t!("assign-to", name = name)}</button> }
    };
    html! {
        <fieldset class="card stack" disabled={desk.is_closed()}>
            {heading(desk)}
            {for teams.iter().map(button)}
            {marks(desk)}
        </fieldset>
    }
}

fn mark_row(desk: &Desk, message: &Message) -> Html {
    html! {
        <li key={message.id.to_string()}>
            <button class="quiet" onclick={show_mark(desk, message)}>{gist(message)}</button>
            <small>{format!("{} · {}", message.from.name, format::recent(message.written_at))}<br />{in_words(message)}</small>
        </li>
    }
}

fn team_row(
    desk: &Desk,
    Recipient { page, presence, .. }: &Recipient,
    arrivals: &[Arrival],
    advice: &[TeamAdvice],
) -> Html {
    let tasks: Vec<_> = desk
        .assignments()
        .filter(|task| task.user == page.user)
        .collect();
    let id = page.id;
    let position = presence.last_fix.map(|fix| fix.position);
    html! {
        <li key={page.id.to_string()}>
            <div class="row">
                <button class="quiet grow" onclick={desk.on_click(move |work| work.focus = position.map(Focus::on))}>
                    <strong>{presence.label()}</strong>
                </button>
                if presence.last_contact.is_some_and(|at| is_live(at, desk.now)) {
                    <span class="badge accepted">{t!("live")}</span>
                } else if !desk.is_closed() && presence.kind != Participant::Radio {
                    <span class="badge sent">{t!("not-live")}</span>
                }
                if presence.kind != Participant::Member {
                    <span class="badge">{word("participant", presence.kind)}</span>
                } else {
                    {(page.state == PageState::Arrived).then(|| html! { <span class="badge arrived">{t!("page-arrived")}</span> })}
                    {status_badge(presence.status)}
                }
            </div>
            {arrivals.iter().find(|own| own.user == page.user).map(|own| html! { <small>{arrival(desk, own)}</small> })}
            <small>{position.map(|position| html! { <InWords {position} /> })}</small>
            {contact(desk, presence)}
            {radio::latest_status(desk, page.user)}
            <div class="row">
                if tasks.is_empty() {
                    <small>{t!("no-sector-yet")}</small>
                }
                for task in tasks {
                    <button onclick={show(desk, &task.sector)}>{&task.sector.name}</button>
                    <small>{word("task", if task.is_in_hand() { task.progress } else { TaskProgress::Finished })}</small>
                    <button class="quiet" onclick={on_download(desk, format!("/assignments/{}/briefing.pdf", task.id))}>{t!("briefing")}</button>
                }
                <span class="grow" />
                if presence.kind == Participant::Guest && !desk.is_closed() {
                    <button class="quiet" onclick={desk.on(move |desk, _| desk.tell("DELETE", &format!("/pages/{id}"), &()))}>{t!("stand-down")}</button>
                }
                <small>{phone_link(&presence.phone)}</small>
            </div>
            {advice.iter().find(|own| own.user == page.user).map(|own| super::advice::view(desk, presence, own))}
        </li>
    }
}
