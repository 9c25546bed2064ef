//! Room on the disk under a SQLite database. A reserve is set aside while there is plenty, and given up when the disk
//! is full, so that the server can still start, page and erase.

use std::fs::File;
use std::path::{Path, PathBuf};

const RESERVE_BYTES: u64 = 32_000_000;
/// With less than this free, the disk counts as full.
const LEAST_FREE_BYTES: u64 = 8_000_000;

/// How much room there is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Room {
    Enough,
    /// The server lives on its reserve. Positions and photos wait on the phones, and leave the rest to alarms.
    Short,
}

/// The file that holds the reserve.
pub struct Reserve {
    file: PathBuf,
}

impl Reserve {
    pub fn beside(database: &Path) -> Self {
        Self {
            file: database.with_extension("reserve"),
        }
    }

    pub fn free_bytes(&self) -> std::io::Result<u64> {
        fs4::available_space(std::path::absolute(&self.file)?.with_file_name(""))
    }

    /// Takes the reserve or gives it up, as the disk now allows.
    pub fn adjust(&self) -> Room {
        // Where the system does not say, a write that fails will.
        let Ok(free) = self.free_bytes() else {
            return Room::Enough;
        };
        let is_held = self
            .file
            .metadata()
            .is_ok_and(|file| file.len() >= RESERVE_BYTES);
        let is_wanted = free
            >= if is_held {
                LEAST_FREE_BYTES
            } else {
                RESERVE_BYTES + 2 * LEAST_FREE_BYTES
            };
        if !is_wanted {
            std::fs::remove_file(&self.file).ok();
            return Room::Short;
        }
        if !is_held {
            // Some file systems cannot set room aside. That must not stop a server which has plenty.
            File::create(&self.file)
                .and_then(|file| fs4::FileExt::allocate(&file, RESERVE_BYTES))
                .ok();
        }
        Room::Enough
    }
}
