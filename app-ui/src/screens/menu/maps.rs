//! The menu's page for offline maps.

use stopa_sync::Command;
use stopa_sync::atlas::{MapCommand, MapProblem, PackView};
use stopa_ui::controls::{Confirm, Tone, badge, empty, failure, waiting};
use stopa_ui::icons::Icon;
use stopa_ui::{icon, language, t};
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
                {empty(icon!("map"), t!("no-map"))}
            } else if maps.packs.is_empty() {
                {waiting(t!("loading"))}
            }
            {for maps.packs.iter().map(|pack| card(app, pack))}
        </>
    }
}

/// Renders one pack, with its size, its state and its buttons.
fn card(app: &AppContext, pack: &PackView) -> Html {
    let button = |command: fn(String) -> MapCommand, icon: Icon, label: String| {
        let onclick = app.on_click(Command::Maps(command(pack.id.clone())));
        html! { <button {onclick}>{icon}{label}</button> }
    };
    let download = |label| button(MapCommand::Download, icon!("download"), label);
    let name = if pack.name.is_empty() {
        t!("search-area")
    } else {
        pack.name.clone()
    };
    let question = t!("delete-pack-question", name = name.as_str());
    let id = pack.id.clone();
    let commands = &app.bridge.commands;
    let delete = commands.reform(move |()| Command::Maps(MapCommand::Delete(id.clone())));
    html! {
        <article class="call stack" key={pack.id.clone()}>
            <div class="row"><strong class="grow">{name}</strong>{megabytes(pack.size)}</div>
            if pack.is_installed {
                <div class="row">
                    {badge(Tone::Good, t!("pack-installed"))}
                    {pack.has_update.then(|| badge(Tone::Info, t!("pack-outdated")))}
                </div>
            }
            if let Some(done) = pack.progress {
                <label>
                    {t!("pack-progress", size = megabytes(done))}
                    <progress max={pack.size.to_string()} value={done.to_string()} />
                </label>
                {button(MapCommand::Cancel, icon!("x"), t!("cancel"))}
            } else {
                <div class="actions">
                    {(!pack.is_installed).then(|| download(t!("download")))}
                    {pack.has_update.then(|| download(t!("update")))}
                    if pack.is_installed {
                        <Confirm label={t!("delete")} icon={icon!("trash-2")} {question}
                            answer={t!("delete-pack-confirm")} on_confirm={delete} />
                    }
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
