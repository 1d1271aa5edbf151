//! Phrase files, as `docs/formats/phrases.md` lays them out.

use super::{Phrases, check_len};
use crate::error::{Error, Result, quoted};
use crate::input::read_regular;
use hufftab_core::phrases::MAX_BITS;
use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::path::Path;
use std::str::FromStr;

/// A mistake, and its line if it has one.
type LineProblem = (Option<usize>, String);

impl Phrases {
    /// How a file that hufftab wrote starts.
    #[doc(hidden)]
    pub const MARK: &str = "# hufftab phrases";

    pub(crate) fn read(path: &Path) -> Result<Self> {
        parse(&read_regular(path)?.lines())
            .map_err(|(line, cause)| Error::in_file(path, line.map(|line| (line, 1)), cause))
    }
}

impl FromStr for Phrases {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        parse(&text).map_err(|(line, cause)| match line {
            Some(line) => Error::new(format!("line {line}: {cause}")),
            None => Error::new(cause),
        })
    }
}

impl fmt::Display for Phrases {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{}: the bits of each codeword, and the bytes that it stands for.",
            Self::MARK
        )?;
        writeln!(
            f,
            "# This file is the code. After any change to an entry, data encoded before no longer decodes."
        )?;
        writeln!(f, "{:2} escape", self.escape_bits)?;
        self.iter().try_for_each(|(phrase, bits)| writeln!(f, "{bits:2} {}", quote(phrase)))
    }
}

/// A phrase in quotes. Whatever an editor could hide or change is escaped.
#[must_use]
pub fn quote(phrase: &[u8]) -> String {
    let mut text = String::from('"');
    let escape = |text: &mut String, bytes: &[u8]| _ = write!(text, "{}", bytes.escape_ascii());
    for chunk in phrase.utf8_chunks() {
        for c in chunk.valid().chars() {
            if c == '\'' || (c.escape_debug().len() == 1 && c != char::REPLACEMENT_CHARACTER) {
                text.push(c);
            } else {
                escape(&mut text, c.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
        escape(&mut text, chunk.invalid());
    }
    text + "\""
}

fn parse(text: &str) -> std::result::Result<Phrases, LineProblem> {
    // The escape is the empty phrase.
    let mut entries = BTreeMap::new();
    let mut space = 0u32;
    for (number, line) in (1..).zip(text.lines()) {
        let fault = |cause| (Some(number), cause);
        let Some((phrase, bits)) = entry(line.trim()).map_err(fault)? else { continue };
        if let Some((_, first)) = entries.insert(phrase, (bits, number)) {
            return Err(fault(format!("this is already on line {first}: remove one")));
        }
        space += 1 << (MAX_BITS - u32::from(bits));
        if space > 1 << MAX_BITS {
            return Err(fault("the codewords run out here: lengthen or remove some".into()));
        }
    }
    let no_escape =
        || (None, "the line for other bytes is missing: add one such as `8 escape`".into());
    let (escape_bits, _) = entries.remove(&[][..]).ok_or_else(no_escape)?;
    let list: Vec<_> = entries.into_iter().map(|(phrase, (bits, _))| (phrase, bits)).collect();
    Phrases::new(escape_bits, &list).map_err(|error| (None, error.to_string()))
}

/// A line's phrase and bits, unless it is blank or a comment.
fn entry(line: &str) -> std::result::Result<Option<(Vec<u8>, u8)>, String> {
    let is_over = |rest: &str| rest.is_empty() || rest.starts_with('#');
    if is_over(line) {
        return Ok(None);
    }
    let unexpected = || {
        format!(
            "expected bits and a phrase, such as `9 \"the \"`, found {}; `hufftab train` makes this file from a sample",
            quoted(line)
        )
    };
    let (bits, rest) = line.split_once(char::is_whitespace).ok_or_else(unexpected)?;
    let bits: u32 = bits.parse().map_err(|_| unexpected())?;
    let (phrase, rest) =
        match (rest.trim_start().strip_prefix('"'), rest.trim_start().strip_prefix("escape")) {
            (Some(inside), _) => unquote(inside)?,
            (_, Some(rest)) => (Vec::new(), rest),
            _ => return Err(unexpected()),
        };
    if !is_over(rest.trim_start()) {
        return Err(format!(
            "{} follows the phrase: write a quote inside one as \\\"",
            quoted(rest)
        ));
    }
    if !(1..=MAX_BITS).contains(&bits) {
        return Err(format!("a codeword has 1 to {MAX_BITS} bits, not {bits}"));
    }
    Ok(Some((phrase, bits as u8)))
}

/// The bytes up to the closing quote, and what follows it.
fn unquote(text: &str) -> std::result::Result<(Vec<u8>, &str), String> {
    let mut phrase = Vec::new();
    let mut chars = text.chars();
    loop {
        match chars.next().ok_or("the phrase has no closing quote")? {
            '"' if phrase.is_empty() => return Err("a phrase cannot be empty".into()),
            '"' => return check_len(&phrase).map(|()| (phrase, chars.as_str())),
            '\\' => phrase.push(escaped(&mut chars).ok_or(
                r#"a backslash starts \\, \", \n, \r, \t, or \x and two hexadecimal digits"#,
            )?),
            char::REPLACEMENT_CHARACTER => {
                return Err(
                    r"the phrase is not UTF-8: save the file as that, or write its bytes like \xe9"
                        .into(),
                );
            }
            c if c.is_control() && c != '\t' => {
                return Err(r"write a control character like \x1b".into());
            }
            c => phrase.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
}

fn escaped(chars: &mut std::str::Chars<'_>) -> Option<u8> {
    Some(match chars.next()? {
        c @ ('\\' | '"' | '\'') => c as u8,
        'n' => b'\n',
        'r' => b'\r',
        't' => b'\t',
        'x' => (chars.next()?.to_digit(16)? << 4 | chars.next()?.to_digit(16)?) as u8,
        _ => return None,
    })
}
