//! The shape of the tree, as docs/architecture.md draws it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::support::cli::Outcome;
use crate::support::project_root;
use crate::support::server::Server;

struct Crate {
    folder: PathBuf,
    /// All but those of tests and build scripts.
    uses: Vec<String>,
}

/// By the names that the drawing has for them.
fn crates() -> BTreeMap<String, Crate> {
    let listing = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--format-version=1"])
        .succeeds();
    let of = |package: &Value| {
        let used = package["dependencies"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|own| own["kind"].is_null());
        let uses = used
            .map(|own| own["name"].as_str().unwrap().to_owned())
            .collect();
        let folder = Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("");
        (
            short(package["name"].as_str().unwrap()).to_owned(),
            Crate { folder, uses },
        )
    };
    serde_json::from_str::<Value>(&listing).unwrap()["packages"]
        .as_array()
        .unwrap()
        .iter()
        .map(of)
        .collect()
}

fn short(name: &str) -> &str {
    name.trim_start_matches("stopa-")
        .trim_start_matches("tauri-plugin-")
}

fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let entries = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![(path.clone(), std::fs::read_to_string(path).unwrap())]
            }
        })
        .collect()
}

#[test]
fn crates_depend_only_on_what_the_drawing_puts_below_them() {
    let page = std::fs::read_to_string(project_root().join("docs/architecture.md")).unwrap();
    let lines = page
        .lines()
        .filter_map(|line| line.trim().split_once(" --> "));
    let arrows: Vec<_> = lines
        .flat_map(|(from, to)| {
            from.split(" & ")
                .flat_map(move |own| to.split(" & ").map(move |to| (own, to)))
        })
        .collect();
    let all = crates();
    for (name, own) in all.iter().filter(|(name, _)| !name.starts_with("xtask")) {
        let mut below = BTreeSet::new();
        while let Some(&(_, to)) = arrows
            .iter()
            .find(|(from, to)| (from == name || below.contains(from)) && !below.contains(to))
        {
            below.insert(to);
        }
        assert!(!below.contains(name.as_str()), "{name} is in a circle");
        for used in &own.uses {
            assert!(
                !all.contains_key(short(used)) || below.contains(short(used)),
                "{name} uses {used}"
            );
            let is_of_a_host = ["axum", "sqlx", "tauri", "reqwest"].contains(&used.as_str());
            assert!(
                !(is_of_a_host && own.folder.starts_with(project_root().join("shared"))),
                "{name} uses {used}"
            );
        }
    }
}

#[test]
fn each_dependency_is_used_and_sql_stays_in_db_modules() {
    let mut unused = Vec::new();
    for (name, own) in crates() {
        let files = sources(&own.folder.join("src"));
        let is_used = |used: &&String| {
            files
                .iter()
                .any(|(_, text)| text.contains(&format!("{}::", used.replace('-', "_"))))
        };
        unused.extend(
            own.uses
                .iter()
                .filter(|used| !is_used(used))
                .map(|used| format!("{name}: {used}")),
        );
        for (path, text) in files
            .iter()
            .filter(|(path, _)| !path.iter().any(|part| part == "db" || part == "db.rs"))
        {
            assert!(
                !["\"SELECT ", "\"INSERT ", "\"UPDATE ", "\"DELETE FROM"]
                    .iter()
                    .any(|word| text.contains(word)),
                "{path:?}"
            );
        }
    }
    assert_eq!(unused, [""; 0]);
}

/// The answer to a client that takes gzip, not unpacked.
async fn as_sent(server: &Server, path: &str) -> reqwest::Response {
    let url = format!("{}/{path}", server.nobody().url);
    let http = reqwest::Client::builder()
        .no_proxy()
        .no_gzip()
        .build()
        .unwrap();
    http.get(url)
        .header("accept-encoding", "gzip")
        .send()
        .await
        .unwrap()
}

#[tokio::test]
async fn the_phones_first_load_is_under_one_and_a_half_megabytes() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let mut bytes = 0;
    for file in std::fs::read_dir(project_root().join("dist/app")).unwrap() {
        let response = as_sent(
            &server,
            &format!("app/{}", file.unwrap().file_name().display()),
        )
        .await;
        bytes += response
            .error_for_status()
            .unwrap()
            .bytes()
            .await
            .unwrap()
            .len();
    }
    assert!((500_000..1_500_000).contains(&bytes), "{bytes}");
}

#[tokio::test]
async fn only_a_large_answer_is_packed() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    for (route, is_packed) in [("openapi.json", true), ("v1/no-such-route", false)] {
        let response = as_sent(&server, &format!("api/{route}")).await;
        assert_eq!(
            response.headers().contains_key("content-encoding"),
            is_packed,
            "{route}"
        );
    }
}
