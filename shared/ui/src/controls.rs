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
    /// The `type` of the input, or `textarea`.
    #[prop_or(AttrValue::Static("text"))]
    pub kind: AttrValue,
    #[prop_or(AttrValue::Static("off"))]
    pub autocomplete: AttrValue,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    #[prop_or_default]
    pub required: bool,
    /// Called with the text at each key.
    #[prop_or_default]
    pub on_input: Callback<String>,
    /// Called with the text when the field is left after a change.
    #[prop_or_default]
    pub on_commit: Callback<String>,
}

/// Returns the text of the input or the text area that `event` comes from.
fn text_of(event: &Event) -> String {
    if let Some(input) = event.target_dyn_into::<HtmlInputElement>() {
        input.value()
    } else if let Some(area) = event.target_dyn_into::<HtmlTextAreaElement>() {
        area.value()
    } else {
        String::new()
    }
}

/// A text field with a label.
///
/// It keeps what is being typed, whatever renders meanwhile, until the field is left and `value`
/// changes.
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
                <input
                    {name}
                    type={kind}
                    {autocomplete}
                    {placeholder}
                    required={*required}
                    {value}
                    {oninput}
                    {onchange}
                />
            }
        </label>
    }
}

/// Renders a row of buttons of which one is pressed. Each option is a value and its text.
pub fn choice<T: Copy + PartialEq + 'static>(
    label: String,
    options: impl IntoIterator<Item = (T, String)>,
    chosen: Option<T>,
    on_choose: &Callback<T>,
) -> Html {
    let button = |(value, text): (T, String)| {
        let is_chosen = (chosen == Some(value)).to_string();
        let onclick = on_choose.reform(move |_| value);
        html! { <button type="button" aria-pressed={is_chosen} {onclick}>{text}</button> }
    };
    html! {
        <fieldset class="choice">
            <legend>{label}</legend>
            <div>{for options.into_iter().map(button)}</div>
        </fieldset>
    }
}

/// Renders a drop-down list, for more options than a row of buttons has room for.
pub fn dropdown<T: Clone + PartialEq + 'static>(
    name: &'static str,
    label: String,
    options: Vec<(T, String)>,
    chosen: &T,
    on_choose: Callback<T>,
) -> Html {
    let (values, texts): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    let chosen_index = values.iter().position(|value| value == chosen);
    let onchange = move |event: Event| {
        if let Some(list) = event.target_dyn_into::<HtmlSelectElement>()
            && let Some(value) = values.get(list.selected_index() as usize)
        {
            on_choose.emit(value.clone());
        }
    };
    let option = |(index, text): (usize, String)| {
        html! {
            <option selected={chosen_index == Some(index)}>{text}</option>
        }
    };

    // A browser ignores `selected` once the user has chosen, so the list is made anew.
    html! {
        <label class="field">
            <span key="label">{label}</span>
            <select key={format!("{chosen_index:?}")} {name} {onchange}>
                {for texts.into_iter().enumerate().map(option)}
            </select>
        </label>
    }
}

/// Renders a row of buttons that are each on or off.
///
/// Each option is a value, its text and whether it is on. The callback is given a value and whether
/// it is now on.
pub fn toggles<T: Copy + 'static>(
    label: String,
    options: impl IntoIterator<Item = (T, String, bool)>,
    on_toggle: &Callback<(T, bool)>,
) -> Html {
    let button = |(value, text, is_on): (T, String, bool)| {
        let onclick = on_toggle.reform(move |_| (value, !is_on));
        html! {
            <button type="button" aria-pressed={is_on.to_string()} {onclick}>
                {is_on.then_some("✓ ")}
                {text}
            </button>
        }
    };
    html! {
        <fieldset class="choice">
            <legend>{label}</legend>
            <div>{for options.into_iter().map(button)}</div>
        </fieldset>
    }
}

/// Returns a callback that stores its argument in `state`.
pub fn setter<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let setter = state.setter();
    Callback::from(move |value| setter.set(value))
}

/// Renders a handler's status as a badge.
pub fn status_badge(status: Status) -> Html {
    html! { <span class={classes!("badge", status.as_str())}>{word("status", status)}</span> }
}

/// Renders a badge for a search that is not real, and nothing for a real one.
pub fn kind_badge(kind: SearchKind) -> Html {
    html! {
        if kind != SearchKind::Real {
            <span class="badge exercise">{word("kind", kind)}</span>
        }
    }
}

/// Renders a note that something is under way.
pub fn waiting(text: String) -> Html {
    html! { <p class="waiting" role="status">{text}</p> }
}

/// Renders an error, as an alert.
pub fn failure(text: String) -> Html {
    html! { <p class="notice failure" role="alert">{text}</p> }
}

/// Renders a phone number as a link that dials it, and nothing for an empty one.
pub fn phone_link(number: &str) -> Html {
    let digits: String = number
        .chars()
        .filter(|letter| letter.is_ascii_digit() || *letter == '+')
        .collect();
    html! { if !number.is_empty() { <a class="phone" href={format!("tel:{digits}")}>{number}</a> } }
}
