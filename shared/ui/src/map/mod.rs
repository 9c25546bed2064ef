//! The topographic map, with the search drawn over it.

pub mod overlay;
mod style;

use std::rc::Rc;

use futures::future::LocalBoxFuture;
use js_sys::{Promise, Uint8Array};
use stopa_domain::Position;
use stopa_protocol::RegionInfo;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

use self::overlay::Overlay;
use crate::t;

#[wasm_bindgen(raw_module = "./map.js")]
extern "C" {
    type StopaMap;

    #[wasm_bindgen(constructor, catch)]
    fn new(
        container: &web_sys::Element,
        options: &str,
        load_tile: JsValue,
        on_click: JsValue,
    ) -> Result<StopaMap, JsValue>;
    #[wasm_bindgen(method)]
    fn draw(this: &StopaMap, source: &str, geojson: &str);
    #[wasm_bindgen(method)]
    fn show(this: &StopaMap, west: f64, south: f64, east: f64, north: f64);
    #[wasm_bindgen(method)]
    fn remove(this: &StopaMap);
}

/// Gets a tile by its route below `/tiles/`.
pub type TileLoader = Callback<String, LocalBoxFuture<'static, Option<Vec<u8>>>>;

/// A part of the world to bring into view: west, south, east and north. Each new `Rc` moves the map once.
#[derive(Clone)]
pub struct Focus(Rc<[f64; 4]>);

impl Focus {
    pub fn new(bounds: [f64; 4]) -> Self {
        Self(Rc::new(bounds))
    }

    pub fn on(position: Position) -> Self {
        Self::new([position.lon(), position.lat(), position.lon(), position.lat()])
    }
}

impl PartialEq for Focus {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Clone, PartialEq)]
pub struct Click {
    pub position: Position,
    pub sector: Option<String>,
}

#[derive(Properties, PartialEq)]
pub struct MapProps {
    pub regions: Rc<Vec<RegionInfo>>,
    pub tiles: TileLoader,
    pub overlays: Vec<Overlay>,
    pub focus: Option<Focus>,
    #[prop_or_default]
    pub on_click: Callback<Click>,
    #[prop_or_default]
    pub class: Classes,
}

#[component]
pub fn Map(props: &MapProps) -> Html {
    let (container, map, drawn) =
        (use_node_ref(), use_state(|| None::<Result<Rc<StopaMap>, ()>>), use_mut_ref(Vec::new));
    // The map outlives renders, and must always call the latest callbacks.
    let handlers = use_mut_ref(|| (props.tiles.clone(), props.on_click.clone()));
    handlers.replace((props.tiles.clone(), props.on_click.clone()));

    use_effect_with(props.regions.clone(), {
        let (container, map, focus) = (container.clone(), map.setter(), props.focus.clone());
        move |regions| {
            let for_tiles = handlers.clone();
            let load_tile = Closure::<dyn Fn(String) -> Promise>::new(move |route| {
                let tile = for_tiles.borrow().0.emit(route);
                wasm_bindgen_futures::future_to_promise(async {
                    Ok(tile.await.map(|bytes| Uint8Array::from(&bytes[..])).into())
                })
            });
            let on_click = Closure::<dyn Fn(f64, f64, Option<String>)>::new(move |lat, lon, sector| {
                let on_click = handlers.borrow().1.clone();
                Position::new(lat, lon)
                    .into_iter()
                    .for_each(|position| on_click.emit(Click { position, sector: Option::clone(&sector) }));
            });
            let options = style::options(regions, focus.map(|focus| *focus.0)).to_string();
            let made = container
                .cast()
                .map(|element| StopaMap::new(&element, &options, load_tile.into_js_value(), on_click.into_js_value()));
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
            let current: Vec<_> = overlays.iter().map(|overlay| (*identity, overlay.clone())).collect();
            let before = drawn.replace(current.clone());
            current
                .iter()
                .filter(|entry| !before.contains(entry))
                .for_each(|(_, overlay)| map.draw(overlay.source, &overlay.geojson));
        }
    });
    use_effect_with((identity, props.focus.clone()), move |(_, focus)| {
        if let Some((map, [west, south, east, north])) = live.zip(focus.as_ref().map(|focus| *focus.0)) {
            map.show(west, south, east, north);
        }
    });
    html! {
        <div class={classes!("map-frame", props.class.clone())}>
            <div class="map" ref={container} />
            {matches!(*map, Some(Err(()))).then(|| crate::controls::failure(t!("map-failed")))}
        </div>
    }
}
