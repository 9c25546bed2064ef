//! How long it takes with the units at hand, and how many a deadline needs.

use stopa_domain::{Condition, Factor, Forces, Means, Metres, Report, Suitability, Unit, UnitRow};
use stopa_protocol::requests::{DetailsChange, GetResourceReport};
use stopa_protocol::{Search, forces_with_teams, is_at_hand};
use stopa_ui::controls::{Tone, badge, failure, fold, switch, toggles, waiting};
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::ConsoleContext;
use crate::days::ProposedUrgency;
use crate::save_queue::use_backlog;
use crate::steps::{count_field, number_field};

/// A report, and the search as it was when that was asked for.
struct FetchedReport {
    report: Report,
    search: Search,
}

/// Returns the current search with the searchers of its teams among the units at hand, as the server
/// counts them.
fn search_with_teams(console: &ConsoleContext) -> Option<Search> {
    let mut search = console.search()?.clone();
    let recipients = console.recipients();
    let pages = Vec::from_iter(recipients.iter().map(|recipient| recipient.page));
    let mut teams = console.search_teams();
    teams.retain(|team| is_at_hand(team, &pages, console.now()));
    search.details.forces = forces_with_teams(&search.details.forces, teams);
    Some(search)
}

/// Returns the latest report on the current search, once there is one.
#[hook]
fn use_report(console: &ConsoleContext) -> UseStateHandle<Option<FetchedReport>> {
    let fetched = use_state(|| None);
    // Only the answer to the latest request is shown.
    let request_count = use_mut_ref(|| 0_u32);
    use_effect_with((search_with_teams(console), console.ui.status.retries), {
        let console = console.clone();
        let fetched = fetched.setter();
        move |(search, _)| {
            let Some(search) = search.clone() else {
                return;
            };
            let number = request_count.replace_with(|number| *number + 1) + 1;
            let request = GetResourceReport { search: search.id };
            console.fetch_with_retry(request, move |_, report| {
                if *request_count.borrow() == number {
                    fetched.set(Some(FetchedReport { report, search }));
                }
            });
        }
    });
    fetched
}

/// The tab with the units at hand, the conditions, and the hours that follow from them.
#[component]
pub fn Resources(console: &ConsoleContext) -> Html {
    // A team that was asked for a later hour counts from that hour.
    use_now(console);
    let fetched = use_report(console);
    let backlog = use_backlog(&console.saves);
    let search = search_with_teams(console);
    let Some((search, fetched)) = search.as_ref().zip(fetched.as_ref()) else {
        return waiting(t!("loading"));
    };
    let report = &fetched.report;
    let forces = &search.details.forces;
    // Hours must not stand beside numbers that they were not worked out from.
    let is_current = fetched.search == *search && backlog.failure.is_none();
    let table =
        |class: &'static str, rows: &[UnitRow]| units(console, class, rows, forces, is_current);

    let deadline = Some(forces.deadline_h.into());
    let set_deadline = console.on_details_change(|hours: Option<f64>| {
        DetailsChange::DeadlineHours(hours.map(|hours| hours as u32))
    });
    let others = html! { <>{table("other", &report.alternatives)}{own_speeds(console, forces)}</> };
    html! {
        <>
            {table("main", &report.units)}
            if backlog.failure.is_some() {
                <p class="hint">{t!("hours-wait-for-saving")}</p>
            } else {
                <p class="hint">{t!("hours-hint")}{" "}{t!("at-hand-hint")}</p>
            }
            <div class="inline">
                {count_field(console, "deadline", t!("deadline"), deadline, 1.0..=1000.0, set_deadline)}
            </div>
            {line_tasks(console, forces, report, is_current)}
            if report.overruns {
                {failure(t!("overrun-warning"))}
            }
            <ProposedUrgency ..console.clone() />
            <div class="folds">
                {conditions(console, forces)}
                {urgency(console, search)}
                {fold(t!("other-units"), others)}
                {breakdown(console, forces, report)}
                {suitability(&forces.ticked())}
            </div>
        </>
    }
}

/// Returns a figure of the report, or dots while that is out of date.
fn figure(text: String, is_current: bool) -> String {
    if is_current { text } else { "…".into() }
}

/// Draws a table of units, in which the number at hand can be edited.
fn units(
    console: &ConsoleContext,
    class: &'static str,
    rows: &[UnitRow],
    forces: &Forces,
    is_current: bool,
) -> Html {
    let hours = |hours: Option<u32>| figure(current().hours(hours.map(f64::from)), is_current);
    let row = |row: &UnitRow| {
        let unit = row.unit;
        let name = word("unit", unit);
        let at_hand = forces.at_hand.get(&unit).copied().map(f64::from);
        let needed = row.needed_for_deadline;
        let needed = needed.map_or("–".into(), |count| count.to_string());
        let set = console.on_details_change(move |count: Option<f64>| {
            DetailsChange::UnitsAtHand(unit, count.map(|count| count as u32))
        });
        html! {
            <tr key={unit.as_str()}>
                <td>
                    {name.clone()}<br /><small>{format!("{}\u{a0}ha ", row.area_ha)}</small>
                    if row.suitability != Suitability::Effective {
                        {badge(Tone::Warning, word("suitability", row.suitability))}
                    }
                </td>
                <td class="count unlabelled">
                    {count_field(console, unit.as_str(), name, at_hand, 0.0..=100_000.0, set)}
                </td>
                <td>{hours(row.net_h)}</td>
                <td>{hours(row.total_h)}</td>
                <td>{figure(needed, is_current)}</td>
            </tr>
        }
    };
    html! {
        <table class={classes!("units", class)}>
            <thead>
                <tr>
                    <th>{t!("unit")}</th>
                    <th>{t!("at-hand")}</th>
                    <th>{t!("net-hours")}</th>
                    <th>{t!("total-hours")}</th>
                    <th>{t!("needed-for", hours = forces.deadline_h)}</th>
                </tr>
            </thead>
            <tbody>{for rows.iter().map(row)}</tbody>
        </table>
    }
}

fn line_tasks(
    console: &ConsoleContext,
    forces: &Forces,
    report: &Report,
    is_current: bool,
) -> Html {
    let length = format::distance(Metres(1000.0 * report.line_tasks_km));
    let hours = figure(current().hours(report.line_tasks_h), is_current);
    let speed = forces.line_task_kmh;
    let set = console.on_details_change(DetailsChange::LineTaskKmh);
    html! {
        if report.line_tasks_km > 0.0 {
            <div class="inline">
                {number_field(console, "line-speed", t!("line-task-speed"), speed, 0.1..=200.0, set)}
            </div>
            <p class="hint">{t!("line-tasks-total", length = length, hours = hours)}</p>
        }
    }
}

/// Returns a fold's title, and after it the names of the options that are on.
fn title_with_ticked<T>(title: String, options: &[(T, String, bool)]) -> String {
    let ticked = options.iter().filter(|(_, _, is_on)| *is_on);
    let names: Vec<_> = ticked.map(|(_, name, _)| name.to_lowercase()).collect();
    if names.is_empty() {
        title
    } else {
        format!("{title}: {}", names.join(", "))
    }
}

/// Draws today's conditions, which decide the units that are advised.
fn conditions(console: &ConsoleContext, forces: &Forces) -> Html {
    let today = forces.ticked();
    let options: Vec<_> = Condition::ALL
        .iter()
        .filter(|condition| condition.is_of_the_day())
        .map(|&condition| {
            (
                condition,
                word("condition", condition),
                today.contains(&condition),
            )
        })
        .collect();
    let title = title_with_ticked(t!("conditions"), &options);
    let on_toggle = console.on_details_change(|(condition, is_on): (Condition, bool)| {
        DetailsChange::Condition(condition, is_on)
    });
    let set_parks = console.on_details_change(DetailsChange::ParksAreEmpty);
    let content = html! {
        <>
            <div class="unlabelled">{toggles(t!("conditions"), options, &on_toggle)}</div>
            {switch(t!("parks-are-empty"), forces.parks_are_empty, set_parks)}
        </>
    };
    fold(title, content)
}

/// Draws the factors that make the case urgent.
fn urgency(console: &ConsoleContext, search: &Search) -> Html {
    let is_on = |factor: Factor| search.details.urgency.get(&factor) == Some(&true);
    let options: Vec<_> = Factor::ALL
        .iter()
        .map(|&factor| (factor, word("factor", factor), is_on(factor)))
        .collect();
    let title = title_with_ticked(t!("urgency"), &options);
    let on_toggle = console
        .on_details_change(|(factor, is_on): (Factor, bool)| DetailsChange::Urgency(factor, is_on));
    let verdict = if search.is_high_risk() {
        t!("high-risk")
    } else {
        t!("not-high-risk")
    };
    let content = html! {
        <>
            <div class="unlabelled">{toggles(t!("urgency"), options, &on_toggle)}</div>
            <p class="hint">{verdict}</p>
        </>
    };
    fold(title, content)
}

/// Draws a field for the speed of each unit that the tables have no speed for.
fn own_speeds(console: &ConsoleContext, forces: &Forces) -> Html {
    let is_unpublished = |unit: &&Unit| {
        console.plan().is_some_and(|plan| {
            plan.tables
                .speeds
                .get(unit)
                .is_none_or(|row| row.is_empty())
        })
    };
    let field = |&unit: &Unit| {
        let set = console
            .on_details_change(move |speed: Option<f64>| DetailsChange::UnitSpeed(unit, speed));
        let label = t!("own-speed", unit = word("unit", unit));
        let speed = forces.speeds.get(&unit).copied();
        html! {
            <div class="inline">
                {number_field(console, "own-speed", label, speed, 0.01..=10_000.0, set)}
            </div>
        }
    };
    Unit::ALL.iter().filter(is_unpublished).map(field).collect()
}

/// Draws the hours by terrain and by sector.
fn breakdown(console: &ConsoleContext, forces: &Forces, report: &Report) -> Html {
    let terrains = report.terrains.iter().map(|row| HoursRow {
        name: word("terrain", row.terrain),
        size: format::area(row.area_ha),
        unit: word("unit", row.terrain.main_unit()),
        hours: row.hours,
    });
    let sectors = console.sectors().iter().filter_map(|sector| {
        let unit = match sector.line_task {
            Some(_) => "–".into(),
            None => word("unit", forces.terrain(sector.terrain).main_unit()),
        };
        Some(HoursRow {
            name: sector.name.clone(),
            size: current().size(sector),
            unit,
            hours: *report.sector_hours.get(&sector.name)?,
        })
    });
    html! {
        <>
            {hours_table(t!("by-terrain"), t!("terrain"), terrains.collect())}
            {hours_table(t!("by-sector"), t!("sectors-assigned"), sectors.collect())}
        </>
    }
}

/// How long one unit needs for a terrain or a sector.
struct HoursRow {
    name: String,
    size: String,
    unit: String,
    hours: Option<f64>,
}

fn hours_table(title: String, first_heading: String, rows: Vec<HoursRow>) -> Html {
    let table = html! {
        <table>
            <tr>
                <th>{first_heading}</th>
                <th>{t!("zone-area")}</th>
                <th>{t!("unit")}</th>
                <th>{t!("hours-for-one")}</th>
            </tr>
            for row in rows {
                <tr>
                    <td>{row.name}</td>
                    <td>{row.size}</td>
                    <td>{row.unit}</td>
                    <td>{current().hours(row.hours)}</td>
                </tr>
            }
        </table>
    };
    fold(title, table)
}

/// Draws, for each means, how it does today and on which ground it falls short.
fn suitability(today: &[Condition]) -> Html {
    let row = |&means: &Means| {
        let grounds = |grade| {
            let graded = Condition::ALL.iter().filter(|ground| {
                !ground.is_of_the_day() && means.suitability(&[**ground]) == grade
            });
            let names: Vec<_> = graded
                .map(|ground| word("condition", ground).to_lowercase())
                .collect();
            (!names.is_empty())
                .then(|| html! { <small>{format!("{}: {}", word("suitability", grade), names.join(", "))}</small> })
        };
        let grade = word("suitability", means.suitability(today)).to_lowercase();
        html! {
            <li>
                <div class="row">
                    <strong class="grow">{word("means", means)}</strong>
                    {t!("suitability-today", grade = grade)}
                </div>
                {grounds(Suitability::Limited)}{grounds(Suitability::NotEffective)}
            </li>
        }
    };
    let list = html! { <ul class="list">{for Means::ALL.iter().map(row)}</ul> };
    fold(t!("what-works-where"), list)
}
