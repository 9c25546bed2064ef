// The migrations and the built UIs are embedded by macros, and cargo would not notice new files.
fn main() {
    println!("cargo::rerun-if-changed=../migrations/sqlite");
    // A debug build reads the UIs from disk instead.
    if std::env::var("PROFILE").is_ok_and(|profile| profile == "release") {
        println!("cargo::rerun-if-changed=../dist");
    }
}
