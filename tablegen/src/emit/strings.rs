//! String tables. The struct is the handle of one string.

use super::Declaration;
use super::literal::{list, number};
use crate::error::is_control;
use crate::image::{Duplicate, Form, Strings};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// With these, a constant can be a pattern. `Debug` is written out, to show the text.
const DERIVES: [&str; 7] = ["Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

/// The characters of a string that its constant's documentation shows.
const MAX_DOCUMENTED: usize = 80;

/// The struct and its implementations. `runtime` is the path of the `hufftab` crate, and `names` are the table's.
#[must_use]
pub fn emit_strings(
    table: &Strings,
    names: &[Ident],
    runtime: &TokenStream,
    declaration: &Declaration,
) -> TokenStream {
    let handle = handle(table, declaration, &quote!(::core::primitive::u16));
    let items = declaration.under_safe_name(|name| {
        let dialect = Dialect {
            rt: quote!(rt::),
            fmt: quote!(rt::fmt),
            visible: quote!(pub),
            attributes: quote!(),
        };
        let implementations = implementations(table, names, &name, &dialect);
        let decode = table.calls.decode.then(|| quote!(#name::decode));
        quote! {
            use #runtime::__private::{self as rt, prelude::*};

            #implementations

            /// Keeps `dead_code` quiet without an `allow`, which a crate may forbid.
            #[used]
            static OFFERED: () = _ = (
                (#name::LEN, #name::MAX_BYTES, #name::TABLE_BYTES),
                (#name::get, #name::index, #name::bytes, #decode),
                [#name::get(0) #(, rt::Some(#name::#names))*],
            );
        }
    });
    let items = declaration.anonymous(&items);
    quote!(#handle #items)
}

/// The same for a standalone file, which has the runtime's decoder as the module `strings`. Each `impl` gets the `attributes`.
#[cfg(feature = "files")]
pub(crate) fn emit_standalone_strings(
    table: &Strings,
    names: &[Ident],
    declaration: &Declaration,
    attributes: TokenStream,
) -> TokenStream {
    let Declaration { name, visibility, .. } = declaration;
    let handle = handle(table, declaration, &quote!(u16));
    let dialect =
        Dialect { rt: quote!(), fmt: quote!(core::fmt), visible: visibility.clone(), attributes };
    let implementations = implementations(table, names, name, &dialect);
    quote!(#handle #implementations)
}

fn handle(table: &Strings, declaration: &Declaration, index_type: &TokenStream) -> TokenStream {
    let summary = "One of the strings of a compressed table.";
    let head = declaration.head(table.doc.as_deref(), summary, &DERIVES);
    quote!(#head { index: #index_type })
}

/// `TABLE`, and `DUPLICATES` if there are any. `rt` is the start of each path to the runtime.
fn statics(table: &Strings, rt: &TokenStream) -> TokenStream {
    let form = match &table.form {
        Form::Plain { data, index } => {
            let data = Literal::byte_string(data);
            let index = list(index);
            quote!(#rt strings::Plain = #rt strings::Plain { data: #data, index: &#index })
        }
        Form::Coded(packed) => {
            let classes =
                list(packed.classes.iter().map(|class| format!("{rt} strings::{class:?}")));
            let data = Literal::byte_string(&packed.data);
            let index_bits = number(packed.index_bits);
            quote!(#rt strings::Coded = #rt strings::Coded { classes: &#classes, data: #data, index_bits: #index_bits })
        }
    };
    let spell = |Duplicate(place, stored)| format!("{rt} strings::Duplicate({place}, {stored})");
    let duplicates = (!table.duplicates.entries.is_empty())
        .then(|| table.duplicates.to_static(quote!(#rt strings::Duplicate), spell));
    quote!(static TABLE: #form; #duplicates)
}

/// The words that differ between code for the runtime and code that stands alone.
struct Dialect {
    /// The start of each path to the runtime.
    rt: TokenStream,
    /// The path of `core::fmt`.
    fmt: TokenStream,
    /// The visibility of each member.
    visible: TokenStream,
    /// The attributes of each `impl`.
    attributes: TokenStream,
}

/// All that the handle can do.
fn implementations(
    table: &Strings,
    names: &[Ident],
    name: &Ident,
    dialect: &Dialect,
) -> TokenStream {
    let Dialect { rt, fmt, visible, attributes } = dialect;
    let [len, max_bytes, table_bytes] =
        [table.strings.len(), table.max_bytes(), table.bytes().total()].map(number);
    let constants = names.iter().zip(&table.strings).enumerate().map(|(index, (name, string))| {
        let doc = inert(string);
        let index = number(index);
        let allow = name
            .to_string()
            .contains(char::is_lowercase)
            .then(|| quote!(#[allow(non_upper_case_globals)]));
        quote!(#[doc = #doc] #allow #visible const #name: Self = Self { index: #index };)
    });
    let number = match table.duplicates.entries[..] {
        [] => quote!(self.index()),
        _ => quote!(#rt strings::stored_number(&DUPLICATES, self.index)),
    };
    let comparisons = [quote!(str), quote!(&str)].map(|text| {
        quote! {
            #attributes
            impl #rt PartialEq<#text> for #name {
                fn eq(&self, other: &#text) -> bool {
                    #rt Iterator::eq(self.bytes(), other.bytes())
                }
            }

            #attributes
            impl #rt PartialEq<#name> for #text {
                fn eq(&self, other: &#name) -> bool {
                    #rt Iterator::eq(other.bytes(), self.bytes())
                }
            }
        }
    });
    let comparisons = comparisons.iter().filter(|_| table.calls.eq);
    let decode = quote! {
        /// Decodes it into the front of `buffer`.
        ///
        /// # Errors
        ///
        /// If it does not fit.
        #[inline]
        #visible fn decode(self, buffer: &mut [u8]) -> #rt Result<&str, #rt DecodeError> {
            #rt strings::copy(self.bytes(), buffer).ok_or(#rt DecodeError::OutputTooSmall)
        }
    };
    let decode = table.calls.decode.then_some(decode);
    let formatting = quote! {
        #attributes
        impl #fmt::Display for #name {
            fn fmt(&self, formatter: &mut #fmt::Formatter<'_>) -> #fmt::Result {
                #rt strings::display(self.bytes(), formatter)
            }
        }

        #attributes
        impl #fmt::Debug for #name {
            fn fmt(&self, formatter: &mut #fmt::Formatter<'_>) -> #fmt::Result {
                #rt strings::debug(self.bytes(), formatter)
            }
        }
    };
    let formatting = table.calls.fmt.then_some(formatting);
    let statics = statics(table, rt);
    quote! {
        #attributes
        impl #name {
            /// How many strings the table has.
            #visible const LEN: usize = #len;
            /// The bytes of the longest string, and so of a buffer that holds any.
            #visible const MAX_BYTES: usize = #max_bytes;
            /// The bytes of all the table's data: text, code and index.
            #visible const TABLE_BYTES: usize = #table_bytes;
            #(#constants)*

            /// The string at `index`, counting from 0.
            #[inline]
            #[must_use]
            #visible const fn get(index: usize) -> #rt Option<Self> {
                let [low, high, ..] = index.to_le_bytes();
                if index < Self::LEN { #rt Some(Self { index: u16::from_le_bytes([low, high]) }) } else { #rt None }
            }

            /// Its place in the table, counting from 0.
            #[inline]
            #[must_use]
            #visible const fn index(self) -> usize {
                self.index as usize
            }

            /// Its bytes, which are UTF-8. They are decoded one by one, with no buffer.
            #[inline(always)]
            #visible fn bytes(self) -> impl #rt Iterator<Item = u8> + #rt Clone {
                #statics
                TABLE.bytes(#number)
            }

            #decode
        }

        #formatting
        #(#comparisons)*
    }
}

/// The start of `string` as one line of documentation, in which nothing is Markdown.
fn inert(string: &str) -> String {
    let mut line = String::from(" \"");
    for character in string.chars().take(MAX_DOCUMENTED) {
        match character {
            _ if is_control(character) => line.extend(character.escape_default()),
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '/' => {
                line.extend(['\\', character])
            }
            _ => line.push(character),
        }
    }
    line + if string.chars().nth(MAX_DOCUMENTED).is_some() { "\" and more" } else { "\"" }
}
