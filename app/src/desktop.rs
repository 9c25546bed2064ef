//! The app in a desktop window, for trying and testing it.

use std::error::Error;
use std::path::{Path, PathBuf};

use stopa_sync::Errand;
use tauri::{AppHandle, Builder, Manager, RunEvent, Wry, async_runtime};
use tauri_plugin_field::FieldService;

use crate::replay;

/// Has the app start the field service, and feed it the positions of a replayed track.
pub fn prepare(app: Builder<Wry>) -> Result<Builder<Wry>, Box<dyn Error>> {
    let track = replay::track()?;
    Ok(app.setup(move |app| {
        let folder = match std::env::var_os("STOPA_APP_DATA") {
            Some(folder) => PathBuf::from(folder),
            None => app.path().app_data_dir()?,
        };
        let field = FieldService::start(&folder);
        if let Ok(client) = &field.client {
            async_runtime::spawn(replay::feed(client.clone(), track));
        }
        // A desktop has no service to carry orders out: its window sounds the alarm.
        std::thread::spawn(|| while field.next_order().is_some() {});
        Ok(())
    }))
}

/// Carries out an errand that saves a file. Returns whether the errand needs nothing more.
pub fn try_run_errand(app: &AppHandle, errand: &Errand) -> bool {
    let Errand::Save { name, text } = errand else {
        return false;
    };
    let Ok(folder) = app.path().download_dir().or_else(|_| app.path().home_dir()) else {
        return false;
    };
    let Some(name) = Path::new(name).file_name() else {
        return false;
    };
    std::fs::write(folder.join(name), text).is_ok()
}

/// Does nothing: on a desktop, the app ends with its window.
pub fn on_event(_: &AppHandle, _: RunEvent) {}
