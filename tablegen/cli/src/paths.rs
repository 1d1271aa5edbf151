//! Paths in what the command prints for pasting.

use std::path::{MAIN_SEPARATOR, Path};

/// `path` with forward slashes, which work on every system that the pasted text may be built on.
pub(crate) fn portable(path: &Path) -> String {
    with_slashes(&path.to_string_lossy(), MAIN_SEPARATOR)
}

fn with_slashes(path: &str, separator: char) -> String {
    path.replace(separator, "/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backslash_is_replaced_only_where_it_separates() {
        assert_eq!(with_slashes(r"data\urls.phrases", '\\'), "data/urls.phrases");
        assert_eq!(with_slashes(r"data/a\b", '/'), r"data/a\b");
    }
}
