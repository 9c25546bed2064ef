//! The Tauri host: the native client does the work, and this only relays.

use futures::FutureExt;
use js_sys::Uint8Array;
use stopa_sync::Update;
use wasm_bindgen::prelude::*;
use yew::Callback;

use super::{Bridge, error_text};

#[wasm_bindgen(raw_module = "./tauri.js")]
extern "C" {
    #[wasm_bindgen(js_name = isTauri)]
    pub fn is_tauri() -> bool;
    #[wasm_bindgen(catch)]
    async fn subscribe(receive: JsValue) -> Result<(), JsValue>;
    fn tell(name: &str, json: &str);
    #[wasm_bindgen(catch)]
    async fn load(route: String) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = readCode)]
    pub async fn read_code(jpeg: String) -> Result<JsValue, JsValue>;
}

/// Returns a callback that calls the shell's command `name` with its argument.
fn invoker<T: serde::Serialize>(name: &'static str) -> Callback<T> {
    Callback::from(move |argument: T| {
        if let Ok(json) = serde_json::to_string(&argument) {
            tell(name, &json);
        }
    })
}

async fn load_bytes(route: String) -> Option<Vec<u8>> {
    let content = load(route).await.ok()?;
    Some(Uint8Array::from(content).to_vec())
}

/// Subscribes to the native client's updates, and returns the bridge to it.
pub async fn start(on_update: Callback<Update>) -> Result<Bridge, String> {
    let receive = move |json: String| {
        if let Ok(update) = serde_json::from_str(&json) {
            on_update.emit(update);
        }
    };
    subscribe(Closure::<dyn Fn(String)>::new(receive).into_js_value())
        .await
        .map_err(error_text)?;
    Ok(Bridge {
        commands: invoker("command"),
        errands: invoker("errand"),
        loader: Callback::from(|route: String| load_bytes(route).boxed_local()),
        fixed_server: None,
        demo: None,
    })
}
