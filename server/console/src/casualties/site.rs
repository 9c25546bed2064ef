//! The kind of incident, the site plan and the groups.

use serde_json::json;
use stopa_domain::casualties::{Group, Setting, SitePart};
use stopa_protocol::{Incident, IncidentReport};
use stopa_ui::casualties::site_places;
use stopa_ui::controls::{choice, dropdown, failure};
use stopa_ui::language::word;
use stopa_ui::t;
use yew::prelude::*;

use crate::desk::{Desk, Recipient, Step, Tool};
use crate::steps::tool_button;

pub fn view(desk: &Desk, report: &IncidentReport, incident: &Incident) -> Html {
    let settings = Setting::ALL
        .iter()
        .map(|&own| (own, own.as_str().to_uppercase()));
    let parts = SitePart::ALL
        .iter()
        .filter(|part| part.belongs_to(incident.setting));
    let placed = site_places(incident).map(|(key, name, _)| {
        let key = key.clone();
        let remove = desk.on_patch(move |_| json!({ "incident": { "site": { &key: null } } }));
        html! { <li><div class="row"><span class="grow">{name}</span><button class="quiet" onclick={remove}>{t!("remove")}</button></div></li> }
    });
    let group = |Recipient { presence, .. }: &Recipient| {
        let team = presence.user;
        let options = Group::ALL
            .iter()
            .map(|&own| (Some(own), word("group", own)));
        let on_choose = desk.on_patch(
            move |group| json!({ "incident": { "groups": { team.to_string(): group } } }),
        );
        dropdown(
            "group",
            presence.label(),
            [(None, "–".into())].into_iter().chain(options).collect(),
            &incident.groups.get(&team).copied(),
            on_choose,
        )
    };
    let withdraw = desk.on(|desk, _| {
        desk.patch(json!({ "incident": null }));
        desk.change(|work| work.step = Step::Direct);
    });
    let wind = desk.search().and_then(|search| {
        search
            .details
            .winds
            .values()
            .max_by_key(|wind| wind.since)?
            .from
    });
    html! {
        <fieldset class="stack site" disabled={desk.is_closed()}>
            <div class="row">
                <div class="grow">{choice(t!("incident-setting"), settings, Some(incident.setting), &desk.on_patch(|own| json!({ "incident": { "setting": own } })))}</div>
                <div class="grow">{choice(t!("alarm-level"), [3, 4].map(|own| (own, own.to_string())), Some(incident.alarm_level), &desk.on_patch(|own| json!({ "incident": { "alarm_level": own } })))}</div>
            </div>
            <p class="hint">{word("setting-of-incident", incident.setting)}</p>
            <div class="row tools">{for parts.map(|&part| tool_button(desk, Tool::Site(part), word("site", part)))}</div>
            <div>
                {incident.collects_in_danger().then(|| failure(t!("collection-in-danger")))}
                {wind.is_some_and(|from| report.collects_downwind(incident, from)).then(|| failure(t!("collection-downwind")))}
                <ul class="list">{for placed}</ul>
            </div>
            <h2>{t!("groups")}</h2>
            <p class="hint">{t!("groups-hint")}</p>
            <div class="stack">{for desk.teams().iter().map(group)}</div>
            {report.casualties.is_empty().then(|| html! { <button class="danger" onclick={withdraw}>{t!("withdraw-incident")}</button> })}
        </fieldset>
    }
}
