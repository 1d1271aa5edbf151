//! The stream layouts, `rans` and `alias`, and the tables that `single` shares with them.

use super::literal::{Array, number};
use super::{Bodies, Emitter, variant};
use crate::code::PrefixCode;
use crate::plan::{MultiTable, Tables};
use crate::spec::{Layout, Part};
use hufftab_core::alias::{self, Bucket, Pieces};
use hufftab_core::canonical::Sorted;
use hufftab_core::multi::{Entries, Pack};
use hufftab_core::{BitOrder, Symbol, codebook, flat};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn streams(&self, code: &PrefixCode) -> (TokenStream, Bodies) {
        let symbol = &self.symbol;
        let flat = |index_bits: u32| {
            let mut lens = vec![0; 1 << index_bits];
            let mut symbols = vec![0u16; 1 << index_bits];
            flat::fill(
                Sorted { words: &code.words, census: &code.census },
                &mut lens,
                &mut symbols,
            );
            if code.order == BitOrder::Lsb {
                flat::reverse(&mut lens);
                flat::reverse(&mut symbols);
            }
            (lens, symbols)
        };
        let flat_static = || {
            let (lens, symbols) = flat(code.census.max_len());
            let size = number(lens.len());
            let lens = Array::new(lens);
            let symbols = Array::new(symbols);
            quote!(static FLAT: rt::Flat<#symbol, #size> = rt::Flat::new(#lens, #symbols);)
        };
        let (tables, lookup) = match self.table.plan.tables {
            Tables::Multi { multi, with_flat } => {
                let (lens, symbols) = flat(multi.index_bits);
                let multi = self.multi(code, multi, |index| (lens[index].into(), symbols[index]));
                let lengths = Array::new(code.lengths()).to_static("LENGTHS", quote!(u8));
                let long = quote!(rt::MultiLookup(&MULTI, &LENGTHS));
                let flat = with_flat.then(flat_static);
                let short = if with_flat { quote!(&FLAT) } else { long.clone() };
                (quote!(#multi #lengths #flat), quote!(|| (#long, #short)))
            }
            _ if code.layout == Layout::Rans => (flat_static(), quote!(|| &FLAT)),
            _ => (flat_static(), quote!(|| (&FLAT, &FLAT))),
        };
        let layout = match code.layout.limits().streams.map(number) {
            Some(streams) if code.layout.is_huff0() => {
                quote!(rt::Streams::<rt::Backward, #streams>)
            }
            Some(streams) => quote!(rt::Streams::<rt::Forward, #streams>),
            None => quote!(rt::rans),
        };
        let (entries, codebook) = self.codebook(code);
        let max_len = number(code.census.max_len() as usize);
        let bodies = Bodies {
            decode: quote!(#layout::decode(Loops, #lookup, src, dst)),
            max_encoded_len: quote!(#layout::max_encoded_len(symbols, #max_len)),
            encoded_len: quote!(#layout::encoded_len(#codebook, src)),
            encode: quote!(#layout::encode(#codebook, src, dst)),
        };
        // A header is written from the codewords.
        let parts = &self.table.parts;
        let codewords = parts
            .has_any(&[Part::Codewords, Part::Header])
            .then(|| self.codewords(code, &quote!(CODEBOOK)));
        let entries = (codewords.is_some() || parts.has(Part::Encoder)).then_some(entries);
        let header = self.write_header(quote!(rt::write_huff_header(self, dst)));
        (quote!(#codewords #header #tables #entries), bodies)
    }

    pub(super) fn alias(&self, code: &PrefixCode) -> (TokenStream, Bodies) {
        let mut buckets = vec![Bucket::EMPTY; alias::bucket_count(code.words.len())];
        let mut pieces = vec![Pieces::ABSENT; code.alphabet];
        let max_len = number(alias::fill(&code.words, &mut buckets, &mut pieces) as usize);
        let bucket = |Bucket { divider, steps: [low, high], symbols }: Bucket| {
            format!("rt::Bucket::new({divider:#x}, [{low:#x}, {high:#x}], {symbols:?})")
        };
        let buckets =
            Array::new(buckets.into_iter().map(bucket)).to_static("BUCKETS", quote!(rt::Bucket));
        let pieces =
            pieces.iter().map(|Pieces { first, home }| format!("rt::Pieces::new({first}, {home})"));
        let pieces =
            self.part(Part::Encoder, || Array::new(pieces).to_static("PIECES", quote!(rt::Pieces)));
        let decoder = quote!(rt::AliasDecoder::new(&BUCKETS, #max_len));
        let bodies = Bodies {
            decode: quote!(rt::rans::decode(Loops, || #decoder, src, dst)),
            max_encoded_len: quote!(rt::rans::max_encoded_len(symbols, #max_len)),
            encoded_len: quote!(rt::rans::encoded_len(rt::AliasEncoder(#decoder, &PIECES), src)),
            encode: quote!(rt::rans::encode(rt::AliasEncoder(#decoder, &PIECES), src, dst)),
        };
        (quote!(#buckets #pieces), bodies)
    }

    /// The encoder's static, and an expression for its view.
    pub(super) fn codebook(&self, code: &PrefixCode) -> (TokenStream, TokenStream) {
        let len = self.indexed_len();
        let size = number(len);
        let group = number(codebook::group_size(code.census.mean_len()));
        (codebook_static("CODEBOOK", code, len), quote!(rt::Codebook::<#size, #group>(&CODEBOOK)))
    }

    /// The implementation of `Codewords`, from the encoder's static of this name.
    pub(super) fn codewords(&self, code: &PrefixCode, entries: &TokenStream) -> TokenStream {
        let name = &self.name;
        let symbol = &self.symbol;
        let order = variant(code.order);
        quote! {
            impl rt::Codewords for #name {
                #[inline]
                fn codeword(&self, symbol: #symbol) -> rt::Option<rt::Codeword> {
                    rt::codeword(&#entries, rt::BitOrder::#order, symbol as usize)
                }
            }
        }
    }

    /// The static `MULTI`. `first` gives the length and symbol of the code that starts an index.
    pub(super) fn multi(
        &self,
        code: &PrefixCode,
        multi: MultiTable,
        first: impl Fn(usize) -> (u32, u16),
    ) -> TokenStream {
        let fill = match (self.table.code.symbol_bytes(), multi.pack_bytes) {
            (1, 2) => fill_multi::<u8, u16>,
            (1, 4) => fill_multi::<u8, u32>,
            (1, _) => fill_multi::<u8, u64>,
            (_, 4) => fill_multi::<u16, u32>,
            (_, _) => fill_multi::<u16, u64>,
        };
        let [lens, counts, symbols] = fill(code, 1 << multi.index_bits, &first);
        let symbol = &self.symbol;
        let pack = format_ident!("u{}", 8 * multi.pack_bytes);
        let size = number(1 << multi.index_bits);
        quote!(static MULTI: rt::Multi<#symbol, #pack, #size> = rt::Multi::new(#lens, #counts, #symbols);)
    }
}

pub(super) fn codebook_static(name: &str, code: &PrefixCode, len: usize) -> TokenStream {
    let mut entries = vec![0; len];
    codebook::fill(&code.words, code.order, &mut entries);
    Array::hex(entries).to_static(name, quote!(u64))
}

fn fill_multi<S: Symbol, P: Pack>(
    code: &PrefixCode,
    size: usize,
    first: &dyn Fn(usize) -> (u32, u16),
) -> [Array; 3] {
    let mut lens = vec![0; size];
    let mut counts = vec![0; size];
    let mut symbols = vec![P::ZERO; size];
    Entries { lens: &mut lens, counts: &mut counts, symbols: &mut symbols }.fill(
        code.order,
        |index| {
            let (len, symbol) = first(index);
            (len, S::truncate(symbol.into()))
        },
    );
    [Array::new(lens), Array::new(counts), Array::hex(symbols.into_iter().map(Into::into))]
}
