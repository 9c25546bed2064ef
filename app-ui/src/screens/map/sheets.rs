//! What slides over the map: its layers, a team's or a mark's details, and making a mark.

use stopa_domain::{MarkKind, MessageId, Position, UserId};
use stopa_protocol::{Presence, Thread};
use stopa_ui::chat::{Composer, bubble};
use stopa_ui::controls::{phone_link, status_badge};
use stopa_ui::language::word;
use stopa_ui::places::InWords;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::layers::Layers;
use crate::screens::Handset;

#[derive(Clone, Copy, PartialEq)]
pub enum Sheet {
    Layers,
    /// The search box, which stands at the top instead.
    Search,
    Place(Position),
    Team(UserId),
    Marked(MessageId),
    NewMark(Option<MarkKind>),
}

pub fn view(
    handset: &Handset,
    sheet: Sheet,
    (layers, on_layers): (&Layers, &Callback<Layers>),
    open: &Callback<Option<Sheet>>,
) -> Html {
    let view = &handset.view;
    let shown = match sheet {
        Sheet::Search => None,
        Sheet::Place(position) => {
            let away = view.fix.map(|fix| t!("away", distance = format::distance(fix.position.distance_to(position))));
            Some((position.to_string(), html! { <p><strong><InWords {position} /></strong>{" "}{away}</p> }))
        }
        Sheet::Layers => Some((t!("layers"), layers.form(view, on_layers))),
        Sheet::Team(user) => view.teammates.iter().find(|team| team.presence.user == user).map(|own| (own.presence.label(), team(handset, &own.presence, layers, on_layers))),
        Sheet::Marked(id) => {
            let message = view.messages.iter().map(|held| &held.message).find(|message| message.id == id);
            message.and_then(|own| Some((word("mark", own.mark?.kind), html! { <ul>{bubble(own, false, &handset.bridge.loader, Html::default())}</ul> })))
        }
        Sheet::NewMark(None) => {
            let button = |kind| html! { <button onclick={open.reform(move |_| Some(Sheet::NewMark(Some(kind))))}>{word("mark", kind)}</button> };
            Some((t!("mark-what"), html! { <div class="kinds">{for [MarkKind::Clue, MarkKind::Alert, MarkKind::Hazard, MarkKind::Find].map(button)}{(!view.has_incident()).then(|| button(MarkKind::Casualties))}</div> }))
        }
        Sheet::NewMark(Some(kind)) => view.joined_call().map(|call| {
            let on_send = handset.on_written(Thread::Search(call.search.id), Some(kind), open.reform(|()| None));
            let place = view.fix.map_or_else(|| t!("mark-without-position"), |fix| t!("own-fix", age = format::age(fix.at, browser::now())));
            (word("mark", kind), html! { <><p class="hint">{place}</p><Composer label={t!("mark-note")} action={t!("mark-here")} may_be_empty=true {on_send} /></> })
        }),
    };
    html! {
        if let Some((title, content)) = shown {
            <section class="sheet stack">
                <div class="row"><h2 class="grow">{title}</h2><button onclick={open.reform(|_| None)}>{t!("close")}</button></div>
                {content}
            </section>
        }
    }
}

fn team(handset: &Handset, team: &Presence, layers: &Layers, on_layers: &Callback<Layers>) -> Html {
    let age =
        |at: Option<_>| at.map_or_else(|| t!("ago-unknown"), |at| format::age(at, handset.now()));
    let distance = handset
        .view
        .fix
        .zip(team.last_fix)
        .map(|(own, other)| format::distance(own.position.distance_to(other.position)));
    let toggled = layers.with_trail_toggled(team.user);
    html! {
        <>
            <div class="row">{word("participant", team.kind)}{status_badge(team.status)}{distance.map(|distance| t!("away", distance = distance))}</div>
            {team.last_fix.map(|fix| html! { <InWords position={fix.position} /> })}
            <small>{t!("contact-ages", contact = age(team.last_contact), fix = age(team.last_fix.map(|fix| fix.at)))}</small>
            <div class="actions">
                {phone_link(&team.phone)}
                <button aria-pressed={layers.traces(team).to_string()} onclick={on_layers.reform(move |_| toggled.clone())}>{t!("show-trail")}</button>
            </div>
        </>
    }
}
