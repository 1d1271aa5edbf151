//! Numbers and arrays as tokens.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::fmt::{Display, Write};

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub(super) fn hex(value: u64) -> TokenStream {
    lex(&format!("{value:#x}"))
}

fn lex(source: &str) -> TokenStream {
    source.parse().expect("the emitter writes valid tokens")
}

/// An array expression. It is built as text and lexed in one go, which in an unoptimised macro is
/// many times faster than making each token.
pub(super) struct Array {
    len: usize,
    source: String,
}

impl Array {
    pub(super) fn new(items: impl IntoIterator<Item = impl Display>) -> Self {
        let mut len = 0;
        let mut source = String::from("[");
        for item in items {
            len += 1;
            write!(source, "{item},").expect("a string takes any text");
        }
        Self { len, source: source + "]" }
    }

    /// Words whose bytes are fields.
    pub(super) fn hex(words: impl IntoIterator<Item = u64>) -> Self {
        Self::new(words.into_iter().map(|word| format!("{word:#x}")))
    }

    pub(super) fn to_static(&self, name: &str, element: impl ToTokens) -> TokenStream {
        let name = format_ident!("{name}");
        let len = number(self.len);
        quote!(static #name: [#element; #len] = #self;)
    }
}

impl ToTokens for Array {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(lex(&self.source));
    }
}
