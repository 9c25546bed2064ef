//! Builds the console and the app into `dist/`, from where the server and the Tauri shell embed them.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

use crate::icon;
use crate::setup::CrossCompiler;
use crate::shell::{Run, root};

/// The crate, its own static files, and its folder in `dist/`.
const UIS: [(&str, &str, &str); 2] = [
    ("stopa-console", "server/console/web", "console"),
    ("stopa-app-ui", "app-ui/web", "app"),
];
const MAPLIBRE: [&str; 3] = [
    "maplibre-gl.mjs",
    "maplibre-gl-worker.mjs",
    "maplibre-gl.css",
];
const SERVICE_WORKER: &str = "worker.js";

type Files = BTreeMap<String, Vec<u8>>;

pub fn build(compiler: &CrossCompiler) -> Result<()> {
    build_into(compiler, root())
}

/// `folder` has `node_modules/`, and gets `dist/`.
pub fn build_into(compiler: &CrossCompiler, folder: &Path) -> Result<()> {
    compiler.cargo("build").run()?;
    let mut common = read_folder(&root().join("shared/ui/web"))?;
    let maplibre = folder.join("node_modules/maplibre-gl");
    for name in MAPLIBRE {
        common.insert(
            name.into(),
            fs::read(maplibre.join("dist").join(name)).context(name)?,
        );
    }
    common.insert(
        "maplibre-license.txt".into(),
        fs::read(maplibre.join("LICENSE.txt"))?,
    );
    common.insert("icon.png".into(), icon::png(false)?);

    for (package, own, name) in UIS {
        let wasm = compiler.output().join(format!("{package}.wasm"));
        let bound = compiler.output().join(name);
        Bindgen::new()
            .input_path(wasm)
            .out_name("ui")
            .web(true)?
            .typescript(false)
            .remove_name_section(true)
            .generate(&bound)?;
        let mut files = common.clone();
        files.extend(
            read_folder(&bound)?
                .into_iter()
                .chain(read_folder(&root().join(own))?),
        );
        stamp_service_worker(&mut files);
        mirror(&files, &folder.join("dist").join(name))?;
    }
    Ok(())
}

fn read_folder(folder: &Path) -> Result<Files> {
    let mut files = Files::new();
    for entry in fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let (path, name) = entry.map(|entry| {
            (
                entry.path(),
                entry.file_name().to_string_lossy().into_owned(),
            )
        })?;
        if path.is_file() && !name.contains(".d.") {
            files.insert(name, fs::read(path)?);
        }
    }
    Ok(files)
}

fn stamp_service_worker(files: &mut Files) {
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    let Some(source) = files.remove(SERVICE_WORKER) else {
        return;
    };
    let names: Vec<_> = ["./"]
        .into_iter()
        .chain(files.keys().map(String::as_str))
        .collect();
    let stamped =
        String::from_utf8_lossy(&source).replace("{{build}}", &format!("{:x}", hasher.finish()));
    files.insert(
        SERVICE_WORKER.into(),
        stamped.replace("{{files}}", &names.join(" ")).into(),
    );
}

/// Touches only what differs, so that the binaries that embed it are not built again for nothing.
fn mirror(files: &Files, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let present = read_folder(folder)?;
    for name in present.keys().filter(|name| !files.contains_key(*name)) {
        fs::remove_file(folder.join(name))?;
    }
    for (name, content) in files
        .iter()
        .filter(|(name, content)| present.get(*name) != Some(content))
    {
        fs::write(folder.join(name), content)?;
    }
    Ok(())
}
