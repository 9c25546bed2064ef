//! Keys for other dispatch systems.

use stopa_domain::KeyScope;
use stopa_protocol::requests::{AddKey, ListKeys, RevokeKey};
use stopa_protocol::{Key, NewKey};
use stopa_ui::controls::{ButtonKind, Confirm, Field, Form, Submit, choice, empty, waiting};
use stopa_ui::language::word;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::draft_form::use_draft_form;
use crate::pages::removable_row;
use crate::state::SecretAction;
use crate::stored::{Stored, use_stored};

/// The list of keys, the secrets of those just made, and the form that makes one.
#[component]
pub fn Keys(console: &ConsoleContext) -> Html {
    let keys = use_stored(console, ListKeys {});
    let blank = NewKey {
        name: String::new(),
        scope: KeyScope::default(),
    };
    let form = use_draft_form("new-key".into(), blank);
    let Some(keys) = keys else {
        return waiting(t!("loading"));
    };

    let on_submit = console.callback({
        let form = form.clone();
        let refresh = keys.refresh.clone();
        move |console, ()| {
            let refresh = refresh.clone();
            console.save_then(AddKey {}, &form.content(), move |console, key| {
                console.dispatch(SecretAction::KeepKey(key));
                refresh.emit(());
            });
        }
    });
    let new = form.content();
    let scopes = KeyScope::ALL
        .iter()
        .map(|&scope| (scope, word("scope", scope)));
    let on_scope = form.on(|new, scope: KeyScope| new.scope = scope);
    let on_name = form.on(|new, name: String| new.name = name);
    let secrets = console.ui.secrets.new_keys.iter();
    html! {
        <div class="columns keys">
            <section class="stack">
                <p>{t!("keys-hint")}</p>
                if keys.value.is_empty() {
                    {empty(icon!("key-round"), t!("no-keys"))}
                } else {
                    <ul class="list">{for keys.value.iter().map(|key| row(console, &keys, key))}</ul>
                }
            </section>
            <section class="stack">
                <Form class="card stack" {on_submit} on_saved={form.on_clear()}>
                    <Field name="key" label={t!("key-name")} required=true value={new.name} on_input={on_name} />
                    {choice(t!("key-scope"), scopes, Some(new.scope), &on_scope)}
                    <Submit label={t!("make-key")} icon={icon!("key-round")} kind={ButtonKind::Primary} />
                </Form>
                <div class="stack">{for secrets.map(|key| secret(console, key))}</div>
            </section>
        </div>
    }
}

fn row(console: &ConsoleContext, keys: &Stored<Vec<Key>>, key: &Key) -> Html {
    let id = key.id;
    let refresh = keys.refresh.clone();
    let revoke = console.callback(move |console, ()| {
        let refresh = refresh.clone();
        console.save_then(RevokeKey { key: id }, &(), move |console, ()| {
            console.dispatch(SecretAction::ForgetKey(id));
            refresh.emit(());
        });
    });
    let made_at = format::day_and_time(key.made_at);
    let detail = format!("{} · {made_at}", word("scope", key.scope));
    let question = t!("revoke-key-question", name = key.name.as_str());
    removable_row(id.to_string(), key.name.clone(), detail, question, revoke)
}

fn secret(console: &ConsoleContext, key: &Key) -> Html {
    let id = key.id;
    html! {
        <div key={id.to_string()} class="notice stack" role="status">
            <p><strong>{&key.name}</strong>{" · "}{t!("key-once")}</p>
            <code>{key.secret.clone().unwrap_or_default()}</code>
            <Confirm label={t!("hide-key")} icon={icon!("eye-off")}
                question={t!("hide-key-question", name = key.name.as_str())} answer={t!("hide-confirm")}
                on_confirm={console.on_action(move |()| SecretAction::ForgetKey(id))} />
        </div>
    }
}
