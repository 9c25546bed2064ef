//! The data folder's files, as the bundles that a backup holds and that servers share.

pub mod draft;

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, ensure};
use sha2::{Digest, Sha256};
use stopa_geodata::InFile;
use stopa_geodata::region::{Catalogue, Region};

pub use self::draft::Draft;

pub const REGIONS: &str = "regions";
pub const PLACES: &str = "places";

pub fn regions(data: &Path) -> PathBuf {
    data.join(REGIONS)
}

pub fn create(data: &Path) -> anyhow::Result<()> {
    let mut folder = std::fs::DirBuilder::new();
    // It holds home positions and password hashes.
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
    folder
        .recursive(true)
        .create(data)
        .with_context(|| data.display().to_string())
}

/// A region, or one of the locator's files. Its name and its paths are relative to the data folder.
pub struct Bundle {
    pub version: String,
    /// Readers see nothing of it until the last one is there.
    pub files: Vec<String>,
}

pub fn bundle_names(data: &Path) -> Vec<String> {
    let own = Catalogue::open(&regions(data))
        .regions
        .into_iter()
        .map(|own| format!("{REGIONS}/{}", own.name()));
    let files = std::fs::read_dir(data.join(PLACES))
        .into_iter()
        .flatten()
        .flatten();
    // A draft's name begins with a dot.
    let places = files
        .filter_map(|file| file.file_name().into_string().ok())
        .filter(|name| !name.starts_with('.'));
    own.chain(places.map(|name| format!("{PLACES}/{name}")))
        .collect()
}

impl Bundle {
    pub fn open(data: &Path, name: &str) -> anyhow::Result<Self> {
        let path = inside(data, name)?;
        let (version, files) = if name.starts_with(REGIONS) {
            let region = Region::open(&path)?;
            (
                region.build().to_owned(),
                region
                    .files()?
                    .iter()
                    .map(|file| format!("{name}/{file}"))
                    .collect(),
            )
        } else {
            (
                hex::encode(Sha256::digest(std::fs::read(&path).in_file(&path)?)),
                vec![name.to_owned()],
            )
        };
        Ok(Self { version, files })
    }
}

/// Refuses a path that would lead anywhere else.
pub fn inside(data: &Path, path: &str) -> anyhow::Result<PathBuf> {
    let parts: Vec<_> = Path::new(path).components().collect();
    let is_plain = parts.len() > 1
        && parts
            .iter()
            .all(|part| matches!(part, Component::Normal(_)));
    ensure!(
        is_plain
            && [REGIONS, PLACES]
                .iter()
                .any(|own| parts[0].as_os_str() == *own),
        "\"{path}\" is no file of Stopa's"
    );
    Ok(data.join(path))
}

/// Removes the drafts that killed processes have left anywhere among the data folder's bundles.
pub fn remove_abandoned_drafts(data: &Path) {
    draft::remove_abandoned(data);
    let mut folders = vec![data.join(REGIONS), data.join(PLACES)];
    while let Some(folder) = folders.pop() {
        draft::remove_abandoned(&folder);
        let entries = std::fs::read_dir(&folder).into_iter().flatten().flatten();
        let subfolders = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        folders.extend(subfolders.map(|entry| entry.path()));
    }
}

pub fn remove(data: &Path, name: &str) -> anyhow::Result<()> {
    let path = inside(data, name)?;
    if path.exists() {
        std::fs::remove_dir_all(&path).in_file(&path)?;
    }
    Ok(())
}
