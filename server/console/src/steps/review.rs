//! Step 4: what has been done, and the end of the search.

use stopa_domain::TaskProgress;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::closing;
use super::log::Log;
use super::replay::Replay;
use crate::desk::{Desk, Recipient};
use crate::files::on_download;

#[component]
pub fn Review(desk: &Desk) -> Html {
    let Some(search) = desk.search() else {
        return Html::default();
    };
    let rows: Vec<_> = desk
        .recipients()
        .iter()
        .filter_map(|recipient| row(desk, recipient))
        .collect();
    html! {
        <div class="stack">
            <h2>{format::title(search)}</h2>
            <p>{t!("opened-at", time = format::day_and_time(search.opened_at))}</p>
            {search.closed_at.map(|at| html! { <p>{t!("closed-at", time = format::day_and_time(at))}</p> })}
            <Replay ..desk.clone() />
            if rows.is_empty() {
                <p class="empty">{t!("no-teams")}</p>
            } else {
                <table>
                    <tr><th>{t!("team")}</th><th>{t!("sectors-assigned")}</th><th>{t!("walked-in-action")}</th></tr>
                    {for rows}
                </table>
            }
            <div class="row tools">
                <button onclick={on_download(desk, "/final.pdf".into())}>{t!("final-report")}{" (PDF)"}</button>
                <button onclick={on_download(desk, "/archive.zip".into())}>{t!("download-archive")}</button>
            </div>
            {if search.is_open() { closing::form(desk) } else { html! { <closing::Closed ..desk.clone() /> } }}
            <Log ..desk.clone() />
        </div>
    }
}

/// None for someone who never took part.
fn row(desk: &Desk, Recipient { page, presence, .. }: &Recipient) -> Option<Html> {
    let walked = desk.trails.searched.get(&page.user).copied();
    // A team that has gone home has still searched what it finished.
    let tasks = desk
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
