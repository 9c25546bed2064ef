//! The topographic map, with the search drawn over it.

mod extras;
pub mod grid;
pub mod overlay;
mod style;
mod trail_lines;
mod trails;

use std::collections::HashSet;
use std::rc::Rc;

use js_sys::{Promise, Uint8Array};
use stopa_domain::Position;
use stopa_protocol::{RegionInfo, Shape};
use wasm_bindgen::prelude::*;
use yew::prelude::*;

pub use self::extras::Extras;
use self::overlay::Overlay;
pub use self::style::MapStyle;
pub use self::trail_lines::{FetchedTrails, TrailWindow, Viewport, use_trail_lines};
use crate::net::Loader;
use crate::t;

#[wasm_bindgen(raw_module = "./map.js")]
extern "C" {
    #[wasm_bindgen(js_name = centre)]
    fn centre_as_json() -> String;

    type StopaMap;

    #[wasm_bindgen(constructor, catch)]
    fn new(
        container: &web_sys::Element,
        options: &str,
        load_tile: JsValue,
        on_click: JsValue,
        on_drop: JsValue,
        on_move: JsValue,
    ) -> Result<StopaMap, JsValue>;
    #[wasm_bindgen(method)]
    fn draw(this: &StopaMap, source: &str, pieces: &str);
    #[wasm_bindgen(method)]
    fn show(this: &StopaMap, west: f64, south: f64, east: f64, north: f64);
    #[wasm_bindgen(method)]
    fn remove(this: &StopaMap);
    #[wasm_bindgen(method, js_name = setExtras)]
    fn set_extras(this: &StopaMap, json: &str);
    #[wasm_bindgen(method, js_name = setHandles)]
    fn set_handles(this: &StopaMap, json: &str);
}

pub fn centre() -> Option<Position> {
    serde_json::from_str(&centre_as_json()).ok()
}

/// A part of the world to bring into view: west, south, east and north. Each new `Rc` moves the map once.
#[derive(Clone)]
pub struct Focus(Rc<[f64; 4]>);

impl Focus {
    pub fn new(bounds: [f64; 4]) -> Self {
        Self(Rc::new(bounds))
    }

    pub fn around(positions: impl Iterator<Item = Position>) -> Option<Self> {
        Shape(vec![vec![
            positions.map(|own| [own.lon(), own.lat()]).collect(),
        ]])
        .bounds()
        .map(Self::new)
    }

    pub fn on(position: Position) -> Self {
        Self::new([
            position.lon(),
            position.lat(),
            position.lon(),
            position.lat(),
        ])
    }
}

impl PartialEq for Focus {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Clone, PartialEq, serde::Deserialize)]
pub struct Click {
    pub position: Position,
    pub sector: Option<String>,
    /// With Ctrl or Shift held.
    pub is_adding: bool,
    /// The id of a marker within a finger's reach.
    pub marker: Option<String>,
    /// The second of two in quick succession.
    pub is_double: bool,
}

#[derive(Properties, PartialEq)]
pub struct MapProps {
    pub regions: Rc<Vec<RegionInfo>>,
    pub tiles: Loader,
    #[prop_or_default]
    pub style: MapStyle,
    pub overlays: Vec<Overlay>,
    pub focus: Option<Focus>,
    #[prop_or_default]
    pub on_click: Callback<Click>,
    #[prop_or_default]
    pub class: Classes,
    #[prop_or_default]
    pub extras: Extras,
    /// Points that can be dragged.
    #[prop_or_default]
    pub handles: Vec<Position>,
    /// Given a handle's index and its new place.
    #[prop_or_default]
    pub on_drop: Callback<(usize, Position)>,
    /// At the start, and when the map has come to rest.
    #[prop_or_default]
    pub on_move: Callback<Viewport>,
}

/// JSON with a key for each piece, and the features of those that are new. A piece's address is its key: the old
/// pieces are still alive, so no new one has the address of any.
fn changes(old: &[Rc<str>], new: &[Rc<str>]) -> String {
    let known: HashSet<_> = old.iter().map(|piece| piece.as_ptr()).collect();
    let entry = |piece: &Rc<str>| {
        format!(
            "[{},{}]",
            piece.as_ptr().addr(),
            if known.contains(&piece.as_ptr()) {
                "null"
            } else {
                piece
            }
        )
    };
    format!("[{}]", new.iter().map(entry).collect::<Vec<_>>().join(","))
}

#[component]
pub fn Map(props: &MapProps) -> Html {
    let container = use_node_ref();
    let map = use_state(|| None::<Result<Rc<StopaMap>, ()>>);
    let drawn = use_mut_ref(Vec::new);
    let latest = || {
        (
            props.tiles.clone(),
            props.on_click.clone(),
            props.on_drop.clone(),
            props.on_move.clone(),
        )
    };
    // The map outlives renders, and must always call the latest callbacks.
    let handlers = use_mut_ref(latest);
    handlers.replace(latest());

    use_effect_with((props.regions.clone(), props.style), {
        let container = container.clone();
        let map = map.setter();
        let focus = props.focus.clone();
        move |(regions, style)| {
            let for_tiles = handlers.clone();
            let for_drops = handlers.clone();
            let for_moves = handlers.clone();
            let on_move = Closure::<dyn Fn(String)>::new(move |json: String| {
                let on_move = for_moves.borrow().3.clone();
                if let Ok(viewport) = serde_json::from_str(&json) {
                    on_move.emit(viewport);
                }
            });
            let load_tile = Closure::<dyn Fn(String) -> Promise>::new(move |route| {
                let tile = for_tiles.borrow().0.emit(route);
                wasm_bindgen_futures::future_to_promise(async {
                    Ok(tile.await.map(|bytes| Uint8Array::from(&bytes[..])).into())
                })
            });
            let on_click = Closure::<dyn Fn(String)>::new(move |json: String| {
                let on_click = handlers.borrow().1.clone();
                serde_json::from_str(&json)
                    .into_iter()
                    .for_each(|click| on_click.emit(click));
            });
            let on_drop = Closure::<dyn Fn(usize, f64, f64)>::new(move |index, lat, lon| {
                let on_drop = for_drops.borrow().2.clone();
                Position::new(lat, lon)
                    .into_iter()
                    .for_each(|position| on_drop.emit((index, position)));
            });
            let options = style::options(regions, *style, focus.map(|focus| *focus.0)).to_string();
            let made = container.cast().map(|element| {
                StopaMap::new(
                    &element,
                    &options,
                    load_tile.into_js_value(),
                    on_click.into_js_value(),
                    on_drop.into_js_value(),
                    on_move.into_js_value(),
                )
            });
            let made = made.map(|outcome| outcome.map(Rc::new).map_err(drop));
            map.set(made.clone());
            move || made.into_iter().flatten().for_each(|map| map.remove())
        }
    });

    let live = (*map).clone().and_then(Result::ok);
    let identity = live.as_ref().map(Rc::as_ptr);
    use_effect_with((identity, props.overlays.clone()), {
        let live = live.clone();
        move |(identity, overlays)| {
            let Some(map) = live else { return };
            let before: Vec<_> = drawn.take();
            // Of two that are equal, the one that the map knows.
            let known = |entry| {
                before
                    .iter()
                    .find(|own| **own == entry)
                    .cloned()
                    .unwrap_or(entry)
            };
            let current: Vec<_> = overlays
                .iter()
                .map(|overlay| known((*identity, overlay.clone())))
                .collect();
            drawn.replace(current.clone());
            for (_, overlay) in current.iter().filter(|entry| !before.contains(entry)) {
                let old = before
                    .iter()
                    .find(|(on, own)| on == identity && own.source == overlay.source);
                map.draw(
                    overlay.source,
                    &changes(old.map_or(&[], |(_, own)| &own.pieces), &overlay.pieces),
                );
            }
        }
    });
    let for_extras = live.clone();
    let for_handles = live.clone();
    use_effect_with((identity, props.extras.clone()), move |(_, extras)| {
        for_extras
            .iter()
            .for_each(|map| map.set_extras(&extras.json()))
    });
    use_effect_with((identity, props.handles.clone()), move |(_, handles)| {
        for_handles
            .iter()
            .for_each(|map| map.set_handles(&serde_json::json!(handles).to_string()))
    });
    // A map that is made anew stays where the last one was.
    use_effect_with(
        (identity.is_some(), props.focus.clone()),
        move |(_, focus)| {
            if let Some((map, [west, south, east, north])) =
                live.zip(focus.as_ref().map(|focus| *focus.0))
            {
                map.show(west, south, east, north);
            }
        },
    );
    html! {
        <div class={classes!("map-frame", props.class.clone())}>
            <div class="map" ref={container} />
            {matches!(*map, Some(Err(()))).then(|| crate::controls::failure(t!("map-failed")))}
        </div>
    }
}
