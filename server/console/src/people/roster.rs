//! The roster as CSV: saving it, and importing one after a preview.

use stopa_domain::{Date, Role};
use stopa_protocol::requests::{DownloadRoster, ImportRoster};
use stopa_protocol::{ErrorCode, Person, Problem, RosterEntry, RosterImport};
use stopa_ui::controls::{Button, ButtonKind, Confirm, failure, setter, waiting};
use stopa_ui::language::explain;
use stopa_ui::{icon, t};
use web_sys::File;
use yew::prelude::*;

use super::preview::Preview;
use crate::context::ConsoleContext;
use crate::files::{on_download, picker};
use crate::state::{SecretAction, StatusAction};
use crate::stored::Stored;

#[derive(Properties, PartialEq)]
pub struct RosterProps {
    pub console: ConsoleContext,
    pub people: Stored<Vec<Person>>,
    pub today: Date,
    /// Whether a person's form is open.
    pub is_editing: bool,
    pub on_add: Callback<MouseEvent>,
}

/// How far an import has come.
enum Stage {
    Idle,
    Reading,
    Failed(Problem),
    /// The server has read the file, which is kept so that a preview can be applied.
    Read(File, RosterImport),
}

/// The buttons that add a person and that export and import the roster, and the outcome of an import.
#[component]
pub fn Roster(props: &RosterProps) -> Html {
    let RosterProps {
        console,
        people,
        today,
        is_editing,
        on_add,
    } = props;
    let stage = use_state(|| Stage::Idle);
    let show = setter(&stage);
    let on_pick = console.callback({
        let show = show.clone();
        move |console, mut files: Vec<File>| {
            if let Some(file) = files.pop() {
                read(console, file, show.clone());
            }
        }
    });
    let export = on_download(console, |language, _| DownloadRoster { language });
    let outcome = match &*stage {
        Stage::Idle => Html::default(),
        Stage::Reading => waiting(t!("reading-roster")),
        Stage::Failed(problem) => failure(explain(problem)),
        Stage::Read(file, import) => {
            let on_apply = console.callback({
                let file = file.clone();
                let revision = import.revision.clone();
                let show = show.clone();
                let refresh = people.refresh.clone();
                move |console, _: MouseEvent| {
                    apply(
                        console,
                        file.clone(),
                        &revision,
                        show.clone(),
                        refresh.clone(),
                    );
                }
            });
            let preview = Preview {
                import,
                members: &people.value,
                today: *today,
            };
            preview.view(on_apply, show.reform(|_| Stage::Idle))
        }
    };
    // A form or a preview has the primary button while it is open.
    let kind = if *is_editing || matches!(*stage, Stage::Read(..)) {
        ButtonKind::Plain
    } else {
        ButtonKind::Primary
    };
    html! {
        <>
            <div class="row">
                if console.has_role(Role::Administrator) {
                    <Button label={t!("add-person")} icon={icon!("user-plus")} {kind} onclick={on_add.clone()} />
                    {picker("roster", t!("import-roster"), ".csv,.txt", false, on_pick)}
                }
                <Button label={t!("export-roster")} icon={icon!("download")} onclick={export} />
            </div>
            if !console.ui.secrets.new_people.is_empty() {
                {passwords(console)}
            }
            {outcome}
        </>
    }
}

/// Has the server work out what a file would change.
fn read(console: &ConsoleContext, file: File, show: Callback<Stage>) {
    let request = ImportRoster {
        apply: false,
        revision: None,
    };
    show.emit(Stage::Reading);
    console.upload_with(request, file.clone(), move |_, answer| {
        show.emit(answer.map_or_else(Stage::Failed, |import| Stage::Read(file, import)));
    });
}

/// Saves what the preview with this revision has shown. If the file would now do something else, the
/// user gets a new preview.
fn apply(
    console: &ConsoleContext,
    file: File,
    revision: &str,
    show: Callback<Stage>,
    refresh: Callback<()>,
) {
    let request = ImportRoster {
        apply: true,
        revision: Some(revision.into()),
    };
    console.upload_with(request, file.clone(), move |console, answer| match answer {
        Ok(import) => {
            console.dispatch(SecretAction::KeepPasswords(import.people.clone()));
            show.emit(Stage::Read(file, import));
            refresh.emit(());
        }
        Err(problem) => {
            if matches!(problem.code, ErrorCode::Conflict | ErrorCode::AlreadyDone) {
                read(console, file, show);
            }
            console.dispatch(StatusAction::RequestFailed(problem));
        }
    });
}

/// Draws the new people's passwords.
fn passwords(console: &ConsoleContext) -> Html {
    let row = |entry: &RosterEntry| {
        html! {
            <tr>
                <td><strong>{&entry.details.name}</strong></td>
                <td><code>{&entry.details.login}</code></td>
                <td><code>{entry.password.clone().unwrap_or_default()}</code></td>
            </tr>
        }
    };
    html! {
        <section class="notice stack passwords">
            <p>{t!("passwords-once")}</p>
            <table class="stacking">
                <thead>
                    <tr><th>{t!("name")}</th><th>{t!("login")}</th><th>{t!("password")}</th></tr>
                </thead>
                <tbody>{for console.ui.secrets.new_people.iter().map(row)}</tbody>
            </table>
            <div class="row">
                <Confirm label={t!("hide-passwords")} icon={icon!("eye-off")}
                    question={t!("hide-passwords-question")} answer={t!("hide-confirm")}
                    on_confirm={console.on_action(|()| SecretAction::ForgetPasswords)} />
            </div>
        </section>
    }
}
