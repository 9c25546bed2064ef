//! A browser's offline maps, in its cache storage and IndexedDB.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use js_sys::{Array, Uint8Array};
use stopa_sync::atlas::{INDEX, Maps, Shelf};
use stopa_sync::{Update, View};
use stopa_ui::net;
use wasm_bindgen::prelude::*;
use yew::Callback;

const LONGEST_DOWNLOAD_MS: u32 = 600_000;

#[wasm_bindgen(raw_module = "./shelf.js")]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn get(key: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn put(key: &str, content: Uint8Array) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_name = getIndex)]
    async fn get_index(key: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = putIndex)]
    async fn put_index(key: &str, content: Uint8Array) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    async fn remove(key: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    async fn keys() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn outside(url: &str) -> Result<JsValue, JsValue>;
}

pub struct Cache {
    pub view: Rc<RefCell<View>>,
    pub on_update: Callback<Update>,
}

fn bytes(answer: Result<JsValue, JsValue>) -> Option<Vec<u8>> {
    Some(answer.ok()?.dyn_into::<Uint8Array>().ok()?.to_vec())
}

impl Shelf for Cache {
    async fn get(&self, key: &str) -> Option<Vec<u8>> {
        bytes(if key == INDEX {
            get_index(key).await
        } else {
            get(key).await
        })
    }

    async fn put(&self, key: &str, content: &[u8]) -> Result<(), String> {
        let content = content.into();
        if key == INDEX {
            put_index(key, content).await
        } else {
            put(key, content).await
        }
        .map_err(super::cause)
    }

    async fn remove(&self, key: &str) {
        remove(key).await.ok();
    }

    async fn keys(&self) -> Vec<String> {
        keys()
            .await
            .iter()
            .flat_map(Array::from)
            .filter_map(|key| key.as_string())
            .collect()
    }

    async fn fetch(&self, route: &str) -> Option<Vec<u8>> {
        if let Some(url) = route.strip_prefix("outside/") {
            return bytes(outside(url).await);
        }
        let access = self.view.borrow().access.clone()?;
        Some(
            net::within(LONGEST_DOWNLOAD_MS, net::file(route, &access.token))
                .await?
                .ok()?
                .1,
        )
    }

    async fn sleep(&self, duration: Duration) {
        gloo_timers::future::sleep(duration).await;
    }

    fn show(&self, maps: Maps) {
        self.on_update.emit(Update::Maps(maps));
    }
}
