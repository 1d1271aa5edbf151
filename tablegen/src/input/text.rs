//! Text files that are held whole: specs, and the files that they name.

use super::lines::{Flaw, Line, TextError, read_lines};
use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

/// The largest spec, count file or phrase file. One with 65,536 symbols is well within it.
pub const MAX_TEXT_BYTES: u64 = 8 << 20;

/// A text file.
#[derive(Clone, Debug, Default)]
pub struct Text {
    /// With LF for each CRLF. A CR alone may be a line end or a character.
    pub(super) with_returns: String,
    /// Whether some bytes were neither UTF-8 nor UTF-16, and became U+FFFD. They do no harm in a comment, and whoever
    /// parses the text refuses them elsewhere.
    pub is_lossy: bool,
}

impl Text {
    /// With every line ending in `\n`. Offsets stay as they are.
    #[must_use]
    pub fn lines(&self) -> String {
        self.with_returns.replace('\r', "\n")
    }
}

/// [`read_text`], for a file that a spec names.
pub(crate) fn read_regular(path: &Path) -> Result<Text> {
    require_regular(path).and_then(|()| read_text(path))
}

/// A pipe or a device might never end.
fn require_regular(path: &Path) -> Result<()> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => Err(Error::in_file(
            path,
            None,
            "expected a regular file, found a pipe or a device: save the data first",
        )),
        _ => Ok(()),
    }
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
///
/// If the file cannot be read, is over 8 MiB, or has no one clear encoding.
pub fn read_text(path: &Path) -> Result<Text> {
    read_checked(path, |_| Ok(()))
}

/// Reads a file that a spec names, in which every line and every character counts.
pub(crate) fn read_exact_lines(path: &Path) -> Result<String> {
    require_regular(path)?;
    let mut last_end = "";
    let text = read_checked(path, |line| {
        let ends = (std::mem::replace(&mut last_end, line.end), line.end);
        if line.bytes.is_empty() && matches!(ends, ("\r", "\r\n") | ("\n", "\r")) {
            return Err(TextError::Line(line.number - 1, Flaw::DoubledEnd));
        }
        line.refuse_mark()
    })?;
    let lines = text.lines();
    match lines.find(char::REPLACEMENT_CHARACTER).filter(|_| text.is_lossy) {
        Some(offset) => Err(Error::in_file(path, Some(position(&lines, offset)), Flaw::CodePage)),
        None => Ok(lines),
    }
}

fn read_checked(
    path: &Path,
    mut check: impl FnMut(Line<'_>) -> std::result::Result<(), TextError>,
) -> Result<Text> {
    let mut bytes = Vec::new();
    let gathered = read_lines(&read_bytes(path)?[..], |line| {
        bytes.extend_from_slice(line.bytes);
        bytes.extend(line.end.bytes().last());
        check(line)
    });
    gathered.map_err(|error| match error {
        TextError::Io(error) => Error::unreadable(path, "it", &error),
        TextError::Line(number, flaw) => Error::in_file(path, Some((number, 1)), flaw),
    })?;
    Ok(match String::from_utf8(bytes) {
        Ok(with_returns) => Text { with_returns, is_lossy: false },
        Err(error) => {
            Text { with_returns: String::from_utf8_lossy(error.as_bytes()).into(), is_lossy: true }
        }
    })
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |error| Error::unreadable(path, "it", &error);
    if fs::metadata(path).map_err(unreadable)?.is_dir() {
        return Err(Error::in_file(path, None, "expected a file, found a folder"));
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    if bytes.len() as u64 > MAX_TEXT_BYTES {
        let limit = MAX_TEXT_BYTES >> 20;
        return Err(Error::in_file(
            path,
            None,
            format!(
                "specs and count files may be at most {limit} MiB: if this is data, use `sample`"
            ),
        ));
    }
    Ok(bytes)
}

/// The whole characters in the first `len` bytes.
pub(super) fn head(text: &str, len: usize) -> &str {
    (0..=len.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

/// The line and column, from 1, of a byte offset.
pub(crate) fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = head(text, offset);
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
}
