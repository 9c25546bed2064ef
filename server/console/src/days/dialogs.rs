//! The forms that suspend a search, resume it, and hand it over.

use serde::{Deserialize, Serialize};
use stopa_domain::{SearchId, Timestamp, sun};
use stopa_protocol::requests::{HandOverSearch, ResumeSearch, SuspendSearch};
use stopa_protocol::{NewCommander, Resumption, Search, Suspension};
use stopa_ui::controls::{ButtonKind, Field, Form, Submit};
use stopa_ui::{browser, drafts, format, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::dialog::Dialog;
use crate::draft_form::{DraftForm, use_draft_form};

/// What a proposed time to go on is rounded down to.
const QUARTER_HOUR_MS: i64 = 15 * 60 * 1000;

/// What the open form is for.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Step {
    #[default]
    Suspend,
    Resume,
    Handover,
}

/// What has been entered. The form is open for as long as there is a draft.
#[derive(Clone, Default, Serialize, Deserialize)]
struct PeriodDraft {
    step: Step,
    /// The value of the field for the time to go on.
    resumes_at: String,
    name: String,
    phone: String,
    /// The commander and the contact's number, as they were when the form was opened.
    seen_name: String,
    seen_phone: String,
}

fn draft_key(search: Option<SearchId>) -> String {
    let id = search.map(|id| id.to_string());
    format!("period-{}", id.unwrap_or_default())
}

/// Returns a callback that opens the form for `step`.
pub fn opener(search: &Search, step: Step) -> Callback<MouseEvent> {
    let key = draft_key(Some(search.id));
    let place = search.last_seen;
    let planned = search.resumes_at();
    let mut draft = PeriodDraft {
        step,
        seen_name: search.commander.clone(),
        seen_phone: search.details.contact_phone.clone(),
        ..PeriodDraft::default()
    };
    if step == Step::Resume {
        draft.name.clone_from(&draft.seen_name);
        draft.phone.clone_from(&draft.seen_phone);
    }
    Callback::from(move |_| {
        let now = browser::now();
        let daylight = sun::daylight(place, now);
        let sunrise = daylight.until.filter(|_| daylight.is_dark);
        let first_light = sunrise.map(|at| Timestamp(at.0 - at.0 % QUARTER_HOUR_MS));
        let proposed = planned.or(first_light).filter(|&at| at > now);
        let opened = PeriodDraft {
            resumes_at: format::for_field(proposed),
            ..draft.clone()
        };
        drafts::write(&key, &opened);
    })
}

/// The form that [`opener`] has opened, if any.
#[component]
pub fn PeriodDialog(console: &ConsoleContext) -> Html {
    let form = use_draft_form(draft_key(console.search_id()), PeriodDraft::default());
    let open_search = console.search().filter(|search| search.is_open());
    let Some((search, draft)) = open_search.zip(form.draft()) else {
        return Html::default();
    };
    let (title, content) = match draft.step {
        Step::Suspend => (t!("suspend-heading"), suspension_fields(search, &form)),
        Step::Resume => {
            let number = search.periods.len() + usize::from(search.is_suspended());
            let fields = commander_fields(&form, t!("resume-hint"), t!("resume-confirm"));
            (t!("resume-heading", number = number), fields)
        }
        Step::Handover => {
            let fields =
                commander_fields(&form, t!("hand-command-hint"), t!("hand-command-confirm"));
            (t!("hand-command-heading"), fields)
        }
    };
    let on_submit = console.callback({
        let form = form.clone();
        move |console, ()| send(console, form.content())
    });
    html! {
        <Dialog {title} on_close={form.on_clear()}>
            <Form class="stack" {on_submit} on_saved={form.on_clear()}>{content}</Form>
        </Dialog>
    }
}

fn suspension_fields(search: &Search, form: &DraftForm<PeriodDraft>) -> Html {
    let on_input = form.on(|draft, text: String| draft.resumes_at = text);
    let label = if search.is_suspended() {
        t!("suspend-save-time")
    } else {
        t!("suspend-confirm")
    };
    html! {
        <>
            if !search.is_suspended() {
                <p>{t!("suspend-hint")}</p>
            }
            <Field name="resumes-at" kind="datetime-local" label={t!("suspend-until")}
                value={form.content().resumes_at} {on_input} />
            <Submit {label} kind={ButtonKind::Primary} />
        </>
    }
}

fn commander_fields(form: &DraftForm<PeriodDraft>, hint: String, label: String) -> Html {
    html! {
        <>
            <p>{hint}</p>
            {form.field("commander-name", t!("commander-name"), "", |draft| &mut draft.name)}
            {form.field("commander-phone", t!("commander-phone"), "", |draft| &mut draft.phone)}
            <Submit {label} kind={ButtonKind::Primary} />
        </>
    }
}

fn send(console: &ConsoleContext, draft: PeriodDraft) {
    let is_changed = draft.name != draft.seen_name || draft.phone != draft.seen_phone;
    let new = NewCommander {
        name: draft.name,
        phone: draft.phone,
        replaces: Some(draft.seen_name),
    };
    match draft.step {
        Step::Suspend => {
            let resumes_at = format::from_field(&draft.resumes_at);
            console.send_to_search(
                |search| SuspendSearch { search },
                &Suspension { resumes_at },
            );
        }
        Step::Resume => {
            let commander = is_changed.then_some(new);
            console.send_to_search(|search| ResumeSearch { search }, &Resumption { commander });
        }
        Step::Handover => console.send_to_search(|search| HandOverSearch { search }, &new),
    }
}
