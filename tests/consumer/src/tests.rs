use crate::{from_builder, from_macros, from_toml};
use entropy::prelude::*;
use entropy::presets::{Hpack, HpackCompare};

const SAMPLE: &[u8] = include_bytes!("../data/sample.txt");

#[test]
fn each_door_reads_the_others_bytes() {
    let packed = from_toml::Text.encode_to_vec(SAMPLE).unwrap();
    for table in [&from_builder::Text as &dyn Decode<Symbol = u8>, &from_macros::Text] {
        let mut text = vec![0; SAMPLE.len()];
        table.decode(&packed, &mut text).unwrap();
        assert_eq!(text, SAMPLE);
    }
    assert_eq!(from_toml::Skewed::FINGERPRINT, from_macros::Skewed::FINGERPRINT);
    assert_eq!(from_toml::Pasted.lookup_item(0b01 << 62), Some(((16, 2), 2)));
    assert_eq!(from_toml::Phrases.encode_to_vec(b"of the "), Ok(vec![0b110]));
    assert_eq!(from_toml::Phrases::FINGERPRINT, from_macros::Phrases::FINGERPRINT);
    assert_eq!(from_toml::Pasted::ITEMS, from_macros::Pasted::ITEMS);
    assert_eq!(from_toml::Named::again.to_string(), from_macros::Named::GREETING.to_string());
    assert_eq!(from_toml::Lines::TABLE_BYTES, from_macros::Lines::TABLE_BYTES);
}

/// No table is copied to the stack. CI also runs this unoptimised, with debug information.
#[test]
fn a_64_kib_stack_is_enough() {
    // The shortest codes make the longest rounds.
    entropy::huff_table! {
        struct LongSix { lengths: [2; 4], layout: streams6, lookup: flat }
        struct LongFour { lengths: [2; 4], layout: huff0_4, lookup: multi }
        struct Rans { lengths: [2; 4], layout: rans }
        struct Deep { groups: [[0], [[1], [[2], [[3], [[4..=36], [[37..=101], [102..=230]]]]]]], layout: pivot }
    }
    entropy::fse_table! { struct Large { counts: [5, 4, 3, 2], accuracy_log: 15 } }

    let round_trips = || {
        use from_macros::{Alias, Padded, Six, Skewed, Text, Valued};
        let symbols = [0, 1, 2, 3].repeat(5000);
        entropy::__private::on_every_path(|_| {
            for table in [
                &Text as &dyn Encode<Symbol = u8>,
                &Six,
                &from_macros::Flags,
                &Padded,
                &Valued,
                &Alias,
                &Skewed,
                &Large,
                &LongSix,
                &LongFour,
                &Rans,
                &Deep,
                &HpackCompare,
                &from_macros::Phrases,
            ] {
                for symbols in [&symbols[..], &SAMPLE.repeat(300)] {
                    let Ok(packed) = table.encode_to_vec(symbols) else { continue };
                    let mut decoded = vec![0; symbols.len()];
                    table.decode(&packed, &mut decoded).unwrap();
                    assert_eq!(decoded, symbols);
                }
                assert!(table.encode_to_vec(&symbols).is_ok());
            }
        });
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(round_trips).unwrap().join().unwrap();
}

/// A table that is never used is not linked. The patterns are made at run time, or they would be in the program themselves.
#[test]
fn unused_tables_are_not_linked() {
    entropy::huff_table! {
        struct Used { groups: "!#%')+-/13579;=?", layout: pivot }
        struct Unused { groups: "ACEGIKMOQSUWY[]_", layout: pivot }
    }
    let program = std::fs::read(std::env::current_exe().unwrap()).unwrap();
    let holds = |pattern: Vec<u8>| program.windows(pattern.len()).any(|window| window == pattern);
    let every_other = |first: u8| (std::hint::black_box(first)..).step_by(2).take(16).collect();

    assert!(Used.decode(std::hint::black_box(&[0; 4]), &mut [0; 8]).is_ok());
    assert_ne!(Used::FINGERPRINT, Unused::FINGERPRINT);
    assert_eq!([b'!', b'A'].map(every_other).map(holds), [true, false]);

    // `Hpack`'s table starts with runs of two five-bit codes, then of a five and a six.
    assert_eq!(Hpack::FINGERPRINT, HpackCompare::FINGERPRINT);
    let lens = [(10, 80), (11, 104), (12, 64)]
        .into_iter()
        .flat_map(|(len, run)| vec![std::hint::black_box(len); run]);
    assert!(!holds(lens.collect()));
}
