//! The card of the selected mark.

use stopa_domain::{MarkKind, MarkState, MessageId};
use stopa_protocol::requests::{JudgeMark, Request};
use stopa_protocol::{ErrorCode, MarkVerdict, Message, PhotoState};
use stopa_ui::chat::{in_words, mark_position, message_summary};
use stopa_ui::controls::{Button, Tone, badge, choice};
use stopa_ui::drafts::use_draft;
use stopa_ui::files::Photo;
use stopa_ui::language::current;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::entry::{MarkEntry, draft_key};
use super::{check, form, sighting};
use crate::alerts::acknowledge;
use crate::context::ConsoleContext;
use crate::state::{NavigationAction, StatusAction};

const STATES: [MarkState; 4] = [
    MarkState::New,
    MarkState::BeingChecked,
    MarkState::Confirmed,
    MarkState::RuledOut,
];

/// Draws what a mark is, where it is, and who has reported it when.
pub fn heading(console: &ConsoleContext, message: &Message) -> Html {
    let is_placed = (message.finding.as_ref()).is_some_and(|finding| finding.is_placed);
    let figures = match message.mark_place() {
        Some(place) if is_placed => Some(console.ui.options.system.write(place)),
        _ => mark_position(message),
    };
    let details = current().mark_details(message);
    let area = message.finding.as_ref().and_then(|finding| finding.area);
    let is_mast = area.is_some_and(|area| area.beam.is_some());
    html! {
        <div class="facts">
            <h2>{message_summary(message)}</h2>
            if !details.is_empty() {
                <span>{details}</span>
            }
            <span>
                if is_mast {
                    <strong>{t!("phone-mast-place")}{": "}</strong>
                }
                {in_words(message)}
            </span>
            <small>
                {figures}{" · "}{message.reporter()}{" · "}{format::recent(message.mark_time())}
                if message.is_private_mark() {
                    {" "}{badge(Tone::Plain, t!("mark-private"))}
                }
            </small>
        </div>
    }
}

/// Notes that a new mark is being checked. If another commander has judged it meanwhile, that stands.
pub fn begin_checking(console: &ConsoleContext, message: MessageId) {
    let verdict = MarkVerdict {
        state: MarkState::BeingChecked,
        was: Some(MarkState::New),
    };
    console.save_with(JudgeMark { message }, &verdict, |console, answer| {
        if let Err(problem) = answer
            && !matches!(problem.code, ErrorCode::Conflict | ErrorCode::AlreadyDone)
        {
            console.dispatch(StatusAction::RequestFailed(problem));
        }
    });
}

#[derive(Properties, PartialEq)]
pub struct MarkCardProps {
    pub console: ConsoleContext,
    pub message: Message,
}

/// What can be done with a mark. Opening it counts as having looked at the mark.
#[component]
pub fn MarkCard(MarkCardProps { console, message }: &MarkCardProps) -> Html {
    let id = message.id;
    use_effect_with((id, message.awaits_look()), {
        let console = console.clone();
        move |&(id, awaits_look)| {
            if awaits_look {
                acknowledge(&console, id);
            }
        }
    });
    // A correction would take the place of whatever is being typed.
    let is_form_open = use_draft::<Option<MarkEntry>>(draft_key(console.search_id())).is_some();
    let correct = console.callback({
        let message = message.clone();
        move |console, _| {
            if let Some(entry) = MarkEntry::correcting(&message, console.ui.options.system) {
                form::open(console, &entry);
            }
        }
    });
    let open_thread = console.on_click(NavigationAction::SetThread(Some(message.to)));
    let photo_route = format!("messages/{id}/photo");
    html! {
        <div class="stack mark-card">
            <div key={id.to_string()}>{state_choice(console, message)}</div>
            {sighting::section(console, message)}
            {check::section(console, message)}
            <div class="row">
                if message.finding.is_some() {
                    <Button label={t!("mark-correct")} icon={icon!("pencil")}
                        disabled={is_form_open} onclick={correct} />
                }
                <button onclick={open_thread}>{icon!("message-square")}{t!("open-in-messages")}</button>
            </div>
            if message.photo == Some(PhotoState::Ready) {
                <Photo loader={console.api.loader.clone()} route={photo_route} />
            }
        </div>
    }
}

fn state_choice(console: &ConsoleContext, message: &Message) -> Option<Html> {
    let was = Some(message.mark_state()?);
    let kind = message.mark.map_or(MarkKind::Other, |mark| mark.kind);
    let states = STATES.map(|state| (state, current().mark_state_name(kind, state)));
    let id = message.id;
    let judge = console.callback(move |console, state| {
        let request = JudgeMark { message: id };
        // This commander's own earlier choice, while it is on its way, is no conflict.
        let was = was.filter(|_| !console.saves.waits_for(&request.path()));
        console.save(request, &MarkVerdict { state, was });
    });
    Some(
        html! { <div class="unlabelled">{choice(t!("mark-judgement"), states, was, &judge)}</div> },
    )
}
