//! Step 4: what has been done, and the end of the search.

use stopa_domain::SearchId;
use stopa_protocol::requests::{
    DetailsChange, DownloadArchive, DownloadFinalReport, GetTeamEfforts,
};
use stopa_protocol::{Search, TeamEffort};
use stopa_ui::controls::{Button, ButtonKind, Field, empty, waiting};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::closed;
use super::closing::ClosingForm;
use super::log::Log;
use super::replay::Replay;
use crate::context::{ConsoleContext, use_polled_shared};
use crate::days::{period_buttons, period_list};
use crate::files::on_download;

/// The time between two polls of the teams' distances, for which the server goes through every
/// trail.
const EFFORTS_EVERY_MS: u32 = 20_000;

/// The last step: the closing or the outcome, the papers, the replay, each team's work and the log.
#[component]
pub fn Review(console: &ConsoleContext) -> Html {
    let Some(search) = console.search() else {
        return Html::default();
    };
    let opened = t!("opened-at", time = format::day_and_time(search.opened_at));
    let closed = search
        .closed_at
        .map(|at| t!("closed-at", time = format::day_and_time(at)));
    html! {
        <div class="stack review">
            <div>
                <h2>{format::title(search)}</h2>
                <p class="hint">{opened}</p>
                if let Some(closed) = closed {
                    <p class="hint">{closed}</p>
                }
            </div>
            if !search.is_open() {
                {closed::outcome(search)}
            }
            <ClosingForm ..console.clone() />
            if search.is_open() {
                <div class="row tools">{period_buttons(search, ButtonKind::Plain, classes!())}</div>
            }
            {period_list(search)}
            {case_fields(console, search)}
            {downloads(console, search.id)}
            if !search.is_open() {
                {closed::erasure(console)}
            }
            <Replay ..console.clone() />
            <Efforts ..console.clone() />
            <Log ..console.clone() />
        </div>
    }
}

/// Draws the fields that only the final report needs. They can be filled in after the closing too.
fn case_fields(console: &ConsoleContext, search: &Search) -> Html {
    let details = &search.details;
    html! {
        <>
            <Field name="case-number" label={t!("case-number")} value={details.case_number.clone()}
                on_commit={console.on_details_change(DetailsChange::CaseNumber)} />
            <Field name="narrative" kind="textarea" label={t!("case-narrative")}
                placeholder={t!("case-narrative-hint")} value={details.narrative.clone()}
                on_commit={console.on_details_change(DetailsChange::Narrative)} />
        </>
    }
}

/// Draws the buttons that save the final report and the archive.
fn downloads(console: &ConsoleContext, search: SearchId) -> Html {
    let download_report = on_download(console, move |language, utc_offset_minutes| {
        DownloadFinalReport {
            search,
            language,
            utc_offset_minutes,
        }
    });
    let download_archive = on_download(console, move |language, utc_offset_minutes| {
        DownloadArchive {
            search,
            language,
            utc_offset_minutes,
        }
    });
    let kind = if console.is_closed() {
        ButtonKind::Primary
    } else {
        ButtonKind::Plain
    };
    let report = format!("{} (PDF)", t!("final-report"));
    html! {
        <div class="row tools">
            <Button label={report} icon={icon!("file-text")} {kind} onclick={download_report} />
            <Button label={t!("download-archive")} icon={icon!("archive")}
                onclick={download_archive} />
            {crate::attendance::open_button(console)}
        </div>
    }
}

/// The table of each team's sectors, and the distance that it has searched.
#[component]
fn Efforts(console: &ConsoleContext) -> Html {
    let request = console.search().map(|search| GetTeamEfforts {
        search: search.id,
        revision: search.plan_revision + search.track_revision,
    });
    let efforts = use_polled_shared(&console.api, request, EFFORTS_EVERY_MS);
    let row = |team: &TeamEffort| {
        html! {
            <tr>
                <td>{&team.name}</td>
                <td>{team.sectors.join(", ")}</td>
                <td>{format::distance(team.walked)}</td>
            </tr>
        }
    };
    let content = match efforts {
        None => waiting(t!("loading")),
        Some(teams) if teams.is_empty() => empty(icon!("users"), t!("no-efforts")),
        Some(teams) => html! {
            <table class="efforts">
                <tr>
                    <th>{t!("team")}</th>
                    <th>{t!("sectors-assigned")}</th>
                    <th>{t!("walked-in-action")}</th>
                </tr>
                {for teams.iter().map(row)}
            </table>
        },
    };
    html! {
        <section class="stack"><h2>{t!("efforts")}</h2>{content}{unowned_tracks(console)}</section>
    }
}

/// Draws how many tracks count and have no team, since the table lacks their distance.
fn unowned_tracks(console: &ConsoleContext) -> Html {
    let usages = console.ui.tracks.list.iter().map(|drawn| drawn.track.usage);
    let count = usages
        .filter(|usage| usage.counts && usage.team.is_none())
        .count();
    html! { if count > 0 { <p class="hint">{t!("tracks-without-team", count = count)}</p> } }
}
