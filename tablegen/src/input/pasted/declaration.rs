//! Finding an array among the statements of a program.

use super::number::{LeadingZero, parse_number};
use super::tokens::{Dialect, Token, group_len, tokens};
use super::{Fault, Parsed};
use crate::error::quoted;

/// A list, and what its declaration says of it.
pub(super) struct Declared<'t, 'a> {
    /// With its brackets, if it has any.
    pub(super) list: &'t [Token<'a>],
    /// The sizes between C's square brackets, the outermost first, where they can be worked out.
    pub(super) sizes: Vec<Option<usize>>,
}

/// The two sides of an `=`. The right one runs to the end of the source.
struct Assignment<'t, 'a> {
    left: &'t [Token<'a>],
    right: &'t [Token<'a>],
}

/// The array of this `name`, or else the only one, or else all of `source` as a bare list.
pub(super) fn find<'t, 'a>(
    source: &'t [Token<'a>],
    name: Option<&str>,
) -> Parsed<Declared<'t, 'a>> {
    let assignments = assignments(source);
    let named = || assignments.iter().filter(|one| name.is_none_or(|name| one.declares(name)));
    let mut arrays = named().filter(|one| matches!(one.right[0].text, "[" | "{"));
    match (arrays.next(), arrays.next(), name) {
        (Some(array), None, _) => {
            let list = array.list()?;
            name.map_or(Ok(()), |name| refuse_changes(&array.right[list.len()..], name))?;
            Ok(Declared { list, sizes: array.sizes(source, &assignments) })
        }
        (Some(_), Some(second), None) => second
            .refuse("this is a second array: pick one by its name, as in `tables.rs#CODES`".into()),
        (Some(_), Some(second), Some(name)) => second.refuse(format!(
            "this is a second array {}: paste the one that you mean into a file of its own",
            quoted(name)
        )),
        (None, ..) => match (named().next(), name) {
            (Some(other), _) if other.right[0].is_string() => other.refuse(not_a_list("a string")),
            (Some(other), _) => other.refuse(not_a_list("an expression")),
            (None, Some(name)) => Err(missing(source, name)),
            (None, None) => Ok(Declared { list: bare(source), sizes: Vec::new() }),
        },
    }
}

fn not_a_list(shape: &str) -> String {
    format!("this is {shape}, and not a list in brackets: write its numbers out")
}

fn missing(source: &[Token<'_>], name: &str) -> Fault {
    match definitions(source, name).next() {
        Some((offset, _)) => {
            let cause = format!(
                "{} is a macro, and not an array: paste its numbers into the spec",
                quoted(name)
            );
            Fault::new(offset, cause)
        }
        None => Fault::new(0, format!("the file declares no array {}", quoted(name))),
    }
}

fn without_reference<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    if let [Token { text: "&", .. }, rest @ ..] = tokens { rest } else { tokens }
}

fn bare<'t, 'a>(source: &'t [Token<'a>]) -> &'t [Token<'a>] {
    without_reference(if let [rest @ .., Token { text: ";", .. }] = source { rest } else { source })
}

fn assignments<'t, 'a>(source: &'t [Token<'a>]) -> Vec<Assignment<'t, 'a>> {
    let mut found = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    for (index, token) in source.iter().enumerate() {
        match token.text {
            "[" => depth += 1,
            "]" => depth = depth.saturating_sub(1),
            ";" | "{" | "}" if depth == 0 => start = index + 1,
            "=" => {
                let right = without_reference(&source[index + 1..]);
                found.extend(
                    (!right.is_empty()).then(|| Assignment { left: &source[start..index], right }),
                );
                start = index + 1;
            }
            _ if token.is_directive() => start = index + 1,
            _ => {}
        }
    }
    found
}

impl<'t, 'a> Assignment<'t, 'a> {
    fn refuse<T>(&self, cause: String) -> Parsed<T> {
        Err(Fault::new(self.right[0].offset, cause))
    }

    /// The tokens on the left that stand outside square brackets, each with its place.
    fn outer(&self) -> impl Iterator<Item = (usize, Token<'a>)> {
        let mut depth = 0;
        self.left.iter().copied().enumerate().filter(move |(_, token)| {
            let before = depth;
            depth += i32::from(token.text == "[") - i32::from(token.text == "]");
            before <= 0
        })
    }

    fn declares(&self, name: &str) -> bool {
        let text = |place: usize| self.left.get(place).map_or("", |token| token.text);
        let is_before_type = |&(place, token): &(usize, Token<'_>)| {
            let is_introduced = token.starts_line
                || matches!(text(place.wrapping_sub(1)), "const" | "static" | "let" | "mut");
            let has_type = self.left.get(place + 2).is_some_and(|next| !next.starts_line);
            token.is_word() && is_introduced && text(place + 1) == ":" && has_type
        };
        // In C the name stands before the sizes, perhaps as the last argument of a macro that aligns it.
        let is_before_sizes =
            |place| text(place + 1) == "[" || (text(place + 1) == ")" && text(place + 2) == "[");
        let typed =
            self.outer().filter(is_before_type).last().filter(|_| self.right[0].text != "{");
        let last_word = self.outer().filter(|(_, token)| token.is_word()).last();
        match typed.or(last_word) {
            Some((_, token)) if token.text == name => true,
            _ => {
                self.right[0].text != "["
                    && self
                        .outer()
                        .any(|(place, token)| token.text == name && is_before_sizes(place))
            }
        }
    }

    /// The list on the right, which must be all that is there.
    fn list(&self) -> Parsed<&'t [Token<'a>]> {
        let Some(len) = group_len(self.right) else {
            return self.refuse("this bracket is never closed".into());
        };
        let (list, after) = self.right.split_at(len);
        let is_braced = list[0].text == "{";
        let is_over = |next: &Token<'_>| match next.text {
            ";" | "}" | ")" => true,
            "," => is_braced,
            "as" => after.get(1).is_some_and(|word| word.text == "const"),
            "#" | "@" => next.starts_line,
            _ => next.is_directive() || (next.starts_line && (next.is_word() || next.is_string())),
        };
        match after.first() {
            Some(next) if !is_over(next) => Err(Fault::new(
                next.offset,
                format!(
                    "{} makes the list part of an expression: write the result out",
                    quoted(next.text)
                ),
            )),
            _ => Ok(list),
        }
    }

    fn sizes(
        &self,
        source: &[Token<'_>],
        assignments: &[Assignment<'_, '_>],
    ) -> Vec<Option<usize>> {
        /// No table has more dimensions, and each may take a search of the source.
        const MAX_SIZES: usize = 8;

        let constant = |name: &str| {
            let defined = definitions(source, name).map(|(_, value)| value);
            let assigned = assignments.iter().filter(|one| one.declares(name)).map(|one| {
                one.right
                    .iter()
                    .copied()
                    .take_while(|token| !matches!(token.text, ";" | "," | "}"))
                    .collect()
            });
            let mut values = defined.chain(assigned);
            values
                .next()
                .filter(|_| values.next().is_none())
                .and_then(|value: Vec<_>| evaluate(&value, &|_| None))
        };
        let size = |(place, _)| {
            let group = &self.left[place..][..group_len(&self.left[place..])?];
            evaluate(&group[1..group.len() - 1], &constant)
        };
        self.outer().filter(|(_, token)| token.text == "[").take(MAX_SIZES).map(size).collect()
    }
}

/// The place and the value of each `#define` of `name`.
fn definitions<'a>(
    source: &[Token<'a>],
    name: &str,
) -> impl Iterator<Item = (usize, Vec<Token<'a>>)> {
    source.iter().filter(|token| token.is_directive()).filter_map(move |directive| {
        let words = tokens(&directive.text[1..], Dialect::Other);
        let [Token { text: "define", .. }, defined, value @ ..] = &words[..] else { return None };
        (defined.text == name).then(|| (directive.offset, value.to_vec()))
    })
}

/// A short sum of products of numbers and of the names that `constant` knows.
fn evaluate(expression: &[Token<'_>], constant: &dyn Fn(&str) -> Option<usize>) -> Option<usize> {
    const MAX_TOKENS: usize = 9;

    let factor = |factor: &[Token<'_>]| match factor {
        [name] if name.is_word() => constant(name.text),
        [digits] => parse_number(digits.text, LeadingZero::Octal).ok()?.try_into().ok(),
        _ => None,
    };
    let product = |term: &[Token<'_>]| {
        term.split(|token| token.text == "*")
            .try_fold(1usize, |product, part| product.checked_mul(factor(part)?))
    };
    let inner = match expression {
        _ if expression.len() > MAX_TOKENS => return None,
        [Token { text: "(", .. }, inner @ .., Token { text: ")", .. }] => inner,
        _ => expression,
    };
    inner
        .split(|token| token.text == "+")
        .try_fold(0usize, |sum, term| sum.checked_add(product(term)?))
}

/// A script may go on to build its list, in the statements that follow.
fn refuse_changes(later: &[Token<'_>], name: &str) -> Parsed<()> {
    const METHODS: [&str; 6] = ["append", "extend", "insert", "push", "reverse", "sort"];

    let changes = |three: &&[Token<'_>]| {
        let is_called = three[1].text == "." && METHODS.contains(&three[2].text);
        three[0].text == name
            && three[0].starts_line
            && (is_called || matches!(three[1].text, "+=" | "*="))
    };
    match later.windows(3).find(changes) {
        Some(change) => {
            let cause = format!("this statement changes {}: write the result out", quoted(name));
            Err(Fault::new(change[0].offset, cause))
        }
        None => Ok(()),
    }
}
