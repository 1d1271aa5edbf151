//! Giving finished files their names, and removing their inputs.
//!
//! A result must be on the disk before it takes the place of another file, or a crash could lose both. Waiting for the
//! disk takes far longer than compressing a small file, so many of those wait for it together.

use super::draft::{Draft, folder_of};
use super::identity::Identity;
use super::input::Removal;
use super::output::failure;
use std::collections::{BTreeSet, HashSet};
use std::fs::File;
use std::io;
use std::path::PathBuf;

/// A batch is full when it reaches either of these.
const MOST_FILES: usize = 4096;
const MOST_BYTES: u64 = 32 << 20;

/// Up to this many files of a batch are synced one by one, which unlike the sync of a file system waits for nobody else's data.
const SYNCED_ALONE: usize = if cfg!(target_os = "linux") { 4 } else { usize::MAX };

/// A whole result that waits for its name.
pub(super) struct Finished {
    pub(super) draft: Draft,
    pub(super) removal: Option<Removal>,
    /// What to tell the user once it has it.
    pub(super) summary: String,
}

struct Waiting {
    finished: Finished,
    identity: Option<Identity>,
    /// Whether it still has to reach the disk.
    is_unsynced: bool,
}

#[derive(Default)]
pub(super) struct Batch {
    waiting: Vec<Waiting>,
    bytes: u64,
    /// What the command has written so far. Two inputs may have the same output, and the second must not replace it.
    published: HashSet<Identity>,
}

impl Batch {
    /// Takes a result of `len` bytes. Returns whether it is time to [`publish`](Self::publish).
    pub(super) fn add(&mut self, finished: Finished, file: &File, len: u64) -> io::Result<bool> {
        let displaces =
            finished.removal.is_some() || finished.draft.target.symlink_metadata().is_ok();
        let is_alone = self.waiting.len() < SYNCED_ALONE;
        if displaces && is_alone {
            sync(file)?;
        }
        self.waiting.push(Waiting {
            finished,
            identity: Identity::of_file(file),
            is_unsynced: displaces && !is_alone,
        });
        self.bytes += len;
        let need_not_wait = !displaces && self.waiting.len() == 1;
        Ok(need_not_wait || self.waiting.len() == MOST_FILES || self.bytes >= MOST_BYTES)
    }

    /// Returns each file's summary or failure.
    pub(super) fn publish(&mut self, may_replace: bool) -> Vec<Result<String, String>> {
        let waiting = std::mem::take(&mut self.waiting);
        self.bytes = 0;
        let folders = |is_wanted: fn(&Waiting) -> bool| -> BTreeSet<PathBuf> {
            waiting
                .iter()
                .filter(|one| is_wanted(one))
                .map(|one| folder_of(&one.finished.draft.target).into())
                .collect()
        };
        let unsynced = folders(|one| one.is_unsynced);
        let relied_on = folders(|one| one.finished.removal.is_some());
        if let Err(error) = sync_file_systems(&unsynced) {
            return waiting
                .iter()
                .map(|one| Err(failure(&one.finished.draft.target, &error)))
                .collect();
        }
        let named: Vec<_> = waiting.into_iter().map(|one| self.name(one, may_replace)).collect();
        // The new names must be on the disk too, before the old ones go.
        let synced = sync_folders(&relied_on);
        let remove = |(summary, removal): (String, Option<Removal>)| match (removal, &synced) {
            (None, _) => Ok(summary),
            (Some(removal), Ok(())) => {
                removal.carry_out().map(|()| summary).map_err(|error| error.to_string())
            }
            (Some(_), Err(error)) => Err(format!(
                "{summary}, but the input is kept, since that may not be on the disk: {error}"
            )),
        };
        named.into_iter().map(|named| named.and_then(remove)).collect()
    }

    fn name(
        &mut self,
        waiting: Waiting,
        may_replace: bool,
    ) -> Result<(String, Option<Removal>), String> {
        let Finished { draft, removal, summary } = waiting.finished;
        let target = draft.target.clone();
        let is_taken = Identity::of_path(&target).is_some_and(|old| self.published.contains(&old));
        let named = if is_taken {
            Err(io::Error::other("it is the output of an earlier file too"))
        } else {
            draft.publish(may_replace)
        };
        named.map_err(|error| failure(&target, &error))?;
        self.published.extend(waiting.identity);
        Ok((summary, removal))
    }
}

/// A file system that cannot sync is no reason to refuse the work.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error)
            if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) =>
        {
            Ok(())
        }
        synced => synced,
    }
}

fn sync_folders(folders: &BTreeSet<PathBuf>) -> io::Result<()> {
    if folders.len() > SYNCED_ALONE {
        return sync_file_systems(folders);
    }
    // Only Unix can open a folder.
    folders.iter().filter(|_| cfg!(unix)).try_for_each(|folder| sync(&File::open(folder)?))
}

#[cfg(target_os = "linux")]
fn sync_file_systems(folders: &BTreeSet<PathBuf>) -> io::Result<()> {
    use std::os::unix::fs::MetadataExt;

    let mut devices = HashSet::new();
    let sync_once = |folder: &PathBuf| {
        if devices.insert(folder.metadata()?.dev()) {
            rustix::fs::syncfs(File::open(folder)?)?;
        }
        Ok(())
    };
    folders.iter().try_for_each(sync_once)
}

/// Elsewhere each file has been synced alone.
#[cfg(not(target_os = "linux"))]
fn sync_file_systems(_: &BTreeSet<PathBuf>) -> io::Result<()> {
    Ok(())
}
