//! The roster as CSV: saving it, and importing one after a preview.

use stopa_protocol::{Problem, RosterChange, RosterEntry, RosterImport, RowProblem};
use stopa_ui::controls::{failure, setter, waiting};
use stopa_ui::language::{self, explain, spelling};
use stopa_ui::{format, net, t};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::api::Api;
use crate::files::{picker, save};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub api: Api,
    pub may_import: bool,
    pub on_imported: Callback<()>,
}

enum Stage {
    Idle,
    Waiting,
    Failed(Problem),
    Read(File, RosterImport),
}

#[component]
pub fn Roster(
    Props {
        api,
        may_import,
        on_imported,
    }: &Props,
) -> Html {
    let stage = use_state(|| Stage::Idle);
    let send = Callback::from({
        let api = api.clone();
        let stage = stage.setter();
        let on_imported = on_imported.clone();
        move |(file, is_to_apply): (File, bool)| {
            let upload = api.upload(
                "POST",
                format!("/people/roster.csv?apply={is_to_apply}"),
                file.clone(),
            );
            let stage = stage.clone();
            let on_imported = on_imported.clone();
            stage.set(Stage::Waiting);
            spawn_local(async move {
                stage.set(
                    upload
                        .await
                        .map_or_else(Stage::Failed, |import| Stage::Read(file, import)),
                );
                on_imported.emit(());
            });
        }
    });
    let export = Callback::from({
        let token = api.token.clone();
        let stage = stage.setter();
        move |_| {
            let token = token.clone();
            let stage = stage.clone();
            spawn_local(async move {
                match net::file(
                    &format!("people/roster.csv?language={}", language::current().code()),
                    &token,
                )
                .await
                {
                    Ok((name, content)) => _ = save(&name, &content),
                    Err(problem) => stage.set(Stage::Failed(problem)),
                }
            });
        }
    });
    let on_pick = send.filter_reform(|mut files: Vec<File>| Some((files.pop()?, false)));
    let outcome = match &*stage {
        Stage::Idle => Html::default(),
        Stage::Waiting => waiting(t!("uploading")),
        Stage::Failed(problem) => failure(explain(problem)),
        Stage::Read(file, import) => {
            let file = file.clone();
            preview(
                import,
                send.reform(move |_| (file.clone(), true)),
                setter(&stage).reform(|_| Stage::Idle),
            )
        }
    };
    html! {
        <>
            <div class="row">
                {may_import.then(|| picker("roster", t!("import-roster"), ".csv,.txt", false, Callback::from(move |files| _ = on_pick.emit(files))))}
                <button onclick={export}>{t!("export-roster")}</button>
            </div>
            {outcome}
        </>
    }
}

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
