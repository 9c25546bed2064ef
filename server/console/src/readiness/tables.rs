//! Importing the tables, or generating a sample of them.

use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_protocol::{DataImport, HeldData};
use stopa_ui::language::{current, word};
use stopa_ui::t;
use web_sys::File;
use yew::prelude::*;

use super::state::Page;
use crate::files::picker;

pub fn view(page: &Page, held: &[HeldData]) -> Html {
    let changed = page.on(|state, bad_rows: Vec<String>| {
        state.tables_changed = state.tables_changed + u32::from(bad_rows.is_empty());
        state.bad_rows = bad_rows;
    });
    let request = |method: &'static str, route: String| {
        let changed = changed.clone();
        page.desk.on(move |desk, _| {
            let changed = changed.clone();
            desk.wait(
                t!("working"),
                desk.api.send(method, route.clone(), &()),
                move |_, ()| changed.emit(Vec::new()),
            )
        })
    };
    let row = |&set: &DataSet| {
        let route = format!("/readiness/tables/{set}");
        let changed = changed.clone();
        let remove = request("DELETE", route.clone());
        let on_pick = page.desk.on(move |desk, mut files: Vec<File>| {
            let (Some(file), changed) = (files.pop(), changed.clone()) else {
                return;
            };
            desk.wait(
                t!("working"),
                desk.api.upload("PUT", route.clone(), file),
                move |_, import: DataImport| {
                    changed.emit(
                        import
                            .problems
                            .iter()
                            .map(|own| current().cell_problem(own))
                            .collect(),
                    )
                },
            );
        });
        let rows = held.iter().find(|own| own.set == set).map(|own| own.rows);
        html! {
            <li>
                <div class="row">
                    <strong class="grow">{word("data", set)}{rows.map(|count| format!(" ({count})"))}</strong>
                    <span>{rows.map(|_| html! { <button class="quiet" onclick={remove}>{t!("remove")}</button> })}</span>
                    {picker(set.as_str(), t!("import-table"), ".csv,.txt,.tsv", false, on_pick)}
                </div>
                <small>{word("columns-of", set)}</small>
            </li>
        }
    };
    let sample = |kind: &SampleKind| html! { <button onclick={request("PUT", format!("/readiness/samples/{kind}"))}>{word("sample", kind)}</button> };
    let bad_rows = &page.state.bad_rows;
    html! {
        <div class="stack">
            <div>
                if !bad_rows.is_empty() {
                    <div class="notice failure" role="alert"><strong>{t!("nothing-imported")}</strong><ul>{for bad_rows.iter().map(|row| html! { <li>{row}</li> })}</ul></div>
                }
            </div>
            <ul class="list">{for DataSet::ALL.iter().map(row)}</ul>
            <div class="actions">{held.iter().all(|own| own.is_generated).then(|| SampleKind::ALL.iter().map(sample).collect::<Html>())}</div>
        </div>
    }
}
