//! A form that is sent as a whole.

use yew::prelude::*;

use super::{ButtonKind, state_icon};
use crate::icons::Icon;
use crate::saving::{SaveState, use_saves};

/// The state of a [`Form`]'s last sending, as a context for its fields and its button.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct FormState(Option<SaveState>);

impl FormState {
    pub(super) fn is_pending(self) -> bool {
        self.0.is_some_and(SaveState::is_pending)
    }
}

#[derive(Properties, PartialEq)]
pub struct FormProps {
    #[prop_or_default]
    pub class: Classes,
    pub on_submit: Callback<()>,
    /// Called once what `on_submit` started has been saved, even if the form is gone by then. It is
    /// the time to clear the draft.
    #[prop_or_default]
    pub on_saved: Callback<()>,
    pub children: Html,
}

/// A form that is sent once, however often it is submitted meanwhile. Until it is saved, its fields
/// cannot be changed.
#[component]
pub fn Form(props: &FormProps) -> Html {
    let saves = use_saves();
    let state = saves.state();
    let on_submit = props.on_submit.clone();
    let on_saved = props.on_saved.clone();
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        if !saves.is_pending() {
            saves.run_then(&|| on_submit.emit(()), on_saved.clone());
        }
    };
    html! {
        <form class={props.class.clone()} data-save={state.map(SaveState::as_str)} {onsubmit}>
            <ContextProvider<FormState> context={FormState(state)}>
                {props.children.clone()}
            </ContextProvider<FormState>>
        </form>
    }
}

#[derive(Properties, PartialEq)]
pub struct SubmitProps {
    pub label: AttrValue,
    #[prop_or_default]
    pub icon: Option<Icon>,
    #[prop_or_default]
    pub kind: ButtonKind,
    #[prop_or_default]
    pub disabled: bool,
}

/// The button that sends the [`Form`] around it.
#[component]
pub fn Submit(props: &SubmitProps) -> Html {
    let form = use_context::<FormState>().unwrap_or(FormState(None));
    html! {
        <button class={props.kind.class()} disabled={props.disabled}
            aria-disabled={form.is_pending().then_some("true")}
            data-save={form.0.map(SaveState::as_str)}>
            {state_icon(form.0).or(props.icon).map(Html::from)}
            <span>{&props.label}</span>
        </button>
    }
}
