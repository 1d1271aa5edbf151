//! Symbols written as text.

use super::Decimal;
use crate::error::quoted;

/// Reads a decimal or hexadecimal number, a character in quotes, or a bare character that is not a
/// digit. It may be one past the last symbol, as the end of a range.
pub(crate) fn parse_symbol(text: &str) -> Result<u32, String> {
    let trimmed = if text.chars().count() == 1 { text } else { text.trim() };
    let hex = trimmed.strip_prefix("0x").or_else(|| trimmed.strip_prefix("0X"));
    let symbol = if let Some(digits) = hex {
        hexadecimal(digits)
    } else if let Some(inner) = unquote(trimmed.strip_prefix('b').unwrap_or(trimmed), '\'') {
        character(inner)?
    } else if trimmed.starts_with(|c: char| c.is_ascii_digit()) {
        // Spreadsheets may save a whole number with decimals or an exponent. Three decimals could be
        // thousands.
        let is_ambiguous = trimmed.split(['.', ',']).skip(1).any(|decimals| decimals.len() == 3);
        trimmed.replace(',', ".").parse().ok().filter(|_| !is_ambiguous).and_then(Decimal::to_whole)
    } else {
        character(trimmed)?
    };
    symbol.ok_or_else(|| {
        format!("{} is not a symbol: write it like 97, 0x61 or 'a'", quoted(trimmed))
    })
}

pub(super) fn unquote(text: &str, quote: char) -> Option<&str> {
    text.strip_prefix(quote)?.strip_suffix(quote)
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

fn character(text: &str) -> Result<Option<u32>, String> {
    let chars: Vec<char> = text.chars().take(5).collect();
    Ok(match chars[..] {
        [c] if !c.is_ascii() => {
            return Err(format!(
                "`{c}` is not ASCII, so its bytes depend on the encoding: write the symbol as a number"
            ));
        }
        [c] | ['\\', c @ ('\\' | '\'' | '"')] => Some(c.into()),
        ['\\', 'n'] => Some(10),
        ['\\', 'r'] => Some(13),
        ['\\', 't'] => Some(9),
        ['\\', '0'] => Some(0),
        ['\\', 'x', _, _] => hexadecimal(&text[2..]),
        _ => None,
    })
}
