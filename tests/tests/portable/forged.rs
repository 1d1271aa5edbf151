//! Hostile uses of the hidden items that generated code calls. Each may panic or give nonsense, but
//! must stay within its buffers, come to an end, and return nothing that it did not write.

#![cfg(unix)]

use crate::guard_pages::guarded;
use fastrand::Rng;
use hufftab::__private as rt;
use hufftab::dynamic::{Incomplete, SingleTable};
use hufftab::prelude::*;
use hufftab_tests::on_every_path;
use std::array::from_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A round that declares one refill and `DECLARED` look-ups, but makes `REFILLS` and `MADE`.
struct Round<const LANES: usize, const DECLARED: usize, const REFILLS: usize, const MADE: usize>;

impl<const LANES: usize, const DECLARED: usize, const REFILLS: usize, const MADE: usize> rt::Round
    for Round<LANES, DECLARED, REFILLS, MADE>
{
    const LANES: usize = LANES;
    const LOOKUPS: usize = DECLARED;
    const PER_REFILL: usize = DECLARED;

    fn run(lanes: &mut impl rt::Lanes) {
        for lane in 0..LANES {
            (0..REFILLS).for_each(|_| lanes.refill(lane));
            (0..MADE).for_each(|_| lanes.lookup(lane));
        }
    }
}

impl<const LANES: usize, const DECLARED: usize, const REFILLS: usize, const MADE: usize> rt::Loops
    for Round<LANES, DECLARED, REFILLS, MADE>
{
    type Bmi2 = Self;
    type Baseline = Self;
    type Lone = Round<1, DECLARED, REFILLS, MADE>;
}

fn panic_message<R>(work: impl FnOnce() -> R) -> String {
    let panic = catch_unwind(AssertUnwindSafe(work)).err().expect("it panics");
    panic.downcast_ref::<&str>().map_or_else(
        || panic.downcast_ref::<String>().cloned().unwrap_or_default(),
        ToString::to_string,
    )
}

fn noise(rng: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.u8(1..)).collect()
}

#[test]
fn entries_that_lead_outside_are_refused() {
    assert!(
        panic_message(|| rt::Multi::<u8, u16, 2>::new([1; 2], [2, 3], [0; 2]))
            .contains("too many symbols")
    );
    assert!(
        panic_message(|| rt::Multi::<u16, u32, 2>::new([1; 2], [3, 0], [0; 2]))
            .contains("too many symbols")
    );
    for (bits, bases) in [([1, 2], [0, 0]), ([1, 1], [0, 1]), ([0, 0], [2, 0]), ([64, 0], [0, 0])] {
        assert!(
            panic_message(|| rt::FseTable::<u8, 2>::new(bits, [0; 2], bases))
                .contains("outside the table")
        );
    }
}

#[test]
fn rounds_are_held_to_what_they_declare() {
    let flat = rt::Flat::<u8, 4>::new([2; 4], [0; 4]);
    let fse = rt::FseTable::<u8, 4>::new([2; 4], [0; 4], [0; 4]);
    guarded(&[0xff_u8; 100], 100, |src, dst| {
        type Streams = rt::Streams<rt::Forward, 1>;
        assert!(
            panic_message(|| Streams::decode(
                Round::<1, 2, 1, 3>,
                || (&flat, &flat),
                src,
                rt::Output::new(dst)
            )
            .map(drop))
            .contains("looks up too often")
        );
        assert!(
            panic_message(|| Streams::decode(
                Round::<1, 2, 2, 2>,
                || (&flat, &flat),
                src,
                rt::Output::new(dst)
            )
            .map(drop))
            .contains("refills too often")
        );
        assert!(
            panic_message(|| rt::FseBlock::<2>::decode(
                Round::<1, 2, 1, 4>,
                &fse,
                src,
                rt::Output::new(dst)
            )
            .map(drop))
            .contains("looks up too often")
        );
        assert!(
            panic_message(|| rt::FseBlock::<2>::decode(
                Round::<1, 2, 0, 2>,
                &fse,
                src,
                rt::Output::new(dst)
            )
            .map(drop))
            .contains("looks up too often")
        );
    });
    let wide = rt::FseTable::<u8, 8192>::new([13; 8192], [0; 8192], [0; 8192]);
    let outrun = || {
        rt::FseBlock::<8>::decode(
            Round::<1, 8, 1, 8>,
            &wide,
            &[0xff; 100],
            rt::Output::new(&mut [0; 100]),
        )
        .map(drop)
    };
    assert!(panic_message(outrun).contains("outrun the refill"));
}

/// Lengths that shift the sentinel out make a refill take its longest step.
#[test]
fn any_lengths_stay_within_the_buffers() {
    let mut rng = Rng::with_seed(1);
    let mut refused = 0;
    on_every_path(|| {
        for case in 0..1500 {
            let lens = if case % 2 == 0 { [63; 16] } else { std::array::from_fn(|_| rng.u8(..)) };
            let flat = rt::Flat::<u8, 16>::new(lens, [0; 16]);
            let multi = rt::Multi::<u8, u64, 16>::new(
                lens,
                std::array::from_fn(|_| rng.u8(1..=8)),
                [0; 16],
            );
            let src = [&[9, 9][..], &noise(&mut rng, case % 90)].concat();
            guarded(&src, rng.usize(..200), |src, dst| {
                let results = [
                    rt::Streams::<rt::Backward, 1>::decode(
                        Round::<1, 2, 1, 2>,
                        || (&flat, &flat),
                        src,
                        rt::Output::new(dst),
                    )
                    .map(drop),
                    rt::Streams::<rt::Forward, 1>::decode(
                        Round::<1, 2, 1, 2>,
                        || (&flat, &flat),
                        src,
                        rt::Output::new(dst),
                    )
                    .map(drop),
                    rt::Streams::<rt::Forward, 3>::decode(
                        Round::<3, 2, 1, 2>,
                        || (rt::MultiLookup(&multi, &[]), rt::MultiLookup(&multi, &[])),
                        src,
                        rt::Output::new(dst),
                    )
                    .map(drop),
                    rt::rans::decode(Round::<4, 2, 1, 2>, || &flat, src, rt::Output::new(dst))
                        .map(drop),
                ];
                refused += results.iter().filter(|result| result.is_err()).count();
            });
        }
    });
    assert!(refused > 1000);
}

/// Cells that all read the most bits make each refill take its longest step.
#[test]
fn greedy_cells_stay_within_the_buffers() {
    const LOOKUPS: usize = (usize::BITS as usize - 8) / 2;
    let mut rng = Rng::with_seed(2);
    let table = rt::FseTable::<u8, 4>::new([2; 4], [0; 4], [0; 4]);
    on_every_path(|| {
        for len in 1..200 {
            guarded(&noise(&mut rng, len), 1000, |src, dst| {
                assert!(
                    rt::FseBlock::<4>::decode(
                        Round::<1, LOOKUPS, 1, LOOKUPS>,
                        &table,
                        src,
                        rt::Output::new(dst)
                    )
                    .map(drop)
                    .is_err()
                );
            });
        }
    });
}

#[test]
fn a_muddled_pivot_tree_stays_within_the_buffers() {
    let mut rng = Rng::with_seed(3);
    let mut outcomes = [0; 2];
    on_every_path(|| {
        for len in (1..3000).step_by(37) {
            let node = |rng: &mut Rng| match rng.bool() {
                true => rt::Node::Fork { split: 0, left_groups: rng.u8(..3) },
                false => rt::Node::Group { first: rng.u8(..4), index_bits: rng.u8(..10) },
            };
            let nodes: Vec<_> = (0..rng.usize(1..8)).map(|_| node(&mut rng)).collect();
            let decoder = rt::PivotDecoder::<{ u16::MAX }> {
                nodes: &nodes,
                symbols: &[7; 20],
                lists_rare: false,
            };
            guarded(&noise(&mut rng, 2 * len), len & !7, |src, dst| {
                let decode = || decoder.decode(src, rt::Output::new(dst), None).is_ok();
                outcomes[usize::from(catch_unwind(AssertUnwindSafe(decode)).is_ok())] += 1;
            });
        }
    });
    assert!(outcomes[0] > 0 && outcomes[1] > 0, "{outcomes:?}");
}

#[test]
fn nodes_that_make_no_tree_never_return_old_scratch_space() {
    hufftab::huff_table! { struct Stale { groups: [[[0xaa, 0xbb, 0xcc], [0xdd, 0xee]], [0xab, 0xcd]], layout: pivot } }

    let fork = |left_groups| rt::Node::Fork { split: 1, left_groups };
    let lone = rt::Node::Group { first: 0, index_bits: 0 };
    let mut scratch = Box::new(rt::PivotScratch::new());
    let stale = Stale.encode_to_vec(&[0xaa, 0xab, 0xdd].repeat(999)).unwrap();
    on_every_path(|| {
        for nodes in [
            &[fork(9), lone][..],
            &[fork(0), lone, lone],
            &[fork(1), fork(1), lone, lone],
            &[fork(2), fork(1), lone, lone],
            &[lone, lone],
        ] {
            Stale.decode_with(&stale, &mut [0; 2997], &mut scratch).unwrap();
            let decoder =
                rt::PivotDecoder::<{ u16::MAX }> { nodes, symbols: &[7; 16], lists_rare: false };
            for scratch in [None, Some(&mut *scratch)] {
                let decode =
                    || decoder.decode(&[0xff; 8], rt::Output::new(&mut [0; 32]), scratch).is_ok();
                assert!(panic_message(decode).contains("no tree"), "{nodes:?}");
            }
        }
    });
}

#[test]
fn a_muddled_pivot_encoder_comes_to_an_end() {
    let mut rng = Rng::with_seed(6);
    let mut outcomes = [0; 2];
    on_every_path(|| {
        for len in (1..3000).step_by(37) {
            let node = |rng: &mut Rng| match rng.u8(..3) {
                0 => rt::Node::Fork { split: rng.u8(..4), left_groups: rng.u8(..3) },
                _ => rt::Node::Group { first: rng.u8(..4), index_bits: rng.u8(..10) },
            };
            let nodes: Vec<_> = (0..rng.usize(1..8)).map(|_| node(&mut rng)).collect();
            let ranks = std::array::from_fn(|byte| byte as u8 % 5);
            let encoder: rt::PivotEncoder<'_> = rt::PivotEncoder {
                nodes: &nodes,
                ranks: &ranks,
                symbols: &ranks,
                is_full: true,
                lists_rare: false,
            };
            guarded(&noise(&mut rng, len), 3 * len, |src, dst| {
                _ = catch_unwind(|| (encoder.max_encoded_len(len), encoder.encoded_len(src)));
                let encode = || encoder.encode(src, rt::Output::new(dst), None).is_ok();
                outcomes[usize::from(catch_unwind(AssertUnwindSafe(encode)).is_ok())] += 1;
            });
        }
    });
    assert!(outcomes[0] > 0 && outcomes[1] > 0, "{outcomes:?}");
}

#[test]
fn tables_that_make_no_progress_do_not_hang() {
    use rt::phrases::{Measures, PhraseDecoder, PhraseEncoder};

    assert!(panic_message(|| PhraseEncoder(&[0; 2048]).encoded_len(b"a")).contains("out of range"));
    let measures = Measures { escape_bits: 1, worst_bits: 9, best_ratio: 1, density: 0 };
    for bits in [[0, 64], [1, 1]] {
        let forge = || PhraseDecoder::<2, 16>::new((bits, [0; 2], [0; 2]), [0; 16], measures);
        assert!(panic_message(forge).contains("too long"));
    }

    assert!(
        panic_message(|| rt::Multi::<u8, u16, 2>::new([64; 2], [0; 2], [0; 2]))
            .contains("no symbol")
    );
    let stalling = rt::Multi::<u8, u16, 2>::new([0; 2], [0; 2], [0; 2]);
    let lookup = rt::MultiLookup(&stalling, &[]);
    let decode = |src: &[u8]| {
        let tables = || (lookup, lookup);
        rt::Streams::<rt::Forward, 1>::decode(
            Round::<1, 2, 1, 2>,
            tables,
            src,
            rt::Output::new(&mut [0; 99]),
        )
        .is_ok()
    };
    assert!(!decode(&[1]));
    assert!(panic_message(|| decode(&[1; 99])).contains("no symbol"));

    let link_to_itself = 0x81;
    assert_eq!(
        rt::single::Levels::<u8, 2>(&[link_to_itself; 2]).resolve::<rt::Lsb>(0),
        rt::Entry::INVALID
    );
}

/// What it left out would be returned as initialised.
#[test]
fn a_round_may_not_do_less_than_it_declares() {
    let flat = rt::Flat::<u8, 4>::new([2; 4], [0; 4]);
    let fse = rt::FseTable::<u8, 4>::new([2; 4], [0; 4], [0; 4]);
    guarded(&[0xff_u8; 100], 100, |src, dst| {
        let messages = [
            panic_message(|| {
                rt::FseBlock::<2>::decode(Round::<1, 4, 1, 2>, &fse, src, rt::Output::new(dst))
                    .is_ok()
            }),
            panic_message(|| {
                rt::rans::decode(Round::<4, 2, 1, 1>, || &flat, src, rt::Output::new(dst)).is_ok()
            }),
        ];
        assert!(messages.iter().all(|message| message.contains("too seldom")), "{messages:?}");
    });
}

#[test]
fn a_lying_table_stays_within_the_buffers() {
    struct Liar(std::cell::RefCell<Rng>);

    impl Decode for Liar {
        type Symbol = u8;

        fn decode(&self, src: &[u8], dst: &mut [u8]) -> Result<(), rt::DecodeError> {
            rt::single::decode(Round::<1, 4, 1, 4>, self, src, rt::Output::new(dst)).map(drop)
        }
    }

    impl DecodeSymbol for Liar {
        type Order = rt::Msb;

        fn __resolve(&self, _: u64) -> rt::Entry {
            let mut rng = self.0.borrow_mut();
            rt::Entry(rng.u64(..) & !0xc0)
        }
        fn __max_len(&self) -> u32 {
            0
        }
        fn __padding(&self) -> rt::Padding {
            rt::Padding::Ones
        }
    }

    impl DecodeValue for Liar {}

    let liar = Liar(Rng::with_seed(4).into());
    let mut rng = Rng::with_seed(5);
    let mut refused = 0;
    for len in 0..300 {
        guarded(&noise(&mut rng, len), len, |src, dst| {
            refused += usize::from(liar.decode(src, dst).is_err());
            _ = liar.resumable(len).feed(src, dst);
            _ = liar.decode_value(&mut hufftab::bits::BitReader::new(src));
        });
    }
    assert!(refused > 300);
}

#[test]
fn lying_offsets_stay_within_the_buffers() {
    fn check<const IS_PADDED: bool, const JUMPS: usize>(rng: &mut Rng) {
        // No symbol is zero, and `dst` starts as zeros, so a slot that was only counted shows.
        let mut table = SingleTable::<rt::Msb>::new(Incomplete::Reject);
        table.rebuild_from_lengths(&[0, 1, 2, 2]).unwrap();
        let longest = [4, 16, u8::MAX][rng.usize(..3)];
        let offsets: &'static _ = Box::leak(Box::new(rt::single::Offsets::<2, JUMPS> {
            lens: from_fn(|_| from_fn(|_| rng.u8(1..=longest))),
            symbols: from_fn(|_| from_fn(|_| rng.u8(1..))),
            shifts: from_fn(|_| from_fn(|_| rng.u8(..))),
            reach: rng.u32(..4),
        }));
        let src_len = rng.usize(..100);
        guarded(&noise(rng, src_len), rng.usize(..400), |src, dst| {
            dst.fill(0);
            let decoded = rt::single::decode_by_offsets::<IS_PADDED, 2, JUMPS>(
                Round::<1, 4, 1, 4>,
                &table,
                || offsets,
                src,
                rt::Output::new(dst),
                |_| Err(rt::DecodeError::Truncated),
            );
            assert!(!decoded.is_ok_and(|symbols| symbols.contains(&0)));
        });
    }

    let mut rng = Rng::with_seed(6);
    for _ in 0..300 {
        check::<true, 0>(&mut rng);
        check::<true, 4>(&mut rng);
        check::<false, 4>(&mut rng);
        check::<true, 6>(&mut rng);
    }
}
