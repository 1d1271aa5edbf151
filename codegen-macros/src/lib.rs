//! The macros of hufftab. Use them through that crate, which documents them.

#![forbid(unsafe_code)]

mod attributes;
mod calls;
mod expand;
mod items;
mod literal;
mod syntax;
mod table;
mod value;

use expand::{Expansion, Macro};
use hufftab_gen::__private::Family;
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Token};

#[doc(hidden)]
#[proc_macro]
pub fn huff_table(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(Macro::Code(Family::Huff), input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn fse_table(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(Macro::Code(Family::Fse), input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn string_table(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(Macro::Strings, input.into()).into()
}

/// `input` is the path of the runtime, a semicolon, and the user's tables.
fn expand(called: Macro, input: TokenStream) -> TokenStream {
    let expand_tables = |input: ParseStream<'_>| {
        let expansion = Expansion::new(called, input.parse::<TokenTree>()?.into());
        input.parse::<Token![;]>()?;
        let mut code = TokenStream::new();
        while !input.is_empty() {
            code.extend(expansion.expand(input.parse()?));
        }
        Ok(code)
    };
    expand_tables.parse2(input).unwrap_or_else(Error::into_compile_error)
}
