//! The search box for places. Results come as the user types, and are chosen by the arrow keys and
//! Enter, or by a click.

use std::rc::Rc;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{FoundPlace, PlaceAnswer, PlaceQuery, PlaceQuestion};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{Places, use_answer};
use crate::language::{current, word};
use crate::map::overlay::Marker;
use crate::map::{self, Focus};
use crate::t;

/// The most places in the list.
const MAX_RESULTS: usize = 8;

/// The places in the list of results, for the map to show.
#[derive(Clone, Default, PartialEq)]
pub struct Candidates {
    places: Rc<Vec<FoundPlace>>,
    /// The index of the highlighted place. It is `None` until the user has moved in the list, and
    /// the first is highlighted until then.
    selected: Option<usize>,
}

impl Candidates {
    /// Returns a numbered marker for each place, with the highlighted one on top.
    pub fn markers(&self) -> Vec<Marker> {
        let marker = |(index, place): (usize, &FoundPlace)| {
            let is_selected = index == self.selected.unwrap_or(0);
            let label = if is_selected {
                format!("{}: {}", index + 1, place.name)
            } else {
                (index + 1).to_string()
            };
            Some(Marker {
                is_stale: !is_selected,
                ..Marker::pointer(place.position()?, label)
            })
        };
        let mut markers: Vec<_> = self.places.iter().enumerate().filter_map(marker).collect();
        markers.sort_by_key(|marker| !marker.is_stale);
        markers
    }

    /// Returns the part of the map to show: the selected place, or all of them until one is
    /// selected.
    pub fn focus(&self) -> Option<Focus> {
        let shown = self
            .places
            .iter()
            .enumerate()
            .filter(|&(index, _)| self.selected.is_none_or(|selected| selected == index));
        Focus::around(shown.filter_map(|(_, place)| place.position()))
    }
}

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
}

/// The state of the search box.
#[derive(Clone, Default, PartialEq)]
struct SearchState {
    text: String,
    /// The map's centre as it was at the first key, since the map then follows the results.
    centre: Option<Position>,
    selected: Option<usize>,
    is_open: bool,
    /// Whether Enter, or leaving the field after coordinates, has chosen from an answer that may
    /// not be here yet.
    is_choosing: bool,
}

/// What the user has done in the box.
enum Action {
    /// The text has been changed to this.
    Type(String),
    /// A key was pressed while the list had `count` places.
    Press { key: String, count: usize },
    /// The field has lost the focus.
    Leave,
    /// The place with this label has been chosen.
    Choose(String),
}

impl SearchState {
    fn query(&self) -> PlaceQuery {
        PlaceQuery {
            q: self.text.clone(),
            within: None,
            limit: Some(MAX_RESULTS),
            lat: self.centre.map(Position::lat),
            lon: self.centre.map(Position::lon),
        }
    }

    /// Handles Escape, Enter, or the arrow up or down.
    fn press(&mut self, key: &str, count: usize) {
        let index = self.selected.unwrap_or(0);
        match key {
            "Escape" => {
                self.is_open = false;
                self.is_choosing = false;
            }
            "Enter" => self.is_choosing = self.is_open,
            _ if !self.is_open || count == 0 => self.is_open = true,
            "ArrowDown" => self.selected = Some((index + 1) % count),
            _ => self.selected = Some((index + count - 1) % count),
        }
    }

    /// Closes the list, unless a choice is under way. Typed coordinates count as a choice.
    fn leave(&mut self) {
        if self.is_open && stopa_coordinates::parse(&self.text).is_ok() {
            self.is_choosing = true;
        }
        if !self.is_choosing {
            self.is_open = false;
        }
    }
}

impl Reducible for SearchState {
    type Action = Action;

    fn reduce(mut self: Rc<Self>, action: Action) -> Rc<Self> {
        let state = Rc::make_mut(&mut self);
        match action {
            Action::Type(text) => {
                let centre = if state.is_open { state.centre } else { None };
                *state = Self {
                    text,
                    centre: centre.or_else(map::centre),
                    is_open: true,
                    ..Self::default()
                };
            }
            Action::Press { key, count } => state.press(&key, count),
            Action::Leave => state.leave(),
            Action::Choose(text) => {
                *state = Self {
                    text,
                    ..Self::default()
                }
            }
        }
        self
    }
}

/// A field that finds places and coordinates, with its list of results.
#[component]
pub fn PlaceBox(props: &PlaceBoxProps) -> Html {
    let state = use_reducer(SearchState::default);
    let input = use_node_ref();
    let is_asking = state.is_open && !state.text.trim().is_empty();
    let question = is_asking.then(|| PlaceQuestion::Locate(state.query()));
    let answered = use_answer::<PlaceAnswer>(question.clone());
    let answer = answered
        .as_ref()
        .filter(|_| is_asking)
        .map(|(_, answer)| answer);
    let items = answer.map(|answer| answer.items.clone());
    let places = Rc::new(items.unwrap_or_default());
    let selected = state
        .selected
        .unwrap_or(0)
        .min(places.len().saturating_sub(1));

    let choose = Callback::from({
        let state = state.dispatcher();
        let on_choose = props.on_choose.clone();
        move |place: FoundPlace| {
            let Some(position) = place.position() else {
                return;
            };
            state.dispatch(Action::Choose(place.label.clone()));
            on_choose.emit((place, position));
        }
    });
    let is_current = answered.as_ref().map(|(asked, _)| asked) == question.as_ref();
    let chosen = if state.is_choosing && is_current {
        places.get(selected).cloned()
    } else {
        None
    };
    use_effect_with(chosen, {
        let choose = choose.clone();
        move |chosen| {
            if let Some(place) = chosen {
                choose.emit(place.clone());
            }
        }
    });
    let candidates = Candidates {
        places: places.clone(),
        selected: state.selected.map(|_| selected),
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
    let count = places.len();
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
            if ["ArrowDown", "ArrowUp", "Enter", "Escape"].contains(&key.as_str()) {
                event.prevent_default();
                state.dispatch(Action::Press { key, count });
            }
        }
    });
    let onblur = Callback::from({
        let state = state.dispatcher();
        move |_: FocusEvent| state.dispatch(Action::Leave)
    });

    let option = |(index, place): (usize, &FoundPlace)| {
        let chosen = place.clone();
        html! {
            <li
                role="option"
                id={format!("{name}-{index}")}
                aria-selected={(index == selected).to_string()}
                onclick={choose.reform(move |_| chosen.clone())}
            >
                <strong>{format!("{}. {}", index + 1, place.label)}</strong>
                <small>{details(place)}</small>
            </li>
        }
    };
    let is_offline =
        use_context::<Places>().is_some_and(|places| !places.is_online && places.has_offline_maps);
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
                    placeholder={t!("find-a-place-hint")}
                    value={state.text.clone()}
                    aria-expanded={answer.is_some().to_string()}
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
                hidden={answer.is_none()}
                onmousedown={|event: MouseEvent| event.prevent_default()}
            >
                <p class="hint" role="status">{answer.map(|answer| remarks(answer, is_offline))}</p>
                <ul role="listbox" id={format!("{name}-list")} aria-label={props.label.clone()}>
                    {for places.iter().enumerate().map(option)}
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
