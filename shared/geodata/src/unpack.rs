//! Takes files out of zip and gzip, within a limit that stops a bomb early.

use std::error::Error;
use std::io::{Cursor, Read};

use crate::export::File;

const MAX_UNPACKED_BYTES: u64 = 200_000_000;

/// Why a zip or a gzip file cannot be unpacked.
#[derive(Debug, thiserror::Error)]
pub enum UnpackError {
    #[error("it unpacks to more than {} MB", .limit_bytes / 1_000_000)]
    TooLarge { limit_bytes: u64 },
    #[error("this zip is damaged or cut short ({0})")]
    BadArchive(zip::result::ZipError),
    #[error("this zip is damaged or cut short ({0})")]
    BadContent(std::io::Error),
    #[error("this zip is damaged or cut short (a file is larger than it says)")]
    WrongSize { name: String },
}

/// Returns the files of a zip whose names, in lower case, pass `is_wanted`.
pub fn unzip(bytes: &[u8], is_wanted: impl Fn(&str) -> bool) -> Result<Vec<File>, UnpackError> {
    let mut files = Vec::new();
    unzip_each::<UnpackError>(bytes, MAX_UNPACKED_BYTES, is_wanted, |file| {
        files.push(file);
        Ok(())
    })?;
    Ok(files)
}

/// Passes the wanted files of a zip to `visit` one at a time, up to `limit_bytes` in all.
pub fn unzip_each<E: From<UnpackError>>(
    bytes: &[u8],
    limit_bytes: u64,
    is_wanted: impl Fn(&str) -> bool,
    mut visit: impl FnMut(File) -> Result<(), E>,
) -> Result<(), E> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(UnpackError::BadArchive)?;
    let mut remaining_bytes = limit_bytes;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(UnpackError::BadArchive)?;
        let name = crate::decode(entry.name_raw());
        // macOS adds a hidden companion to each file.
        if !is_wanted(&name.to_lowercase()) || name.starts_with("__MACOSX") {
            continue;
        }

        let size = entry.size();
        remaining_bytes = remaining_bytes
            .checked_sub(size)
            .ok_or(UnpackError::TooLarge { limit_bytes })?;
        let mut content = Vec::new();
        entry
            .take(size + 1)
            .read_to_end(&mut content)
            .map_err(UnpackError::BadContent)?;
        if content.len() as u64 > size {
            return Err(UnpackError::WrongSize { name }.into());
        }
        visit((name, content))?;
    }
    Ok(())
}

/// Returns as much of a gzip file as can be unpacked, and whether that is all of it.
pub fn gunzip(bytes: &[u8]) -> Result<(Vec<u8>, bool), UnpackError> {
    let mut content = Vec::new();
    let is_whole = flate2::read::MultiGzDecoder::new(bytes)
        .take(MAX_UNPACKED_BYTES + 1)
        .read_to_end(&mut content)
        .is_ok();
    if content.len() as u64 > MAX_UNPACKED_BYTES {
        return Err(UnpackError::TooLarge {
            limit_bytes: MAX_UNPACKED_BYTES,
        });
    }
    Ok((content, is_whole))
}

#[doc(hidden)]
pub fn from_zip(bytes: &[u8], is_wanted: impl Fn(&str) -> bool) -> Result<Vec<File>, String> {
    unzip(bytes, is_wanted).map_err(|error| error.to_string())
}

#[doc(hidden)]
pub fn each_in_zip(
    bytes: &[u8],
    limit: u64,
    is_wanted: impl Fn(&str) -> bool,
    mut take: impl FnMut(File) -> Result<(), String>,
) -> Result<(), String> {
    unzip_each::<Box<dyn Error>>(bytes, limit, is_wanted, |file| {
        take(file).map_err(Into::into)
    })
    .map_err(|error| error.to_string())
}

#[doc(hidden)]
pub fn from_gzip(bytes: &[u8]) -> Result<(Vec<u8>, bool), String> {
    gunzip(bytes).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_and_the_visitors_error_both_stop_the_unpacking() {
        let archive = crate::export::zipped(&[("a.txt".into(), vec![0; 10])]).unwrap();
        assert!(matches!(
            unzip_each::<UnpackError>(&archive, 9, |_| true, |_| Ok(())),
            Err(UnpackError::TooLarge { limit_bytes: 9 })
        ));
        let refused = each_in_zip(&archive, 10, |_| true, |(name, _)| Err(name));
        assert_eq!(refused.unwrap_err(), "a.txt");
    }
}
