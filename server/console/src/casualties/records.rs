//! The evacuation record, the papers, and the information centre's look-up.

use stopa_protocol::requests::{DownloadCasualtyPaper, ListWhereabouts, NameCasualty};
use stopa_protocol::{CasualtyPaper, IncidentReport, Naming, PaperFormat, WhoIsWhere};
use stopa_ui::controls::{Field, setter};
use stopa_ui::language::current;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, use_polled};
use crate::files::on_download;

/// Draws the papers' buttons, the evacuation record and the look-up.
pub fn view(console: &ConsoleContext, report: &IncidentReport) -> Html {
    let search = report.search;
    let papers = [
        (CasualtyPaper::Cards, t!("cards")),
        (CasualtyPaper::Evacuation, t!("evacuation-record")),
        (CasualtyPaper::Police, t!("police-list")),
    ];
    let paper_row = |(paper, title): (CasualtyPaper, String)| {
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
            html! { <button aria-label={format!("{title} {label}")} {onclick}>{label}</button> }
        };
        html! { <li><div class="row"><span class="grow">{&title}</span>{button(PaperFormat::Pdf, "PDF")}{button(PaperFormat::Csv, "CSV")}</div></li> }
    };
    let mut gone: Vec<_> = report
        .casualties
        .iter()
        .filter_map(|casualty| Some((casualty.handover.as_ref()?.at, casualty)))
        .collect();
    gone.sort_by_key(|&(at, _)| at);
    let rows: Vec<_> = gone
        .into_iter()
        .map(|(_, casualty)| current().evacuation_cells(report, casualty, format::time))
        .collect();
    html! {
        <div class="stack">
            <ul class="list">{for papers.map(paper_row)}</ul>
            <div>
                if let Some(first) = rows.first() {
                    <h2>{t!("evacuation-record")}</h2>
                    <table class="evacuation">
                        <tr>{for first.iter().map(|(heading, _)| html! { <th>{heading}</th> })}</tr>
                        {for rows.iter().map(|row| html! { <tr>{for row.iter().map(|(_, value)| html! { <td>{value}</td> })}</tr> })}
                    </table>
                }
            </div>
            <Enquiries ..console.clone() />
        </div>
    }
}

/// Keeps only a text's letters and digits, in lower case and without accents, so that "Novakova"
/// finds "Nováková".
fn normalize(text: &str) -> String {
    let decomposed: String = js_sys::JsString::from(text).normalize("NFD").into();
    decomposed
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .collect::<String>()
        .to_lowercase()
}

/// The list of who is where, in which a casualty is found and named.
#[component]
pub fn Enquiries(console: &ConsoleContext) -> Html {
    let request = console.search_id().map(|search| ListWhereabouts {
        search,
        after: console.ui.casualties.incident_changes,
    });
    let everyone = use_polled(console, request).unwrap_or_default();
    let typed = use_state(String::new);
    let unnamed = everyone
        .iter()
        .filter(|entry| entry.name.is_empty())
        .count();
    let matches_query = |entry: &WhoIsWhere| {
        let known = [normalize(&entry.name), normalize(&entry.number.to_string())];
        typed
            .split_whitespace()
            .all(|word| known.iter().any(|text| text.contains(&normalize(word))))
    };
    let row = |entry: WhoIsWhere| {
        let WhoIsWhere {
            number,
            name,
            hospital,
        } = entry;
        let on_commit = console.callback({
            let number = number.clone();
            move |console, name: String| {
                let number = number.clone();
                console
                    .send_to_incident(|search| NameCasualty { search, number }, &Naming { name });
            }
        });
        html! {
            <tr key={number.to_string()}>
                <th>{number.to_string()}</th>
                <td class="unlabelled"><Field name="casualty" label={t!("name")} value={name} {on_commit} /></td>
                <td>{hospital.unwrap_or_else(|| t!("at-the-site"))}</td>
            </tr>
        }
    };
    html! {
        <section class="stack enquiries">
            <h2>{t!("who-is-where")}</h2>
            <Field name="enquiry" kind="search" label={t!("name-or-number")} value={(*typed).clone()} on_input={setter(&typed)} />
            <p class="hint">{t!("unnamed", count = unnamed, all = everyone.len())}</p>
            <table><tbody>{for everyone.into_iter().filter(matches_query).map(row)}</tbody></table>
        </section>
    }
}
