//! The macros' syntax and hygiene.

#![forbid(unsafe_code)]
#![deny(clippy::pedantic)]

use hufftab::prelude::*;
use hufftab::{fse_table, huff_table};
use hufftab_tests::{decode, golden};

huff_table! {
    struct Tiny { lengths: { b'a': 1, b'b': 3, b'c': 2, b'd': 3 } }
    struct FixedLitLen {
        lengths: { 0..=143: 8, 144..=255: 9, 256..=279: 7, 280..=287: 8 },
        bit_order: lsb,
    }

    /// Attributes carry over, and derives merge with the usual ones.
    #[derive(Clone, Debug, PartialOrd)]
    pub(crate) struct Sampled { sample: "golden/sample.txt", layout: pivot }

    #[cfg(any())]
    struct Absent { sample: "no/such/file" }
}

#[test]
fn the_tables_of_the_design() {
    fse_table! { struct Skewed { counts: [900, 70, 25, 5], accuracy_log: 9, states: 8 } }

    assert_eq!(Tiny.encode_to_vec(b"abcd"), Ok(vec![0b0110_1011, 0b1000_0000]));
    assert_eq!(decode(&FixedLitLen, &[0], 1), Ok(vec![256_u16]));
    assert_eq!(
        decode(&Skewed, &Skewed.encode_to_vec(&[3, 0, 1]).unwrap(), 3),
        Ok(vec![3_u8, 0, 1])
    );
    assert_eq!(FixedLitLen::FINGERPRINT, hufftab::presets::DeflateLiteralLength::FINGERPRINT);
    assert_eq!(Sampled::FINGERPRINT, golden::Pivot::FINGERPRINT);
    assert!(Sampled <= Sampled);
}

#[test]
fn every_spelling_gives_the_same_table() {
    huff_table! {
        struct Listed { lengths: [2, 2, 2, 2] }
        struct Repeated { lengths: [2; 4] }
        struct HalfOpen { lengths: { 0..3: 2, 0x03: 2 }, layout: "single" }
        struct Weighted { weights: [1, 1, 1, 1], lookup: compare }
        struct Counted { counts: [0.25, 0.25, 2.5e-1, 0.25], max_table_bytes: 1_000 }
        struct Coded { codes: { '\0': "00", 1: "01", 2: "1_0", 3: "11" } }
        struct Segment { dht: [0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3] }
        struct Pinned { lengths: [2; 4], fingerprint: 0xe957b654dd21feaa }
        struct Strings { groups: ["e", [b"ta", ['x'..='z']]], layout: pivot }
        struct Numbers { groups: [[101], [[97, 116], [120, 121, 122]]], layout: pivot }
    }
    fse_table! {
        struct Low { weights: [-1; 32] }
        struct Lows { weights: { 0..=31: -1 }, accuracy_log: 5 }
    }
    let all = [
        Repeated::FINGERPRINT,
        HalfOpen::FINGERPRINT,
        Weighted::FINGERPRINT,
        Counted::FINGERPRINT,
        Coded::FINGERPRINT,
        Segment::FINGERPRINT,
        Pinned::FINGERPRINT,
    ];
    assert_eq!(all, [Listed::FINGERPRINT; 7]);
    assert_eq!((Strings::FINGERPRINT, Low::FINGERPRINT), (Numbers::FINGERPRINT, Lows::FINGERPRINT));

    // As `docs/formats/README.md` defines it.
    let hash = b"single msb zeros 0:00 1:01 2:10 3:11"
        .iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash: u64, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
    assert_eq!(Listed::FINGERPRINT, hash);
}

#[test]
fn another_macro_may_pass_the_parts_in() {
    macro_rules! table {
        ($(#[$attribute:meta])* $visibility:vis $name:ident, $low:literal, $weights:expr, $key:ident) => {
            fse_table! { $(#[$attribute])* $visibility struct $name { weights: [$low; 32] } }
            huff_table! { $(#[$attribute])* $visibility struct Even { $key: $weights } }
        };
    }
    table!(#[derive(Clone)] #[deprecated] pub(crate) Low, -1, [1u8, 0x1, 0b1, 1_i32], weights);
    table!(
        #[cfg(any())]
        Low,
        99,
        [],
        counts
    );
    #[allow(deprecated)]
    let found = (Low.accuracy_log(), Even::FINGERPRINT);
    assert_eq!(found, (5, 0xe957_b654_dd21_feaa));
}

#[test]
fn names_do_not_clash() {
    mod hostile {
        #![allow(dead_code, non_camel_case_types, non_snake_case, clippy::upper_case_acronyms)]
        struct Result;
        struct Option;
        fn Ok() {}
        fn Some() {}

        hufftab::huff_table! {
            pub(super) struct Loops { lengths: [1, 1], layout: streams6 }
            pub(super) struct CODEBOOK { lengths: [1, 1] }
            pub(super) struct This { lengths: [1, 1], layout: pivot }
            pub(super) struct u8 { sample: "golden/sample.txt" }
            pub(super) struct src { lengths: [1, 1] }
        }
    }
    const TABLES: [&dyn Encode<Symbol = u8>; 5] =
        [&hostile::Loops, &hostile::CODEBOOK, &hostile::This, &hostile::u8, &hostile::src];
    for table in TABLES {
        assert_eq!(decode(table, &table.encode_to_vec(&[1, 0, 1]).unwrap(), 3), Ok(vec![1, 0, 1]));
    }
}

#[test]
fn unseen_bytes_cost_pivot_one_byte_a_block_until_they_occur() {
    huff_table! {
        struct Keeping { counts: [5; 4], layout: pivot, unseen: keep }
        struct Rejecting { counts: [5; 4], layout: pivot }
    }
    let mut bases = [0, 1, 2, 3].repeat(1000);
    assert_eq!(
        [&Rejecting as &dyn Encode<Symbol = u8>, &Keeping]
            .map(|table| table.encode_to_vec(&bases).unwrap().len()),
        [1000, 1001]
    );
    bases[100] = b'N';
    assert_eq!(Keeping.encode_to_vec(&bases).unwrap().len(), 1003);
}
