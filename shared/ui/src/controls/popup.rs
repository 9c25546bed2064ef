//! A button with a menu under it.

use yew::prelude::*;

use super::setter;
use crate::browser;

#[derive(Properties, PartialEq)]
pub struct PopupProps {
    /// The button's name for a screen reader.
    pub name: AttrValue,
    /// What the button shows.
    pub face: Html,
    #[prop_or_default]
    pub class: Classes,
    /// The menu. A press on a button of the class `item` closes it.
    pub children: Html,
}

/// A button that opens a menu. Escape or a click elsewhere closes it.
#[component]
pub fn Popup(props: &PopupProps) -> Html {
    let is_open = use_state_eq(|| false);
    let frame = use_node_ref();
    let set_open = setter(&is_open);
    let close_from_outside = Callback::from({
        let frame = frame.clone();
        let set_open = set_open.clone();
        move |event: Event| {
            let target = event.target_dyn_into::<web_sys::Node>();
            if frame
                .get()
                .is_some_and(|frame| !frame.contains(target.as_ref()))
            {
                set_open.emit(false);
            }
        }
    });
    browser::use_window_event("pointerdown", close_from_outside);
    let close_by_item = {
        let set_open = set_open.clone();
        move |click: MouseEvent| {
            let target = click.target_dyn_into::<web_sys::Element>();
            if target
                .and_then(|target| target.closest(".item").ok()?)
                .is_some()
            {
                set_open.emit(false);
            }
        }
    };
    let onkeydown = {
        let set_open = set_open.clone();
        move |event: KeyboardEvent| {
            if event.key() == "Escape" {
                set_open.emit(false);
            }
        }
    };

    let was_open = *is_open;
    html! {
        <div class={classes!("popup", props.class.clone())} ref={frame} {onkeydown}>
            <button type="button" class="quiet" title={props.name.clone()}
                aria-expanded={was_open.to_string()} onclick={set_open.reform(move |_| !was_open)}>
                <span class="visually-hidden">{&props.name}</span>
                {props.face.clone()}
            </button>
            <div class="menu" hidden={!was_open} onclick={close_by_item}>
                {props.children.clone()}
            </div>
        </div>
    }
}
