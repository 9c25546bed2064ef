//! Offline maps.

use stopa_sync::Command;
use stopa_sync::atlas::{MapCommand, MapProblem, PackView};
use stopa_ui::controls::{failure, waiting};
use stopa_ui::{language, t};
use yew::prelude::*;

use crate::screens::Handset;

const LIST_EVERY_MS: u32 = 30_000;

#[component]
pub fn OfflineMaps(handset: &Handset) -> Html {
    let maps = &handset.maps;
    let commands = &handset.bridge.commands;
    // Asking would cut short the block that is under way.
    let is_idle = maps.packs.iter().all(|pack| pack.progress.is_none());
    let list = commands.filter_reform(move |()| is_idle.then_some(Command::Maps(MapCommand::List)));
    stopa_ui::browser::use_repeated(
        handset.view.connection,
        LIST_EVERY_MS,
        Callback::from(move |()| _ = list.emit(())),
    );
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
            } else if handset.view.regions.is_empty() {
                <p class="empty">{t!("no-map")}</p>
            } else if maps.packs.is_empty() {
                {waiting(t!("loading"))}
            }
            {for maps.packs.iter().map(|pack| card(handset, pack))}
        </>
    }
}

fn card(handset: &Handset, pack: &PackView) -> Html {
    let button = |command: fn(String) -> MapCommand, label: String| html! { <button onclick={handset.on_click(Command::Maps(command(pack.id.clone())))}>{label}</button> };
    let megabytes = |bytes: u64| {
        format!(
            "{}\u{a0}MB",
            language::current().decimal((bytes as f64 / 1e5).ceil() / 10.0, 1)
        )
    };
    let name = if pack.name.is_empty() {
        t!("search-area")
    } else {
        pack.name.clone()
    };
    html! {
        <article class={classes!("call", "stack", pack.is_installed.then_some("joined"))} key={pack.id.clone()}>
            <div class="row"><strong class="grow">{name}</strong>{megabytes(pack.size)}</div>
            if pack.is_installed {
                <p>{if pack.has_update { t!("pack-outdated") } else { t!("pack-installed") }}</p>
            }
            if let Some(done) = pack.progress {
                <label>{t!("pack-progress", size = megabytes(done))}<progress max={pack.size.to_string()} value={done.to_string()} /></label>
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
