//! Step 1: from where and who to a printed plan.

mod print;
mod resources;
mod sectors;
mod sightings;
mod zones;

use stopa_domain::Category;
use stopa_ui::controls::choice;
use stopa_ui::language::word;
use stopa_ui::map::Focus;
use stopa_ui::places::{InWords, PlaceBox};
use stopa_ui::t;
use yew::prelude::*;

use super::go_to;
use crate::desk::{Desk, Step, Tab};

pub fn view(desk: &Desk) -> Html {
    let Some((search, input)) = desk.search().zip(desk.input()) else {
        return beginning(desk);
    };
    let tabs = [
        (Tab::Zones, t!("tab-zones")),
        (Tab::Sectors, t!("theme-sectors")),
        (Tab::Resources, t!("tab-resources")),
        (Tab::Print, t!("tab-print")),
    ];
    let open = desk.on(|desk, tab| {
        desk.change(move |work| {
            work.tab = tab;
            work.tool = None;
            work.draft = Vec::new();
        })
    });
    let content = match desk.work.tab {
        Tab::Zones => zones::view(desk, input),
        Tab::Sectors => html! { <sectors::Sectors ..desk.clone() /> },
        Tab::Resources => html! { <resources::Resources ..desk.clone() /> },
        Tab::Print => print::view(desk),
    };
    html! {
        <div class="stack">
            <div class="unlabelled plan-tabs">{choice(t!("step-plan"), tabs, Some(desk.work.tab), &open)}</div>
            <fieldset class="stack" disabled={desk.is_closed() && desk.work.tab != Tab::Print}>{content}</fieldset>
            if search.is_open() {
                <button class="primary main-action" onclick={go_to(desk, Step::CallOut)}>{t!("go-to-call-out")}</button>
            }
        </div>
    }
}

fn beginning(desk: &Desk) -> Html {
    if desk.live.regions.is_empty() {
        return html! { <p class="empty">{t!("no-regions")}</p> };
    }
    let on_choose = desk.on(|desk, (_, position)| {
        desk.change(move |work| work.focus = Some(Focus::on(position)));
        desk.begin_with(Some(position), None);
    });
    html! {
        <div class="stack">
            <PlaceBox name="place" label={t!("where-last-seen")} takes_focus=true on_candidates={desk.on_candidates()} {on_choose} />
            <p class="last-seen">{desk.work.last_seen.map(|position| html! { <>{"✓ "}{desk.work.look.system.write(position)}{" "}<InWords {position} /></> })}</p>
            {categories(desk.work.category, &desk.on(|desk, chosen| desk.begin_with(None, Some(chosen))))}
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
