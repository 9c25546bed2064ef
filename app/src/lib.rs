//! The Tauri shell. Its commands only hand over to the field service and its client.

#[cfg(desktop)]
mod desktop;
#[cfg(mobile)]
mod phone;
#[cfg(desktop)]
mod replay;

use std::error::Error;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use parking_lot::Mutex;
use stopa_client::Client;
use stopa_sync::{Command, Errand, Update};
use tauri::async_runtime::{self, JoinHandle};
use tauri::ipc::{Channel, Response};
use tauri::{AppHandle, State};
use tauri_plugin_field::FieldService;

#[cfg(desktop)]
use crate::desktop as system;
#[cfg(mobile)]
use crate::phone as system;

/// The task that sends the webview its updates.
#[derive(Default)]
struct UpdateRelay(Mutex<Option<JoinHandle<()>>>);

fn field() -> Result<&'static FieldService, String> {
    FieldService::running().ok_or_else(|| "the background part has not started".into())
}

/// Returns the client, or why it could not start, which the window then shows.
fn client() -> Result<Arc<Client>, String> {
    field()?.client.clone()
}

/// Sends the webview the present state, and then each change.
#[tauri::command]
fn subscribe(relay: State<UpdateRelay>, updates: Channel<Update>) -> Result<(), String> {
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
    let mut current = relay.0.lock();
    if let Some(previous) = current.replace(task) {
        previous.abort();
    }
    Ok(())
}

#[tauri::command]
fn command(command: Command) -> Result<(), String> {
    client().map(|client| client.command(command))
}

/// Carries out a request of the screens. It runs off the main thread, since it may wait for the
/// user's answer.
#[tauri::command(async)]
fn errand(app: AppHandle, errand: Errand) -> Result<(), String> {
    if !system::try_run_errand(&app, &errand) {
        field()?.run_errand(errand);
    }
    Ok(())
}

/// Returns the content of a route below the API's. The error is the route.
#[tauri::command]
async fn load(route: String) -> Result<Response, String> {
    client()?.load(&route).await.map(Response::new).ok_or(route)
}

/// Returns the text of a QR code in a picture that is given in Base64.
#[tauri::command(async)]
fn read_code(jpeg: String) -> Option<String> {
    let bytes = BASE64_STANDARD.decode(jpeg).ok()?;
    let grey = image::load_from_memory(&bytes).ok()?.into_luma8();
    let width = grey.width() as usize;
    let height = grey.height() as usize;
    let mut picture = rqrr::PreparedImage::prepare_from_greyscale(width, height, |x, y| {
        grey.get_pixel(x as u32, y as u32).0[0]
    });
    let grids = picture.detect_grids();
    let (_, text) = grids.iter().find_map(|grid| grid.decode().ok())?;
    Some(text)
}

/// Runs the app.
pub fn start() -> Result<(), Box<dyn Error>> {
    let app = system::prepare(tauri::Builder::default())?
        .plugin(tauri_plugin_field::plugin())
        .manage(UpdateRelay::default());
    app.invoke_handler(tauri::generate_handler![
        subscribe, command, errand, load, read_code
    ])
    .build(tauri::generate_context!())?
    .run(system::on_event);
    Ok(())
}
