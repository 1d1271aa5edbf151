//! The ways in which a `single` table finds one code.

use super::Emitter;
use super::literal::{hex, number};
use crate::image::{Array, Class, Finder, Levels};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The finder's statics, and the hidden methods of `DecodeSymbol` that read them.
    pub(super) fn finder(&self, finder: &Finder) -> (TokenStream, TokenStream) {
        let (statics, probe, resolve) = match finder {
            Finder::Levels { levels: Levels { entries, root_bits }, has_subtables } => {
                let root = number(1u32 << root_bits);
                let call = |method| quote!(rt::single::Levels::<_, #root>(&#entries).#method::<Self::Order>(window));
                match has_subtables {
                    true => (entries.to_words(), Some(call(quote!(probe))), call(quote!(resolve))),
                    false => (entries.to_words(), None, call(quote!(probe))),
                }
            }
            Finder::Ones { root, rows, row_len } => {
                let size = root.len();
                let row_len = number(*row_len);
                (
                    [root.to_words(), rows.to_words()].into_iter().collect(),
                    Some(
                        quote!(rt::single::Levels::<_, #size>(&#root).probe::<Self::Order>(window)),
                    ),
                    quote!(rt::single::by_ones::<Self::Order, #row_len>(&#rows, window)),
                )
            }
            Finder::Compare { common, rare, symbols } => {
                (symbols.to_numbers(), None, self.compare(common, rare, symbols))
            }
        };
        let method = |name, body| quote!(#[inline(always)] fn #name(&self, window: u64) -> rt::Entry { #body });
        let probe = probe.map(|probe| method(quote!(__probe), probe));
        let resolve = method(quote!(__resolve), resolve);
        (statics, quote!(#probe #resolve))
    }

    fn compare(&self, common: &[Class], rare: &[Class], symbols: &Array<u16>) -> TokenStream {
        let selects = |classes: &[Class]| {
            let first = hex(classes[0].packed);
            let later = classes[1..].iter().map(|class| {
                let start = hex(class.start.into());
                let packed = hex(class.packed);
                quote!(let class = rt::select(code >= #start, #packed, class);)
            });
            quote!(let class = #first; #(#later)*)
        };
        let values =
            if self.image.values.list.is_empty() { quote!(&[]) } else { quote!(Self::VALUES) };
        let entry = quote!(rt::single::compared(code, class, &#symbols, #values));
        let detour = rare.first().map(|first| {
            let start = hex(first.start.into());
            let selects = selects(rare);
            quote!(if code >= #start { rt::cold_path(); #selects return #entry; })
        });
        let selects = selects(common);
        quote!(let code = rt::single::code_space::<Self::Order>(window); #detour #selects #entry)
    }
}
