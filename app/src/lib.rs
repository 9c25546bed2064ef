//! The Tauri shell. Its commands only hand over to the native client.

#[cfg(desktop)]
mod replay;

use std::error::Error;
use std::sync::{Arc, Mutex};

use stopa_client::Client;
use stopa_sync::{Command, Update};
use tauri::async_runtime::{self, JoinHandle};
use tauri::ipc::{Channel, Response};
use tauri::{Manager, State};

struct Shell {
    /// A client that cannot start is explained in the window.
    client: Result<Arc<Client>, String>,
    relay: Mutex<Option<JoinHandle<()>>>,
}

/// Sends the webview the present state, and then each change.
#[tauri::command]
fn subscribe(shell: State<Shell>, updates: Channel<Update>) -> Result<(), String> {
    let client = shell.client.clone()?;
    let (mut view, mut trail) = (client.view(), client.trail());
    view.mark_changed();
    trail.mark_changed();
    let relay = async_runtime::spawn(async move {
        loop {
            let update = tokio::select! {
                Ok(()) = view.changed() => Update::View(Box::new(view.borrow_and_update().clone())),
                Ok(()) = trail.changed() => Update::Trail(trail.borrow_and_update().clone()),
                else => return,
            };
            updates.send(update).ok();
        }
    });
    // A webview that was reloaded subscribes again.
    shell.relay.lock().map_err(|error| error.to_string())?.replace(relay).inspect(JoinHandle::abort);
    Ok(())
}

#[tauri::command]
fn command(shell: State<Shell>, command: Command) -> Result<(), String> {
    shell.client.clone().map(|client| client.command(command))
}

#[tauri::command]
async fn tile(shell: State<'_, Shell>, route: String) -> Result<Response, String> {
    shell.client.clone()?.tile(&route).await.map(Response::new).map_err(|error| error.to_string())
}

fn open_client(app: &tauri::App) -> Result<Arc<Client>, Box<dyn Error>> {
    let folder = match std::env::var_os("STOPA_APP_DATA") {
        Some(folder) => folder.into(),
        None => app.path().app_data_dir()?,
    };
    std::fs::create_dir_all(&folder)?;
    Ok(Arc::new(async_runtime::block_on(Client::start(&folder.join("phone.sqlite")))?))
}

pub fn start() -> Result<(), Box<dyn Error>> {
    #[cfg(desktop)]
    let track = replay::track()?;
    let app = tauri::Builder::default().invoke_handler(tauri::generate_handler![subscribe, command, tile]).setup(
        move |app| {
            let client = open_client(app).map_err(|error| error.to_string());
            #[cfg(desktop)]
            client.clone().map(|client| async_runtime::spawn(replay::feed(client, track))).ok();
            app.manage(Shell { client, relay: Mutex::default() });
            Ok(())
        },
    );
    Ok(app.run(tauri::generate_context!())?)
}
