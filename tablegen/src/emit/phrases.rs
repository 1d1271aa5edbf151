//! `layout: phrases`.

use super::literal::{Array, number};
use super::{Bodies, Emitter};
use crate::phrases::{Encoder, Phrases};
use crate::spec::Part;
use hufftab_core::phrases::{Entries, Measures};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn phrases(&self, code: &Phrases) -> (TokenStream, Bodies) {
        let name = &self.name;
        let book = code.book();
        let size = code.entries();
        let mut bits = vec![0; size];
        let mut lens = vec![0; size];
        let mut offsets = vec![0; size];
        book.fill(Entries { bits: &mut bits, lens: &mut lens, offsets: &mut offsets });
        let Measures { escape_bits, worst_bits, best_ratio, density } = book.measures();
        let (trie, encoder) = match code.encoder() {
            Encoder::Trie(nodes) => (nodes, quote!(rt::phrases::PhraseEncoder(&TRIE.0))),
            Encoder::List(entries) => {
                let fields =
                    quote!(entries: &TRIE.0, text: DECODER.text(), escape_bits: #escape_bits);
                (entries, quote!(rt::phrases::PhraseList { #fields }))
            }
        };
        let [size, text_len, trie_len] = [size, book.text.len(), size_of_val(&*trie)].map(number);
        let offsets = Array::new(offsets);
        // The Rust compiler takes a byte string far faster than as many numbers.
        let [bits, lens, text, trie, header] =
            [&bits, &lens, book.text, trie.as_flattened(), &code.to_header()]
                .map(Literal::byte_string);
        let header = self.write_header(quote!(rt::phrases::copy_header(#header, dst)));

        let trie = self.part(
            Part::Encoder,
            || quote!(static TRIE: rt::phrases::Trie<#trie_len> = rt::phrases::Trie(*#trie);),
        );

        let items = quote! {
            impl rt::DecodePhrases for #name {
                #[inline]
                fn max_decoded_len(&self, bytes: usize) -> usize {
                    bytes.saturating_mul(#best_ratio as usize)
                }

                #[inline]
                fn __decode_padded<'a>(&self, src: &[u8], dst: rt::Output<'a, u8>) -> rt::Result<&'a mut [u8], rt::DecodeError> {
                    rt::phrases::PhraseDecoder::decode(|| &DECODER, src, dst)
                }
            }

            #header
            static DECODER: rt::phrases::PhraseDecoder<#size, #text_len> = rt::phrases::PhraseDecoder::new(
                (*#bits, *#lens, #offsets),
                *#text,
                rt::phrases::Measures {
                    escape_bits: #escape_bits,
                    worst_bits: #worst_bits,
                    best_ratio: #best_ratio,
                    density: #density,
                },
            );
            #trie
        };
        let bodies = Bodies {
            decode: quote!(rt::phrases::decode_exactly(self, src, dst)),
            max_encoded_len: quote!(rt::phrases::PhraseEncoder::max_encoded_len(symbols, #worst_bits)),
            encoded_len: quote!(#encoder.encoded_len(src)),
            encode: quote!(#encoder.encode(src, dst)),
        };
        (items, bodies)
    }
}
