//! Whole numbers as programs write them.

use crate::error::quoted;

/// What a leading zero means. The brackets around a list show it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LeadingZero {
    /// As between C's braces.
    Octal,
    /// As between Rust's square brackets.
    Nothing,
    Unknown,
}

pub(super) fn parse_number(word: &str, leading_zero: LeadingZero) -> Result<i128, String> {
    const RUST_TYPES: [&str; 10] =
        ["u8", "u16", "u32", "u64", "usize", "i8", "i16", "i32", "i64", "isize"];

    let plain = word.to_ascii_lowercase().replace(['_', '\''], "");
    let plain = RUST_TYPES
        .iter()
        .find_map(|suffix| plain.strip_suffix(suffix))
        .unwrap_or(plain.trim_end_matches(['u', 'l']));
    let read = |digits: &str, radix| {
        u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
    };
    let value = match plain.split_at_checked(2) {
        _ if !word.starts_with(|first: char| first.is_ascii_digit()) => None,
        Some(("0x", digits)) => read(digits, 16),
        Some(("0b", digits)) => read(digits, 2),
        Some(("0o", digits)) => read(digits, 8),
        _ => {
            match (read(plain, 10), read(plain, 8).filter(|_| plain.starts_with('0')), leading_zero)
            {
                (_, Some(octal), LeadingZero::Octal) => Some(octal),
                (Some(decimal), Some(octal), LeadingZero::Unknown) if decimal != octal => {
                    return Err(format!(
                        "{} is {octal} in C and {decimal} in Rust: put the list in its braces or its square brackets",
                        quoted(word)
                    ));
                }
                (decimal, ..) => decimal,
            }
        }
    };
    value.map(i128::from).ok_or_else(|| format!("expected a whole number, found {}", quoted(word)))
}
