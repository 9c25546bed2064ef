fn main() {
    // The UI is embedded by a macro, and cargo would not notice a new build of it.
    println!("cargo::rerun-if-changed=../dist/app");
    tauri_build::build();
}
