//! Where a result goes. A file is written under another name, and gets its own only when it is whole.

use super::input::is_among;
use super::interrupt::RemovedOnInterrupt;
use crate::Result;
use hufftab_gen::__private::{link_target, shown};
use same_file::Handle;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub(super) enum Destination {
    Nowhere,
    Stdout,
    File(PathBuf),
}

impl Destination {
    pub(super) fn failure(&self, error: &io::Error) -> Box<dyn std::error::Error> {
        let name = if let Self::File(path) = self { shown(path) } else { "standard output".into() };
        match error.kind() {
            ErrorKind::AlreadyExists => format!("{name}: it exists: pass --force to replace it"),
            _ => format!("{name}: cannot write it: {error}"),
        }
        .into()
    }
}

/// What is left to do once all is written. Dropping it removes an unfinished file.
pub(super) struct Output(Option<Unfinished>);

struct Unfinished {
    file: NamedTempFile,
    target: PathBuf,
    may_replace: bool,
    _guard: RemovedOnInterrupt,
}

impl Output {
    /// Returns the file to write to as well, if there is one.
    pub(super) fn create(
        destination: &Destination,
        inputs: &[PathBuf],
        may_replace: bool,
    ) -> Result<(Self, Option<File>)> {
        let opened = match destination {
            Destination::Nowhere => return Ok((Self(None), None)),
            // As a file, standard output has no buffer, and is not searched for line ends.
            Destination::Stdout => Handle::stdout().and_then(|stdout| {
                refuse_input(&stdout, inputs)?;
                Self::direct(stdout.as_file().try_clone()?)
            }),
            // A device or a pipe has no contents to lose, and must not be replaced.
            Destination::File(path) if path.exists() && !path.is_file() => {
                File::options().write(true).open(path).and_then(Self::direct)
            }
            Destination::File(path) => Self::beside(path, inputs, may_replace),
        };
        opened
            .map(|(output, file)| (output, Some(file)))
            .map_err(|error| destination.failure(&error))
    }

    fn direct(file: File) -> io::Result<(Self, File)> {
        if file.is_terminal() {
            return Err(io::Error::other(
                "it is a terminal, and the data may be binary: redirect it, or pass -o FILE",
            ));
        }
        Ok((Self(None), file))
    }

    fn beside(path: &Path, inputs: &[PathBuf], may_replace: bool) -> io::Result<(Self, File)> {
        if let Ok(existing) = Handle::from_path(path) {
            refuse_input(&existing, inputs)?;
        }
        if !may_replace && path.symlink_metadata().is_ok() {
            return Err(ErrorKind::AlreadyExists.into());
        }
        let target = link_target(path)?;
        let folder = target.parent().unwrap_or(Path::new(""));
        // Its own error would name the hidden file, of which the user knows nothing.
        let file = tempfile::Builder::new()
            .prefix(".hufftab.")
            .tempfile_in(folder)
            .map_err(|error| error.kind())?;
        let writable = file.as_file().try_clone()?;
        let _guard = RemovedOnInterrupt::new(file.path());
        Ok((Self(Some(Unfinished { file, target, may_replace, _guard })), writable))
    }

    /// Gives the file its name, and the permissions and time of the `original`.
    pub(super) fn commit(self, original: Option<&Metadata>) -> io::Result<()> {
        let Some(Unfinished { file, target, may_replace, _guard }) = self.0 else { return Ok(()) };
        // Some file systems keep neither, which is no reason to lose the work.
        if let Ok(permissions) =
            original.map_or_else(|| usual_permissions(&file), |original| Ok(original.permissions()))
        {
            _ = file.as_file().set_permissions(permissions);
        }
        if let Some(time) = original.and_then(|original| original.modified().ok()) {
            _ = file.as_file().set_modified(time);
        }
        let persisted =
            if may_replace { file.persist(target) } else { file.persist_noclobber(target) };
        persisted.map(drop).map_err(|failure| failure.error)
    }
}

fn refuse_input(output: &Handle, inputs: &[PathBuf]) -> io::Result<()> {
    if is_among(output, inputs) { Err(io::Error::other("it is an input too")) } else { Ok(()) }
}

/// Those that any new file gets beside `file`, which itself is private while it is written.
fn usual_permissions(file: &NamedTempFile) -> io::Result<std::fs::Permissions> {
    let folder = file.path().parent().unwrap_or(Path::new(""));
    let probe = tempfile::Builder::new()
        .prefix(".hufftab.")
        .make_in(folder, |path| File::create_new(path))?;
    Ok(probe.as_file().metadata()?.permissions())
}
