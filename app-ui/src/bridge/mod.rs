//! The screens' one way to the phone's logic, which runs natively in the Tauri shell, or in the
//! page in a browser.

mod browser;
mod map_store;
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

#[wasm_bindgen(raw_module = "./battery.js")]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn charge() -> Result<JsValue, JsValue>;
}

/// Converts a photo to a JPEG in Base64, small enough to send from the field, with none of the
/// camera's metadata.
pub async fn shrink_photo(file: web_sys::File) -> Option<String> {
    shrink(file).await.ok()?.as_string()
}

/// Returns the text of the QR code in a photo. Only the native app has a reader.
pub async fn read_code(file: web_sys::File) -> Option<String> {
    let jpeg = shrink_photo(file).await?;
    tauri::read_code(jpeg).await.ok()?.as_string()
}

/// The screens' connection to the phone's logic and to the device.
#[derive(Clone, PartialEq)]
pub struct Bridge {
    pub commands: Callback<Command>,
    pub errands: Callback<Errand>,
    pub loader: Loader,
    /// The server that a browser got the page from, and the only one that it can talk to. It is
    /// `None` in the native app.
    pub fixed_server: Option<String>,
    /// What the server says of its demo, if it is `stopa demo`. The position is then simulated.
    pub demo: Option<Rc<Demo>>,
}

impl Bridge {
    /// Connects to the native client, or in a browser starts the phone's logic. `on_wait` is called
    /// if the app is open in another tab.
    pub async fn start(on_update: Callback<Update>, on_wait: Callback<()>) -> Result<Self, String> {
        if tauri::is_tauri() {
            tauri::start(on_update).await
        } else {
            browser::start(on_update, on_wait).await
        }
    }

    /// Tells the phone's logic how full the battery is, if the device says so.
    pub fn report_battery(&self) {
        let commands = self.commands.clone();
        wasm_bindgen_futures::spawn_local(async move {
            if let Some(percent) = charge().await.ok().and_then(|charge| charge.as_f64()) {
                commands.emit(Command::Battery(percent as u8));
            }
        });
    }

    pub fn is_browser(&self) -> bool {
        self.fixed_server.is_some()
    }

    /// Whether the alarm cannot sound yet: a browser plays nothing until the page has been touched.
    pub fn needs_a_tap(&self) -> bool {
        self.is_browser() && !browser::may_sound()
    }
}

/// Returns the text of a JavaScript error.
fn error_text(error: JsValue) -> String {
    let message = || {
        error
            .dyn_ref::<js_sys::Object>()
            .map(|object| object.to_string().into())
    };
    error.as_string().or_else(message).unwrap_or_default()
}
