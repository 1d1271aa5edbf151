//! Straight-line rounds, for compiled and dynamic tables alike.

use super::literal::number;
use crate::image::{Arch, ArchRounds, Loops, Meeting, Shape};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A unit struct that stands for the loops.
pub(crate) fn emit_loops(
    name: &Ident,
    visibility: &TokenStream,
    loops: Loops,
    meeting: Option<Meeting>,
) -> TokenStream {
    let implementations = match loops {
        Loops::None => return TokenStream::new(),
        Loops::Same(shape) => round(name, shape, meeting),
        Loops::ByWord(shapes) => {
            let [wide, narrow] = shapes.map(|shape| round(name, shape, meeting));
            quote!(#[cfg(target_pointer_width = "64")] #wide #[cfg(not(target_pointer_width = "64"))] #narrow)
        }
        Loops::ByArch(rounds) => by_arch(name, visibility, &rounds, meeting),
    };
    quote! {
        #visibility struct #name;
        #implementations
    }
}

fn by_arch(
    name: &Ident,
    visibility: &TokenStream,
    rounds: &ArchRounds,
    meeting: Option<Meeting>,
) -> TokenStream {
    let x86_64 = [rounds.get(Arch::X86_64Bmi2), rounds.get(Arch::X86_64)];
    let [aarch64, portable64, portable32] =
        [Arch::Aarch64, Arch::Portable64, Arch::Portable32].map(|arch| [rounds.get(arch); 2]);
    let wide = quote!(target_pointer_width = "64");

    // An architecture gets a branch of its own only where it differs from the portable one.
    let special = [("x86_64", x86_64), ("aarch64", aarch64)]
        .into_iter()
        .filter(|(_, shapes)| *shapes != portable64);
    let mut branches: Vec<_> = special
        .clone()
        .map(|(arch, shapes)| (quote!(all(#wide, target_arch = #arch)), shapes))
        .collect();
    let others = special.map(|(arch, _)| quote!(not(target_arch = #arch)));
    branches.push((
        if branches.is_empty() { wide.clone() } else { quote!(all(#wide, #(#others),*)) },
        portable64,
    ));
    branches.push((quote!(not(#wide)), portable32));

    let branch = |(condition, [bmi2, baseline]): (TokenStream, [Shape; 2])| {
        let mut shapes = vec![bmi2, baseline, Shape { lanes: 1, ..baseline }];
        let name_of = |shape: &Shape| format_ident!("Round{}x{}", shape.lanes, shape.lookups);
        let [bmi2, baseline, lone] = [0, 1, 2].map(|role| name_of(&shapes[role]));
        shapes.dedup();
        let rounds = shapes.iter().map(|shape| {
            let name = name_of(shape);
            let round = round(&name, *shape, meeting);
            quote!(#visibility struct #name; #round)
        });
        quote! {
            #[cfg(#condition)]
            const _: () = {
                impl rt::Loops for #name {
                    type Bmi2 = #bmi2;
                    type Baseline = #baseline;
                    type Lone = #lone;
                }
                #(#rounds)*
            };
        }
    };
    branches.into_iter().map(branch).collect()
}

/// Lanes take turns, so that neighbouring instructions never depend on each other.
fn round(name: &Ident, shape: Shape, meeting: Option<Meeting>) -> TokenStream {
    let each_lane: Vec<_> = (0..shape.lanes).map(number).collect();
    let steps = (0..shape.lookups).map(|lookup| {
        let refills =
            (lookup % shape.per_refill == 0).then(|| quote!(#(lanes.refill(#each_lane);)*));
        quote!(#refills #(lanes.lookup(#each_lane);)*)
    });
    let [lanes, lookups, per_refill] = [shape.lanes, shape.lookups, shape.per_refill].map(number);
    let meeting =
        meeting.map(meeting_bits).map(|bits| quote!(const MEETING_BITS: rt::Option<u32> = #bits;));
    quote! {
        impl rt::Round for #name {
            const LANES: usize = #lanes;
            const LOOKUPS: usize = #lookups;
            const PER_REFILL: usize = #per_refill;
            #meeting

            #[inline(always)]
            fn run(lanes: &mut impl rt::Lanes) {
                #(#steps)*
            }
        }
    }
}

pub(super) fn meeting_bits(meeting: Meeting) -> TokenStream {
    meeting.if_useful().map(number).map_or(quote!(rt::None), |bits| quote!(rt::Some(#bits)))
}
