//! A result under a hidden name. It gets its own only when it is whole.

use hufftab_gen::__private::drafts;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use tempfile::TempPath;

const PREFIX: &str = ".hufftab.";

pub(super) fn is_draft(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(PREFIX.as_bytes()))
}

/// The folder that `path` is in.
pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Dropping it removes the file, and so does a signal that ends the command.
pub(super) struct Draft {
    hidden: TempPath,
    pub(super) target: PathBuf,
    _listed: Listed,
}

struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        drafts().remove(&self.0);
    }
}

impl Draft {
    /// Unless it `is_private`, the file has the permissions of any new one.
    pub(super) fn beside(target: &Path, is_private: bool) -> io::Result<(Self, File)> {
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(
            &mut options,
            if is_private { 0o600 } else { 0o666 },
        );
        #[cfg(not(unix))]
        let _ = is_private;

        let mut drafts = drafts();
        let made = tempfile::Builder::new()
            .prefix(PREFIX)
            .make_in(folder_of(target), |path| options.open(path));
        let (file, hidden) = made?.into_parts();
        drafts.insert(hidden.to_path_buf());
        Ok((Self { _listed: Listed(hidden.to_path_buf()), hidden, target: target.into() }, file))
    }

    /// Gives it its name. That replaces a link there, and not what the link leads to.
    pub(super) fn publish(self, may_replace: bool) -> io::Result<()> {
        let Self { hidden, target, _listed } = self;
        let renamed =
            if may_replace { hidden.persist(target) } else { hidden.persist_noclobber(target) };
        renamed.map_err(|failure| failure.error)
    }
}
