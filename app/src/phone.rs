//! The app on Android and iOS.

use std::error::Error;

use stopa_sync::{Errand, Setting};
use tauri::plugin::PermissionState;
use tauri::{AppHandle, Builder, RunEvent, Wry};
use tauri_plugin_field::FieldService;
use tauri_plugin_geolocation::{GeolocationExt, PermissionType};
use tauri_plugin_notification::NotificationExt;

#[tauri::mobile_entry_point]
fn main() {
    if let Err(error) = crate::start() {
        eprintln!("Error: {error}.");
    }
}

/// Adds the plugins for location and notifications, and has notices shown by the latter.
///
/// The field plugin is added after these, so that on iOS it is the one that hears of notifications.
pub fn prepare(app: Builder<Wry>) -> Result<Builder<Wry>, Box<dyn Error>> {
    Ok(app
        .plugin(tauri_plugin_geolocation::init())
        .plugin(tauri_plugin_notification::init())
        .setup(|app| {
            let app = app.handle().clone();
            let notify = move |notice: &stopa_client::orders::Notice| {
                // It is shown from another thread, since the plugin waits for the main thread, and
                // an alarm's order may be next.
                let notification = app
                    .notification()
                    .builder()
                    .title(&notice.title)
                    .body(&notice.body)
                    .sound("default");
                tauri::async_runtime::spawn_blocking(|| notification.show());
            };
            if let Some(field) = FieldService::running() {
                field.notifier.set(Box::new(notify)).ok();
            }
            Ok(())
        }))
}

/// Asks for a permission with the system's own dialog, and returns whether it was granted.
///
/// If it was not, the field service opens the settings.
pub fn try_run_errand(app: &AppHandle, errand: &Errand) -> bool {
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

/// Keeps the app running when its last window is closed, which would otherwise end the background
/// service too. On Android, also makes a window for a new activity.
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
