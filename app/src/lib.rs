//! The Tauri shell. Its commands only hand over to the field's client.

#[cfg(desktop)]
mod desktop;
#[cfg(mobile)]
mod phone;
#[cfg(desktop)]
mod replay;

use std::error::Error;
use std::sync::{Arc, Mutex};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use stopa_client::Client;
use stopa_sync::{Command, Errand, Update};
use tauri::async_runtime::{self, JoinHandle};
use tauri::ipc::{Channel, Response};
use tauri::{AppHandle, State};
use tauri_plugin_field::Field;

#[cfg(desktop)]
use crate::desktop as system;
#[cfg(mobile)]
use crate::phone as system;

/// What sends the webview its updates.
#[derive(Default)]
struct Relay(Mutex<Option<JoinHandle<()>>>);

fn field() -> Result<&'static Field, String> {
    Field::running().ok_or_else(|| "the background part has not started".into())
}

/// A client that cannot start is explained in the window.
fn client() -> Result<Arc<Client>, String> {
    field()?.client.clone()
}

/// Sends the webview the present state, and then each change.
#[tauri::command]
fn subscribe(relay: State<Relay>, updates: Channel<Update>) -> Result<(), String> {
    let client = client()?;
    let mut checks = field()?.checks.subscribe();
    let mut view = client.view();
    let mut trail = client.trail();
    let mut maps = client.maps();
    view.mark_changed();
    trail.mark_changed();
    maps.mark_changed();
    let task = async_runtime::spawn(async move {
        loop {
            let update = tokio::select! {
                Ok(()) = view.changed() => Update::View(Box::new(view.borrow_and_update().clone())),
                Ok(()) = trail.changed() => Update::Trail(trail.borrow_and_update().clone()),
                Ok(()) = maps.changed() => Update::Maps(maps.borrow_and_update().clone()),
                Ok(()) = checks.changed() => Update::Checks(checks.borrow_and_update().clone()),
                else => return,
            };
            updates.send(update).ok();
        }
    });
    // A webview that was reloaded subscribes again.
    relay
        .0
        .lock()
        .map_err(|error| error.to_string())?
        .replace(task)
        .inspect(JoinHandle::abort);
    Ok(())
}

#[tauri::command]
fn command(command: Command) -> Result<(), String> {
    client().map(|client| client.command(command))
}

/// Off the main thread, since it may wait for the user's answer.
#[tauri::command(async)]
fn errand(app: AppHandle, errand: Errand) -> Result<(), String> {
    if !system::has_run(&app, &errand) {
        field()?.run_errand(errand);
    }
    Ok(())
}

#[tauri::command]
async fn load(route: String) -> Result<Response, String> {
    client()?.load(&route).await.map(Response::new).ok_or(route)
}

/// The text of a QR code in a picture that is given in Base64.
#[tauri::command(async)]
fn read_code(jpeg: String) -> Option<String> {
    let grey = image::load_from_memory(&BASE64_STANDARD.decode(jpeg).ok()?)
        .ok()?
        .into_luma8();
    let width = grey.width() as usize;
    let height = grey.height() as usize;
    let mut picture = rqrr::PreparedImage::prepare_from_greyscale(width, height, |x, y| {
        grey.get_pixel(x as u32, y as u32).0[0]
    });
    picture
        .detect_grids()
        .iter()
        .find_map(|code| Some(code.decode().ok()?.1))
}

pub fn start() -> Result<(), Box<dyn Error>> {
    let app = system::prepare(tauri::Builder::default())?
        .plugin(tauri_plugin_field::plugin())
        .manage(Relay::default());
    app.invoke_handler(tauri::generate_handler![
        subscribe, command, errand, load, read_code
    ])
    .build(tauri::generate_context!())?
    .run(system::on_event);
    Ok(())
}
