//! The browser host: the same sync logic as the native client's, on IndexedDB, fetch and a
//! WebSocket.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use futures::FutureExt;
use futures::channel::mpsc::{UnboundedSender, unbounded};
use gloo_timers::future::sleep;
use stopa_domain::{Metres, Position, Timestamp};
use stopa_protocol::{Demo, ServerInfo};
use stopa_sync::atlas::{Atlas, MapCommand};
use stopa_sync::practice::Walker;
use stopa_sync::{
    Change, Command, Effect, Errand, Host, Input, Phone, Response, Setting, Stored, Update, View,
};
use stopa_ui::net::{Body, Loader};
use stopa_ui::{browser, net};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

use super::map_store::BrowserMapStore;
use super::{Bridge, error_text};

/// How long to wait for the server's `/info`. With a weak signal the app must start all the same.
const INFO_TIMEOUT_MS: u32 = 1500;

#[wasm_bindgen(raw_module = "./browser.js")]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn load() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn save(change: String) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = beOnlyTab)]
    async fn be_only_tab(on_wait: JsValue);
    fn install(on_network: JsValue, on_push: JsValue);
    #[wasm_bindgen(catch)]
    async fn subscribe(key: String, may_ask: bool) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn check() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = askForLocation)]
    fn ask_for_location();
    #[wasm_bindgen(js_name = maySound)]
    pub fn may_sound() -> bool;

    type Receiver;
    #[wasm_bindgen(constructor)]
    fn new(found: JsValue, failed: JsValue) -> Receiver;
    #[wasm_bindgen(method)]
    fn locate(this: &Receiver);
    #[wasm_bindgen(method)]
    fn track(this: &Receiver, is_on: bool);
}

/// Runs a phone's effects with what a browser has.
struct BrowserHost {
    inputs: Callback<Input>,
    on_update: Callback<Update>,
    /// The latest view, shared with the offline maps and the simulated position.
    view: Rc<RefCell<View>>,
    /// The browser's geolocation, or `None` where the position is simulated.
    receiver: Option<Receiver>,
    maps: UnboundedSender<MapCommand>,
    socket: Option<UnboundedSender<String>>,
}

/// Restores the phone from IndexedDB.
async fn load_phone() -> Result<Phone, String> {
    let json = load()
        .await
        .map_err(error_text)?
        .as_string()
        .unwrap_or_default();
    let (state, outbox, trail): (_, Vec<_>, Vec<_>) =
        serde_json::from_str(&json).map_err(|error| error.to_string())?;
    let (stored, unreadable) = Stored::read(state, &outbox, &trail);
    let phone = Phone::new(stored, browser::new_id()).map_err(|error| error.to_string())?;
    Ok(phone.with_unreadable_records(unreadable))
}

/// Asks the server whether it is a demo.
async fn fetch_demo() -> Option<Demo> {
    let request = net::call::<ServerInfo>("GET", "/info", None, Body::NONE);
    let info = net::within(INFO_TIMEOUT_MS, request).await?.ok()?;
    info.demo
}

/// Returns a loader that answers from the offline maps where it can.
fn atlas_loader(atlas: Rc<Atlas<BrowserMapStore>>, view: Rc<RefCell<View>>) -> Loader {
    Callback::from(move |route: String| {
        let atlas = atlas.clone();
        let regions = view.borrow().regions.clone();
        async move { atlas.load(&route, &regions).await }.boxed_local()
    })
}

/// Starts the phone's logic in this page, once no other tab runs it.
pub async fn start(on_update: Callback<Update>, on_wait: Callback<()>) -> Result<Bridge, String> {
    be_only_tab(Closure::once_into_js(move || on_wait.emit(()))).await;
    let phone = load_phone().await?;
    let demo = fetch_demo().await;

    let (sender, input_receiver) = unbounded();
    let view = Rc::new(RefCell::new(View::default()));
    let inputs = Callback::from(move |input| {
        sender.unbounded_send(input).ok();
    });
    let on_push =
        inputs.filter_reform(|json: String| serde_json::from_str(&json).ok().map(Input::Push));
    let on_push = Closure::<dyn Fn(String)>::new(move |json| _ = on_push.emit(json));
    install(
        js_emitter(&inputs, Input::Command(Command::Refresh)),
        on_push.into_js_value(),
    );
    let receiver = demo.is_none().then(|| geolocation_receiver(&inputs));
    if let Some(demo) = &demo {
        spawn_local(simulate(
            Walker::new(demo.home),
            view.clone(),
            inputs.clone(),
        ));
    }

    let (maps, map_commands) = unbounded();
    let host = BrowserHost {
        inputs: inputs.clone(),
        on_update: on_update.clone(),
        view: view.clone(),
        receiver,
        maps,
        socket: None,
    };
    let atlas = Rc::new(Atlas::new(BrowserMapStore {
        view: view.clone(),
        on_update: on_update.clone(),
    }));
    let loader = atlas_loader(atlas.clone(), view.clone());
    spawn_local(stopa_sync::run(phone, host, input_receiver));
    spawn_local(async move { atlas.keep(map_commands).await });

    let commands = inputs.reform(Input::Command);
    let errands = Callback::from(move |errand| {
        let web_push_key = view.borrow().web_push_key.clone();
        spawn_local(run_errand(
            errand,
            web_push_key,
            inputs.clone(),
            on_update.clone(),
        ))
    });
    Ok(Bridge {
        commands,
        errands,
        loader,
        fixed_server: Some(browser::origin()),
        demo: demo.map(Rc::new),
    })
}

async fn run_errand(
    errand: Errand,
    web_push_key: String,
    inputs: Callback<Input>,
    on_update: Callback<Update>,
) {
    match errand {
        Errand::Check => {
            let checks = check()
                .await
                .ok()
                .and_then(|json| serde_json::from_str(&json.as_string()?).ok());
            on_update.emit(Update::Checks(checks.unwrap_or_default()));
        }
        Errand::Mend {
            setting: Setting::Location,
        } => ask_for_location(),
        Errand::Mend { .. } => subscribe_to_pushes(web_push_key, true, inputs).await,
        Errand::Speak { .. } if !web_push_key.is_empty() => {
            subscribe_to_pushes(web_push_key, false, inputs).await
        }
        Errand::Save { name, text } => {
            stopa_ui::files::save(&name, text.as_bytes());
        }
        // A browser opens links by itself.
        Errand::Speak { .. } | Errand::Open { .. } => {}
    }
}

/// Subscribes to web pushes, and tells the phone where they reach it. With `may_ask`, the browser
/// may ask the user for permission.
async fn subscribe_to_pushes(key: String, may_ask: bool, inputs: Callback<Input>) {
    let subscription = subscribe(key, may_ask)
        .await
        .ok()
        .and_then(|json| json.as_string());
    if let Some(target) = subscription.and_then(|json| serde_json::from_str(&json).ok()) {
        inputs.emit(Input::PushTarget {
            target,
            language: stopa_ui::language::current().code().into(),
        });
    }
}

/// Returns a JavaScript function with no parameters that emits `input`.
fn js_emitter(inputs: &Callback<Input>, input: Input) -> JsValue {
    let inputs = inputs.clone();
    Closure::<dyn Fn()>::new(move || inputs.emit(input.clone())).into_js_value()
}

fn geolocation_receiver(inputs: &Callback<Input>) -> Receiver {
    let on_position = Closure::<dyn Fn(f64, f64, f64)>::new({
        let inputs = inputs.clone();
        move |lat: f64, lon: f64, accuracy: f64| {
            let accuracy = Some(Metres(accuracy));
            inputs.emit(match Position::new(lat, lon) {
                Ok(position) => Input::Fix { position, accuracy },
                Err(_) => Input::NoFix,
            });
        }
    });
    Receiver::new(
        on_position.into_js_value(),
        js_emitter(inputs, Input::NoFix),
    )
}

/// Gives the phone the position of `walker` every second.
async fn simulate(mut walker: Walker, view: Rc<RefCell<View>>, inputs: Callback<Input>) {
    loop {
        sleep(Duration::from_secs(1)).await;
        let position = walker.step(&view.borrow());
        inputs.emit(Input::Fix {
            position,
            accuracy: None,
        });
    }
}

impl Host for BrowserHost {
    fn now(&self) -> Timestamp {
        browser::now()
    }

    async fn sleep(&self, duration: Duration) {
        sleep(duration).await;
    }

    async fn save(&mut self, change: &Change) -> Result<(), String> {
        let json = serde_json::to_string(change).map_err(|error| error.to_string())?;
        save(json).await.map_err(error_text)
    }

    fn perform(&mut self, effect: Effect) {
        let inputs = self.inputs.clone();
        match effect {
            Effect::Post {
                id,
                url,
                token,
                body,
            } => spawn_local(async move {
                let response =
                    net::fetch("POST", &url, token.as_deref(), Body::Json(Some(body))).await;
                inputs.emit(Input::Response {
                    id,
                    response: response.map(|(status, body)| Response { status, body }),
                });
            }),
            Effect::Connect { link, url, hello } => {
                let (sender, outgoing) = unbounded();
                self.socket = Some(sender);
                self.perform(Effect::Send(hello));
                spawn_local(async move {
                    net::socket(&url, outgoing, |text| {
                        inputs.emit(Input::Frame { link, text })
                    })
                    .await;
                    inputs.emit(Input::Closed { link });
                });
            }
            Effect::Send(text) => {
                if let Some(socket) = &self.socket {
                    socket.unbounded_send(text).ok();
                }
            }
            // A browser asks its user instead.
            Effect::Pin { .. } => {}
            Effect::Disconnect => self.socket = None,
            Effect::Maps(command) => {
                self.maps.unbounded_send(command).ok();
            }
            Effect::Locate => {
                if let Some(receiver) = &self.receiver {
                    receiver.locate();
                }
            }
            Effect::Track(is_on) => {
                if let Some(receiver) = &self.receiver {
                    receiver.track(is_on);
                }
            }
        }
    }

    fn show(&mut self, update: Update) {
        if let Update::View(view) = &update {
            self.view.replace((**view).clone());
        }
        self.on_update.emit(update);
    }
}
