//! The browser host: the same sync logic as the native client's, on IndexedDB, fetch and a WebSocket.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use futures::channel::mpsc::{UnboundedSender, unbounded};
use gloo_timers::future::sleep;
use stopa_domain::{Metres, Position, Timestamp};
use stopa_protocol::ServerInfo;
use stopa_sync::atlas::{Atlas, MapCommand};
use stopa_sync::practice::Walker;
use stopa_sync::{
    Change, Command, Effect, Errand, Host, Input, Phone, Response, Setting, Stored, Update, View,
};
use stopa_ui::net::Body;
use stopa_ui::{browser, net};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

use super::shelf::Cache;
use super::{Bridge, cause};

/// With a weak signal the app must start all the same.
const INFO_PATIENCE_MS: u32 = 1500;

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

struct BrowserHost {
    inputs: Callback<Input>,
    on_update: Callback<Update>,
    view: Rc<RefCell<View>>,
    /// None where the position is simulated.
    receiver: Option<Receiver>,
    maps: UnboundedSender<MapCommand>,
    socket: Option<UnboundedSender<String>>,
}

pub async fn start(on_update: Callback<Update>, on_wait: Callback<()>) -> Result<Bridge, String> {
    be_only_tab(Closure::once_into_js(move || on_wait.emit(()))).await;
    let stored = load().await.map_err(cause)?.as_string().unwrap_or_default();
    let (state, outbox, trail): (_, Vec<_>, Vec<_>) =
        serde_json::from_str(&stored).map_err(|error| error.to_string())?;
    let (stored, unreadable) = Stored::read(state, &outbox, &trail);
    let phone = Phone::new(stored, browser::new_id()).map_err(|error| error.to_string())?;
    let phone = phone.with_unreadable_records(unreadable);
    let info = net::within(
        INFO_PATIENCE_MS,
        net::call::<ServerInfo>("GET", "/info", None, Body::NONE),
    )
    .await;
    let demo = info.and_then(|info| info.ok()?.demo);

    let (sender, received) = unbounded();
    let view = Rc::new(RefCell::new(View::default()));
    let inputs = Callback::from(move |input| drop(sender.unbounded_send(input)));
    let on_push =
        inputs.filter_reform(|json: String| serde_json::from_str(&json).ok().map(Input::Push));
    let on_push = Closure::<dyn Fn(String)>::new(move |json| _ = on_push.emit(json));
    install(
        without_arguments(&inputs, Input::Command(Command::Refresh)),
        on_push.into_js_value(),
    );
    let receiver = demo.is_none().then(|| real_receiver(&inputs));
    demo.iter().for_each(|demo| {
        spawn_local(simulate(
            Walker::new(demo.home),
            view.clone(),
            inputs.clone(),
        ))
    });
    let (maps, for_atlas) = unbounded();
    let host = BrowserHost {
        inputs: inputs.clone(),
        on_update: on_update.clone(),
        view: view.clone(),
        receiver,
        maps,
        socket: None,
    };
    let atlas = Rc::new(Atlas::new(Cache {
        view: view.clone(),
        on_update: on_update.clone(),
    }));
    let kept = atlas.clone();
    let seen = view.clone();
    spawn_local(stopa_sync::run(phone, host, received));
    spawn_local(async move { kept.keep(for_atlas).await });

    let loader = Callback::from(move |route: String| {
        let atlas = atlas.clone();
        let regions = seen.borrow().regions.clone();
        Box::pin(async move { atlas.load(&route, &regions).await }) as _
    });
    let commands = inputs.reform(Input::Command);
    let errands = Callback::from(move |errand| {
        spawn_local(run(
            errand,
            view.borrow().web_push_key.clone(),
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

async fn run(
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
        Errand::Mend { .. } => sign_up(web_push_key, true, inputs).await,
        Errand::Speak { .. } if !web_push_key.is_empty() => {
            sign_up(web_push_key, false, inputs).await
        }
        Errand::Save { name, text } => _ = stopa_ui::files::save(&name, text.as_bytes()),
        // A browser opens links by itself.
        Errand::Speak { .. } | Errand::Open { .. } => {}
    }
}

async fn sign_up(key: String, may_ask: bool, inputs: Callback<Input>) {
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

fn without_arguments(inputs: &Callback<Input>, input: Input) -> JsValue {
    let inputs = inputs.clone();
    Closure::<dyn Fn()>::new(move || inputs.emit(input.clone())).into_js_value()
}

fn real_receiver(inputs: &Callback<Input>) -> Receiver {
    let found = inputs.reform(|(lat, lon, accuracy)| {
        Position::new(lat, lon).map_or(Input::NoFix, |position| Input::Fix {
            position,
            accuracy: Some(Metres(accuracy)),
        })
    });
    let found = Closure::<dyn Fn(f64, f64, f64)>::new(move |lat, lon, accuracy| {
        found.emit((lat, lon, accuracy))
    });
    Receiver::new(
        found.into_js_value(),
        without_arguments(inputs, Input::NoFix),
    )
}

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
        save(serde_json::to_string(change).map_err(|error| error.to_string())?)
            .await
            .map_err(cause)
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
            Effect::Send(text) => drop(
                self.socket
                    .as_ref()
                    .map(|socket| socket.unbounded_send(text)),
            ),
            // A browser asks its user instead.
            Effect::Pin { .. } => {}
            Effect::Disconnect => self.socket = None,
            Effect::Maps(command) => drop(self.maps.unbounded_send(command)),
            Effect::Locate => self.receiver.iter().for_each(Receiver::locate),
            Effect::Track(is_on) => self
                .receiver
                .iter()
                .for_each(|receiver| receiver.track(is_on)),
        }
    }

    fn show(&mut self, update: Update) {
        if let Update::View(view) = &update {
            self.view.replace((**view).clone());
        }
        self.on_update.emit(update);
    }
}
