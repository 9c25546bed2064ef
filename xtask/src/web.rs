//! Builds the console and the app into `dist/`, from where the server and the Tauri shell embed
//! them.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

use crate::setup::{CrossCompiler, WASM};
use crate::shell::{Run, root};
use crate::{brotli, icon, notices, sprite};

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
/// The console's typeface, in two files: the basic Latin letters, and those with accents.
const FONTS: [&str; 2] = [
    "inter-latin-wght-normal.woff2",
    "inter-latin-ext-wght-normal.woff2",
];
const SERVICE_WORKER: &str = "worker.js";

/// The folder in `dist/` with the compressed copies of a release's app, which the server sends to
/// phones.
const BROTLI_FOLDER: &str = "brotli";

type Files = BTreeMap<String, Vec<u8>>;

/// A file in `dist/` that marks a quick build, which a release of the server does not embed.
const QUICK_BUILD_MARKER: &str = "quick-build";

/// How hard the compiler works on the UIs.
#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    /// The smallest download, by link-time optimisation.
    Release,
    /// About a tenth larger, and sooner done. It is for the tests and the demo.
    Quick,
}

impl Profile {
    /// The profile's name in `Cargo.toml`.
    fn name(self) -> &'static str {
        match self {
            Self::Release => "web",
            Self::Quick => "web-quick",
        }
    }
}

/// Compiles both UIs and puts them into `dist/`.
pub fn build(compiler: &CrossCompiler, profile: Profile) -> Result<()> {
    build_into(compiler, profile, root())
}

/// The command that compiles both UIs to WebAssembly.
pub fn cargo_build(compiler: &CrossCompiler, profile: Profile) -> Command {
    let profile = profile.name();
    compiler.cargo_for(
        WASM,
        &format!("build --profile {profile} --package stopa-console --package stopa-app-ui"),
    )
}

/// Puts the UIs that have been compiled into `dist/`, with their static files.
pub fn bundle(compiler: &CrossCompiler, profile: Profile) -> Result<()> {
    bundle_into(compiler, profile, root())
}

/// Like [`build`], for a `folder` that has `node_modules/` and gets `dist/`.
pub fn build_into(compiler: &CrossCompiler, profile: Profile, folder: &Path) -> Result<()> {
    cargo_build(compiler, profile).run()?;
    bundle_into(compiler, profile, folder)
}

fn bundle_into(compiler: &CrossCompiler, profile: Profile, folder: &Path) -> Result<()> {
    let output = compiler.wasm_output(profile.name());
    let dist = folder.join("dist");
    let mut common = read_folder(&root().join("shared/ui/web"))?;
    let packages = folder.join("node_modules");
    let maplibre = packages.join("maplibre-gl");
    let lucide = packages.join("lucide-static");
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
    common.insert(
        "lucide-license.txt".into(),
        fs::read(lucide.join("LICENSE"))?,
    );
    common.insert("icon.png".into(), icon::png(false)?);

    for (package, static_files, name) in UIS {
        let wasm = output.join(format!("{package}.wasm"));
        let bound = output.join(name);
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
                .chain(read_folder(&root().join(static_files))?),
        );
        let source = root().join(static_files).with_file_name("src");
        let icons = sprite::build(&lucide, &[&root().join("shared/ui/src"), &source])?;
        files.insert(sprite::FILE_NAME.into(), icons.into());
        stamp_service_worker(&mut files);
        if name == "console" {
            files.insert(notices::FILE_NAME.into(), notices::text(&packages)?.into());
            for font in FONTS {
                let file = packages.join("@fontsource-variable/inter/files").join(font);
                files.insert(font.into(), fs::read(file).context(font)?);
            }
        }
        mirror(&files, &dist.join(name))?;

        let compressed = if name == "app" && profile == Profile::Release {
            brotli::compress_all(&dist.join(name), files.keys())?
        } else {
            Files::new()
        };
        mirror(&compressed, &dist.join(BROTLI_FOLDER).join(name))?;
    }
    let marker = dist.join(QUICK_BUILD_MARKER);
    match profile {
        Profile::Quick if !marker.exists() => fs::write(marker, "")?,
        Profile::Release if marker.exists() => fs::remove_file(marker)?,
        Profile::Quick | Profile::Release => {}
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
