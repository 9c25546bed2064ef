//! The study of the unit's past cases, and the import that adds to it.

use stopa_domain::{Category, PERCENTS, Role, Study, Tables};
use stopa_protocol::requests::{ForgetCases, ImportCases};
use stopa_protocol::{CaseImport, SkippedCase};
use stopa_ui::controls::{Confirm, Question, Tone, empty, setter};
use stopa_ui::language::{spelling, word};
use stopa_ui::{icon, t};
use web_sys::File;
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::files::picker;
use crate::pages::wide_table;
use crate::stored::Stored;

const MAX_SKIPPED_LISTED: usize = 1000;

#[derive(Properties, PartialEq)]
pub struct CasesProps {
    pub console: ConsoleContext,
    pub stored: Stored<Tables>,
}

/// The table of distances that past cases give, with buttons to import cases and to forget them.
#[component]
pub fn Cases(CasesProps { console, stored }: &CasesProps) -> Html {
    let outcome = use_state(|| None::<CaseImport>);
    // The file that waits for the answer to whether it may replace the last one.
    let chosen = use_state(|| None::<File>);
    let on_done = Callback::from({
        let outcome = outcome.setter();
        let refresh = stored.refresh.clone();
        move |import: Option<CaseImport>| {
            outcome.set(import);
            refresh.emit(());
        }
    });
    let import = console.callback({
        let on_done = on_done.clone();
        let chosen = chosen.setter();
        move |console, file: Option<File>| {
            chosen.set(None);
            let Some(file) = file else { return };
            let on_done = on_done.clone();
            console.upload_then(ImportCases {}, file, move |_, import| {
                on_done.emit(Some(import));
            });
        }
    });
    let forget = console.callback(move |console, ()| {
        let on_done = on_done.clone();
        console.save_then(ForgetCases {}, &(), move |_, ()| on_done.emit(None));
    });

    let has_cases = !stored.value.case_counts.is_empty();
    let on_file = if has_cases {
        setter(&chosen)
    } else {
        import.clone()
    };
    let on_pick = on_file.reform(|mut files: Vec<File>| files.pop());
    let question = (*chosen).clone().map(|file| {
        let text = t!("replace-cases-question", file = file.name());
        let on_confirm = import.reform(move |()| Some(file.clone()));
        let on_cancel = import.reform(|()| None);
        html! { <Question {text} answer={t!("replace-cases-confirm")} {on_confirm} {on_cancel} /> }
    });
    html! {
        <div class="stack">
            <p>{t!("cases-rule")}</p>
            if has_cases {
                {wide_table(t!("case-count"), table(&stored.value))}
            } else {
                {empty(icon!("archive"), t!("no-cases"))}
            }
            if console.has_role(Role::Administrator) {
                <div class="row">
                    {picker("cases", t!("import-roster"), ".csv,.txt", false, on_pick)}
                    <Confirm label={t!("forget-cases")} icon={icon!("trash-2")} disabled={!has_cases}
                        question={t!("forget-cases-question")} answer={t!("remove-confirm")}
                        on_confirm={forget} />
                </div>
                <p class="hint">{t!("cases-format")}</p>
            }
            {outcome.as_ref().map(report).unwrap_or_default()}
            {question.unwrap_or_default()}
        </div>
    }
}

fn table(tables: &Tables) -> Html {
    let row = |&category: &Category| {
        let distances = tables.row(Study::Cases, category).unwrap_or_default();
        let cell = |index: usize| match distances.get(index) {
            Some(metres) => html! { <td>{format!("{metres}\u{a0}m")}</td> },
            None => html! { <td>{"–"}</td> },
        };
        html! {
            <tr>
                <th scope="row">{word("category", category)}</th>
                <td>{tables.case_counts.get(&category).copied().unwrap_or(0)}</td>
                {for (0..PERCENTS.len()).map(cell)}
            </tr>
        }
    };
    html! {
        <table class="cases">
            <thead>
                <tr>
                    <th>{t!("case-category")}</th>
                    <th>{t!("case-count")}</th>
                    {for PERCENTS.map(|percent| html! { <th>{format!("{percent}\u{a0}%")}</th> })}
                </tr>
            </thead>
            <tbody>{for Category::ALL.iter().map(row)}</tbody>
        </table>
    }
}

/// Says how many cases an import has taken, and why it has skipped the others.
fn report(import: &CaseImport) -> Html {
    let skipped = |SkippedCase { row, fault, value }: &SkippedCase| {
        let key = format!("case-fault-{}", spelling(fault));
        html! { <li>{t!("in-row", row = *row, cause = t!(key, value = value.as_str()))}</li> }
    };
    let tone = if import.skipped.is_empty() {
        Tone::Good
    } else {
        Tone::Warning
    };
    html! {
        <div class={classes!("notice", tone.class())} role="status">
            <strong>{t!("cases-imported", imported = import.imported, skipped = import.skipped.len())}</strong>
            <ul>{for import.skipped.iter().take(MAX_SKIPPED_LISTED).map(skipped)}</ul>
        </div>
    }
}
