//! The evacuation record, the papers, and the information centre's look-up.

use stopa_protocol::{IncidentReport, Naming, WhoIsWhere};
use stopa_ui::controls::{Field, setter};
use stopa_ui::language::current;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, use_polled};
use crate::files::on_download_from;

pub fn view(desk: &Desk, report: &IncidentReport) -> Html {
    let paper = |(name, title): (&str, String)| {
        let button = |format: &str| {
            let onclick = on_download_from(
                desk,
                desk.incident_route(&format!("/papers/{name}/{format}")),
            );
            html! { <button aria-label={format!("{title} {}", format.to_uppercase())} {onclick}>{format.to_uppercase()}</button> }
        };
        html! { <li><div class="row"><span class="grow">{&title}</span>{button("pdf")}{button("csv")}</div></li> }
    };
    let mut gone: Vec<_> = report
        .casualties
        .iter()
        .filter_map(|own| Some((own.handover.as_ref()?.at, own)))
        .collect();
    gone.sort_by_key(|&(at, _)| at);
    let rows: Vec<_> = gone
        .into_iter()
        .map(|(_, own)| current().evacuation_cells(report, own, format::time))
        .collect();
    html! {
        <div class="stack">
            <ul class="list">{for [("cards", t!("cards")), ("evacuation", t!("evacuation-record")), ("police", t!("police-list"))].map(paper)}</ul>
            <div>
                if let Some(first) = rows.first() {
                    <h2>{t!("evacuation-record")}</h2>
                    <table class="evacuation">
                        <tr>{for first.iter().map(|(heading, _)| html! { <th>{heading}</th> })}</tr>
                        {for rows.iter().map(|row| html! { <tr>{for row.iter().map(|(_, value)| html! { <td>{value}</td> })}</tr> })}
                    </table>
                }
            </div>
            <Enquiries ..desk.clone() />
        </div>
    }
}

/// A caller's "Novakova" must find "Nováková".
fn plain(text: &str) -> String {
    let parted: String = js_sys::JsString::from(text).normalize("NFD").into();
    parted
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .collect::<String>()
        .to_lowercase()
}

#[component]
pub fn Enquiries(desk: &Desk) -> Html {
    let route = desk.incident_route(&format!(
        "/whereabouts?after={}",
        desk.work.incident_changed
    ));
    let everyone = use_polled::<Vec<WhoIsWhere>>(desk, route).unwrap_or_default();
    let typed = use_state(String::new);
    let unnamed = everyone.iter().filter(|own| own.name.is_empty()).count();
    let is_meant = |own: &WhoIsWhere| {
        let known = [plain(&own.name), plain(&own.number.to_string())];
        typed
            .split_whitespace()
            .all(|word| known.iter().any(|text| text.contains(&plain(word))))
    };
    let row = |WhoIsWhere {
                   number,
                   name,
                   hospital,
               }| {
        let route = format!("/cards/{number}/name");
        let on_commit = desk.on(move |desk, name| desk.amend("PUT", &route, &Naming { name }));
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
            <table><tbody>{for everyone.into_iter().filter(is_meant).map(row)}</tbody></table>
        </section>
    }
}
