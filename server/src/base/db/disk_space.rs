//! Free space on the disk under a SQLite database.
//!
//! A reserve is set aside while there is plenty, and given up when the disk is full, so that the
//! server can still start, page and erase.

use std::fs::File;
use std::path::{Path, PathBuf};

const RESERVE_BYTES: u64 = 32_000_000;
/// The free space below which the disk counts as full.
const MIN_FREE_BYTES: u64 = 8_000_000;

/// Whether the disk has enough free space.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DiskSpace {
    Enough,
    /// The disk is full but for the reserve. Positions and photos wait on the phones, and leave
    /// what remains to alarms.
    Full,
}

/// The file that holds the reserve.
pub struct Reserve {
    file: PathBuf,
}

impl Reserve {
    /// Names the reserve of a database file. Nothing is written yet.
    pub fn beside(database: &Path) -> Self {
        Self {
            file: database.with_extension("reserve"),
        }
    }

    /// Returns the free space on the reserve's disk.
    pub fn free_bytes(&self) -> std::io::Result<u64> {
        fs4::available_space(std::path::absolute(&self.file)?.with_file_name(""))
    }

    /// Takes the reserve or gives it up, as the disk now allows, and returns the state of the disk.
    pub fn adjust(&self) -> DiskSpace {
        // Where the system does not say, a write that fails will.
        let Ok(free) = self.free_bytes() else {
            return DiskSpace::Enough;
        };
        let is_held = self
            .file
            .metadata()
            .is_ok_and(|file| file.len() >= RESERVE_BYTES);
        let needed_bytes = if is_held {
            MIN_FREE_BYTES
        } else {
            RESERVE_BYTES + 2 * MIN_FREE_BYTES
        };

        if free < needed_bytes {
            std::fs::remove_file(&self.file).ok();
            return DiskSpace::Full;
        }
        if !is_held {
            // Some file systems cannot set room aside. That must not stop a server which has
            // plenty.
            File::create(&self.file)
                .and_then(|file| fs4::FileExt::allocate(&file, RESERVE_BYTES))
                .ok();
        }
        DiskSpace::Enough
    }
}
