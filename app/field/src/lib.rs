//! The app with no window. One [`Field`] lives as long as the process, and both the Tauri shell and the system's
//! services use it. Kotlin and Swift hand it signals and carry out its orders, both as JSON.

mod foreign;
mod signals;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, OnceLock};

use stopa_client::Client;
use stopa_client::orders::{Dispatcher, Notice, Order};
use stopa_protocol::PushTarget;
use stopa_sync::{Checks, Errand};
use stopa_texts::Language;
use tauri::plugin::{Builder, TauriPlugin};
use tauri::{Runtime, async_runtime};
use tokio::sync::watch;

const LANGUAGE_FILE: &str = "language";
const PUSH_TARGET_FILE: &str = "push-target.json";

static FIELD: OnceLock<Field> = OnceLock::new();

#[cfg(target_os = "ios")]
tauri::ios_plugin_binding!(init_plugin_field);

/// On a phone, this starts the [`Field`] unless a service already has.
pub fn plugin<R: Runtime>() -> TauriPlugin<R> {
    let plugin = Builder::new("field");
    #[cfg(target_os = "android")]
    let plugin = plugin.setup(|_, api| {
        Ok(api
            .register_android_plugin("cz.stopa.field.glue", "FieldPlugin")
            .map(drop)?)
    });
    #[cfg(target_os = "ios")]
    let plugin = plugin.setup(|_, api| Ok(api.register_ios_plugin(init_plugin_field).map(drop)?));
    plugin.build()
}

type Notifier = Box<dyn Fn(&Notice) + Send + Sync>;

pub struct Field {
    /// Or why it could not start.
    pub client: Result<Arc<Client>, String>,
    pub checks: watch::Sender<Checks>,
    /// Set by the shell, which shows notices itself once it has started.
    pub notifier: OnceLock<Notifier>,
    folder: PathBuf,
    language: watch::Sender<Language>,
    push_target: Mutex<Option<PushTarget>>,
    orders: Sender<Order>,
    inbox: Mutex<Receiver<Order>>,
}

impl Field {
    /// Only the first call's `folder` counts.
    pub fn start(folder: &Path) -> &'static Self {
        let mut is_new = false;
        let field = FIELD.get_or_init(|| {
            is_new = true;
            Self::open(folder)
        });
        if is_new {
            field.register();
            async_runtime::spawn(field.dispatch());
        }
        field
    }

    pub fn running() -> Option<&'static Self> {
        FIELD.get()
    }

    fn open(folder: &Path) -> Self {
        let client = std::fs::create_dir_all(folder)
            .map_err(|error| error.to_string())
            .and_then(|()| {
                async_runtime::block_on(Client::start(&folder.join("phone.sqlite")))
                    .map(Arc::new)
                    .map_err(|error| error.to_string())
            });
        let language = std::fs::read_to_string(folder.join(LANGUAGE_FILE))
            .map(|tag| Language::of(&tag))
            .unwrap_or_default();
        let push_target = std::fs::read(folder.join(PUSH_TARGET_FILE))
            .ok()
            .and_then(|json| serde_json::from_slice(&json).ok());
        let (orders, inbox) = channel();
        Self {
            client,
            checks: watch::Sender::default(),
            notifier: OnceLock::new(),
            folder: folder.into(),
            language: watch::Sender::new(language),
            push_target: Mutex::new(push_target),
            orders,
            inbox: Mutex::new(inbox),
        }
    }

    async fn dispatch(&self) {
        let mut dispatcher = Dispatcher::default();
        let mut language = self.language.subscribe();
        let Ok(client) = &self.client else {
            return dispatcher
                .orders(&Default::default(), Default::default(), *language.borrow())
                .into_iter()
                .for_each(|order| self.order(order));
        };
        let mut view = client.view();
        let mut demand = client.demand();
        demand.mark_changed();
        loop {
            let orders = dispatcher.orders(
                &view.borrow_and_update(),
                *demand.borrow(),
                *language.borrow_and_update(),
            );
            orders.into_iter().for_each(|order| self.order(order));
            tokio::select! {
                Ok(()) = view.changed() => {}
                Ok(()) = language.changed() => {}
                Ok(()) = demand.changed() => if view.borrow().status.is_available() { self.order(Order::Locate) },
                else => return,
            }
        }
    }

    fn order(&self, order: Order) {
        match (order, self.notifier.get()) {
            (Order::Notify(notice), Some(notify)) => notify(&notice),
            (order, _) => drop(self.orders.send(order)),
        }
    }

    /// Waits for one.
    pub fn next_order(&self) -> Option<Order> {
        self.inbox.lock().ok()?.recv().ok()
    }

    pub fn run_errand(&self, errand: Errand) {
        match errand {
            Errand::Speak { language } => {
                // Kept, so that a start with no window speaks it too.
                std::fs::write(self.folder.join(LANGUAGE_FILE), &language).ok();
                if self.language.send_replace(Language::of(&language)) != Language::of(&language) {
                    self.register();
                }
            }
            Errand::Open { url } if !(url.starts_with("geo:") || url.starts_with("tel:")) => {}
            Errand::Open { url } if cfg!(target_os = "ios") && url.starts_with("geo:") => {
                let place = url["geo:".len()..].split('?').next().unwrap_or_default();
                self.order(Order::Errand(Errand::Open {
                    url: format!("maps://?daddr={place}"),
                }));
            }
            Errand::Save { name, .. } if name.contains(['/', '\\']) => {}
            other => self.order(Order::Errand(other)),
        }
    }

    fn register(&self) {
        if let (Ok(client), Some(target)) = (
            &self.client,
            self.push_target
                .lock()
                .ok()
                .and_then(|target| target.clone()),
        ) {
            // Kept, since a start with no window is given no token, and would then stay awake for good.
            std::fs::write(
                self.folder.join(PUSH_TARGET_FILE),
                serde_json::json!(target).to_string(),
            )
            .ok();
            client.set_push_target(target, self.language.borrow().code());
        }
    }
}
