//! `layout: pivot` and `layout: pivot_fse`.

use super::fse::FseArrays;
use super::literal::{Array, hex, number};
use super::{Bodies, Emitter};
use crate::code::PivotCode;
use crate::spec::{Layout, Part};
use hufftab_core::pivot::{CodedFork, Kernels, PLANE_ACCURACY_LOG, PLANE_CELLS};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn pivot(&self, code: &PivotCode) -> (TokenStream, Bodies) {
        let name = &self.name;
        let header = self.write_header(header(code));
        let statics = statics(code, self.table.parts.has(Part::Encoder));
        let with_scratch = self.part(Part::Encoder, || quote! {
            impl rt::WithScratch for #name {
                #[inline]
                fn decode_with(&self, src: &[u8], dst: &mut [u8], scratch: &mut rt::PivotScratch) -> rt::Result<(), rt::DecodeError> {
                    DECODER.decode(src, rt::Output::new(dst), rt::Some(scratch)).map(|_| ())
                }

                #[inline]
                fn encode_with(&self, src: &[u8], dst: &mut [u8], scratch: &mut rt::PivotScratch) -> rt::Result<usize, rt::EncodeError> {
                    ENCODER.encode(src, rt::Output::new(dst), rt::Some(scratch)).map(|bytes| bytes.len())
                }
            }
        });
        let bodies = Bodies {
            decode: quote!(DECODER.decode(src, dst, rt::None)),
            max_encoded_len: quote!(ENCODER.max_encoded_len(symbols)),
            encoded_len: quote!(ENCODER.encoded_len(src)),
            encode: quote!(ENCODER.encode(src, dst, rt::None)),
        };
        (quote!(#with_scratch #header #statics), bodies)
    }
}

/// The call that writes the header.
fn header(code: &PivotCode) -> TokenStream {
    let PivotCode { layout, tree, odds, lists_rare } = code;
    let leaves =
        Array::new(tree.groups().map(|group| format!("({}, &{:?})", group.depth, group.symbols)));
    let odds = Array::new(odds.list());
    match layout {
        Layout::PivotFse => quote!(rt::write_pivot_fse_header(&#leaves, #lists_rare, &#odds, dst)),
        _ => quote!(rt::write_pivot_header(&#leaves, #lists_rare, dst)),
    }
}

/// `DECODER`, perhaps `ENCODER`, and all that they point to.
fn statics(code: &PivotCode, encodes: bool) -> TokenStream {
    let PivotCode { tree, lists_rare, .. } = code;
    let kernels = hex(Kernels::of(tree.nodes()).into());
    let nodes = Array::new(tree.nodes().iter().map(|node| format!("rt::Node::{node:?}")));
    let nodes = nodes.to_static("NODES", quote!(rt::Node));
    let groups = Array::new(tree.padded_symbols()).to_static("GROUPS", quote!(u8));
    let ranks = Array::new(tree.ranks());
    let symbols = Array::new(tree.symbols());
    let is_full = tree.used() == 256;

    let decoder =
        quote!(rt::PivotDecoder { nodes: &NODES, symbols: &GROUPS, lists_rare: #lists_rare, });
    let encoder = quote! {
        rt::PivotEncoder { nodes: &NODES, ranks: &#ranks, symbols: &#symbols, is_full: #is_full, lists_rare: #lists_rare, }
    };
    let (decoder, encoder, tables) = if code.odds.list().is_empty() {
        (
            quote!(rt::PivotDecoder<'static, #kernels> = #decoder),
            quote!(rt::PivotEncoderWith<'static, #kernels> = #encoder),
            None,
        )
    } else {
        let ([decoders, encoders], tables) = coded_forks(code, encodes);
        (
            quote!(rt::PivotFseDecoder<'static, #kernels> = rt::PivotFseDecoder { pivot: #decoder, forks: &#decoders }),
            quote!(rt::PivotFseEncoderWith<'static, #kernels> = rt::PivotFseEncoder { pivot: #encoder, forks: &#encoders }),
            Some(tables),
        )
    };
    let encoder = encodes.then(|| quote!(static ENCODER: #encoder;));
    quote!(#nodes #groups static DECODER: #decoder; #encoder #tables)
}

/// The decoder's and the encoder's lists of coded forks, and the tables that they name.
fn coded_forks(code: &PivotCode, encodes: bool) -> ([Array; 2], TokenStream) {
    let names = ["CELLS", "STEPS"];
    let entry = |name, CodedFork { node, odds, .. }| {
        format!("(rt::CodedFork::new({node}, {odds}), &{name}_{odds})")
    };
    let tables = |fork: CodedFork| {
        let arrays = FseArrays::new(&fork.weights(), PLANE_ACCURACY_LOG, 256);
        let decoder = arrays.decoder();
        let [transforms, next_states] = arrays.encoder();
        let [cells, steps] = names.map(|name| format_ident!("{name}_{}", fork.odds));
        let size = number(PLANE_CELLS);
        let steps = encodes.then(|| quote! {
            static #steps: rt::PlaneEncoder = rt::PlaneEncoder { transforms: #transforms, next_states: #next_states };
        });
        quote!(static #cells: rt::FseTable<u8, #size> = #decoder; #steps)
    };
    let lists =
        names.map(|name| Array::new(code.coded_forks().into_iter().map(|fork| entry(name, fork))));
    (lists, code.distinct_forks().into_iter().map(tables).collect())
}
