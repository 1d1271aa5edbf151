//! The printer of Rust that calls the runtime.
//!
//! A table becomes a unit struct, and an anonymous constant that holds its statics, its loops and
//! its trait implementations. All of it is safe code.

#![warn(clippy::wildcard_enum_match_arm)]

mod attributes;
mod declaration;
mod finder;
mod fse;
mod items;
mod literal;
mod loops;
mod phrases;
mod pivot;
mod prefix;
#[cfg(feature = "files")]
mod render;
mod single;
mod strings;

pub use attributes::{Attributes, Predicate};
pub use declaration::Declaration;
pub use items::Items;
#[cfg(feature = "files")]
pub use render::render;
pub use strings::emit_strings;
#[cfg(feature = "files")]
pub(crate) use {declaration::doc_lines, render::render_spaced, strings::emit_standalone_strings};
pub(crate) use {literal::number, loops::emit_loops};

use crate::image::{Decoder, Image, Part, Value};
use literal::{hex, list, unsigned};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// What the layouts' emitters share.
struct Emitter<'a> {
    image: &'a Image,
    /// The struct, as the implementations name it.
    name: Ident,
    /// `u8` or `u16`.
    symbol: Ident,
}

/// The bodies of the methods that every table has.
struct Bodies {
    decode: TokenStream,
    max_encoded_len: TokenStream,
    encoded_len: TokenStream,
    encode: TokenStream,
}

/// The struct and its implementations. `runtime` is the path of the `hufftab` crate.
#[must_use]
pub fn emit_table(image: &Image, runtime: &TokenStream, declaration: &Declaration) -> TokenStream {
    let symbol = unsigned(image.symbol_bytes);
    let items = declaration.under_safe_name(|name| Emitter { image, name, symbol }.items(runtime));
    let mut tokens = declaration.emit(image, &items);
    tokens.extend(declaration.items.as_ref().map(|items| items.emit(image, runtime, declaration)));
    tokens
}

/// The item that ends a generated file. With a runtime that is too old for the file, it is the only error.
/// The macros need none, since they come with their runtime.
#[cfg(feature = "files")]
pub(crate) fn emit_interface_check(runtime: &TokenStream) -> TokenStream {
    quote! {
        /// This fails if `hufftab` is older than what generated this file. Run `cargo update hufftab`.
        const _: () = {
            use #runtime::__private::prelude::this_file_needs_a_newer_hufftab_4::*;
            is_supported();
        };
    }
}

impl Emitter<'_> {
    fn items(&self, runtime: &TokenStream) -> TokenStream {
        let (items, bodies) = match &self.image.decoder {
            Decoder::Single(single) => self.single(single),
            Decoder::Streams { count, is_huff0, arrays } => self.streams(arrays, *count, *is_huff0),
            Decoder::Rans(arrays) => self.rans(arrays),
            Decoder::Alias(alias) => self.alias(alias),
            Decoder::Pivot(pivot) => self.pivot(pivot),
            Decoder::Phrases(phrases) => self.phrases(phrases),
            Decoder::Fse(fse) => self.fse(fse),
            Decoder::Tagged(_) => unreachable!("that is for a file without the runtime"),
        };
        let loops = emit_loops(
            &format_ident!("Loops"),
            &TokenStream::new(),
            self.image.loops,
            self.image.meeting,
        );
        let constants = self.constants();
        let blocks = self.blocks(&bodies);
        quote! {
            use #runtime::__private::{self as rt, prelude::*};

            #constants
            #blocks
            #loops
            #items
        }
    }

    fn constants(&self) -> TokenStream {
        let Self { image, name, .. } = self;
        let fingerprint = hex(image.fingerprint);
        let table_bytes = number(image.table_bytes());
        let values = (!image.values.list.is_empty()).then(|| {
            let value = |Value { base, extra_bits }: &Value| {
                format!("rt::Value {{ base: {base}, extra_bits: {extra_bits} }}")
            };
            let values = list(image.values.list.iter().map(value));
            quote! {
                /// Each symbol's base and extra bits.
                pub const VALUES: &'static [rt::Value] = &#values;
            }
        });
        let offered =
            ["FINGERPRINT", "TABLE_BYTES"].into_iter().chain(values.as_ref().map(|_| "VALUES"));
        let offered = offered.map(|constant| format_ident!("{constant}"));
        quote! {
            impl #name {
                /// A hash of the code and layout. Tables that share it read each other's bytes.
                pub const FINGERPRINT: u64 = #fingerprint;
                /// The size of the decoder's tables.
                pub const TABLE_BYTES: usize = #table_bytes;
                #values
            }

            /// Keeps `dead_code` quiet without an `allow`, which a crate may forbid.
            #[used]
            static OFFERED: () = _ = (#name {}, #(#name::#offered),*);
        }
    }

    /// The implementations of `Decode` and `Encode`.
    fn blocks(&self, bodies: &Bodies) -> TokenStream {
        let Self { name, symbol, .. } = self;
        let Bodies { decode, max_encoded_len, encoded_len, encode } = bodies;
        let decoder = quote! {
            impl rt::Decode for #name {
                type Symbol = #symbol;

                #[inline]
                fn decode(&self, src: &[u8], dst: &mut [#symbol]) -> rt::Result<(), rt::DecodeError> {
                    self.__decode(src, rt::Output::new(dst)).map(|_| ())
                }

                #[inline]
                fn __decode<'a>(&self, src: &[u8], dst: rt::Output<'a, #symbol>) -> rt::Result<&'a mut [#symbol], rt::DecodeError> {
                    #decode
                }

                #[inline]
                fn __fingerprint(&self) -> rt::Option<u64> {
                    rt::Some(Self::FINGERPRINT)
                }
            }
        };
        let encoder = quote! {
            impl rt::Encode for #name {
                #[inline]
                fn max_encoded_len(&self, symbols: usize) -> usize {
                    #max_encoded_len
                }

                #[inline]
                fn encoded_len(&self, src: &[#symbol]) -> rt::Result<usize, rt::EncodeError> {
                    #encoded_len
                }

                #[inline]
                fn encode(&self, src: &[#symbol], dst: &mut [u8]) -> rt::Result<usize, rt::EncodeError> {
                    self.__encode(src, rt::Output::new(dst)).map(|bytes| bytes.len())
                }

                #[inline]
                fn __encode<'a>(&self, src: &[#symbol], dst: rt::Output<'a, u8>) -> rt::Result<&'a mut [u8], rt::EncodeError> {
                    #encode
                }
            }
        };
        let encoder = self.part(Part::Encoder, || encoder);
        quote!(#decoder #encoder)
    }

    /// The `items` of a part, if the table is to have that.
    fn part(&self, part: Part, items: impl FnOnce() -> TokenStream) -> Option<TokenStream> {
        self.image.parts.has(part).then(items)
    }

    /// `body` writes the header to `dst`.
    fn write_header(&self, body: TokenStream) -> Option<TokenStream> {
        let name = &self.name;
        self.part(Part::Header, || {
            quote! {
                impl rt::WriteHeader for #name {
                    #[inline]
                    fn write_header(&self, dst: &mut [u8]) -> rt::Result<usize, rt::EncodeError> {
                        #body
                    }
                }
            }
        })
    }
}
