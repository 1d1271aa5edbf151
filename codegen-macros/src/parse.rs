//! The macros' syntax.

use hufftab_gen::__private::Value;
use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Error, Ident, Lit, LitInt, Result, Token, Visibility, braced, bracketed, token,
};

/// Deeper than any valid value, and far from the end of the stack.
const MAX_DEPTH: usize = 64;

/// The path of the runtime, a semicolon, and the user's tables.
pub(crate) struct Input {
    pub(crate) runtime: TokenStream,
    pub(crate) items: Vec<Item>,
}

/// `struct Name { key: value, .. }`
pub(crate) struct Item {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) visibility: Visibility,
    pub(crate) name: Ident,
    pub(crate) keys: Vec<(String, Value)>,
    pub(crate) key_spans: Vec<Span>,
}

impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let runtime = input.parse::<proc_macro2::TokenTree>()?.into();
        input.parse::<Token![;]>()?;
        let mut items = Vec::new();
        while !input.is_empty() {
            items.push(input.parse()?);
        }
        Ok(Self { runtime, items })
    }
}

impl Parse for Item {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        input.parse::<Token![struct]>()?;
        let name = input.parse()?;
        let body;
        braced!(body in input);
        let keys = separated(&body, |input| {
            let key = input.call(Ident::parse_any)?;
            if key == "visibility" {
                return Err(Error::new(key.span(), "write the visibility before `struct`"));
            }
            input.parse::<Token![:]>()?;
            Ok(((key.to_string(), value(input, 0)?), key.span()))
        })?;
        let (keys, key_spans) = keys.into_iter().unzip();
        Ok(Self { attributes, visibility, name, keys, key_spans })
    }
}

fn separated<T>(
    input: ParseStream<'_>,
    parse: impl Fn(ParseStream<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        items.push(parse(input)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(items)
}

fn value(input: ParseStream<'_>, depth: usize) -> Result<Value> {
    let inner;
    if depth > MAX_DEPTH {
        Err(input.error("this is nested too deeply"))
    } else if input.peek(token::Bracket) {
        bracketed!(inner in input);
        list(&inner, depth + 1).map(Value::List)
    } else if input.peek(token::Brace) {
        braced!(inner in input);
        let entry = |input: ParseStream<'_>| {
            let key = value(input, depth + 1)?;
            input.parse::<Token![:]>()?;
            Ok((key, value(input, depth + 1)?))
        };
        separated(&inner, entry).map(Value::Map)
    } else if input.peek(Ident::peek_any) {
        Ok(Value::Text(input.call(Ident::parse_any)?.to_string()))
    } else {
        match literal(input)? {
            Value::Int(first) if input.peek(Token![..]) => range(first, input),
            value => Ok(value),
        }
    }
}

/// `a, b, c` or `item; count`.
fn list(input: ParseStream<'_>, depth: usize) -> Result<Vec<Value>> {
    let is_repeat = input.peek2(Token![;]) || (input.peek(Token![-]) && input.peek3(Token![;]));
    if !is_repeat {
        return separated(input, |input| value(input, depth));
    }
    let item = literal(input)?;
    input.parse::<Token![;]>()?;
    let count: LitInt = input.parse()?;
    match count.base10_parse()? {
        len @ ..=0x1_0000 => Ok(vec![item; len]),
        _ => Err(Error::new(count.span(), "an alphabet has at most 65536 symbols")),
    }
}

fn range(first: i128, input: ParseStream<'_>) -> Result<Value> {
    let is_inclusive = input.parse::<Option<Token![..=]>>()?.is_some();
    if !is_inclusive {
        input.parse::<Token![..]>()?;
    }
    let span = input.span();
    match literal(input)? {
        Value::Int(end) => Ok(Value::Range(first, end.saturating_sub((!is_inclusive).into()))),
        _ => Err(Error::new(span, "a range ends in a number or a character")),
    }
}

fn literal(input: ParseStream<'_>) -> Result<Value> {
    let expected = "expected a number, a character, a string, a word, a [list] or a { map }";
    match input.parse().map_err(|error| Error::new(error.span(), expected))? {
        Lit::Int(number) => number.base10_parse().map(Value::Int),
        Lit::Float(number) => Ok(Value::Decimal(number.base10_digits().into())),
        Lit::Byte(byte) => Ok(Value::Int(byte.value().into())),
        Lit::Char(c) if c.value().is_ascii() => Ok(Value::Int(u32::from(c.value()).into())),
        Lit::Char(c) => Err(Error::new(
            c.span(),
            "this character's bytes depend on the encoding: write the symbol as a number",
        )),
        Lit::Str(text) => Ok(Value::Text(text.value())),
        Lit::ByteStr(bytes) => {
            Ok(Value::List(bytes.value().into_iter().map(|byte| Value::Int(byte.into())).collect()))
        }
        other => Err(Error::new(other.span(), expected)),
    }
}
