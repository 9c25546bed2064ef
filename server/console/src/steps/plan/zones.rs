//! Who is missing, by whose distances, and how far out.

use stopa_domain::{Category, PERCENTS, Study};
use stopa_protocol::{Plan, PlanInput};
use stopa_ui::controls::{Button, Field, Tone, choice, fold, notice};
use stopa_ui::language::{current, word};
use stopa_ui::saving::{SaveState, use_saves};
use stopa_ui::{format, icon, t};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{categories, sightings};
use crate::context::ConsoleContext;
use crate::tables::{read_distances, write_distances};

/// Draws the tab with the plan's inputs and its zones.
pub fn view(console: &ConsoleContext, input: &PlanInput) -> Html {
    let plan = console.plan();
    let set_category = console.on_plan_input(|input, category| input.category = category);
    let who = t!(
        "category-in-use",
        category = word("category", input.category)
    );
    let lacking = console.ui.planning.input_without_distances.as_ref();
    html! {
        <>
            if let Some(plan) = plan {
                {summary(plan)}
                {slider(console, input, plan)}
            }
            {sightings::view(console, input)}
            <div class="folds">
                {fold(who, categories(Some(input.category), &set_category))}
                {plan.map(|plan| study(console, input, plan)).unwrap_or_default()}
                {lacking.map(|lacking| offer_lsom(console, lacking)).unwrap_or_default()}
                {sightings::direction(console, input)}
                {plan.map(|plan| figures(console, input, plan)).unwrap_or_default()}
            </div>
        </>
    }
}

/// Draws how much there is to search, and what limits the zones.
fn summary(plan: &Plan) -> Html {
    let notices = plan.notices.iter();
    let texts = notices.filter_map(|notice| current().notice(notice));
    html! {
        <section class="stack summary">
            <h2>{current().extent(&plan.sectors)}</h2>
            {for texts.map(|text| notice(Tone::Warning, text))}
        </section>
    }
}

/// Draws why `lacking` was not planned with, and the button that takes the study with every row.
fn offer_lsom(console: &ConsoleContext, lacking: &PlanInput) -> Html {
    let category = lacking.category;
    let text = t!(
        "study-lacks-row",
        study = word("study", lacking.study),
        category = word("category", category)
    );
    let onclick = console.on_plan_input(move |input, _: MouseEvent| {
        input.study = Study::Lsom;
        input.category = category;
    });
    html! {
        <div class="notice tone-warning stack" role="alert">
            <p>{text}</p>
            <Button label={t!("use-lsom")} {onclick} />
        </div>
    }
}

fn slider(console: &ConsoleContext, input: &PlanInput, plan: &Plan) -> Html {
    let zone_count = input.distances(&plan.tables).map_or(1, <[_]>::len);
    let percents: &'static [u8] = &PERCENTS[..zone_count.clamp(1, PERCENTS.len())];
    let on_slide = console.on_plan_input(|input, percent: u8| input.percent = percent);
    html! { <Slider {percents} percent={input.percent} {on_slide} /> }
}

#[derive(Properties, PartialEq)]
struct SliderProps {
    percents: &'static [u8],
    percent: u8,
    on_slide: Callback<u8>,
}

/// The slider that sets the outermost zone.
#[component]
fn Slider(props: &SliderProps) -> Html {
    let percents = props.percents;
    let percent = props.percent;
    let step = percents.iter().position(|&other| other == percent);
    let saves = use_saves();
    let saving = saves.state();
    let on_slide = props.on_slide.clone();
    let oninput = move |event: InputEvent| {
        let slider = event.target_dyn_into::<HtmlInputElement>();
        let step = slider.map(|slider| slider.value_as_number() as usize);
        if let Some(&percent) = step.and_then(|step| percents.get(step)) {
            saves.run(&|| on_slide.emit(percent));
        }
    };
    html! {
        <label class="field slider" data-save={saving.map(SaveState::as_str)}>
            <span>{t!("percent", percent = percent)}</span>
            <input name="percent" type="range" max={(percents.len() - 1).to_string()}
                value={step.unwrap_or(0).to_string()} aria-valuetext={format!("{percent} %")}
                {oninput} />
            <small>
                {for percents.iter().map(|percent| html! { <span>{percent}</span> })}
            </small>
            {saving.map(SaveState::mark).unwrap_or_default()}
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
        let is_valid = |row: &Vec<u32>| {
            stopa_domain::check_distances(Study::Own, Category::Hiker, row).is_ok()
        };
        match read_distances(&text).filter(is_valid) {
            Some(row) => console.change_plan_input(|input| input.own_distances = row),
            None => console.show_input_error(t!("distances-rule")),
        }
    });
    let case_count = plan.tables.case_counts.get(&input.category);
    let content = html! {
        <>
            <div class="unlabelled">{choice(t!("study"), studies, Some(input.study), &choose)}</div>
            if let Some(count) = case_count.filter(|_| input.study == Study::Cases) {
                <p class="hint">{t!("study-case-count", count = *count)}</p>
            } else if input.study == Study::Own {
                <Field name="own-distances" label={t!("own-distances")} {value} {on_commit} />
            }
        </>
    };
    let title = format!("{}: {}", t!("study"), word("study", input.study));
    fold(title, content)
}

/// Draws the table of the zones' radii and areas.
fn figures(console: &ConsoleContext, input: &PlanInput, plan: &Plan) -> Html {
    let input = input.clone();
    let onclick = console.callback(move |console, _: MouseEvent| {
        console.request_replan(input.clone(), true);
    });
    let content = html! {
        <>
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
            <Button label={t!("use-current-tables")} icon={icon!("refresh-cw")} {onclick} />
        </>
    };
    fold(t!("zones-table"), content)
}
