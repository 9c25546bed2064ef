//! The topographic map, with the search drawn over it.

mod extras;
pub mod grid;
mod images;
pub mod legend;
mod markers;
pub mod overlay;
mod palette;
mod style;
pub mod tasks;
mod terrain;
mod trail_lines;
mod trails;

use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;

use js_sys::{Promise, Uint8Array};
use stopa_domain::Position;
use stopa_protocol::{RegionInfo, Shape};
use wasm_bindgen::prelude::*;
use yew::prelude::*;

pub use self::extras::Extras;
pub use self::legend::slope_legend;
use self::overlay::Overlay;
pub use self::style::MapStyle;
pub(crate) use self::terrain::height_at;
pub use self::trail_lines::{FetchedTrails, TrailWindow, Viewport, use_trail_lines};
use crate::language::use_language;
use crate::net::Loader;
use crate::t;
use crate::theme::use_theme;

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

/// Returns the centre of the map that was made last.
pub fn centre() -> Option<Position> {
    serde_json::from_str(&centre_as_json()).ok()
}

/// A part of the world to bring into view. Each new one moves the map once, even if it has the same
/// bounds as the last.
#[derive(Clone)]
pub struct Focus(Rc<[f64; 4]>);

impl Focus {
    /// Returns the focus on a box in degrees: west, south, east and north.
    pub fn new(bounds: [f64; 4]) -> Self {
        Self(Rc::new(bounds))
    }

    /// Returns the focus on the box around `positions`, unless there are none.
    pub fn around(positions: impl Iterator<Item = Position>) -> Option<Self> {
        let ring = positions.map(overlay::lon_lat).collect();
        Shape(vec![vec![ring]]).bounds().map(Self::new)
    }

    /// Returns the focus on one position.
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

/// A click on the map, or Enter pressed at its centre.
#[derive(Clone, PartialEq, serde::Deserialize)]
pub struct Click {
    pub position: Position,
    /// The name of the sector that was clicked.
    pub sector: Option<String>,
    /// Whether Ctrl, Shift or the Meta key was held.
    pub is_adding: bool,
    /// The id of a marker within a finger's reach.
    pub marker: Option<String>,
    /// Whether this is the second of two clicks in quick succession.
    pub is_double: bool,
}

#[derive(Properties, PartialEq)]
pub struct MapProps {
    pub regions: Rc<Vec<RegionInfo>>,
    /// What loads the map's tiles.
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
    /// Called with a handle's index and its new position.
    #[prop_or_default]
    pub on_drop: Callback<(usize, Position)>,
    /// Called at the start, and whenever the map has come to rest.
    #[prop_or_default]
    pub on_move: Callback<Viewport>,
}

/// The props that the JavaScript map calls back.
struct Handlers {
    tiles: Loader,
    on_click: Callback<Click>,
    on_drop: Callback<(usize, Position)>,
    on_move: Callback<Viewport>,
}

impl Handlers {
    fn of(props: &MapProps) -> Self {
        Self {
            tiles: props.tiles.clone(),
            on_click: props.on_click.clone(),
            on_drop: props.on_drop.clone(),
            on_move: props.on_move.clone(),
        }
    }
}

/// Creates the JavaScript map in `container`. It calls whatever `handlers` holds at the time.
fn create_map(
    container: &web_sys::Element,
    options: &str,
    handlers: &Rc<RefCell<Handlers>>,
) -> Result<Rc<StopaMap>, ()> {
    let load_tile = Closure::<dyn Fn(String) -> Promise>::new({
        let handlers = handlers.clone();
        move |route: String| {
            let tile = terrain::load(handlers.borrow().tiles.clone(), route);
            wasm_bindgen_futures::future_to_promise(async {
                Ok(tile.await.map(|bytes| Uint8Array::from(&bytes[..])).into())
            })
        }
    });
    let on_click = Closure::<dyn Fn(String)>::new({
        let handlers = handlers.clone();
        move |json: String| {
            let on_click = handlers.borrow().on_click.clone();
            if let Ok(click) = serde_json::from_str(&json) {
                on_click.emit(click);
            }
        }
    });
    let on_drop = Closure::<dyn Fn(usize, f64, f64)>::new({
        let handlers = handlers.clone();
        move |index: usize, lat: f64, lon: f64| {
            let on_drop = handlers.borrow().on_drop.clone();
            if let Ok(position) = Position::new(lat, lon) {
                on_drop.emit((index, position));
            }
        }
    });
    let on_move = Closure::<dyn Fn(String)>::new({
        let handlers = handlers.clone();
        move |json: String| {
            let on_move = handlers.borrow().on_move.clone();
            if let Ok(viewport) = serde_json::from_str(&json) {
                on_move.emit(viewport);
            }
        }
    });

    let map = StopaMap::new(
        container,
        options,
        load_tile.into_js_value(),
        on_click.into_js_value(),
        on_drop.into_js_value(),
        on_move.into_js_value(),
    );
    map.map(Rc::new).map_err(drop)
}

/// The overlays that have been given to one JavaScript map.
#[derive(Default)]
struct DrawnOverlays {
    /// The address of that map.
    map_id: Option<*const StopaMap>,
    overlays: Vec<Overlay>,
}

impl DrawnOverlays {
    /// Gives `map` the overlays that it does not have yet.
    fn update(&mut self, map: &Rc<StopaMap>, overlays: &[Overlay]) {
        let mut before = std::mem::take(&mut self.overlays);
        let map_id = Some(Rc::as_ptr(map));
        if self.map_id != map_id {
            self.map_id = map_id;
            before.clear();
        }

        for overlay in overlays {
            // Of two that are equal, keep the one whose pieces the map knows by their addresses.
            if let Some(known) = before.iter().find(|&old| old == overlay) {
                self.overlays.push(known.clone());
                continue;
            }
            let json = match before.iter().find(|old| old.source == overlay.source) {
                Some(old) => pieces_json(&old.pieces, &overlay.pieces),
                None => pieces_json(&[], &overlay.pieces),
            };
            map.draw(overlay.source, &json);
            self.overlays.push(overlay.clone());
        }
    }
}

/// Returns JSON with a key for each piece of `new`, and the features of those that `old` lacks.
///
/// A piece's address is its key: the old pieces are still alive, so no new one has the address of
/// any.
fn pieces_json(old: &[Rc<str>], new: &[Rc<str>]) -> String {
    let known: HashSet<_> = old.iter().map(|piece| piece.as_ptr()).collect();
    let entry = |piece: &Rc<str>| {
        let features: &str = if known.contains(&piece.as_ptr()) {
            "null"
        } else {
            piece
        };
        format!("[{},{features}]", piece.as_ptr().addr())
    };
    format!("[{}]", new.iter().map(entry).collect::<Vec<_>>().join(","))
}

/// A MapLibre map of the regions, with overlays. It is made anew when the regions, the style or
/// the theme change.
#[component]
pub fn Map(props: &MapProps) -> Html {
    let container = use_node_ref();
    let map = use_state(|| None::<Result<Rc<StopaMap>, ()>>);
    let drawn = use_mut_ref(DrawnOverlays::default);
    // The map outlives renders, and must always call the latest callbacks.
    let handlers = use_mut_ref(|| Handlers::of(props));
    handlers.replace(Handlers::of(props));
    terrain::set_shown(&props.regions, &props.tiles);
    let theme = use_theme();

    // The map's own buttons get their texts when it is made.
    let language = use_language();
    use_effect_with((props.regions.clone(), props.style, theme, language), {
        let container = container.clone();
        let map = map.setter();
        let focus = props.focus.clone();
        move |(regions, style, theme, _)| {
            let options =
                style::options(regions, *style, *theme, focus.map(|focus| *focus.0)).to_string();
            let element = container.cast::<web_sys::Element>();
            let created = element.map(|element| create_map(&element, &options, &handlers));
            map.set(created.clone());
            move || {
                if let Some(Ok(map)) = created {
                    map.remove();
                }
            }
        }
    });

    let live = (*map).clone().and_then(Result::ok);
    // The effects below depend on it, so that they run again for a new map.
    let map_id = live.as_ref().map(Rc::as_ptr);
    use_effect_with((map_id, props.overlays.clone()), {
        let live = live.clone();
        move |(_, overlays)| {
            if let Some(map) = live {
                drawn.borrow_mut().update(&map, overlays);
            }
        }
    });
    use_effect_with((map_id, props.extras.clone()), {
        let live = live.clone();
        move |(_, extras)| {
            if let Some(map) = live {
                map.set_extras(&extras.json(theme));
            }
        }
    });
    use_effect_with((map_id, props.handles.clone()), {
        let live = live.clone();
        move |(_, handles)| {
            if let Some(map) = live {
                map.set_handles(&serde_json::json!(handles).to_string());
            }
        }
    });
    // A map that is made anew stays where the last one was.
    use_effect_with(
        (map_id.is_some(), props.focus.clone()),
        move |(_, focus)| {
            if let Some(map) = live
                && let Some(focus) = focus
            {
                let [west, south, east, north] = *focus.0;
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
