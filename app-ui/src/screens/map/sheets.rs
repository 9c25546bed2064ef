//! What slides over the map: its layers, a team's or a mark's details, and making a mark.

use stopa_domain::{MarkKind, MessageId, Position, Timestamp, UserId};
use stopa_ui::chat::bubble;
use stopa_ui::controls::{phone_link, status_badge};
use stopa_ui::language::{current, word};
use stopa_ui::places::{Height, InWords};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::layers::Layers;
use super::new_mark::{self, MarkForm};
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
    /// The choice of the kind of a mark at a place that was tapped.
    MarkAt(Position),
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
        Sheet::Place(position) => Some(place_sheet(app, position, open)),
        Sheet::Layers => Some(Content {
            title: t!("layers").into(),
            body: layers.form(&app.view, on_layers),
        }),
        Sheet::Team(user) => team_sheet(app, user, layers, on_layers),
        Sheet::Marked(id) => mark_sheet(app, id),
        Sheet::NewMark(None) => Some(mark_kinds_sheet(app, None, open)),
        Sheet::MarkAt(place) => Some(mark_kinds_sheet(app, Some(place), open)),
        Sheet::NewMark(Some(kind)) => app.view.joined_call().map(|call| Content {
            title: word("mark", kind).into(),
            body: html! {
                <MarkForm app={app.clone()} search={call.search.id} {kind}
                    on_sent={open.reform(|()| None)} />
            },
        }),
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

fn place_sheet(app: &AppContext, position: Position, open: &Callback<Option<Sheet>>) -> Content {
    let coordinates = position.to_string();
    let onclick = open.reform(move |_| Some(Sheet::MarkAt(position)));
    Content {
        title: html! { <span class="lines"><InWords {position} /><small>{coordinates}</small></span> },
        body: html! {
            <>
                <p class="row"><Height {position} /><span>{distance_text(app, position)}</span></p>
                if app.view.joined.is_some() {
                    <button {onclick}>{icon!("map-pin-plus")}{t!("mark-this-place")}</button>
                }
            </>
        },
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
    let title = current().mark_title(&held.message).into();
    let bubble = bubble(
        &held.message,
        false,
        &app.bridge.loader,
        delivery_note(held),
    );
    let away = held
        .message
        .mark_place()
        .and_then(|place| distance_text(app, place));
    let body = html! { <><ul>{bubble}</ul>{away}</> };
    Some(Content { title, body })
}

fn mark_kinds_sheet(
    app: &AppContext,
    place: Option<Position>,
    open: &Callback<Option<Sheet>>,
) -> Content {
    let on_kind = open.reform(|kind| Some(Sheet::NewMark(Some(kind))));
    Content {
        title: t!("mark-what").into(),
        body: new_mark::kinds(app, place, &on_kind),
    }
}
