//! Vehicles and people that report with other apps, and teams that have only a radio.

use stopa_domain::Participant;
use stopa_protocol::requests::{AddTracker, CancelPage, JoinTracker, RemoveTracker};
use stopa_protocol::{API, NewTracker, Presence, TrackerKey};
use stopa_ui::controls::{Field, choice, setter};
use stopa_ui::language::word;
use stopa_ui::{browser, t};
use yew::prelude::*;

use crate::context::ConsoleContext;

/// The list of trackers, and the form that adds one to the unit and to the search.
#[component]
pub fn Trackers(console: &ConsoleContext) -> Html {
    let name = use_state(String::new);
    let kind = use_state(|| Participant::Vehicle);
    let added = use_state(|| None::<(Option<String>, TrackerKey)>);
    let onsubmit = console.callback({
        let new = NewTracker {
            name: (*name).clone(),
            kind: *kind,
        };
        let name = name.setter();
        let added = added.setter();
        move |console, event: SubmitEvent| {
            event.prevent_default();
            // A team that has only a radio has no app to set up.
            let name_to_set_up = (new.kind != Participant::Radio).then(|| new.name.clone());
            let name = name.clone();
            let added = added.clone();

            console.spawn_request(
                console.api.send(AddTracker {}, &new),
                move |console, key: TrackerKey| {
                    console.send_to_search(
                        |search| JoinTracker {
                            search,
                            tracker: key.id,
                        },
                        &(),
                    );
                    name.set(String::new());
                    added.set(Some((name_to_set_up, key)));
                },
            );
        }
    });
    let in_use = console
        .live
        .presence
        .values()
        .filter(|presence| presence.kind.has_no_app() && presence.status.is_available());
    let kinds = [
        Participant::Vehicle,
        Participant::Walker,
        Participant::Radio,
    ]
    .map(|kind| (kind, word("participant", kind)));
    html! {
        <details class="trackers">
            <summary>{t!("trackers")}</summary>
            <fieldset class="stack" disabled={console.is_closed()}>
                <ul class="list">{for in_use.map(|tracker| row(console, tracker))}</ul>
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

fn row(console: &ConsoleContext, tracker: &Presence) -> Html {
    let id = tracker.user;
    let page = console
        .teams()
        .iter()
        .find(|team| team.page.user == id)
        .map(|team| team.page.id);
    let remove = console.callback(move |console, _| {
        console.spawn_request(
            console.api.send(RemoveTracker { tracker: id }, &()),
            |_, ()| {},
        )
    });
    html! {
        <li key={id.to_string()}>
            <div class="row">
                <span class="grow">{&tracker.name}</span>
                if let Some(page) = page {
                    <button onclick={console.callback(move |console, _| console.send_to_search(|search| CancelPage { search, page }, &()))}>{t!("tracker-leave")}</button>
                } else {
                    <button onclick={console.callback(move |console, _| console.send_to_search(|search| JoinTracker { search, tracker: id }, &()))}>{t!("tracker-join")}</button>
                    <button class="quiet" onclick={remove}>{t!("remove")}</button>
                }
            </div>
        </li>
    }
}

/// Draws what has to be typed into each tracking app.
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
