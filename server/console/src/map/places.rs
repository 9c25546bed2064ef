//! The card of the place that is pointed at, and the unit's own objects.

use std::rc::Rc;

use stopa_domain::{ObjectId, Position};
use stopa_protocol::requests::{ChangeObject, ListObjects, RemoveObject, SaveObject};
use stopa_protocol::{Object, ObjectChange, Place};
use stopa_ui::controls::{Button, ButtonKind, Field};
use stopa_ui::map::Click;
use stopa_ui::map::overlay::{Marker, Symbol};
use stopa_ui::places::{Height, InWords};
use stopa_ui::{browser, icon, t};
use yew::prelude::*;

use super::tools;
use crate::context::{ConsoleContext, use_polled_shared};
use crate::state::{MapAction, PointedPlace, Tool};
use crate::steps::tool_button;

const OBJECT_COLOUR: &str = "#4b3b8f";
const OBJECTS_EVERY_MS: u32 = 15_000;

/// Polls the unit's objects while the map shows them.
#[hook]
pub fn use_objects(console: &ConsoleContext) -> Rc<Vec<Object>> {
    let request = console.ui.options.shows_objects.then_some(ListObjects {
        after: console.ui.map.object_changes,
    });
    use_polled_shared(&console.api, request, OBJECTS_EVERY_MS).unwrap_or_default()
}

/// Returns the markers of the objects, and of the pointed place unless that is one of them.
pub fn markers(console: &ConsoleContext, objects: &[Object]) -> Vec<Marker> {
    let pointed = console.ui.map.pointed.as_ref();
    let object_marker = |object: &Object| Marker {
        id: Some(object.id.to_string()),
        symbol: Symbol::Object,
        is_selected: pointed.is_some_and(|pointed| pointed.object == Some(object.id)),
        ..Marker::new(object.position, object.name.clone(), OBJECT_COLOUR)
    };
    let mut markers: Vec<_> = objects.iter().map(object_marker).collect();
    if let Some(pointed) = pointed.filter(|pointed| pointed.object.is_none()) {
        markers.push(Marker::pointer(pointed.position, pointed.name.clone()));
    }
    markers
}

/// Returns the map's click handler. A click on an object points at it, and any other goes to the
/// tools.
pub fn on_click(console: &ConsoleContext, objects: Rc<Vec<Object>>) -> Callback<Click> {
    console.callback(move |console, click: Click| {
        let clicked = objects
            .iter()
            .find(|object| click.marker == Some(object.id.to_string()));
        match clicked {
            Some(object) if tools::current(console).is_none() => {
                console.dispatch(MapAction::SetPointed(Some(object.clone().into())));
            }
            _ => tools::click(console, click),
        }
    })
}

/// Saves a new object, or brings back one that was removed.
fn add_object(console: &ConsoleContext, object: Object) {
    let added = object.clone();
    console.save_then(SaveObject {}, &object, |console, ()| {
        console.dispatch(MapAction::ObjectAdded(added));
    });
}

fn change_object(console: &ConsoleContext, object: ObjectId, change: &ObjectChange) {
    console.save_then(ChangeObject { object }, change, |console, ()| {
        console.dispatch(MapAction::ObjectsChanged);
    });
}

/// Moves the object whose card is open.
pub fn move_object(console: &ConsoleContext, position: Position) {
    let pointed = console.ui.map.pointed.as_ref();
    if let Some(object) = pointed.and_then(|pointed| pointed.object) {
        let change = ObjectChange {
            name: None,
            position: Some(position),
        };
        change_object(console, object, &change);
    }
}

/// Removes an object, and offers to undo that.
fn remove_object(console: &ConsoleContext, object: Object) {
    let request = RemoveObject { object: object.id };
    console.save_then(request, &(), move |console, ()| {
        console.dispatch(MapAction::ObjectRemoved(object.id));
        let text = t!("object-removed", name = object.name.as_str());
        let undo = console.callback(move |console, ()| add_object(console, object.clone()));
        console.offer_undo(text, undo);
    });
}

/// Draws the buttons that make a position a mark, a sighting or the meeting point, unless it is one already.
fn uses(console: &ConsoleContext, position: Position) -> Html {
    let Some(search) = console.search().filter(|search| search.is_open()) else {
        return Html::default();
    };
    let is_sighting = console.plan_input().is_some_and(|input| {
        let mut sightings = input.sightings.iter();
        sightings.any(|sighting| sighting.place == Place::Point(position))
    });
    let use_as = |tool: Tool| {
        console.callback(move |console, _: MouseEvent| tools::finish(console, tool, vec![position]))
    };
    html! {
        <div class="row">
            <Button label={t!("mark-add")} icon={icon!("map-pin-plus")} onclick={use_as(Tool::Mark)} />
            <Button label={t!("use-as-sighting")} icon={icon!("eye")} disabled={is_sighting}
                onclick={use_as(Tool::SightingPoint)} />
            <Button label={t!("meet-here")} icon={icon!("flag")}
                disabled={search.details.meeting_point == Some(position)}
                onclick={use_as(Tool::MeetingPoint)} />
        </div>
    }
}

/// Draws the card of the pointed place, if there is one.
pub fn card(console: &ConsoleContext, objects: &[Object]) -> Html {
    let Some(pointed) = &console.ui.map.pointed else {
        return Html::default();
    };
    // Someone else may have changed the object since it was clicked.
    let stored = objects
        .iter()
        .find(|object| Some(object.id) == pointed.object);
    let place = stored.map_or_else(|| pointed.clone(), |object| object.clone().into());
    html! { <PlaceCard key={pointed.position.to_string()} console={console.clone()} {place} /> }
}

#[derive(Properties, PartialEq)]
struct PlaceCardProps {
    console: ConsoleContext,
    place: PointedPlace,
}

/// A place in words, its height and its coordinates, with what it can be used as.
#[component]
fn PlaceCard(PlaceCardProps { console, place }: &PlaceCardProps) -> Html {
    // The card has one id, so that a name that is mended before it is saved makes no second object.
    let new_id = *use_memo((), |()| browser::new_id::<ObjectId>());
    let position = place.position;
    let object = place.object.map(|id| Object {
        id,
        name: place.name.clone(),
        position,
    });

    let object_id = place.object;
    let on_commit = console.callback(move |console, name: String| match object_id {
        Some(id) => {
            let change = ObjectChange {
                name: Some(name),
                position: None,
            };
            change_object(console, id, &change);
        }
        None if name.trim().is_empty() => {}
        None => {
            let id = new_id;
            add_object(console, Object { id, name, position });
        }
    });
    let (label, value) = match &object {
        Some(object) => (t!("object-name"), object.name.clone()),
        None => (t!("save-as-object"), String::new()),
    };
    let object_buttons = object.map(|object| {
        let onclick = console.callback(move |console, _| remove_object(console, object.clone()));
        html! {
            <div class="row">
                {tool_button(console, Tool::MoveObject, t!("move-object"))}
                <Button label={t!("remove-object")} icon={icon!("trash-2")} {onclick} />
            </div>
        }
    });

    html! {
        <section class="card pointed" aria-label={t!("pointed-place")}>
            <header>
                <p class="grow">
                    <strong><InWords {position} /></strong>
                    <small><Height {position} /></small>
                    <small>{console.ui.options.system.write(position)}</small>
                </p>
                <Button label={t!("close")} icon={icon!("x")} hides_label=true kind={ButtonKind::Quiet}
                    onclick={console.on_click(MapAction::SetPointed(None))} />
            </header>
            <details open={!place.name.is_empty()}>
                <summary>{t!("use-this-place")}</summary>
                <div class="stack">
                    {uses(console, position)}
                    <Field name="object" {label} {value} placeholder={t!("object-name")} {on_commit} />
                    {object_buttons.unwrap_or_default()}
                </div>
            </details>
        </section>
    }
}
