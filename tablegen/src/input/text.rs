//! Text files as editors and spreadsheets save them.

use crate::error::{Error, Result};
use hufftab_core::compat::Arrays;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

/// The largest spec or count file. One with 65,536 symbols is well within it.
const MAX_BYTES: u64 = 8 << 20;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end in `\n`.
/// Bytes of a legacy code page become U+FFFD, which matters only outside comments and titles.
///
/// # Errors
///
/// If the file cannot be read or is over 8 MiB.
pub fn read_text(path: &Path) -> Result<String> {
    let unreadable = |error| Error::in_file(path, None, format!("cannot read it: {error}"));
    if fs::metadata(path).map_err(unreadable)?.is_dir() {
        return Err(Error::in_file(path, None, "expected a file, found a folder"));
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    if bytes.len() as u64 > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(Error::in_file(
            path,
            None,
            format!(
                "specs and count files may be at most {limit} MiB: if this is data, use `sample`"
            ),
        ));
    }
    Ok(decode(&bytes))
}

pub(crate) fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (units, odd) = bytes.arrays();
        let units = units.iter().map(|&pair| unit(pair)).chain(odd.iter().map(|_| 0xfffd));
        String::from_utf16_lossy(&units.collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // A trailing Ctrl-Z is how DOS tools end a file.
    text.trim_start_matches('\u{feff}')
        .trim_end_matches('\x1a')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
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
