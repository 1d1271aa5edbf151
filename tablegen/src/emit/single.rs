//! `layout: single`.

use super::literal::{Array, hex, number};
use super::prefix::codebook_static;
use super::{Bodies, Emitter, variant};
use crate::code::PrefixCode;
use crate::plan::{Finder, Tables};
use hufftab_core::compare::{self, Class};
use hufftab_core::levels::{self, Entry, Levels, Value};
use hufftab_core::ones;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Codes from here on in the code space are rare enough for a branch to predict.
const RARE_CODES: u32 = u32::MAX - u32::MAX / 64;

impl Emitter<'_> {
    pub(super) fn single(&self, code: &PrefixCode) -> (TokenStream, Bodies) {
        let Self { name, symbol, table } = self;
        let Tables::Single { finder, multi, by_machine } = table.plan.tables else {
            unreachable!("`single` is planned with its own tables")
        };
        let order = variant(code.order);
        let padding = variant(code.padding);
        let (finder_tables, find) = match finder {
            Finder::Levels { root_bits, entry_bytes, .. } => {
                self.levels(code, root_bits, entry_bytes)
            }
            Finder::Ones { root_bits } => by_ones(code, root_bits),
            Finder::Compare => self.compare(code),
        };
        let multi_table = multi.map(|multi| {
            let root = fill_levels(code, &[], multi.index_bits);
            self.multi(code, multi, |index| {
                (Entry(root[index]).code_len(), Entry(root[index]).symbol())
            })
        });
        let decode = |method: &str| match (multi, by_machine) {
            (_, true) => {
                let method = format_ident!("{method}_by_machine");
                quote!(rt::single::#method(self, src, dst))
            }
            (Some(_), _) => {
                let method = format_ident!("{method}_multi");
                quote!(rt::single::#method(Loops, self, || &MULTI, src, dst))
            }
            (None, _) => {
                let method = format_ident!("{method}");
                quote!(rt::single::#method(Loops, self, src, dst))
            }
        };

        let padded = code.is_self_terminating().then(|| {
            let min_len = number(code.words.iter().map(|word| word.len.into()).min().unwrap_or(1));
            let decode = decode("decode_padded");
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
        });
        let max_value_len = number(levels::max_value_len(&code.words, &table.values) as usize);
        let valued = (!table.values.is_empty()).then(|| {
            quote! {
                impl rt::DecodeValue for #name {
                    #[inline]
                    fn max_value_len(&self) -> u32 {
                        #max_value_len
                    }
                }
            }
        });
        let (entries, codebook) = self.codebook(code);
        let max_len = number(code.census.max_len() as usize);
        // Blocks want an entry for every byte. Single symbols do without, and so link less.
        let (short_entries, by_symbol) = if code.alphabet < self.indexed_len() {
            (Some(codebook_static("CODEWORDS", code, code.alphabet)), quote!(CODEWORDS))
        } else {
            (None, quote!(CODEBOOK))
        };
        let codewords = self.codewords(code, &by_symbol);
        let (handle_entries, levels) = self.handle_levels(code, finder);
        let items = quote! {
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

            impl rt::EncodeSymbol for #name {
                #[inline]
                fn encode_symbol(&self, symbol: #symbol, writer: &mut rt::BitWriter<'_, rt::#order>) -> rt::Result<(), rt::EncodeError> {
                    rt::write_symbol(&#by_symbol, symbol, writer)
                }
            }

            impl rt::StaticTable for #name {
                const TABLE: rt::TableRef<'static, rt::#order> =
                    rt::TableRef::__new(#levels, &#by_symbol, rt::single::Lens(#max_len, #max_value_len), rt::Padding::#padding);
            }

            #codewords
            #padded
            #valued
            #finder_tables
            #multi_table
            #handle_entries
            #entries
            #short_entries
        };
        let bodies = Bodies {
            decode: decode("decode"),
            max_encoded_len: quote!(rt::single::max_encoded_len(symbols, #max_len)),
            encoded_len: quote!(rt::single::encoded_len(#codebook, src)),
            encode: quote!(rt::single::encode(self, |_| #codebook, src, dst)),
        };
        (items, bodies)
    }

    /// The handle's static, unless the finder's will do, and its entries and root bits as a pair.
    fn handle_levels(&self, code: &PrefixCode, finder: Finder) -> (TokenStream, TokenStream) {
        let footprint = self.table.plan.footprint.expect("`single` is planned with one");
        let root = number(footprint.handle_root_bits as usize);
        match finder {
            Finder::Levels { root_bits, entry_bytes: 8, .. }
                if root_bits == footprint.handle_root_bits =>
            {
                (TokenStream::new(), quote!((&LEVELS, #root)))
            }
            _ => {
                let entries = fill_levels(code, &self.table.values, footprint.handle_root_bits);
                (Array::hex(entries).to_static("HANDLE", quote!(u64)), quote!((&HANDLE, #root)))
            }
        }
    }

    /// The statics and the methods that find a code.
    fn levels(
        &self,
        code: &PrefixCode,
        root_bits: u32,
        entry_bytes: usize,
    ) -> (TokenStream, TokenStream) {
        let entries = fill_levels(code, &self.table.values, root_bits);
        let root = number(1 << root_bits);
        let method = |name: &str, call: &str| {
            let name = format_ident!("{name}");
            let call = format_ident!("{call}");
            quote! {
                #[inline(always)]
                fn #name(&self, window: u64) -> rt::Entry {
                    rt::single::Levels::<_, #root>(&LEVELS).#call::<Self::Order>(window)
                }
            }
        };
        let methods = if entries.len() == 1 << root_bits {
            method("__resolve", "probe")
        } else {
            [method("__probe", "probe"), method("__resolve", "resolve")].into_iter().collect()
        };
        (Array::hex(entries).to_static("LEVELS", format_ident!("u{}", 8 * entry_bytes)), methods)
    }

    /// The same for `lookup: compare`. Common lengths are selected without a branch.
    fn compare(&self, code: &PrefixCode) -> (TokenStream, TokenStream) {
        let classes: Vec<Class> = compare::classes(&code.words).collect();
        let (common, rare) =
            classes.split_at(classes.partition_point(|class| class.start < RARE_CODES));
        let selects = |classes: &[Class]| {
            let first = hex(classes[0].packed);
            let later = classes[1..].iter().map(|class| {
                let start = hex(class.start.into());
                let packed = hex(class.packed);
                quote!(let class = rt::select(code >= #start, #packed, class);)
            });
            quote!(let class = #first; #(#later)*)
        };
        let values = if self.table.values.is_empty() { quote!(&[]) } else { quote!(Self::VALUES) };
        let entry = quote!(rt::single::compared(code, class, &SYMBOLS, #values));
        let detour = rare.first().map(|first| {
            let start = hex(first.start.into());
            let selects = selects(rare);
            quote!(if code >= #start { rt::cold_path(); #selects return #entry; })
        });
        let selects = selects(common);
        let symbols = Array::new(code.words.iter().map(|word| word.symbol))
            .to_static("SYMBOLS", &self.symbol);
        let method = quote! {
            #[inline(always)]
            fn __resolve(&self, window: u64) -> rt::Entry {
                let code = rt::single::code_space::<Self::Order>(window);
                #detour
                #selects
                #entry
            }
        };
        (symbols, method)
    }
}

/// The same for a root and a table by leading ones.
fn by_ones(code: &PrefixCode, root_bits: u32) -> (TokenStream, TokenStream) {
    let root = fill_levels(code, &[], root_bits).into_iter().take(1 << root_bits);
    let root =
        root.map(|entry| if Entry(entry).link().is_some() { Entry::INVALID.0 } else { entry });
    let shape = ones::Shape::of(&code.words);
    let mut rows = vec![0; shape.entries() as usize];
    shape.fill(&code.words, code.order, &mut rows);
    let size = number(1 << root_bits);
    let row = number(1 << shape.row_bits);
    let methods = quote! {
        #[inline(always)]
        fn __probe(&self, window: u64) -> rt::Entry {
            rt::single::Levels::<_, #size>(&ROOT).probe::<Self::Order>(window)
        }

        #[inline(always)]
        fn __resolve(&self, window: u64) -> rt::Entry {
            rt::single::by_ones::<Self::Order, #row>(&BY_ONES, window)
        }
    };
    let root = Array::hex(root).to_static("ROOT", quote!(u16));
    let rows = Array::hex(rows.into_iter().map(u64::from)).to_static("BY_ONES", quote!(u16));
    (quote!(#root #rows), methods)
}

fn fill_levels(code: &PrefixCode, values: &[Value], root_bits: u32) -> Vec<u64> {
    let levels = Levels { words: &code.words, values, order: code.order, root_bits };
    let mut entries = vec![0; levels.entries()];
    levels.fill(&mut entries).expect("the table has the entries that it asked for");
    entries
}
