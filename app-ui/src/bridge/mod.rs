//! One way to the phone's logic, wherever that runs: natively in the Tauri shell, or right here in a browser.

mod browser;
mod shelf;
mod tauri;

use std::rc::Rc;

use stopa_protocol::Demo;
use stopa_sync::{Command, Errand, Update};
use stopa_ui::net::Loader;
use wasm_bindgen::prelude::*;
use yew::Callback;

#[wasm_bindgen(raw_module = "./photo.js")]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn shrink(file: web_sys::File) -> Result<JsValue, JsValue>;
}

/// A JPEG in Base64, small enough to send from the field, with none of the camera's metadata.
pub async fn small_photo(file: web_sys::File) -> Option<String> {
    shrink(file).await.ok()?.as_string()
}

/// The text of the QR code in a photo. Only the native app has a reader.
pub async fn read_code(file: web_sys::File) -> Option<String> {
    tauri::read_code(small_photo(file).await?)
        .await
        .ok()?
        .as_string()
}

#[derive(Clone, PartialEq)]
pub struct Bridge {
    pub commands: Callback<Command>,
    pub errands: Callback<Errand>,
    pub loader: Loader,
    /// A browser can only talk to the server that it got the page from.
    pub fixed_server: Option<String>,
    /// On `stopa demo` the position is simulated.
    pub demo: Option<Rc<Demo>>,
}

impl Bridge {
    /// `on_wait` is called if the app is open in another tab.
    pub async fn start(on_update: Callback<Update>, on_wait: Callback<()>) -> Result<Self, String> {
        if tauri::is_tauri() {
            tauri::start(on_update).await
        } else {
            browser::start(on_update, on_wait).await
        }
    }

    pub fn is_browser(&self) -> bool {
        self.fixed_server.is_some()
    }

    /// A browser plays nothing until the page has been touched.
    pub fn needs_a_tap(&self) -> bool {
        self.is_browser() && !browser::may_sound()
    }
}

fn cause(error: JsValue) -> String {
    let message = || {
        error
            .dyn_ref::<js_sys::Object>()
            .map(|object| object.to_string().into())
    };
    error.as_string().or_else(message).unwrap_or_default()
}
