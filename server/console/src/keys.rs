//! Keys for other dispatch systems.

use stopa_domain::KeyScope;
use stopa_protocol::requests::{AddKey, ListKeys, RevokeKey};
use stopa_protocol::{Key, NewKey};
use stopa_ui::controls::{Field, choice, setter};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, use_polled};

/// The list of keys, and the form that makes a new one.
#[component]
pub fn Keys(console: &ConsoleContext) -> Html {
    let keys = use_polled(console, Some(ListKeys {}));
    let name = use_state(String::new);
    let made = use_state(|| None::<Key>);
    let scope = use_state(KeyScope::default);
    let onsubmit = console.callback({
        let new = NewKey {
            name: (*name).clone(),
            scope: *scope,
        };
        let made = setter(&made);
        move |console, event: SubmitEvent| {
            event.prevent_default();
            let made = made.clone();
            console.spawn_request(console.api.send(AddKey {}, &new), move |_, key| {
                made.emit(Some(key))
            });
        }
    });
    let row = |key: Key| {
        let Key {
            id,
            name,
            scope,
            made_at,
            ..
        } = key;
        let revoke = console.callback(move |console, _| {
            console.spawn_request(console.api.send(RevokeKey { key: id }, &()), |_, ()| {})
        });
        html! { <li><div class="row"><span class="grow">{format!("{name} · {} · ", word("scope", scope))}{format::day_and_time(made_at)}</span><button onclick={revoke}>{t!("remove")}</button></div></li> }
    };
    html! {
        <form class="stack keys" {onsubmit}>
            <p>{t!("keys-hint")}</p>
            <ul class="list">{for keys.into_iter().flatten().map(row)}</ul>
            {made.as_ref().map(|key| html! { <p class="notice">{t!("key-once")}<br /><code>{key.secret.clone()}</code></p> })}
            {choice(t!("key-scope"), KeyScope::ALL.iter().map(|&scope| (scope, word("scope", scope))), Some(*scope), &setter(&scope))}
            <div class="row fields">
                <Field name="key" label={t!("key-name")} required=true value={(*name).clone()} on_input={setter(&name)} />
                <button>{t!("make-key")}</button>
            </div>
        </form>
    }
}
