//! The Tauri host: the native client does the work, and this only relays.

use js_sys::Uint8Array;
use stopa_sync::Update;
use wasm_bindgen::prelude::*;
use yew::Callback;

use super::{Bridge, cause};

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

fn teller<T: serde::Serialize>(name: &'static str) -> Callback<T> {
    Callback::from(move |given: T| {
        serde_json::to_string(&given)
            .iter()
            .for_each(|json| tell(name, json))
    })
}

pub async fn start(on_update: Callback<Update>) -> Result<Bridge, String> {
    let receive = move |json: String| {
        serde_json::from_str(&json)
            .into_iter()
            .for_each(|update| on_update.emit(update))
    };
    subscribe(Closure::<dyn Fn(String)>::new(receive).into_js_value())
        .await
        .map_err(cause)?;
    Ok(Bridge {
        commands: teller("command"),
        errands: teller("errand"),
        loader: Callback::from(|route| {
            Box::pin(async { Some(Uint8Array::from(load(route).await.ok()?).to_vec()) }) as _
        }),
        fixed_server: None,
        demo: None,
    })
}
