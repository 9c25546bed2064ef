//! Vehicles and people that report with other apps, and teams that have only a radio.

use stopa_domain::Participant;
use stopa_protocol::{API, NewTracker, Presence, TrackerKey};
use stopa_ui::controls::{Field, choice, setter};
use stopa_ui::language::word;
use stopa_ui::{browser, t};
use yew::prelude::*;

use crate::desk::Desk;

#[component]
pub fn Trackers(desk: &Desk) -> Html {
    let name = use_state(String::new);
    let kind = use_state(|| Participant::Vehicle);
    let added = use_state(|| None::<(Option<String>, TrackerKey)>);
    let onsubmit = desk.on({
        let new = NewTracker {
            name: (*name).clone(),
            kind: *kind,
        };
        let name = name.setter();
        let added = added.setter();
        move |desk, event: SubmitEvent| {
            event.prevent_default();
            let given = Some(new.name.clone());
            let name = name.clone();
            let added = added.clone();
            let has_tracker = new.kind != Participant::Radio;
            desk.ask(
                desk.api.send("POST", "/trackers".into(), &new),
                move |desk, key: TrackerKey| {
                    desk.tell("PUT", &format!("/trackers/{}", key.id), &());
                    name.set(String::new());
                    added.set(Some((given.filter(|_| has_tracker), key)));
                },
            );
        }
    });
    let in_use = desk
        .live
        .presence
        .values()
        .filter(|own| own.kind.has_no_app() && own.status.is_available());
    let kinds = [
        Participant::Vehicle,
        Participant::Walker,
        Participant::Radio,
    ]
    .map(|kind| (kind, word("participant", kind)));
    html! {
        <details class="trackers">
            <summary>{t!("trackers")}</summary>
            <fieldset class="stack" disabled={desk.is_closed()}>
                <ul class="list">{for in_use.map(|tracker| row(desk, tracker))}</ul>
                {added.as_ref().and_then(|(name, key)| Some(settings(name.as_ref()?, &key.secret))).unwrap_or_default()}
                <form class="card stack" {onsubmit} key={added.as_ref().map(|(_, key)| key.id.to_string()).unwrap_or_default()}>
                    <Field name="tracker" label={t!("tracker-name")} required=true value={(*name).clone()} on_input={setter(&name)} />
                    {choice(t!("tracker-kind"), kinds, Some(*kind), &setter(&kind))}
                    <button>{t!("add-tracker")}</button>
                </form>
            </fieldset>
        </details>
    }
}

fn row(desk: &Desk, tracker: &Presence) -> Html {
    let id = tracker.user;
    let page = desk
        .teams()
        .iter()
        .find(|team| team.page.user == id)
        .map(|team| team.page.id);
    let remove = desk.on(move |desk, _| {
        desk.ask(
            desk.api.send("DELETE", format!("/trackers/{id}"), &()),
            |_, ()| {},
        )
    });
    html! {
        <li key={id.to_string()}>
            <div class="row">
                <span class="grow">{&tracker.name}</span>
                if let Some(page) = page {
                    <button onclick={desk.on(move |desk, _| desk.tell("DELETE", &format!("/pages/{page}"), &()))}>{t!("tracker-leave")}</button>
                } else {
                    <button onclick={desk.on(move |desk, _| desk.tell("PUT", &format!("/trackers/{id}"), &()))}>{t!("tracker-join")}</button>
                    <button class="quiet" onclick={remove}>{t!("remove")}</button>
                }
            </div>
        </li>
    }
}

/// What to type into each app.
fn settings(name: &str, secret: &str) -> Html {
    let api = format!("{}{API}", browser::origin());
    let lines = [
        (t!("tracker-secret"), secret.to_owned()),
        (t!("tracker-traccar"), format!("{api}/osmand")),
        (t!("tracker-owntracks"), format!("{api}/owntracks")),
        (
            t!("tracker-osmand"),
            format!("{api}/osmand?id={secret}&lat={{0}}&lon={{1}}&timestamp={{2}}"),
        ),
    ];
    html! {
        <div class="notice">
            <strong>{t!("tracker-added", name = name)}</strong>
            <dl>
                for (label, value) in lines {
                    <dt><small>{label}</small></dt>
                    <dd><code>{value}</code></dd>
                }
            </dl>
        </div>
    }
}
