//! Importing the tables, or generating a sample of them.

use stopa_domain::readiness::{DataSet, Fleet, SampleKind};
use stopa_protocol::requests::{GenerateSample, ImportDataSet, RemoveDataSet};
use stopa_protocol::{CellProblem, DataImport, HeldData};
use stopa_ui::controls::{
    Button, ButtonKind, Confirm, Question, Tone, badge, notice, setter, waiting,
};
use stopa_ui::files::picker;
use stopa_ui::language::{current, word};
use stopa_ui::saving::{SaveState, use_saves};
use stopa_ui::{icon, t};
use web_sys::File;
use yew::prelude::*;

use super::forms;
use super::inputs::edit;
use super::page::Page;
use super::work::WorkAction;
use crate::context::ConsoleContext;

/// Draws the list of tables, and the samples while none is imported.
pub fn view(page: &Page) -> Html {
    let Some(tables) = &page.work.tables else {
        return waiting(t!("loading"));
    };
    let work = page.work.dispatcher();
    let on_changed = Callback::from(move |()| work.dispatch(WorkAction::TablesChanged));
    let has_sample = tables.iter().any(|table| table.is_generated);
    let row = |&set: &DataSet| {
        let held = tables.iter().find(|table| table.set == set).cloned();
        html! {
            <TableRow console={page.console.clone()} {set} {held} {has_sample}
                on_changed={on_changed.clone()} />
        }
    };
    html! {
        <>
            if has_sample {
                {notice(Tone::Warning, t!("data-is-generated"))}
            }
            <ul class="data-sets">{for DataSet::ALL.iter().map(row)}</ul>
            if tables.iter().all(|table| table.is_generated) {
                {samples(page, &on_changed)}
            }
        </>
    }
}

/// Makes the stations the units that are asked about, since the user has just brought some.
fn ask_about_stations() {
    edit(|inputs| inputs.standard.fleet = Fleet::Stations);
}

fn samples(page: &Page, on_changed: &Callback<()>) -> Html {
    let button = |&kind: &SampleKind| {
        let region = page.region_name();
        let request = GenerateSample { kind, region };
        let on_changed = on_changed.clone();
        let onclick = page.console.callback(move |console, _: MouseEvent| {
            let on_changed = on_changed.clone();
            console.save_then(request.clone(), &(), move |_, ()| {
                ask_about_stations();
                on_changed.emit(());
            });
        });
        html! { <Button label={word("sample", kind)} {onclick} /> }
    };
    html! {
        <section class="stack">
            <h3>{t!("sample-heading")}</h3>
            {forms::region(page)}
            {for SampleKind::ALL.iter().map(button)}
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct TableRowProps {
    console: ConsoleContext,
    set: DataSet,
    /// The table, if the server has it.
    held: Option<HeldData>,
    /// Whether the server holds a generated sample, which any import removes.
    has_sample: bool,
    on_changed: Callback<()>,
}

impl TableRowProps {
    /// Returns how many rows the table has, in words, if the server has it.
    fn size(&self) -> Option<String> {
        let table = self.held.as_ref()?;
        Some(t!("data-rows", count = table.rows))
    }

    /// Returns what to ask before `file` is imported, if that would remove anything.
    fn question(&self, file: &File) -> Option<String> {
        if self.has_sample {
            return Some(t!("data-replace-sample-question", file = file.name()));
        }
        let rows = self.size()?;
        let name = word("data", self.set);
        Some(t!(
            "data-replace-question",
            name = name,
            rows = rows,
            file = file.name()
        ))
    }

    /// Returns a callback that imports a file, and tells `on_problems` what is wrong with it.
    fn on_import(&self, on_problems: Callback<Vec<CellProblem>>) -> Callback<File> {
        let set = self.set;
        let on_changed = self.on_changed.clone();
        self.console.callback(move |console, file: File| {
            on_problems.emit(Vec::new());
            let on_problems = on_problems.clone();
            let on_changed = on_changed.clone();
            console.upload_then(ImportDataSet { set }, file, move |_, import: DataImport| {
                if !import.problems.is_empty() {
                    return on_problems.emit(import.problems);
                }
                if set == DataSet::Stations {
                    ask_about_stations();
                }
                on_changed.emit(());
            });
        })
    }

    /// Draws the button that removes the table, which has so many `rows`.
    fn removal(&self, rows: String) -> Html {
        let set = self.set;
        let on_changed = self.on_changed.clone();
        let on_confirm = self.console.callback(move |console, ()| {
            let on_changed = on_changed.clone();
            console.save_then(RemoveDataSet { set }, &(), move |_, ()| on_changed.emit(()));
        });
        let name = word("data", set);
        let label = t!("data-remove", name = name.as_str());
        let question = t!("data-remove-question", name = name, rows = rows);
        html! {
            <Confirm {label} {question} answer={t!("data-remove-answer")} icon={icon!("trash-2")}
                hides_label=true kind={ButtonKind::Quiet} {on_confirm} />
        }
    }
}

/// One table, with buttons to import and to remove it.
#[component]
fn TableRow(props: &TableRowProps) -> Html {
    let saves = use_saves();
    let problems = use_state(Vec::<CellProblem>::new);
    // The file that has been chosen, until it is sent.
    let chosen = use_state(|| None::<File>);

    let on_dismiss = setter(&chosen).reform(|()| None);
    let on_send = Callback::from({
        let saves = saves.clone();
        let on_dismiss = on_dismiss.clone();
        let on_import = props.on_import(setter(&problems));
        move |file: File| {
            on_dismiss.emit(());
            saves.run(&|| on_import.emit(file.clone()));
        }
    });
    let removes_rows = props.has_sample || props.held.is_some();
    let on_file = if removes_rows {
        setter(&chosen).reform(Some)
    } else {
        on_send.clone()
    };
    let on_pick = Callback::from(move |mut files: Vec<File>| {
        if let Some(file) = files.pop() {
            on_file.emit(file);
        }
    });
    let question = Option::clone(&chosen).and_then(|file| {
        let text = props.question(&file)?;
        let on_confirm = on_send.reform(move |()| file.clone());
        let answer = t!("data-replace-answer");
        Some(html! { <Question {text} {answer} {on_confirm} on_cancel={on_dismiss} /> })
    });

    // A file with bad rows gets its answer like any other, but is not saved.
    let saving = saves.state().filter(|&state| state != SaveState::Saved);
    let set = props.set;
    html! {
        <li data-set={set.as_str()}>
            <div class="row">
                <strong class="grow">{word("data", set)}</strong>
                {props.size().map(|rows| props.removal(rows)).unwrap_or_default()}
                {picker(set.as_str(), t!("import-table"), ".csv,.txt,.tsv", false, on_pick)}
            </div>
            <p class="hint">
                {props.size().map(|rows| badge(Tone::Good, rows)).unwrap_or_default()}
                {" "}{word("columns-of", set)}
            </p>
            {saving.map(SaveState::mark).unwrap_or_default()}
            {bad_rows(&problems)}
            {question.unwrap_or_default()}
        </li>
    }
}

fn bad_rows(problems: &[CellProblem]) -> Html {
    let line = |problem| html! { <li>{current().cell_problem(problem)}</li> };
    html! {
        if !problems.is_empty() {
            <div class="notice failure" role="alert">
                <strong>{t!("nothing-imported")}</strong>
                <ul>{for problems.iter().map(line)}</ul>
            </div>
        }
    }
}
