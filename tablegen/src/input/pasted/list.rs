//! A list and the lists within it: parsing them, picking rows and columns, and laying them end to end.

use super::declaration::Declared;
use super::number::{LeadingZero, parse_number};
use super::tokens::{Token, group_len};
use super::{Fault, Parsed, Pick, Rows};
use crate::error::quoted;
use hufftab_core::MAX_SYMBOLS;

/// Deeper than any real table, and far from the end of the stack.
const MAX_DEPTH: usize = 16;

/// An array may hold many tables, so it may have more elements than one.
const MAX_ELEMENTS: usize = 16 * MAX_SYMBOLS;

#[derive(Clone)]
pub(super) enum Element {
    Number(i128),
    List(List),
    /// Anything else, which is an error only if it is picked.
    Unread(Fault),
}

#[derive(Clone)]
pub(super) struct List {
    elements: Vec<Element>,
    offset: usize,
    /// Between C's braces, what is left out at the end is zero.
    is_braced: bool,
    /// How many numbers its declaration makes room for.
    room: Option<usize>,
}

impl Element {
    pub(super) fn parse(Declared { list, sizes }: &Declared<'_, '_>) -> Parsed<Self> {
        let leading_zero = match list.first().map(|first| first.text) {
            Some("{") => LeadingZero::Octal,
            Some("[") => LeadingZero::Nothing,
            _ => LeadingZero::Unknown,
        };
        let mut parser = Parser { leading_zero, sizes, elements: 0 };
        if is_group(list) { parser.group(list, 0) } else { parser.list(list, "", 0, 0) }
    }

    pub(super) fn pick(self, picks: &[Pick]) -> Parsed<Self> {
        let Some((first, others)) = picks.split_first() else { return Ok(self) };
        let mut list = match self {
            Self::List(list) => list,
            Self::Unread(fault) => return Err(fault),
            Self::Number(_) => {
                return Err(Fault::new(
                    0,
                    "the array has fewer levels than there are indices after its name",
                ));
            }
        };
        let &Pick::One(index) = first else {
            let elements = list.elements.into_iter().map(|element| element.pick(others));
            return Ok(Self::List(List {
                elements: elements.collect::<Parsed<_>>()?,
                room: None,
                ..list
            }));
        };
        let len = list.elements.len();
        if index >= len {
            return Err(Fault::new(
                list.offset,
                format!("this list has {len} elements, and so no index {index}"),
            ));
        }
        let picked = list.elements.swap_remove(index);
        // A macro among the rows above might stand for any number of them.
        match list.elements.drain(..index).find(|earlier| matches!(earlier, Self::Unread(_))) {
            Some(Self::Unread(fault)) if matches!(picked, Self::List(_)) => Err(fault),
            _ => picked.pick(others),
        }
    }

    /// Whether it is a list of lists of two numbers.
    pub(super) fn is_pairs(&self) -> bool {
        let is_pair = |row: &Self| matches!(row, Self::List(row) if matches!(row.elements[..], [Self::Number(_), Self::Number(_)]));
        matches!(self, Self::List(list) if !list.elements.is_empty() && list.elements.iter().all(is_pair))
    }

    /// All its numbers, with the zeros that C puts between its rows but not those after the last.
    pub(super) fn flatten(&self, rows: Rows) -> Parsed<Vec<i128>> {
        let list = match self {
            &Self::Number(number) => return Ok(vec![number]),
            Self::Unread(fault) => return Err(fault.clone()),
            Self::List(list) => list,
        };
        let mut parts = Vec::new();
        let mut len = 0;
        for element in &list.elements {
            let part = element.flatten(rows)?;
            let room = if let Self::List(row) = element { row.room } else { None };
            len += room.unwrap_or(0).max(part.len()).min(MAX_ELEMENTS);
            if len > 2 * MAX_SYMBOLS {
                return Err(too_long(list.offset));
            }
            parts.push((element, part, room));
        }
        let widest = parts.iter().map(|(_, part, _)| part.len()).max().unwrap_or(0);
        let mut numbers = Vec::new();
        let mut parts = parts.into_iter().peekable();
        while let Some((element, mut part, room)) = parts.next() {
            match (element, room) {
                _ if parts.peek().is_none() => {}
                (_, Some(room)) if part.len() <= room => part.resize(room, 0),
                (Self::List(row), _)
                    if row.is_braced && part.len() < widest && rows == Rows::Even =>
                {
                    let cause = "this row is shorter than another, and how many zeros C adds to it is not clear: \
                                 fill it up, or pick one row, as in `tables.c#CODES[0]`";
                    return Err(Fault::new(row.offset, cause));
                }
                _ => {}
            }
            numbers.append(&mut part);
        }
        Ok(numbers)
    }
}

pub(super) fn too_long(offset: usize) -> Fault {
    Fault::new(offset, format!("a list may have at most {MAX_SYMBOLS} numbers"))
}

fn is_group(tokens: &[Token<'_>]) -> bool {
    tokens.first().is_some_and(|first| first.nesting() > 0)
        && group_len(tokens) == Some(tokens.len())
}

struct Parser<'s> {
    leading_zero: LeadingZero,
    sizes: &'s [Option<usize>],
    /// How many have been made so far.
    elements: usize,
}

impl Parser<'_> {
    /// Reads a list with its brackets.
    fn group(&mut self, tokens: &[Token<'_>], depth: usize) -> Parsed<Element> {
        let [open, inner @ .., close] = tokens else { unreachable!("a group has two brackets") };
        if !matches!((open.text, close.text), ("(", ")") | ("[", "]") | ("{", "}")) {
            return Err(Fault::new(
                close.offset,
                "this bracket does not match the one that it closes",
            ));
        } else if depth == MAX_DEPTH {
            return Err(Fault::new(open.offset, "this is nested too deeply"));
        }
        self.list(inner, open.text, open.offset, depth)
    }

    /// Reads what follows the bracket `open`, which is empty for a bare list.
    fn list(
        &mut self,
        tokens: &[Token<'_>],
        open: &str,
        offset: usize,
        depth: usize,
    ) -> Parsed<Element> {
        if let Some(directive) = tokens.iter().find(|token| token.is_directive()) {
            let cause = "a line of the preprocessor stands inside the list: remove it, and keep the numbers that apply";
            return Err(Fault::new(directive.offset, cause));
        }
        let atoms = atoms(tokens)?;
        let elements = match atoms.iter().position(|atom| atom[0].text == ";") {
            Some(semicolon) if open == "[" => {
                let (element, count) =
                    tokens.split_at(atoms[..semicolon].iter().map(|atom| atom.len()).sum());
                self.repeated(element, count, depth)?
            }
            _ => {
                let parts = separate(tokens, &atoms, open.is_empty())?;
                parts.into_iter().map(|part| self.element(part, depth)).collect::<Parsed<_>>()?
            }
        };
        let sizes = self.sizes.get(depth..).unwrap_or_default();
        // Lists below the declared ones are structs, whose sizes are not known.
        let is_full =
            |element: &Element| !matches!(element, Element::List(List { room: None, .. }));
        let room = sizes.iter().try_fold(1usize, |room, &size| room.checked_mul(size?));
        let is_braced = open == "{";
        let room = room.filter(|_| is_braced && !sizes.is_empty() && elements.iter().all(is_full));
        Ok(Element::List(List { elements, offset, is_braced, room }))
    }

    /// Reads Rust's `element; count`. The semicolon is the first token of `count`.
    fn repeated(
        &mut self,
        element: &[Token<'_>],
        count: &[Token<'_>],
        depth: usize,
    ) -> Parsed<Vec<Element>> {
        let ([_, ..], [_, count]) = (element, count) else {
            return Err(Fault::new(
                count[0].offset,
                "expected a comma, or `[element; count]`, found `;`",
            ));
        };
        let before = self.elements;
        let element = self.element(element, depth)?;
        let copies = parse_number(count.text, self.leading_zero)
            .map_err(|cause| Fault::new(count.offset, cause))?;
        let copies = usize::try_from(copies).unwrap_or(usize::MAX);
        self.count((self.elements - before).saturating_mul(copies), count.offset)?;
        Ok(vec![element; copies])
    }

    fn count(&mut self, elements: usize, offset: usize) -> Parsed<()> {
        self.elements = self.elements.saturating_add(elements);
        if self.elements > MAX_ELEMENTS { Err(too_long(offset)) } else { Ok(()) }
    }

    /// There is at least one token.
    fn element(&mut self, tokens: &[Token<'_>], depth: usize) -> Parsed<Element> {
        let first = tokens[0];
        self.count(1, first.offset)?;
        let number = |digits: &Token<'_>| parse_number(digits.text, self.leading_zero);
        let read = match tokens {
            _ if is_group(tokens) => return self.group(tokens, depth + 1),
            [Token { text: "&", .. }, group @ ..] if is_group(group) => {
                return self.group(group, depth + 1);
            }
            [digits] => number(digits),
            [Token { text: "-", .. }, digits] => number(digits).map(|number| -number),
            // An element that names its place moves those after it too.
            _ if matches!(first.text, "[" | ".")
                && tokens.iter().any(|token| token.text == "=") =>
            {
                let cause = "this is a designated initialiser: write all the numbers out in order";
                return Err(Fault::new(first.offset, cause));
            }
            [name, call @ ..] if name.is_word() && is_group(call) => Err(format!(
                "expected a whole number, found a call or an index of {}",
                quoted(name.text)
            )),
            _ => {
                let mark = tokens.iter().find(|token| number(token).is_err());
                Err(match mark {
                    Some(mark) => format!(
                        "expected a whole number, found an expression with {}",
                        quoted(mark.text)
                    ),
                    None => "a comma is missing between these numbers".into(),
                })
            }
        };
        Ok(read
            .map_or_else(|cause| Element::Unread(Fault::new(first.offset, cause)), Element::Number))
    }
}

/// Each token that stands alone, and each group in brackets.
fn atoms<'t, 'a>(mut tokens: &'t [Token<'a>]) -> Parsed<Vec<&'t [Token<'a>]>> {
    let mut atoms = Vec::new();
    while let Some(first) = tokens.first() {
        let len = match first.nesting() {
            0 => 1,
            1 => group_len(tokens)
                .ok_or_else(|| Fault::new(first.offset, "this bracket is never closed"))?,
            _ => return Err(Fault::new(first.offset, "this bracket was never opened")),
        };
        let (atom, rest) = tokens.split_at(len);
        atoms.push(atom);
        tokens = rest;
    }
    Ok(atoms)
}

/// The tokens of each element. Commas part them, or else spaces do. A bare list may leave the comma out at a line's end.
fn separate<'t, 'a>(
    mut tokens: &'t [Token<'a>],
    atoms: &[&[Token<'a>]],
    is_bare: bool,
) -> Parsed<Vec<&'t [Token<'a>]>> {
    let has_commas = atoms.iter().any(|atom| atom[0].text == ",");
    let is_plain =
        |atom: &[Token<'_>]| atom[0].text.starts_with(|first: char| first.is_ascii_digit());
    let mut parts = Vec::new();
    for cell in atoms.split_inclusive(|atom| atom[0].text == ",") {
        let (cell, comma) = match cell {
            [[Token { text: ",", offset, .. }]] => {
                return Err(Fault::new(
                    *offset,
                    "no number stands before this comma: write one, or remove the comma",
                ));
            }
            [cell @ .., [Token { text: ",", .. }]] => (cell, 1),
            _ => (cell, 0),
        };
        let are_apart = |left: &[Token<'_>], right: &[Token<'_>]| {
            let are_alike = (is_plain(left) && is_plain(right))
                || (is_group(left) && is_group(right) && !has_commas);
            are_alike && (!has_commas || (is_bare && right[0].starts_line))
        };
        for element in cell.chunk_by(|left, right| !are_apart(left, right)) {
            let (part, rest) = tokens.split_at(element.iter().map(|atom| atom.len()).sum());
            parts.push(part);
            tokens = rest;
        }
        tokens = &tokens[comma..];
    }
    Ok(parts)
}
