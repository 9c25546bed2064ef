//! The page of the method's tables, the radio settings and the keys. Commanders read; administrators
//! edit.

mod cases;
mod figures;

use stopa_domain::{Role, Study, Tables};
use stopa_protocol::requests::{GetTables, ResetTables};
use stopa_ui::controls::{Confirm, choice, setter, tabs, waiting};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use yew::prelude::*;

use self::cases::Cases;
use self::figures::Figures;
use crate::context::ConsoleContext;
use crate::keys::Keys;
use crate::pages::page_header;
use crate::radio::RadioSettingsForm;
use crate::stored::use_stored;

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

/// A tab of the page.
#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Table(Table),
    Radio,
    Keys,
}

/// One of the tables that searches are planned with.
#[derive(Clone, Copy, PartialEq)]
enum Table {
    Distances,
    Friction,
    Speeds,
    Coverage,
    Cases,
}

/// The page on which the tables, the radio settings and the keys are read and edited. It has no
/// button that saves: each field and form saves itself, and says so.
#[component]
pub fn TablesScreen(console: &ConsoleContext) -> Html {
    let tab = use_state(|| Tab::Table(Table::Distances));
    let mut offered = vec![
        (Tab::Table(Table::Distances), t!("distances-table")),
        (Tab::Table(Table::Friction), t!("friction")),
        (Tab::Table(Table::Speeds), t!("speeds")),
        (Tab::Table(Table::Coverage), t!("coverage")),
        (Tab::Table(Table::Cases), word("study", Study::Cases)),
        (Tab::Radio, t!("radio")),
    ];
    if console.has_role(Role::Administrator) {
        offered.push((Tab::Keys, t!("keys")));
    }
    let content = match *tab {
        Tab::Table(table) => html! { <PlanningTable console={console.clone()} {table} /> },
        Tab::Radio => html! { <RadioSettingsForm ..console.clone() /> },
        Tab::Keys => html! { <Keys ..console.clone() /> },
    };
    html! {
        <main class="page administration tables">
            {page_header(console, t!("tables"))}
            {tabs(t!("tables"), offered, Some(*tab), &setter(&tab))}
            {content}
        </main>
    }
}

#[derive(Properties, PartialEq)]
struct TableProps {
    console: ConsoleContext,
    table: Table,
}

/// One table, under the rule for its figures.
#[component]
fn PlanningTable(TableProps { console, table }: &TableProps) -> Html {
    let stored = use_stored(console, GetTables {});
    let study = use_state(|| Study::Lsom);
    let Some(stored) = stored else {
        return waiting(t!("loading"));
    };

    let figures = Figures::new(console, &stored);
    let (rule, fields) = match table {
        Table::Distances => (t!("distances-rule"), figures.distances(*study)),
        Table::Friction => (t!("friction-rule"), figures.friction()),
        Table::Speeds => (t!("speeds-rule"), figures.speeds()),
        Table::Coverage => (t!("coverage-rule"), figures.coverage()),
        Table::Cases => return html! { <Cases console={console.clone()} {stored} /> },
    };
    let studies = Study::ALL
        .iter()
        .filter(|&&study| study != Study::Cases)
        .map(|&study| (study, word("study", study)));
    let may_edit = console.has_role(Role::Administrator);
    let reset = console.callback(move |console, ()| {
        stored.save(console, ResetTables {}, &(), Tables::default());
    });
    html! {
        <div class="stack">
            if *table == Table::Distances {
                {choice(t!("distances-study"), studies, Some(*study), &setter(&study))}
            }
            <p>{rule}</p>
            <fieldset disabled={!may_edit}>{fields}</fieldset>
            <footer class="row">
                <p class="hint grow">{t!("tables-hint")}</p>
                if may_edit {
                    <Confirm label={t!("reset-tables")} icon={icon!("rotate-ccw")}
                        question={t!("reset-tables-question")} answer={t!("reset-tables-confirm")}
                        on_confirm={reset} />
                }
            </footer>
        </div>
    }
}
