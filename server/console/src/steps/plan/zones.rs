//! Who is missing, by whose distances, and how far out.

use stopa_domain::{PERCENTS, Study};
use stopa_protocol::{Plan, PlanInput};
use stopa_ui::controls::{Field, choice};
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{categories, sightings};
use crate::context::ConsoleContext;
use crate::tables::{read_distances, write_distances};

/// Draws the tab with the plan's inputs and its zones.
pub fn view(console: &ConsoleContext, input: &PlanInput) -> Html {
    let use_lsom = |lacking: &PlanInput| {
        let category = lacking.category;
        html! {
            <p class="notice stack" role="alert">
                {t!("study-lacks-row", study = word("study", lacking.study), category = word("category", lacking.category))}
                <button onclick={console.on_plan_input(move |input, _| (input.study, input.category) = (Study::Lsom, category))}>{t!("use-lsom")}</button>
            </p>
        }
    };
    html! {
        <>
            {console.plan().map(|plan| html! { <>{summary(plan)}{slider(console, input, plan)}</> })}
            {sightings::view(console, input)}
            {categories(Some(input.category), &console.on_plan_input(|input, category| input.category = category))}
            {console.plan().map(|plan| study(console, input, plan))}
            {console.ui.planning.input_without_distances.as_ref().map(use_lsom)}
            {sightings::direction(console, input)}
            {console.plan().map(|plan| figures(console, input, plan))}
        </>
    }
}

fn summary(plan: &Plan) -> Html {
    let area = format::area(plan.sectors.iter().map(|sector| sector.area_ha).sum());
    html! {
        <section class="stack summary">
            <h2>{t!("plan-summary", count = plan.sectors.len(), area = area)}</h2>
            {for plan.notices.iter().filter_map(|notice| current().notice(notice)).map(|text| html! { <p class="notice">{text}</p> })}
        </section>
    }
}

/// Draws the slider that sets the outermost zone.
fn slider(console: &ConsoleContext, input: &PlanInput, plan: &Plan) -> Html {
    let zone_count = input.distances(&plan.tables).map_or(1, <[_]>::len);
    let percents = &PERCENTS[..zone_count.clamp(1, PERCENTS.len())];
    let step = percents
        .iter()
        .position(|&percent| percent == input.percent)
        .unwrap_or(0);
    let oninput = console.on_plan_input(|input, event: InputEvent| {
        let step = event
            .target_dyn_into::<HtmlInputElement>()
            .map(|slider| slider.value_as_number() as usize);
        input.percent = step
            .and_then(|step| PERCENTS.get(step))
            .copied()
            .unwrap_or(input.percent);
    });
    html! {
        <label class="field slider">
            <span>{t!("percent", percent = input.percent)}</span>
            <input name="percent" type="range" max={(percents.len() - 1).to_string()} value={step.to_string()}
                aria-valuetext={format!("{} %", input.percent)} {oninput} />
            <small>{for percents.iter().map(|percent| html! { <span>{percent}</span> })}</small>
        </label>
    }
}

/// Draws the choice of study, with a field for the distances if they are the user's own.
fn study(console: &ConsoleContext, input: &PlanInput, plan: &Plan) -> Html {
    let studies = Study::ALL
        .iter()
        .map(|&study| (study, word("study", study)));
    let row = input.distances(&plan.tables).unwrap_or_default().to_vec();
    let value = write_distances(&row);
    let unit_has_its_own = plan.tables.row(Study::Own, input.category).is_ok();
    // With nothing of one's own yet, the row in use is the one to start from.
    let choose = console.on_plan_input(move |input, study| {
        input.study = study;
        if study == Study::Own && input.own_distances.is_empty() && !unit_has_its_own {
            input.own_distances.clone_from(&row);
        }
    });
    let on_commit = console.callback(|console, text: String| {
        match read_distances(&text).filter(|row| {
            stopa_domain::check_distances(Study::Own, stopa_domain::Category::Hiker, row).is_ok()
        }) {
            Some(row) => console.change_plan_input(|input| input.own_distances = row),
            None => console.show_input_error(t!("distances-rule")),
        }
    });
    html! {
        <>
            {choice(t!("study"), studies, Some(input.study), &choose)}
            if let Some(count) = plan.tables.case_counts.get(&input.category).filter(|_| input.study == Study::Cases) {
                <p class="hint">{t!("study-case-count", count = *count)}</p>
            } else if input.study == Study::Own {
                <Field name="own-distances" label={t!("own-distances")} {value} {on_commit} />
            }
        </>
    }
}

/// Draws the table of the zones' radii and areas.
fn figures(console: &ConsoleContext, input: &PlanInput, plan: &Plan) -> Html {
    let input = input.clone();
    html! {
        <details class="figures">
            <summary>{t!("zones-table")}</summary>
            <div class="stack">
                <table>
                    <tr><th>{t!("zone")}</th><th>{t!("zone-radius")}</th><th>{t!("zone-area")}</th></tr>
                    for zone in &plan.zones {
                        <tr>
                            <td>{format!("{}\u{a0}%", zone.percent)}</td>
                            <td>{format::distance(zone.radius)}</td>
                            <td>{format::area(zone.area_ha)}</td>
                        </tr>
                    }
                </table>
                <p class="hint">{t!("zones-hint")}</p>
                <button onclick={console.callback(move |console, _| console.request_replan(input.clone(), true))}>{t!("use-current-tables")}</button>
            </div>
        </details>
    }
}
