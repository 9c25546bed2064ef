//! The real Tauri build, in a window under Xvfb.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::json;
use stopa_domain::Position;

use super::Process;
use super::browser::Browser;

/// Returns the path of a file that `cargo xtask test` has built beside the server.
pub fn built(name: &str) -> PathBuf {
    let file = Path::new(env!("CARGO_BIN_EXE_stopa")).with_file_name(name);
    assert!(file.exists(), "`cargo xtask test` builds {name} first");
    file
}

/// Starts Xvfb, and returns its process and the name of its display.
fn virtual_screen() -> (Process, String) {
    let arguments = [
        "-displayfd",
        "1",
        "-screen",
        "0",
        "800x900x24",
        "-nolisten",
        "tcp",
    ];
    let mut xvfb = Process::spawn(
        Command::new("Xvfb")
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null()),
    );
    let number = BufReader::new(xvfb.0.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    (xvfb, format!(":{number}"))
}

/// A virtual screen and a home folder for the Tauri app. The app's data stays in the folder between
/// its starts.
pub struct Desktop {
    pub home: tempfile::TempDir,
    screen: (Process, String),
}

impl Desktop {
    pub fn new() -> Self {
        Self {
            home: tempfile::tempdir().unwrap(),
            screen: virtual_screen(),
        }
    }

    /// Writes the GPX file from which the app takes its positions.
    pub fn replays(&self, way: &[Position]) {
        let points: String = way
            .iter()
            .map(|p| format!(r#"<trkpt lat="{}" lon="{}"/>"#, p.lat(), p.lon()))
            .collect();
        std::fs::write(
            self.home.path().join("walk.gpx"),
            format!("<gpx><trk><trkseg>{points}</trkseg></trk></gpx>"),
        )
        .unwrap();
    }

    /// Starts the app under WebDriver, with `album` as the name for its screenshots. Dropping the
    /// result kills the app.
    pub async fn app(&self, album: &str) -> Browser {
        let mut driver = Command::new("WebKitWebDriver");
        let home = self.home.path();
        driver
            .env("DISPLAY", &self.screen.1)
            .env("TAURI_WEBVIEW_AUTOMATION", "true")
            .env("HOME", home)
            .env("LC_ALL", "C");
        driver
            .env("STOPA_APP_DATA", home)
            .env("STOPA_REPLAY", home.join("walk.gpx"))
            .env_remove("WAYLAND_DISPLAY");
        Browser::drive(
            &mut driver,
            json!({ "webkitgtk:browserOptions": { "binary": built("stopa-app") } }),
            album,
        )
        .await
    }
}
