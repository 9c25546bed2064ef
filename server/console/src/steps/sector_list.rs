//! Lists of sectors, each with its chance, its size and who has it.

use stopa_domain::SectorState;
use stopa_protocol::Sector;
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::context::ConsoleContext;

/// How many sectors the list of all draws at first, and how many more at each press.
const BATCH: usize = 40;
const LIKELIEST_LISTED: usize = 5;

fn line(console: &ConsoleContext, sector: &Sector) -> Html {
    let name = sector.name.clone();
    let is_selected = console.ui.selection.sectors.contains(&name);
    let coverage = console.coverage_of(sector);
    let chance = coverage
        .filter(|_| sector.line_task.is_none())
        .map(|coverage| format::percent(coverage.probability));
    let holders = console.holders(&sector.name);
    let holders: Vec<_> = holders.map(|task| console.name_of(task.user)).collect();
    let state = if holders.is_empty() || sector.state == SectorState::Risky {
        word("sector", sector.state)
    } else {
        holders.join(", ")
    };
    let onclick = console.callback(move |console, _| console.show_sector(name.clone()));
    html! {
        <button key={sector.name.clone()} class={sector.state.as_str()}
            aria-pressed={is_selected.to_string()} {onclick}>
            <strong>{&sector.name}</strong>
            <span class="figure">{chance}</span>
            <small class="figure">{current().size(sector)}</small>
            <small>{state}</small>
        </button>
    }
}

/// Draws the sectors in which the person is likeliest to be, for their size.
pub fn likeliest(console: &ConsoleContext) -> Html {
    let areas = console
        .sectors()
        .iter()
        .filter(|sector| sector.area_ha > 0.0);
    let mut ranked: Vec<_> = areas
        .filter_map(|sector| Some((sector, console.coverage_of(sector)?.probability)))
        .collect();
    let per_ha = |&(sector, chance): &(&Sector, f64)| chance / sector.area_ha;
    ranked.sort_by(|a, b| per_ha(b).total_cmp(&per_ha(a)));
    ranked.truncate(LIKELIEST_LISTED);
    // In the order of the figures that are shown, or the list would look wrong.
    ranked.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    html! {
        <section>
            <h3>{t!("likeliest-sectors")}</h3>
            <p class="hint">{t!("likeliest-meaning")}</p>
            <div class="sector-list">
                {for ranked.into_iter().map(|(sector, _)| line(console, sector))}
            </div>
            if let Some(coverage) = &console.coverage {
                <p class="hint">
                    <strong>{format!("{}: {}. ", t!("chance-outside"), format::percent(coverage.outside))}</strong>
                    {t!("outside-meaning")}
                </p>
            }
        </section>
    }
}

/// Draws all sectors, from the innermost zone out.
pub fn list(console: &ConsoleContext) -> Html {
    html! { <AllSectors ..console.clone() /> }
}

#[component]
fn AllSectors(console: &ConsoleContext) -> Html {
    let count = use_state(|| BATCH);
    let sectors = console.sectors();
    // What a commander has drawn or marked comes late in the plan's order, and must not be hidden.
    let is_listed = |&(place, sector): &(usize, &Sector)| {
        place < *count
            || sector.line_task.is_some()
            || sector.state != SectorState::NotStarted
            || console.ui.selection.sectors.contains(&sector.name)
    };
    let listed: Vec<_> = sectors.iter().enumerate().filter(is_listed).collect();
    let hidden = sectors.len() - listed.len();
    let onclick = move |_| count.set(*count + BATCH);
    html! {
        <section>
            <h3>{t!("sectors-by-likelihood")}</h3>
            <div class="sector-list">
                {for listed.into_iter().map(|(_, sector)| line(console, sector))}
            </div>
            if hidden > 0 {
                <button class="quiet" {onclick}>{t!("more-sectors", count = hidden)}</button>
            }
        </section>
    }
}
