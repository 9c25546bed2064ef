//! Gathers the licences of all that the server's binary holds: its crates, those of the two UIs,
//! and the packages from npm.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::setup::WASM;
use crate::shell::cargo;

/// The notices' name in the packages, and their path on a running server.
pub const FILE_NAME: &str = "third-party-notices.txt";

const INTRODUCTION: &str = "\
Stopa holds the following works of others, and Rust's standard library (MIT OR Apache-2.0).
The source of each crate is on crates.io, under its name and version.
The list is followed by the licences and notices that come with the works.
";
/// How the names of licence files begin, in lower case.
const LICENCE_PREFIXES: [&str; 6] = [
    "licence",
    "license",
    "copying",
    "copyright",
    "notice",
    "unlicense",
];
/// How many folders deep to look, since a crate may bring a C library or a font with a licence of
/// its own.
const MAX_DEPTH: usize = 3;
/// Folders whose content is not compiled into a dependent.
const UNUSED_FOLDERS: [&str; 4] = ["benches", "examples", "tests", "sqlcipher"];

/// One work of others.
struct Work {
    /// The name and the version.
    title: String,
    /// The licence's SPDX expression, with the authors and the repository where those are given.
    terms: String,
    licence_files: Vec<PathBuf>,
}

/// The packages from npm that the UIs hold, each with the name of its licence file.
const NPM_PACKAGES: [(&str, &str); 3] = [
    ("maplibre-gl", "LICENSE.txt"),
    ("lucide-static", "LICENSE"),
    ("@fontsource-variable/inter", "LICENSE"),
];

/// The whole text of the notices. `packages` is the folder `node_modules`.
pub fn text(packages: &Path) -> Result<String> {
    let mut works = crates()?;
    for (name, licence_file) in NPM_PACKAGES {
        let folder = packages.join(name);
        let package: Value = serde_json::from_slice(&fs::read(folder.join("package.json"))?)?;
        works.push(Work {
            title: format!("{name} {}", package["version"].as_str().unwrap_or_default()),
            terms: package["license"].as_str().unwrap_or_default().to_owned(),
            licence_files: vec![folder.join(licence_file)],
        });
    }

    let mut text = format!("{INTRODUCTION}\n");
    // Many works have the same file, which then stands once.
    let mut titles_by_licence = BTreeMap::<String, BTreeSet<&str>>::new();
    for work in &works {
        text += &format!("{}: {}\n", work.title, work.terms);
        for file in &work.licence_files {
            let licence = String::from_utf8_lossy(&fs::read(file)?).trim().to_owned();
            titles_by_licence
                .entry(licence)
                .or_default()
                .insert(&work.title);
        }
    }
    for (licence, titles) in titles_by_licence {
        let rule = "=".repeat(80);
        let titles = Vec::from_iter(titles).join(", ");
        text += &format!("\n{rule}\n{titles}\n{rule}\n\n{licence}\n");
    }
    Ok(text)
}

/// The crates from outside the workspace that are compiled into the server or its UIs.
fn crates() -> Result<Vec<Work>> {
    let mut linked = linked_crates("--package stopa")?;
    linked.extend(linked_crates(&format!(
        "--package stopa-console --package stopa-app-ui --target {WASM}"
    ))?);

    let platforms = format!("--filter-platform host-tuple --filter-platform {WASM}");
    let metadata: Value = serde_json::from_str(&ask_cargo(&format!(
        "metadata --locked --format-version 1 {platforms}"
    ))?)?;
    let mut works = Vec::new();
    for package in metadata["packages"]
        .as_array()
        .context("cargo lists no packages")?
    {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let title = format!("{} v{}", field("name"), field("version"));
        if package["source"].is_null() || !linked.contains(&title) {
            continue;
        }
        let mut terms = vec![field("license")];
        terms.extend(
            package["authors"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Value::as_str),
        );
        terms.extend(package["repository"].as_str());
        let folder = Path::new(field("manifest_path")).with_file_name("");
        works.push(Work {
            title,
            terms: terms.join("; "),
            licence_files: licence_files(&folder, MAX_DEPTH)?,
        });
    }
    Ok(works)
}

/// The name and version of each crate that is linked into `packages`.
fn linked_crates(packages: &str) -> Result<BTreeSet<String>> {
    let tree = ask_cargo(&format!(
        "tree --locked {packages} --edges normal,no-proc-macro --prefix none"
    ))?;
    let title = |line: &str| line.split(' ').take(2).collect::<Vec<_>>().join(" ");
    Ok(tree.lines().map(title).collect())
}

fn ask_cargo(arguments: &str) -> Result<String> {
    let output = cargo(arguments).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "`cargo {arguments}` failed");
    Ok(String::from_utf8(output.stdout)?)
}

fn licence_files(folder: &Path, depth: usize) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if entry.file_type()?.is_dir() {
            if depth > 0 && !UNUSED_FOLDERS.contains(&name.as_str()) {
                files.extend(licence_files(&entry.path(), depth - 1)?);
            }
        } else if !name.ends_with(".rs")
            && LICENCE_PREFIXES
                .iter()
                .any(|prefix| name.starts_with(prefix))
        {
            files.push(entry.path());
        }
    }
    Ok(files)
}
