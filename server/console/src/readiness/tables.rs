//! Importing the tables, or generating a sample of them.

use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_protocol::requests::{GenerateSample, ImportDataSet, RemoveDataSet, Request};
use stopa_protocol::{DataImport, HeldData};
use stopa_ui::language::{current, word};
use stopa_ui::t;
use web_sys::File;
use yew::prelude::*;

use super::state::ReadinessPage;
use crate::files::picker;

/// Returns a button's callback that makes a request, and tells `on_changed` once it has succeeded.
fn on_request<R>(
    page: &ReadinessPage,
    request: R,
    on_changed: &Callback<Vec<String>>,
) -> Callback<MouseEvent>
where
    R: Request<Body = (), Response = ()>,
{
    let on_changed = on_changed.clone();
    page.console.callback(move |console, _| {
        let on_changed = on_changed.clone();
        let answer = console.api.send(request.clone(), &());
        console.spawn_with_progress(t!("working"), answer, move |_, ()| {
            on_changed.emit(Vec::new())
        });
    })
}

/// Draws the list of tables, each with buttons to import and to remove it.
pub fn view(page: &ReadinessPage, held: &[HeldData]) -> Html {
    let changed = page.on(|state, bad_rows: Vec<String>| {
        state.tables_changed += u32::from(bad_rows.is_empty());
        state.bad_rows = bad_rows;
    });
    let row = |&set: &DataSet| {
        let remove = on_request(page, RemoveDataSet { set }, &changed);
        let changed = changed.clone();
        let on_pick = page.console.callback(move |console, mut files: Vec<File>| {
            let Some(file) = files.pop() else { return };
            let changed = changed.clone();
            console.spawn_with_progress(
                t!("working"),
                console.api.upload(ImportDataSet { set }, file),
                move |_, import: DataImport| {
                    changed.emit(
                        import
                            .problems
                            .iter()
                            .map(|problem| current().cell_problem(problem))
                            .collect(),
                    )
                },
            );
        });
        let rows = held
            .iter()
            .find(|data| data.set == set)
            .map(|data| data.rows);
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
    let sample = |&kind: &SampleKind| {
        let onclick = on_request(page, GenerateSample { kind }, &changed);
        html! { <button {onclick}>{word("sample", kind)}</button> }
    };
    let bad_rows = &page.state.bad_rows;
    html! {
        <div class="stack">
            <div>
                if !bad_rows.is_empty() {
                    <div class="notice failure" role="alert"><strong>{t!("nothing-imported")}</strong><ul>{for bad_rows.iter().map(|row| html! { <li>{row}</li> })}</ul></div>
                }
            </div>
            <ul class="list">{for DataSet::ALL.iter().map(row)}</ul>
            <div class="actions">{held.iter().all(|data| data.is_generated).then(|| SampleKind::ALL.iter().map(sample).collect::<Html>())}</div>
        </div>
    }
}
