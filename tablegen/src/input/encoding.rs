//! Telling UTF-16 from UTF-8, with or without a byte-order mark.

use hufftab_core::compat::Arrays;

/// How a text file is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, or else something in which ASCII is ASCII.
    Utf8,
    /// UTF-16, low byte first.
    Utf16Le,
    /// UTF-16, high byte first.
    Utf16Be,
}

impl Encoding {
    /// That of a file that starts with `bytes`.
    #[must_use]
    pub fn of(bytes: &[u8]) -> Self {
        // A count file may quote one zero byte, as a symbol.
        let least_zeros = if bytes.len() > 2 { 2 } else { 1 };
        let has_zeros = bytes.iter().filter(|&&byte| byte == 0).count() >= least_zeros;
        match bytes {
            [0xff, 0xfe, ..] => Self::Utf16Le,
            [0xfe, 0xff, ..] => Self::Utf16Be,
            _ if !has_zeros => Self::Utf8,
            _ if has_wide_line_ends(bytes, u16::from_le_bytes) => Self::Utf16Le,
            _ if has_wide_line_ends(bytes, u16::from_be_bytes) => Self::Utf16Be,
            // With so few lines, the first character must tell, which it does if it is Latin.
            [1..=0xff, 0, ..] => Self::Utf16Le,
            [0, 1..=0xff, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }
}

/// Whether most bytes that would end a line are halves of UTF-16 line ends.
fn has_wide_line_ends(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let is_line_end = |code: &u16| [b'\n', b'\r'].map(u16::from).contains(code);
    let narrow = bytes.iter().map(|&byte| byte.into()).filter(is_line_end).count();
    let wide = bytes.arrays().0.iter().map(|&pair| unit(pair)).filter(is_line_end).count();
    wide >= 2 && 4 * wide > 3 * narrow
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_needs_no_mark_in_any_script() {
        for text in ["one\ntwo\n", "один\nдва\n", "一つ\r\n二つ", "a", "\u{feff}一"] {
            let encoded =
                |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
            assert_eq!(Encoding::of(&encoded(u16::to_le_bytes)), Encoding::Utf16Le, "{text}");
            assert_eq!(Encoding::of(&encoded(u16::to_be_bytes)), Encoding::Utf16Be, "{text}");
            assert_eq!(Encoding::of(text.as_bytes()), Encoding::Utf8, "{text}");
        }
        assert_eq!(Encoding::of(b"ab\0\ncd\0e\nf\n"), Encoding::Utf8);
    }
}
