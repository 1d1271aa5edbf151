//! Opening a spec, or saying what to do with a file that is something else.

use crate::train::is_phrase_file;
use crate::{Result, paths};
use hufftab_gen::__private::{Family, Word, read_text, shown};
use hufftab_gen::Spec;
use std::path::Path;

/// The spec and its text.
pub(crate) fn open(path: &Path) -> Result<(Spec, String)> {
    let text = read_text(path);
    let lines = text.as_ref().map(|text| text.lines()).unwrap_or_default();
    match text.and_then(|text| Spec::from_text(&text, path)) {
        Ok(spec) => Ok((spec, lines)),
        Err(error) => Err(advice(path, &lines).map_or(error.into(), Into::into)),
    }
}

/// `text` is empty if it could not be read.
fn advice(path: &Path, text: &str) -> Option<String> {
    let name = shown(paths::portable(path));
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let has_section =
        |line: &str| {
            let rest = line.trim_start_matches([' ', '\t', '[']);
            Family::WORDS.iter().map(|&(word, _)| word).chain(["strings"]).any(|word| {
                rest.strip_prefix(word).is_some_and(|rest| rest.starts_with(['.', ']']))
            })
        };
    let (kind, instead) = match extension.to_str() {
        _ if !path.exists() || extension == "toml" || text.lines().any(has_section) => return None,
        _ if extension == "rs" || ["huff_table!", "fse_table!", "string_table!"].iter().any(|call| text.contains(call)) => (
            "Rust source",
            "put its table's keys in a TOML file, under `[huff.Name]` or `[fse.Name]` and with `=` for `:`, and run this \
             command on that. For a new table that is already frozen, run `hufftab try SAMPLE`"
                .into(),
        ),
        _ if is_phrase_file(text) => ("a phrase file, which is already frozen", format!("compile it with `phrases: {name:?}`")),
        Some("csv" | "tsv") => (
            "data",
            format!("if it is a sample, run `hufftab try {name}`; if it has counts, name it in a spec, as `counts = {name:?}`"),
        ),
        _ => ("a sample", format!("run `hufftab try {name}`, which prints a frozen table for it")),
    };
    Some(format!("{name}: this is not a TOML spec, but looks like {kind}: {instead}"))
}
