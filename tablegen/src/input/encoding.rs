//! Telling how a text file is encoded, and noticing where that changes.
//!
//! Nearly any bytes are valid UTF-16, so a wrong reading of them gives no error, only Chinese characters. A file without
//! a byte-order mark therefore counts as UTF-16 only if it makes no sense as UTF-8.

use hufftab_core::compat::Arrays;

/// How a text file is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    /// UTF-8, or else something in which ASCII is ASCII.
    Utf8,
    Utf16(ByteOrder),
    /// It is recognised only to be refused by name.
    Utf32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    pub(super) fn units(self, bytes: &[u8]) -> impl Iterator<Item = u16> {
        bytes.arrays().0.iter().map(move |&pair| match self {
            Self::Little => u16::from_le_bytes(pair),
            Self::Big => u16::from_be_bytes(pair),
        })
    }

    /// Whether the line ends in `bytes` speak for this order.
    fn explains_line_ends(self, bytes: &[u8]) -> bool {
        let narrow = bytes.iter().filter(|&&byte| is_line_end(byte.into())).count();
        let wide = self.units(bytes).filter(|&unit| is_line_end(unit)).count();
        // Half of some other character may look like a line end too.
        let are_most_wide = wide >= 2 && 4 * wide > 3 * narrow;
        are_most_wide || (wide == narrow && self.starts_with_latin(bytes))
    }

    fn starts_with_latin(self, bytes: &[u8]) -> bool {
        matches!(self.units(bytes).next(), Some(1..=0xff))
    }
}

impl Encoding {
    /// The encoding of a file that starts with `bytes`.
    pub(super) fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xef, 0xbb, 0xbf, ..] => Self::Utf8,
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Self::Utf32,
            [_, _, 0, 0, _, _, 0, 0, ..] | [0, 0, _, _, 0, 0, ..] => Self::Utf32,
            [0xff, 0xfe, ..] => Self::Utf16(ByteOrder::Little),
            [0xfe, 0xff, ..] => Self::Utf16(ByteOrder::Big),
            _ => unmarked_order(bytes).map_or(Self::Utf8, Self::Utf16),
        }
    }
}

fn unmarked_order(bytes: &[u8]) -> Option<ByteOrder> {
    // A count file may have one zero byte, as a symbol.
    let least_zeros = if bytes.len() > size_of::<u16>() { 2 } else { 1 };
    let has_zeros = bytes.iter().filter(|&&byte| byte == 0).count() >= least_zeros;
    let first_line = bytes.split(|&byte| is_line_end(byte.into())).next()?;
    let first_line = first_line.strip_suffix(&[0]).unwrap_or(first_line);
    let starts_as_utf8 = plain_prefix(first_line).len() == first_line.len();
    [ByteOrder::Little, ByteOrder::Big].into_iter().find(|order| {
        has_zeros
            && order.explains_line_ends(bytes)
            && (order.starts_with_latin(bytes) || !starts_as_utf8)
    })
}

pub(super) fn is_line_end(unit: u16) -> bool {
    unit == b'\n'.into() || unit == b'\r'.into()
}

/// As much of the front of `bytes` as is UTF-8 without control characters, other than tabs and line ends.
fn plain_prefix(bytes: &[u8]) -> &str {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let is_odd = |character: char| character.is_control() && !"\t\n\r".contains(character);
    valid.split(is_odd).next().unwrap_or_default()
}

/// A line of a file in UTF-16, which may in truth have been added in another encoding.
pub(super) struct WideLine<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) order: ByteOrder,
    /// Whether the file ends in it, as it does if UTF-8 was appended.
    pub(super) is_open: bool,
    /// Whether the lines above are in a script whose characters may look like two of ASCII.
    pub(super) follows_lookalikes: bool,
}

impl WideLine<'_> {
    /// From this character on, both bytes of one can be ASCII text.
    pub(super) const FIRST_LOOKALIKE: u16 = 0x900;

    pub(super) fn is_foreign(&self) -> bool {
        /// No character has these codes. They are what a byte-order mark and line ends become in the wrong encoding.
        const MISREADINGS: [u16; 3] = [0xfffe, 0x0a00, 0x0a0d];
        /// Fewer bytes than this are too often ASCII by chance.
        const TELLING_LEN: usize = 8;

        let plain = plain_prefix(self.bytes);
        let is_appended = self.is_open
            && plain.len() == self.bytes.len()
            && (plain.ends_with('\n') || (plain.len() >= TELLING_LEN && !self.follows_lookalikes));
        // With the low byte first, only Gurmukhi and Gujarati have a line feed's byte second, and they have no other there.
        let mut high_bytes = plain.bytes().skip(1).step_by(2);
        let is_inserted = self.order == ByteOrder::Little
            && high_bytes.next().is_some_and(|byte| !byte.is_ascii_control())
            && high_bytes.any(|byte| byte == b'\n');
        is_appended
            || is_inserted
            || self.order.units(self.bytes).any(|unit| MISREADINGS.contains(&unit))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_needs_no_mark_in_any_script() {
        for text in ["one\ntwo\n", "один\nдва\n", "一つ\r\n二つ", "a", "5\n7\n", "\u{feff}一"]
        {
            let of = |bytes: fn(u16) -> [u8; 2]| {
                Encoding::of(&Vec::from_iter(text.encode_utf16().flat_map(bytes)))
            };
            assert_eq!(of(u16::to_le_bytes), Encoding::Utf16(ByteOrder::Little), "{text}");
            assert_eq!(of(u16::to_be_bytes), Encoding::Utf16(ByteOrder::Big), "{text}");
            assert_eq!(Encoding::of(text.as_bytes()), Encoding::Utf8, "{text}");
        }
    }

    #[test]
    fn what_could_be_utf8_is_not_guessed_to_be_utf16() {
        for bytes in [&b"ab\0\ncd\0e\nf\n"[..], b"ok\0\nno\0\n", b"a\0\nb\0\n", b"\0,5\n"] {
            assert_eq!(Encoding::of(bytes), Encoding::Utf8, "{}", bytes.escape_ascii());
        }
    }
}
