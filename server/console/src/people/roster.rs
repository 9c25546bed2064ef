//! The roster as CSV: saving it, and importing one after a preview.

use stopa_protocol::requests::{DownloadRoster, ImportRoster};
use stopa_protocol::{Problem, RosterChange, RosterEntry, RosterImport, RowProblem};
use stopa_ui::controls::{failure, setter, waiting};
use stopa_ui::language::{self, explain, spelling};
use stopa_ui::{format, t};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::api::Api;
use crate::files::{picker, save};

#[derive(Properties, PartialEq)]
pub struct RosterProps {
    pub api: Api,
    pub may_import: bool,
    pub on_imported: Callback<()>,
}

/// How far an import has come.
enum ImportStage {
    Idle,
    Waiting,
    Failed(Problem),
    /// The server has read the file, which is kept so that a preview can be applied.
    Read(File, RosterImport),
}

/// The buttons that export and import the roster, and the outcome of an import.
#[component]
pub fn Roster(
    RosterProps {
        api,
        may_import,
        on_imported,
    }: &RosterProps,
) -> Html {
    let stage = use_state(|| ImportStage::Idle);
    let send = Callback::from({
        let api = api.clone();
        let stage = stage.setter();
        let on_imported = on_imported.clone();
        move |(file, is_to_apply): (File, bool)| {
            let upload = api.upload(
                ImportRoster {
                    apply: is_to_apply,
                    revision: None,
                },
                file.clone(),
            );
            let stage = stage.clone();
            let on_imported = on_imported.clone();
            stage.set(ImportStage::Waiting);
            spawn_local(async move {
                stage.set(upload.await.map_or_else(ImportStage::Failed, |import| {
                    ImportStage::Read(file, import)
                }));
                on_imported.emit(());
            });
        }
    });
    let export = Callback::from({
        let api = api.clone();
        let stage = stage.setter();
        move |_| {
            let download = api.download(DownloadRoster {
                language: language::current().code(),
            });
            let stage = stage.clone();
            spawn_local(async move {
                match download.await {
                    Ok((name, content)) => {
                        save(&name, &content);
                    }
                    Err(problem) => stage.set(ImportStage::Failed(problem)),
                }
            });
        }
    });
    let on_pick = Callback::from({
        let send = send.clone();
        move |mut files: Vec<File>| {
            if let Some(file) = files.pop() {
                send.emit((file, false));
            }
        }
    });
    let outcome = match &*stage {
        ImportStage::Idle => Html::default(),
        ImportStage::Waiting => waiting(t!("uploading")),
        ImportStage::Failed(problem) => failure(explain(problem)),
        ImportStage::Read(file, import) => {
            let file = file.clone();
            preview(
                import,
                send.reform(move |_| (file.clone(), true)),
                setter(&stage).reform(|_| ImportStage::Idle),
            )
        }
    };
    html! {
        <>
            <div class="row">
                {may_import.then(|| picker("roster", t!("import-roster"), ".csv,.txt", false, on_pick))}
                <button onclick={export}>{t!("export-roster")}</button>
            </div>
            {outcome}
        </>
    }
}

/// Draws what an import would change, or has changed.
fn preview(
    import: &RosterImport,
    apply: Callback<MouseEvent>,
    close: Callback<MouseEvent>,
) -> Html {
    let count = |change| {
        import
            .people
            .iter()
            .filter(|entry| entry.change == change)
            .count()
    };
    let [new, changed, same] =
        [RosterChange::New, RosterChange::Changed, RosterChange::Same].map(count);
    let problem = |RowProblem { row, fault, value }: &RowProblem| {
        let key = format!("fault-{}", spelling(fault));
        let cause = t!(key, value = value.as_str());
        html! { <li>{t!("in-row", row = *row, cause = cause)}</li> }
    };
    let affected = import
        .people
        .iter()
        .filter(|entry| entry.change != RosterChange::Same);
    html! {
        <section class="card stack roster">
            <h2>{if import.is_applied { t!("roster-imported") } else { t!("roster-preview") }}</h2>
            <p>{t!("roster-counts", new = new, changed = changed, same = same)}</p>
            if !import.ignored_columns.is_empty() {
                <p class="hint">{t!("columns-ignored", names = import.ignored_columns.join(", "))}</p>
            }
            if !import.problems.is_empty() {
                <div class="notice failure" role="alert">
                    <strong>{t!("roster-faulty")}</strong>
                    <ul>{for import.problems.iter().map(problem)}</ul>
                </div>
            } else if import.is_applied && new > 0 {
                <p class="notice">{t!("passwords-once")}</p>
            }
            if new + changed > 0 {
                <table>
                    <tr>
                        <th>{t!("name")}</th><th>{t!("login")}</th><th>{t!("phone")}</th><th>{t!("dogs")}</th>
                        <th>{import.is_applied.then(|| t!("password"))}</th>
                    </tr>
                    {for affected.map(entry)}
                </table>
            }
            <div class="row">
                if !import.is_applied && import.problems.is_empty() && new + changed > 0 {
                    <button class="primary" onclick={apply}>{t!("apply-roster")}</button>
                }
                <button onclick={close}>{t!("close")}</button>
            </div>
        </section>
    }
}

fn entry(
    RosterEntry {
        details,
        change,
        password,
        sms_number,
        ..
    }: &RosterEntry,
) -> Html {
    let dogs = details.dogs.iter().map(|dog| match dog.certified_until() {
        Some(last_day) => t!(
            "certificate-until",
            kind = dog.name.as_str(),
            date = format::date(last_day)
        ),
        None => dog.name.clone(),
    });
    let phone_note = match sms_number {
        Some(number) if *number != details.phone.replace(' ', "") => {
            html! { <small>{t!("sms-goes-to", number = number.as_str())}</small> }
        }
        None if !details.phone.is_empty() => {
            html! { <span class="badge expired">{t!("phone-unreadable")}</span> }
        }
        _ => Html::default(),
    };
    html! {
        <tr>
            <td>{&details.name}</td>
            <td>{&details.login}</td>
            <td>{&details.phone}{" "}{phone_note}</td>
            <td>{dogs.collect::<Vec<_>>().join("; ")}</td>
            <td>
                if let Some(password) = password {
                    <code>{password}</code>
                } else {
                    <span class="badge">{if *change == RosterChange::New { t!("roster-new") } else { t!("roster-changed") }}</span>
                }
            </td>
        </tr>
    }
}
