//! The files that the locator is built from, and the ones that it keeps.

pub mod codes;
pub mod objects;
pub mod outlines;
pub mod ruian;

use std::io::{Read, Write};
use std::path::Path;

use stopa_locator::Gazetteer;

use crate::error::{FileError, InFile};

/// Writes a file atomically: readers see the old file or the new one, even after a power cut.
pub fn replace(path: &Path, content: &[u8]) -> Result<(), FileError> {
    let folder = path.parent().unwrap_or(path);
    let write = || {
        std::fs::create_dir_all(folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        draft.write_all(content)?;
        draft.as_file().sync_all()?;
        draft.persist(path).map(drop).map_err(std::io::Error::from)
    };
    write().in_file(path)
}

/// Reads a file of gazetteers.
pub fn read(path: &Path) -> Result<Vec<Gazetteer>, FileError> {
    Gazetteer::read(&std::fs::read(path).in_file(path)?).in_file(path)
}

/// Reads a whole file, and unpacks it if it is gzipped.
pub(crate) fn read_unpacked(path: &Path) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    crate::text::unpacked(path)?
        .read_to_end(&mut bytes)
        .in_file(path)?;
    Ok(bytes)
}
