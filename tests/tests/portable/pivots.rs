//! What the searches for pivot trees promise, and `pivot_fse`'s own edges.

use fastrand::Rng;
use hufftab::dynamic::{HuffLayout, HuffTable, PivotFseTable, PivotTable, Unseen, count_bytes};
use hufftab::prelude::*;
use hufftab::{BuildError, DecodeError, EncodeError};
use hufftab_core::pivot::CodedFork;
use hufftab_tests::data::{hex, prose};
use hufftab_tests::reference::plane_weights;
use hufftab_tests::spread::{LadderPivotFse, TwoPivotFse};

/// Each step away from zero is taken with the chance `onward`.
fn geometric(rng: &mut Rng, onward: f64, len: usize) -> Vec<u8> {
    (0..len).map(|_| (0..u8::MAX).take_while(|_| rng.f64() < onward).count() as u8).collect()
}

fn header(table: &impl WriteHeader) -> Vec<u8> {
    let mut bytes = [0; PivotFseTable::MAX_HEADER_LEN];
    let len = table.write_header(&mut bytes).unwrap();
    assert_eq!(table.write_header(&mut vec![0; len - 1]), Err(EncodeError::OutputTooSmall));
    bytes[..len].into()
}

#[test]
fn all_odds_give_the_specified_table() {
    for odds in 1..4096 {
        let (weights, escape) = plane_weights(odds);
        let fork = CodedFork::new(0, odds);
        assert_eq!((&fork.weights()[..], !fork.usual()), (&weights[..], escape), "{odds}");
        assert_eq!(hufftab_core::fse::accuracy_of(&weights, 11), Ok(11), "{odds}");
    }
}

#[test]
fn skewed_data_stays_near_its_entropy() {
    let mut rng = Rng::with_seed(1);
    let mut table = Box::new(PivotFseTable::new());
    let mut copy = Box::new(PivotFseTable::new());
    for onward in [0.03, 0.1, 0.25, 0.4, 0.6, 0.9] {
        let data = geometric(&mut rng, onward, 1 << 17);
        let counts = count_bytes(&data);
        let bits = |&count: &u64| count as f64 * (data.len() as f64 / count.max(1) as f64).log2();
        table.rebuild_from_counts(&counts, Unseen::Reject).unwrap();
        let packed = table.encode_to_vec(&data).unwrap();
        // The allowance is for the first states.
        assert!(
            8.0 * (packed.len() - 12) as f64 <= 1.021 * counts.iter().map(bits).sum::<f64>(),
            "{onward}"
        );

        let header = header(&table);
        assert_eq!(
            copy.rebuild_from_header(&header[..header.len() - 1]),
            Err(BuildError::TruncatedHeader)
        );
        assert_eq!(copy.rebuild_from_header(&header), Ok(header.len()));
        assert!(copy.decode_to_vec(&packed, data.len()) == Ok(data));
    }
}

#[test]
fn quick_trees_lose_at_most_two_percent() {
    let mut rng = Rng::with_seed(2);
    let mut pivot = PivotTable::new();
    let mut huff = HuffTable::new(HuffLayout::Huff0x1);
    let mut inputs = Vec::from(
        [0.1, 0.5, 0.7, 0.8, 0.9, 0.97].map(|onward| geometric(&mut rng, onward, 1 << 15)),
    );
    inputs.push(prose(&mut rng, 1 << 15));
    for data in inputs {
        pivot.rebuild_quickly(&count_bytes(&data), Unseen::Reject).unwrap();
        huff.rebuild_from_counts(&count_bytes(&data), 11).unwrap();
        let packed = pivot.encode_to_vec(&data).unwrap();
        assert!(100 * packed.len() <= 102 * huff.encoded_len(&data).unwrap());
        assert!(pivot.decode_to_vec(&packed, data.len()) == Ok(data));
    }
}

#[test]
fn any_counts_give_a_tree() {
    let mut rng = Rng::with_seed(3);
    let mut quick = PivotTable::new();
    let mut coded = Box::new(PivotFseTable::new());
    for _ in 0..60 {
        let used = rng.usize(1..=256) >> rng.u32(..4);
        let spread = rng.u32(1..64);
        let counts: Vec<u64> =
            (0..used.max(1)).map(|_| (rng.u64(..) >> rng.u32(..spread)).max(1)).collect();
        let symbols: Vec<u8> = (0..=u8::MAX).take(counts.len()).collect();
        quick.rebuild_quickly(&counts, Unseen::Reject).unwrap();
        coded.rebuild_from_counts(&counts, Unseen::Reject).unwrap();
        for table in [&quick as &dyn Encode<Symbol = u8>, &coded] {
            assert_eq!(
                table
                    .decode_to_vec(&table.encode_to_vec(&symbols).unwrap(), symbols.len())
                    .as_ref(),
                Ok(&symbols)
            );
        }
    }
}

/// If this fails, stored data no longer decodes.
#[test]
fn derivations_are_part_of_the_format() {
    let mut quick = PivotTable::new();
    let mut coded = Box::new(PivotFseTable::new());
    quick
        .rebuild_quickly(&count_bytes(include_bytes!("../../golden/sample.txt")), Unseen::Keep)
        .unwrap();
    coded.rebuild_from_counts(&[8000, 900, 850, 200, 40, 40, 9, 3, 1], Unseen::Reject).unwrap();
    let found = format!("{}\n{}\n", hex(&header(&quick)), hex(&header(&coded)));
    assert_eq!(found, include_str!("../../golden/quick-and-coded-headers.hex"));
}

#[test]
fn bad_odds_are_refused() {
    let groups: Vec<(u8, &[u8])> =
        [1, 2, 3, 4, 5, 5].into_iter().zip(b"abcdef".chunks(1)).collect();
    let mut table = Box::new(PivotFseTable::new());
    for odds in [&[4096][..], &[0, 0, 0, 0, 0, 9], &[9; 5]] {
        assert_eq!(
            table.rebuild_from_groups(&groups, odds, Unseen::Keep),
            Err(BuildError::BadOdds)
        );
    }
    table.rebuild_from_groups(&groups, &[9, 9], Unseen::Keep).unwrap();
    let header = header(&table);
    for last in [[0, 9, 0], [5, 9, 0], [200, 9, 0], [1, 0, 0], [1, 0, 16]] {
        let header = [&header[..header.len() - 3], &last].concat();
        assert_eq!(table.rebuild_from_header(&header), Err(BuildError::BadOdds), "{last:?}");
    }
}

#[test]
fn a_compiled_header_builds_its_table() {
    let mut table = Box::new(PivotFseTable::new());
    table.rebuild_from_header(&header(&LadderPivotFse)).unwrap();
    assert_eq!(
        table.encode_to_vec(b"\x5a\x57 text"),
        LadderPivotFse.encode_to_vec(b"\x5a\x57 text")
    );
}

#[test]
fn errors_name_the_first_unknown_byte_and_a_wrong_end() {
    let mut data = vec![0; 40_000];
    let mut packed = TwoPivotFse.encode_to_vec(&data[..8]).unwrap();
    packed[1] ^= 1;
    assert_eq!(TwoPivotFse.decode(&packed, &mut [0; 8]), Err(DecodeError::BadState));
    data[9] = 7;
    data[39_000] = 8;
    assert_eq!(TwoPivotFse.encode_to_vec(&data), Err(EncodeError::UnknownSymbol(7)));
}
