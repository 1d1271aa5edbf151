//! FSE.

use super::literal::{list, number};
use super::{Bodies, Emitter};
use crate::image::{Array, Cell, Fse, FseEncoder, Part, Transform, ValueCell};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

pub(super) fn cells_static(cells: &Array<Cell>, symbol: impl ToTokens) -> TokenStream {
    let size = cells.len();
    let bits = cells.list(|cell| cell.bits);
    let symbols = cells.list(|cell| cell.symbol);
    let bases = cells.list(|cell| cell.base);
    quote!(static #cells: rt::FseTable<#symbol, #size> = rt::FseTable::new(#bits, #symbols, #bases);)
}

pub(super) fn spell_transform(transform: Transform) -> String {
    match transform {
        Transform::ABSENT => "rt::Transform::ABSENT".into(),
        Transform { bits, next } => format!("rt::Transform::new({bits:#x}, {next:#x})"),
    }
}

impl Emitter<'_> {
    pub(super) fn fse(&self, fse: &Fse) -> (TokenStream, Bodies) {
        let Self { name, symbol, image } = self;
        let Fse { cells, encoder: FseEncoder { transforms, next_states }, .. } = fse;
        let accuracy_log = number(fse.accuracy_log);
        let valued = fse.value_cells.as_ref().map(|cells| self.fse_values(cells));
        let cells_static = cells_static(cells, symbol);
        let encoder_statics = self.part(Part::Encoder, || {
            [transforms.to_static(quote!(rt::Transform), spell_transform), next_states.to_numbers()]
                .into_iter()
                .collect()
        });
        // An `EncoderState` over empty arrays says that the table holds no code to encode with.
        let encoder = match encoder_statics {
            Some(_) => quote!(transforms: &#transforms, next_states: &#next_states),
            None => quote!(transforms: &[], next_states: &[]),
        };
        let weights = list(&fse.weights);
        let weights = image.parts.has_any(&[Part::Weights, Part::Header]).then(|| {
            quote! {
                impl rt::FseWeights for #name {
                    #[inline]
                    fn weights(&self) -> &[i32] {
                        &#weights
                    }
                }
            }
        });
        let header = self.write_header(quote!(rt::write_fse_header(self, dst)));
        let items = quote! {
            impl rt::Fse for #name {
                #[inline]
                fn accuracy_log(&self) -> u32 {
                    #accuracy_log
                }

                #[inline]
                fn __decoder(&self) -> rt::FseDecoder<'_, #symbol> {
                    #cells.decoder()
                }

                #[inline]
                fn __encoder(&self) -> rt::FseEncoder<'_> {
                    rt::FseEncoder { #encoder, accuracy_log: #accuracy_log }
                }
            }

            #weights
            #header
            #valued
            #cells_static
            #encoder_statics
        };

        let states = number(fse.states);
        let layout = quote!(rt::FseBlock::<#states>);
        let bodies = Bodies {
            decode: quote!(#layout::decode(Loops, &#cells, src, dst)),
            max_encoded_len: quote!(#layout::max_encoded_len(symbols, #accuracy_log)),
            encoded_len: quote!(#layout::encoded_len(rt::Fse::__encoder(self), src)),
            encode: quote!(#layout::encode((&#transforms, &#next_states), #accuracy_log, src, dst)),
        };
        (items, bodies)
    }

    /// The implementation of `FseValues`, and its cells.
    fn fse_values(&self, cells: &Array<ValueCell>) -> TokenStream {
        let name = &self.name;
        let cells_static =
            cells.to_static(quote!(rt::ValueCell), |ValueCell { next, bits, extra_bits, base }| {
                format!("rt::ValueCell::new({next}, {bits}, {extra_bits}, {base})")
            });
        quote! {
            impl rt::FseValues for #name {
                #[inline]
                fn __value_cells(&self) -> &[rt::ValueCell] {
                    &#cells
                }

                #[inline]
                fn __values(&self) -> &[rt::Value] {
                    Self::VALUES
                }
            }

            #cells_static
        }
    }
}
