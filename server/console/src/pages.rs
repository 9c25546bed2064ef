//! The parts that the pages of administration share.

use stopa_domain::Role;
use stopa_ui::controls::{Button, ButtonKind, Confirm};
use stopa_ui::{icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::{NavigationAction, Screen};

/// Draws a page's title and the way back. It tells a commander why nothing can be changed.
pub fn page_header(console: &ConsoleContext, title: String) -> Html {
    html! {
        <header class="row">
            <h1 class="grow">{title}</h1>
            <Button label={t!("back-to-map")} icon={icon!("map")} kind={ButtonKind::Quiet}
                onclick={console.on_click(NavigationAction::ShowScreen(Screen::Map))} />
            if !console.has_role(Role::Administrator) {
                <p class="hint whole-line">{t!("only-administrators-edit")}</p>
            }
        </header>
    }
}

/// Draws a table in a frame that scrolls sideways where the screen is too narrow for it.
pub fn wide_table(name: String, table: Html) -> Html {
    html! { <div class="wide-table" role="region" aria-label={name} tabindex="0">{table}</div> }
}

/// Draws a row of a list, with a button that asks `question` and then removes it. `key` tells the
/// row from the others.
pub fn removable_row(
    key: String,
    name: String,
    detail: String,
    question: String,
    on_remove: Callback<()>,
) -> Html {
    let label = t!("remove-named", name = name.as_str());
    html! {
        <li {key}>
            <div class="row">
                <span class="grow"><strong>{name}</strong>{" "}<small>{detail}</small></span>
                <Confirm {label} icon={icon!("trash-2")} hides_label=true kind={ButtonKind::Quiet}
                    {question} answer={t!("remove-confirm")} on_confirm={on_remove} />
            </div>
        </li>
    }
}
