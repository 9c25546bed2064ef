use std::fmt::Display;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// One sentence that names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    pub cause: String,
}

impl FileError {
    pub fn new(path: &Path, cause: impl Display) -> Self {
        Self {
            path: path.to_owned(),
            cause: cause.to_string(),
        }
    }
}

pub trait InFile<T> {
    /// Blames `path` for an error whose own text explains it.
    fn in_file(self, path: &Path) -> Result<T, FileError>;

    /// Blames `path` for not being what was `expected`.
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
                format!("this is not {expected}, or it is damaged or cut short ({error})"),
            )
        })
    }
}

/// Opens a file that should have something in it.
pub fn open(path: &Path) -> Result<std::fs::File, FileError> {
    match std::fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Err(FileError::new(path, "there is no such file"))
        }
        Ok(found) if found.is_dir() => Err(FileError::new(path, "this is a folder, not a file")),
        Ok(found) if found.is_file() && found.len() == 0 => {
            Err(FileError::new(path, "the file is empty"))
        }
        _ => std::fs::File::open(path).in_file(path),
    }
}

/// A file's first bytes, which tell its format more surely than its name does.
pub fn head(path: &Path) -> Result<Vec<u8>, FileError> {
    use std::io::Read;
    let mut bytes = Vec::new();
    open(path)?.take(32).read_to_end(&mut bytes).in_file(path)?;
    Ok(bytes)
}
