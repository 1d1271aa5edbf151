//! The macros' syntax.

use crate::cursor::{Cursor, Error, Result};
use hufftab_gen::__private::{Attribute, Declaration, Value};
use litrs::Literal;
use proc_macro2::Delimiter::{Brace, Bracket, Parenthesis};
use proc_macro2::{Span, TokenTree};
use quote::quote;

/// Deeper than any valid value, and far from the end of the stack.
const MAX_DEPTH: usize = 64;

const A_VALUE: &str = "a number, a character, a string, a word, a [list] or a { map }";

/// `struct Name { key: value, .. }`
pub(crate) struct Item {
    pub(crate) declaration: Declaration,
    pub(crate) keys: Vec<(String, Value)>,
    pub(crate) key_spans: Vec<Span>,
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
    let keys = body.separated(|input| {
        let key = input.word().ok_or_else(|| input.expected("a key"))?;
        if key == "visibility" {
            return Err(Error::new(key.span(), "write the visibility before `struct`"));
        }
        input.require(':')?;
        Ok(((key.to_string(), value(input, 0)?), key.span()))
    })?;
    let (keys, key_spans) = keys.into_iter().unzip();
    let declaration = Declaration { attributes, visibility: quote!(#public #within), name };
    Ok(Item { declaration, keys, key_spans })
}

fn value(input: &mut Cursor, depth: usize) -> Result<Value> {
    if depth > MAX_DEPTH {
        Err(Error::new(input.span(), "this is nested too deeply"))
    } else if let Some(inner) = input.enter(Bracket) {
        list(inner, depth + 1).map(Value::List)
    } else if let Some(inner) = input.enter(Brace) {
        let entry = |input: &mut Cursor| {
            let key = value(input, depth + 1)?;
            input.require(':')?;
            Ok((key, value(input, depth + 1)?))
        };
        inner.separated(entry).map(Value::Map)
    } else if let Some(word) = input.word() {
        Ok(Value::Text(word.to_string()))
    } else {
        match literal(input)? {
            Value::Int(first) if input.mark('.').is_some() => range(first, input),
            value => Ok(value),
        }
    }
}

/// `a, b, c` or `item; count`.
fn list(mut input: Cursor, depth: usize) -> Result<Vec<Value>> {
    if input.is_empty() {
        return Ok(Vec::new());
    }
    let first = value(&mut input, depth)?;
    // Lists of lists could multiply, so only plain values repeat.
    if matches!(first, Value::List(_) | Value::Map(_)) || input.mark(';').is_none() {
        if !input.is_empty() {
            input.require(',')?;
        }
        let rest = input.separated(|input| value(input, depth))?;
        return Ok([first].into_iter().chain(rest).collect());
    }
    let span = input.span();
    match literal(&mut input)? {
        _ if !input.is_empty() => Err(input.expected("`]`")),
        Value::Int(len @ 0..=0x1_0000) => Ok(vec![first; len as usize]),
        _ => Err(Error::new(span, "expected a count: an alphabet has at most 65536 symbols")),
    }
}

/// What follows the first dot of a range.
fn range(first: i128, input: &mut Cursor) -> Result<Value> {
    input.require('.')?;
    let (is_inclusive, span) = (input.mark('=').is_some(), input.span());
    match literal(input)? {
        Value::Int(end) => Ok(Value::Range(first, end.saturating_sub((!is_inclusive).into()))),
        _ => Err(Error::new(span, "a range ends in a number or a character")),
    }
}

fn literal(input: &mut Cursor) -> Result<Value> {
    let (has_minus, span) = (input.mark('-').is_some(), input.span());
    let text =
        input.take(|token| matches!(token, TokenTree::Literal(_)).then(|| token.to_string()));
    let text = text.ok_or_else(|| input.expected(A_VALUE))?;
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
