//! Step 1: from where and who to a printed plan.

mod flyer;
pub mod print;
mod resources;
mod sectors;
mod sightings;
mod zones;

use stopa_domain::Category;
use stopa_ui::controls::{Button, ButtonKind, choice, empty, tabs};
use stopa_ui::language::word;
use stopa_ui::places::{InWords, PlaceBox};
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::go_to;
use crate::context::ConsoleContext;
use crate::state::{MapAction, NavigationAction, PlanTab, PlanningAction, Step};

/// Draws the first step: its tabs, or the two first questions if no search is open.
pub fn view(console: &ConsoleContext) -> Html {
    let Some((search, input)) = console.search().zip(console.plan_input()) else {
        return beginning(console);
    };
    let names = [
        (PlanTab::Zones, t!("tab-zones")),
        (PlanTab::Sectors, t!("theme-sectors")),
        (PlanTab::Resources, t!("tab-resources")),
        (PlanTab::Print, t!("tab-print")),
    ];
    let tab = console.ui.navigation.plan_tab;
    let open = console.on_action(NavigationAction::OpenPlanTab);
    let content = match tab {
        PlanTab::Zones => zones::view(console, input),
        PlanTab::Sectors => html! { <sectors::Sectors ..console.clone() /> },
        PlanTab::Resources => html! { <resources::Resources ..console.clone() /> },
        PlanTab::Print => print::view(console, search.id),
    };
    // Printing has a primary action of its own, and goes on after the closing.
    let is_printing = tab == PlanTab::Print;
    let is_drawing = console.ui.tools.active.is_some();
    html! {
        <div class="stack plan">
            {tabs(t!("step-plan"), names, Some(tab), &open)}
            <fieldset class="stack" disabled={console.is_closed() && !is_printing}>
                {content}
            </fieldset>
            if search.is_open() {
                <Button label={t!("go-to-call-out")} icon={icon!("arrow-right")}
                    kind={if is_printing || is_drawing { ButtonKind::Plain } else { ButtonKind::Primary }}
                    class={classes!((!is_printing).then_some("main-action"))}
                    onclick={go_to(console, Step::CallOut)} />
            }
        </div>
    }
}

/// Draws the two questions whose answers open a search: where, and who.
fn beginning(console: &ConsoleContext) -> Html {
    if console.live.regions.is_empty() {
        return empty(icon!("map"), t!("no-regions"));
    }
    let planning = &console.ui.planning;
    let on_choose = console.callback(|console, (_, position)| {
        console.dispatch(MapAction::FocusOn(position));
        console.set_first_inputs(Some(position), None);
    });
    // Whoever types another place no longer means the one before, even if they choose none.
    let oninput = console.on_action(|_: InputEvent| PlanningAction::ForgetLastSeen);
    let on_category = console.callback(|console, category| {
        console.set_first_inputs(None, Some(category));
    });
    let hint = match (planning.last_seen, planning.category) {
        (None, Some(_)) => t!("plan-needs-place"),
        _ => t!("plan-hint"),
    };
    html! {
        <div class="stack plan">
            <div {oninput}>
                <PlaceBox name="place" label={t!("where-last-seen")} takes_focus=true
                    on_candidates={console.on_action(MapAction::ShowCandidates)} {on_choose} />
            </div>
            <p class="last-seen">
                if let Some(position) = planning.last_seen {
                    {icon!("map-pin")}
                    <span>
                        <strong><InWords {position} /></strong>{" "}
                        <small>{console.ui.options.system.write(position)}</small>
                    </span>
                }
            </p>
            {categories(planning.category, &on_category)}
            <p class="hint" role="status">{hint}</p>
        </div>
    }
}

fn categories(chosen: Option<Category>, on_choose: &Callback<Category>) -> Html {
    let categories = Category::ALL
        .iter()
        .map(|&category| (category, word("category", category)));
    html! {
        <div class="categories">{choice(t!("who-is-missing"), categories, chosen, on_choose)}</div>
    }
}
