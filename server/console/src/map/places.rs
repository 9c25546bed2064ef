//! The search box on the map, the card of the place that is pointed at, and the unit's own objects.

use std::rc::Rc;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::requests::{
    DownloadObjects, ImportObjects, ListObjects, RemoveObject, SaveObject,
};
use stopa_protocol::{FoundPlace, Object, ObjectImport, ObjectProblem};
use stopa_ui::controls::{Field, setter};
use stopa_ui::map::Click;
use stopa_ui::map::overlay::Marker;
use stopa_ui::places::{InWords, PlaceBox};
use stopa_ui::{browser, t};
use web_sys::File;
use yew::prelude::*;

use super::tools;
use crate::context::{ConsoleContext, use_polled_shared};
use crate::files::{self, picker};
use crate::state::{MapAction, PointedPlace, Tool};
use crate::steps::tool_button;

const OBJECT_COLOUR: &str = "#4b3b8f";
const OBJECTS_EVERY_MS: u32 = 15_000;
const MAX_PROBLEMS_LISTED: usize = 50;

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
    let object_marker = |object: &Object| Marker {
        id: Some(object.id.to_string()),
        ..Marker::new(object.position, object.name.clone(), OBJECT_COLOUR)
    };
    let mut markers: Vec<_> = objects.iter().map(object_marker).collect();
    if let Some(pointed) = &console.ui.map.pointed
        && pointed.object.is_none()
    {
        markers.push(Marker::pointer(pointed.position, pointed.name.clone()));
    }
    markers
}

/// Returns the map's click handler. A click on an object points at it, and any other goes to the
/// tools.
pub fn on_click(console: &ConsoleContext, objects: Rc<Vec<Object>>) -> Callback<Click> {
    console.callback(move |console, click: Click| {
        match objects
            .iter()
            .find(|object| click.marker == Some(object.id.to_string()))
            .cloned()
        {
            Some(Object { id, name, position }) if tools::current(console).is_none() => {
                let place = PointedPlace {
                    position,
                    name,
                    object: Some(id),
                };
                console.dispatch(MapAction::SetPointed(Some(place)));
            }
            _ => tools::click(console, click),
        }
    })
}

/// Draws the box that finds a place. If the active tool needs one point, a result serves as its
/// click.
pub fn search_box(console: &ConsoleContext) -> Html {
    let on_choose = console.callback(|console, (place, position): (FoundPlace, Position)| {
        console.dispatch(MapAction::FocusOn(position));
        if let Some(tool) = console
            .ui
            .tools
            .active
            .filter(|tool| tool.min_points() == 1)
        {
            return tools::finish(console, tool, vec![position]);
        }
        let object = place
            .code
            .parse()
            .ok()
            .filter(|_| place.kind == PlaceKind::Object);
        let name = if place.kind == PlaceKind::Coordinates {
            String::new()
        } else {
            place.name
        };
        console.dispatch(MapAction::PointAtResult(PointedPlace {
            position,
            name,
            object,
        }));
    });
    html! { <div class="unlabelled"><PlaceBox name="locate" label={t!("find-a-place")} on_candidates={console.on_action(MapAction::ShowCandidates)} {on_choose} /></div> }
}

/// Saves a place as one of the unit's objects, or changes the object that it is.
pub fn save(
    console: &ConsoleContext,
    PointedPlace {
        position,
        name,
        object,
    }: PointedPlace,
) {
    let id = object.unwrap_or_else(browser::new_id);
    let request = console.api.send(
        SaveObject {},
        &Object {
            id,
            name: name.clone(),
            position,
        },
    );
    console.spawn_request(request, move |console, ()| {
        let saved = PointedPlace {
            position,
            name,
            object: Some(id),
        };
        console.dispatch(MapAction::ObjectsChanged(Some(saved)));
    });
}

/// Draws the card of the pointed place, with what it can be used as.
pub fn card(console: &ConsoleContext) -> Html {
    let Some(PointedPlace {
        position,
        name,
        object,
    }) = console.ui.map.pointed.clone()
    else {
        return Html::default();
    };
    let use_as = |tool, label: String| html! { <button onclick={console.callback(move |console, _| tools::finish(console, tool, vec![position]))}>{label}</button> };
    let on_commit = console.callback(move |console, name: String| {
        save(
            console,
            PointedPlace {
                position,
                name,
                object,
            },
        );
    });
    let remove = move |console: &ConsoleContext, _: MouseEvent| {
        let Some(id) = object else { return };
        let answer = console.api.send(RemoveObject { object: id }, &());
        console.spawn_request(answer, |console, ()| {
            console.dispatch(MapAction::ObjectsChanged(None))
        });
    };
    html! {
        <div class="card pointed">
            <div class="row fields">
                <p class="grow"><strong><InWords {position} /></strong><br /><small>{console.ui.options.system.write(position)}</small></p>
                <button aria-label={t!("close")} onclick={console.on_click(MapAction::SetPointed(None))}>{"✕"}</button>
            </div>
            <details open={object.is_some() || !name.is_empty()}>
                <summary><small>{t!("use-this-place")}</small></summary>
                <div class="stack">
                    <div class="row tools" key="uses">
                        if console.search().is_some_and(|search| search.is_open()) {
                            {use_as(Tool::SightingPoint, t!("use-as-sighting"))}
                            {use_as(Tool::MeetingPoint, t!("meet-here"))}
                        }
                        if object.is_some() {
                            {tool_button(console, Tool::MoveObject, t!("move-object"))}
                            <button onclick={console.callback(remove)}>{t!("remove")}</button>
                        }
                    </div>
                    <Field key={position.to_string()} name="object" label={if object.is_some() { t!("object-name") } else { t!("save-as-object") }}
                        placeholder={t!("object-name")} value={if object.is_some() { name } else { String::new() }} {on_commit} />
                </div>
            </details>
        </div>
    }
}

/// The import and the export of the unit's objects as CSV.
#[component]
pub fn ObjectFiles(console: &ConsoleContext) -> Html {
    let outcome = use_state(|| None::<ObjectImport>);
    let on_done = setter(&outcome);
    let import = console.callback(move |console, mut files: Vec<File>| {
        let Some(file) = files.pop() else { return };
        let on_done = on_done.clone();
        console.spawn_with_progress(
            t!("uploading"),
            console.api.upload(ImportObjects {}, file),
            move |console, import| {
                on_done.emit(Some(import));
                console.dispatch(MapAction::ObjectsChanged(None));
            },
        );
    });
    let export = console.callback(|console, _| {
        console.spawn_request(
            console.api.download(DownloadObjects {}),
            |_, (name, content)| {
                files::save(&name, &content);
            },
        );
    });
    let problem = |ObjectProblem { row, coordinates }: &ObjectProblem| {
        let cause = coordinates.as_deref().map_or_else(
            || t!("object-fault-name"),
            |value| t!("object-fault-coordinates", value = value),
        );
        html! { <li>{t!("in-row", row = *row, cause = cause)}</li> }
    };
    html! {
        <details class="objects">
            <summary>{t!("objects-as-csv")}</summary>
            <div class="stack">
                <div class="row tools">{picker("objects", t!("import-roster"), ".csv,.txt", false, import)}<button onclick={export}>{t!("export-roster")}</button></div>
                <p class="hint">{t!("objects-hint")}</p>
                {outcome.as_ref().map(|import| match &import.problems[..] {
                    [] => html! { <p class="notice" role="status">{t!("objects-imported", added = import.added, known = import.known)}</p> },
                    problems => html! { <div class="notice failure" role="alert">{t!("roster-faulty")}<ul>{for problems.iter().take(MAX_PROBLEMS_LISTED).map(problem)}</ul></div> },
                })}
            </div>
        </details>
    }
}
