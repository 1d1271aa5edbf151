//! The stream layouts, `rans` and `alias`, and the tables that `single` shares with them.

use super::literal::{number, unsigned, variant};
use super::{Bodies, Emitter};
use crate::image::{
    Alias, Array, BitOrder, Bucket, Codebook, FlatEntry, MultiEntry, Part, Pieces, Streams,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

impl Emitter<'_> {
    pub(super) fn streams(
        &self,
        arrays: &Streams,
        count: usize,
        is_huff0: bool,
    ) -> (TokenStream, Bodies) {
        let direction = if is_huff0 { quote!(rt::Backward) } else { quote!(rt::Forward) };
        let count = number(count);
        let flat = arrays.flat.as_ref().map(|flat| quote!(&#flat));
        let multi = arrays
            .multi
            .as_ref()
            .map(|(multi, lengths)| quote!(rt::MultiLookup(&#multi, &#lengths)));
        let for_long_blocks = multi.as_ref().or(flat.as_ref());
        let for_short_blocks = flat.as_ref().or(multi.as_ref());
        self.side_by_side(
            arrays,
            &quote!(rt::Streams::<#direction, #count>),
            &quote!((#for_long_blocks, #for_short_blocks)),
        )
    }

    pub(super) fn rans(&self, arrays: &Streams) -> (TokenStream, Bodies) {
        let flat = &arrays.flat;
        self.side_by_side(arrays, &quote!(rt::rans), &quote!(&#flat))
    }

    /// `layout` is the path of the runtime's functions, and `lookup` is what their decoder takes.
    fn side_by_side(
        &self,
        arrays: &Streams,
        layout: &TokenStream,
        lookup: &TokenStream,
    ) -> (TokenStream, Bodies) {
        let Streams { order, max_len, flat, multi, codebook } = arrays;
        let max_len = number(*max_len);
        let bodies = Bodies {
            decode: quote!(#layout::decode(Loops, || #lookup, src, dst)),
            max_encoded_len: quote!(#layout::max_encoded_len(symbols, #max_len)),
            encoded_len: quote!(#layout::encoded_len(#codebook, src)),
            encode: quote!(#layout::encode(#codebook, src, dst)),
        };
        // A header is written from the codewords.
        let has_codewords = self.image.parts.has_any(&[Part::Codewords, Part::Header]);
        let items = [
            has_codewords.then(|| self.codewords(*order, &codebook.entries)),
            self.write_header(quote!(rt::write_huff_header(self, dst))),
            multi.as_ref().map(|(multi, _)| self.multi(multi)),
            multi.as_ref().map(|(_, lengths)| lengths.to_numbers()),
            flat.as_ref().map(|flat| self.flat(flat)),
            (has_codewords || self.image.parts.has(Part::Encoder))
                .then(|| codebook.entries.to_words()),
        ];
        (items.into_iter().flatten().collect(), bodies)
    }

    pub(super) fn alias(
        &self,
        Alias { max_len, buckets, pieces }: &Alias,
    ) -> (TokenStream, Bodies) {
        let max_len = number(*max_len);
        let decoder = quote!(rt::AliasDecoder::new(&#buckets, #max_len));
        let bodies = Bodies {
            decode: quote!(rt::rans::decode(Loops, || #decoder, src, dst)),
            max_encoded_len: quote!(rt::rans::max_encoded_len(symbols, #max_len)),
            encoded_len: quote!(rt::rans::encoded_len(rt::AliasEncoder(#decoder, &#pieces), src)),
            encode: quote!(rt::rans::encode(rt::AliasEncoder(#decoder, &#pieces), src, dst)),
        };
        let buckets = buckets.to_static(
            quote!(rt::Bucket),
            |Bucket { divider, steps: [low, high], symbols }| {
                format!("rt::Bucket::new({divider:#x}, [{low:#x}, {high:#x}], {symbols:?})")
            },
        );
        let spell = |Pieces { first, home }| format!("rt::Pieces::new({first}, {home})");
        let pieces = self.part(Part::Encoder, || pieces.to_static(quote!(rt::Pieces), spell));
        (quote!(#buckets #pieces), bodies)
    }

    /// The implementation of `Codewords`.
    pub(super) fn codewords(&self, order: BitOrder, entries: &Array<u64>) -> TokenStream {
        let Self { name, symbol, .. } = self;
        let order = variant(order);
        quote! {
            impl rt::Codewords for #name {
                #[inline]
                fn codeword(&self, symbol: #symbol) -> rt::Option<rt::Codeword> {
                    rt::codeword(&#entries, rt::BitOrder::#order, symbol as usize)
                }
            }
        }
    }

    fn flat(&self, flat: &Array<FlatEntry>) -> TokenStream {
        let symbol = &self.symbol;
        let size = flat.len();
        let lens = flat.list(|entry| entry.len);
        let symbols = flat.list(|entry| entry.symbol);
        quote!(static #flat: rt::Flat<#symbol, #size> = rt::Flat::new(#lens, #symbols);)
    }

    pub(super) fn multi(&self, multi: &Array<MultiEntry>) -> TokenStream {
        let symbol = &self.symbol;
        let pack = unsigned(multi.pack_bytes());
        let size = multi.len();
        let lens = multi.list(|entry| entry.len);
        let counts = multi.list(|entry| entry.count);
        let symbols = multi.list(|entry| format!("{:#x}", entry.symbols));
        quote!(static #multi: rt::Multi<#symbol, #pack, #size> = rt::Multi::new(#lens, #counts, #symbols);)
    }
}

/// In tokens, a codebook stands for the runtime's view of it.
impl ToTokens for Codebook {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let entries = &self.entries;
        let size = entries.len();
        let group = number(self.group);
        tokens.extend(quote!(rt::Codebook::<#size, #group>(&#entries)));
    }
}
