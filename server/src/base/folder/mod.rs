//! The data folder. Its regions and places form bundles, which a backup holds and servers share.

pub mod draft;

use std::fs::DirEntry;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, ensure};
use sha2::{Digest, Sha256};
use stopa_geodata::InFile;
use stopa_geodata::region::{Catalogue, Region};

pub use self::draft::Draft;

/// The name of the subfolder that holds the regions.
pub const REGIONS: &str = "regions";
/// The name of the subfolder that holds the locator's files.
pub const PLACES: &str = "places";

/// Returns the folder of the regions within the data folder `data`.
pub fn regions(data: &Path) -> PathBuf {
    data.join(REGIONS)
}

/// Makes the data folder if it is not there. On Unix, only its owner may open it.
pub fn create(data: &Path) -> anyhow::Result<()> {
    let mut builder = std::fs::DirBuilder::new();
    // It holds home positions and password hashes.
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder
        .recursive(true)
        .create(data)
        .with_context(|| data.display().to_string())
}

/// A region, or one of the locator's files. Its name and its paths are relative to the data folder.
pub struct Bundle {
    /// What tells one content from another: a region's build, or a file's SHA-256.
    pub version: String,
    /// The paths of the bundle's files. Readers see nothing of the bundle until the last one is
    /// there.
    pub files: Vec<String>,
}

impl Bundle {
    /// Reads the version and the list of files of the bundle `name`.
    pub fn open(data: &Path, name: &str) -> anyhow::Result<Self> {
        let path = bundle_path(data, name)?;
        if name.starts_with(REGIONS) {
            let region = Region::open(&path)?;
            let files = region.files()?;
            Ok(Self {
                version: region.build().to_owned(),
                files: files.iter().map(|file| format!("{name}/{file}")).collect(),
            })
        } else {
            let content = std::fs::read(&path).in_file(&path)?;
            Ok(Self {
                version: hex::encode(Sha256::digest(content)),
                files: vec![name.to_owned()],
            })
        }
    }
}

/// Returns the names of the data folder's bundles, but for the regions that cannot be opened.
pub fn bundle_names(data: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for region in Catalogue::open(&regions(data)).regions {
        names.push(format!("{REGIONS}/{}", region.name()));
    }
    for file in entries(&data.join(PLACES)) {
        // A draft's name begins with a dot.
        if let Ok(name) = file.file_name().into_string()
            && !name.starts_with('.')
        {
            names.push(format!("{PLACES}/{name}"));
        }
    }
    names
}

/// Returns the entries of a folder that can be read. A missing folder has none.
pub fn entries(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    std::fs::read_dir(folder).into_iter().flatten().flatten()
}

/// Joins `path` to the data folder. It fails unless the result is among the regions or the places.
pub fn bundle_path(data: &Path, path: &str) -> anyhow::Result<PathBuf> {
    let parts: Vec<_> = Path::new(path).components().collect();
    let is_plain = parts
        .iter()
        .all(|part| matches!(part, Component::Normal(_)));
    let is_in_subfolder = parts.len() > 1
        && [REGIONS, PLACES]
            .iter()
            .any(|subfolder| parts[0].as_os_str() == *subfolder);
    ensure!(
        is_plain && is_in_subfolder,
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
        for entry in entries(&folder) {
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(entry.path());
            }
        }
    }
}

/// Removes the folder of the bundle `name`, if it is there.
pub fn remove(data: &Path, name: &str) -> anyhow::Result<()> {
    let path = bundle_path(data, name)?;
    if path.exists() {
        std::fs::remove_dir_all(&path).in_file(&path)?;
    }
    Ok(())
}
