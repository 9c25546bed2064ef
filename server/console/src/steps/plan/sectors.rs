//! Changing sectors by hand.

use stopa_domain::{Metres, Position, UserId};
use stopa_protocol::{Overlay, SectorChange, Step, TrailLines};
use stopa_ui::controls::toggles;
use stopa_ui::{format, net, t};
use web_sys::File;
use yew::prelude::*;

use crate::desk::{Desk, Tool};
use crate::files::{in_query, picker};
use crate::steps::sector_card::{heading, list, marks};
use crate::steps::{number_field, tool_button};

const DEFAULT_CELL: f64 = 50.0;

#[component]
pub fn Sectors(desk: &Desk) -> Html {
    let cell = use_state(|| DEFAULT_CELL);
    let import = desk.on(|desk, files: Vec<File>| {
        for file in files {
            desk.await_edit(
                desk.api.upload(
                    "POST",
                    desk.route(&format!("/sector-imports?name={}", in_query(&file.name()))),
                    file,
                ),
                false,
            );
        }
    });
    let several =
        desk.on(|desk, ((), is_on)| desk.change(move |work| work.selects_several = is_on));
    html! {
        <>
            if desk.selected().next().is_some() {
                <section class="card stack">{heading(desk)}{marks(desk)}{reshaping(desk, &cell)}</section>
            } else {
                <p class="empty">{t!("choose-sector-to-change")}</p>
            }
            <div class="unlabelled">{toggles(t!("select-several"), [((), t!("select-several"), desk.work.selects_several)], &several)}</div>
            <h3>{t!("new-sectors")}</h3>
            <div class="row tools">
                {tool_button(desk, Tool::Draw, t!("draw-sector"))}
                {picker("sectors", t!("import-sectors"), ".geojson,.json,.gpx,.kml,.kmz", false, import)}
                {tool_button(desk, Tool::LineTaskAlongWay, t!("line-task-along-way"))}
                {tool_button(desk, Tool::LineTask, t!("line-task-free"))}
            </div>
            {list(desk)}
        </>
    }
}

fn reshaping(desk: &Desk, cell: &UseStateHandle<f64>) -> Html {
    let button = |label: String, change: SectorChange| html! { <button onclick={desk.on(move |desk, _| desk.edit(change.clone()))}>{label}</button> };
    if desk.selected().any(|sector| sector.line_task.is_some()) {
        let has_only_lines = desk.selected().all(|sector| sector.line_task.is_some());
        return if has_only_lines {
            button(t!("remove-line-task"), SectorChange::Remove)
        } else {
            Html::default()
        };
    }
    let teams = desk.recipients().into_iter().filter_map(|team| {
        let user = team.page.user;
        desk.trails.searched.get(&user)?;
        let name = team.presence.name.as_str();
        let split = desk.on(move |desk, _| split_along_trail(desk, user));
        Some(html! { <button onclick={split}>{t!("split-along-track", name = name)}</button> })
    });
    let files = desk.search().into_iter().flat_map(|search| &search.overlays).filter(|overlay| overlay.corners.is_none()).map(|overlay| {
        let own = overlay.clone();
        html! { <button onclick={desk.on(move |desk, _| split_along_file(desk, &own))}>{t!("split-along-track", name = overlay.name.as_str())}</button> }
    });
    let set_cell = stopa_ui::controls::setter(cell)
        .reform(|metres: Option<f64>| metres.map_or(DEFAULT_CELL, f64::round));
    html! {
        <>
            <div class="row tools">
                {tool_button(desk, Tool::Split, t!("split-by-line"))}
                {tool_button(desk, Tool::SplitAlongWay, t!("split-along-way"))}
                {for teams.chain(files)}
            </div>
            <div class="row fields">
                {number_field(desk, "cell", t!("cell-size"), Some(**cell), 20.0..=100.0, set_cell)}
                {button(t!("split-by-grid", size = format::distance(Metres(**cell))), SectorChange::Grid { cell: Metres(**cell) })}
            </div>
            {(desk.selected().count() > 1).then(|| button(t!("merge"), SectorChange::Merge))}
        </>
    }
}

fn split_along(desk: &Desk, line: Vec<Position>) {
    desk.edit(SectorChange::Split {
        line,
        follow_ways: false,
    });
}

/// Along the team's whole way in action, and not only what the map has in view.
fn split_along_trail(desk: &Desk, team: UserId) {
    desk.ask(
        desk.api
            .get(desk.route(&format!("/trail-lines?teams={team}&tolerance=1"))),
        |desk, answer: TrailLines| {
            let mut points = Vec::new();
            answer
                .lines
                .iter()
                .for_each(|line| line.apply_to(&mut points));
            let searched = points
                .windows(2)
                .filter(|step| step[1].step == Step::Searched)
                .flatten();
            let mut line: Vec<_> = searched.map(|point| point.position).collect();
            line.dedup();
            split_along(desk, line);
        },
    );
}

/// Along the longest line of a recorded track that lies over the map.
fn split_along_file(desk: &Desk, overlay: &Overlay) {
    let route = desk.route(&format!("/files/{}", overlay.file));
    let token = desk.api.token.clone();
    desk.ask(
        async move { net::file(&route[1..], &token).await },
        |desk, (_, content)| {
            let collection: serde_json::Value =
                serde_json::from_slice(&content).unwrap_or_default();
            let features = collection["features"].as_array().into_iter().flatten();
            let lines = features.filter_map(|feature| {
                serde_json::from_value::<Vec<[f64; 2]>>(feature["geometry"]["coordinates"].clone())
                    .ok()
            });
            let longest = lines.max_by_key(Vec::len).unwrap_or_default();
            split_along(
                desk,
                longest
                    .into_iter()
                    .filter_map(|[lon, lat]| Position::new(lat, lon).ok())
                    .collect(),
            );
        },
    );
}
