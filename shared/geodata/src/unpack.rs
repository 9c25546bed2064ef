//! Takes files out of zip and gzip, within a limit that stops a bomb early.

use std::fmt::Display;
use std::io::{Cursor, Read};

use crate::export::File;

const LARGEST_UNPACKED: u64 = 200_000_000;

fn too_large(limit: u64) -> String {
    format!("it unpacks to more than {} MB", limit / 1_000_000)
}

/// The files whose names, in small letters, pass `is_wanted`.
pub fn from_zip(bytes: &[u8], is_wanted: impl Fn(&str) -> bool) -> Result<Vec<File>, String> {
    let mut files = Vec::new();
    each_in_zip(bytes, LARGEST_UNPACKED, is_wanted, |file| {
        files.push(file);
        Ok(())
    })?;
    Ok(files)
}

/// One at a time, up to `limit` bytes in all.
pub fn each_in_zip(
    bytes: &[u8],
    limit: u64,
    is_wanted: impl Fn(&str) -> bool,
    mut take: impl FnMut(File) -> Result<(), String>,
) -> Result<(), String> {
    let damaged = |error: &dyn Display| format!("this zip is damaged or cut short ({error})");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let mut room = limit;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|error| damaged(&error))?;
        let name = crate::decode(entry.name_raw());
        let size = entry.size();
        // macOS adds a twin to each file.
        if is_wanted(&name.to_lowercase()) && !name.starts_with("__MACOSX") {
            let mut content = Vec::new();
            room = room.checked_sub(size).ok_or_else(|| too_large(limit))?;
            entry
                .take(size + 1)
                .read_to_end(&mut content)
                .map_err(|error| damaged(&error))?;
            if content.len() as u64 > size {
                return Err(damaged(&"a file is larger than it says"));
            }
            take((name, content))?;
        }
    }
    Ok(())
}

/// As much as is whole, and whether that is all.
pub fn from_gzip(bytes: &[u8]) -> Result<(Vec<u8>, bool), String> {
    let mut content = Vec::new();
    let is_whole = flate2::read::MultiGzDecoder::new(bytes)
        .take(LARGEST_UNPACKED + 1)
        .read_to_end(&mut content)
        .is_ok();
    if content.len() as u64 > LARGEST_UNPACKED {
        Err(too_large(LARGEST_UNPACKED))
    } else {
        Ok((content, is_whole))
    }
}
