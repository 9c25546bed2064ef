//! The evacuation record, the papers, and the information centre's look-up.

use stopa_protocol::requests::{DownloadCasualtyPaper, ListWhereabouts, NameCasualty};
use stopa_protocol::{CasualtyPaper, IncidentReport, Naming, PaperFormat, WhoIsWhere};
use stopa_ui::controls::{Field, empty, setter, waiting};
use stopa_ui::language::current;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, use_polled};
use crate::files::on_download;
use crate::state::{CasualtyAction, StatusAction};
use crate::words::normalize;

/// Draws the papers' buttons, the evacuation record and the look-up.
pub fn view(console: &ConsoleContext, report: &IncidentReport) -> Html {
    html! {
        <div class="stack">
            {papers(console, report)}
            {evacuation_record(report)}
            <Enquiries ..console.clone() />
        </div>
    }
}

fn papers(console: &ConsoleContext, report: &IncidentReport) -> Html {
    let search = report.search;
    let papers = [
        (CasualtyPaper::Cards, t!("cards")),
        (CasualtyPaper::Evacuation, t!("evacuation-record")),
        (CasualtyPaper::Police, t!("police-list")),
    ];
    let row = |(paper, title): (CasualtyPaper, String)| {
        let button = |format: PaperFormat, label: &'static str| {
            let onclick = on_download(console, move |language, utc_offset_minutes| {
                DownloadCasualtyPaper {
                    search,
                    paper,
                    format,
                    language,
                    utc_offset_minutes,
                }
            });
            let name = format!("{title} {label}");
            html! { <button aria-label={name} {onclick}>{icon!("download")}{label}</button> }
        };
        html! {
            <li>
                <div class="row">
                    <span class="grow">{&title}</span>
                    {button(PaperFormat::Pdf, "PDF")}
                    {button(PaperFormat::Csv, "CSV")}
                </div>
            </li>
        }
    };
    html! { <ul class="list">{for papers.map(row)}</ul> }
}

/// Draws the handovers, the earliest first.
fn evacuation_record(report: &IncidentReport) -> Html {
    let mut gone: Vec<_> = report.casualties.iter().collect();
    gone.retain(|casualty| casualty.handover.is_some());
    gone.sort_by_key(|casualty| casualty.handover.as_ref().map(|handover| handover.at));
    let rows: Vec<_> = gone
        .into_iter()
        .map(|casualty| current().evacuation_cells(report, casualty, format::time))
        .collect();
    let heading = |(heading, _): &(String, String)| html! { <th>{heading}</th> };
    let cell = |(_, value): &(String, String)| html! { <td>{value}</td> };
    html! {
        <section class="stack">
            <h2>{t!("evacuation-record")}</h2>
            if let Some(first) = rows.first() {
                <table class="evacuation">
                    <thead><tr>{for first.iter().map(heading)}</tr></thead>
                    <tbody>
                        {for rows.iter().map(|row| html! { <tr>{for row.iter().map(cell)}</tr> })}
                    </tbody>
                </table>
            } else {
                {empty(icon!("ambulance"), t!("no-handovers"))}
            }
        </section>
    }
}

/// The list of who is where, in which a casualty is found and named.
#[component]
pub fn Enquiries(console: &ConsoleContext) -> Html {
    let request = console.search_id().map(|search| ListWhereabouts {
        search,
        after: console.ui.casualties.incident_changes,
    });
    let everyone = use_polled(console, request);
    let typed = use_state(String::new);
    let Some(everyone) = everyone else {
        return waiting(t!("loading"));
    };

    let unnamed = everyone
        .iter()
        .filter(|entry| entry.name.is_empty())
        .count();
    let matches_query = |entry: &&WhoIsWhere| {
        let numbers = entry.earlier_numbers.iter().chain([&entry.number]);
        let mut known: Vec<_> = numbers
            .map(|number| normalize(&number.to_string()))
            .collect();
        known.push(normalize(&entry.name));
        typed
            .split_whitespace()
            .all(|word| known.iter().any(|text| text.contains(&normalize(word))))
    };
    let row = |entry: &WhoIsWhere| {
        let key = entry.number.to_string();
        html! { <EnquiryRow {key} console={console.clone()} entry={entry.clone()} /> }
    };
    let rows: Vec<_> = everyone.iter().filter(matches_query).map(row).collect();
    html! {
        <section class="stack enquiries">
            <h2>{t!("who-is-where")}</h2>
            <Field name="enquiry" kind="search" label={t!("name-or-number")}
                value={(*typed).clone()} on_input={setter(&typed)} />
            <p class="hint">{t!("unnamed", count = unnamed, all = everyone.len())}</p>
            if rows.is_empty() {
                {empty(icon!("search"), t!("no-such-casualty"))}
            } else {
                <table>
                    <thead>
                        <tr>
                            <th>{t!("card-number")}</th>
                            <th>{t!("name")}</th>
                            <th>{t!("whereabouts")}</th>
                        </tr>
                    </thead>
                    <tbody>{for rows}</tbody>
                </table>
            }
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct EnquiryRowProps {
    console: ConsoleContext,
    entry: WhoIsWhere,
}

/// One casualty's number, name and whereabouts.
#[component]
fn EnquiryRow(EnquiryRowProps { console, entry }: &EnquiryRowProps) -> Html {
    // Without it, a second name would be in conflict with a first that is still on its way.
    let unanswered = use_mut_ref(|| None::<String>);
    let on_commit = console.callback({
        let entry = entry.clone();
        move |console, name: String| {
            let Some(search) = console.search_id() else {
                return;
            };
            let earlier = unanswered.replace(Some(name.clone()));
            let naming = Naming {
                name: name.clone(),
                seen: Some(earlier.unwrap_or_else(|| entry.name.clone())),
            };
            let number = entry.number.clone();
            let unanswered = unanswered.clone();
            console.save_with(
                NameCasualty { search, number },
                &naming,
                move |console, answer| {
                    unanswered.borrow_mut().take_if(|last| *last == name);
                    console.dispatch(CasualtyAction::IncidentChanged);
                    if let Err(problem) = answer {
                        console.dispatch(StatusAction::RequestFailed(problem));
                    }
                },
            );
        }
    });
    let label = t!("name-on-card", number = entry.number.to_string());
    html! {
        <tr>
            <th scope="row">
                {entry.number.to_string()}
                if !entry.earlier_numbers.is_empty() {
                    <small>{current().earlier_numbers(&entry.earlier_numbers)}</small>
                }
                if entry.number.is_provisional() {
                    <small>{t!("number-is-provisional")}</small>
                }
            </th>
            <td class="unlabelled">
                <Field name="casualty" {label} value={entry.name.clone()} {on_commit} />
            </td>
            <td>{entry.hospital.clone().unwrap_or_else(|| t!("at-the-site"))}</td>
        </tr>
    }
}
