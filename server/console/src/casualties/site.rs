//! The kind of incident, the site plan and the groups.

use stopa_domain::casualties::{Group, Setting, SitePart};
use stopa_protocol::requests::DetailsChange;
use stopa_protocol::{Incident, IncidentReport, SitePlace};
use stopa_ui::casualties::site_places;
use stopa_ui::controls::{Button, ButtonKind, Confirm, choice, dropdown, empty, failure};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, Recipient};
use crate::state::{CasualtyAction, Tool};
use crate::steps::tool_button;

/// Draws the tab with the kind of incident, the site plan and the teams' groups.
pub fn view(console: &ConsoleContext, report: &IncidentReport, incident: &Incident) -> Html {
    let settings = Setting::ALL
        .iter()
        .map(|&setting| (setting, setting.as_str().to_uppercase()));
    let on_setting = console.on_details_change(DetailsChange::IncidentSetting);
    let levels = [3_u8, 4].map(|level| (level, level.to_string()));
    let on_level = console.on_details_change(DetailsChange::AlarmLevel);
    let tools = SitePart::ALL
        .iter()
        .filter(|part| part.belongs_to(incident.setting))
        .map(|&part| tool_button(console, Tool::Site(part), word("site", part)));
    let placed =
        site_places(incident).map(|(key, name, place)| place_row(console, key, name, place));
    let wind = console.search().and_then(|search| {
        let winds = search.details.winds.values();
        winds.max_by_key(|wind| wind.since)?.from
    });
    let withdraw = console.callback(|console, ()| {
        let done = CasualtyAction::IncidentWithdrawn;
        super::change_declaration(console, DetailsChange::WithdrawIncident, done);
    });
    html! {
        <fieldset class="stack site" disabled={console.is_closed()}>
            <div class="actions">
                {choice(t!("incident-setting"), settings, Some(incident.setting), &on_setting)}
                {choice(t!("alarm-level"), levels, Some(incident.alarm_level), &on_level)}
            </div>
            <p class="hint">{word("setting-of-incident", incident.setting)}</p>
            <h2>{t!("draw-site")}</h2>
            <div class="site-tools">{for tools}</div>
            if incident.collects_in_danger() {
                {failure(t!("collection-in-danger"))}
            }
            if wind.is_some_and(|from| report.collects_downwind(incident, from)) {
                {failure(t!("collection-downwind"))}
            }
            <ul class="list">{for placed}</ul>
            {groups(console, incident)}
            if report.casualties.is_empty() {
                <Confirm label={t!("withdraw-incident")} kind={ButtonKind::Danger}
                    question={t!("withdraw-incident-question")}
                    answer={t!("withdraw-incident-confirm")} on_confirm={withdraw} />
            }
        </fieldset>
    }
}

/// Draws one place of the site plan. Its removal can be undone.
fn place_row(console: &ConsoleContext, key: &str, name: String, place: &SitePlace) -> Html {
    let label = t!("remove-site-place", name = name.as_str());
    let removal = DetailsChange::SitePlace(key.to_owned(), None);
    let restoring = DetailsChange::SitePlace(key.to_owned(), Some(place.clone()));
    let removed = t!("site-place-removed", name = name.as_str());
    let onclick = console.callback(move |console, _| {
        let restoring = restoring.clone();
        let undo = console.on_details_change(move |()| restoring.clone());
        let removed = removed.clone();
        console.change_details_then(removal.clone(), move |console| {
            console.offer_undo(removed, undo);
        });
    });
    html! {
        <li key={key}>
            <div class="row">
                <span class="grow">{name}</span>
                <Button {label} icon={icon!("trash-2")} hides_label=true kind={ButtonKind::Quiet}
                    {onclick} />
            </div>
        </li>
    }
}

/// Draws the choice of each team's group.
fn groups(console: &ConsoleContext, incident: &Incident) -> Html {
    let row = |Recipient { presence, .. }: &Recipient| {
        let team = presence.user;
        let mut options = vec![(None, "–".to_owned())];
        options.extend(
            Group::ALL
                .iter()
                .map(|&group| (Some(group), word("group", group))),
        );
        let chosen = incident.groups.get(&team).copied();
        let on_choose =
            console.on_details_change(move |group| DetailsChange::TeamGroup(team, group));
        html! {
            <div key={team.to_string()}>
                {dropdown("group", presence.label(), options, &chosen, on_choose)}
            </div>
        }
    };
    let teams = console.teams();
    html! {
        <section class="stack">
            <h2>{t!("groups")}</h2>
            if teams.is_empty() {
                {empty(icon!("users"), t!("no-teams-for-groups"))}
            } else {
                <p class="hint">{t!("groups-hint")}</p>
                <div class="incident-groups">{for teams.iter().map(row)}</div>
            }
        </section>
    }
}
