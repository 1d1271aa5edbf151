//! From a plan to tokens.
//!
//! A table becomes a unit struct, and an anonymous constant that holds its statics, its loops and
//! its trait implementations. All of it is safe code.

mod fse;
mod literal;
mod loops;
mod pivot;
mod prefix;
mod runtime;
mod single;

pub use runtime::{runtime_loops, runtime_sequences};

use crate::code::Code;
use crate::spec::Layout;
use crate::table::Table;
use hufftab_core::levels::Value;
use literal::{Array, hex, number};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Ident, Meta};

const DERIVES: [&str; 7] = ["Clone", "Copy", "Debug", "Default", "PartialEq", "Eq", "Hash"];

/// What the layouts' emitters share.
struct Emitter<'a> {
    table: &'a Table,
    /// The struct, as the implementations name it.
    name: Ident,
    /// `u8` or `u16`.
    symbol: Ident,
}

/// The bodies of the methods that every table has.
struct Bodies {
    decode: TokenStream,
    max_encoded_len: TokenStream,
    encode: TokenStream,
}

/// The struct and its implementations. `runtime` is the path of the `hufftab` crate; the name and
/// attributes come separately so that a macro's keep their spans.
#[must_use]
pub fn emit_table(
    table: &Table,
    runtime: &TokenStream,
    name: &Ident,
    attributes: &[Attribute],
) -> TokenStream {
    // The generated items would hide a struct that shares a name with one, so it gets another.
    let text = name.to_string();
    let may_clash = ["rt", "Loops", "schedule"].contains(&text.as_str())
        || text.starts_with("Round")
        || !text.contains(char::is_lowercase);
    let emitter = Emitter {
        table,
        name: if may_clash { format_ident!("This") } else { name.clone() },
        symbol: format_ident!("u{}", 8 * table.code.symbol_bytes()),
    };
    let items = emitter.items(runtime);
    let items =
        if may_clash { quote!(type This = #name; const _: () = { #items };) } else { items };

    let options = &table.spec.options;
    let has_doc = attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let usual_doc = format!("A compiled table: `{}`.", table.code.layout_name());
    let doc = options.doc.as_deref().or((!has_doc).then_some(&usual_doc)).map(doc_lines);
    let visibility =
        options.visibility.as_deref().unwrap_or("pub").parse::<TokenStream>().unwrap_or_default();
    let derives = DERIVES
        .iter()
        .filter(|name| !derives(attributes, name))
        .map(|name| format_ident!("{name}"));
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    quote! {
        #doc
        #(#attributes)*
        #[derive(#(#derives),*)]
        #visibility struct #name;

        #(#conditions)*
        #[allow(dead_code, deprecated, clippy::inline_always, clippy::unreadable_literal)]
        const _: () = { #items };
    }
}

/// One attribute for each line, with nothing in it that could end a comment.
fn doc_lines(doc: &str) -> TokenStream {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let lines =
        doc.lines().map(|line| format!(" {}", line.replace(is_unsafe, " ")).trim_end().to_owned());
    quote!(#(#[doc = #lines])*)
}

/// Whether the user already derives `name`.
fn derives(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("derive") => list
            .tokens
            .clone()
            .into_iter()
            .any(|token| matches!(token, TokenTree::Ident(ident) if ident == name)),
        _ => false,
    })
}

impl Emitter<'_> {
    fn items(&self, runtime: &TokenStream) -> TokenStream {
        let Self { table, name, symbol } = self;
        let (items, Bodies { decode, max_encoded_len, encode }) = match &table.code {
            Code::Prefix(code) if code.layout == Layout::Single => self.single(code),
            Code::Prefix(code) if code.layout == Layout::Alias => self.alias(code),
            Code::Prefix(code) => self.streams(code),
            Code::Pivot(code) => self.pivot(code),
            Code::Fse(code) => self.fse(code),
        };
        let loops = loops::emit(&format_ident!("Loops"), &TokenStream::new(), table.plan.loops);
        let (fingerprint, table_bytes) =
            (hex(table.code.fingerprint()), number(table.plan.table_bytes));
        let values = (!table.values.is_empty()).then(|| {
            let value = |Value { base, extra_bits }: &Value| {
                format!("rt::Value {{ base: {base}, extra_bits: {extra_bits} }}")
            };
            let values = Array::new(table.values.iter().map(value));
            quote! {
                /// Each symbol's base and extra bits.
                pub const VALUES: &'static [rt::Value] = &#values;
            }
        });
        quote! {
            use #runtime::__private as rt;

            impl #name {
                /// A hash of the code and layout. Tables that share it read each other's bytes.
                pub const FINGERPRINT: u64 = #fingerprint;
                /// The size of the decoder's tables.
                pub const TABLE_BYTES: usize = #table_bytes;
                #values
            }

            impl rt::Decode for #name {
                type Symbol = #symbol;

                #[inline]
                fn decode(&self, src: &[u8], dst: &mut [#symbol]) -> rt::Decoded {
                    #decode
                }
            }

            impl rt::Encode for #name {
                #[inline]
                fn max_encoded_len(&self, symbols: usize) -> usize {
                    #max_encoded_len
                }

                #[inline]
                fn encode(&self, src: &[#symbol], dst: &mut [u8]) -> rt::Encoded {
                    #encode
                }
            }

            #loops
            #items
        }
    }

    /// The length of a table indexed by symbol. For bytes it is 256, so that indexing needs no check.
    fn indexed_len(&self) -> usize {
        self.table.code.alphabet().max(256)
    }
}

/// The runtime's name for an enum's variant.
fn variant(value: impl std::fmt::Debug) -> impl ToTokens {
    format_ident!("{}", format!("{value:?}"))
}
