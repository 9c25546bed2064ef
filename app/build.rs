use tauri_build::{AppManifest, Attributes};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The UI is embedded by a macro, and cargo would not notice a new build of it.
    println!("cargo::rerun-if-changed=../dist/app");
    // Once they are listed, the webview may call only what its capability names.
    let commands =
        AppManifest::new().commands(&["subscribe", "command", "errand", "load", "read_code"]);
    Ok(tauri_build::try_build(
        Attributes::new().app_manifest(commands),
    )?)
}
