//! Replacing a file in one step, so that a reader sees the old text or the new.

use crate::error::{Error, Result};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The longest chain of links that is followed, as in Linux.
const MAX_LINKS: usize = 40;

/// Why a file was not written.
pub(super) enum WriteFailure {
    Spec(Error),
    Io(io::Error),
}

impl From<io::Error> for WriteFailure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl WriteFailure {
    pub(super) fn at(self, path: &Path) -> Error {
        match self {
            Self::Spec(error) => error,
            Self::Io(error) => Error::in_file(path, None, format!("cannot write it: {error}")),
        }
    }
}

/// The hidden files that are being written, for a program to remove when it is told to stop. Each is made, and entered
/// here, under this lock.
pub fn drafts() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static DRAFTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes `text` beside the file, and then renames it.
///
/// # Errors
///
/// If it cannot be written.
pub fn replace_text(path: &Path, text: &str) -> Result<()> {
    replace_file(path, |file| Ok(file.write_all(text.as_bytes())?))
}

pub(super) fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> std::result::Result<(), WriteFailure>,
) -> Result<()> {
    let failed = |error| WriteFailure::Io(error).at(path);
    let target = link_target(path).map_err(failed)?;
    let (temporary, mut file) = create_beside(&target).map_err(failed)?;
    let finish = || {
        write(&mut file)?;
        if let Ok(old) = fs::metadata(&target) {
            file.set_permissions(old.permissions())?;
        }
        file.sync_all()?;
        Ok(fs::rename(&temporary, &target)?)
    };
    let finished = finish().map_err(|fault: WriteFailure| {
        _ = fs::remove_file(&temporary);
        fault.at(path)
    });
    drafts().remove(&temporary);
    finished
}

/// Where `path` leads if it is a link, even one to a file that is not there yet. Renaming onto the link
/// itself would remove it.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("its links form a loop"))
}

/// A new file in the folder of `target`. A name may be taken by another thread, or by a process that had
/// our number and was killed.
fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    target.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut drafts = drafts();
    let mut attempt = 0u64;
    loop {
        let temporary = target.with_file_name(temporary_name(attempt));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            file => {
                return file
                    .inspect(|_| _ = drafts.insert(temporary.clone()))
                    .map(|file| (temporary, file));
            }
        }
    }
}

/// The name is hidden, so that a file which is left behind joins no sample.
fn temporary_name(attempt: u64) -> String {
    format!(".hufftab.{}.{attempt}.tmp", std::process::id())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stale_temporary_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let stale = folder.path().join(temporary_name(0));
        fs::write(&stale, "stale").unwrap();
        replace_text(&folder.path().join("out"), "new").unwrap();
        assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "new");
        assert_eq!(fs::read_to_string(stale).unwrap(), "stale");
    }

    #[test]
    #[cfg(unix)]
    fn a_link_stays_a_link_even_if_it_dangles() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        for (link, target) in [("first", "second"), ("second", "deep/real"), ("loop", "loop")] {
            std::os::unix::fs::symlink(target, path(link)).unwrap();
        }
        replace_text(&path("first"), "new").unwrap();
        assert!(path("first").is_symlink() && path("second").is_symlink());
        assert_eq!(fs::read_to_string(path("deep/real")).unwrap(), "new");
        assert!(replace_text(&path("loop"), "new").is_err() && path("loop").is_symlink());
    }
}
