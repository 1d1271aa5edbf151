//! Text files as editors and spreadsheets save them.

use super::Encoding;
use crate::error::{Error, Result};
use hufftab_core::compat::Arrays;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

/// The largest spec, count file or phrase file. One with 65,536 symbols is well within it.
pub const MAX_TEXT_BYTES: u64 = 8 << 20;

/// The cause and the remedy, where bytes that matter are not text.
pub(crate) const NOT_UNICODE: &str = "this is not UTF-8, but perhaps a legacy code page such as Windows-1252: save the file with the encoding UTF-8";

/// A text file.
#[derive(Clone, Debug)]
pub struct Text {
    /// With LF for each CRLF. A CR alone may be a line end or a character.
    pub(super) with_returns: String,
    /// Whether some bytes were neither UTF-8 nor UTF-16, and became U+FFFD.
    pub is_lossy: bool,
}

impl Text {
    /// With every line ending in `\n`. Offsets stay as they are.
    #[must_use]
    pub fn lines(&self) -> String {
        self.with_returns.replace('\r', "\n")
    }
}

/// [`read_text`], for a file that a spec names. A pipe or a device might never end.
pub(crate) fn read_regular(path: &Path) -> Result<Text> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => Err(Error::in_file(
            path,
            None,
            "expected a regular file, found a pipe or a device: save the data first",
        )),
        _ => read_text(path),
    }
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
///
/// If the file cannot be read or is over 8 MiB.
pub fn read_text(path: &Path) -> Result<Text> {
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
    Ok(decode(&bytes))
}

fn decode(bytes: &[u8]) -> Text {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (units, odd) = bytes.arrays();
        let units = units.iter().map(|&pair| unit(pair)).chain(odd.iter().map(|_| 0xfffd));
        String::from_utf16_lossy(&units.collect::<Vec<_>>())
    };
    let encoding = Encoding::of(bytes);
    let text = match encoding {
        Encoding::Utf8 => String::from_utf8_lossy(bytes).into_owned(),
        Encoding::Utf16Le => utf16(u16::from_le_bytes),
        Encoding::Utf16Be => utf16(u16::from_be_bytes),
    };
    let is_lossy = encoding == Encoding::Utf8 && std::str::from_utf8(bytes).is_err();
    // A trailing Ctrl-Z is how DOS tools end a file.
    let with_returns =
        text.trim_start_matches('\u{feff}').trim_end_matches('\x1a').replace("\r\n", "\n");
    Text { with_returns, is_lossy }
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
