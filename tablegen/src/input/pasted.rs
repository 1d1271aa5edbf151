//! Arrays of numbers as Rust and C programs have them.

use super::Fault;
use super::text::{position, read_regular};
use crate::error::{Error, Result, quoted};
use hufftab_core::MAX_SYMBOLS;
use std::path::{Path, PathBuf};

/// The numbers that `value` has or names, and the file that they came from. It names a file unless it starts as a number
/// does or has a list's punctuation. `path#NAME` picks one of a file's arrays.
pub(crate) fn read_pasted(value: &str, root: &Path) -> Result<(Vec<i128>, Option<PathBuf>)> {
    if value.trim().is_empty() {
        return Err(Error::new(
            "the string is empty: write numbers, or the path of a file that has them",
        ));
    }
    if value.contains([',', '[', '{', '\n']) || number(value.trim(), Language::Rust).is_ok() {
        let refusal = |Fault { offset, cause }| {
            Error::new(format!("in line {} of the numbers: {cause}", position(value, offset).0))
        };
        return Ok((parse(value, None).map_err(refusal)?, None));
    }
    let (path, name) =
        value.rsplit_once('#').map_or((value, None), |(path, name)| (path, Some(name)));
    let path = root.join(path);
    let text = read_regular(&path)?.lines();
    let numbers = parse(&text, name).map_err(|Fault { offset, cause }| {
        Error::in_file(&path, Some(position(&text, offset)), cause)
    })?;
    Ok((numbers, Some(path)))
}

/// Which it is shows in the brackets, and matters only to a number such as `017`.
#[derive(Clone, Copy, PartialEq)]
enum Language {
    Rust,
    C,
    Unknown,
}

/// A word, a number or a mark, and its offset.
type Token<'a> = (&'a str, usize);

fn parse(text: &str, name: Option<&str>) -> std::result::Result<Vec<i128>, Fault> {
    let tokens = tokens(text);
    let list = list(&tokens, name)?;
    let language = match list.first() {
        Some(("[", _)) => Language::Rust,
        Some(("{", _)) => Language::C,
        _ => Language::Unknown,
    };
    let mut numbers = Vec::new();
    let mut rest = list;
    while let Some(&(word, offset)) = rest.first() {
        let read = |word| number(word, language).map_err(|cause| Fault::new(offset, cause));
        let (value, count, after) = match rest {
            [("[" | "]" | "{" | "}" | ",", _), after @ ..] => (0, 0, after),
            [("-", _), (digits, _), after @ ..] => (-read(digits)?, 1, after),
            [_, (";", _), (count, _), after @ ..] => (read(word)?, read(count)?, after),
            [_, after @ ..] => (read(word)?, 1, after),
            [] => break,
        };
        if count > (MAX_SYMBOLS - numbers.len()) as i128 {
            return Err(Fault::new(
                offset,
                format!("a list may have at most {MAX_SYMBOLS} numbers"),
            ));
        }
        // Without this, `8 - 1` would be two numbers.
        if let Some(&(next, offset)) = after.first().filter(|(next, _)| *next == "-" && count != 0)
        {
            return Err(Fault::new(
                offset,
                format!("expected a comma, found {}: write plain numbers", quoted(next)),
            ));
        }
        numbers.extend(std::iter::repeat_n(value, count as usize));
        rest = after;
    }
    Ok(numbers)
}

/// The tokens of the list alone, without a declaration around it.
fn list<'t, 'a>(
    tokens: &'t [Token<'a>],
    name: Option<&str>,
) -> std::result::Result<&'t [Token<'a>], Fault> {
    let mut found = Vec::new();
    let mut statement = 0;
    let mut depth = 0usize;
    for (index, &(word, _)) in tokens.iter().enumerate() {
        match word {
            "[" => depth += 1,
            "]" => depth = depth.saturating_sub(1),
            ";" | "{" | "}" if depth == 0 => statement = index,
            "=" => {
                let is_wanted = name.is_none_or(|name| {
                    tokens[statement..index].iter().any(|&(word, _)| word == name)
                });
                let start =
                    index + 1 + usize::from(matches!(tokens.get(index + 1), Some(("&", _))));
                found.extend(
                    (is_wanted && matches!(tokens.get(start), Some(("[" | "{", _))))
                        .then_some(start),
                );
                statement = index;
            }
            _ => {}
        }
    }
    match (&found[..], name) {
        (&[start], _) => bracketed(&tokens[start..]),
        ([], None) => {
            let tokens = if let [("&", _), rest @ ..] = tokens { rest } else { tokens };
            Ok(if let [rest @ .., (";", _)] = tokens { rest } else { tokens })
        }
        ([], Some(name)) => {
            Err(Fault::new(0, format!("the file declares no array {}", quoted(name))))
        }
        (&[_, second, ..], _) => Err(Fault::new(
            tokens[second].1,
            "this is a second array: pick one by its name, as in `tables.rs#CODES`",
        )),
    }
}

/// From the opening bracket that `tokens` start with to its partner.
fn bracketed<'t, 'a>(tokens: &'t [Token<'a>]) -> std::result::Result<&'t [Token<'a>], Fault> {
    let mut depth = 0;
    let is_end = |&(word, _): &Token<'_>| {
        depth += i32::from(matches!(word, "[" | "{")) - i32::from(matches!(word, "]" | "}"));
        depth == 0
    };
    let end = tokens
        .iter()
        .position(is_end)
        .ok_or_else(|| Fault::new(tokens[0].1, "this bracket is never closed"))?;
    Ok(&tokens[..=end])
}

/// All but spaces and comments.
fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let is_in_word = |c: char| {
            c.is_alphanumeric() || c == '_' || (first.is_ascii_digit() && "'.".contains(c))
        };
        let through = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| 2 + at + end.len());
        let (len, is_comment) = match rest.get(..2) {
            Some("//") => (through("\n"), true),
            Some("/*") => (through("*/"), true),
            _ => (rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()).max(first.len_utf8()), false),
        };
        tokens.extend((!is_comment).then(|| (&rest[..len], text.len() - rest.len())));
        rest = rest[len..].trim_start();
    }
    tokens
}

fn number(word: &str, language: Language) -> std::result::Result<i128, String> {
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
        _ => match (read(plain, 10), read(plain, 8).filter(|_| plain.starts_with('0')), language) {
            (_, Some(octal), Language::C) => Some(octal),
            (Some(decimal), Some(octal), Language::Unknown) if decimal != octal => {
                return Err(format!(
                    "{} is {octal} in C and {decimal} in Rust: put the list in its braces or its square brackets",
                    quoted(word)
                ));
            }
            (decimal, ..) => decimal,
        },
    };
    value.map(i128::from).ok_or_else(|| format!("expected a whole number, found {}", quoted(word)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, name: Option<&str>) -> std::result::Result<Vec<i128>, String> {
        parse(text, name).map_err(|fault| fault.cause)
    }

    #[test]
    fn literals_comments_and_declarations_of_both_languages() {
        for text in [
            "1, 0x0F, 0b1_0u8, /* 7, */ 0o10, // 9,\n -1,",
            "&[1, 015, 2usize, 08, -1];",
            "#[rustfmt::skip] pub const A: [i32; 5] = [1, 15, 2, 8, -1,];",
            "static const int16_t a[2][3] = { { 1U, 0XfUL, 0b1'0 }, { 010, -1 } };",
        ] {
            assert_eq!(read(text, None), Ok(vec![1, 15, 2, 8, -1]), "{text}");
        }
        assert_eq!(read("[[5; 2], [6; 1]]", None), Ok(vec![5, 5, 6]));
    }

    #[test]
    fn one_array_of_a_file_is_picked_by_its_name() {
        let file = "const N: usize = 2; const A: [u8; N] = [1, 2];\nstatic AB: &'static [u8] = &[3]; fn f() { let x = A[0]; }";
        assert_eq!([read(file, Some("A")), read(file, Some("AB"))], [Ok(vec![1, 2]), Ok(vec![3])]);
        assert!(read(file, None).unwrap_err().contains("a second array"));
        assert!(read(file, Some("B")).unwrap_err().contains("no array `B`"));
    }

    #[test]
    fn what_is_not_plainly_a_number_is_refused() {
        for (text, cause) in [
            ("1, 017", "15 in C and 17 in Rust"),
            ("1, 8 - 1", "expected a comma"),
            ("1, 1 << 2", "found `<`"),
            ("1, MAX", "found `MAX`"),
            ("1, 2.5", "found `2.5`"),
            ("1, 4k", "found `4k`"),
            ("[0; 99999999999]", "at most 65536"),
            ("a = [1, 2", "never closed"),
        ] {
            assert!(read(text, None).unwrap_err().contains(cause), "{text}");
        }
        assert!(read_pasted("", Path::new(".")).unwrap_err().to_string().contains("is empty"));
    }
}
