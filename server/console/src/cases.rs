//! The study of the unit's past cases, and the import that adds to it.

use stopa_domain::{Category, PERCENTS, Study, Tables};
use stopa_protocol::requests::{ForgetCases, ImportCases};
use stopa_protocol::{CaseImport, Problem, SkippedCase};
use stopa_ui::controls::failure;
use stopa_ui::language::{explain, spelling, word};
use stopa_ui::t;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::api::Api;
use crate::files::picker;

const MAX_SKIPPED_LISTED: usize = 1000;

#[derive(Properties, PartialEq)]
pub struct CasesProps {
    pub api: Api,
    pub tables: Tables,
    /// Called after an import or a removal, whether or not it succeeded.
    pub on_changed: Callback<()>,
}

/// The table of distances that past cases give, with buttons to import cases and to forget them.
#[component]
pub fn Cases(
    CasesProps {
        api,
        tables,
        on_changed,
    }: &CasesProps,
) -> Html {
    let outcome = use_state(|| Ok::<Option<CaseImport>, Problem>(None));
    // With no file, the imported cases are forgotten.
    let send = Callback::from({
        let api = api.clone();
        let outcome = outcome.setter();
        let on_changed = on_changed.clone();
        move |file: Option<File>| {
            let api = api.clone();
            let outcome = outcome.clone();
            let on_changed = on_changed.clone();
            spawn_local(async move {
                outcome.set(match file {
                    Some(file) => api.upload(ImportCases {}, file).await.map(Some),
                    None => api.send(ForgetCases {}, &()).await.map(|()| None),
                });
                on_changed.emit(());
            });
        }
    });
    let row = |&category: &Category| {
        let distances = tables.row(Study::Cases, category).unwrap_or_default();
        html! {
            <tr>
                <th>{word("category", category)}</th>
                <td>{tables.case_counts.get(&category).copied().unwrap_or(0)}</td>
                {for (0..PERCENTS.len()).map(|index| html! { <td>{distances.get(index).map_or("–".into(), |metres| format!("{metres}\u{a0}m"))}</td> })}
            </tr>
        }
    };
    let skipped = |SkippedCase { row, fault, value }: &SkippedCase| {
        let key = format!("case-fault-{}", spelling(fault));
        html! { <li>{t!("in-row", row = *row, cause = t!(key, value = value.as_str()))}</li> }
    };
    html! {
        <>
            <table class="cases">
                <tr><th>{t!("who-is-missing")}</th><th>{t!("case-count")}</th>{for PERCENTS.map(|percent| html! { <th>{format!("{percent}\u{a0}%")}</th> })}</tr>
                {for Category::ALL.iter().map(row)}
            </table>
            <div class="row">
                {picker("cases", t!("import-roster"), ".csv,.txt", false, send.reform(|mut files: Vec<File>| files.pop()))}
                <button onclick={send.reform(|_| None)}>{t!("forget-cases")}</button>
            </div>
            <p class="hint">{t!("cases-format")}</p>
            {match &*outcome {
                Err(problem) => failure(explain(problem)),
                Ok(None) => Html::default(),
                Ok(Some(import)) => html! {
                    <div class="notice" role="status">
                        <strong>{t!("cases-imported", imported = import.imported, skipped = import.skipped.len())}</strong>
                        <ul>{for import.skipped.iter().take(MAX_SKIPPED_LISTED).map(skipped)}</ul>
                    </div>
                },
            }}
        </>
    }
}
