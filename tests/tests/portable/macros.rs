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
fn expressions_from_another_macro_keep_their_meaning() {
    macro_rules! double {
        ($value:expr) => {
            $value * 2
        };
    }
    macro_rules! tables {
        ($sum:expr, $negative:expr, $first:expr, $last:literal, $range:expr, $type:ty) => {
            huff_table! {
                struct Mapped { lengths: [1, 1], items: $type = { 0: $sum * 2, 1: $negative.pow(2) } }
                struct Listed { lengths: [1, 1], items: [$type; $sum * 2] = [[!($sum * 2); 6], [double!($sum); 6]] }
                struct Ranged { lengths: { $first..=$last: 1 }, items: $type = { $first..=$last: $sum } }
                struct Whole { lengths: { $range: 1 }, items: $type = { $range: <$type>::MAX } }
            }
        };
    }
    tables!(1 + 2, -3_i8, 0, 1, 0..2, i8);
    macro_rules! typed {
        ($type:ty, $item:expr, $sum:expr) => {
            huff_table! { struct Typed { lengths: [1, 1], items: Option<usize> = [Some($sum), Some($item.len() + size_of::<$type>())] } }
        };
    }
    typed!(&u8, &[7], 1 + 2);
    assert_eq!(Typed::ITEMS, [Some(3), Some(1 + size_of::<usize>())]);
    assert_eq!(Mapped::ITEMS, [6, 9]);
    assert_eq!(Listed::ITEMS, [[!6; 6], [6; 6]]);
    assert_eq!(Ranged::ITEMS, [3, 3]);
    assert_eq!(Whole::ITEMS, [127, 127]);
}

#[test]
fn items_are_any_rust() {
    huff_table! {
        struct Listed { items: Result<u8, ::core::fmt::Error> = [Ok(1), Ok(2)], lengths: [1, 1] }
        struct Mapped {
            lengths: [1, 1],
            items: Result<u8, u8> = { 0: Ok::<u8, ::core::primitive::u8>(1), 1: Err(2) },
        }
        struct Closures { lengths: [1, 1], items: fn(u8, u8) -> u8 = { 0: |a, b: u8| a + b, 1: |a: u8, b| a - b } }
        struct Block { lengths: [1, 1], items: bool = { const ONE: u8 = 1; [ONE < 2, ONE > 2] } }
    }
    assert_eq!(Listed::ITEMS, [Ok(1), Ok(2)]);
    assert_eq!(Mapped::ITEMS, [Ok(1), Err(2)]);
    assert_eq!([Closures::ITEMS[0](5, 3), Closures::ITEMS[1](5, 3)], [8, 2]);
    assert_eq!(Block::ITEMS, [true, false]);
}

#[test]
fn the_standard_macros_make_strings() {
    huff_table! {
        struct Joined { sample: concat![stringify!(golden), '/', "sample.txt"], layout: pivot }
        struct Numbered { codes: [concat!(0), concat!("1", 0), core::concat! { 1, 1 }] }
        #[cfg(any())]
        struct Absent { sample: env!("NO_SUCH_VARIABLE") }
    }
    assert_eq!(Joined::FINGERPRINT, golden::Pivot::FINGERPRINT);
    assert_eq!(Numbered.encode_to_vec(&[1, 2, 0]), Ok(vec![0b1011_0000]));
}

/// It is public, or the lint would not look at it.
#[deny(missing_docs)]
pub mod attributes {
    hufftab::huff_table! {
        #[cfg_attr(test, derive(Debug), cfg_attr(unix, derive(core::hash::Hash)))]
        #[cfg_attr(any(), derive(Clone), doc = "Never.", deprecated)]
        #[doc(alias = "x")]
        pub struct Derived { lengths: [1, 1] }

        #[cfg_attr(test, cfg(any()))]
        pub struct Derived { lengths: [1, 1, 1], items: u8 = [] }

        #[cfg_attr(test, cfg(any()))]
        pub struct Derived { lengths: [1, 1], items: u8 = [1, 2] }
    }
}

#[test]
fn attributes_work_as_on_any_struct() {
    let set = std::collections::HashSet::from([attributes::Derived; 2]);
    assert_eq!(format!("{set:?}"), "{Derived}");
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
