//! Changing sectors by hand.

use stopa_domain::{FileId, Metres, Position, UserId};
use stopa_protocol::requests::{GetSearchFile, GetTrailLines, ImportSectors};
use stopa_protocol::{SectorChange, Step, TrailLines};
use stopa_ui::controls::toggles;
use stopa_ui::{format, t};
use web_sys::File;
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::files::picker;
use crate::state::{SelectionAction, Tool};
use crate::steps::sector_card::{heading, list, marks};
use crate::steps::{number_field, tool_button};

const DEFAULT_CELL_METRES: f64 = 50.0;

/// The tab on which sectors are split, merged, drawn and imported.
#[component]
pub fn Sectors(console: &ConsoleContext) -> Html {
    let cell = use_state(|| DEFAULT_CELL_METRES);
    let import = console.callback(|console, files: Vec<File>| {
        let Some(search) = console.search_id() else {
            return;
        };
        for file in files {
            let request = ImportSectors {
                search,
                name: file.name(),
            };
            console.spawn_sector_edit(console.api.upload(request, file), false);
        }
    });
    let several =
        console.on_action(|((), is_on): ((), bool)| SelectionAction::SetSelectsSeveral(is_on));
    html! {
        <>
            if console.selected_sectors().next().is_some() {
                <section class="card stack">{heading(console)}{marks(console)}{reshaping(console, &cell)}</section>
            } else {
                <p class="empty">{t!("choose-sector-to-change")}</p>
            }
            <div class="unlabelled">{toggles(t!("select-several"), [((), t!("select-several"), console.ui.selection.selects_several)], &several)}</div>
            <h3>{t!("new-sectors")}</h3>
            <div class="row tools">
                {tool_button(console, Tool::Draw, t!("draw-sector"))}
                {picker("sectors", t!("import-sectors"), ".geojson,.json,.gpx,.kml,.kmz", false, import)}
                {tool_button(console, Tool::LineTaskAlongWay, t!("line-task-along-way"))}
                {tool_button(console, Tool::LineTask, t!("line-task-free"))}
            </div>
            {list(console)}
        </>
    }
}

/// Draws the buttons that change the shapes of the selected sectors.
fn reshaping(console: &ConsoleContext, cell: &UseStateHandle<f64>) -> Html {
    let button = |label: String, change: SectorChange| html! { <button onclick={console.callback(move |console, _| console.edit_sectors(change.clone()))}>{label}</button> };
    if console
        .selected_sectors()
        .any(|sector| sector.line_task.is_some())
    {
        let has_only_lines = console
            .selected_sectors()
            .all(|sector| sector.line_task.is_some());
        return if has_only_lines {
            button(t!("remove-line-task"), SectorChange::Remove)
        } else {
            Html::default()
        };
    }
    let teams = console.recipients().into_iter().filter_map(|team| {
        let user = team.page.user;
        console.trails.searched.get(&user)?;
        let name = team.presence.name.as_str();
        let split = console.callback(move |console, _| split_along_trail(console, user));
        Some(html! { <button onclick={split}>{t!("split-along-track", name = name)}</button> })
    });
    let overlays = console
        .search()
        .into_iter()
        .flat_map(|search| &search.overlays);
    let files = overlays
        .filter(|overlay| overlay.corners.is_none())
        .map(|overlay| {
            let file = overlay.file;
            let name = overlay.name.as_str();
            let split = console.callback(move |console, _| split_along_file(console, file));
            html! { <button onclick={split}>{t!("split-along-track", name = name)}</button> }
        });
    let set_cell = stopa_ui::controls::setter(cell)
        .reform(|metres: Option<f64>| metres.map_or(DEFAULT_CELL_METRES, f64::round));
    html! {
        <>
            <div class="row tools">
                {tool_button(console, Tool::Split, t!("split-by-line"))}
                {tool_button(console, Tool::SplitAlongWay, t!("split-along-way"))}
                {for teams.chain(files)}
            </div>
            <div class="row fields">
                {number_field(console, "cell", t!("cell-size"), Some(**cell), 20.0..=100.0, set_cell)}
                {button(t!("split-by-grid", size = format::distance(Metres(**cell))), SectorChange::Grid { cell: Metres(**cell) })}
            </div>
            {(console.selected_sectors().count() > 1).then(|| button(t!("merge"), SectorChange::Merge))}
        </>
    }
}

fn split_along(console: &ConsoleContext, line: Vec<Position>) {
    console.edit_sectors(SectorChange::Split {
        line,
        follow_ways: false,
    });
}

/// Splits the selected sectors along a team's whole way in action, and not only what the map has in
/// view.
fn split_along_trail(console: &ConsoleContext, team: UserId) {
    let Some(search) = console.search_id() else {
        return;
    };
    let request = GetTrailLines {
        search,
        teams: Some(team),
        tolerance: Some(1),
    };
    console.spawn_request(console.api.get(request), |console, answer: TrailLines| {
        let mut points = Vec::new();
        for line in &answer.lines {
            line.apply_to(&mut points);
        }
        let searched = points
            .windows(2)
            .filter(|step| step[1].step == Step::Searched)
            .flatten();
        let mut line: Vec<_> = searched.map(|point| point.position).collect();
        line.dedup();
        split_along(console, line);
    });
}

/// Splits the selected sectors along the longest line of a recorded track that lies over the map.
fn split_along_file(console: &ConsoleContext, file: FileId) {
    let Some(search) = console.search_id() else {
        return;
    };
    let request = GetSearchFile { search, file };
    console.spawn_request(console.api.download(request), |console, (_, content)| {
        let collection: serde_json::Value = serde_json::from_slice(&content).unwrap_or_default();
        let features = collection["features"].as_array().into_iter().flatten();
        let lines = features.filter_map(|feature| {
            serde_json::from_value::<Vec<[f64; 2]>>(feature["geometry"]["coordinates"].clone()).ok()
        });
        let longest = lines.max_by_key(Vec::len).unwrap_or_default();
        split_along(
            console,
            longest
                .into_iter()
                .filter_map(|[lon, lat]| Position::new(lat, lon).ok())
                .collect(),
        );
    });
}
