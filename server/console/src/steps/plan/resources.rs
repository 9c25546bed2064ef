//! How long it takes with the units at hand, and how many a deadline needs.

use serde_json::json;
use stopa_domain::{Condition, Factor, Forces, Means, Metres, Report, Suitability, Unit, UnitRow};
use stopa_ui::controls::{toggles, waiting};
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::Desk;
use crate::steps::number_field;

#[component]
pub fn Resources(desk: &Desk) -> Html {
    let report = use_state(|| None::<Report>);
    let asked = use_mut_ref(|| 0_u32);
    use_effect_with((desk.search().cloned(), desk.work.retries), {
        let desk = desk.clone();
        let report = report.setter();
        move |_| {
            let number = asked.replace_with(|number| *number + 1) + 1;
            desk.fetch(desk.route("/report"), move |_, fresh| {
                if *asked.borrow() == number {
                    report.set(Some(fresh));
                }
            });
        }
    });
    let Some((search, report)) = desk.search().zip(report.as_ref()) else {
        return waiting(t!("loading"));
    };
    let forces = &search.details.forces;
    let today = search.details.forces.ticked();
    let conditions = Condition::ALL
        .iter()
        .filter(|c| c.is_of_the_day())
        .map(|&c| (c, word("condition", c), today.contains(&c)));
    let factors = Factor::ALL.iter().map(|&factor| {
        (
            factor,
            word("factor", factor),
            search.details.urgency.get(&factor) == Some(&true),
        )
    });
    let set_deadline = desk.on_patch(
        |hours: Option<f64>| json!({ "forces": { "deadline_h": hours.map(|hours| hours as u32) } }),
    );
    html! {
        <>
            {report.overruns.then(|| stopa_ui::controls::failure(t!("overrun-warning")))}
            <div class="inline">{number_field(desk, "deadline", t!("deadline"), Some(forces.deadline_h.into()), 1.0..=1000.0, set_deadline)}</div>
            {units(desk, "main", &report.units, report.deadline_h)}
            <p class="hint">{t!("hours-hint")}</p>
            {line_tasks(desk, forces, report)}
            {toggles(t!("conditions"), conditions, &desk.on_patch(|(c, is_on): (Condition, bool)| json!({ "forces": { "conditions": { c.as_str(): is_on } } })))}
            {toggles(t!("parks"), [((), t!("parks-are-empty"), forces.parks_are_empty)], &desk.on_patch(|((), is_on): ((), bool)| json!({ "forces": { "parks_are_empty": is_on } })))}
            {toggles(t!("urgency"), factors, &desk.on_patch(|(factor, is_on): (Factor, bool)| json!({ "urgency": { factor.as_str(): is_on } })))}
            <p class="hint">{if search.is_high_risk() { t!("high-risk") } else { t!("not-high-risk") }}</p>
            <details>
                <summary>{t!("other-units")}</summary>
                <div class="stack">{units(desk, "other", &report.alternatives, report.deadline_h)}{own_speeds(desk, forces)}</div>
            </details>
            {breakdown(desk, forces, report)}
            {suitability(&today)}
        </>
    }
}

fn units(desk: &Desk, class: &'static str, rows: &[UnitRow], deadline: u32) -> Html {
    let row = |row: &UnitRow| {
        let unit = row.unit;
        let [net, total] =
            [row.net_h, row.total_h].map(|hours| current().hours(hours.map(f64::from)));
        let set = desk.on_patch(move |count: Option<f64>| json!({ "forces": { "at_hand": { unit.as_str(): count.map(|count| count as u32) } } }));
        html! {
            <tr key={unit.as_str()}>
                <td>
                    {word("unit", unit)}<br /><small>{format!("{}\u{a0}ha ", row.area_ha)}</small>
                    {(row.suitability != Suitability::Effective).then(|| html! { <span class="badge expired">{word("suitability", row.suitability)}</span> })}
                </td>
                <td class="narrow unlabelled">{number_field(desk, unit.as_str(), word("unit", unit), Some(row.at_hand.into()).filter(|&n| n > 0.0), 0.0..=100_000.0, set)}</td>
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

fn line_tasks(desk: &Desk, forces: &Forces, report: &Report) -> Html {
    let length = format::distance(Metres(1000.0 * report.line_tasks_km));
    let hours = current().hours(report.line_tasks_h);
    let set = desk.on_patch(|speed: Option<f64>| json!({ "forces": { "line_task_kmh": speed } }));
    html! {
        if report.line_tasks_km > 0.0 {
            <p>{t!("line-tasks-total", length = length, hours = hours)}</p>
            <div class="inline">{number_field(desk, "line-speed", t!("line-task-speed"), forces.line_task_kmh, 0.1..=200.0, set)}</div>
        }
    }
}

/// For the units that the tables have no speed for.
fn own_speeds(desk: &Desk, forces: &Forces) -> Html {
    let is_unpublished = |unit: &&Unit| {
        desk.plan().is_some_and(|plan| {
            plan.tables
                .speeds
                .get(unit)
                .is_none_or(|row| row.is_empty())
        })
    };
    let field = |&unit: &Unit| {
        let set = desk.on_patch(
            move |speed: Option<f64>| json!({ "forces": { "speeds": { unit.as_str(): speed } } }),
        );
        let label = t!("own-speed", unit = word("unit", unit));
        html! { <div class="inline">{number_field(desk, "own-speed", label, forces.speeds.get(&unit).copied(), 0.01..=10_000.0, set)}</div> }
    };
    Unit::ALL.iter().filter(is_unpublished).map(field).collect()
}

fn breakdown(desk: &Desk, forces: &Forces, report: &Report) -> Html {
    let table = |title: String, first: String, rows: Vec<(String, String, String, Option<f64>)>| {
        html! {
            <details>
                <summary>{title}</summary>
                <table>
                    <tr><th>{first}</th><th>{t!("zone-area")}</th><th>{t!("unit")}</th><th>{t!("hours-for-one")}</th></tr>
                    for (name, size, unit, hours) in rows {
                        <tr><td>{name}</td><td>{size}</td><td>{unit}</td><td>{current().hours(hours)}</td></tr>
                    }
                </table>
            </details>
        }
    };
    let terrains = report.terrains.iter().map(|row| {
        (
            word("terrain", row.terrain),
            format::area(row.area_ha),
            word("unit", row.terrain.main_unit()),
            row.hours,
        )
    });
    let sectors = desk.sectors().iter().filter_map(|sector| {
        let unit = sector.line_task.as_ref().map_or_else(
            || word("unit", forces.terrain(sector.terrain).main_unit()),
            |_| "–".into(),
        );
        Some((
            sector.name.clone(),
            current().size(sector),
            unit,
            *report.sector_hours.get(&sector.name)?,
        ))
    });
    html! { <>{table(t!("by-terrain"), t!("terrain"), terrains.collect())}{table(t!("by-sector"), t!("sectors-assigned"), sectors.collect())}</> }
}

/// For each means, how it does today and on which ground it falls short.
fn suitability(today: &[Condition]) -> Html {
    let row = |&means: &Means| {
        let grounds = |grade| {
            let own = Condition::ALL.iter().filter(|ground| {
                !ground.is_of_the_day() && means.suitability(&[**ground]) == grade
            });
            let names: Vec<_> = own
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
