//! Vehicles and people that report with other apps.

use serde::{Deserialize, Serialize};
use stopa_domain::{Participant, UserId};
use stopa_protocol::requests::{AddTracker, CancelPage, JoinTracker, RemoveTracker};
use stopa_protocol::{API, ErrorCode, NewTracker, Presence, Problem, TrackerKey};
use stopa_ui::controls::{Button, ButtonKind, Confirm, Field, Form, Submit, choice, empty, fold};
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::language::word;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::StatusAction;

const NAME_DRAFT: &str = "new tracker's name";
const KIND_DRAFT: &str = "new tracker's kind";
/// The draft that holds each new tracker's secret until the user puts it away. The server cannot
/// tell it again.
const SECRETS_DRAFT: &str = "new trackers' secrets";

const KINDS: [Participant; 2] = [Participant::Vehicle, Participant::Walker];

/// A new tracker whose app has yet to be set up.
#[derive(Serialize, Deserialize)]
struct Added {
    name: String,
    key: TrackerKey,
}

/// The list of trackers, and the form that adds one to the unit and to the search.
#[component]
pub fn Trackers(console: &ConsoleContext) -> Html {
    let name = use_draft::<String>(NAME_DRAFT.into());
    let kind = use_draft::<Option<Participant>>(KIND_DRAFT.into());
    let secrets = use_draft::<Vec<Added>>(SECRETS_DRAFT.into());

    let mut trackers: Vec<_> = console.trackers().collect();
    trackers.sort_by(|a, b| format::compare_names(&a.name, &b.name));
    let list = if trackers.is_empty() {
        empty(icon!("truck"), t!("no-trackers"))
    } else {
        html! { <ul>{for trackers.into_iter().map(|tracker| row(console, tracker))}</ul> }
    };
    let kinds = KINDS.map(|kind| (kind, word("participant", kind)));
    let chosen = (*kind).unwrap_or(Participant::Vehicle);
    let on_choose: Callback<Participant> = kind.setter().reform(Some);
    let on_saved = Callback::from(|()| drafts::write(NAME_DRAFT, &String::new()));
    let content = html! {
        <fieldset class="stack" disabled={console.is_closed()}>
            {list}
            <Form class="card stack" on_submit={console.callback(|console, ()| add(console))} {on_saved}>
                <Field name="tracker" label={t!("tracker-name")} required=true
                    value={(*name).clone()} on_input={name.setter()} />
                {choice(t!("tracker-kind"), kinds, Some(chosen), &on_choose)}
                <Submit label={t!("add-tracker")} icon={icon!("plus")} />
            </Form>
        </fieldset>
    };
    html! {
        <div class="trackers stack">
            {fold(t!("trackers"), content)}
            <div class="stack secrets">{for secrets.iter().map(settings)}</div>
        </div>
    }
}

/// Adds the tracker that the form describes, and puts it into the current search.
fn add(console: &ConsoleContext) {
    let typed: String = drafts::read(NAME_DRAFT);
    let kind: Option<Participant> = drafts::read(KIND_DRAFT);
    let kind = kind.unwrap_or(Participant::Vehicle);
    let name = typed.trim().to_owned();
    if console
        .trackers()
        .any(|other| other.name.to_lowercase() == name.to_lowercase())
    {
        return console.show_input_error(t!("tracker-exists", name = name));
    }

    let new = NewTracker {
        name: name.clone(),
        kind,
    };
    console.save_with(AddTracker {}, &new, move |console, answer| match answer {
        Ok(key) => {
            join(console, key.id);
            let mut secrets: Vec<Added> = drafts::read(SECRETS_DRAFT);
            secrets.push(Added { name, key });
            drafts::write(SECRETS_DRAFT, &secrets);
        }
        Err(Problem {
            code: ErrorCode::AlreadyDone,
            ..
        }) => {
            console.show_input_error(t!("tracker-secret-lost", name = name));
        }
        Err(problem) => console.dispatch(StatusAction::RequestFailed(problem)),
    });
}

fn join(console: &ConsoleContext, tracker: UserId) {
    console.send_to_search(|search| JoinTracker { search, tracker }, &());
}

fn forget_secret(tracker: UserId) {
    let mut secrets: Vec<Added> = drafts::read(SECRETS_DRAFT);
    secrets.retain(|added| added.key.id != tracker);
    drafts::write(SECRETS_DRAFT, &secrets);
}

fn row(console: &ConsoleContext, tracker: &Presence) -> Html {
    let id = tracker.user;
    let name = tracker.name.as_str();
    let recipients = console.recipients();
    let page = recipients
        .iter()
        .find(|recipient| recipient.page.user == id && recipient.page.state.has_joined());
    let actions = if let Some(page) = page.map(|team| team.page.id) {
        let on_confirm = console.callback(move |console, ()| {
            console.send_to_search(|search| CancelPage { search, page }, &());
        });
        html! {
            <Confirm label={t!("tracker-leave")} question={t!("tracker-leave-question", name = name)}
                answer={t!("tracker-leave-confirm")} kind={ButtonKind::Quiet} {on_confirm} />
        }
    } else {
        let on_confirm = console.callback(move |console, ()| {
            let request = RemoveTracker { tracker: id };
            console.save_then(request, &(), move |_, ()| forget_secret(id));
        });
        html! {
            <>
                <Button label={t!("tracker-join")}
                    onclick={console.callback(move |console, _| join(console, id))} />
                <Confirm label={t!("tracker-remove", name = name)} icon={icon!("trash-2")}
                    hides_label=true question={t!("tracker-remove-question", name = name)}
                    answer={t!("tracker-remove-confirm")} kind={ButtonKind::Quiet} {on_confirm} />
            </>
        }
    };
    html! {
        <li class="row" key={id.to_string()}>
            <span class="grow">{name}{" "}<small>{word("participant", tracker.kind)}</small></span>
            {actions}
        </li>
    }
}

/// Draws what has to be typed into each tracking app.
fn settings(Added { name, key }: &Added) -> Html {
    let id = key.id;
    let secret = &key.secret;
    let api = format!("{}{API}", browser::origin());
    let lines = [
        (t!("tracker-secret"), secret.clone()),
        (t!("tracker-traccar"), format!("{api}/osmand")),
        (t!("tracker-owntracks"), format!("{api}/owntracks")),
        (
            t!("tracker-osmand"),
            format!("{api}/osmand?id={secret}&lat={{0}}&lon={{1}}&timestamp={{2}}"),
        ),
    ];
    html! {
        <div class="notice tone-info stack" role="status" key={id.to_string()}>
            <strong>{t!("tracker-added", name = name.as_str())}</strong>
            <dl>
                for (label, value) in lines {
                    <dt><small>{label}</small></dt>
                    <dd><code>{value}</code></dd>
                }
            </dl>
            <Confirm label={t!("tracker-hide")} answer={t!("tracker-hide-confirm")}
                question={t!("tracker-hide-question", name = name.as_str())}
                on_confirm={Callback::from(move |()| forget_secret(id))} />
        </div>
    }
}
