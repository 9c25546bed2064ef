//! Form controls and badges.

use stopa_domain::{SearchKind, Status};
use web_sys::{HtmlInputElement, HtmlSelectElement, HtmlTextAreaElement};
use yew::prelude::*;

use crate::language::word;

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub name: AttrValue,
    pub label: AttrValue,
    pub value: AttrValue,
    /// An input's type, or `textarea`.
    #[prop_or(AttrValue::Static("text"))]
    pub kind: AttrValue,
    #[prop_or(AttrValue::Static("off"))]
    pub autocomplete: AttrValue,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    #[prop_or_default]
    pub required: bool,
    /// At each key.
    #[prop_or_default]
    pub on_input: Callback<String>,
    /// When the field is left after a change.
    #[prop_or_default]
    pub on_commit: Callback<String>,
}

fn text_of(event: &Event) -> String {
    let area = || {
        event
            .target_dyn_into::<HtmlTextAreaElement>()
            .map(|area| area.value())
    };
    event
        .target_dyn_into::<HtmlInputElement>()
        .map(|input| input.value())
        .or_else(area)
        .unwrap_or_default()
}

/// Keeps what is being typed, whatever renders meanwhile, until the field is left and `value` changes.
#[component]
pub fn Field(props: &FieldProps) -> Html {
    let shown = use_state(|| props.value.clone());
    let is_typing = use_mut_ref(|| false);
    use_effect_with(props.value.clone(), {
        let shown = shown.clone();
        let is_typing = is_typing.clone();
        move |value| {
            if !*is_typing.borrow() {
                shown.set(value.clone());
            }
        }
    });
    let oninput = props.on_input.reform({
        let shown = shown.clone();
        let is_typing = is_typing.clone();
        move |event: InputEvent| {
            is_typing.replace(true);
            shown.set(text_of(&event).into());
            text_of(&event)
        }
    });
    let onchange = props.on_commit.reform(move |event: Event| {
        is_typing.replace(false);
        text_of(&event)
    });
    let FieldProps {
        name,
        label,
        kind,
        autocomplete,
        placeholder,
        required,
        ..
    } = props;
    let value = (*shown).clone();
    html! {
        <label class="field">
            <span>{label}</span>
            if kind == "textarea" {
                <textarea {name} rows="3" {placeholder} {value} {oninput} {onchange} />
            } else {
                <input {name} type={kind} {autocomplete} {placeholder} required={*required} {value} {oninput} {onchange} />
            }
        </label>
    }
}

/// A row of buttons of which one is pressed.
pub fn choice<T: Copy + PartialEq + 'static>(
    label: String,
    options: impl IntoIterator<Item = (T, String)>,
    chosen: Option<T>,
    on_choose: &Callback<T>,
) -> Html {
    let button = |(value, text): (T, String)| {
        let is_chosen = (chosen == Some(value)).to_string();
        html! { <button type="button" aria-pressed={is_chosen} onclick={on_choose.reform(move |_| value)}>{text}</button> }
    };
    html! { <fieldset class="choice"><legend>{label}</legend><div>{for options.into_iter().map(button)}</div></fieldset> }
}

/// For more options than a row of buttons has room for.
pub fn dropdown<T: Clone + PartialEq + 'static>(
    name: &'static str,
    label: String,
    options: Vec<(T, String)>,
    chosen: &T,
    on_choose: Callback<T>,
) -> Html {
    let (values, texts): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    let index = values.iter().position(|value| value == chosen);
    let onchange = move |event: Event| {
        let picked = event
            .target_dyn_into::<HtmlSelectElement>()
            .and_then(|list| values.get(list.selected_index() as usize));
        picked
            .into_iter()
            .for_each(|value| on_choose.emit(value.clone()));
    };
    // A browser ignores `selected` once the user has chosen, so the list is made anew.
    html! {
        <label class="field">
            <span key="label">{label}</span>
            <select key={format!("{index:?}")} {name} {onchange}>
                {for texts.into_iter().enumerate().map(|(own, text)| html! { <option selected={index == Some(own)}>{text}</option> })}
            </select>
        </label>
    }
}

/// A row of buttons that are each on or off. The callback is given a value and whether it is now on.
pub fn toggles<T: Copy + 'static>(
    label: String,
    options: impl IntoIterator<Item = (T, String, bool)>,
    on_toggle: &Callback<(T, bool)>,
) -> Html {
    let button = |(value, text, is_on): (T, String, bool)| {
        html! { <button type="button" aria-pressed={is_on.to_string()} onclick={on_toggle.reform(move |_| (value, !is_on))}>{is_on.then_some("✓ ")}{text}</button> }
    };
    html! { <fieldset class="choice"><legend>{label}</legend><div>{for options.into_iter().map(button)}</div></fieldset> }
}

/// A callback that stores what it is given.
pub fn setter<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let setter = state.setter();
    Callback::from(move |value| setter.set(value))
}

pub fn status_badge(status: Status) -> Html {
    html! { <span class={classes!("badge", status.as_str())}>{word("status", status)}</span> }
}

/// Marks a search that is not real.
pub fn kind_badge(kind: SearchKind) -> Html {
    html! { if kind != SearchKind::Real { <span class="badge exercise">{word("kind", kind)}</span> } }
}

pub fn waiting(text: String) -> Html {
    html! { <p class="waiting" role="status">{text}</p> }
}

pub fn failure(text: String) -> Html {
    html! { <p class="notice failure" role="alert">{text}</p> }
}

pub fn phone_link(number: &str) -> Html {
    let digits: String = number
        .chars()
        .filter(|letter| letter.is_ascii_digit() || *letter == '+')
        .collect();
    html! { if !number.is_empty() { <a class="phone" href={format!("tel:{digits}")}>{number}</a> } }
}
