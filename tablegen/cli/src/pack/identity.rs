//! Telling files apart under any name, without holding them open.

use std::fs::File;
use std::path::Path;

/// What is the same for all the names of a regular file. Nothing else has contents to lose, and so nothing else has one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Identity(u64, u64);

#[cfg(unix)]
impl Identity {
    pub(super) fn of_path(path: &Path) -> Option<Self> {
        Self::of_metadata(path.metadata().ok()?)
    }

    pub(super) fn of_file(file: &File) -> Option<Self> {
        Self::of_metadata(file.metadata().ok()?)
    }

    fn of_metadata(metadata: std::fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;

        metadata.is_file().then(|| Self(metadata.dev(), metadata.ino()))
    }
}

#[cfg(not(unix))]
impl Identity {
    pub(super) fn of_path(path: &Path) -> Option<Self> {
        Self::of_file(&path.is_file().then(|| File::open(path))?.ok()?)
    }

    /// The crate gives no number for a file, but hashes the two that make it unique.
    pub(super) fn of_file(file: &File) -> Option<Self> {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

        let handle = same_file::Handle::from_file(file.try_clone().ok()?).ok()?;
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(handle);
        file.metadata().ok()?.is_file().then_some(Self(hash, 0))
    }
}
