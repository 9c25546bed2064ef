//! The method's tables. Commanders read; administrators edit.

use stopa_domain::{Category, GroundClass, Metres, Study, TableError, Tables, Terrain, Unit};
use stopa_protocol::Problem;
use stopa_protocol::requests::{GetTables, ResetTables, SaveTables};
use stopa_ui::controls::{Field, choice, failure, setter, waiting};
use stopa_ui::language::{explain, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::cases::Cases;
use crate::context::ConsoleContext;
use crate::keys::Keys;
use crate::radio::RadioSettingsForm;
use crate::state::{NavigationAction, Screen};

/// Writes a row of distances as it is typed: metres, separated by spaces.
pub fn write_distances(row: &[u32]) -> String {
    row.iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
}

/// Reads a row of distances that was typed, or pasted from a spreadsheet. Returns `None` if one is
/// no whole number.
pub fn read_distances(text: &str) -> Option<Vec<u32>> {
    text.split([' ', '\t', ',', ';'])
        .filter(|word| !word.is_empty())
        .map(|word| word.parse().ok())
        .collect()
}

/// One of the parts of the screen, of which one is shown at a time.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    Distances(Study),
    Friction,
    Speeds,
    Coverage,
    Radio,
    Keys,
}

/// What is asked of the server about the tables. It answers each with the tables as they then
/// stand.
enum TablesCommand {
    Load,
    Save(Box<Tables>),
    Reset,
}

/// The tables being edited, and where their changes go.
struct TablesForm<'a> {
    tables: &'a Tables,
    on_change: Callback<Tables>,
    cases: Html,
    keys: Html,
    radio: Html,
}

/// The screen on which the tables, the radio settings and the keys are read and edited.
#[component]
pub fn TablesScreen(console: &ConsoleContext) -> Html {
    let saved = use_state(|| None::<Result<Tables, Problem>>);
    let draft = use_state(|| None::<Tables>);
    let section = use_state(|| Section::Distances(Study::Lsom));
    let is_confirming = use_state(|| false);
    let request = use_callback(
        (console.api.clone(), saved.setter(), draft.setter()),
        |command: TablesCommand, (api, saved, draft)| {
            let api = api.clone();
            let saved = saved.clone();
            let draft = draft.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let answer = match command {
                    TablesCommand::Load => api.get(GetTables {}).await,
                    TablesCommand::Save(tables) => api.send(SaveTables {}, &*tables).await,
                    TablesCommand::Reset => api.send(ResetTables {}, &()).await,
                };
                if let Ok(tables) = &answer {
                    draft.set(Some(tables.clone()));
                }
                saved.set(Some(answer));
            });
        },
    );
    use_effect_with(request.clone(), |request| request.emit(TablesCommand::Load));

    let may_edit = console.has_role(stopa_domain::Role::Administrator);
    let errors = draft.as_ref().map(Tables::errors).unwrap_or_default();
    let is_changed = draft.as_ref() != saved.as_ref().and_then(|saved| saved.as_ref().ok());
    // An import changes only its own study, and must not drop what is being edited.
    let reload_cases = console.callback({
        let saved = saved.setter();
        let draft = draft.clone();
        move |console, ()| {
            let saved = saved.clone();
            let draft = draft.clone();
            console.spawn_request(console.api.get(GetTables {}), move |_, fresh: Tables| {
                let mut edited = (*draft).clone().unwrap_or_default();
                let case_distances = fresh.distances.get(&Study::Cases).cloned();
                edited
                    .distances
                    .insert(Study::Cases, case_distances.unwrap_or_default());
                edited.case_counts = fresh.case_counts.clone();
                draft.set(Some(edited));
                saved.set(Some(Ok(fresh)));
            });
        }
    });
    let cases = |tables: &Tables| html! { <Cases api={console.api.clone()} tables={tables.clone()} on_changed={reload_cases} /> };
    let save = Callback::from({
        let request = request.clone();
        let unsaved = (*draft).clone();
        move |_: MouseEvent| {
            if let Some(tables) = unsaved.clone() {
                request.emit(TablesCommand::Save(Box::new(tables)));
            }
        }
    });
    let confirm = setter(&is_confirming);
    let reset = Callback::from({
        let request = request.clone();
        let confirm = confirm.clone();
        move |_: MouseEvent| {
            request.emit(TablesCommand::Reset);
            confirm.emit(false);
        }
    });
    html! {
        <main class="people tables">
            <header class="row">
                <h1 class="grow">{t!("tables")}</h1>
                if !may_edit {
                    <small>{t!("only-administrators-edit")}</small>
                } else if *is_confirming {
                    <button class="danger" onclick={reset}>{t!("reset-tables-confirm")}</button>
                    <button onclick={confirm.reform(|_| false)}>{t!("cancel")}</button>
                } else {
                    <small role="status">{if is_changed { t!("not-saved") } else { t!("saved") }}</small>
                    <button class="primary" disabled={!errors.is_empty()} onclick={save}>{t!("save")}</button>
                    <button onclick={confirm.reform(|_| true)}>{t!("reset-tables")}</button>
                }
                <button onclick={console.on_click(NavigationAction::ShowScreen(Screen::Map))}>
                    {if is_changed && may_edit { t!("back-without-saving") } else { t!("back-to-map") }}
                </button>
            </header>
            <div class="stack">
                {choice(t!("tables-hint"), sections(may_edit), Some(*section), &setter(&section))}
                <div class="stack">{for errors.iter().map(explain_table_error).chain(saved.iter().filter_map(|saved| saved.as_ref().err()).map(explain)).map(failure)}</div>
                if let Some(tables) = &*draft {
                    <fieldset class="stack" disabled={!may_edit}>{TablesForm { tables, on_change: setter(&draft).reform(Some), cases: cases(tables), keys: html! { <Keys ..console.clone() /> }, radio: html! { <RadioSettingsForm ..console.clone() /> } }.view(*section)}</fieldset>
                } else {
                    {waiting(t!("loading"))}
                }
            </div>
        </main>
    }
}

/// Returns the sections that the user can choose from, each with its name.
fn sections(may_edit: bool) -> Vec<(Section, String)> {
    let mut sections = Vec::new();
    for &study in Study::ALL {
        sections.push((
            Section::Distances(study),
            t!("distances-of", study = word("study", study)),
        ));
    }
    sections.extend([
        (Section::Friction, t!("friction")),
        (Section::Speeds, t!("speeds")),
        (Section::Coverage, t!("coverage")),
        (Section::Radio, t!("radio")),
    ]);
    if may_edit {
        sections.push((Section::Keys, t!("keys")));
    }
    sections
}

fn explain_table_error(error: &TableError) -> String {
    match *error {
        TableError::Distances(study, category) => {
            format!(
                "{}, {}: {}",
                word("study", study),
                word("category", category),
                t!("distances-rule")
            )
        }
        TableError::Friction(class) => {
            format!("{}: {}", word("ground", class), t!("friction-rule"))
        }
        TableError::Speed(unit, terrain) => {
            format!(
                "{}, {}: {}",
                word("unit", unit),
                word("terrain", terrain),
                t!("speeds-rule")
            )
        }
        TableError::Coverage(unit) => format!("{}: {}", word("unit", unit), t!("coverage-rule")),
    }
}

impl TablesForm<'_> {
    /// Draws a text field. `set` writes its text into a copy of the tables.
    fn field(
        &self,
        name: String,
        label: String,
        value: String,
        set: impl Fn(&mut Tables, &str) + 'static,
    ) -> Html {
        let tables = self.tables.clone();
        let on_commit = self.on_change.reform(move |text: String| {
            let mut tables = tables.clone();
            set(&mut tables, text.trim());
            tables
        });
        html! { <Field key={name.clone()} name={name.clone()} {label} {value} {on_commit} /> }
    }

    /// Draws a number field. An empty field takes the entry away, and what is not a number becomes
    /// one that no table allows.
    fn number(
        &self,
        name: String,
        label: String,
        value: Option<f64>,
        set: impl Fn(&mut Tables, Option<f64>) + 'static,
    ) -> Html {
        self.field(name, label, format::editable(value), move |tables, text| {
            set(
                tables,
                (!text.is_empty()).then(|| format::number(text).unwrap_or(-1.0)),
            )
        })
    }

    fn view(&self, section: Section) -> Html {
        let under_rule = |rule: String, class: &'static str, fields: Html| {
            html! { <><p>{rule}</p><div {class}>{fields}</div></> }
        };
        match section {
            Section::Distances(Study::Cases) => {
                under_rule(t!("cases-rule"), "stack", self.cases.clone())
            }
            Section::Distances(study) => {
                let fields = Category::ALL
                    .iter()
                    .map(|&category| self.distances(study, category));
                under_rule(t!("distances-rule"), "rows", fields.collect())
            }
            Section::Friction => {
                let fields = GroundClass::ALL.iter().map(|&class| self.friction(class));
                under_rule(t!("friction-rule"), "cells", fields.collect())
            }
            Section::Speeds => under_rule(t!("speeds-rule"), "unlabelled", self.speeds()),
            Section::Coverage => {
                let fields = Unit::ALL.iter().map(|&unit| self.coverage(unit));
                under_rule(t!("coverage-rule"), "cells", fields.collect())
            }
            Section::Radio => self.radio.clone(),
            Section::Keys => self.keys.clone(),
        }
    }

    fn distances(&self, study: Study, category: Category) -> Html {
        let value = self
            .tables
            .row(study, category)
            .map(write_distances)
            .unwrap_or_default();
        self.field(
            format!("{study}-{category}"),
            word("category", category),
            value,
            move |tables, text| {
                let rows = tables.distances.entry(study).or_default();
                let row = (!text.is_empty()).then(|| read_distances(text).unwrap_or_default());
                set(rows, category, row);
            },
        )
    }

    fn friction(&self, class: GroundClass) -> Html {
        self.number(
            class.to_string(),
            word("ground", class),
            self.tables.friction.get(&class).copied(),
            move |tables, value| set(&mut tables.friction, class, value),
        )
    }

    fn coverage(&self, unit: Unit) -> Html {
        let value = self.tables.coverage.get(&unit).map(|metres| metres.0);
        self.number(
            format!("coverage-{unit}"),
            word("unit", unit),
            value,
            move |tables, value| set(&mut tables.coverage, unit, value.map(Metres)),
        )
    }

    fn speeds(&self) -> Html {
        let cell = |unit: Unit, terrain: Terrain| {
            let name = format!("{unit}-{terrain}");
            let label = format!("{}, {}", word("unit", unit), word("terrain", terrain));
            let field = self.number(
                name,
                label,
                self.tables.speed(unit, terrain),
                move |tables, value| set(tables.speeds.entry(unit).or_default(), terrain, value),
            );
            html! { <td>{field}</td> }
        };
        html! {
            <table>
                <tr><th>{t!("terrain")}</th>{for Unit::ALL.iter().map(|unit| html! { <th>{word("unit", unit)}</th> })}</tr>
                for &terrain in Terrain::ALL {
                    <tr><th class="phone">{word("terrain", terrain)}</th>{for Unit::ALL.iter().map(|&unit| cell(unit, terrain))}</tr>
                }
            </table>
        }
    }
}

/// Sets an entry of a table, or with `None` removes it.
fn set<K: Ord, V>(table: &mut std::collections::BTreeMap<K, V>, key: K, value: Option<V>) {
    match value {
        Some(value) => table.insert(key, value),
        None => table.remove(&key),
    };
}
