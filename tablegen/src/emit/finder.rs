//! The ways in which a `single` table finds one code.

use super::Emitter;
use super::literal::{Array, hex, number};
use crate::code::PrefixCode;
use crate::plan::Finder;
use hufftab_core::compare::{self, Class};
use hufftab_core::levels::Entry;
use hufftab_core::ones;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Codes in the last 64th of the code space are rare enough for a branch to predict.
const RARE_CODES: u32 = u32::MAX - u32::MAX / 64;

/// What a finder adds to a table.
pub(super) struct Finding {
    pub(super) statics: TokenStream,
    /// The hidden methods of `DecodeSymbol` that read those.
    pub(super) methods: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn finder(&self, code: &PrefixCode, finder: Finder) -> Finding {
        match finder {
            Finder::Levels { root_bits, entry_bytes, .. } => {
                self.levels(code, root_bits, entry_bytes)
            }
            Finder::Ones { root_bits } => by_ones(code, root_bits),
            Finder::Compare => self.compare(code),
        }
    }

    /// A root, and perhaps subtables.
    fn levels(&self, code: &PrefixCode, root_bits: u32, entry_bytes: usize) -> Finding {
        let entries = code.levels(&self.table.values, root_bits);
        let root = number(1 << root_bits);
        let method = |name: &str, call: &str| {
            let name = format_ident!("{name}");
            let call = format_ident!("{call}");
            quote! {
                #[inline(always)]
                fn #name(&self, window: u64) -> rt::Entry {
                    rt::single::Levels::<_, #root>(&LEVELS).#call::<Self::Order>(window)
                }
            }
        };
        let methods = if entries.len() == 1 << root_bits {
            method("__resolve", "probe")
        } else {
            [method("__probe", "probe"), method("__resolve", "resolve")].into_iter().collect()
        };
        Finding {
            statics: Array::hex(entries).to_static("LEVELS", format_ident!("u{}", 8 * entry_bytes)),
            methods,
        }
    }

    /// Comparisons, in which common lengths are selected without a branch.
    fn compare(&self, code: &PrefixCode) -> Finding {
        let classes: Vec<Class> = compare::classes(&code.words).collect();
        let (common, rare) =
            classes.split_at(classes.partition_point(|class| class.start < RARE_CODES));
        let selects = |classes: &[Class]| {
            let first = hex(classes[0].packed);
            let later = classes[1..].iter().map(|class| {
                let start = hex(class.start.into());
                let packed = hex(class.packed);
                quote!(let class = rt::select(code >= #start, #packed, class);)
            });
            quote!(let class = #first; #(#later)*)
        };
        let values = if self.table.values.is_empty() { quote!(&[]) } else { quote!(Self::VALUES) };
        let entry = quote!(rt::single::compared(code, class, &SYMBOLS, #values));
        let detour = rare.first().map(|first| {
            let start = hex(first.start.into());
            let selects = selects(rare);
            quote!(if code >= #start { rt::cold_path(); #selects return #entry; })
        });
        let selects = selects(common);
        let symbols = Array::new(code.words.iter().map(|word| word.symbol))
            .to_static("SYMBOLS", &self.symbol);
        let method = quote! {
            #[inline(always)]
            fn __resolve(&self, window: u64) -> rt::Entry {
                let code = rt::single::code_space::<Self::Order>(window);
                #detour
                #selects
                #entry
            }
        };
        Finding { statics: symbols, methods: method }
    }
}

/// A root, and for longer codes a table by their leading ones.
fn by_ones(code: &PrefixCode, root_bits: u32) -> Finding {
    let root = code.levels(&[], root_bits).into_iter().take(1 << root_bits);
    let root =
        root.map(|entry| if Entry(entry).link().is_some() { Entry::INVALID.0 } else { entry });
    let shape = ones::Shape::of(&code.words);
    let mut rows = vec![0; shape.entries() as usize];
    shape.fill(&code.words, code.order, &mut rows);
    let size = number(1 << root_bits);
    let row = number(1 << shape.row_bits);
    let methods = quote! {
        #[inline(always)]
        fn __probe(&self, window: u64) -> rt::Entry {
            rt::single::Levels::<_, #size>(&ROOT).probe::<Self::Order>(window)
        }

        #[inline(always)]
        fn __resolve(&self, window: u64) -> rt::Entry {
            rt::single::by_ones::<Self::Order, #row>(&BY_ONES, window)
        }
    };
    let root = Array::hex(root).to_static("ROOT", quote!(u16));
    let rows = Array::hex(rows.into_iter().map(u64::from)).to_static("BY_ONES", quote!(u16));
    Finding { statics: quote!(#root #rows), methods }
}
