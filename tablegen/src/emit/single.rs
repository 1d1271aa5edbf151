//! `layout: single`.

use super::literal::{list, number, variant};
use super::loops::meeting_bits;
use super::{Bodies, Emitter};
use crate::image::{Driver, Levels, Offsets, Part, Sign, Single, Summary};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The call that decodes a block or a padded string.
fn call(Single { driver, offsets, .. }: &Single, is_padded: bool) -> TokenStream {
    let (suffix, tables) = match driver {
        Driver::Plain => ("", quote!(Loops, self)),
        Driver::Multi => ("_multi", quote!(Loops, self, || &MULTI)),
        Driver::Machine => ("_by_machine", quote!(self)),
    };
    let function = format_ident!("decode{}{suffix}", if is_padded { "_padded" } else { "" });
    let scalar = quote!(rt::single::#function(#tables, src, dst));
    let Some(Offsets { levels, jumps, .. }) = offsets else { return scalar };
    let count = levels.len();
    let jumps = number(*jumps);
    quote!(rt::single::decode_by_offsets::<#is_padded, #count, #jumps>(Loops, self, || &#levels, src, dst, |dst| #scalar))
}

fn offsets_static(Offsets { levels, jumps, reach }: &Offsets) -> TokenStream {
    let count = levels.len();
    let jumps = number(*jumps);
    let lens = levels.list(|level| list(level.lens));
    let symbols = levels.list(|level| list(level.symbols));
    let shifts = levels.list(|level| list(level.shifts));
    let reach = number(*reach);
    quote!(static #levels: rt::single::Offsets<#count, #jumps> = rt::single::Offsets { lens: #lens, symbols: #symbols, shifts: #shifts, reach: #reach };)
}

impl Emitter<'_> {
    pub(super) fn single(&self, single: &Single) -> (TokenStream, Bodies) {
        let Self { image, name, symbol } = self;
        let Single { summary, finder, multi, offsets, handle, codebook, codewords, .. } = single;
        let Summary { order, padding, min_len, max_len, max_value_len } = *summary;
        let Levels { entries: handle, root_bits } = handle;
        let [min_len, max_len, max_value_len, root_bits] =
            [min_len, max_len, max_value_len, *root_bits].map(number);
        let by_symbol = codewords.as_ref().unwrap_or(&codebook.entries);
        let codewords_impl = self.part(Part::Codewords, || self.codewords(order, by_symbol));
        let order = variant(order);
        let padding = variant(padding);
        let (finder_statics, finder_methods) = self.finder(finder);
        let decode_padded = call(single, true);
        let sign = Some(image.values.sign).filter(|&sign| sign != Sign::None).map(variant);
        let signed = sign.as_ref().map(|sign| quote!(.__signed(rt::Sign::#sign)));
        let sign = sign
            .map(|sign| quote!(#[inline(always)] fn __sign(&self) -> rt::Sign { rt::Sign::#sign }));
        let meeting_bits = image.value_meeting.map(meeting_bits);

        let decode_symbol = quote! {
            impl rt::DecodeSymbol for #name {
                type Order = rt::#order;

                #finder_methods

                #[inline]
                fn __max_len(&self) -> u32 {
                    #max_len
                }

                #[inline]
                fn __padding(&self) -> rt::Padding {
                    rt::Padding::#padding
                }
            }
        };
        let encode_symbol = || {
            quote! {
                impl rt::EncodeSymbol for #name {
                    #[inline]
                    fn encode_symbol(&self, symbol: #symbol, writer: &mut rt::BitWriter<'_, rt::#order>) -> rt::Result<(), rt::EncodeError> {
                        rt::write_symbol(&#by_symbol, symbol, writer)
                    }
                }
            }
        };
        let static_table = || {
            quote! {
                impl rt::StaticTable for #name {
                    const TABLE: rt::TableRef<'static, rt::#order> =
                        rt::TableRef::__new((&#handle, #root_bits), &#by_symbol, rt::single::Lens(#max_len, #max_value_len), rt::Padding::#padding) #signed;
                }
            }
        };
        let decode_padded = || {
            quote! {
                impl rt::DecodePadded for #name {
                    #[inline]
                    fn max_decoded_len(&self, bytes: usize) -> usize {
                        rt::single::max_decoded_len(bytes, #min_len)
                    }

                    #[inline]
                    fn decode_padded(&self, src: &[u8], dst: &mut [#symbol]) -> rt::Result<usize, rt::DecodeError> {
                        self.__decode_padded(src, rt::Output::new(dst)).map(|symbols| symbols.len())
                    }

                    #[inline]
                    fn __decode_padded<'a>(&self, src: &[u8], dst: rt::Output<'a, #symbol>) -> rt::Result<&'a mut [#symbol], rt::DecodeError> {
                        #decode_padded
                    }
                }
            }
        };
        let decode_value = || {
            quote! {
                impl rt::DecodeValue for #name {
                    #[inline]
                    fn max_value_len(&self) -> u32 {
                        #max_value_len
                    }

                    #sign

                    #[inline(always)]
                    fn __meeting_bits(&self) -> rt::Option<u32> {
                        #meeting_bits
                    }

                    #[inline]
                    fn __value_of(&self, symbol: usize) -> rt::Option<rt::Value> {
                        Self::VALUES.get(symbol).copied()
                    }
                }
            }
        };

        let writes_symbols =
            image.parts.has_any(&[Part::SymbolWriter, Part::Codewords, Part::Handle]);
        let needs_codebook =
            image.parts.has(Part::Encoder) || (writes_symbols && codewords.is_none());
        let items = [
            Some(decode_symbol),
            self.part(Part::SymbolWriter, encode_symbol),
            self.part(Part::Handle, static_table),
            codewords_impl,
            self.part(Part::Padded, decode_padded),
            self.part(Part::Values, decode_value),
            Some(finder_statics),
            multi.as_ref().map(|multi| self.multi(multi)),
            offsets.as_ref().map(offsets_static),
            (image.parts.has(Part::Handle) && single.has_own_handle()).then(|| handle.to_words()),
            needs_codebook.then(|| codebook.entries.to_words()),
            codewords.as_ref().filter(|_| writes_symbols).map(|codewords| codewords.to_words()),
        ];
        let bodies = Bodies {
            decode: call(single, false),
            max_encoded_len: quote!(rt::single::max_encoded_len(symbols, #max_len)),
            encoded_len: quote!(rt::single::encoded_len(#codebook, src)),
            encode: quote!(rt::single::encode(self, |_| #codebook, src, dst)),
        };
        (items.into_iter().flatten().collect(), bodies)
    }
}
