//! Opening the place where a result goes.

use super::access;
use super::draft::{Draft, folder_of};
use super::identity::Identity;
use hufftab_gen::__private::shown;
use same_file::Handle;
use std::collections::HashSet;
use std::fs::{self, DirBuilder, File};
use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

pub(super) enum Destination {
    Nowhere,
    Stdout,
    File(PathBuf),
}

impl Destination {
    pub(super) fn failure(&self, error: &io::Error) -> String {
        match self {
            Self::File(path) => failure(path, error),
            Self::Nowhere | Self::Stdout => format!("standard output: cannot write it: {error}"),
        }
    }
}

/// Says why `path` was not written.
pub(super) fn failure(path: &Path, error: &io::Error) -> String {
    let cause = match error.kind() {
        ErrorKind::AlreadyExists => "it exists: pass --force to replace it".into(),
        ErrorKind::NotFound if !folder_of(path).exists() => {
            format!("cannot write it: the folder {} does not exist", shown(folder_of(path)))
        }
        ErrorKind::BrokenPipe => "cannot write it: its reader quit before the end".into(),
        _ => format!("cannot write it: {error}"),
    };
    format!("{}: {cause}", shown(path))
}

/// An open destination.
#[derive(Default)]
pub(super) struct Output {
    /// `None` if nothing is written.
    pub(super) file: Option<File>,
    /// `None` unless the result is a file of its own.
    pub(super) draft: Option<Draft>,
}

/// What an output may be.
pub(super) struct Rules {
    pub(super) may_replace: bool,
    pub(super) inputs: HashSet<Identity>,
}

impl Rules {
    /// A new file starts private if it is to get the permissions of a source.
    pub(super) fn open(&self, destination: &Destination, has_source: bool) -> io::Result<Output> {
        let path = match destination {
            Destination::Nowhere => return Ok(Output::default()),
            // As a file, standard output has no buffer, and is not searched for line ends.
            Destination::Stdout => return self.direct(Handle::stdout()?.as_file().try_clone()?),
            Destination::File(path) => path,
        };
        self.refuse_input(Identity::of_path(path))?;
        if let Some(descriptor) = descriptor_behind(path) {
            return self.direct(open_descriptor(&descriptor)?);
        } else if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            // A device or a pipe is not ours to replace.
            return self.direct(File::options().write(true).open(path)?);
        } else if !self.may_replace && path.symlink_metadata().is_ok() {
            return Err(ErrorKind::AlreadyExists.into());
        }
        let (draft, file) = Draft::beside(path, has_source)?;
        Ok(Output { file: Some(file), draft: Some(draft) })
    }

    fn direct(&self, file: File) -> io::Result<Output> {
        self.refuse_input(Identity::of_file(&file))?;
        if file.is_terminal() {
            return Err(io::Error::other(
                "it is a terminal, and the data may be binary: redirect it, or pass -o FILE",
            ));
        }
        Ok(Output { file: Some(file), draft: None })
    }

    fn refuse_input(&self, output: Option<Identity>) -> io::Result<()> {
        if output.is_some_and(|output| self.inputs.contains(&output)) {
            return Err(io::Error::other("it is an input too"));
        }
        Ok(())
    }
}

pub(super) fn names_descriptor(path: &Path) -> bool {
    descriptor_behind(path).is_some()
}

/// The name such as `/dev/fd/3` that `path` is, or that its links lead to. Behind it may be a regular file.
fn descriptor_behind(path: &Path) -> Option<PathBuf> {
    /// Linux follows no more.
    const MAX_LINKS: usize = 40;

    let is_descriptor = |path: &PathBuf| {
        let is_numbered = path
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().iter().all(u8::is_ascii_digit));
        let lists_descriptors = |folder: PathBuf| {
            folder.ends_with("fd")
                && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
        };
        is_numbered && folder_of(path).canonicalize().is_ok_and(lists_descriptors)
    };
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).find(is_descriptor)
}

/// Opening a descriptor by its name would start a file afresh, so ours are shared, and any other is appended to.
fn open_descriptor(path: &Path) -> io::Result<File> {
    let is_ours = Path::new("/dev/fd").canonicalize().ok() == folder_of(path).canonicalize().ok();
    match path.file_name().and_then(|number| number.to_str()) {
        _ if path.symlink_metadata()?.permissions().readonly() => {
            Err(io::Error::other("it is open only for reading"))
        }
        Some("1") if is_ours => Handle::stdout()?.as_file().try_clone(),
        Some("2") if is_ours => Handle::stderr()?.as_file().try_clone(),
        _ => File::options().append(true).open(path),
    }
}

/// Makes the folder `copy` if it is missing, for those who may use `original`.
pub(super) fn mirror(original: &Path, copy: &Path) -> io::Result<()> {
    if copy.is_dir() {
        return Ok(());
    }
    let builder = &mut DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
    builder.create(copy).map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => io::Error::other("it exists, and is not a folder"),
        _ => error,
    })?;
    if let (Ok(original), Ok(copy)) = (File::open(original), File::open(copy)) {
        _ = access::pass_on(&original, &copy);
    }
    Ok(())
}
