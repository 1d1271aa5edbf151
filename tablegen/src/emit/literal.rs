//! Numbers and arrays as tokens.

use crate::image::Array;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::fmt::{Debug, Display, Write};

pub(crate) fn number(value: impl TryInto<u64, Error: Debug>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().expect("it is a size or a count"))
}

pub(super) fn hex(value: u64) -> TokenStream {
    lex(&format!("{value:#x}"))
}

/// The type of an unsigned number of this size.
pub(super) fn unsigned(bytes: usize) -> Ident {
    format_ident!("u{}", 8 * bytes)
}

/// The runtime's name for an enum's variant.
pub(super) fn variant(value: impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

fn lex(source: &str) -> TokenStream {
    source.parse().expect("the emitter writes valid tokens")
}

/// An array expression. It is built as text and lexed in one go, which in an unoptimised macro is
/// many times faster than making each token.
pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> TokenStream {
    let mut source = String::from("[");
    for item in items {
        write!(source, "{item},").expect("a string takes any text");
    }
    lex(&(source + "]"))
}

impl<T: Copy> Array<T> {
    pub(super) fn len(&self) -> Literal {
        number(self.entries.len())
    }

    /// An array expression of what `spell` makes of each entry.
    pub(super) fn list<D: Display>(&self, spell: impl Fn(T) -> D) -> TokenStream {
        list(self.entries.iter().copied().map(spell))
    }

    pub(super) fn to_static<D: Display>(
        &self,
        element: impl ToTokens,
        spell: impl Fn(T) -> D,
    ) -> TokenStream {
        let len = self.len();
        let entries = self.list(spell);
        quote!(static #self: [#element; #len] = #entries;)
    }

    pub(super) fn to_numbers(&self) -> TokenStream
    where
        T: Display,
    {
        self.to_static(unsigned(self.entry_bytes), |number| number)
    }
}

impl Array<u64> {
    /// The static of words whose bytes are fields.
    pub(super) fn to_words(&self) -> TokenStream {
        self.to_static(unsigned(self.entry_bytes), |word| format!("{word:#x}"))
    }
}

/// In tokens, an array stands for its name.
impl<T> ToTokens for Array<T> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        format_ident!("{}", self.name).to_tokens(tokens);
    }
}
