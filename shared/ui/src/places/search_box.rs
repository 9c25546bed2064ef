//! The search box for places. Results come as the user types, and are chosen by the arrow keys and
//! Enter, or by a click.

use std::rc::Rc;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{FoundPlace, PlaceAnswer, PlaceQuestion};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::search_state::{Action, SearchState};
use super::{Candidates, Places, Shortcut, shortcuts, use_answer};
use crate::language::{current, word};
use crate::t;

#[derive(Properties, PartialEq)]
pub struct PlaceBoxProps {
    pub name: &'static str,
    pub label: String,
    /// Whether the field gets the keyboard's focus when it appears.
    #[prop_or_default]
    pub takes_focus: bool,
    /// Called when the list or its selection changes.
    pub on_candidates: Callback<Candidates>,
    pub on_choose: Callback<(FoundPlace, Position)>,
    /// Gives what else can be found. It is called only while the list is open.
    #[prop_or_default]
    pub shortcuts: Option<Callback<(), Vec<Shortcut>>>,
}

/// A field that finds places and coordinates, with its list of results.
#[component]
pub fn PlaceBox(props: &PlaceBoxProps) -> Html {
    let state = use_reducer(SearchState::default);
    let input = use_node_ref();
    let is_asking = state.is_open && !state.text.trim().is_empty();
    let question = is_asking.then(|| PlaceQuestion::Locate(state.query()));
    let answers = use_answer::<PlaceAnswer>(question.clone(), state.attempt);
    let has_failed = is_asking && answers.has_failed;
    let answered = answers.latest.as_ref().filter(|_| is_asking);
    let answer = answered.map(|(_, answer)| answer);
    let items = answer.map(|answer| answer.items.clone());
    let places = Rc::new(items.unwrap_or_default());
    let shortcuts = match &props.shortcuts {
        Some(all) if is_asking => shortcuts::matching(all.emit(()), &state.text),
        _ => Vec::new(),
    };

    // The list has the shortcuts first, and then the places.
    let count = shortcuts.len() + places.len();
    let selected = state.selected.unwrap_or(0).min(count.saturating_sub(1));
    let selected_place = selected.checked_sub(shortcuts.len());

    let choose = Callback::from({
        let state = state.dispatcher();
        let on_choose = props.on_choose.clone();
        let shortcuts = shortcuts.clone();
        let places = places.clone();
        move |index: usize| {
            if let Some(shortcut) = shortcuts.get(index) {
                state.dispatch(Action::Choose(String::new()));
                shortcut.on_choose.emit(());
            } else if let Some(place) = places.get(index - shortcuts.len())
                && let Some(position) = place.position()
            {
                state.dispatch(Action::Choose(place.label.clone()));
                on_choose.emit((place.clone(), position));
            }
        }
    });
    let is_current = answered.map(|(asked, _)| asked) == question.as_ref();
    let can_choose = count > 0 && (is_current || selected_place.is_none());
    use_effect_with((state.is_choosing && can_choose).then_some(selected), {
        let choose = choose.clone();
        move |chosen| {
            if let Some(index) = *chosen {
                choose.emit(index);
            }
        }
    });
    use_effect_with((has_failed, state.dispatcher()), |(has_failed, state)| {
        if *has_failed {
            state.dispatch(Action::Fail);
        }
    });
    // The map stays where it is while a shortcut is highlighted.
    let candidates = match selected_place {
        Some(index) => Candidates {
            places: places.clone(),
            selected: state.selected.map(|_| index),
        },
        None => Candidates::default(),
    };
    use_effect_with(candidates, {
        let on_candidates = props.on_candidates.clone();
        move |candidates| {
            on_candidates.emit(candidates.clone());
            move || on_candidates.emit(Candidates::default())
        }
    });
    use_effect_with(
        (props.takes_focus, input.clone()),
        |(takes_focus, input)| {
            if *takes_focus && let Some(input) = input.cast::<HtmlInputElement>() {
                input.focus().ok();
            }
        },
    );

    let name = props.name;
    let oninput = Callback::from({
        let state = state.dispatcher();
        let input = input.clone();
        move |_: InputEvent| {
            let text = input.cast::<HtmlInputElement>().map(|input| input.value());
            state.dispatch(Action::Type(text.unwrap_or_default()));
        }
    });
    let onkeydown = Callback::from({
        let state = state.dispatcher();
        move |event: KeyboardEvent| {
            let key = event.key();
            if key == "Enter" && has_failed && count == 0 {
                event.prevent_default();
                state.dispatch(Action::Retry);
            } else if ["ArrowDown", "ArrowUp", "Enter", "Escape"].contains(&key.as_str()) {
                event.prevent_default();
                state.dispatch(Action::Press { key, count });
            }
        }
    });
    let onblur = Callback::from({
        let state = state.dispatcher();
        move |_: FocusEvent| state.dispatch(Action::Leave)
    });

    let shortcut_lines = shortcuts
        .into_iter()
        .map(|shortcut| (shortcut.label, shortcut.details));
    let place_lines = (1..)
        .zip(places.iter())
        .map(|(number, place)| (format!("{number}. {}", place.label), details(place)));
    let option = |(index, (label, details)): (usize, (String, String))| {
        html! {
            <li
                role="option"
                id={format!("{name}-{index}")}
                aria-selected={(index == selected).to_string()}
                onclick={choose.reform(move |_| index)}
            >
                <strong>{label}</strong>
                <small>{details}</small>
            </li>
        }
    };
    let is_offline =
        use_context::<Places>().is_some_and(|places| !places.is_online && places.has_offline_maps);
    let remark = match answer {
        _ if has_failed => Some(t!("locator-failed")),
        Some(answer) if selected_place.is_some() => Some(remarks(answer, is_offline)),
        None if is_asking && count == 0 => Some(t!("loading")),
        _ => None,
    };
    let is_expanded = remark.is_some() || count > 0;
    let placeholder = match props.shortcuts {
        Some(_) => t!("find-anything-hint"),
        None => t!("find-a-place-hint"),
    };
    html! {
        <div class="place-box">
            <label class="field">
                <span>{&props.label}</span>
                <input
                    ref={input}
                    {name}
                    type="search"
                    role="combobox"
                    autocomplete="off"
                    spellcheck="false"
                    {placeholder}
                    value={state.text.clone()}
                    aria-expanded={is_expanded.to_string()}
                    aria-controls={format!("{name}-list")}
                    aria-activedescendant={(count > 0).then(|| format!("{name}-{selected}"))}
                    {oninput}
                    {onkeydown}
                    {onblur}
                />
            </label>
            // A press in the list must not take the focus from the field, which would close it.
            <div
                class="results"
                hidden={!is_expanded}
                onmousedown={|event: MouseEvent| event.prevent_default()}
            >
                <p class="hint" role="status">{remark}</p>
                <ul role="listbox" id={format!("{name}-list")} aria-label={props.label.clone()}>
                    {for shortcut_lines.chain(place_lines).enumerate().map(option)}
                </ul>
            </div>
        </div>
    }
}

/// Returns the line below a place's name: its kind, its district and region, and whether its
/// position is only approximate.
fn details(place: &FoundPlace) -> String {
    let areas = place
        .levels
        .iter()
        .filter(|level| matches!(level.kind, PlaceKind::District | PlaceKind::Region))
        .map(|level| level.name.clone());
    let approximation = place.is_approximate().then(|| {
        place.located_by.map_or_else(
            || t!("no-position"),
            |level| t!("located-by", level = word("place", level)),
        )
    });
    [word("place", place.kind)]
        .into_iter()
        .chain(areas)
        .chain(approximation)
        .collect::<Vec<_>>()
        .join(" · ")
}

/// Returns the line above the list: any warnings, and whether nothing was found or the phone is
/// offline.
fn remarks(answer: &PlaceAnswer, is_offline: bool) -> String {
    let warnings = answer
        .warnings
        .iter()
        .filter_map(|&warning| current().place_warning(warning));
    let nothing =
        (answer.items.is_empty() && answer.warnings.is_empty()).then(|| t!("no-place-found"));
    warnings
        .chain(nothing)
        .chain(is_offline.then(|| t!("locator-offline")))
        .collect::<Vec<_>>()
        .join(" ")
}
