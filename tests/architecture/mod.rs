//! The shape of the tree, as docs/architecture.md draws it.

mod layers;
mod requests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::support::cli::Outcome;
use crate::support::project_root;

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
            .filter(|dependency| dependency["kind"].is_null());
        let uses = used
            .map(|dependency| dependency["name"].as_str().unwrap().to_owned())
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
                .flat_map(move |user| to.split(" & ").map(move |to| (user, to)))
        })
        .collect();
    let all = crates();
    for (name, member) in all.iter().filter(|(name, _)| !name.starts_with("xtask")) {
        let mut below = BTreeSet::new();
        while let Some(&(_, to)) = arrows
            .iter()
            .find(|(from, to)| (from == name || below.contains(from)) && !below.contains(to))
        {
            below.insert(to);
        }
        assert!(!below.contains(name.as_str()), "{name} is in a circle");
        for used in &member.uses {
            assert!(
                !all.contains_key(short(used)) || below.contains(short(used)),
                "{name} uses {used}"
            );
            let is_of_a_host = ["axum", "sqlx", "tauri", "reqwest"].contains(&used.as_str());
            assert!(
                !(is_of_a_host && member.folder.starts_with(project_root().join("shared"))),
                "{name} uses {used}"
            );
        }
    }
}

#[test]
fn each_dependency_is_used_and_sql_stays_in_db_modules() {
    let mut unused = Vec::new();
    for (name, member) in crates() {
        let files = sources(&member.folder.join("src"));
        let is_used = |used: &&String| {
            files
                .iter()
                .any(|(_, text)| text.contains(&format!("{}::", used.replace('-', "_"))))
        };
        unused.extend(
            member
                .uses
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

/// The tables that `text` inserts into without naming the columns.
fn inserts_without_columns(text: &str) -> Vec<&str> {
    let statements = text.split("INSERT INTO ").skip(1);
    let split = statements.filter_map(|statement| statement.split_once(char::is_whitespace));
    let unnamed =
        split.filter(|(_, rest)| !rest.trim_start_matches(['\\', ' ', '\n']).starts_with('('));
    unnamed.map(|(table, _)| table).collect()
}

/// An INSERT without columns breaks at run time when a migration adds one.
#[test]
fn every_insert_names_its_columns() {
    let sample = "INSERT INTO a VALUES ($1); INSERT INTO b\n  (id) VALUES ($1); INSERT INTO c {}";
    assert_eq!(inserts_without_columns(sample), ["a", "c"]);
    for member in crates().values() {
        for (path, text) in sources(&member.folder.join("src")) {
            assert_eq!(inserts_without_columns(&text), [""; 0], "{path:?}");
        }
    }
}
