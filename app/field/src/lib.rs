//! The app with no window.
//!
//! One [`FieldService`] lives as long as the process, and both the Tauri shell and the system's
//! services use it. Kotlin and Swift hand it signals and carry out its orders, both as JSON.

mod foreign;
mod signals;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use stopa_client::orders::{Dispatcher, Notice, Order};
use stopa_client::{Client, Demand};
use stopa_protocol::PushTarget;
use stopa_sync::{Checks, Errand, View};
use stopa_texts::Language;
use tauri::plugin::{Builder, TauriPlugin};
use tauri::{Runtime, async_runtime};
use tokio::sync::watch;

#[doc(hidden)]
pub use self::FieldService as Field;

const LANGUAGE_FILE: &str = "language";
const PUSH_TARGET_FILE: &str = "push-target.json";

static SERVICE: OnceLock<FieldService> = OnceLock::new();

#[cfg(target_os = "ios")]
tauri::ios_plugin_binding!(init_plugin_field);

/// Returns the Tauri plugin. On a phone, it starts the [`FieldService`] unless the system's service
/// already has.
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

/// The running client, and its exchange of signals and orders with Kotlin or Swift.
pub struct FieldService {
    /// The client, or why it could not start.
    pub client: Result<Arc<Client>, String>,
    /// The device's settings, as the system last reported them.
    pub checks: watch::Sender<Checks>,
    /// What shows notices in place of an [`Order::Notify`]. The shell sets it once it has started.
    pub notifier: OnceLock<Notifier>,
    folder: PathBuf,
    language: watch::Sender<Language>,
    push_target: Mutex<Option<PushTarget>>,
    orders: Sender<Order>,
    /// The receiving end of `orders`.
    order_receiver: Mutex<Receiver<Order>>,
}

fn start_client(folder: &Path) -> Result<Arc<Client>, String> {
    std::fs::create_dir_all(folder).map_err(|error| error.to_string())?;
    let file = folder.join("phone.sqlite");
    let client =
        async_runtime::block_on(Client::start(&file)).map_err(|error| error.to_string())?;
    Ok(Arc::new(client))
}

impl FieldService {
    /// Starts the service unless it is running, and returns it. Only the first call's `folder`
    /// counts.
    pub fn start(folder: &Path) -> &'static Self {
        let mut is_new = false;
        let field = SERVICE.get_or_init(|| {
            is_new = true;
            Self::open(folder)
        });
        if is_new {
            field.register_push_target();
            async_runtime::spawn(field.dispatch());
        }
        field
    }

    /// Returns the service, if it has been started.
    pub fn running() -> Option<&'static Self> {
        SERVICE.get()
    }

    fn open(folder: &Path) -> Self {
        let client = start_client(folder);
        let language = std::fs::read_to_string(folder.join(LANGUAGE_FILE))
            .map(|tag| Language::of(&tag))
            .unwrap_or_default();
        let push_target = std::fs::read(folder.join(PUSH_TARGET_FILE))
            .ok()
            .and_then(|json| serde_json::from_slice(&json).ok());
        let (orders, order_receiver) = channel();
        Self {
            client,
            checks: watch::Sender::default(),
            notifier: OnceLock::new(),
            folder: folder.into(),
            language: watch::Sender::new(language),
            push_target: Mutex::new(push_target),
            orders,
            order_receiver: Mutex::new(order_receiver),
        }
    }

    /// Sends orders as the client's view, its demand for fixes and the language change.
    async fn dispatch(&self) {
        let mut dispatcher = Dispatcher::default();
        let mut language = self.language.subscribe();
        let Ok(client) = &self.client else {
            let orders = dispatcher.orders(&View::default(), Demand::default(), *language.borrow());
            for order in orders {
                self.send_order(order);
            }
            return;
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
            for order in orders {
                self.send_order(order);
            }
            tokio::select! {
                Ok(()) = view.changed() => {}
                Ok(()) = language.changed() => {}
                Ok(()) = demand.changed() => {
                    if view.borrow().status.is_available() {
                        self.send_order(Order::Locate);
                    }
                }
                else => return,
            }
        }
    }

    /// Queues an order for Kotlin or Swift. A notice goes to the shell's notifier, if there is one.
    fn send_order(&self, order: Order) {
        match (order, self.notifier.get()) {
            (Order::Notify(notice), Some(notify)) => notify(&notice),
            (order, _) => {
                self.orders.send(order).ok();
            }
        }
    }

    /// Blocks until there is an order, and returns it.
    pub fn next_order(&self) -> Option<Order> {
        self.order_receiver.lock().recv().ok()
    }

    /// Carries out a request of the screens, mostly by passing it on as an order.
    ///
    /// An address other than `geo:` or `tel:`, and a file name with a slash, are ignored.
    pub fn run_errand(&self, errand: Errand) {
        match errand {
            Errand::Speak { language } => {
                // Saved, so that a start with no window uses it too.
                std::fs::write(self.folder.join(LANGUAGE_FILE), &language).ok();
                let language = Language::of(&language);
                let previous = self.language.send_replace(language);
                if previous != language {
                    self.register_push_target();
                }
            }
            Errand::Open { url } if !(url.starts_with("geo:") || url.starts_with("tel:")) => {}
            Errand::Open { url } if cfg!(target_os = "ios") && url.starts_with("geo:") => {
                let place = url["geo:".len()..].split('?').next().unwrap_or_default();
                self.send_order(Order::Errand(Errand::Open {
                    url: format!("maps://?daddr={place}"),
                }));
            }
            Errand::Save { name, .. } if name.contains(['/', '\\']) => {}
            other => self.send_order(Order::Errand(other)),
        }
    }

    /// Saves the push target, if there is one, and gives it to the client with the current
    /// language.
    fn register_push_target(&self) {
        let target = self.push_target.lock().clone();
        let Some(target) = target else {
            return;
        };
        let Ok(client) = &self.client else {
            return;
        };

        // Saved, since a start with no window gets no token, and would then stay awake for good.
        let json = serde_json::json!(target).to_string();
        std::fs::write(self.folder.join(PUSH_TARGET_FILE), json).ok();
        client.set_push_target(target, self.language.borrow().code());
    }
}
