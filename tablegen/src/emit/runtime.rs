//! The loops that the runtime's dynamic tables use, which `cargo xtask gen` checks in.

use super::literal::number;
use super::loops;
use crate::plan::{ArchRounds, Loops};
use hufftab_core::canonical::STREAM_MAX_LEN;
use hufftab_core::fse::MAX_ACCURACY_LOG;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Dynamic FSE tables up to this accuracy get the longer rounds.
const USUAL_ACCURACY_LOG: u32 = 11;

/// The index of a dynamic multi-symbol table for `single`.
const SINGLE_MULTI_BITS: u32 = 12;

/// The rounds of the dynamic tables, for each layout's folder.
#[must_use]
pub fn runtime_loops() -> [(&'static str, TokenStream); 4] {
    let emit =
        |name: &str, rounds| loops::emit(&format_ident!("{name}"), &quote!(pub(crate)), rounds);
    let streams = [("OneStream", 1), ("ThreeStreams", 3), ("FourStreams", 4), ("SixStreams", 6)]
        .map(|(name, streams)| {
            emit(name, Loops::ByArch(ArchRounds::streams(streams, STREAM_MAX_LEN)))
        });
    let fse = [1, 2, 4, 8].into_iter().flat_map(|states| {
        [("Fse", USUAL_ACCURACY_LOG), ("WideFse", MAX_ACCURACY_LOG)]
            .map(|(name, log)| emit(&format!("{name}{states}"), Loops::fse(states, log)))
    });
    let [usual, multi] = [USUAL_ACCURACY_LOG, SINGLE_MULTI_BITS].map(|bits| number(bits as usize));
    let fse = quote! {
        /// The highest accuracy log that the rounds without `Wide` in their names are for.
        pub(crate) const USUAL_ACCURACY_LOG: u32 = #usual;
        #(#fse)*
    };
    let single = emit("Single", Loops::single(SINGLE_MULTI_BITS));
    let single = quote! {
        /// The widest index that `Single` is for.
        pub(crate) const SINGLE_MULTI_BITS: u32 = #multi;
        #single
    };
    let rans = [emit("Rans", Loops::RANS), emit("Alias", Loops::ALIAS)];
    [
        ("fse", fse),
        ("rans", quote!(#(#rans)*)),
        ("single", single),
        ("streams", quote!(#(#streams)*)),
    ]
    .map(|(folder, items)| (folder, quote!(use crate::machine::round as rt; #items)))
}

/// One turn of Zstandard's three-state loop, with a refill wherever the worst case needs one.
#[must_use]
pub fn runtime_sequences() -> TokenStream {
    const REFILL_BITS: u32 = 56;

    // Each read is a table's name and its most bits, in the order of RFC 8878.
    let mut held = 0;
    let mut reads = |reads: [(&str, u32); 3], base: TokenStream, bits: TokenStream| {
        let read = |(table, most): (&str, u32)| {
            let refill = (most > held).then(|| quote!(reader.refill();));
            held = if most > held { REFILL_BITS } else { held } - most;
            let table = format_ident!("{table}");
            quote!(#refill let #table = #table.#base + reader.take(#table.#bits.into());)
        };
        reads.into_iter().map(read).collect::<TokenStream>()
    };
    let values = reads(
        [("offset", 31), ("match_len", 16), ("literal_len", 16)],
        quote!(base),
        quote!(extra_bits),
    );
    let states = reads(
        [("literal_len", 9), ("match_len", 9), ("offset", 8)],
        quote!(next as u32),
        quote!(bits),
    );
    quote! {
        use crate::bits::BackwardReader;
        use hufftab_core::fse::ValueCell;

        /// Reads a sequence's literal length, offset code and match length.
        #[inline(always)]
        pub(crate) fn read_values(reader: &mut BackwardReader<'_>, [literal_len, offset, match_len]: [ValueCell; 3]) -> [u32; 3] {
            #values
            [literal_len, offset, match_len]
        }

        /// Reads the next states, in the same order. It must directly follow `read_values`.
        #[inline(always)]
        pub(crate) fn next_states(reader: &mut BackwardReader<'_>, [literal_len, offset, match_len]: [ValueCell; 3]) -> [usize; 3] {
            #states
            [literal_len as usize, offset as usize, match_len as usize]
        }
    }
}
