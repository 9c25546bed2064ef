//! The fields of the tables. Each saves its own row or figure.

use std::collections::BTreeMap;

use stopa_domain::{Category, GroundClass, Metres, Study, Tables, Terrain, Unit};
use stopa_protocol::TablesEdit;
use stopa_protocol::requests::EditTables;
use stopa_ui::controls::Field;
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::{read_distances, write_distances};
use crate::context::ConsoleContext;
use crate::pages::wide_table;
use crate::stored::Stored;

/// Draws the fields of each table.
pub struct Figures<'a> {
    console: &'a ConsoleContext,
    stored: &'a Stored<Tables>,
    /// The method's own figures, which are shown beside those that differ.
    method: Tables,
}

impl<'a> Figures<'a> {
    pub fn new(console: &'a ConsoleContext, stored: &'a Stored<Tables>) -> Self {
        Self {
            console,
            stored,
            method: Tables::default(),
        }
    }

    pub fn distances(&self, study: Study) -> Html {
        let field = |&category: &Category| {
            let read = |tables: &Tables| {
                let row = tables.row(study, category);
                row.map(write_distances).unwrap_or_default()
            };
            let write = move |tables: &mut Tables, text: &str| {
                // What cannot be read becomes an empty row, which no table allows.
                let row = (!text.is_empty()).then(|| read_distances(text).unwrap_or_default());
                set(tables.distances.entry(study).or_default(), category, row);
            };
            let name = format!("{study}-{category}");
            self.field(name, word("category", category), read, write)
        };
        html! { <div class="distances">{for Category::ALL.iter().map(field)}</div> }
    }

    pub fn friction(&self) -> Html {
        let field = |&class: &GroundClass| {
            self.number(
                class.to_string(),
                word("ground", class),
                |tables| tables.friction.get(&class).copied(),
                move |tables, value| set(&mut tables.friction, class, value),
            )
        };
        html! { <div class="cells">{for GroundClass::ALL.iter().map(field)}</div> }
    }

    pub fn coverage(&self) -> Html {
        let field = |&unit: &Unit| {
            self.number(
                format!("coverage-{unit}"),
                word("unit", unit),
                |tables| tables.coverage.get(&unit).map(|metres| metres.0),
                move |tables, value| set(&mut tables.coverage, unit, value.map(Metres)),
            )
        };
        html! { <div class="cells">{for Unit::ALL.iter().map(field)}</div> }
    }

    pub fn speeds(&self) -> Html {
        let cell = |unit: Unit, terrain: Terrain| {
            let field = self.number(
                format!("{unit}-{terrain}"),
                format!("{}, {}", word("unit", unit), word("terrain", terrain)),
                |tables| tables.speed(unit, terrain),
                move |tables, value| set(tables.speeds.entry(unit).or_default(), terrain, value),
            );
            html! { <td>{field}</td> }
        };
        let table = html! {
            <table class="speeds unlabelled">
                <thead>
                    <tr>
                        <th>{t!("speeds-terrain")}</th>
                        {for Unit::ALL.iter().map(|unit| html! { <th>{word("unit", unit)}</th> })}
                    </tr>
                </thead>
                <tbody>
                    for &terrain in Terrain::ALL {
                        <tr>
                            <th scope="row">{word("terrain", terrain)}</th>
                            {for Unit::ALL.iter().map(|&unit| cell(unit, terrain))}
                        </tr>
                    }
                </tbody>
            </table>
        };
        wide_table(t!("speeds"), table)
    }

    /// Draws a number field. An empty one takes the figure away, and what is not a number becomes one
    /// that no table allows.
    fn number(
        &self,
        name: String,
        label: String,
        get: impl Fn(&Tables) -> Option<f64>,
        set: impl Fn(&mut Tables, Option<f64>) + 'static,
    ) -> Html {
        let read = |tables: &Tables| format::editable(get(tables));
        let write = move |tables: &mut Tables, text: &str| {
            let figure = (!text.is_empty()).then(|| format::number(text).unwrap_or(-1.0));
            set(tables, figure);
        };
        self.field(name, label, read, write)
    }

    /// Draws a field whose text `read` takes from the tables, and `write` puts into them.
    fn field(
        &self,
        name: String,
        label: String,
        read: impl Fn(&Tables) -> String,
        write: impl Fn(&mut Tables, &str) + 'static,
    ) -> Html {
        let stored = self.stored.clone();
        let on_commit = self.console.callback(move |console, text: String| {
            let was = stored.basis();
            let mut now = was.clone();
            write(&mut now, text.trim());
            if let Some(error) = now.errors().first() {
                return console.show_input_error(current().table_error(error));
            }
            let edit = TablesEdit { was, now };
            stored.save(console, EditTables {}, &edit, edit.now.clone());
        });
        let value = read(&self.stored.value);
        let original = read(&self.method);
        let differs = !original.is_empty() && original != value;
        html! {
            <div key={name.clone()}>
                <Field name={name.clone()} {label} {value} placeholder="–" {on_commit} />
                if differs {
                    <small>{t!("method-gives", value = original)}</small>
                }
            </div>
        }
    }
}

/// Sets an entry of a table, or with `None` removes it.
fn set<K: Ord, V>(table: &mut BTreeMap<K, V>, key: K, value: Option<V>) {
    match value {
        Some(value) => table.insert(key, value),
        None => table.remove(&key),
    };
}
