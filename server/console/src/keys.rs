//! Keys for other dispatch systems.

use stopa_protocol::{Key, NewKey};
use stopa_ui::controls::{Field, setter};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, use_polled};

#[component]
pub fn Keys(desk: &Desk) -> Html {
    let (keys, name, made) =
        (use_polled::<Vec<Key>>(desk, "/keys".into()), use_state(String::new), use_state(|| None::<Key>));
    let onsubmit = desk.on({
        let (new, made) = (NewKey { name: (*name).clone() }, setter(&made));
        move |desk, event: SubmitEvent| {
            event.prevent_default();
            let made = made.clone();
            desk.ask(desk.api.send("POST", "/keys".into(), &new), move |_, key| made.emit(Some(key)));
        }
    });
    let row = |Key { id, name, made_at, .. }: Key| {
        let revoke = desk.on(move |desk, _| desk.ask(desk.api.send("DELETE", format!("/keys/{id}"), &()), |_, ()| {}));
        html! { <li><div class="row"><span class="grow">{name}{" · "}{format::day_and_time(made_at)}</span><button onclick={revoke}>{t!("remove")}</button></div></li> }
    };
    html! {
        <form class="stack keys" {onsubmit}>
            <p>{t!("keys-hint")}</p>
            <ul class="list">{for keys.into_iter().flatten().map(row)}</ul>
            {made.as_ref().map(|key| html! { <p class="notice">{t!("key-once")}<br /><code>{key.secret.clone()}</code></p> })}
            <div class="row fields">
                <Field name="key" label={t!("key-name")} required=true value={(*name).clone()} on_input={setter(&name)} />
                <button>{t!("make-key")}</button>
            </div>
        </form>
    }
}
