//! `layout: phrases`.

use super::literal::number;
use super::{Bodies, Emitter};
use crate::image::{Measures, Part, Phrases};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn phrases(&self, phrases: &Phrases) -> (TokenStream, Bodies) {
        let name = &self.name;
        let Phrases { entries, text, measures, header, encoder: trie, is_trie } = phrases;
        let Measures { escape_bits, worst_bits, best_ratio, density } = measures;
        let encoder = match is_trie {
            true => quote!(rt::phrases::PhraseEncoder(&TRIE.0)),
            false => {
                quote!(rt::phrases::PhraseList { entries: &TRIE.0, text: #entries.text(), escape_bits: #escape_bits })
            }
        };
        let [size, text_len, trie_len] =
            [entries.entries.len(), text.len(), trie.len()].map(number);
        let offsets = entries.list(|entry| entry.offset);
        let (bits, lens) = entries.entries.iter().map(|entry| (entry.bits, entry.len)).unzip();
        // The Rust compiler takes a byte string far faster than as many numbers.
        let [bits, lens, text, trie, header] =
            [&bits, &lens, text, trie, header].map(|bytes| Literal::byte_string(bytes));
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
                    rt::phrases::PhraseDecoder::decode(|| &#entries, src, dst)
                }
            }

            #header
            static #entries: rt::phrases::PhraseDecoder<#size, #text_len> = rt::phrases::PhraseDecoder::new(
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
