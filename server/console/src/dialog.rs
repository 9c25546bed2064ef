//! A card over the screen that holds a form.

use stopa_ui::controls::{Button, ButtonKind};
use stopa_ui::{browser, icon, t};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub title: AttrValue,
    /// Called when the user closes the dialog, by its button or by Escape.
    pub on_close: Callback<()>,
    pub children: Html,
}

fn focus(element: Option<web_sys::Element>) {
    if let Some(element) = element.and_then(|element| element.dyn_into::<HtmlElement>().ok()) {
        element.focus().ok();
    }
}

/// A dialog with a title. It blocks nothing else, since an SOS may come meanwhile. Its first field
/// gets the focus, which goes back to where it was when the dialog closes.
#[component]
pub fn Dialog(props: &DialogProps) -> Html {
    use_effect_with((), |()| {
        let opener = browser::element(":focus");
        focus(browser::element(".dialog :is(input, select, textarea)"));
        move || focus(opener.filter(|_| browser::element(":focus").is_none()))
    });
    let on_close = props.on_close.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            event.stop_propagation();
            on_close.emit(());
        }
    };
    let card = html! {
        <div class="dialog stack" role="dialog" aria-label={props.title.clone()} {onkeydown}>
            <div class="row">
                <h2 class="grow">{&props.title}</h2>
                <Button label={t!("close")} icon={icon!("x")} hides_label=true
                    kind={ButtonKind::Quiet} onclick={props.on_close.reform(drop)} />
            </div>
            {props.children.clone()}
        </div>
    };
    // Outside its owner, which may scroll or clip.
    match browser::element("body") {
        Some(body) => create_portal(card, body),
        None => card,
    }
}
