//! The answers, as the panel tells them: the verdict first, and the small print folded away.

use stopa_domain::Timestamp;
use stopa_protocol::{Basis, Placement, Reach, Reached, ReadinessAnswer, Simulation};
use stopa_ui::controls::{Button, ButtonKind, Tone, failure, fold, notice, waiting};
use stopa_ui::language::{current, explain};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::charts;
use super::inputs::Tab;
use super::map::town_id;
use super::page::Page;
use super::work::WorkAction;

/// Draws what has come of the open tab's question, or how far the work on it is.
pub fn view(page: &Page) -> Html {
    let tab = page.inputs.tab;
    let Some(answered) = page.answered(tab) else {
        return progress(page);
    };
    let answer = match &answered.answer {
        ReadinessAnswer::Reach(found) => reach(page, found),
        ReadinessAnswer::Placement(found) => placement(found),
        ReadinessAnswer::Simulation(found) => simulation(found, page.inputs.standard.needed),
        ReadinessAnswer::Impossible { obstacle } => failure(current().obstacle(obstacle)),
        ReadinessAnswer::Failed { problem } => failure(explain(problem)),
    };
    html! { <section class="stack answer">{answer}{age(page, answered.at)}</section> }
}

/// Draws the progress of the work that the open tab waits for, if it waits for any.
fn progress(page: &Page) -> Html {
    let tab = page.inputs.tab;
    let wanted = page.work.wanted.filter(|&wanted| wanted != Tab::Now);
    let Some(wanted) = wanted.filter(|&wanted| wanted == tab || tab == Tab::Now) else {
        return html! { if tab == Tab::Now { {waiting(t!("working"))} } };
    };
    let label = if wanted == Tab::Placement {
        t!("placement")
    } else {
        t!("simulation")
    };
    let work = page.work.dispatcher();
    let onclick = move |_: MouseEvent| work.dispatch(WorkAction::Cancel);
    html! {
        <div class="row">
            <span>{&label}</span>
            <progress class="grow" value={page.work.progress.to_string()} aria-label={label} />
            <Button label={t!("cancel")} {onclick} />
        </div>
    }
}

/// Says when an answer was worked out. The first tab has no button of its own, so it gets one here.
fn age(page: &Page, at: Timestamp) -> Html {
    let work = page.work.dispatcher();
    let onclick = move |_: MouseEvent| work.dispatch(WorkAction::Ask(Tab::Now));
    html! {
        <div class="row">
            <p class="hint grow">{t!("worked-out-at", time = format::recent(at))}</p>
            if page.inputs.tab == Tab::Now {
                <Button label={t!("work-out-again")} icon={icon!("refresh-cw")}
                    kind={ButtonKind::Quiet} {onclick} />
            }
        </div>
    }
}

/// Draws each sentence as a hint.
pub fn hints(sentences: impl IntoIterator<Item = String>) -> Html {
    let hint = |sentence: String| html! { <p class="hint">{sentence}</p> };
    sentences.into_iter().map(hint).collect()
}

/// Draws an answer in one sentence, and the sentences that go with it.
fn verdict(tone: Tone, headline: String, details: impl IntoIterator<Item = String>) -> Html {
    html! {
        <div class={classes!("notice", "verdict", tone.class())} role="status">
            <h3>{headline}</h3>
            {for details.into_iter().map(|sentence| html! { <p>{sentence}</p> })}
        </div>
    }
}

fn warning(text: Option<String>) -> Html {
    text.map(|text| notice(Tone::Warning, text))
        .unwrap_or_default()
}

/// Says what "in time" means, in the same words on each tab.
fn meaning(basis: &Basis) -> Html {
    let language = current();
    html! {
        <>
            {warning(language.basis_warning(basis))}
            <p class="hint basis">{language.basis(basis).join(" ")}</p>
        </>
    }
}

/// Draws a table of today's figures and the proposed ones. Its first row has the headings, and a
/// column that has none is left out.
pub fn comparison(rows: &[[String; 3]]) -> Html {
    let Some(([_, today, proposed], figures)) = rows.split_first() else {
        return Html::default();
    };
    let has_proposal = !proposed.is_empty();
    html! {
        <table class="figures">
            <thead>
                <tr>
                    <td />
                    <th scope="col">{today}</th>
                    if has_proposal { <th scope="col">{proposed}</th> }
                </tr>
            </thead>
            <tbody>
                for [name, today, proposed] in figures {
                    <tr>
                        <th scope="row">{name}</th>
                        <td>{today}</td>
                        if has_proposal { <td>{proposed}</td> }
                    </tr>
                }
            </tbody>
        </table>
    }
}

/// Says where help comes too late.
fn reach(page: &Page, reach: &Reach) -> Html {
    let language = current();
    let needed = reach.basis.standard.needed;
    let towns = reach.municipalities.iter();
    let mut late: Vec<_> = towns.filter(|town| town.units < needed).collect();
    late.sort_by(|a, b| b.municipality.weight.total_cmp(&a.municipality.weight));

    let has_units = !reach.units.is_empty();
    let (tone, detail) = if !has_units {
        (Tone::Danger, Some(t!("no-unit-advice")))
    } else if late.is_empty() {
        (Tone::Good, None)
    } else {
        (Tone::Danger, Some(language.left_out(reach)))
    };
    let counted = has_units.then(|| t!("units-counted", list = reach.unit_names.join(", ")));
    let small_print = counted
        .into_iter()
        .chain([t!("assumes-free-units")])
        .chain(language.caveats_of(reach));
    html! {
        <>
            {verdict(tone, language.reach_verdict(reach), detail)}
            {meaning(&reach.basis)}
            if has_units && !late.is_empty() {
                {late_towns(page, &late, &reach.basis)}
            }
            {fold(t!("how-worked-out"), hints(small_print))}
        </>
    }
}

/// Draws the table of the municipalities that help reaches too late. A name lights its place on the
/// map.
fn late_towns(page: &Page, late: &[&Reached], basis: &Basis) -> Html {
    let language = current();
    let needs_several = basis.standard.needed > 1;
    let row = |town: &&Reached| {
        let id = Some(town_id(&town.municipality));
        let lit = (*page.selected == id).then_some("true");
        let selected = page.selected.setter();
        let onclick = move |_: MouseEvent| selected.set(id.clone());
        html! {
            <tr aria-current={lit}>
                <th scope="row"><button type="button" {onclick}>{&town.municipality.name}</button></th>
                <td>{language.decimal(town.municipality.weight, 0)}</td>
                if needs_several { <td>{town.units}</td> }
                <td>{language.minutes(town.nearest_min)}</td>
            </tr>
        }
    };
    html! {
        <table class="figures late-towns">
            <thead>
                <tr>
                    <th scope="col">{t!("municipality")}</th>
                    <th scope="col">{t!("weight-heading", demand = basis.standard.demand.as_str())}</th>
                    if needs_several { <th scope="col">{t!("units-in-time")}</th> }
                    <th scope="col">{t!("nearest-unit")}</th>
                </tr>
            </thead>
            <tbody>{for late.iter().map(row)}</tbody>
        </table>
    }
}

/// Says which unit to move where, and what that gains.
fn placement(placement: &Placement) -> Html {
    let language = current();
    let moves = &placement.moves;
    let tone = match placement.today_expected_min {
        Some(today_min) if !moves.is_empty() && today_min < placement.expected_min => Tone::Warning,
        Some(_) => Tone::Good,
        None => Tone::Info,
    };
    let names = placement.today.unit_names.iter().map(String::as_str);
    let staying: Vec<_> = names
        .filter(|name| moves.iter().all(|step| step.unit != *name))
        .collect();
    let notes = [
        (moves.len() > 1).then(|| t!("moves-add-up")),
        (!staying.is_empty()).then(|| t!("units-that-stay", list = staying.join(", "))),
        Some(t!("assumes-free-units")),
    ];
    let small_print = [language.method(placement), t!("assumes-no-rush")]
        .into_iter()
        .chain(language.chances(placement))
        .chain(language.caveats_of(&placement.proposed));
    html! {
        <>
            {verdict(tone, language.placement_verdict(placement), None)}
            if !moves.is_empty() {
                <ol class="moves">
                    {for moves.iter().map(|step| html! { <li>{language.unit_move(step)}</li> })}
                </ol>
            }
            {hints(notes.into_iter().flatten())}
            {warning(language.placement_warning(placement))}
            {comparison(&language.placement_rows(placement))}
            {meaning(&placement.proposed.basis)}
            {fold(t!("how-worked-out"), hints(small_print))}
        </>
    }
}

/// Says what changes when units are busy. `needed` is how many units the other tabs wait for.
fn simulation(simulation: &Simulation, needed: u16) -> Html {
    let language = current();
    let today = &simulation.today;
    let tone = if today.is_overloaded {
        Tone::Danger
    } else {
        Tone::Info
    };
    let comparison = language
        .comparison(simulation)
        .map(|text| verdict(Tone::Plain, text, None));
    let small_print = html! {
        <>
            {hints(language.derived(&simulation.derived))}
            {charts::rates(&simulation.derived.calls_per_hour)}
        </>
    };
    html! {
        <>
            {verdict(tone, language.simulation_verdict(simulation), language.busy_units(today))}
            {comparison.unwrap_or_default()}
            {meaning(&simulation.basis)}
            {warning((needed > 1).then(|| t!("simulates-first-unit")))}
            {fold(t!("from-the-records"), small_print)}
        </>
    }
}
