//! The value of a key: a literal, a range, a word, a call, a list or a map.

use crate::calls::Calls;
use crate::literal;
use crate::syntax::{is_at_colon, not_a_literal, separated};
use hufftab_gen::__private::{MAX_SYMBOLS, Value};
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Result, Token, braced, bracketed, token};

/// Deeper than any valid value, and far from the end of the stack.
const MAX_DEPTH: usize = 64;

/// Reads values, and notes what they mention.
#[derive(Default)]
pub(crate) struct Values {
    /// The bare words. Each is read as text, though it may have been meant as a constant.
    pub(crate) words: Vec<Ident>,
    pub(crate) map_keys: Vec<MapKey>,
    pub(crate) calls: Calls,
    depth: usize,
}

/// What stands before a colon in a map.
pub(crate) enum MapKey {
    Word(Ident),
    Other(Span),
}

impl Values {
    pub(crate) fn read(&mut self, input: ParseStream<'_>) -> Result<Value> {
        // A pasted slice may keep its ampersand.
        input.parse::<Option<Token![&]>>()?;
        let span = input.span();
        if self.depth == MAX_DEPTH {
            return Err(Error::new(span, "this is nested too deeply"));
        }
        self.depth += 1;
        let value = self.read_one(input);
        self.depth -= 1;
        let value = value?;
        refuse_expression(input, span)?;
        Ok(value)
    }

    fn read_one(&mut self, input: ParseStream<'_>) -> Result<Value> {
        let inner;
        if input.peek(token::Bracket) {
            bracketed!(inner in input);
            self.list(&inner).map(Value::List)
        } else if input.peek(token::Brace) {
            braced!(inner in input);
            separated(&inner, |input| self.entry(input)).map(Value::Map)
        } else if let Some(text) = self.calls.expand(input)? {
            Ok(Value::Text(text))
        } else if input.peek(Ident::peek_any) {
            let word = input.call(Ident::parse_any)?;
            self.words.push(word.clone());
            Ok(Value::Text(word.to_string()))
        } else {
            literal::value_or_range(input)
        }
    }

    fn entry(&mut self, input: ParseStream<'_>) -> Result<(Value, Value)> {
        let span = input.span();
        if input.peek(Token![#]) {
            return Err(Error::new(
                span,
                "an entry takes no attribute or doc comment: write a comment with `//`",
            ));
        }
        let words = self.words.len();
        let key = self.read(input)?;
        let word = self.words.drain(words..).next();
        self.map_keys.push(word.map_or(MapKey::Other(span), MapKey::Word));
        input.parse::<Token![:]>()?;
        Ok((key, self.read(input)?))
    }

    /// Reads `a, b, c` or `item; count`.
    fn list(&mut self, input: ParseStream<'_>) -> Result<Vec<Value>> {
        if input.is_empty() {
            return Ok(Vec::new());
        }
        let first = self.read(input)?;
        // Lists of lists could multiply, so only plain values repeat.
        let is_plain = !matches!(first, Value::List(_) | Value::Map(_));
        if is_plain && input.parse::<Option<Token![;]>>()?.is_some() {
            return Ok(vec![first; repeat_count(input)?]);
        }
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        let rest = separated(input, |input| self.read(input))?;
        Ok([first].into_iter().chain(rest).collect())
    }
}

fn repeat_count(input: ParseStream<'_>) -> Result<usize> {
    let span = input.span();
    let count = literal::value(input)?;
    refuse_expression(input, span)?;
    match count {
        Value::Int(count) if (0..=MAX_SYMBOLS as i128).contains(&count) => Ok(count as usize),
        _ => Err(Error::new(
            span,
            format!("expected a count: an alphabet has at most {MAX_SYMBOLS} symbols"),
        )),
    }
}

/// Fails if what follows the value at `span` makes an expression of it.
fn refuse_expression(input: ParseStream<'_>, span: Span) -> Result<()> {
    let goes_on = match input.cursor().punct() {
        Some((mark, _)) => !matches!(mark.as_char(), ',' | ';') && !is_at_colon(input),
        None => input.peek(token::Paren) || input.peek(Token![as]),
    };
    if goes_on { Err(not_a_literal(span, "this expression")) } else { Ok(()) }
}
