//! Step 3: the teams and their sectors.

use stopa_domain::PageState;
use stopa_protocol::{NewAssignment, Sector};
use stopa_ui::controls::{phone_link, status_badge};
use stopa_ui::map::Focus;
use stopa_ui::t;
use yew::prelude::*;

use super::{contact, sector_heading};
use crate::desk::{Desk, Recipient};

pub fn view(desk: &Desk) -> Html {
    let teams = desk.teams();
    let sectors = desk.plan().map_or(&[][..], |plan| &plan.sectors);
    html! {
        <div class="stack">
            {desk.selected_sector().map_or_else(|| html! { <p class="empty">{t!("choose-sector")}</p> }, |sector| card(desk, sector, &teams))}
            <section>
                <h2>{t!("teams")}</h2>
                if teams.is_empty() {
                    <p class="empty">{t!("no-teams")}</p>
                }
                <ul class="list teams">{for teams.iter().map(|team| team_row(desk, team))}</ul>
            </section>
            <h2>{t!("sectors-by-likelihood")}</h2>
            <div class="sector-grid">{for sectors.iter().map(|sector| sector_button(desk, sector))}</div>
        </div>
    }
}

fn show(desk: &Desk, sector: &Sector) -> Callback<MouseEvent> {
    let (name, bounds) = (sector.name.clone(), sector.shape.bounds());
    desk.on_click(move |work| (work.sector, work.focus) = (Some(name.clone()), bounds.map(Focus::new)))
}

fn sector_button(desk: &Desk, sector: &Sector) -> Html {
    let is_taken = desk.assignments().any(|task| task.sector.name == sector.name);
    let is_selected = desk.work.sector.as_ref() == Some(&sector.name);
    html! {
        <button class={classes!(is_taken.then_some("taken"))} aria-pressed={is_selected.to_string()} onclick={show(desk, sector)}>
            {is_taken.then_some("✓ ")}{&sector.name}
        </button>
    }
}

fn card(desk: &Desk, sector: &Sector, teams: &[Recipient]) -> Html {
    let button = |team: &Recipient| {
        let (user, name) = (team.page.user, team.presence.name.as_str());
        match desk.assignments().find(|task| task.user == user && task.sector.name == sector.name).map(|task| task.id) {
            Some(id) => {
                let onclick = desk.on(move |desk, _| desk.tell("DELETE", &format!("/assignments/{id}"), &()));
                html! { <button class="danger" {onclick}>{t!("take-back-from", name = name)}</button> }
            }
            None => {
                let new = NewAssignment { user, sector: sector.name.clone() };
                html! { <button onclick={desk.on(move |desk, _| desk.tell("POST", "/assignments", &new))}>{t!("assign-to", name = name)}</button> }
            }
        }
    };
    html! {
        <fieldset class="card stack" disabled={desk.is_closed()}>
            {sector_heading(sector)}
            {for teams.iter().map(button)}
        </fieldset>
    }
}

fn team_row(desk: &Desk, Recipient { page, presence, .. }: &Recipient) -> Html {
    let tasks: Vec<_> = desk.assignments().filter(|task| task.user == page.user).collect();
    let position = presence.last_fix.map(|fix| fix.position);
    html! {
        <li key={page.id.to_string()}>
            <div class="row">
                <button class="quiet grow" onclick={desk.on_click(move |work| work.focus = position.map(Focus::on))}>
                    <strong>{&presence.name}</strong>
                </button>
                if page.state == PageState::Arrived {
                    <span class="badge arrived">{t!("page-arrived")}</span>
                }
                {status_badge(presence.status)}
            </div>
            {contact(desk, presence)}
            <div class="row">
                if tasks.is_empty() {
                    <small>{t!("no-sector-yet")}</small>
                }
                for task in tasks {
                    <button onclick={show(desk, &task.sector)}>{&task.sector.name}</button>
                }
                <span class="grow" />
                <small>{phone_link(&presence.phone)}</small>
            </div>
        </li>
    }
}
