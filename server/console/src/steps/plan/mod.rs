//! Step 1: from where and who to a printed plan.

mod print;
mod resources;
mod sectors;
mod sightings;
mod zones;

use stopa_domain::Category;
use stopa_ui::controls::choice;
use stopa_ui::language::word;
use stopa_ui::places::{InWords, PlaceBox};
use stopa_ui::t;
use yew::prelude::*;

use super::go_to;
use crate::context::ConsoleContext;
use crate::state::{MapAction, NavigationAction, PlanTab, Step};

/// Draws the first step: its tabs, or the two first questions if no search is open.
pub fn view(console: &ConsoleContext) -> Html {
    let Some((search, input)) = console.search().zip(console.plan_input()) else {
        return beginning(console);
    };
    let tabs = [
        (PlanTab::Zones, t!("tab-zones")),
        (PlanTab::Sectors, t!("theme-sectors")),
        (PlanTab::Resources, t!("tab-resources")),
        (PlanTab::Print, t!("tab-print")),
    ];
    let open = console.on_action(NavigationAction::OpenPlanTab);
    let content = match console.ui.navigation.plan_tab {
        PlanTab::Zones => zones::view(console, input),
        PlanTab::Sectors => html! { <sectors::Sectors ..console.clone() /> },
        PlanTab::Resources => html! { <resources::Resources ..console.clone() /> },
        PlanTab::Print => print::view(console, search.id),
    };
    html! {
        <div class="stack">
            <div class="unlabelled plan-tabs">{choice(t!("step-plan"), tabs, Some(console.ui.navigation.plan_tab), &open)}</div>
            <fieldset class="stack" disabled={console.is_closed() && console.ui.navigation.plan_tab != PlanTab::Print}>{content}</fieldset>
            if search.is_open() {
                <button class="primary main-action" onclick={go_to(console, Step::CallOut)}>{t!("go-to-call-out")}</button>
            }
        </div>
    }
}

/// Draws the two questions whose answers open a search: where, and who.
fn beginning(console: &ConsoleContext) -> Html {
    if console.live.regions.is_empty() {
        return html! { <p class="empty">{t!("no-regions")}</p> };
    }
    let on_choose = console.callback(|console, (_, position)| {
        console.dispatch(MapAction::FocusOn(position));
        console.set_first_inputs(Some(position), None);
    });
    html! {
        <div class="stack">
            <PlaceBox name="place" label={t!("where-last-seen")} takes_focus=true on_candidates={console.on_action(MapAction::ShowCandidates)} {on_choose} />
            <p class="last-seen">{console.ui.planning.last_seen.map(|position| html! { <>{"✓ "}{console.ui.options.system.write(position)}{" "}<InWords {position} /></> })}</p>
            {categories(console.ui.planning.category, &console.callback(|console, chosen| console.set_first_inputs(None, Some(chosen))))}
            <p class="hint">{t!("plan-hint")}</p>
        </div>
    }
}

fn categories(chosen: Option<Category>, on_choose: &Callback<Category>) -> Html {
    let categories = Category::ALL
        .iter()
        .map(|&category| (category, word("category", category)));
    html! { <div class="categories">{choice(t!("who-is-missing"), categories, chosen, on_choose)}</div> }
}
