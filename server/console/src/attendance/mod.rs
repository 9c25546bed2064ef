//! The page of a search's hours and kilometres, and the members' sums for a season.

mod editor;
mod season;

use std::rc::Rc;

use stopa_domain::{SearchId, UserId};
use stopa_protocol::Attendance;
use stopa_protocol::requests::{DownloadAttendance, ListAttendance};
use stopa_ui::controls::{Button, ButtonKind, Tone, badge, empty, setter, waiting};
use stopa_ui::{format, icon, language, t};
use yew::prelude::*;

use self::editor::Editor;
pub use self::season::Season;
use crate::context::{ConsoleContext, use_polled_shared};
use crate::files::on_download;
use crate::pages::wide_table;
use crate::state::{NavigationAction, Screen};

/// The time between two polls, for each of which the server goes through every trail.
const POLL_EVERY_MS: u32 = 20_000;

/// Which row's form is open.
#[derive(Clone, Copy, PartialEq)]
enum Editing {
    Nothing,
    NewRow,
    Row(UserId, i64),
}

/// Draws the button that leads to the current search's attendance.
pub fn open_button(console: &ConsoleContext) -> Html {
    html! {
        <Button label={t!("attendance-open")} icon={icon!("clock")}
            onclick={console.on_click(NavigationAction::ShowScreen(Screen::Attendance))} />
    }
}

/// The page with the current search's attendance.
#[component]
pub fn AttendancePage(console: &ConsoleContext) -> Html {
    let search = console.search();
    let title = search.map_or_else(
        || t!("attendance"),
        |search| t!("attendance-of", search = format::title(search)),
    );
    html! {
        <main class="page administration attendance">
            <header class="row">
                <h1 class="grow">{title}</h1>
                <Button label={t!("back-to-map")} icon={icon!("map")} kind={ButtonKind::Quiet}
                    onclick={console.on_click(NavigationAction::ShowScreen(Screen::Map))} />
            </header>
            if let Some(search) = search {
                <Sheet key={search.id.to_string()} console={console.clone()} search={search.id} />
            }
        </main>
    }
}

#[derive(Properties, PartialEq)]
struct SheetProps {
    console: ConsoleContext,
    search: SearchId,
}

/// The rows and their sums, and above them the form of the one that is being corrected.
#[component]
fn Sheet(props: &SheetProps) -> Html {
    let console = &props.console;
    let search = props.search;
    let polled = use_polled_shared(&console.api, Some(ListAttendance { search }), POLL_EVERY_MS);
    // A correction's answer is newer than the last poll.
    let latest = use_state_eq(|| None::<Rc<Vec<Attendance>>>);
    use_effect_with((polled, latest.setter()), |(polled, latest)| {
        latest.set(polled.clone());
    });
    let editing = use_state(|| Editing::Nothing);
    let Some(rows) = (*latest).clone() else {
        return waiting(t!("loading"));
    };

    let edit = setter(&editing);
    let row = rows
        .iter()
        .find(|row| *editing == Editing::Row(row.user, row.part));
    let download = on_download(console, move |language, utc_offset_minutes| {
        DownloadAttendance {
            search,
            language,
            utc_offset_minutes,
        }
    });
    html! {
        <div class="stack">
            <div class="row tools">
                <strong class="grow totals">{language::current().attendance_totals(&rows)}</strong>
                <Button label={t!("attendance-add")} icon={icon!("user-plus")}
                    onclick={edit.reform(|_| Editing::NewRow)} />
                <Button label={t!("attendance-csv")} icon={icon!("download")} onclick={download} />
            </div>
            <div>
                if row.is_some() || *editing == Editing::NewRow {
                    <Editor key={editor::draft_key(search, row)} console={console.clone()} {search}
                        row={row.cloned()}
                        on_rows={setter(&latest).reform(|rows: Vec<Attendance>| Some(Rc::new(rows)))}
                        on_close={edit.reform(|()| Editing::Nothing)} />
                }
            </div>
            if rows.is_empty() {
                {empty(icon!("users"), t!("attendance-empty"))}
            } else {
                {wide_table(t!("attendance"), table(&rows, *editing, &edit))}
                <p class="hint">{t!("attendance-mark")}</p>
            }
            <p class="hint">{t!("attendance-hint")}</p>
        </div>
    }
}

fn table(rows: &[Attendance], editing: Editing, edit: &Callback<Editing>) -> Html {
    let line = |row: &Attendance| {
        let target = Editing::Row(row.user, row.part);
        let class = classes!(
            (editing == target).then_some("open"),
            row.is_absent.then_some("absent")
        );
        let [name, others @ ..] = language::current().attendance_cells(row, short_time);
        let cells = others.into_iter().zip(entered_cells(row));
        html! {
            <tr key={format!("{}-{}", row.user, row.part)} {class}>
                <td>
                    <button class="quiet" onclick={edit.reform(move |_| target)}>{name}</button>
                    if row.is_absent {
                        {badge(Tone::Plain, t!("attendance-struck"))}
                    }
                </td>
                {for cells.map(|(text, is_entered)| html! {
                    <td class={is_entered.then_some("entered")}>{text}{is_entered.then_some("*")}</td>
                })}
            </tr>
        }
    };
    let headings = language::current().attendance_headings();
    html! {
        <table class="figures">
            <thead><tr>{for headings.into_iter().map(|text| html! { <th>{text}</th> })}</tr></thead>
            <tbody>{for rows.iter().map(line)}</tbody>
        </table>
    }
}

/// Writes a time with its day and month. A search runs over midnight, but its year is plain.
fn short_time(at: stopa_domain::Timestamp) -> String {
    let day = format::local_day(at);
    t!(
        "attendance-time",
        day = day.day(),
        month = day.month(),
        time = format::time(at)
    )
}

/// Returns, for each cell after the name, whether a commander has entered it.
fn entered_cells(row: &Attendance) -> [bool; 10] {
    let entered = &row.correction;
    [
        false,
        entered.heads.is_some(),
        entered.called_at.is_some(),
        entered.left_at.is_some(),
        entered.arrived_at.is_some(),
        entered.field_min.is_some(),
        entered.released_at.is_some(),
        false,
        entered.driven_km.is_some(),
        entered.walked_km.is_some(),
    ]
}
