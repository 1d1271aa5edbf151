//! The macros' syntax.

use crate::cursor::{Cursor, Error, Result, is_mark, starts_with_colon};
use crate::items::Written;
use crate::text;
use hufftab_gen::__private::{Attribute, Declaration, Value};
use litrs::Literal;
use proc_macro2::Delimiter::{Brace, Bracket, Parenthesis};
use proc_macro2::{Ident, TokenTree};
use quote::quote;

/// Deeper than any valid value, and far from the end of the stack.
const MAX_DEPTH: usize = 64;

const A_VALUE: &str = "a number, a character, a string, a word, a [list] or a { map }";

/// `struct Name { key: value, .. }`
pub(crate) struct Item {
    pub(crate) declaration: Declaration,
    pub(crate) keys: Vec<(String, Value)>,
    /// Each key, and the words in its value.
    pub(crate) places: Vec<(Ident, Vec<Ident>)>,
    pub(crate) items: Option<Written>,
    /// Those that `env!` read.
    pub(crate) variables: Vec<String>,
}

/// What a value mentions.
#[derive(Default)]
struct Names {
    words: Vec<Ident>,
    variables: Vec<String>,
}

/// The error for a name or an expression where a value should be.
pub(crate) fn not_a_literal(what: &str) -> String {
    format!(
        "{what} is not a literal, and a macro runs before anything has a value: write it out, or compute \
         it in `build.rs` and pass it to `hufftab_gen::TableSpec`"
    )
}

pub(crate) fn items(mut input: Cursor) -> Result<Vec<Item>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| item(&mut input))).collect()
}

fn item(input: &mut Cursor) -> Result<Item> {
    let mut attributes = Vec::new();
    while let Some(hash) = input.mark('#') {
        let brackets = input.group(Bracket).ok_or_else(|| input.expected("square brackets"))?;
        attributes.push(Attribute(quote!(#hash #brackets)));
    }
    let public = input.keyword("pub");
    let within = public.as_ref().and_then(|_| input.group(Parenthesis));
    input.keyword("struct").ok_or_else(|| input.expected("`struct`"))?;
    let name = input.word().ok_or_else(|| input.expected("the table's name"))?;
    let body = input.enter(Brace).ok_or_else(|| input.expected("the table's keys, in braces"))?;
    let (mut keys, mut places, mut items) = (Vec::new(), Vec::new(), None);
    let mut names = Names::default();
    body.separated(|input| {
        let key = input.word().ok_or_else(|| input.expected("a key"))?;
        let refuse = |cause| Err(Error::new(key.span(), cause));
        match key.to_string().as_str() {
            "visibility" => return refuse("write the visibility before `struct`"),
            "item_type" => {
                return refuse("write the type in `items`, as in `items: i8 = [0, 1, -1]`");
            }
            "items" if items.is_some() => return refuse("`items` is given twice: remove one"),
            _ => input.require(':')?,
        }
        if key == "items" {
            keys.extend(items.insert(Written::parse(input)?).keys());
        } else {
            keys.push((key.to_string(), value(input, &mut names, 0)?));
        }
        places.push((key, std::mem::take(&mut names.words)));
        Ok(())
    })?;
    let visibility = quote!(#public #within);
    let declaration = Declaration { attributes, visibility, name, items: None };
    Ok(Item { declaration, keys, places, items, variables: names.variables })
}

fn value(input: &mut Cursor, names: &mut Names, depth: usize) -> Result<Value> {
    // A pasted slice may keep its ampersand.
    input.mark('&');
    let span = input.span();
    let value = if depth > MAX_DEPTH {
        return Err(Error::new(span, "this is nested too deeply"));
    } else if let Some(inner) = input.enter(Bracket) {
        Value::List(list(inner, names, depth + 1)?)
    } else if let Some(inner) = input.enter(Brace) {
        let entry = |input: &mut Cursor| {
            let key = value(input, names, depth + 1)?;
            input.require(':')?;
            Ok((key, value(input, names, depth + 1)?))
        };
        Value::Map(inner.separated(entry)?)
    } else if let Some(text) = text::call(input, &mut names.variables)? {
        Value::Text(text)
    } else if let Some(word) = input.word() {
        names.words.push(word.clone());
        Value::Text(word.to_string())
    } else {
        literal_or_range(input)?
    };
    if goes_on(input.rest()) {
        return Err(Error::new(span, not_a_literal("this expression")));
    }
    Ok(value)
}

/// Whether what follows a value makes an expression of it.
fn goes_on(tokens: &[TokenTree]) -> bool {
    match tokens {
        [TokenTree::Punct(mark), ..] => {
            !",;".contains(mark.as_char()) && !starts_with_colon(tokens)
        }
        [TokenTree::Group(group), ..] => group.delimiter() == Parenthesis,
        [TokenTree::Ident(word), ..] => word == "as",
        _ => false,
    }
}

pub(crate) fn literal_or_range(input: &mut Cursor) -> Result<Value> {
    match literal(input)? {
        Value::Int(first) if matches!(input.rest(), [a, b, ..] if is_mark(a, '.') && is_mark(b, '.')) => {
            range(first, input)
        }
        value => Ok(value),
    }
}

/// `a, b, c` or `item; count`.
fn list(mut input: Cursor, names: &mut Names, depth: usize) -> Result<Vec<Value>> {
    if input.is_empty() {
        return Ok(Vec::new());
    }
    let first = value(&mut input, names, depth)?;
    // Lists of lists could multiply, so only plain values repeat.
    if matches!(first, Value::List(_) | Value::Map(_)) || input.mark(';').is_none() {
        if !input.is_empty() {
            input.require(',')?;
        }
        let rest = input.separated(|input| value(input, names, depth))?;
        return Ok([first].into_iter().chain(rest).collect());
    }
    let span = input.span();
    match literal(&mut input)? {
        _ if goes_on(input.rest()) => Err(Error::new(span, not_a_literal("this expression"))),
        _ if !input.is_empty() => Err(input.expected("`]`")),
        Value::Int(len @ 0..=0x1_0000) => Ok(vec![first; len as usize]),
        _ => Err(Error::new(span, "expected a count: an alphabet has at most 65536 symbols")),
    }
}

/// What follows the first number of a range.
fn range(first: i128, input: &mut Cursor) -> Result<Value> {
    input.require('.')?;
    input.require('.')?;
    let (is_inclusive, span) = (input.mark('=').is_some(), input.span());
    match literal(input)? {
        Value::Int(end) => Ok(Value::Range(first, end.saturating_sub((!is_inclusive).into()))),
        _ => Err(Error::new(span, "a range ends in a number or a character")),
    }
}

pub(crate) fn literal(input: &mut Cursor) -> Result<Value> {
    let (has_minus, span) = (input.mark('-').is_some(), input.span());
    let text =
        input.take(|token| matches!(token, TokenTree::Literal(_)).then(|| token.to_string()));
    let text = text.ok_or_else(|| match input.peek() {
        Some(TokenTree::Ident(name)) => {
            Error::new(name.span(), not_a_literal(&format!("`{name}`")))
        }
        Some(TokenTree::Group(_)) => Error::new(span, not_a_literal("this expression")),
        _ => input.expected(A_VALUE),
    })?;
    // Another macro may have made the sign part of the token.
    let sign = if has_minus || text.starts_with('-') { "-" } else { "" };
    let refuse = |cause: &str| Err(Error::new(span, cause));
    match (sign, Literal::parse(text.trim_start_matches('-'))) {
        (_, Ok(Literal::Integer(number))) => match number.value::<i128>() {
            Some(number) => Ok(Value::Int(if sign.is_empty() { number } else { -number })),
            None => refuse("this number is too large"),
        },
        (_, Ok(Literal::Float(number))) => {
            Ok(Value::Decimal(format!("{sign}{}", number.number_part())))
        }
        ("", Ok(Literal::Byte(byte))) => Ok(Value::Int(byte.value().into())),
        ("", Ok(Literal::Char(c))) if c.value().is_ascii() => {
            Ok(Value::Int(u32::from(c.value()).into()))
        }
        ("", Ok(Literal::Char(_))) => {
            refuse("this character's bytes depend on the encoding: write the symbol as a number")
        }
        ("", Ok(Literal::String(text))) => Ok(Value::Text(text.value().into())),
        ("", Ok(Literal::ByteString(bytes))) => {
            Ok(Value::List(bytes.value().iter().map(|&byte| Value::Int(byte.into())).collect()))
        }
        _ => refuse(&format!("expected {A_VALUE}")),
    }
}
