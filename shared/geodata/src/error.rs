//! The error that names a file, and helpers that open files.

use std::fmt::Display;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

const NO_FILE: &str = "there is no such file";
const IS_FOLDER: &str = "this is a folder, not a file";
const IS_EMPTY: &str = "the file is empty";
const IS_DAMAGED: &str = "damaged or cut short";

/// The kind of a [`FileError`]'s cause, by which it can be worded in another language.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileFault {
    Missing,
    Folder,
    Empty,
    Damaged,
    /// Only the text of the cause says what is wrong.
    Other,
}

/// An error in a file, shown as one sentence that names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    pub cause: String,
}

impl FileError {
    /// Returns an error for `path`, with the text of `cause`.
    pub fn new(path: &Path, cause: impl Display) -> Self {
        Self {
            path: path.to_owned(),
            cause: cause.to_string(),
        }
    }

    /// Returns the kind of the cause.
    pub fn fault(&self) -> FileFault {
        match self.cause.as_str() {
            NO_FILE => FileFault::Missing,
            IS_FOLDER => FileFault::Folder,
            IS_EMPTY => FileFault::Empty,
            cause if cause.contains(IS_DAMAGED) => FileFault::Damaged,
            _ => FileFault::Other,
        }
    }
}

/// Turns the error of any result into a [`FileError`].
pub trait InFile<T> {
    /// Adds `path` to an error whose own text explains it.
    fn in_file(self, path: &Path) -> Result<T, FileError>;

    /// Says that `path` is not the `expected` kind of file, with the error in brackets.
    fn read_as(self, expected: &str, path: &Path) -> Result<T, FileError>;
}

impl<T, E: Display> InFile<T> for Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T, FileError> {
        self.map_err(|error| FileError::new(path, error))
    }

    fn read_as(self, expected: &str, path: &Path) -> Result<T, FileError> {
        self.map_err(|error| {
            FileError::new(
                path,
                format!("this is not {expected}, or it is {IS_DAMAGED} ({error})"),
            )
        })
    }
}

/// Opens a file for reading. A missing file, a folder and an empty file each get a plain message.
pub fn open(path: &Path) -> Result<std::fs::File, FileError> {
    match std::fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Err(FileError::new(path, NO_FILE)),
        Ok(metadata) if metadata.is_dir() => Err(FileError::new(path, IS_FOLDER)),
        Ok(metadata) if metadata.is_file() && metadata.len() == 0 => {
            Err(FileError::new(path, IS_EMPTY))
        }
        _ => std::fs::File::open(path).in_file(path),
    }
}

/// Returns a file's first 32 bytes, which tell its format more surely than its name does.
pub fn head(path: &Path) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    open(path)?.take(32).read_to_end(&mut bytes).in_file(path)?;
    Ok(bytes)
}
