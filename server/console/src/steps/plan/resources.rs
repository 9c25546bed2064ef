//! How long it takes with the units at hand, and how many a deadline needs.

use stopa_domain::{Condition, Factor, Forces, Means, Metres, Report, Suitability, Unit, UnitRow};
use stopa_protocol::requests::{DetailsChange, GetResourceReport};
use stopa_ui::controls::{toggles, waiting};
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::steps::number_field;

/// The tab with the units at hand, the conditions, and the hours that follow from them.
#[component]
pub fn Resources(console: &ConsoleContext) -> Html {
    let report = use_state(|| None::<Report>);
    // Only the answer to the latest request is shown.
    let request_count = use_mut_ref(|| 0_u32);
    use_effect_with((console.search().cloned(), console.ui.status.retries), {
        let console = console.clone();
        let report = report.setter();
        move |_| {
            let Some(search) = console.search_id() else {
                return;
            };
            let number = request_count.replace_with(|number| *number + 1) + 1;
            console.fetch_with_retry(GetResourceReport { search }, move |_, fresh| {
                if *request_count.borrow() == number {
                    report.set(Some(fresh));
                }
            });
        }
    });
    let Some((search, report)) = console.search().zip(report.as_ref()) else {
        return waiting(t!("loading"));
    };
    let forces = &search.details.forces;
    let today = search.details.forces.ticked();
    let conditions = Condition::ALL
        .iter()
        .filter(|condition| condition.is_of_the_day())
        .map(|&condition| {
            (
                condition,
                word("condition", condition),
                today.contains(&condition),
            )
        });
    let factors = Factor::ALL.iter().map(|&factor| {
        (
            factor,
            word("factor", factor),
            search.details.urgency.get(&factor) == Some(&true),
        )
    });
    let set_deadline = console.on_details_change(|hours: Option<f64>| {
        DetailsChange::DeadlineHours(hours.map(|hours| hours as u32))
    });
    html! {
        <>
            {report.overruns.then(|| stopa_ui::controls::failure(t!("overrun-warning")))}
            <div class="inline">{number_field(console, "deadline", t!("deadline"), Some(forces.deadline_h.into()), 1.0..=1000.0, set_deadline)}</div>
            {units(console, "main", &report.units, report.deadline_h)}
            <p class="hint">{t!("hours-hint")}</p>
            {line_tasks(console, forces, report)}
            {toggles(t!("conditions"), conditions, &console.on_details_change(|(condition, is_on): (Condition, bool)| DetailsChange::Condition(condition, is_on)))}
            {toggles(t!("parks"), [((), t!("parks-are-empty"), forces.parks_are_empty)], &console.on_details_change(|((), is_on): ((), bool)| DetailsChange::ParksAreEmpty(is_on)))}
            {toggles(t!("urgency"), factors, &console.on_details_change(|(factor, is_on): (Factor, bool)| DetailsChange::Urgency(factor, is_on)))}
            <p class="hint">{if search.is_high_risk() { t!("high-risk") } else { t!("not-high-risk") }}</p>
            <details>
                <summary>{t!("other-units")}</summary>
                <div class="stack">{units(console, "other", &report.alternatives, report.deadline_h)}{own_speeds(console, forces)}</div>
            </details>
            {breakdown(console, forces, report)}
            {suitability(&today)}
        </>
    }
}

/// Draws a table of units, in which the number at hand can be edited.
fn units(console: &ConsoleContext, class: &'static str, rows: &[UnitRow], deadline: u32) -> Html {
    let row = |row: &UnitRow| {
        let unit = row.unit;
        let at_hand = (row.at_hand > 0).then(|| f64::from(row.at_hand));
        let [net, total] =
            [row.net_h, row.total_h].map(|hours| current().hours(hours.map(f64::from)));
        let set = console.on_details_change(move |count: Option<f64>| {
            DetailsChange::UnitsAtHand(unit, count.map(|count| count as u32))
        });
        html! {
            <tr key={unit.as_str()}>
                <td>
                    {word("unit", unit)}<br /><small>{format!("{}\u{a0}ha ", row.area_ha)}</small>
                    {(row.suitability != Suitability::Effective).then(|| html! { <span class="badge expired">{word("suitability", row.suitability)}</span> })}
                </td>
                <td class="narrow unlabelled">{number_field(console, unit.as_str(), word("unit", unit), at_hand, 0.0..=100_000.0, set)}</td>
                <td>{net}</td><td>{total}</td>
                <td>{row.needed_for_deadline.map_or("–".into(), |count| count.to_string())}</td>
            </tr>
        }
    };
    html! {
        <table class={classes!("units", class)}>
            <tr><th>{t!("unit")}</th><th>{t!("at-hand")}</th><th>{t!("net-hours")}</th><th>{t!("total-hours")}</th><th>{t!("needed-for", hours = deadline)}</th></tr>
            <tbody>{for rows.iter().map(row)}</tbody>
        </table>
    }
}

fn line_tasks(console: &ConsoleContext, forces: &Forces, report: &Report) -> Html {
    let length = format::distance(Metres(1000.0 * report.line_tasks_km));
    let hours = current().hours(report.line_tasks_h);
    let set = console.on_details_change(DetailsChange::LineTaskKmh);
    html! {
        if report.line_tasks_km > 0.0 {
            <p>{t!("line-tasks-total", length = length, hours = hours)}</p>
            <div class="inline">{number_field(console, "line-speed", t!("line-task-speed"), forces.line_task_kmh, 0.1..=200.0, set)}</div>
        }
    }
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
        html! { <div class="inline">{number_field(console, "own-speed", label, forces.speeds.get(&unit).copied(), 0.01..=10_000.0, set)}</div> }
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
    html! {
        <details>
            <summary>{title}</summary>
            <table>
                <tr><th>{first_heading}</th><th>{t!("zone-area")}</th><th>{t!("unit")}</th><th>{t!("hours-for-one")}</th></tr>
                for row in rows {
                    <tr><td>{row.name}</td><td>{row.size}</td><td>{row.unit}</td><td>{current().hours(row.hours)}</td></tr>
                }
            </table>
        </details>
    }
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
        html! {
            <li>
                <div class="row"><strong class="grow">{word("means", means)}</strong>{format!("{}: {}", t!("today"), word("suitability", means.suitability(today)).to_lowercase())}</div>
                {grounds(Suitability::Limited)}{grounds(Suitability::NotEffective)}
            </li>
        }
    };
    html! { <details><summary>{t!("what-works-where")}</summary><ul class="list">{for Means::ALL.iter().map(row)}</ul></details> }
}
