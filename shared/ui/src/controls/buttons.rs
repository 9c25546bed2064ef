//! Buttons that change something, with or without a question first.

use gloo_timers::callback::Timeout;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use super::setter;
use crate::icons::Icon;
use crate::saving::{SaveState, use_saves};
use crate::taps::REPEAT_MS;
use crate::{browser, icon, t};

/// How much a button stands out. A screen has one that is primary.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ButtonKind {
    #[default]
    Plain,
    Primary,
    Danger,
    Quiet,
}

impl ButtonKind {
    pub(super) fn class(self) -> Option<&'static str> {
        match self {
            Self::Plain => None,
            Self::Primary => Some("primary"),
            Self::Danger => Some("danger"),
            Self::Quiet => Some("quiet"),
        }
    }
}

/// Returns the icon of a button whose change is in this state, if that replaces its usual one.
pub(super) fn state_icon(state: Option<SaveState>) -> Option<Icon> {
    match state? {
        SaveState::Saving => Some(icon!("loader-circle")),
        SaveState::Unsaved => Some(icon!("cloud-off")),
        SaveState::Saved | SaveState::Refused => None,
    }
}

#[derive(Properties, PartialEq)]
pub struct ButtonProps {
    pub label: AttrValue,
    #[prop_or_default]
    pub icon: Option<Icon>,
    #[prop_or_default]
    pub kind: ButtonKind,
    /// Whether only the icon shows. The label is then its name and its tooltip.
    #[prop_or_default]
    pub hides_label: bool,
    #[prop_or_default]
    pub disabled: bool,
    #[prop_or_default]
    pub class: Classes,
    pub onclick: Callback<MouseEvent>,
}

/// Returns whether `label` is so new that the user may have been reaching for the old one.
#[hook]
fn use_is_new(label: &AttrValue) -> bool {
    let familiar = use_state_eq(|| label.clone());
    use_effect_with((label.clone(), familiar.setter()), |current| {
        let (label, familiar) = current.clone();
        let timer = Timeout::new(REPEAT_MS, move || familiar.set(label));
        move || drop(timer)
    });
    *familiar != *label
}

/// A button that takes no press while its change is being saved, or just after its label has changed.
#[component]
pub fn Button(props: &ButtonProps) -> Html {
    let saves = use_saves();
    let is_new = use_is_new(&props.label);
    // With another label it is another action.
    use_effect_with(is_new, {
        let saves = saves.clone();
        move |&is_new| {
            if is_new {
                saves.forget();
            }
        }
    });

    let saving = saves.state();
    let is_blocked = is_new || saves.is_pending();
    let action = props.onclick.clone();
    let onclick = move |click: MouseEvent| {
        if !is_new && !saves.is_pending() {
            saves.run(&|| action.emit(click.clone()));
        }
    };
    let name = props.hides_label.then(|| props.label.clone());
    let class = classes!(
        props.kind.class(),
        props.hides_label.then_some("icon-only"),
        props.class.clone()
    );
    html! {
        <button type="button" {class} disabled={props.disabled} aria-label={name.clone()}
            title={name} aria-disabled={is_blocked.then_some("true")}
            data-save={saving.map(SaveState::as_str)} {onclick}>
            {state_icon(saving).or(props.icon).map(Html::from)}
            if !props.hides_label {
                <span>{&props.label}</span>
            }
        </button>
    }
}

#[derive(Properties, PartialEq)]
pub struct QuestionProps {
    /// What is about to happen, with the figure or the name that makes it doubtful.
    pub text: AttrValue,
    /// The text of the button that goes on.
    pub answer: AttrValue,
    /// The text of the button that does not, if that is more than a cancel.
    #[prop_or_default]
    pub refusal: Option<AttrValue>,
    pub on_confirm: Callback<()>,
    pub on_cancel: Callback<()>,
}

/// A card over the screen that asks whether to go on. It blocks nothing else, since an SOS may come
/// meanwhile.
#[component]
pub fn Question(props: &QuestionProps) -> Html {
    let cancel_button = use_node_ref();
    use_effect_with(cancel_button.clone(), |button| {
        let opener = browser::element(":focus");
        if let Some(button) = button.cast::<web_sys::HtmlElement>() {
            button.focus().ok();
        }
        move || {
            let opener = opener.and_then(|opener| opener.dyn_into::<web_sys::HtmlElement>().ok());
            if let Some(opener) = opener.filter(|_| browser::element(":focus").is_none()) {
                opener.focus().ok();
            }
        }
    });
    let onkeydown = props
        .on_cancel
        .filter_reform(|event: KeyboardEvent| (event.key() == "Escape").then_some(()));
    let refusal = props.refusal.clone().unwrap_or_else(|| t!("cancel").into());
    let card = html! {
        <div class="question-card stack" role="alertdialog" aria-label={props.text.clone()}
            onkeydown={move |event| _ = onkeydown.emit(event)}>
            <p>{&props.text}</p>
            <div class="actions">
                <button type="button" ref={cancel_button} onclick={props.on_cancel.reform(drop)}>
                    {refusal}
                </button>
                <Button label={props.answer.clone()} kind={ButtonKind::Danger}
                    onclick={props.on_confirm.reform(drop)} />
            </div>
        </div>
    };
    // Outside its owner, which may scroll, clip or be a label.
    match browser::element("body") {
        Some(body) => create_portal(card, body),
        None => card,
    }
}

#[derive(Properties, PartialEq)]
pub struct ConfirmProps {
    pub label: AttrValue,
    /// What will happen, and to what.
    pub question: AttrValue,
    /// The text of the button that goes on. It differs from `label`.
    pub answer: AttrValue,
    #[prop_or_default]
    pub icon: Option<Icon>,
    #[prop_or_default]
    pub kind: ButtonKind,
    #[prop_or_default]
    pub hides_label: bool,
    #[prop_or_default]
    pub disabled: bool,
    pub on_confirm: Callback<()>,
}

/// A button for what cannot be undone, which asks first.
#[component]
pub fn Confirm(props: &ConfirmProps) -> Html {
    let saves = use_saves();
    // The question that was asked. If the button comes to stand for something else, it lapses.
    let asked = use_state(|| None::<AttrValue>);
    let question = props.question.clone();
    let is_asking = asked.as_ref() == Some(&question);
    let onclick = setter(&asked).reform(move |_| Some(question.clone()));
    let on_cancel = setter(&asked).reform(|()| None);
    let on_confirm = on_cancel.reform({
        let saves = saves.clone();
        let action = props.on_confirm.clone();
        move |()| saves.run(&|| action.emit(()))
    });
    html! {
        <>
            <Button label={props.label.clone()} icon={state_icon(saves.state()).or(props.icon)}
                kind={props.kind} hides_label={props.hides_label}
                disabled={props.disabled || saves.is_pending()} {onclick} />
            if is_asking {
                <Question text={props.question.clone()} answer={props.answer.clone()}
                    {on_confirm} {on_cancel} />
            }
        </>
    }
}
