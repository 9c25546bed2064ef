//! Step 1: where, and who.

use stopa_domain::{Category, SearchKind};
use stopa_protocol::{ErrorCode, Plan, PlanInput, PlanNotice, Problem, Search};
use stopa_ui::controls::{Field, choice};
use stopa_ui::language::word;
use stopa_ui::map::Focus;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::{go_to, pick_button, save, sector_heading};
use crate::desk::{Desk, Picking, Step};

pub fn view(desk: &Desk) -> Html {
    if desk.live.regions.is_empty() && desk.search().is_none() {
        return html! { <p class="empty">{t!("no-regions")}</p> };
    }
    let input = desk.search().map(|search| search.plan);
    let last_seen = input.map(|input| input.last_seen).or(desk.work.last_seen);
    let categories = Category::ALL.iter().map(|&category| (category, word("category", category)));
    let category = input.map(|input| input.category).or(desk.work.category);
    html! {
        <div class="stack">
            {desk.selected_sector().map(|sector| html! { <section class="card">{sector_heading(sector)}</section> })}
            <fieldset class="stack" disabled={desk.is_closed() || desk.work.is_planning}>
                <Field name="last-seen" label={t!("where-last-seen")} placeholder={t!("where-last-seen-hint")}
                    value={last_seen.map(|position| position.to_string()).unwrap_or_default()} on_commit={desk.on(typed_place)} />
                if input.is_some() {
                    <div class="row">
                        {pick_button(desk, Picking::LastSeen, t!("move-on-map"))}
                        <button disabled={desk.work.undo.is_empty()} onclick={desk.on(|desk, _| desk.undo())}>{t!("undo")}</button>
                    </div>
                }
                <div class="categories">
                    {choice(t!("who-is-missing"), categories, category, &desk.on(|desk, chosen| desk.set_inputs(None, Some(chosen))))}
                </div>
                {desk.search().map_or_else(|| html! { <p class="hint">{t!("plan-hint")}</p> }, |search| options(desk, search))}
            </fieldset>
            if desk.search().is_some_and(Search::is_open) {
                <button class="primary main-action" onclick={go_to(desk, Step::CallOut)}>{t!("go-to-call-out")}</button>
            }
        </div>
    }
}

fn typed_place(desk: &Desk, text: String) {
    match text.parse() {
        Ok(position) => {
            desk.change(move |work| work.focus = Some(Focus::on(position)));
            desk.set_inputs(Some(position), None);
        }
        Err(_) => desk.change(|work| work.problem = Some(Problem::new(ErrorCode::BadRequest, t!("bad-coordinates")))),
    }
}

fn options(desk: &Desk, search: &Search) -> Html {
    let input = search.plan;
    let percents = input.study.percents().iter().map(|&percent| (percent, percent.to_string()));
    let kinds = SearchKind::ALL.iter().map(|&kind| (kind, word("kind", kind)));
    html! {
        <>
            <div class="compact">
                {choice(t!("percent"), percents, Some(input.percent), &desk.on(move |desk, percent| desk.replan(PlanInput { percent, ..input })))}
            </div>
            {desk.plan().map(|plan| summary(plan))}
            <Field name="title" label={t!("search-title")} placeholder={format::title(search)} value={search.details.title.clone()}
                on_commit={save(desk, |change, title| change.title = Some(title))} />
            {choice(t!("search-kind"), kinds, Some(search.details.kind), &save(desk, |change, kind| change.kind = Some(kind)))}
        </>
    }
}

fn summary(plan: &Plan) -> Html {
    let area = format::area(plan.sectors.iter().map(|sector| sector.area_ha).sum());
    html! {
        <section class="stack summary">
            <h2>{t!("plan-summary", count = plan.sectors.len(), area = area)}</h2>
            {for plan.notices.iter().filter_map(notice).map(|text| html! { <p class="notice">{text}</p> })}
            <details>
                <summary>{t!("zones-table")}</summary>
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
            </details>
        </section>
    }
}

fn notice(notice: &PlanNotice) -> Option<String> {
    Some(match *notice {
        PlanNotice::StartMoved { distance } => t!("notice-start-moved", distance = format::distance(distance)),
        PlanNotice::CircleUnreachable { percent } => t!("notice-unreachable", percent = percent),
        PlanNotice::LeavesRegion { percent } => t!("notice-leaves-region", percent = percent),
        PlanNotice::ElevationGap => t!("notice-elevation-gap"),
        PlanNotice::Unknown => return None,
    })
}
