//! The Tauri host: the native client does the work, and this only relays.

use js_sys::Uint8Array;
use stopa_sync::{Command, Update};
use wasm_bindgen::prelude::*;
use yew::Callback;

use super::{Bridge, cause};

#[wasm_bindgen(raw_module = "./tauri.js")]
extern "C" {
    #[wasm_bindgen(js_name = isTauri)]
    pub fn is_tauri() -> bool;
    #[wasm_bindgen(catch)]
    async fn subscribe(receive: JsValue) -> Result<(), JsValue>;
    fn command(json: &str);
    #[wasm_bindgen(catch)]
    async fn tile(route: String) -> Result<JsValue, JsValue>;
}

pub async fn start(on_update: Callback<Update>) -> Result<Bridge, String> {
    let receive = move |json: String| serde_json::from_str(&json).into_iter().for_each(|update| on_update.emit(update));
    subscribe(Closure::<dyn Fn(String)>::new(receive).into_js_value()).await.map_err(cause)?;
    Ok(Bridge {
        commands: Callback::from(|given: Command| serde_json::to_string(&given).iter().for_each(|json| command(json))),
        tiles: Callback::from(|route| {
            Box::pin(async { Some(Uint8Array::from(tile(route).await.ok()?).to_vec()) }) as _
        }),
        subscribe: Callback::noop(),
        fixed_server: None,
        demo: None,
    })
}
