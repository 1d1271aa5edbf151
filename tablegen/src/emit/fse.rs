//! FSE.

use super::literal::{Array, number};
use super::{Bodies, Emitter};
use crate::code::FseCode;
use crate::spec::Part;
use hufftab_core::fse::{Cells, Transform, ValueCell};
use proc_macro2::TokenStream;
use quote::quote;

/// The contents of a table.
pub(crate) struct FseArrays {
    pub(crate) symbols: Vec<u16>,
    pub(crate) bits: Vec<u8>,
    pub(crate) bases: Vec<u16>,
    next_states: Vec<u16>,
    transforms: Vec<Transform>,
}

impl FseArrays {
    pub(crate) fn new(weights: &[i32], accuracy_log: u32, alphabet: usize) -> Self {
        let size = 1 << accuracy_log;
        let mut symbols = vec![0; size];
        let mut bits = vec![0; size];
        let mut bases = vec![0; size];
        let mut next_states = vec![0; size];
        let mut transforms = vec![Transform::ABSENT; alphabet];
        Cells {
            symbols: &mut symbols,
            bits: &mut bits,
            bases: &mut bases,
            next_states: &mut next_states,
            transforms: &mut transforms,
        }
        .fill(weights, true);
        Self { symbols, bits, bases, next_states, transforms }
    }

    pub(super) fn decoder(&self) -> TokenStream {
        let bits = Array::new(&self.bits);
        let symbols = Array::new(&self.symbols);
        let bases = Array::new(&self.bases);
        quote!(rt::FseTable::new(#bits, #symbols, #bases))
    }

    /// The transforms and the next states.
    pub(super) fn encoder(&self) -> [Array; 2] {
        let transform = |transform: &Transform| match *transform {
            Transform::ABSENT => "rt::Transform::ABSENT".into(),
            Transform { bits, next } => format!("rt::Transform::new({bits:#x}, {next:#x})"),
        };
        [Array::new(self.transforms.iter().map(transform)), Array::new(&self.next_states)]
    }
}

impl Emitter<'_> {
    pub(super) fn fse(&self, code: &FseCode) -> (TokenStream, Bodies) {
        let Self { name, symbol, table } = self;
        let arrays = FseArrays::new(&code.weights, code.accuracy_log, self.indexed_len());

        let valued = self.part(Part::Values, || self.fse_values(code, &arrays));
        let size = number(1 << code.accuracy_log);
        let accuracy_log = number(code.accuracy_log as usize);
        let cells = arrays.decoder();
        let encoder_statics = self.part(Part::Encoder, || {
            let [transforms, next_states] = arrays.encoder();
            let transforms = transforms.to_static("TRANSFORMS", quote!(rt::Transform));
            let next_states = next_states.to_static("NEXT_STATES", quote!(u16));
            quote!(#transforms #next_states)
        });
        // An `EncoderState` over empty arrays says that the table holds no code to encode with.
        let encoder = match encoder_statics {
            Some(_) => quote!(transforms: &TRANSFORMS, next_states: &NEXT_STATES),
            None => quote!(transforms: &[], next_states: &[]),
        };
        let weights = Array::new(&code.weights);
        let weights = table.parts.has_any(&[Part::Weights, Part::Header]).then(|| {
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
                    CELLS.decoder()
                }

                #[inline]
                fn __encoder(&self) -> rt::FseEncoder<'_> {
                    rt::FseEncoder { #encoder, accuracy_log: #accuracy_log }
                }
            }

            #weights
            #header
            #valued
            static CELLS: rt::FseTable<#symbol, #size> = #cells;
            #encoder_statics
        };

        let states = number(code.states);
        let layout = quote!(rt::FseBlock::<#states>);
        let bodies = Bodies {
            decode: quote!(#layout::decode(Loops, &CELLS, src, dst)),
            max_encoded_len: quote!(#layout::max_encoded_len(symbols, #accuracy_log)),
            encoded_len: quote!(#layout::encoded_len(rt::Fse::__encoder(self), src)),
            encode: quote!(#layout::encode((&TRANSFORMS, &NEXT_STATES), #accuracy_log, src, dst)),
        };
        (items, bodies)
    }

    /// The implementation of `FseValues`, and its cells.
    fn fse_values(&self, code: &FseCode, arrays: &FseArrays) -> TokenStream {
        let Self { name, table, .. } = self;
        let mut cells = vec![ValueCell::new(0, 0, 0, 0); arrays.symbols.len()];
        ValueCell::fill(&arrays.symbols, &mut code.weights.clone(), &table.values, &mut cells);
        let cell = |ValueCell { next, bits, extra_bits, base }| {
            format!("rt::ValueCell::new({next}, {bits}, {extra_bits}, {base})")
        };
        let cells =
            Array::new(cells.into_iter().map(cell)).to_static("VALUE_CELLS", quote!(rt::ValueCell));
        quote! {
            impl rt::FseValues for #name {
                #[inline]
                fn __value_cells(&self) -> &[rt::ValueCell] {
                    &VALUE_CELLS
                }

                #[inline]
                fn __values(&self) -> &[rt::Value] {
                    Self::VALUES
                }
            }

            #cells
        }
    }
}
