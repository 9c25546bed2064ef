//! A browser's store of offline maps: blocks in its cache storage, and the index in IndexedDB.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use js_sys::{Array, Uint8Array};
use stopa_sync::atlas::{INDEX_KEY, MapStore, Maps};
use stopa_sync::{Update, View};
use stopa_ui::net;
use wasm_bindgen::prelude::*;
use yew::Callback;

const DOWNLOAD_TIMEOUT_MS: u32 = 600_000;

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

pub struct BrowserMapStore {
    /// The latest view, for the login's token.
    pub view: Rc<RefCell<View>>,
    pub on_update: Callback<Update>,
}

fn to_bytes(answer: Result<JsValue, JsValue>) -> Option<Vec<u8>> {
    Some(answer.ok()?.dyn_into::<Uint8Array>().ok()?.to_vec())
}

impl MapStore for BrowserMapStore {
    async fn get(&self, key: &str) -> Option<Vec<u8>> {
        to_bytes(if key == INDEX_KEY {
            get_index(key).await
        } else {
            get(key).await
        })
    }

    async fn put(&self, key: &str, content: &[u8]) -> Result<(), String> {
        let content = content.into();
        let outcome = if key == INDEX_KEY {
            put_index(key, content).await
        } else {
            put(key, content).await
        };
        outcome.map_err(super::error_text)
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
            return to_bytes(outside(url).await);
        }
        let access = self.view.borrow().access.clone()?;
        let download = net::file(route, &access.token);
        let (_, content) = net::within(DOWNLOAD_TIMEOUT_MS, download).await?.ok()?;
        Some(content)
    }

    async fn sleep(&self, duration: Duration) {
        gloo_timers::future::sleep(duration).await;
    }

    fn show(&self, maps: Maps) {
        self.on_update.emit(Update::Maps(maps));
    }
}
