//! What slides over the map: its layers, a team's or a mark's details, and making a mark.

use stopa_domain::{MarkKind, MessageId, Position, Timestamp, UserId};
use stopa_protocol::Thread;
use stopa_ui::chat::{Composer, bubble};
use stopa_ui::controls::{phone_link, status_badge};
use stopa_ui::icons::Icon;
use stopa_ui::language::word;
use stopa_ui::places::{Height, InWords};
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use super::layers::Layers;
use crate::screens::{AppContext, delivery_note, icon_button};

/// What is open over the map.
#[derive(Clone, Copy, PartialEq)]
pub enum Sheet {
    Layers,
    /// The search box, which stands at the top instead.
    Search,
    /// The details of a position.
    Place(Position),
    /// The details of another team.
    Team(UserId),
    /// The message of a mark.
    Marked(MessageId),
    /// Making a mark: first the choice of its kind, and then the form for that kind.
    NewMark(Option<MarkKind>),
}

/// What a sheet shows.
struct Content {
    title: Html,
    body: Html,
}

/// Renders `sheet`, if what it is about is still there. `open` changes the sheet, or closes it.
pub fn view(
    app: &AppContext,
    sheet: Sheet,
    layers: &Layers,
    on_layers: &Callback<Layers>,
    open: &Callback<Option<Sheet>>,
) -> Html {
    let shown = match sheet {
        Sheet::Search => None,
        Sheet::Place(position) => Some(place_sheet(app, position)),
        Sheet::Layers => Some(Content {
            title: t!("layers").into(),
            body: layers.form(&app.view, on_layers),
        }),
        Sheet::Team(user) => team_sheet(app, user, layers, on_layers),
        Sheet::Marked(id) => mark_sheet(app, id),
        Sheet::NewMark(None) => Some(mark_kinds_sheet(app, open)),
        Sheet::NewMark(Some(kind)) => new_mark_sheet(app, kind, open),
    };
    html! {
        if let Some(Content { title, body }) = shown {
            <section class="sheet stack">
                <div class="row">
                    <h2 class="grow">{title}</h2>
                    {icon_button(icon!("x"), t!("close"), open.reform(|_| None))}
                </div>
                {body}
            </section>
        }
    }
}

fn place_sheet(app: &AppContext, position: Position) -> Content {
    let coordinates = position.to_string();
    Content {
        title: html! { <span class="lines"><InWords {position} /><small>{coordinates}</small></span> },
        body: html! { <p class="row"><Height {position} /><span>{distance_text(app, position)}</span></p> },
    }
}

/// Says how far away `position` is, if the phone knows its own.
fn distance_text(app: &AppContext, position: Position) -> Option<String> {
    let distance = app.view.fix?.position.distance_to(position);
    Some(t!("away", distance = format::distance(distance)))
}

fn team_sheet(
    app: &AppContext,
    user: UserId,
    layers: &Layers,
    on_layers: &Callback<Layers>,
) -> Option<Content> {
    let team = app
        .view
        .teammates
        .iter()
        .map(|team| &team.presence)
        .find(|team| team.user == user)?;
    let age = |at: Option<Timestamp>| match at {
        Some(at) => format::age(at, app.now()),
        None => t!("ago-unknown"),
    };
    let ages = t!(
        "contact-ages",
        contact = age(team.last_contact),
        fix = age(team.last_fix.map(|fix| fix.at))
    );
    let away = team
        .last_fix
        .and_then(|fix| distance_text(app, fix.position));
    let toggled = layers.with_trail_toggled(user);
    let toggle_trail = on_layers.reform(move |_| toggled.clone());

    let body = html! {
        <>
            <div class="row">{word("participant", team.kind)}{status_badge(team.status)}{away}</div>
            {team.last_fix.map(|fix| html! { <InWords position={fix.position} /> })}
            <small>{ages}</small>
            <div class="actions">
                {phone_link(&team.phone)}
                <button
                    aria-pressed={layers.shows_trail_of(team).to_string()}
                    onclick={toggle_trail}
                >
                    {icon!("route")}{t!("show-trail")}
                </button>
            </div>
        </>
    };
    Some(Content {
        title: team.label().into(),
        body,
    })
}

fn mark_sheet(app: &AppContext, id: MessageId) -> Option<Content> {
    let held = app
        .view
        .messages
        .iter()
        .find(|held| held.message.id == id)?;
    let title = word("mark", held.message.mark?.kind).into();
    let bubble = bubble(
        &held.message,
        false,
        &app.bridge.loader,
        delivery_note(held),
    );
    let body = html! { <ul>{bubble}</ul> };
    Some(Content { title, body })
}

fn mark_kinds_sheet(app: &AppContext, open: &Callback<Option<Sheet>>) -> Content {
    let button = |(kind, icon): (MarkKind, Icon)| {
        let onclick = open.reform(move |_| Some(Sheet::NewMark(Some(kind))));
        html! { <button {onclick}>{icon}{word("mark", kind)}</button> }
    };
    let kinds = [
        (MarkKind::Clue, icon!("footprints")),
        (MarkKind::Alert, icon!("dog")),
        (MarkKind::Hazard, icon!("triangle-alert")),
        (MarkKind::Find, icon!("user-check")),
    ];
    let casualties_button =
        (!app.view.has_incident()).then(|| button((MarkKind::Casualties, icon!("cross"))));
    Content {
        title: t!("mark-what").into(),
        body: html! { <div class="kinds">{for kinds.map(button)}{casualties_button}</div> },
    }
}

fn new_mark_sheet(
    app: &AppContext,
    kind: MarkKind,
    open: &Callback<Option<Sheet>>,
) -> Option<Content> {
    let call = app.view.joined_call()?;
    let close = open.reform(|()| None);
    let on_send = app.on_written(Thread::Search(call.search.id), Some(kind), close);
    let hint = match app.view.fix {
        Some(fix) => t!("own-fix", age = format::age(fix.at, browser::now())),
        None => t!("mark-without-position"),
    };
    let body = html! {
        <>
            <p class="hint">{hint}</p>
            <Composer
                label={t!("mark-note")}
                action={t!("mark-here")}
                may_be_empty=true
                draft={format!("app mark {} {kind}", call.search.id)}
                {on_send}
            />
        </>
    };
    Some(Content {
        title: word("mark", kind).into(),
        body,
    })
}
