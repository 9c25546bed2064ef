//! Step 4: what has been done, and the end of the search.

use stopa_domain::TaskProgress;
use stopa_protocol::requests::{DownloadArchive, DownloadFinalReport};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::closing;
use super::log::Log;
use super::replay::Replay;
use crate::context::{ConsoleContext, Recipient};
use crate::files::on_download;

/// The last step: the replay, what each team did, the papers, closing and the log.
#[component]
pub fn Review(console: &ConsoleContext) -> Html {
    let Some(search) = console.search() else {
        return Html::default();
    };
    let rows: Vec<_> = console
        .recipients()
        .iter()
        .filter_map(|recipient| row(console, recipient))
        .collect();

    let id = search.id;
    let download_report = on_download(console, move |language, utc_offset_minutes| {
        DownloadFinalReport {
            search: id,
            language,
            utc_offset_minutes,
        }
    });
    let download_archive = on_download(console, move |language, utc_offset_minutes| {
        DownloadArchive {
            search: id,
            language,
            utc_offset_minutes,
        }
    });
    html! {
        <div class="stack">
            <h2>{format::title(search)}</h2>
            <p>{t!("opened-at", time = format::day_and_time(search.opened_at))}</p>
            {search.closed_at.map(|at| html! { <p>{t!("closed-at", time = format::day_and_time(at))}</p> })}
            <Replay ..console.clone() />
            if rows.is_empty() {
                <p class="empty">{t!("no-teams")}</p>
            } else {
                <table>
                    <tr><th>{t!("team")}</th><th>{t!("sectors-assigned")}</th><th>{t!("walked-in-action")}</th></tr>
                    {for rows}
                </table>
            }
            <div class="row tools">
                <button onclick={download_report}>{t!("final-report")}{" (PDF)"}</button>
                <button onclick={download_archive}>{t!("download-archive")}</button>
            </div>
            {if search.is_open() { closing::form(console) } else { html! { <closing::Closed ..console.clone() /> } }}
            <Log ..console.clone() />
        </div>
    }
}

/// Draws a team's sectors and the distance that it walked. Returns `None` for someone who never
/// took part.
fn row(console: &ConsoleContext, Recipient { page, presence, .. }: &Recipient) -> Option<Html> {
    let walked = console.trails.searched.get(&page.user).copied();
    // A team that has gone home has still searched what it finished.
    let tasks = console
        .live
        .assignments
        .values()
        .filter(|task| (task.search, task.user) == (page.search, page.user));
    let counted = tasks.filter(|task| !task.withdrawn || task.progress == TaskProgress::Finished);
    let sectors: Vec<_> = counted.map(|task| task.sector.name.as_str()).collect();
    (page.state.has_joined() || walked.is_some()).then(
        || html! { <tr><td>{&presence.name}</td><td>{sectors.join(", ")}</td><td>{format::distance(walked.unwrap_or_default())}</td></tr> },
    )
}
