//! What the parsers of this crate share.

use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Result, Token};

/// The error for a name or an expression where a value should be.
pub(crate) fn not_a_literal(span: Span, what: &str) -> Error {
    let message = format!(
        "{what} is not a literal, and a macro runs before anything has a value: write it out, or compute \
         it in `build.rs` and pass it to `hufftab_gen::TableSpec`"
    );
    Error::new(span, message)
}

/// Reads all of `input`, as items with commas between them.
pub(crate) fn separated<T>(
    input: ParseStream<'_>,
    mut read: impl FnMut(ParseStream<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        items.push(read(input)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(items)
}

/// Reads a `T`, and returns its tokens as the user wrote them.
pub(crate) fn tokens_of<T: Parse>(input: ParseStream<'_>) -> Result<TokenStream> {
    let mut cursor = input.cursor();
    input.parse::<T>()?;
    let mut tokens = TokenStream::new();
    while let Some((token, rest)) = cursor.token_tree().filter(|_| cursor < input.cursor()) {
        tokens.extend([token]);
        cursor = rest;
    }
    Ok(tokens)
}

/// Whether the next token is a colon that is not half of a path's two.
pub(crate) fn is_at_colon(input: ParseStream<'_>) -> bool {
    input.peek(Token![:]) && !input.peek(Token![::])
}
