//! The Readiness screen: where help comes too late, which unit to move where, and what that gains.

mod answers;
mod charts;
mod forms;
mod inputs;
mod map;
mod page;
mod tables;
mod work;

use stopa_protocol::requests::ListDataSets;
use stopa_ui::controls::{Tone, badge};
use stopa_ui::t;
use yew::prelude::*;

use self::inputs::{Tab, edit, use_inputs};
use self::page::Page;
use self::work::{Work, WorkAction, use_run};
use crate::context::{ConsoleContext, use_polled};
use crate::state::Screen;
use crate::steps::size_buttons;

/// A panel of questions, and the map or the charts that answer them.
///
/// While another screen is open it draws nothing, but keeps its answers and goes on working.
#[component]
pub fn Readiness(console: &ConsoleContext) -> Html {
    let page = Page {
        console: console.clone(),
        inputs: use_inputs(),
        work: use_reducer(Work::default),
        selected: use_state(|| None),
    };
    let is_open = console.ui.navigation.screen == Screen::Readiness;
    use_tables(&page, is_open);
    use_answers(&page, is_open);
    let focus = map::use_focus(&page);
    if !is_open {
        return Html::default();
    }

    let tab = page.inputs.tab;
    let simulation = page.simulation().filter(|_| tab == Tab::Simulation);
    html! {
        <>
            {panel(&page)}
            <main class="stage">
                if let Some(simulation) = simulation {
                    {charts::view(simulation)}
                } else {
                    {map::view(&page, focus)}
                }
            </main>
        </>
    }
}

/// Follows which tables the server holds, since another commander may change them.
#[hook]
fn use_tables(page: &Page, is_open: bool) {
    let after = page.work.table_changes;
    let polled = use_polled(&page.console, is_open.then_some(ListDataSets { after }));
    let work = page.work.dispatcher();
    use_effect_with(polled, move |polled| {
        if let Some(tables) = polled {
            work.dispatch(WorkAction::TablesPolled(tables.clone()));
        }
    });
}

/// Gets the answer that the user has asked for. Otherwise it gets the first tab's, which the map
/// shows on the others too.
#[hook]
fn use_answers(page: &Page, is_open: bool) {
    // Handlers move, and join searches.
    let work = page.work.dispatcher();
    use_effect_with(is_open && page.inputs.tab == Tab::Now, move |&shows_now| {
        if shows_now {
            work.dispatch(WorkAction::Refresh(Tab::Now));
        }
    });

    let lacks_reach = is_open && page.answered(Tab::Now).is_none();
    let tab = page.work.wanted.or(lacks_reach.then_some(Tab::Now));
    let question = tab.and_then(|tab| page.question(tab));
    use_run(&page.console, question, page.work.dispatcher());
}

fn panel(page: &Page) -> Html {
    let names = [
        (Tab::Now, t!("readiness-now")),
        (Tab::Placement, t!("placement")),
        (Tab::Simulation, t!("simulation")),
        (Tab::Tables, t!("readiness-tables")),
    ];
    let tab = page.inputs.tab;
    let button = |(target, name): (Tab, String)| {
        let onclick = move |_: MouseEvent| edit(|inputs| inputs.tab = target);
        html! { <button aria-current={(target == tab).then_some("step")} {onclick}>{name}</button> }
    };
    let (question, form) = match tab {
        Tab::Now => (t!("readiness-asks-now"), forms::now(page)),
        Tab::Placement => (t!("readiness-asks-placement"), forms::placement(page)),
        Tab::Simulation => (t!("readiness-asks-simulation"), forms::simulation(page)),
        Tab::Tables => (t!("readiness-asks-tables"), tables::view(page)),
    };
    html! {
        <aside class="panel readiness">
            <div class="panel-head">
                <nav class="steps">{for names.map(button)}</nav>
                {size_buttons(&page.console)}
            </div>
            <div class="step" key={tab as u8}>
                <div class="stack">
                    <div class="row">
                        <h2 class="grow">{question}</h2>
                        if page.rests_on_sample() {
                            {badge(Tone::Warning, t!("sample-badge"))}
                        }
                    </div>
                    {form}
                    {answers::view(page)}
                </div>
            </div>
        </aside>
    }
}
