//! `layout: pivot`.

use super::literal::{Array, hex};
use super::{Bodies, Emitter};
use crate::code::PivotCode;
use hufftab_core::pivot::Kernels;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn pivot(&self, code: &PivotCode) -> (TokenStream, Bodies) {
        let (name, PivotCode { tree, lists_rare }) = (&self.name, code);
        let kernels = hex(Kernels::of(tree.nodes()).into());
        let nodes = Array::new(tree.nodes().iter().map(|node| format!("rt::Node::{node:?}")));
        let nodes = nodes.to_static("NODES", quote!(rt::Node));
        let groups = Array::new(tree.padded_symbols()).to_static("GROUPS", quote!(u8));
        let (ranks, symbols, is_full) =
            (Array::new(tree.ranks()), Array::new(tree.symbols()), tree.used() == 256);

        let leaves = tree.groups().map(|group| format!("({}, &{:?})", group.depth, group.symbols));
        let leaves = Array::new(leaves);
        let header = self.write_header(quote!(rt::write_pivot_header(&#leaves, #lists_rare, dst)));
        let items = quote! {
            impl rt::WithScratch for #name {
                #[inline]
                fn decode_with(&self, src: &[u8], dst: &mut [u8], scratch: &mut rt::PivotScratch) -> rt::Decoded {
                    DECODER.decode(src, rt::Output::new(dst), rt::Some(scratch)).map(|_| ())
                }

                #[inline]
                fn encode_with(&self, src: &[u8], dst: &mut [u8], scratch: &mut rt::PivotScratch) -> rt::Encoded {
                    ENCODER.encode(src, rt::Output::new(dst), rt::Some(scratch)).map(|bytes| bytes.len())
                }
            }

            #header
            #nodes
            #groups
            static DECODER: rt::PivotDecoder<'static, #kernels> = rt::PivotDecoder {
                nodes: &NODES,
                symbols: &GROUPS,
                lists_rare: #lists_rare,
            };
            static ENCODER: rt::PivotEncoder<'static> = rt::PivotEncoder {
                nodes: &NODES,
                ranks: &#ranks,
                symbols: &#symbols,
                is_full: #is_full,
                lists_rare: #lists_rare,
            };
        };
        let bodies = Bodies {
            decode: quote!(DECODER.decode(src, dst, rt::None)),
            max_encoded_len: quote!(ENCODER.max_encoded_len(symbols)),
            encoded_len: quote!(ENCODER.encoded_len(src)),
            encode: quote!(ENCODER.encode(src, dst, rt::None)),
        };
        (items, bodies)
    }
}
