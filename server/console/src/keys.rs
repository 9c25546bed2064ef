//! Keys for other dispatch systems.

use stopa_domain::KeyScope;
use stopa_protocol::{Key, NewKey};
use stopa_ui::controls::{Field, choice, setter};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, use_polled};

#[component]
pub fn Keys(desk: &Desk) -> Html {
    let keys = use_polled::<Vec<Key>>(desk, "/keys".into());
    let name = use_state(String::new);
    let made = use_state(|| None::<Key>);
    let scope = use_state(KeyScope::default);
    let onsubmit = desk.on({
        let new = NewKey {
            name: (*name).clone(),
            scope: *scope,
        };
        let made = setter(&made);
        move |desk, event: SubmitEvent| {
            event.prevent_default();
            let made = made.clone();
            desk.ask(
                desk.api.send("POST", "/keys".into(), &new),
                move |_, key| made.emit(Some(key)),
            );
        }
    });
    let row = |Key {
                   id,
                   name,
                   scope,
                   made_at,
                   ..
               }: Key| {
        let revoke = desk.on(move |desk, _| {
            desk.ask(
                desk.api.send("DELETE", format!("/keys/{id}"), &()),
                |_, ()| {},
            )
        });
        html! { <li><div class="row"><span class="grow">{format!("{name} · {} · ", word("scope", scope))}{format::day_and_time(made_at)}</span><button onclick={revoke}>{t!("remove")}</button></div></li> }
    };
    html! {
        <form class="stack keys" {onsubmit}>
            <p>{t!("keys-hint")}</p>
            <ul class="list">{for keys.into_iter().flatten().map(row)}</ul>
            {made.as_ref().map(|key| html! { <p class="notice">{t!("key-once")}<br /><code>{key.secret.clone()}</code></p> })}
            {choice(t!("key-scope"), KeyScope::ALL.iter().map(|&own| (own, word("scope", own))), Some(*scope), &setter(&scope))}
            <div class="row fields">
                <Field name="key" label={t!("key-name")} required=true value={(*name).clone()} on_input={setter(&name)} />
                <button>{t!("make-key")}</button>
            </div>
        </form>
    }
}
