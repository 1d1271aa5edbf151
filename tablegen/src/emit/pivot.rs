//! `layout: pivot` and `layout: pivot_fse`.

use super::fse::{cells_static, spell_transform};
use super::literal::{hex, list};
use super::{Bodies, Emitter};
use crate::image::{CodedFork, Part, Pivot, Plane};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn pivot(&self, pivot: &Pivot) -> (TokenStream, Bodies) {
        let name = &self.name;
        let header = self.write_header(header(pivot));
        let statics = statics(pivot, self.image.parts.has(Part::Encoder));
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
fn header(Pivot { leaves, odds, lists_rare, .. }: &Pivot) -> TokenStream {
    let leaves = list(leaves.iter().map(|(depth, symbols)| format!("({depth}, &{symbols:?})")));
    match odds.as_ref().map(list) {
        Some(odds) => quote!(rt::write_pivot_fse_header(&#leaves, #lists_rare, &#odds, dst)),
        None => quote!(rt::write_pivot_header(&#leaves, #lists_rare, dst)),
    }
}

/// `DECODER`, perhaps `ENCODER`, and all that they point to.
fn statics(pivot: &Pivot, encodes: bool) -> TokenStream {
    let Pivot { nodes, groups, is_full, lists_rare, coded_forks, planes, .. } = pivot;
    let kernels = hex(pivot.kernels);
    let [ranks, symbols] = [&pivot.ranks, &pivot.symbols].map(list);
    let decoder =
        quote!(rt::PivotDecoder { nodes: &#nodes, symbols: &#groups, lists_rare: #lists_rare, });
    let encoder = quote! {
        rt::PivotEncoder { nodes: &#nodes, ranks: &#ranks, symbols: &#symbols, is_full: #is_full, lists_rare: #lists_rare, }
    };
    let [decoders, encoders] = ["CELLS", "STEPS"].map(|name| {
        let fork = |CodedFork { node, odds, .. }: &CodedFork| {
            format!("(rt::CodedFork::new({node}, {odds}), &{name}_{odds})")
        };
        list(coded_forks.iter().map(fork))
    });
    let (decoder, encoder) = match coded_forks[..] {
        [] => (
            quote!(rt::PivotDecoder<'static, #kernels> = #decoder),
            quote!(rt::PivotEncoderWith<'static, #kernels> = #encoder),
        ),
        _ => (
            quote!(rt::PivotFseDecoder<'static, #kernels> = rt::PivotFseDecoder { pivot: #decoder, forks: &#decoders }),
            quote!(rt::PivotFseEncoderWith<'static, #kernels> = rt::PivotFseEncoder { pivot: #encoder, forks: &#encoders }),
        ),
    };
    let nodes = nodes.to_static(quote!(rt::Node), |node| format!("rt::Node::{node:?}"));
    let groups = groups.to_numbers();
    let encoder = encodes.then(|| quote!(static ENCODER: #encoder;));
    let planes = planes.iter().map(|plane| plane_statics(plane, encodes));
    quote!(#nodes #groups static DECODER: #decoder; #encoder #(#planes)*)
}

fn plane_statics(Plane { odds, cells, encoder }: &Plane, encodes: bool) -> TokenStream {
    let cells = cells_static(cells, quote!(u8));
    let steps = encodes.then(|| {
        let steps = format_ident!("STEPS_{odds}");
        let transforms = encoder.transforms.list(spell_transform);
        let next_states = list(&encoder.next_states.entries);
        quote!(static #steps: rt::PlaneEncoder = rt::PlaneEncoder { transforms: #transforms, next_states: #next_states };)
    });
    quote!(#cells #steps)
}
