//! The answers, as the panel tells them.

use stopa_protocol::{Derived, Placement, Reach};
use stopa_ui::language::current;
use stopa_ui::t;
use yew::prelude::*;

/// Draws each line as a hint.
pub fn hints(lines: Vec<String>) -> Html {
    lines
        .into_iter()
        .map(|line| html! { <p class="hint">{line}</p> })
        .collect()
}

/// Draws a table whose first row and first column are headings.
pub fn table<const N: usize>(rows: Vec<[String; N]>) -> Html {
    let row = |(index, cells): (usize, [String; N])| {
        let cell = |(column, text)| {
            if index == 0 || column == 0 {
                html! { <th>{text}</th> }
            } else {
                html! { <td>{text}</td> }
            }
        };
        html! { <tr>{for cells.into_iter().enumerate().map(cell)}</tr> }
    };
    html! { <table><tbody>{for rows.into_iter().enumerate().map(row)}</tbody></table> }
}

/// Draws the municipalities that fewer than `needed` units reach in time, those with the most
/// demand first.
pub fn reach(reach: &Reach, needed: u16) -> Html {
    let language = current();
    let mut outside: Vec<_> = reach
        .municipalities
        .iter()
        .filter(|reached| reached.units < needed)
        .collect();
    outside.sort_by(|a, b| b.municipality.weight.total_cmp(&a.municipality.weight));
    let rows = outside.iter().map(|reached| {
        [
            reached.municipality.name.clone(),
            language.decimal(reached.municipality.weight, 0),
            reached.units.to_string(),
            language.minutes(reached.nearest_min),
        ]
    });
    let headings = [
        t!("municipality"),
        t!("demand"),
        t!("units-in-time"),
        t!("nearest-unit"),
    ];
    html! {
        <div class="stack answer">
            <h2>{language.left_out(reach)}</h2>
            <p>{format!("{}: {}", t!("todays-units"), reach.units.len())}</p>
            {hints(language.caveats_of(reach))}
            {(!outside.is_empty()).then(|| table([headings].into_iter().chain(rows).collect()))}
        </div>
    }
}

/// Draws a proposed placement beside today's.
pub fn placement(placement: &Placement) -> Html {
    let language = current();
    let chances = placement
        .chances
        .iter()
        .filter(|(_, chances)| chances.len() > 1)
        .map(|(part, chances)| {
            let figures: Vec<_> = chances
                .iter()
                .map(|&chance| language.decimal(chance, 2))
                .collect();
            format!("q {part}: {}", figures.join("; ")).replace("q :", "q:")
        });
    let units = |title: String, reach: &Reach| {
        html! { <div><h3>{title}</h3><ul>{for reach.units.iter().map(|unit| html! { <li><small>{format!("{} {}", unit.crew, unit.name)}</small></li> })}</ul></div> }
    };
    html! {
        <div class="stack answer">
            {table(language.placement_rows(placement))}
            <p>{language.method(placement)}</p>
            <div class="actions">{units(t!("today"), &placement.today)}{units(t!("proposed"), &placement.proposed)}</div>
            {hints(chances.chain(language.caveats_of(&placement.proposed)).collect())}
        </div>
    }
}

/// Draws what a simulation has derived from the records.
pub fn derived(derived: &Derived) -> Html {
    html! { <div class="stack"><h2>{t!("from-the-records")}</h2>{hints(current().derived(derived))}{super::charts::rates(&derived.calls_per_hour)}</div> }
}
