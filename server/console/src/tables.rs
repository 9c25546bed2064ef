//! The method's tables. Commanders read; administrators edit.

use stopa_domain::{Category, GroundClass, Metres, Study, TableError, Tables, Terrain, Unit};
use stopa_protocol::Problem;
use stopa_ui::controls::{Field, choice, failure, setter, waiting};
use stopa_ui::language::{explain, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::cases::Cases;
use crate::desk::{Desk, Screen};
use crate::keys::Keys;
use crate::radio::RadioSettingsForm;

pub fn write_distances(row: &[u32]) -> String {
    row.iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
}

/// As typed, or pasted from a spreadsheet.
pub fn read_distances(text: &str) -> Option<Vec<u32>> {
    text.split([' ', '\t', ',', ';'])
        .filter(|part| !part.is_empty())
        .map(|part| part.parse().ok())
        .collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Distances(Study),
    Friction,
    Speeds,
    Coverage,
    Radio,
    Keys,
}

/// The tables being edited, and where their changes go.
struct Sheet<'a> {
    tables: &'a Tables,
    on_change: Callback<Tables>,
    cases: Html,
    keys: Html,
    radio: Html,
}

#[component]
pub fn TablesScreen(desk: &Desk) -> Html {
    let saved = use_state(|| None::<Result<Tables, Problem>>);
    let draft = use_state(|| None::<Tables>);
    let part = use_state(|| Part::Distances(Study::Lsom));
    let is_confirming = use_state(|| false);
    let request = use_callback(
        (desk.api.clone(), saved.setter(), draft.setter()),
        |(method, body): (&'static str, Option<Tables>), (api, saved, draft)| {
            let api = api.clone();
            let saved = saved.clone();
            let draft = draft.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let answer: Result<Tables, _> = if method == "GET" {
                    api.get("/tables".into()).await
                } else {
                    api.send(method, "/tables".into(), &body).await
                };
                answer
                    .iter()
                    .for_each(|tables| draft.set(Some(tables.clone())));
                saved.set(Some(answer));
            });
        },
    );
    use_effect_with(request.clone(), |request| request.emit(("GET", None)));

    let may_edit = desk.holds(stopa_domain::Role::Administrator);
    let errors = draft.as_ref().map(Tables::errors).unwrap_or_default();
    let is_changed = draft.as_ref() != saved.as_ref().and_then(|saved| saved.as_ref().ok());
    let studies = Study::ALL.iter().map(|&study| {
        (
            Part::Distances(study),
            t!("distances-of", study = word("study", study)),
        )
    });
    let parts = studies
        .chain([
            (Part::Friction, t!("friction")),
            (Part::Speeds, t!("speeds")),
            (Part::Coverage, t!("coverage")),
        ])
        .chain([(Part::Radio, t!("radio"))])
        .chain(may_edit.then(|| (Part::Keys, t!("keys"))));
    // An import changes only its own study, and must not drop what is being edited.
    let reload_cases = desk.on({
        let saved = saved.setter();
        let draft = draft.clone();
        move |desk, ()| {
            let saved = saved.clone();
            let draft = draft.clone();
            desk.ask(desk.api.get("/tables".into()), move |_, fresh: Tables| {
                let mut edited = (*draft).clone().unwrap_or_default();
                edited.distances.insert(
                    Study::Cases,
                    fresh
                        .distances
                        .get(&Study::Cases)
                        .cloned()
                        .unwrap_or_default(),
                );
                draft.set(Some(Tables {
                    case_counts: fresh.case_counts.clone(),
                    ..edited
                }));
                saved.set(Some(Ok(fresh)));
            });
        }
    });
    let cases = |tables: &Tables| html! { <Cases api={desk.api.clone()} tables={tables.clone()} on_changed={reload_cases} /> };
    let unsaved = (*draft).clone();
    let confirm = setter(&is_confirming);
    let reset = Callback::from({
        let request = request.clone();
        let confirm = confirm.clone();
        move |_| (request.emit(("DELETE", None)), confirm.emit(false)).1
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
                    <button class="primary" disabled={!errors.is_empty()} onclick={request.reform(move |_| ("PUT", unsaved.clone()))}>{t!("save")}</button>
                    <button onclick={confirm.reform(|_| true)}>{t!("reset-tables")}</button>
                }
                <button onclick={desk.on_click(|work| work.screen = Screen::Map)}>
                    {if is_changed && may_edit { t!("back-without-saving") } else { t!("back-to-map") }}
                </button>
            </header>
            <div class="stack">
                {choice(t!("tables-hint"), parts, Some(*part), &setter(&part))}
                <div class="stack">{for errors.iter().map(explained).chain(saved.iter().filter_map(|saved| saved.as_ref().err()).map(explain)).map(failure)}</div>
                if let Some(tables) = &*draft {
                    <fieldset class="stack" disabled={!may_edit}>{Sheet { tables, on_change: setter(&draft).reform(Some), cases: cases(tables), keys: html! { <Keys ..desk.clone() /> }, radio: html! { <RadioSettingsForm ..desk.clone() /> } }.view(*part)}</fieldset>
                } else {
                    {waiting(t!("loading"))}
                }
            </div>
        </main>
    }
}

fn explained(error: &TableError) -> String {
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

impl Sheet<'_> {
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

    /// An empty field takes the entry away. What is not a number becomes one that no table allows.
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

    fn view(&self, part: Part) -> Html {
        let (rule, class, fields): (_, _, Html) = match part {
            Part::Distances(Study::Cases) => (t!("cases-rule"), "stack", self.cases.clone()),
            Part::Distances(study) => (
                t!("distances-rule"),
                "rows",
                Category::ALL
                    .iter()
                    .map(|&category| self.distances(study, category))
                    .collect(),
            ),
            Part::Friction => (
                t!("friction-rule"),
                "cells",
                GroundClass::ALL
                    .iter()
                    .map(|&class| self.friction(class))
                    .collect(),
            ),
            Part::Keys => return self.keys.clone(),
            Part::Radio => return self.radio.clone(),
            Part::Speeds => (t!("speeds-rule"), "unlabelled", self.speeds()),
            Part::Coverage => (
                t!("coverage-rule"),
                "cells",
                Unit::ALL.iter().map(|&unit| self.coverage(unit)).collect(),
            ),
        };
        html! { <><p>{rule}</p><div {class}>{fields}</div></> }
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
                drop(if text.is_empty() {
                    rows.remove(&category)
                } else {
                    rows.insert(category, read_distances(text).unwrap_or_default())
                });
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

fn set<K: Ord, V>(table: &mut std::collections::BTreeMap<K, V>, key: K, value: Option<V>) {
    match value {
        Some(value) => table.insert(key, value),
        None => table.remove(&key),
    };
}
