//! Literals, and ranges of them.

use crate::syntax::not_a_literal;
use hufftab_gen::__private::Value;
use proc_macro2::TokenTree;
use syn::parse::ParseStream;
use syn::{Error, Lit, Result, Token};

const A_VALUE: &str = "a number, a character, a string, a word, a [list] or a { map }";

const INTEGER_TYPES: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
const FLOAT_TYPES: [&str; 4] = ["f16", "f32", "f64", "f128"];

/// Reads a literal that Rust itself would take. A macro is handed any suffix, such as the `k` of `4k`.
pub(crate) fn checked(input: ParseStream<'_>) -> Result<Lit> {
    if !input.peek(Lit) {
        return Err(missing(input));
    }
    let literal: Lit = input.parse()?;
    let suffix = literal.suffix();
    let remedy = match literal {
        _ if suffix.is_empty() => return Ok(literal),
        Lit::Int(_) if INTEGER_TYPES.contains(&suffix) => return Ok(literal),
        Lit::Int(_) | Lit::Float(_) if FLOAT_TYPES.contains(&suffix) => return Ok(literal),
        Lit::Int(_) | Lit::Float(_) => "write the number out in full",
        _ => "remove it",
    };
    let message = format!("Rust has no suffix `{suffix}` for such a literal: {remedy}");
    Err(Error::new(literal.span(), message))
}

/// Says what stands where a literal should.
fn missing(input: ParseStream<'_>) -> Error {
    let cursor = input.cursor().punct().map_or(input.cursor(), |(sign, rest)| {
        if sign.as_char() == '-' { rest } else { input.cursor() }
    });
    match (cursor.ident(), cursor.token_tree()) {
        (Some((name, _)), _) => not_a_literal(name.span(), &format!("`{name}`")),
        (_, Some((TokenTree::Group(group), _))) => not_a_literal(group.span(), "this expression"),
        _ => input.error(format!("expected {A_VALUE}")),
    }
}

/// Reads a literal as a value.
pub(crate) fn value(input: ParseStream<'_>) -> Result<Value> {
    let literal = checked(input)?;
    let refuse = |cause: &str| Error::new(literal.span(), cause);
    match &literal {
        Lit::Int(number) => {
            number.base10_parse().map(Value::Int).map_err(|_| refuse("this number is too large"))
        }
        Lit::Float(number) => Ok(Value::Decimal(number.base10_digits().into())),
        Lit::Byte(byte) => Ok(Value::Int(byte.value().into())),
        Lit::Char(character) if character.value().is_ascii() => {
            Ok(Value::Int(u32::from(character.value()).into()))
        }
        Lit::Char(_) => Err(refuse(
            "this character's bytes depend on the encoding: write the symbol as a number",
        )),
        Lit::Str(text) => Ok(Value::Text(text.value())),
        Lit::ByteStr(bytes) => {
            Ok(Value::List(bytes.value().into_iter().map(|byte| Value::Int(byte.into())).collect()))
        }
        _ => Err(refuse(&format!("expected {A_VALUE}"))),
    }
}

/// Reads a literal, or a range of two.
pub(crate) fn value_or_range(input: ParseStream<'_>) -> Result<Value> {
    let first = match value(input)? {
        Value::Int(first) if input.peek(Token![..]) => first,
        value => return Ok(value),
    };
    let is_inclusive = input.parse::<Option<Token![..=]>>()?.is_some();
    if !is_inclusive {
        input.parse::<Token![..]>()?;
    }
    let span = input.span();
    match value(input)? {
        Value::Int(last) if is_inclusive => Ok(Value::Range(first, last)),
        Value::Int(end) => Ok(Value::Range(first, end.saturating_sub(1))),
        _ => Err(Error::new(span, "a range ends in a number or a character")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use syn::parse::Parser;

    fn read(source: &str) -> String {
        match value_or_range.parse_str(source) {
            Ok(value) => format!("{value:?}"),
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn only_rusts_own_suffixes_are_taken() {
        assert_eq!(read("0x1_0u8"), "Int(16)");
        assert_eq!(read("-2.5e1f32"), "Decimal(\"-2.5e1\")");
        for source in ["4k", "2M", "1.5k", "1.5u8", "0x1KiB", "0..4k", "'a'b", "\"a\"b"] {
            assert!(read(source).starts_with("Rust has no suffix"), "{source}");
        }
    }

    #[test]
    fn a_range_holds_its_last_symbol() {
        assert_eq!(read("b'a'..='c'"), "Range(97, 99)");
        assert_eq!(read("0..3"), "Range(0, 2)");
    }
}
