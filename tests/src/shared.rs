//! Other people's data, which is not part of the repository.

use std::path::PathBuf;

/// A path in the folder that `HUFFTAB_SHARED` names.
pub fn path(relative: &str) -> PathBuf {
    let root = std::env::var_os("HUFFTAB_SHARED")
        .expect("set HUFFTAB_SHARED to the folder that holds `corpus` and `vectors`");
    let path = PathBuf::from(root).join(relative);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// A file's bytes.
pub fn read(relative: &str) -> Vec<u8> {
    std::fs::read(path(relative)).expect("the file is readable")
}

/// The names and bytes of a folder's files, of which there must be some.
pub fn files(relative: &str) -> Vec<(String, Vec<u8>)> {
    let names = std::fs::read_dir(path(relative))
        .expect("it is a folder")
        .map(|entry| entry.expect("it is readable").file_name().to_string_lossy().into_owned());
    let files: Vec<_> =
        names.map(|name| (name.clone(), read(&format!("{relative}/{name}")))).collect();
    assert!(!files.is_empty(), "{relative} is empty");
    files
}

/// The cells of a TSV file, without its header.
pub fn rows(relative: &str) -> Vec<Vec<String>> {
    let text = String::from_utf8(read(relative)).expect("it is text");
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}
