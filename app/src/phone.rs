//! The app on Android and iOS.

use std::error::Error;

use stopa_sync::{Errand, Setting};
use tauri::plugin::PermissionState;
use tauri::{AppHandle, Builder, RunEvent, Wry};
use tauri_plugin_field::Field;
use tauri_plugin_geolocation::{GeolocationExt, PermissionType};
use tauri_plugin_notification::NotificationExt;

#[tauri::mobile_entry_point]
fn main() {
    if let Err(error) = crate::start() {
        eprintln!("Error: {error}.");
    }
}

/// The field's plugin comes after these, so that on iOS it is the one that hears of notifications.
pub fn prepare(app: Builder<Wry>) -> Result<Builder<Wry>, Box<dyn Error>> {
    Ok(app
        .plugin(tauri_plugin_geolocation::init())
        .plugin(tauri_plugin_notification::init())
        .setup(|app| {
            let app = app.handle().clone();
            let notify = move |notice: &stopa_client::orders::Notice| {
                // Apart, since the plugin waits for the main thread, and an alarm's order may be next.
                let notification = app
                    .notification()
                    .builder()
                    .title(&notice.title)
                    .body(&notice.body)
                    .sound("default");
                tauri::async_runtime::spawn_blocking(|| notification.show());
            };
            Field::running().map(|field| field.notifier.set(Box::new(notify)));
            Ok(())
        }))
}

/// Asks for a permission with the system's own question. Where that is refused, the field opens the settings.
pub fn has_run(app: &AppHandle, errand: &Errand) -> bool {
    let answer = match errand {
        Errand::Mend {
            setting: Setting::Notifications,
        } => app.notification().request_permission().ok(),
        Errand::Mend {
            setting: Setting::Location,
        } => app
            .geolocation()
            .request_permissions(Some(vec![PermissionType::Location]))
            .ok()
            .map(|status| status.location),
        _ => None,
    };
    answer == Some(PermissionState::Granted)
}

/// Closing the last window would end the process, and the service with it.
pub fn on_event(app: &AppHandle, event: RunEvent) {
    match (event, app.config().app.windows.first()) {
        (RunEvent::ExitRequested { api, .. }, _) => api.prevent_exit(),
        #[cfg(target_os = "android")]
        (RunEvent::ActivityRequested { activity_id, .. }, Some(config)) => {
            let window = tauri::WebviewWindowBuilder::from_config(app, config);
            window
                .and_then(|window| window.activity_id(activity_id).build())
                .inspect_err(|error| eprintln!("Error: {error}."))
                .ok();
        }
        _ => {}
    }
}
