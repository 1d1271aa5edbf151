//! Arrays of numbers as other programs have them. What is not fully understood is refused, by the name of its shape.

mod declaration;
mod list;
mod number;
#[cfg(test)]
mod tests;
mod tokens;

use super::Fault;
use super::text::{position, read_regular};
use crate::error::{Error, Result};
use hufftab_core::MAX_SYMBOLS;
use list::Element;
use std::path::{Path, PathBuf};
use tokens::Dialect;

type Parsed<T> = std::result::Result<T, Fault>;

/// An array, with its rows end to end.
#[derive(Debug, PartialEq)]
pub(crate) struct Pasted {
    pub(crate) numbers: Vec<i128>,
    /// Whether each row has two numbers.
    pub(crate) is_pairs: bool,
}

/// What is asked of rows between braces, where their size is not declared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rows {
    /// They must be equally long, since C would fill a short one with zeros.
    Even,
    /// They may differ, since the numbers themselves would show that some are missing.
    Any,
}

/// One pair of square brackets after an array's name.
#[derive(Clone, Copy)]
enum Pick {
    /// `[2]`
    One(usize),
    /// `[]`
    All,
}

/// The array that `value` has or names, and the file that it came from.
pub(crate) fn read_pasted(
    value: &str,
    rows: Rows,
    root: &Path,
) -> Result<(Pasted, Option<PathBuf>)> {
    if value.trim().is_empty() {
        return Err(Error::new(
            "the string is empty: write numbers, or the path of a file that has them",
        ));
    }
    let Some(Reference { path, name, picks }) = Reference::parse(value) else {
        let refusal = |Fault { offset, cause }| {
            Error::new(format!("in line {} of the numbers: {cause}", position(value, offset).0))
        };
        return Ok((parse(value, Dialect::Other, None, &[], rows).map_err(refusal)?, None));
    };
    let path = root.join(path);
    let text = read_regular(&path)?.lines();
    let pasted = parse(&text, Dialect::of(&path), name, &picks, rows).map_err(
        |Fault { offset, cause }| Error::in_file(&path, Some(position(&text, offset)), cause),
    )?;
    Ok((pasted, Some(path)))
}

/// `path`, `path#NAME` or `path#NAME[0][]`.
struct Reference<'a> {
    path: &'a str,
    name: Option<&'a str>,
    picks: Vec<Pick>,
}

impl<'a> Reference<'a> {
    /// `None` if `value` is numbers, or has a list's punctuation.
    fn parse(value: &'a str) -> Option<Self> {
        let (path, fragment) = value.rsplit_once('#').unwrap_or((value, ""));
        let (name, picks) = fragment.split_at(fragment.find('[').unwrap_or(fragment.len()));
        let is_number = |word| number::parse_number(word, number::LeadingZero::Nothing).is_ok();
        let is_list = |part: &str| part.contains([',', '[', '{', '\n']);
        if is_list(path) || is_list(name) || path.split_whitespace().all(is_number) {
            return None;
        }
        let pick = |pick: &str| match pick.strip_prefix('[')?.strip_suffix(']')? {
            "" => Some(Pick::All),
            index => index.parse().ok().map(Pick::One),
        };
        let picks = picks.split_inclusive(']').map(pick).collect::<Option<_>>()?;
        Some(Self { path, name: Some(name).filter(|name| !name.is_empty()), picks })
    }
}

fn parse(
    source: &str,
    dialect: Dialect,
    name: Option<&str>,
    picks: &[Pick],
    rows: Rows,
) -> Parsed<Pasted> {
    let tokens = tokens::tokens(source, dialect);
    let declared = declaration::find(&tokens, name)?;
    let picked = Element::parse(&declared)?.pick(picks)?;
    let pasted = Pasted { numbers: picked.flatten(rows)?, is_pairs: picked.is_pairs() };
    if pasted.numbers.len() > MAX_SYMBOLS && !pasted.is_pairs {
        return Err(list::too_long(declared.list[0].offset));
    }
    Ok(pasted)
}
