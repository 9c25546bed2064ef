//! The app in a desktop window, for trying and testing it.

use std::error::Error;

use stopa_sync::Errand;
use tauri::{AppHandle, Builder, Manager, RunEvent, Wry, async_runtime};
use tauri_plugin_field::Field;

use crate::replay;

pub fn prepare(app: Builder<Wry>) -> Result<Builder<Wry>, Box<dyn Error>> {
    let track = replay::track()?;
    Ok(app.setup(move |app| {
        let field = Field::start(
            &std::env::var_os("STOPA_APP_DATA")
                .map_or_else(|| app.path().app_data_dir(), |folder| Ok(folder.into()))?,
        );
        field
            .client
            .clone()
            .map(|client| async_runtime::spawn(replay::feed(client, track)))
            .ok();
        // A desktop has no service to obey them: its window sounds the alarm.
        std::thread::spawn(|| while field.next_order().is_some() {});
        Ok(())
    }))
}

/// Whether the errand needs nothing more.
pub fn has_run(app: &AppHandle, errand: &Errand) -> bool {
    let Errand::Save { name, text } = errand else {
        return false;
    };
    let folder = app.path().download_dir().or_else(|_| app.path().home_dir());
    let name = std::path::Path::new(name).file_name();
    folder
        .ok()
        .zip(name)
        .is_some_and(|(folder, name)| std::fs::write(folder.join(name), text).is_ok())
}

pub fn on_event(_: &AppHandle, _: RunEvent) {}
