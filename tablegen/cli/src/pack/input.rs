//! Opening what is to be compressed or decompressed.

use crate::Result;
use hufftab_gen::__private::shown;
use same_file::Handle;
use std::fs::{File, Metadata};
use std::io::{self, IsTerminal};
use std::path::Path;

pub(super) struct Input {
    /// What messages call it.
    pub(super) name: String,
    pub(super) file: File,
    /// That of a plain file with a name, which passes its permissions and its time on.
    pub(super) metadata: Option<Metadata>,
}

impl Input {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let is_standard = path == Path::new("-");
        let name = if is_standard { "standard input".into() } else { shown(path) };
        let failed = |error| format!("{name}: cannot read it: {error}");
        if is_standard && io::stdin().is_terminal() {
            return Err("standard input is a terminal: name a file, or pipe the data in".into());
        } else if path.is_dir() && !is_standard {
            return Err(format!(
                "{name}: this is a folder: name its files, or pipe it through tar"
            )
            .into());
        }
        // As a file, standard input is read with no buffer in between.
        let standard = || Handle::stdin()?.as_file().try_clone();
        let file = if is_standard { standard() } else { File::open(path) }.map_err(failed)?;
        let metadata = file.metadata().ok().filter(|metadata| metadata.is_file() && !is_standard);
        Ok(Self { name, file, metadata })
    }
}

/// Whether `file` is one of the `inputs`, under any name.
pub(super) fn is_among(file: &Handle, inputs: &[impl AsRef<Path>]) -> bool {
    let open = |path: &Path| match path {
        _ if path == Path::new("-") => Handle::stdin().ok(),
        // Opening a pipe could block.
        _ if path.is_file() => Handle::from_path(path).ok(),
        _ => None,
    };
    let is_plain = file.as_file().metadata().is_ok_and(|metadata| metadata.is_file());
    is_plain && inputs.iter().any(|input| open(input.as_ref()).as_ref() == Some(file))
}
