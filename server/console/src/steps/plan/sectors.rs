//! Changing sectors by hand.

use stopa_domain::{FileId, Metres, Position, UserId};
use stopa_protocol::requests::{GetSearchFile, GetTrailLines};
use stopa_protocol::{SectorChange, Step, TrailLines};
use stopa_ui::controls::{Button, empty, fold, setter, switch};
use stopa_ui::icons::Icon;
use stopa_ui::{browser, format, icon, t};
use web_sys::File;
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::files::picker;
use crate::state::{SelectionAction, Tool};
use crate::steps::sector_card::{heading, list, marks};
use crate::steps::{count_field, tool_button};

const DEFAULT_CELL_METRES: f64 = 50.0;

/// The tab on which sectors are split, merged, drawn and imported.
#[component]
pub fn Sectors(console: &ConsoleContext) -> Html {
    let cell = use_state(|| DEFAULT_CELL_METRES);
    let import = console.callback(|console, files: Vec<File>| {
        for file in files {
            console.import_sectors(file);
        }
    });
    let selection = &console.ui.selection;
    let single = (!selection.selects_several).then(|| selection.sectors.clone());
    use_effect_with(single, |single| {
        if single.is_some() {
            browser::reveal(".sector-card");
        }
    });
    let set_several = console.on_action(SelectionAction::SetSelectsSeveral);
    html! {
        <>
            if console.selected_sectors().next().is_some() {
                <section class="card stack sector-card">
                    {heading(console)}{marks(console)}{reshaping(console, &cell)}
                </section>
            } else {
                {empty(icon!("mouse-pointer-click"), t!("choose-sector-to-change"))}
            }
            {switch(t!("select-several"), console.ui.selection.selects_several, set_several)}
            <h3>{t!("new-sectors")}</h3>
            <div class="tool-grid">
                {tool_button(console, Tool::Draw, t!("draw-sector"))}
                {picker("sectors", t!("import-sectors"), ".geojson,.json,.gpx,.kml,.kmz", false, import)}
                {tool_button(console, Tool::LineTaskAlongWay, t!("line-task-along-way"))}
                {tool_button(console, Tool::LineTask, t!("line-task-free"))}
            </div>
            {list(console)}
        </>
    }
}

/// Draws a button that makes this change to the selected sectors.
fn edit_button(console: &ConsoleContext, icon: Icon, label: String, change: SectorChange) -> Html {
    let onclick =
        console.callback(move |console, _: MouseEvent| console.edit_sectors(change.clone()));
    html! { <Button {label} {icon} {onclick} /> }
}

/// Draws the buttons that change the shapes of the selected sectors.
fn reshaping(console: &ConsoleContext, cell: &UseStateHandle<f64>) -> Html {
    let count = console.selected_sectors().count();
    let selected = console.selected_sectors();
    let line_count = selected.filter(|sector| sector.line_task.is_some()).count();
    html! {
        if line_count == count {
            {edit_button(console, icon!("trash-2"), t!("remove-line-task"), SectorChange::Remove)}
        } else if line_count == 0 {
            <div class="tool-grid">
                {tool_button(console, Tool::Split, t!("split-by-line"))}
                {tool_button(console, Tool::SplitAlongWay, t!("split-along-way"))}
                if count > 1 {
                    {edit_button(console, icon!("merge"), t!("merge"), SectorChange::Merge)}
                }
            </div>
            {fold(t!("other-splits"), other_splits(console, cell))}
        }
    }
}

/// Draws the buttons that split by a grid, along a team's trail, or along a track from a file.
fn other_splits(console: &ConsoleContext, cell: &UseStateHandle<f64>) -> Html {
    let along = |name: &str, onclick: Callback<MouseEvent>| {
        let label = t!("split-along-track", name = name);
        html! { <Button {label} icon={icon!("scissors")} {onclick} /> }
    };
    let teams = console.recipients().into_iter().filter_map(|team| {
        let user = team.page.user;
        console.trails.searched.get(&user)?;
        let split = console.callback(move |console, _| split_along_trail(console, user));
        Some(along(&team.presence.name, split))
    });
    let overlays = console
        .search()
        .into_iter()
        .flat_map(|search| &search.overlays);
    let files = overlays
        .filter(|overlay| overlay.corners.is_none())
        .map(|overlay| {
            let file = overlay.file;
            let split = console.callback(move |console, _| split_along_file(console, file));
            along(&overlay.name, split)
        });
    let set_cell = setter(cell).reform(|metres: Option<f64>| metres.unwrap_or(DEFAULT_CELL_METRES));
    let side = Metres(**cell);
    let by_grid = t!("split-by-grid", size = format::distance(side));
    html! {
        <>
            <div class="row fields">
                {count_field(console, "cell", t!("cell-size"), Some(side.0), 20.0..=100.0, set_cell)}
                {edit_button(console, icon!("grid-3x3"), by_grid, SectorChange::Grid { cell: side })}
            </div>
            {for teams.chain(files)}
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
