//! What is done with a string's bytes, which are UTF-8.

use core::fmt::{self, Alignment, Formatter, Write};

/// Copies them to the front of `buffer`, if they fit.
#[inline]
pub fn copy(bytes: impl Iterator<Item = u8>, buffer: &mut [u8]) -> Option<&str> {
    let mut len = 0;
    for byte in bytes {
        *buffer.get_mut(len)? = byte;
        len += 1;
    }
    core::str::from_utf8(&buffer[..len]).ok()
}

/// Writes them as a `str` would be, with the width, fill, alignment and precision that were asked for.
#[inline]
pub fn display(
    bytes: impl Iterator<Item = u8> + Clone,
    formatter: &mut Formatter<'_>,
) -> fmt::Result {
    let limit = formatter.precision().unwrap_or(usize::MAX);
    let padding = match formatter.width() {
        Some(width) => width - chars(bytes.clone()).take(limit.min(width)).count(),
        None => 0,
    };
    let before = match formatter.align() {
        Some(Alignment::Right) => padding,
        Some(Alignment::Center) => padding / 2,
        Some(Alignment::Left) | None => 0,
    };
    let fill = formatter.fill();
    (0..before).try_for_each(|_| formatter.write_char(fill))?;
    chars(bytes).take(limit).try_for_each(|character| formatter.write_char(character))?;
    (before..padding).try_for_each(|_| formatter.write_char(fill))
}

/// Writes them in quotes, with escapes.
#[inline]
pub fn debug(bytes: impl Iterator<Item = u8>, formatter: &mut Formatter<'_>) -> fmt::Result {
    formatter.write_char('"')?;
    for character in chars(bytes) {
        match character {
            '\'' => formatter.write_char(character)?,
            _ => character.escape_debug().try_for_each(|part| formatter.write_char(part))?,
        }
    }
    formatter.write_char('"')
}

#[inline]
fn chars(mut bytes: impl Iterator<Item = u8>) -> impl Iterator<Item = char> {
    /// What each byte after a character's first adds to it.
    const CONTINUATION_BITS: u32 = 6;

    core::iter::from_fn(move || {
        // The ones at the top of the first byte count the character's bytes, unless it has only one.
        let first = bytes.next()?;
        let ones = first.leading_ones();
        let mut code = u32::from(first) & (u32::from(u8::MAX) >> ones);
        for _ in 1..ones {
            code =
                (code << CONTINUATION_BITS) | (u32::from(bytes.next()?) % (1 << CONTINUATION_BITS));
        }
        char::from_u32(code)
    })
}
