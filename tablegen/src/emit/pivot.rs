//! `layout: pivot`.

use super::literal::{Array, number};
use super::{Bodies, Emitter};
use crate::code::PivotCode;
use hufftab_core::pivot::{Node, Tree};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn pivot(&self, code: &PivotCode) -> (TokenStream, Bodies) {
        let (name, PivotCode { tree, lists_rare }) = (&self.name, code);
        let steps = schedule(tree, 0, &quote!(root));
        // A group's table is loaded 16 symbols at a time, however few it has.
        let groups = Array::new(tree.symbols().iter().chain(&[0; 15]).take(tree.used() + 15))
            .to_static("GROUPS", quote!(u8));
        let nodes = Array::new(tree.nodes().iter().map(|node| format!("rt::Node::{node:?}")));
        let (ranks, symbols, is_full) =
            (Array::new(tree.ranks()), Array::new(tree.symbols()), tree.used() == 256);
        let group_count = number(tree.groups().len());
        let decode = |scratch| quote!(rt::decode_pivot(schedule, #group_count, #lists_rare, src, dst, #scratch));
        let decode_with = decode(quote!(rt::Some(scratch)));

        let items = quote! {
            impl rt::WithScratch for #name {
                #[inline]
                fn decode_with(&self, src: &[u8], dst: &mut [u8], scratch: &mut rt::PivotScratch) -> rt::Decoded {
                    #decode_with
                }

                #[inline]
                fn encode_with(&self, src: &[u8], dst: &mut [u8], scratch: &mut rt::PivotScratch) -> rt::Encoded {
                    ENCODER.encode(src, dst, rt::Some(scratch))
                }
            }

            #[inline]
            fn schedule(block: &mut rt::Block<'_, '_>, root: rt::Run) -> rt::Decoded {
                #steps
                rt::Ok(())
            }

            #groups
            static ENCODER: rt::PivotEncoder<'static> = rt::PivotEncoder {
                nodes: &#nodes,
                ranks: &#ranks,
                symbols: &#symbols,
                is_full: #is_full,
                lists_rare: #lists_rare,
            };
        };
        let bodies = Bodies {
            decode: decode(quote!(rt::None)),
            max_encoded_len: quote!(ENCODER.max_encoded_len(symbols)),
            encode: quote!(ENCODER.encode(src, dst, rt::None)),
        };
        (items, bodies)
    }
}

/// The steps that decode the symbols `run` of the subtree at `node`.
fn schedule(tree: &Tree, node: usize, run: &TokenStream) -> TokenStream {
    match tree.nodes()[node] {
        Node::Group { first, index_bits } => {
            let (first, index_bits) = (number(first.into()), number(index_bits.into()));
            quote!(block.group::<#index_bits>(#run, &GROUPS[#first..])?;)
        }
        Node::Fork { left_groups, .. } => {
            // Each fork has a scope of its own, so that all can share a name.
            let child = |node: usize, run| match (schedule(tree, node, &run), tree.nodes()[node]) {
                (steps, Node::Fork { .. }) => quote!({ #steps }),
                (step, Node::Group { .. }) => step,
            };
            let right = child(node + 2 * usize::from(left_groups), quote!(fork.right));
            let (left, merge) = match tree.nodes()[node + 1] {
                Node::Group { first, index_bits: 0 } => {
                    let symbol = number(tree.symbols()[usize::from(first)].into());
                    (None, quote!(merge_with(fork, #symbol)))
                }
                _ => (Some(child(node + 1, quote!(fork.left))), quote!(merge(fork))),
            };
            quote! {
                let fork = block.fork(#run)?;
                #left
                #right
                block.#merge;
            }
        }
    }
}
