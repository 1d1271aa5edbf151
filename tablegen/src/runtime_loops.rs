//! The loops that the runtime's dynamic tables use, which `cargo xtask gen` checks in.

use crate::emit::{emit_loops, number};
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
    let emit = |name: &str, rounds| {
        emit_loops(&format_ident!("{name}"), &quote!(pub(crate)), rounds, None)
    };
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
