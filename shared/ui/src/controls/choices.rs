//! Controls that choose among given values.

use gloo_timers::callback::Timeout;
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use super::CATCH_UP_MS;
use crate::icon;
use crate::saving::{SaveState, use_saves};

/// How a set of options looks and acts.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Segments,
    Chips,
    Switch,
    /// A drop-down list, with the name of its field.
    List(&'static str),
}

#[derive(Properties, PartialEq)]
struct OptionsProps {
    shape: Shape,
    label: String,
    texts: Vec<String>,
    /// For each option, whether it is on.
    states: Vec<bool>,
    /// Called with an option's index, and whether it is now on.
    on_pick: Callback<(usize, bool)>,
}

/// A set of options. While a pick is being saved it is shown, with its state.
#[component]
fn Options(props: &OptionsProps) -> Html {
    let saves = use_saves();
    let saving = saves.state();
    let picked = use_state_eq(|| None::<Vec<bool>>);
    let is_caught_up = picked.as_ref().is_none_or(|picked| *picked == props.states);
    use_effect_with((saving, is_caught_up, picked.setter()), |current| {
        let (saving, is_caught_up, picked) = current.clone();
        let delay = if is_caught_up { 0 } else { CATCH_UP_MS };
        let is_saved = saving == Some(SaveState::Saved);
        let timer = is_saved.then(|| Timeout::new(delay, move || picked.set(None)));
        move || drop(timer)
    });
    let shown = match (&*picked, saving) {
        (Some(picked), Some(state)) if state != SaveState::Refused => picked.clone(),
        _ => props.states.clone(),
    };

    // A browser ignores `selected` once the user has chosen.
    let list = use_node_ref();
    let first_on = shown.iter().position(|&is_on| is_on);
    use_effect({
        let list = list.clone();
        let index = first_on.unwrap_or(0) as i32;
        move || {
            let list = list.cast::<HtmlSelectElement>();
            if let Some(list) = list.filter(|list| list.selected_index() != index) {
                list.set_selected_index(index);
            }
        }
    });

    let shape = props.shape;
    let pick = Callback::from({
        let shown = shown.clone();
        let on_pick = props.on_pick.clone();
        move |index: usize| {
            let is_exclusive = matches!(shape, Shape::Segments | Shape::List(_));
            let is_on = is_exclusive || shown.get(index) == Some(&false);
            let state_after = |(other, &was_on): (usize, &bool)| {
                if other == index {
                    is_on
                } else {
                    was_on && !is_exclusive
                }
            };
            picked.set(Some(shown.iter().enumerate().map(state_after).collect()));
            saves.run(&|| on_pick.emit((index, is_on)));
        }
    });
    let mark = saving.map(SaveState::mark).unwrap_or_default();
    let data_save = saving.map(SaveState::as_str);
    let options = props.texts.iter().zip(shown);

    if let Shape::List(name) = shape {
        let onchange = pick.reform(|event: Event| {
            let list = event.target_dyn_into::<HtmlSelectElement>();
            list.map_or(0, |list| list.selected_index().max(0) as usize)
        });
        return html! {
            <label class="field" data-save={data_save}>
                <span>{&props.label}</span>
                <select ref={list} {name} {onchange}>
                    {for options.map(|(text, selected)| html! { <option {selected}>{text}</option> })}
                </select>
                {mark}
            </label>
        };
    }

    let button = |(index, (text, is_on)): (usize, (&String, bool))| {
        let onclick = pick.reform(move |_| index);
        let tick = (shape == Shape::Chips && is_on).then_some(icon!("check"));
        html! {
            <button type="button" aria-pressed={is_on.to_string()} {onclick}>
                {tick.map(Html::from)}{text}
            </button>
        }
    };
    let class = match shape {
        Shape::Chips => "choice chips",
        Shape::Switch => "choice switch unlabelled",
        Shape::Segments | Shape::List(_) => "choice segments",
    };
    html! {
        <fieldset {class} data-save={data_save}>
            <legend>{&props.label}</legend>
            <div>{for options.enumerate().map(button)}</div>
            {mark}
        </fieldset>
    }
}

/// Renders options of which one is chosen.
fn one_of<T: Clone + PartialEq + 'static>(
    shape: Shape,
    label: String,
    options: Vec<(T, String)>,
    chosen: Option<&T>,
    on_choose: Callback<T>,
) -> Html {
    let (values, texts): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    let states = values.iter().map(|value| Some(value) == chosen).collect();
    let on_pick = Callback::from(move |(index, _)| {
        if let Some(value) = values.get::<usize>(index) {
            on_choose.emit(value.clone());
        }
    });
    render(shape, label, texts, states, on_pick)
}

fn render(
    shape: Shape,
    label: String,
    texts: Vec<String>,
    states: Vec<bool>,
    on_pick: Callback<(usize, bool)>,
) -> Html {
    html! { <Options {shape} {label} {texts} {states} {on_pick} /> }
}

/// Renders a row of segments of which one is chosen. Each option is a value and its text.
pub fn choice<T: Copy + PartialEq + 'static>(
    label: String,
    options: impl IntoIterator<Item = (T, String)>,
    chosen: Option<T>,
    on_choose: &Callback<T>,
) -> Html {
    let options = options.into_iter().collect();
    one_of(
        Shape::Segments,
        label,
        options,
        chosen.as_ref(),
        on_choose.clone(),
    )
}

/// Renders a drop-down list, for more options than a row has room for.
pub fn dropdown<T: Clone + PartialEq + 'static>(
    name: &'static str,
    label: String,
    options: Vec<(T, String)>,
    chosen: &T,
    on_choose: Callback<T>,
) -> Html {
    one_of(Shape::List(name), label, options, Some(chosen), on_choose)
}

/// Renders a row of chips that are each on or off.
///
/// Each option is a value, its text and whether it is on. The callback is given a value and whether
/// it is now on.
pub fn toggles<T: Copy + 'static>(
    label: String,
    options: impl IntoIterator<Item = (T, String, bool)>,
    on_toggle: &Callback<(T, bool)>,
) -> Html {
    let (values, texts, states): (Vec<_>, Vec<_>, Vec<_>) = options.into_iter().collect();
    let on_toggle = on_toggle.clone();
    let on_pick = Callback::from(move |(index, is_on)| {
        if let Some(&value) = values.get::<usize>(index) {
            on_toggle.emit((value, is_on));
        }
    });
    render(Shape::Chips, label, texts, states, on_pick)
}

/// Renders a switch. The callback is given whether it is now on.
pub fn switch(label: String, is_on: bool, on_switch: Callback<bool>) -> Html {
    let on_pick = on_switch.reform(|(_, is_on): (usize, bool)| is_on);
    render(
        Shape::Switch,
        label.clone(),
        vec![label],
        vec![is_on],
        on_pick,
    )
}

/// Renders a row of tabs. Each option is a value and its text, and `label` names the row.
pub fn tabs<T: Copy + PartialEq + 'static>(
    label: String,
    options: impl IntoIterator<Item = (T, String)>,
    chosen: Option<T>,
    on_choose: &Callback<T>,
) -> Html {
    let tab = |(value, text): (T, String)| {
        let current = (chosen == Some(value)).then_some("true");
        let onclick = on_choose.reform(move |_| value);
        html! { <button type="button" aria-current={current} {onclick}>{text}</button> }
    };
    html! { <nav class="tab-row" aria-label={label}>{for options.into_iter().map(tab)}</nav> }
}
