//! The side panel, and its four steps.

mod board;
mod call_out;
mod candidates;
mod closed;
mod closing;
mod details;
mod direct;
mod flanks;
mod log;
mod plan;
mod radio;
mod replay;
mod review;
mod sector_card;
mod sector_list;
mod selected;
mod trackers;
mod tracks;
mod wind;

use stopa_domain::{Position, Timestamp};
use stopa_ui::controls::{Button, ButtonKind, Field};
use stopa_ui::icons::Icon;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

pub use self::closing::place_find;
pub use self::radio::latest_status as latest_radio_status;
use crate::clock::use_redraw_at_midnight;
use crate::context::ConsoleContext;
use crate::days::PeriodDialog;
use crate::state::{MapAction, NavigationAction, PanelSize, Step, Tool, ToolAction};

/// The side panel: the buttons of the steps, and the step that is open.
#[component]
pub fn Panel(console: &ConsoleContext) -> Html {
    use_redraw_at_midnight();
    use_effect_with(console.ui.selection.mark, |_| {
        browser::reveal(".marks [aria-pressed=true]");
    });
    let steps = [
        (Step::Plan, t!("step-plan")),
        (Step::CallOut, t!("step-call-out")),
        (Step::Direct, t!("step-direct")),
        (Step::Review, t!("step-review")),
    ];
    let tab = |(number, (step, name)): (u8, (Step, String))| {
        let is_locked = step != Step::Plan && console.search().is_none();
        html! {
            <button aria-current={(console.ui.navigation.step == step).then_some("step")} disabled={is_locked} onclick={go_to(console, step)}>
                {format!("{number}. {name}")}
            </button>
        }
    };
    let content = match (console.ui.navigation.step, console.search()) {
        (Step::CallOut, Some(_)) => html! { <call_out::CallOut ..console.clone() /> },
        (Step::Direct, Some(_)) => html! { <direct::Direct ..console.clone() /> },
        (Step::Review, Some(_)) => html! { <review::Review ..console.clone() /> },
        (Step::Casualties, Some(_)) => crate::casualties::panel(console),
        (Step::Plan, _) | (_, None) => plan::view(console),
    };
    html! {
        <aside class="panel">
            <div class="panel-head">
                <nav class="steps">{for (1..).zip(steps).map(tab)}</nav>
                {size_buttons(console)}
            </div>
            {crate::casualties::step_button(console, go_to(console, Step::Casualties))}
            {console.is_closed().then(|| html! { <p class="notice">{t!("search-is-closed")}</p> })}
            <div class="step" key={content_key(console)}>{content}</div>
            {crate::tasks::panel(console).unwrap_or_else(|| selected::card(console))}
            {selected::risk_question(console)}
            <PeriodDialog ..console.clone() />
        </aside>
    }
}

/// Returns what tells one content of the panel from another, so that each starts scrolled to its top.
fn content_key(console: &ConsoleContext) -> String {
    let navigation = &console.ui.navigation;
    let casualties = &console.ui.casualties;
    let tabs = [
        navigation.step as u8,
        navigation.plan_tab as u8,
        navigation.direct_tab as u8,
        casualties.tab as u8,
    ];
    format!("{:?}{tabs:?}{:?}", navigation.search, casualties.open_card)
}

/// Draws the buttons that make the panel smaller and larger.
pub fn size_buttons(console: &ConsoleContext) -> Html {
    let size = console.ui.navigation.panel;
    let (smaller, larger) = match size {
        PanelSize::Hidden => (PanelSize::Hidden, PanelSize::Usual),
        PanelSize::Usual => (PanelSize::Hidden, PanelSize::Wide),
        PanelSize::Wide => (PanelSize::Usual, PanelSize::Wide),
    };
    let button = |label: String, icon: Icon, to: PanelSize| {
        html! {
            <Button {label} {icon} hides_label=true kind={ButtonKind::Quiet} disabled={to == size}
                onclick={console.on_click(NavigationAction::ResizePanel(to))} />
        }
    };
    html! {
        <>
            {button(t!("panel-smaller"), icon!("chevron-left"), smaller)}
            {button(t!("panel-larger"), icon!("chevron-right"), larger)}
        </>
    }
}

/// Returns a button's callback that opens a step.
fn go_to(console: &ConsoleContext, step: Step) -> Callback<MouseEvent> {
    console.on_click(NavigationAction::GoToStep(step))
}

/// Draws a button that activates a tool, or ends it if it is active.
pub fn tool_button(console: &ConsoleContext, tool: Tool, label: String) -> Html {
    let is_active = console.ui.tools.active == Some(tool);
    let action = if is_active {
        ToolAction::Deactivate
    } else {
        ToolAction::Activate(tool)
    };
    let onclick = console.on_click(action);
    html! { <button type="button" aria-pressed={is_active.to_string()} {onclick}>{tool.icon()}{label}</button> }
}

/// Draws a field that shows a position in the chosen system, and takes one in any.
fn place_field(
    console: &ConsoleContext,
    label: String,
    place: Option<Position>,
    on_place: Callback<Position>,
) -> Html {
    let on_commit =
        console.callback(
            move |console, text: String| match stopa_coordinates::parse(&text) {
                Ok(position) => {
                    console.dispatch(MapAction::FocusOn(position));
                    on_place.emit(position);
                }
                Err(_) => console.show_input_error(t!("bad-coordinates")),
            },
        );
    let value = place
        .map(|position| console.ui.options.system.write(position))
        .unwrap_or_default();
    html! { <Field name="place" {label} placeholder={t!("where-last-seen-hint")} {value} {on_commit} /> }
}

/// Draws a field for a date and a time. An empty field gives `None`.
pub fn time_field(
    name: &'static str,
    label: String,
    at: Option<Timestamp>,
    on_time: Callback<Option<Timestamp>>,
) -> Html {
    html! { <Field {name} kind="datetime-local" {label} value={format::for_field(at)} on_commit={on_time.reform(|text: String| format::from_field(&text))} /> }
}

/// Draws a field for a number. An empty field gives `None`, and a number out of range shows an
/// error.
pub fn number_field(
    console: &ConsoleContext,
    name: &'static str,
    label: String,
    value: Option<f64>,
    range: std::ops::RangeInclusive<f64>,
    on_number: Callback<Option<f64>>,
) -> Html {
    let what = label.clone();
    let on_commit = console.callback(move |console, text: String| {
        match format::number(&text).filter(|number| range.contains(number)) {
            None if !text.trim().is_empty() => {
                let [min, max] =
                    [*range.start(), *range.end()].map(|end| format::editable(Some(end)));
                console.show_input_error(t!(
                    "number-range",
                    what = what.as_str(),
                    least = min,
                    most = max
                ));
            }
            number => on_number.emit(number),
        }
    });
    html! { <Field {name} {label} value={format::editable(value)} {on_commit} /> }
}

/// Like [`number_field`], for a whole number. A fraction shows an error.
pub fn count_field(
    console: &ConsoleContext,
    name: &'static str,
    label: String,
    value: Option<f64>,
    range: std::ops::RangeInclusive<f64>,
    on_number: Callback<Option<f64>>,
) -> Html {
    let what = label.clone();
    let on_whole = console.callback(move |console, number: Option<f64>| match number {
        Some(number) if number.fract() != 0.0 => {
            console.show_input_error(t!("number-whole", what = what.as_str()));
        }
        number => on_number.emit(number),
    });
    number_field(console, name, label, value, range, on_whole)
}
