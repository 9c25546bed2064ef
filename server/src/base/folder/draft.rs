//! Files that appear whole or not at all, and leave nothing behind when their writer is stopped.
//!
//! On Linux a draft has no name until it is finished, so the system frees it however the process
//! ends. Elsewhere, and on a file system such as FAT or NFS, it has a hidden name and is locked. A
//! hidden draft with no lock is one whose writer was killed, and the next draft in that folder
//! removes it.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::Context;
use parking_lot::{Mutex, MutexGuard};
use stopa_geodata::InFile;
use tempfile::TempPath;

const HIDDEN_PREFIX: &str = ".stopa-draft-";

/// The names of this process's drafts. A signal runs no destructors, so `discard_all` has to find
/// them here.
static HIDDEN_NAMES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file that is being written. It takes its place when it is finished, and vanishes if it is
/// dropped.
pub struct Draft {
    /// The open file, to write the content to.
    pub file: File,
    /// The draft's hidden name, or `None` where the system lets it have no name.
    hidden_name: Option<TempPath>,
    /// The path that the file will have when it is finished.
    target: PathBuf,
}

impl Draft {
    /// Starts the file `target`. The folders that it needs are made only when it is finished.
    pub fn of(target: PathBuf) -> anyhow::Result<Self> {
        let absolute = std::path::absolute(&target).in_file(&target)?;
        let folder = absolute
            .ancestors()
            .skip(1)
            .find(|folder| folder.exists())
            .with_context(|| format!("{}: no file can have this name", target.display()))?;

        remove_abandoned(folder);
        match unnamed::create(folder) {
            Ok(file) => Ok(Self {
                file,
                hidden_name: None,
                target,
            }),
            Err(_) => Ok(Self::hidden_in(folder, &target).in_file(&target)?),
        }
    }

    /// Starts a draft that has a hidden name in `folder`.
    fn hidden_in(folder: &Path, target: &Path) -> io::Result<Self> {
        let mut names = hidden_names();
        loop {
            let (file, name) = tempfile::Builder::new()
                .prefix(HIDDEN_PREFIX)
                .tempfile_in(folder)?
                .into_parts();
            // Where locks do not work, no draft is ever taken for abandoned.
            file.lock().ok();
            // Until it was locked, another process could take it for abandoned.
            if name.try_exists()? {
                names.push(name.to_path_buf());
                return Ok(Self {
                    file,
                    hidden_name: Some(name),
                    target: target.to_owned(),
                });
            }
        }
    }

    /// Puts the file on disk and in its place, where it replaces any earlier one.
    pub fn finish(self) -> anyhow::Result<()> {
        let Self {
            file,
            hidden_name,
            target,
        } = self;
        file.sync_all().in_file(&target)?;

        let folder = std::path::absolute(&target)
            .in_file(&target)?
            .with_file_name("");
        std::fs::create_dir_all(&folder).in_file(&folder)?;

        let hidden_name = match hidden_name {
            Some(name) => name,
            // Only a rename can replace a file in one step.
            None => give_hidden_name(&file, &folder).in_file(&target)?,
        };
        Ok(hidden_name.persist(&target).in_file(&target)?)
    }
}

/// Links a file that has no name into `folder`, under a hidden name.
fn give_hidden_name(file: &File, folder: &Path) -> io::Result<TempPath> {
    let mut names = hidden_names();
    file.lock().ok();
    let linked = tempfile::Builder::new()
        .prefix(HIDDEN_PREFIX)
        .make_in(folder, |name| unnamed::link(file, name))?;
    names.push(linked.path().to_owned());
    Ok(linked.into_temp_path())
}

/// Locks the list of this process's drafts, and drops the names that are gone from the disk.
fn hidden_names() -> MutexGuard<'static, Vec<PathBuf>> {
    let mut names = HIDDEN_NAMES.lock();
    names.retain(|name| name.exists());
    names
}

/// Removes this process's drafts, just before it exits. No new one gets a name while the result is
/// held.
pub fn discard_all() -> MutexGuard<'static, Vec<PathBuf>> {
    let mut names = hidden_names();
    for name in names.drain(..) {
        std::fs::remove_file(name).ok();
    }
    names
}

/// Removes the drafts that killed processes have left in this folder. What cannot be removed now
/// goes the next time.
pub fn remove_abandoned(folder: &Path) {
    for entry in super::entries(folder) {
        let name = entry.file_name();
        if name.to_string_lossy().starts_with(HIDDEN_PREFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::options().write(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            std::fs::remove_file(entry.path()).ok();
        }
    }
}

/// Files that are in no folder until they are linked into one.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// Opens a file with no name on the file system of `folder`.
    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::RUSR | Mode::WUSR)?);
        // With no /proc, it could never be linked.
        path_in_proc(&file).metadata()?;
        Ok(file)
    }

    /// Gives `name` to a file that [`create`] has opened.
    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let source = path_in_proc(file);
        rustix::fs::linkat(CWD, source, CWD, name, AtFlags::SYMLINK_FOLLOW)?;
        Ok(())
    }

    fn path_in_proc(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

/// Stand-ins that always fail, since other systems cannot give a name to a file that has none.
#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_folder: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    /// A lock that has these tests run one at a time, since `discard_all` would take the other
    /// tests' drafts too.
    static SERIAL: Mutex<()> = Mutex::new(());

    fn count_files(folder: &Path) -> usize {
        std::fs::read_dir(folder).unwrap().count()
    }

    #[test]
    fn a_draft_makes_its_folders_and_replaces_its_target_only_when_it_is_finished() {
        let _serial = SERIAL.lock();
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("weekly/monday.zip");
        drop(Draft::of(target.clone()).unwrap());
        assert_eq!(count_files(folder.path()), 0);

        for content in ["earlier", "later"] {
            let mut draft = Draft::of(target.clone()).unwrap();
            draft.file.write_all(content.as_bytes()).unwrap();
            assert_ne!(
                std::fs::read_to_string(&target).unwrap_or_default(),
                content
            );
            draft.finish().unwrap();
            assert_eq!(std::fs::read_to_string(&target).unwrap(), content);
            assert_eq!(count_files(&folder.path().join("weekly")), 1);
        }
    }

    #[test]
    fn a_hidden_draft_goes_at_an_error_and_at_a_signal() {
        let _serial = SERIAL.lock();
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("monday.zip");
        drop(Draft::hidden_in(folder.path(), &target).unwrap());
        assert_eq!(count_files(folder.path()), 0);

        let _draft = Draft::hidden_in(folder.path(), &target).unwrap();
        assert_eq!(count_files(folder.path()), 1);
        drop(discard_all());
        assert_eq!(count_files(folder.path()), 0);
    }

    #[test]
    fn the_next_draft_removes_an_abandoned_one_and_spares_one_that_is_being_written() {
        let _serial = SERIAL.lock();
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("monday.zip");
        let mut running = Draft::hidden_in(folder.path(), &target).unwrap();
        running.file.write_all(b"whole").unwrap();
        let abandoned = folder.path().join(format!("{HIDDEN_PREFIX}killed"));
        std::fs::write(&abandoned, "half").unwrap();
        let unrelated = folder.path().join(".profile");
        std::fs::write(&unrelated, "").unwrap();

        drop(Draft::of(target.clone()).unwrap());
        assert!(!abandoned.exists());
        assert!(unrelated.exists());
        running.finish().unwrap();
        assert_eq!(std::fs::read_to_string(&target).unwrap(), "whole");
    }
}
