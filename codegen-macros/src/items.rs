//! The key `items`, whose value is Rust: `Type = ARRAY`, or `Type = { symbol: item, .. }`.

use crate::cursor::{Cursor, Error, Result, is_mark, starts_with_colon};
use crate::parse;
use hufftab_gen::__private::{Items, Value};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

pub(crate) struct Written {
    item_type: TokenStream,
    form: Form,
}

enum Form {
    /// Any constant array. The Rust compiler evaluates it and counts it.
    Array(TokenStream),
    /// A map's symbols and items. hufftab puts them in order, knowing each item by its place here.
    Map(Vec<(Value, TokenStream)>),
}

impl Written {
    pub(crate) fn parse(input: &mut Cursor) -> Result<Self> {
        let (span, mut angles) = (input.span(), 0);
        let item_type = input.until(|rest| {
            angles += i32::from(is_mark(&rest[0], '<')) - i32::from(is_mark(&rest[0], '>'));
            (angles <= 0 && is_mark(&rest[0], '=')) || starts_key(rest)
        });
        if item_type.is_empty() || input.mark('=').is_none() {
            return Err(Error::new(
                span,
                "expected a type and then the items, as in `i8 = [0, 1, -1]`",
            ));
        }
        let form = match input.rest() {
            [TokenTree::Group(group), ..]
                if group.delimiter() == Delimiter::Brace
                    && starts_entry(&group.stream().into_iter().collect::<Vec<_>>()) =>
            {
                let entries = input.enter(Delimiter::Brace).expect("it is next");
                Form::Map(entries.separated(|input| {
                    let symbols = parse::literal_or_range(input)?;
                    input.require(':')?;
                    Ok((symbols, expression(input, ends_entry)?))
                })?)
            }
            _ => Form::Array(expression(input, starts_key)?),
        };
        Ok(Self { item_type, form })
    }

    /// What the compiler needs to know.
    pub(crate) fn keys(&self) -> Vec<(String, Value)> {
        let Form::Map(entries) = &self.form else { return Vec::new() };
        let places = (0..).zip(entries).map(|(at, (symbols, _))| (symbols.clone(), Value::Int(at)));
        vec![
            ("items".into(), Value::Map(places.collect())),
            ("item_type".into(), Value::Text(self.item_type.to_string())),
        ]
    }

    /// `places` is what the compiler made of those keys.
    pub(crate) fn into_items(self, places: &[String]) -> Items {
        let array = match self.form {
            Form::Array(array) => array,
            Form::Map(entries) => {
                let items = places.iter().flat_map(|at| at.parse()).map(|at: usize| &entries[at].1);
                quote!([#(#items),*])
            }
        };
        Items { item_type: self.item_type, array }
    }
}

/// A comma alone does not end one: generic arguments have them too.
fn expression(input: &mut Cursor, is_end: fn(&[TokenTree]) -> bool) -> Result<TokenStream> {
    Some(input.until(is_end))
        .filter(|tokens| !tokens.is_empty())
        .ok_or_else(|| input.expected("Rust"))
}

/// A comma, and then the table's end or its next key.
fn starts_key(tokens: &[TokenTree]) -> bool {
    is_mark(&tokens[0], ',') && (tokens.len() == 1 || starts_with_colon(&tokens[2..]))
}

fn ends_entry(tokens: &[TokenTree]) -> bool {
    is_mark(&tokens[0], ',') && (tokens.len() == 1 || starts_entry(&tokens[1..]))
}

fn starts_entry(tokens: &[TokenTree]) -> bool {
    match tokens {
        [TokenTree::Literal(_), next, ..] if is_mark(next, '.') => true,
        [_, rest @ ..] => starts_with_colon(rest),
        [] => false,
    }
}
