//! The search box on the map, the card of the place that is pointed at, and the unit's own objects.

use std::rc::Rc;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{FoundPlace, Object, ObjectImport, ObjectProblem};
use stopa_ui::controls::{Field, setter};
use stopa_ui::map::overlay::Marker;
use stopa_ui::map::{Click, Focus};
use stopa_ui::places::{InWords, PlaceBox};
use stopa_ui::{browser, net, t};
use web_sys::File;
use yew::prelude::*;

use super::tools;
use crate::desk::{Desk, Pointed, Tool, use_polled_shared};
use crate::files::{self, picker};
use crate::steps::tool_button;

const OBJECTS_EVERY_MS: u32 = 15_000;
const PROBLEMS_LISTED: usize = 50;

#[hook]
pub fn use_objects(desk: &Desk) -> Rc<Vec<Object>> {
    let route = desk
        .work
        .look
        .shows_objects
        .then(|| format!("/objects?after={}", desk.work.objects_changed));
    use_polled_shared(&desk.api, route, OBJECTS_EVERY_MS).unwrap_or_default()
}

pub fn markers(desk: &Desk, objects: &[Object]) -> Vec<Marker> {
    let own = objects.iter().map(|object| Marker {
        id: Some(object.id.to_string()),
        ..Marker::new(object.position, object.name.clone(), "#4b3b8f")
    });
    own.chain(
        desk.work
            .pointed
            .iter()
            .filter(|own| own.object.is_none())
            .map(|own| Marker::pointer(own.position, own.name.clone())),
    )
    .collect()
}

/// A click on an object points at it. Any other goes to the tools.
pub fn on_click(desk: &Desk, objects: Rc<Vec<Object>>) -> Callback<Click> {
    desk.on(move |desk, click: Click| {
        match objects
            .iter()
            .find(|object| click.marker == Some(object.id.to_string()))
            .cloned()
        {
            Some(Object { id, name, position }) if tools::current(desk).is_none() => {
                desk.change(move |work| {
                    work.pointed = Some(Pointed {
                        position,
                        name,
                        object: Some(id),
                    })
                })
            }
            _ => tools::click(desk, click),
        }
    })
}

/// With a tool in hand that needs one point, a result serves as the click.
pub fn search_box(desk: &Desk) -> Html {
    let on_choose = desk.on(|desk, (place, position): (FoundPlace, Position)| {
        desk.change(move |work| work.focus = Some(Focus::on(position)));
        if let Some(tool) = desk.work.tool.filter(|tool| tool.least_points() == 1) {
            return tools::finish(desk, tool, vec![position]);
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
        desk.change(move |work| {
            work.look.shows_objects |= object.is_some();
            work.pointed = Some(Pointed {
                position,
                name,
                object,
            });
        });
    });
    html! { <div class="unlabelled"><PlaceBox name="locate" label={t!("find-a-place")} on_candidates={desk.on_candidates()} {on_choose} /></div> }
}

fn changed(desk: &Desk, pointed: Option<Pointed>) {
    desk.change(|work| {
        work.pointed = pointed;
        work.look.shows_objects = true;
        work.objects_changed = work.objects_changed + 1;
    });
}

pub fn save(
    desk: &Desk,
    Pointed {
        position,
        name,
        object,
    }: Pointed,
) {
    let id = object.unwrap_or_else(browser::new_id);
    let request = desk.api.send(
        "PUT",
        "/objects".into(),
        &Object {
            id,
            name: name.clone(),
            position,
        },
    );
    desk.ask(request, move |desk, ()| {
        changed(
            desk,
            Some(Pointed {
                position,
                name,
                object: Some(id),
            }),
        )
    });
}

pub fn card(desk: &Desk) -> Html {
    let Some(
        pointed @ Pointed {
            position, object, ..
        },
    ) = desk.work.pointed.clone()
    else {
        return Html::default();
    };
    let use_as = |tool, label: String| html! { <button onclick={desk.on(move |desk, _| tools::finish(desk, tool, vec![position]))}>{label}</button> };
    let (name, on_commit) = (
        pointed.name.clone(),
        desk.on(move |desk, name| {
            save(
                desk,
                Pointed {
                    name,
                    ..pointed.clone()
                },
            )
        }),
    );
    let remove = move |desk: &Desk, _| {
        object.into_iter().for_each(|id| {
            desk.ask(
                desk.api.send("DELETE", format!("/objects/{id}"), &()),
                |desk, ()| changed(desk, None),
            )
        })
    };
    html! {
        <div class="card pointed">
            <div class="row fields">
                <p class="grow"><strong><InWords {position} /></strong><br /><small>{desk.work.look.system.write(position)}</small></p>
                <button aria-label={t!("close")} onclick={desk.on_click(|work| work.pointed = None)}>{"✕"}</button>
            </div>
            <details open={object.is_some() || !name.is_empty()}>
                <summary><small>{t!("use-this-place")}</small></summary>
                <div class="stack">
                    <div class="row tools" key="uses">
                        if desk.search().is_some_and(|search| search.is_open()) {
                            {use_as(Tool::SightingPoint, t!("use-as-sighting"))}
                            {use_as(Tool::MeetingPoint, t!("meet-here"))}
                        }
                        if object.is_some() {
                            {tool_button(desk, Tool::MoveObject, t!("move-object"))}
                            <button onclick={desk.on(remove)}>{t!("remove")}</button>
                        }
                    </div>
                    <Field key={position.to_string()} name="object" label={if object.is_some() { t!("object-name") } else { t!("save-as-object") }}
                        placeholder={t!("object-name")} value={if object.is_some() { name } else { String::new() }} {on_commit} />
                </div>
            </details>
        </div>
    }
}

#[component]
pub fn ObjectFiles(desk: &Desk) -> Html {
    let outcome = use_state(|| None::<ObjectImport>);
    let on_done = setter(&outcome);
    let import = desk.on(move |desk, mut files: Vec<File>| {
        let (Some(file), on_done) = (files.pop(), on_done.clone()) else {
            return;
        };
        desk.wait(
            t!("uploading"),
            desk.api.upload("POST", "/objects.csv".into(), file),
            move |desk, import| {
                on_done.emit(Some(import));
                changed(desk, None);
            },
        );
    });
    let export = desk.on(|desk, _| {
        let token = desk.api.token.clone();
        desk.ask(
            async move { net::file("objects.csv", &token).await },
            |_, (name, content)| _ = files::save(&name, &content),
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
                {outcome.as_ref().map(|own| match &own.problems[..] {
                    [] => html! { <p class="notice" role="status">{t!("objects-imported", added = own.added, known = own.known)}</p> },
                    problems => html! { <div class="notice failure" role="alert">{t!("roster-faulty")}<ul>{for problems.iter().take(PROBLEMS_LISTED).map(problem)}</ul></div> },
                })}
            </div>
        </details>
    }
}
