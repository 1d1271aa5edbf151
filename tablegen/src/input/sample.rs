//! Samples: raw bytes, streamed.

use crate::error::{Error, Result};
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// The files of a sample and their sizes: `path` itself, or all below it in order of name, without
/// the hidden ones.
///
/// # Errors
///
/// If something cannot be read, or `path` is a pipe or a device, which might never end.
pub fn sample_files(path: &Path) -> Result<Vec<(PathBuf, u64)>> {
    let is_hidden = |depth: usize, path: &Path| {
        depth > 0 && path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    let unreadable = |error: walkdir::Error| {
        let cause =
            error.io_error().map_or_else(|| "its links form a loop".into(), ToString::to_string);
        Error::in_file(
            error.path().unwrap_or(path),
            None,
            format!("cannot read the sample: {cause}"),
        )
    };
    let mut files = Vec::new();
    let walk = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| !is_hidden(entry.depth(), entry.path())) {
        let entry = match entry {
            // A dangling link is reported before the filter sees it; editors leave hidden ones about.
            Err(error) if error.path().is_some_and(|path| is_hidden(error.depth(), path)) => {
                continue;
            }
            entry => entry.map_err(unreadable)?,
        };
        let metadata = entry.metadata().map_err(unreadable)?;
        if metadata.is_file() {
            files.push((entry.into_path(), metadata.len()));
        } else if entry.depth() == 0 && !metadata.is_dir() {
            return Err(Error::in_file(
                path,
                None,
                "a sample is a regular file or a folder: save the data first",
            ));
        }
    }
    Ok(files)
}

/// Counts the bytes of `files`, telling `progress` how many it has read.
pub(crate) fn count_files(files: &[(PathBuf, u64)], progress: &dyn Fn(u64)) -> Result<[u64; 256]> {
    let (mut counts, mut buffer, mut done) = ([0; 256], vec![0; 1 << 18], 0);
    for (path, _) in files {
        let unreadable =
            |error| Error::in_file(path, None, format!("cannot read the sample: {error}"));
        let mut file = File::open(path).map_err(unreadable)?;
        loop {
            let len = match file.read(&mut buffer) {
                Ok(0) => break,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                read => read.map_err(unreadable)?,
            };
            hufftab_core::count_bytes(&buffer[..len], &mut counts);
            done += len as u64;
            progress(done);
        }
    }
    Ok(counts)
}
