//! One way to the phone's logic, wherever that runs: natively in the Tauri shell, or right here in a browser.

mod browser;
mod tauri;

use std::rc::Rc;

use stopa_protocol::Demo;
use stopa_sync::{Command, Update};
use stopa_ui::map::TileLoader;
use wasm_bindgen::{JsCast, JsValue};
use yew::Callback;

#[derive(Clone, PartialEq)]
pub struct Bridge {
    pub commands: Callback<Command>,
    pub tiles: TileLoader,
    /// Signs a browser up for pushes, given the server's key and whether the user may be asked for permission.
    pub subscribe: Callback<(String, bool)>,
    /// A browser can only talk to the server that it got the page from.
    pub fixed_server: Option<String>,
    /// On `stopa demo` the position is simulated.
    pub demo: Option<Rc<Demo>>,
}

impl Bridge {
    /// `on_wait` is called if the app is open in another tab.
    pub async fn start(on_update: Callback<Update>, on_wait: Callback<()>) -> Result<Self, String> {
        if tauri::is_tauri() { tauri::start(on_update).await } else { browser::start(on_update, on_wait).await }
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
    let message = || error.dyn_ref::<js_sys::Object>().map(|object| object.to_string().into());
    error.as_string().or_else(message).unwrap_or_default()
}
