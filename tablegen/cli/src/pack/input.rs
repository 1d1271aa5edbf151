//! Opening what is to be compressed or decompressed, and removing it afterwards.

use super::identity::Identity;
use super::tasks::is_standard;
use crate::Result;
use hufftab_gen::__private::shown;
use same_file::Handle;
use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

pub(super) struct Input {
    /// What messages call it.
    pub(super) name: String,
    pub(super) file: File,
    /// `None` for a pipe or a device.
    pub(super) metadata: Option<Metadata>,
    /// `None` for standard input.
    pub(super) path: Option<PathBuf>,
}

impl Input {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let path = (!is_standard(path)).then(|| path.to_owned());
        let name = path.as_ref().map_or("standard input".into(), shown);
        if path.is_none() && io::stdin().is_terminal() {
            return Err("standard input is a terminal: name a file, or pipe the data in".into());
        }
        let file = path.as_ref().map_or_else(standard_input, File::open);
        let file = file.map_err(|error| format!("{name}: cannot read it: {error}"))?;
        let metadata = file.metadata().ok().filter(Metadata::is_file);
        Ok(Self { name, file, metadata, path })
    }

    pub(super) fn identity(path: &Path) -> Option<Identity> {
        if is_standard(path) {
            Identity::of_file(&standard_input().ok()?)
        } else {
            Identity::of_path(path)
        }
    }

    /// What `--rm` needs, or why this is to be kept. The name of a link goes only if `is_forced`.
    pub(super) fn for_removal(
        &self,
        is_forced: bool,
    ) -> std::result::Result<Removal, &'static str> {
        let (Some(path), Some(metadata)) = (&self.path, &self.metadata) else {
            return Err("it is not a regular file");
        };
        #[cfg(unix)]
        let has_other_names = std::os::unix::fs::MetadataExt::nlink(metadata) > 1;
        #[cfg(not(unix))]
        let has_other_names = false;
        if super::output::names_descriptor(path) {
            return Err("it names an open descriptor");
        } else if !is_forced && (has_other_names || path.is_symlink()) {
            return Err("it is a link, or has other names: pass --force to remove this one");
        }
        Ok(Removal {
            path: path.clone(),
            identity: Identity::of_file(&self.file),
            as_read: metadata.clone(),
        })
    }
}

/// As a file, standard input is read with no buffer in between.
fn standard_input() -> io::Result<File> {
    Handle::stdin()?.as_file().try_clone()
}

/// An input that is to be removed, and what it was when it was opened.
pub(super) struct Removal {
    path: PathBuf,
    identity: Option<Identity>,
    as_read: Metadata,
}

impl Removal {
    pub(super) fn carry_out(&self) -> Result<()> {
        let state = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        let remove = || {
            if state(&self.path.metadata()?) != state(&self.as_read)
                || Identity::of_path(&self.path) != self.identity
            {
                return Err(io::Error::other("it has changed since it was opened"));
            }
            fs::remove_file(&self.path)
        };
        Ok(remove().map_err(|error| format!("{}: not removed: {error}", shown(&self.path)))?)
    }
}
