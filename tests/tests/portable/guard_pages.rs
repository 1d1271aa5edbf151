//! Every table with its buffers against unmapped pages. `.ci/margins` shows that this notices a
//! margin that is one byte short.

use crate::layouts::{check_against_reference, is_tried, lengths};
use fastrand::Rng;
use hufftab::Symbol;
use hufftab::dynamic::{
    FseStates, FseTable, HuffLookup, HuffTable, PivotFseTable, PivotTable, Unseen,
};
use hufftab::prelude::*;
use hufftab::presets::{Hpack, HpackCompare, HpackStateMachine};
use hufftab_tests::data::{self, damage, message};
use hufftab_tests::guard::{Flush, Guarded};
use hufftab_tests::reference::Format;
use hufftab_tests::{Case, HUFF_LAYOUTS, for_each_table, on_every_path};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local! {
    static PAGES: RefCell<[Guarded; 2]> = RefCell::new([Guarded::new(1 << 18), Guarded::new(1 << 18)]);
}

/// Calls `work` with a copy of `src` and an output of `len`, against the pages before and after.
pub(crate) fn guarded<A: Symbol, B: Symbol>(
    src: &[A],
    len: usize,
    mut work: impl FnMut(&[A], &mut [B]),
) {
    PAGES.with_borrow_mut(|[input, output]| {
        // An overrun may only panic at one end, and must still get to fault at the other.
        let outcomes = [Flush::Start, Flush::End].map(|flush| {
            catch_unwind(AssertUnwindSafe(|| {
                work(input.copy(src, flush), output.slice(len, flush))
            }))
        });
        for outcome in outcomes {
            outcome.unwrap_or_else(|panic| resume_unwind(panic));
        }
    });
}

fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
    let mut rng = Rng::with_seed(case.fingerprint);
    let alphabet = case.format.alphabet();
    on_every_path(|| {
        let lengths = lengths().chain((71..200).filter(is_tried));
        for len in lengths.filter(|&len| len < 20_000 && case.format.holds(len)) {
            let symbols: Vec<S> = message(&mut rng, &alphabet, len);
            let bytes = table.encode_to_vec(&symbols).unwrap();
            guarded(&symbols, bytes.len(), |src, dst| {
                assert!(table.encode(src, dst).is_ok() && *dst == bytes, "{}, {len}", case.name);
            });
            guarded(&bytes, len, |src, dst| {
                assert!(table.decode(src, dst).is_ok() && *dst == symbols, "{}, {len}", case.name)
            });

            // From here on any result will do, so long as it is a result.
            guarded(&symbols, rng.usize(..=bytes.len()), |src, dst| _ = table.encode(src, dst));
            let cut = bytes[..rng.usize(..=bytes.len())].to_vec();
            for (bytes, len) in [
                (cut, len),
                (damage(&mut rng, &bytes), len),
                (damage(&mut rng, &bytes), len),
                (bytes, rng.usize(..=2 * len)),
            ] {
                guarded(&bytes, len, |src, dst| _ = table.decode(src, dst));
            }
        }
    });
}

#[test]
fn compiled_tables() {
    for_each_table!(spread, check);
}

#[test]
fn dynamic_tables() {
    let mut rng = Rng::with_seed(2);
    let lengths = data::lengths(&mut rng, 60, 256, 11);
    for (layout, name) in HUFF_LAYOUTS {
        for lookup in [HuffLookup::Flat, HuffLookup::Multi] {
            let mut table = HuffTable::new(layout);
            table.set_lookup(lookup);
            table.rebuild_from_lengths(&lengths).unwrap();
            check(
                &table,
                &Case { name, fingerprint: 3, format: Format::from_lengths(name, &lengths) },
            );
        }
    }
    for (states, count) in
        [(FseStates::One, 1), (FseStates::Two, 2), (FseStates::Four, 4), (FseStates::Eight, 8)]
    {
        for log in [11, 12] {
            let mut table = <FseTable>::new(states);
            table.rebuild_from_counts(&data::counts(&mut rng, 99), log).unwrap();
            check(
                &table,
                &Case {
                    name: "FSE",
                    fingerprint: 4,
                    format: Format::Fse { weights: table.weights().into(), states: count },
                },
            );
        }
    }
}

/// Few tables that between them run every kernel, so that this is quick enough for a slow emulator.
#[test]
fn every_pivot_kernel() {
    // Each group is a depth and the bits of its indices. Where a tree is deep on its left, right children wait
    // beside the node that is being dealt.
    let trees: [&[(u8, u32)]; 4] = [
        &[(0, 8)],
        &[(1, 0), (2, 7), (3, 6), (4, 0), (4, 0)],
        &[(3, 1), (4, 2), (4, 3), (2, 4), (1, 5)],
        &[(2, 0), (3, 0), (3, 3), (1, 0)],
    ];
    let mut rng = Rng::with_seed(6);
    for tree in trees {
        let mut bytes = 0..=u8::MAX;
        let groups: Vec<(u8, Vec<u8>)> = tree
            .iter()
            .map(|&(depth, bits)| (depth, bytes.by_ref().take(1 << bits).collect()))
            .collect();
        let borrowed: Vec<_> =
            groups.iter().map(|(depth, symbols)| (*depth, &symbols[..])).collect();
        let mut odds = vec![0; groups.len() - 1];
        odds.iter_mut().take(1).for_each(|root| *root = 300);
        let mut plain = PivotTable::new();
        let mut coded = PivotFseTable::new();
        plain.rebuild_from_groups(&borrowed, Unseen::Reject).unwrap();
        coded.rebuild_from_groups(&borrowed, &odds, Unseen::Reject).unwrap();
        for (table, format) in [
            (
                &plain as &dyn Encode<Symbol = u8>,
                Format::Pivot { groups: groups.clone(), keep: false },
            ),
            (&coded, Format::PivotFse { groups, odds, keep: false }),
        ] {
            check_against_reference(table, &format, &mut rng, lengths(), "pivot");
            check(table, &Case { name: "pivot", fingerprint: 7, format });
        }
    }
}

#[test]
fn padded_strings() {
    fn check(table: &(impl DecodePadded<Symbol = u8> + Encode)) {
        let mut rng = Rng::with_seed(5);
        let alphabet = b"0123aeio-/XYZ{}\0\n".map(u16::from);
        on_every_path(|| {
            for len in 0..200 {
                let text: Vec<u8> = message(&mut rng, &alphabet, len);
                let bytes = table.encode_to_vec(&text).unwrap();
                for room in [len, table.max_decoded_len(bytes.len())] {
                    guarded(&bytes, room, |src, dst| {
                        assert!(table.decode_padded(src, dst) == Ok(len) && dst[..len] == text)
                    });
                    guarded(&damage(&mut rng, &bytes), rng.usize(..=room), |src, dst| {
                        _ = table.decode_padded(src, dst)
                    });
                }
            }
        });
    }
    check(&Hpack);
    check(&HpackCompare);
    check(&HpackStateMachine);
}
