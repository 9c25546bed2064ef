//! The menu's page for offline maps.

use stopa_sync::Command;
use stopa_sync::atlas::{MapCommand, MapProblem, PackView};
use stopa_ui::controls::{failure, waiting};
use stopa_ui::{language, t};
use yew::prelude::*;

use crate::screens::AppContext;

const LIST_INTERVAL_MS: u32 = 30_000;

/// The list of packs, which asks the server now and then what it offers.
#[component]
pub fn OfflineMaps(app: &AppContext) -> Html {
    let maps = &app.maps;
    let commands = app.bridge.commands.clone();
    // Asking would cut short the block that is under way.
    let is_idle = maps.packs.iter().all(|pack| pack.progress.is_none());
    let list = Callback::from(move |()| {
        if is_idle {
            commands.emit(Command::Maps(MapCommand::List));
        }
    });
    stopa_ui::browser::use_repeated(app.view.connection, LIST_INTERVAL_MS, list);

    let problem = maps.problem.as_ref().map(|problem| match problem {
        MapProblem::Unreachable => t!("maps-unreachable"),
        MapProblem::Damaged => t!("maps-damaged"),
        MapProblem::NoRoom(cause) => t!("maps-no-room", cause = cause.as_str()),
    });
    html! {
        <>
            <p class="hint">{t!("maps-hint")}</p>
            if let Some(problem) = problem {
                {failure(problem)}
            } else if app.view.regions.is_empty() {
                <p class="empty">{t!("no-map")}</p>
            } else if maps.packs.is_empty() {
                {waiting(t!("loading"))}
            }
            {for maps.packs.iter().map(|pack| card(app, pack))}
        </>
    }
}

/// Renders one pack, with its size, its state and its buttons.
fn card(app: &AppContext, pack: &PackView) -> Html {
    let button = |command: fn(String) -> MapCommand, label: String| {
        let onclick = app.on_click(Command::Maps(command(pack.id.clone())));
        html! { <button {onclick}>{label}</button> }
    };
    let name = if pack.name.is_empty() {
        t!("search-area")
    } else {
        pack.name.clone()
    };
    let class = classes!("call", "stack", pack.is_installed.then_some("joined"));
    let state = if pack.has_update {
        t!("pack-outdated")
    } else {
        t!("pack-installed")
    };
    html! {
        <article {class} key={pack.id.clone()}>
            <div class="row"><strong class="grow">{name}</strong>{megabytes(pack.size)}</div>
            if pack.is_installed {
                <p>{state}</p>
            }
            if let Some(done) = pack.progress {
                <label>
                    {t!("pack-progress", size = megabytes(done))}
                    <progress max={pack.size.to_string()} value={done.to_string()} />
                </label>
                {button(MapCommand::Cancel, t!("cancel"))}
            } else {
                <div class="actions">
                    {(!pack.is_installed).then(|| button(MapCommand::Download, t!("download")))}
                    {pack.has_update.then(|| button(MapCommand::Download, t!("update")))}
                    {pack.is_installed.then(|| button(MapCommand::Delete, t!("delete")))}
                </div>
            }
        </article>
    }
}

/// Formats a size in megabytes, rounded up to a tenth.
fn megabytes(bytes: u64) -> String {
    let rounded = (bytes as f64 / 1e5).ceil() / 10.0;
    format!("{}\u{a0}MB", language::current().decimal(rounded, 1))
}
