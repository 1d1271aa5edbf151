//! Samples: raw bytes, streamed.

use crate::error::{Error, Result};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

/// The files of a sample and their sizes: `path` itself, or all below it in order of name, without
/// the hidden ones. Links are followed.
///
/// # Errors
///
/// If something cannot be read, or `path` is a pipe or a device, which might never end.
pub fn sample_files(path: &Path) -> Result<Vec<(PathBuf, u64)>> {
    let mut files = Vec::new();
    gather(path, &mut Vec::new(), &mut files)?;
    Ok(files)
}

/// `above` holds the real paths of the folders that led here.
fn gather(path: &Path, above: &mut Vec<PathBuf>, files: &mut Vec<(PathBuf, u64)>) -> Result<()> {
    let unreadable = |error| unreadable(path, error);
    let metadata = path.metadata().map_err(unreadable)?;
    if metadata.is_file() {
        files.push((path.into(), metadata.len()));
    } else if metadata.is_dir() {
        let real = path.canonicalize().map_err(unreadable)?;
        if above.contains(&real) {
            return Err(unreadable(io::Error::other("its links form a loop")));
        }
        let names = path
            .read_dir()
            .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<OsString> = names.map_err(unreadable)?;
        names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
        names.sort();
        above.push(real);
        names.iter().try_for_each(|name| gather(&path.join(name), above, files))?;
        above.pop();
    } else if above.is_empty() {
        return Err(Error::in_file(
            path,
            None,
            "a sample is a regular file or a folder: save the data first",
        ));
    }
    Ok(())
}

fn unreadable(path: &Path, error: io::Error) -> Error {
    Error::unreadable(path, "the sample", &error)
}

/// Counts the bytes of `files`, telling `progress` how many it has read.
pub(crate) fn count_files(files: &[(PathBuf, u64)], progress: &dyn Fn(u64)) -> Result<[u64; 256]> {
    let mut counts = [0; 256];
    let mut buffer = vec![0; 1 << 18];
    let mut done = 0;
    for (path, _) in files {
        let unreadable = |error| unreadable(path, error);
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
