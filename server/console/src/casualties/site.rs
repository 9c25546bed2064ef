//! The kind of incident, the site plan and the groups.

use stopa_domain::casualties::{Group, Setting, SitePart};
use stopa_protocol::requests::DetailsChange;
use stopa_protocol::{Incident, IncidentReport};
use stopa_ui::casualties::site_places;
use stopa_ui::controls::{choice, dropdown, failure};
use stopa_ui::language::word;
use stopa_ui::t;
use yew::prelude::*;

use crate::context::{ConsoleContext, Recipient};
use crate::state::{CasualtyAction, Tool};
use crate::steps::tool_button;

/// Draws the tab with the kind of incident, the site plan and the teams' groups.
pub fn view(console: &ConsoleContext, report: &IncidentReport, incident: &Incident) -> Html {
    let settings = Setting::ALL
        .iter()
        .map(|&setting| (setting, setting.as_str().to_uppercase()));
    let parts = SitePart::ALL
        .iter()
        .filter(|part| part.belongs_to(incident.setting));
    let placed = site_places(incident).map(|(key, name, _)| {
        let key = key.clone();
        let remove = console.on_details_change(move |_| DetailsChange::SitePlace(key.clone(), None));
        html! { <li><div class="row"><span class="grow">{name}</span><button class="quiet" onclick={remove}>{t!("remove")}</button></div></li> }
    });
    let group = |Recipient { presence, .. }: &Recipient| {
        let team = presence.user;
        let options = Group::ALL
            .iter()
            .map(|&group| (Some(group), word("group", group)));
        let on_choose =
            console.on_details_change(move |group| DetailsChange::TeamGroup(team, group));
        dropdown(
            "group",
            presence.label(),
            [(None, "–".into())].into_iter().chain(options).collect(),
            &incident.groups.get(&team).copied(),
            on_choose,
        )
    };
    let withdraw = console.callback(|console, _| {
        console.change_details(DetailsChange::WithdrawIncident);
        console.dispatch(CasualtyAction::IncidentWithdrawn);
    });
    let wind = console.search().and_then(|search| {
        search
            .details
            .winds
            .values()
            .max_by_key(|wind| wind.since)?
            .from
    });
    html! {
        <fieldset class="stack site" disabled={console.is_closed()}>
            <div class="row">
                <div class="grow">{choice(t!("incident-setting"), settings, Some(incident.setting), &console.on_details_change(DetailsChange::IncidentSetting))}</div>
                <div class="grow">{choice(t!("alarm-level"), [3_u8, 4].map(|level| (level, level.to_string())), Some(incident.alarm_level), &console.on_details_change(DetailsChange::AlarmLevel))}</div>
            </div>
            <p class="hint">{word("setting-of-incident", incident.setting)}</p>
            <div class="row tools">{for parts.map(|&part| tool_button(console, Tool::Site(part), word("site", part)))}</div>
            <div>
                {incident.collects_in_danger().then(|| failure(t!("collection-in-danger")))}
                {wind.is_some_and(|from| report.collects_downwind(incident, from)).then(|| failure(t!("collection-downwind")))}
                <ul class="list">{for placed}</ul>
            </div>
            <h2>{t!("groups")}</h2>
            <p class="hint">{t!("groups-hint")}</p>
            <div class="stack">{for console.teams().iter().map(group)}</div>
            {report.casualties.is_empty().then(|| html! { <button class="danger" onclick={withdraw}>{t!("withdraw-incident")}</button> })}
        </fieldset>
    }
}
