//! Results as you type, chosen by the arrow keys and Enter, or by a click.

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

const LISTED: usize = 8;

/// What the list holds, for the map.
#[derive(Clone, Default, PartialEq)]
pub struct Candidates {
    places: Rc<Vec<FoundPlace>>,
    /// None until the user has moved in the list. The first is then highlighted.
    selected: Option<usize>,
}

impl Candidates {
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

    pub fn focus(&self) -> Option<Focus> {
        let shown = self
            .places
            .iter()
            .enumerate()
            .filter(|&(index, _)| self.selected.is_none_or(|own| own == index));
        Focus::around(shown.filter_map(|(_, place)| place.position()))
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub name: &'static str,
    pub label: String,
    #[prop_or_default]
    pub takes_focus: bool,
    pub on_candidates: Callback<Candidates>,
    pub on_choose: Callback<(FoundPlace, Position)>,
}

#[derive(Clone, Default, PartialEq)]
struct Typing {
    text: String,
    /// As it was at the first key, since the map then follows the results.
    centre: Option<Position>,
    selected: Option<usize>,
    is_open: bool,
    /// Enter, or leaving the field after coordinates, has asked for an answer that may not be here yet.
    is_choosing: bool,
}

impl Reducible for Typing {
    type Action = Box<dyn FnOnce(&mut Self)>;

    fn reduce(mut self: Rc<Self>, change: Self::Action) -> Rc<Self> {
        change(Rc::make_mut(&mut self));
        self
    }
}

#[component]
pub fn PlaceBox(props: &Props) -> Html {
    let typing = use_reducer(Typing::default);
    let input = use_node_ref();
    let lat = typing.centre.map(Position::lat);
    let lon = typing.centre.map(Position::lon);
    let query = PlaceQuery {
        q: typing.text.clone(),
        within: None,
        limit: Some(LISTED),
        lat,
        lon,
    };
    let question =
        (typing.is_open && !typing.text.trim().is_empty()).then_some(PlaceQuestion::Locate(query));
    let answered = use_answer::<PlaceAnswer>(question.clone());
    let answer = answered
        .as_ref()
        .filter(|_| question.is_some())
        .map(|(_, answer)| answer);
    let places = Rc::new(answer.map(|own| own.items.clone()).unwrap_or_default());
    let selected = typing
        .selected
        .unwrap_or(0)
        .min(places.len().saturating_sub(1));

    let choose = Callback::from({
        let typing = typing.dispatcher();
        let on_choose = props.on_choose.clone();
        move |place: FoundPlace| {
            let Some(position) = place.position() else {
                return;
            };
            let text = place.label.clone();
            typing.dispatch(Box::new(|own| {
                *own = Typing {
                    text,
                    ..Typing::default()
                }
            }));
            on_choose.emit((place, position));
        }
    });
    let is_current = answered.as_ref().map(|(asked, _)| asked) == question.as_ref();
    use_effect_with(
        places
            .get(selected)
            .filter(|_| typing.is_choosing && is_current)
            .cloned(),
        {
            let choose = choose.clone();
            move |chosen| chosen.iter().for_each(|place| choose.emit(place.clone()))
        },
    );
    use_effect_with(
        Candidates {
            places: places.clone(),
            selected: typing.selected.map(|_| selected),
        },
        {
            let on_candidates = props.on_candidates.clone();
            move |candidates| {
                on_candidates.emit(candidates.clone());
                move || on_candidates.emit(Candidates::default())
            }
        },
    );
    use_effect_with(
        (props.takes_focus, input.clone()),
        |(takes_focus, input)| {
            input
                .cast::<HtmlInputElement>()
                .filter(|_| *takes_focus)
                .map(|input| input.focus());
        },
    );

    let name = props.name;
    let count = places.len();
    let act = |change: fn(&mut Typing, &Event, usize)| {
        let typing = typing.dispatcher();
        move |event: Event| typing.dispatch(Box::new(move |own| change(own, &event, count)))
    };
    let oninput = Callback::from({
        let typing = typing.dispatcher();
        let input = input.clone();
        move |_: InputEvent| {
            let text = input
                .cast::<HtmlInputElement>()
                .map(|input| input.value())
                .unwrap_or_default();
            typing.dispatch(Box::new(|own| {
                *own = Typing {
                    text,
                    centre: own.centre.filter(|_| own.is_open).or_else(map::centre),
                    is_open: true,
                    ..Typing::default()
                }
            }));
        }
    });
    let press = act(take_key);
    let onkeydown = move |event: KeyboardEvent| {
        if ["ArrowDown", "ArrowUp", "Enter", "Escape"].contains(&event.key().as_str()) {
            event.prevent_default();
            press(event.into());
        }
    };
    let leave = act(|own, _, _| {
        own.is_choosing |= own.is_open && stopa_coordinates::parse(&own.text).is_ok();
        own.is_open &= own.is_choosing;
    });
    let option = |(index, place): (usize, &FoundPlace)| {
        let chosen = place.clone();
        html! {
            <li role="option" id={format!("{name}-{index}")} aria-selected={(index == selected).to_string()} onclick={choose.reform(move |_| chosen.clone())}>
                <strong>{format!("{}. {}", index + 1, place.label)}</strong><small>{details(place)}</small>
            </li>
        }
    };
    let is_offline =
        use_context::<Places>().is_some_and(|places| !places.is_online && places.has_offline_maps);
    html! {
        <div class="place-box">
            <label class="field">
                <span>{&props.label}</span>
                <input ref={input} {name} type="search" role="combobox" autocomplete="off" spellcheck="false" placeholder={t!("find-a-place-hint")}
                    value={typing.text.clone()} aria-expanded={answer.is_some().to_string()} aria-controls={format!("{name}-list")}
                    aria-activedescendant={(count > 0).then(|| format!("{name}-{selected}"))} {oninput} {onkeydown}
                    onblur={move |event: FocusEvent| leave(event.into())} />
            </label>
            // A press in the list must not take the focus from the field, which would close it.
            <div class="results" hidden={answer.is_none()} onmousedown={|event: MouseEvent| event.prevent_default()}>
                <p class="hint" role="status">{answer.map(|own| remarks(own, is_offline))}</p>
                <ul role="listbox" id={format!("{name}-list")} aria-label={props.label.clone()}>{for places.iter().enumerate().map(option)}</ul>
            </div>
        </div>
    }
}

fn take_key(typing: &mut Typing, event: &Event, count: usize) {
    let at = typing.selected.unwrap_or(0);
    match wasm_bindgen::JsCast::unchecked_ref::<KeyboardEvent>(event)
        .key()
        .as_str()
    {
        "Escape" => {
            typing.is_open = false;
            typing.is_choosing = false;
        }
        "Enter" => typing.is_choosing = typing.is_open,
        _ if !typing.is_open || count == 0 => typing.is_open = true,
        "ArrowDown" => typing.selected = Some((at + 1) % count),
        _ => typing.selected = Some((at + count - 1) % count),
    }
}

fn details(place: &FoundPlace) -> String {
    let wider = place
        .levels
        .iter()
        .filter(|level| matches!(level.kind, PlaceKind::District | PlaceKind::Region))
        .map(|level| level.name.clone());
    let rough = place.is_approximate().then(|| {
        place.located_by.map_or_else(
            || t!("no-position"),
            |level| t!("located-by", level = word("place", level)),
        )
    });
    [word("place", place.kind)]
        .into_iter()
        .chain(wider)
        .chain(rough)
        .collect::<Vec<_>>()
        .join(" · ")
}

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
