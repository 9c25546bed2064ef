//! The map with the search on it, and what a click on it does.

use std::collections::BTreeMap;
use std::rc::Rc;

use stopa_protocol::DetailsChange;
use stopa_ui::controls::waiting;
use stopa_ui::language::explain;
use stopa_ui::map::overlay::{self, Marker, Overlay};
use stopa_ui::map::{Click, Map, TileLoader};
use stopa_ui::{net, t};
use yew::prelude::*;

use crate::desk::{Desk, Picking, Step};

const NOT_IN_THE_SEARCH: &str = "#555d55";

#[component]
pub fn Chart(desk: &Desk) -> Html {
    let tiles = use_memo(desk.api.token.clone(), |token| {
        let token = token.clone();
        TileLoader::from(move |route: String| {
            let token = token.clone();
            Box::pin(async move { net::tile(&route, &token).await }) as _
        })
    });
    let planned = use_memo(desk.plan().and(desk.work.plan.as_ref()).map(|(revision, _)| *revision), |_| {
        let (zones, sectors) = desk.plan().map_or((&[][..], &[][..]), |plan| (&plan.zones, &plan.sectors));
        [overlay::zones(zones), overlay::sectors(sectors)]
    });
    let trails: Vec<_> = (desk.recipients().iter())
        .filter_map(|team| Some((Rc::clone(desk.live.trails.get(&(team.page.search, team.page.user))?), team.colour)))
        .collect();
    let trails =
        use_memo(trails, |trails| overlay::trails(trails.iter().map(|(points, colour)| (&points[..], *colour))));
    let overlays =
        [(*trails).clone(), assigned(desk), overlay::selected(desk.selected_sector()), overlay::markers(markers(desk))];
    let overlays: Vec<_> = planned.iter().cloned().chain(overlays).collect();

    let class = classes!(picking(desk).map(|_| "picking"));
    html! {
        <main class="stage">
            <Map regions={desk.live.regions.clone()} tiles={(*tiles).clone()} {overlays} focus={desk.work.focus.clone()}
                on_click={desk.on(click)} {class} />
            {banners(desk)}
            {legend(desk)}
        </main>
    }
}

fn picking(desk: &Desk) -> Option<Picking> {
    if desk.work.search.is_none() { Some(Picking::LastSeen) } else { desk.work.picking }
}

fn click(desk: &Desk, Click { position, sector }: Click) {
    match picking(desk) {
        Some(_) if desk.is_planning() => return,
        Some(Picking::LastSeen) => desk.set_inputs(Some(position), None),
        Some(Picking::MeetingPoint) => {
            desk.tell("PATCH", "", &DetailsChange { meeting_point: Some(position), ..Default::default() })
        }
        None => desk.change(|work| work.sector = sector),
    }
    desk.change(|work| work.picking = None);
}

fn assigned(desk: &Desk) -> Overlay {
    let mut sectors = BTreeMap::new();
    for task in desk.assignments() {
        let (_, label) = sectors.entry(&task.sector.name).or_insert((&task.sector, task.sector.name.clone()));
        *label += &format!("\n{}", desk.name_of(task.user));
    }
    overlay::assigned(sectors.into_values())
}

fn markers(desk: &Desk) -> Vec<Marker> {
    let (teams, mut markers) = (desk.teams(), Vec::new());
    // Others are usually at home, so they are shown only while the commander chooses whom to call.
    for presence in desk.live.presence.values().filter(|_| !desk.is_closed()) {
        let team = teams.iter().find(|team| team.presence.user == presence.user).map(|team| team.colour);
        let colour = team.or((desk.work.step == Step::CallOut).then_some(NOT_IN_THE_SEARCH));
        markers.extend(colour.and_then(|colour| Marker::of(presence, colour, desk.now)));
    }
    markers.extend(desk.search().and_then(|search| search.details.meeting_point).map(Marker::meeting_point));
    markers.extend(desk.search().map(|search| search.plan.last_seen).or(desk.work.last_seen).map(Marker::last_seen));
    markers
}

fn banners(desk: &Desk) -> Html {
    let prompt = match picking(desk) {
        Some(Picking::LastSeen) if desk.work.picking.is_some() || desk.work.last_seen.is_none() => {
            Some(t!("click-last-seen"))
        }
        Some(Picking::MeetingPoint) => Some(t!("click-meeting-point")),
        _ => None,
    };
    html! {
        <div class="banners">
            if !desk.live.is_online {
                <p class="notice failure" role="alert">{t!("console-offline")}</p>
            }
            if let Some(problem) = &desk.work.problem {
                <p class="notice failure row" role="alert">
                    <span class="grow">{explain(problem)}</span>
                    <button onclick={desk.on_click(|work| work.problem = None)}>{t!("close")}</button>
                </p>
            }
            if desk.is_planning() {
                {waiting(t!("planning"))}
            } else if let Some(prompt) = prompt.filter(|_| !desk.live.regions.is_empty()) {
                <p class="prompt">{prompt}</p>
            }
        </div>
    }
}

fn legend(desk: &Desk) -> Html {
    html! {
        if desk.plan().is_some() {
            <ul class="legend" aria-label={t!("legend")}>
                <li class="zone">{t!("legend-zone")}</li>
                <li class="border">{t!("legend-border")}</li>
                <li class="cut">{t!("legend-cut")}</li>
                if desk.recipients().iter().any(|recipient| recipient.page.state.has_joined()) {
                    <li class="assigned">{t!("legend-assigned")}</li>
                    <li class="trail">{t!("legend-trail")}</li>
                    <li class="guess">{t!("legend-guess")}</li>
                }
            </ul>
        }
    }
}
