//! `layout: single`.

use super::literal::{Array, number};
use super::prefix::codebook_static;
use super::{Bodies, Emitter, variant};
use crate::code::PrefixCode;
use crate::plan::{Finder, MultiTable, Tables};
use crate::spec::Part;
use hufftab_core::levels::{self, Entry};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// How blocks and strings are decoded.
#[derive(Clone, Copy)]
enum Driver {
    Plain,
    Multi,
    Machine,
}

impl Driver {
    /// A call of the runtime's `function`, in the form for this driver.
    fn call(self, function: &str) -> TokenStream {
        let (suffix, tables) = match self {
            Self::Plain => ("", quote!(Loops, self)),
            Self::Multi => ("_multi", quote!(Loops, self, || &MULTI)),
            Self::Machine => ("_by_machine", quote!(self)),
        };
        let function = format_ident!("{function}{suffix}");
        quote!(rt::single::#function(#tables, src, dst))
    }
}

impl Emitter<'_> {
    pub(super) fn single(&self, code: &PrefixCode) -> (TokenStream, Bodies) {
        let Tables::Single { finder, multi, by_machine } = self.table.plan.tables else {
            unreachable!("`single` is planned with its own tables")
        };
        let driver = match multi {
            _ if by_machine => Driver::Machine,
            Some(_) => Driver::Multi,
            None => Driver::Plain,
        };
        // Blocks want an entry for every byte. Single symbols do without, and so link less.
        let has_short_codebook = code.alphabet < self.indexed_len();
        let by_symbol = if has_short_codebook { quote!(CODEWORDS) } else { quote!(CODEBOOK) };
        let finding = self.finder(code, finder);
        let parts = &self.table.parts;
        let handle = parts.has(Part::Handle).then(|| self.handle(code, finder));
        let (codebook_static_item, codebook) = self.codebook(code);
        let writes_symbols = parts.has_any(&[Part::SymbolWriter, Part::Codewords, Part::Handle]);
        let needs_codebook = parts.has(Part::Encoder) || (writes_symbols && !has_short_codebook);

        let items = [
            Some(self.decode_symbol(code, &finding.methods)),
            self.part(Part::SymbolWriter, || self.encode_symbol(code, &by_symbol)),
            handle.as_ref().map(|handle| self.static_table(code, &handle.levels, &by_symbol)),
            self.part(Part::Codewords, || self.codewords(code, &by_symbol)),
            self.part(Part::Padded, || self.decode_padded(code, driver)),
            self.part(Part::Values, || self.decode_value(code)),
            Some(finding.statics),
            multi.map(|multi| self.single_multi(code, multi)),
            handle.and_then(|handle| handle.own_static),
            needs_codebook.then_some(codebook_static_item),
            (writes_symbols && has_short_codebook)
                .then(|| codebook_static("CODEWORDS", code, code.alphabet)),
        ];
        let max_len = number(code.census.max_len() as usize);
        let bodies = Bodies {
            decode: driver.call("decode"),
            max_encoded_len: quote!(rt::single::max_encoded_len(symbols, #max_len)),
            encoded_len: quote!(rt::single::encoded_len(#codebook, src)),
            encode: quote!(rt::single::encode(self, |_| #codebook, src, dst)),
        };
        (items.into_iter().flatten().collect(), bodies)
    }

    /// `find` has the methods that find a code.
    fn decode_symbol(&self, code: &PrefixCode, find: &TokenStream) -> TokenStream {
        let name = &self.name;
        let order = variant(code.order);
        let padding = variant(code.padding);
        let max_len = number(code.census.max_len() as usize);
        quote! {
            impl rt::DecodeSymbol for #name {
                type Order = rt::#order;

                #find

                #[inline]
                fn __max_len(&self) -> u32 {
                    #max_len
                }

                #[inline]
                fn __padding(&self) -> rt::Padding {
                    rt::Padding::#padding
                }
            }
        }
    }

    fn encode_symbol(&self, code: &PrefixCode, codebook: &TokenStream) -> TokenStream {
        let Self { name, symbol, .. } = self;
        let order = variant(code.order);
        quote! {
            impl rt::EncodeSymbol for #name {
                #[inline]
                fn encode_symbol(&self, symbol: #symbol, writer: &mut rt::BitWriter<'_, rt::#order>) -> rt::Result<(), rt::EncodeError> {
                    rt::write_symbol(&#codebook, symbol, writer)
                }
            }
        }
    }

    fn static_table(
        &self,
        code: &PrefixCode,
        levels: &TokenStream,
        codebook: &TokenStream,
    ) -> TokenStream {
        let name = &self.name;
        let order = variant(code.order);
        let padding = variant(code.padding);
        let max_len = number(code.census.max_len() as usize);
        let max_value_len = number(levels::max_value_len(&code.words, &self.table.values) as usize);
        quote! {
            impl rt::StaticTable for #name {
                const TABLE: rt::TableRef<'static, rt::#order> =
                    rt::TableRef::__new(#levels, &#codebook, rt::single::Lens(#max_len, #max_value_len), rt::Padding::#padding);
            }
        }
    }

    fn decode_padded(&self, code: &PrefixCode, driver: Driver) -> TokenStream {
        let Self { name, symbol, .. } = self;
        let min_len = number(code.words.iter().map(|word| word.len.into()).min().unwrap_or(1));
        let decode = driver.call("decode_padded");
        quote! {
            impl rt::DecodePadded for #name {
                #[inline]
                fn max_decoded_len(&self, bytes: usize) -> usize {
                    rt::single::max_decoded_len(bytes, #min_len)
                }

                #[inline]
                fn decode_padded(&self, src: &[u8], dst: &mut [#symbol]) -> rt::Result<usize, rt::DecodeError> {
                    self.__decode_padded(src, rt::Output::new(dst)).map(|symbols| symbols.len())
                }

                #[inline]
                fn __decode_padded<'a>(&self, src: &[u8], dst: rt::Output<'a, #symbol>) -> rt::Result<&'a mut [#symbol], rt::DecodeError> {
                    #decode
                }
            }
        }
    }

    fn decode_value(&self, code: &PrefixCode) -> TokenStream {
        let name = &self.name;
        let max_value_len = number(levels::max_value_len(&code.words, &self.table.values) as usize);
        quote! {
            impl rt::DecodeValue for #name {
                #[inline]
                fn max_value_len(&self) -> u32 {
                    #max_value_len
                }
            }
        }
    }

    fn single_multi(&self, code: &PrefixCode, multi: MultiTable) -> TokenStream {
        let root = code.levels(&[], multi.index_bits);
        self.multi(code, multi, |index| {
            (Entry(root[index]).code_len(), Entry(root[index]).symbol())
        })
    }

    fn handle(&self, code: &PrefixCode, finder: Finder) -> Handle {
        let root_bits =
            self.table.plan.footprint.expect("`single` is planned with one").handle_root_bits;
        let root = number(root_bits as usize);
        let shares_entries = matches!(finder, Finder::Levels { root_bits: own, entry_bytes, .. }
            if own == root_bits && entry_bytes == size_of::<Entry>());
        if shares_entries {
            return Handle { levels: quote!((&LEVELS, #root)), own_static: None };
        }
        let entries = Array::hex(code.levels(&self.table.values, root_bits));
        Handle {
            levels: quote!((&HANDLE, #root)),
            own_static: Some(entries.to_static("HANDLE", quote!(u64))),
        }
    }
}

/// What the constant `TABLE` looks codes up in.
struct Handle {
    /// An expression for its entries and its root's bits.
    levels: TokenStream,
    /// The static of those entries, unless the finder's will do.
    own_static: Option<TokenStream>,
}
