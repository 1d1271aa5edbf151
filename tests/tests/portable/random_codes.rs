//! Seeded random codes in dynamic tables, against the reference decoders.

use crate::layouts::{check_against_reference, dynamic};
use fastrand::Rng;
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab_tests::data::{self, message};
use hufftab_tests::decode;
use hufftab_tests::reference::{Format, Single, canonical};

fn check(rng: &mut Rng, format: &Format) {
    let lengths = [rng.usize(..40), rng.usize(..700)];
    check_against_reference(
        &*dynamic(format),
        format,
        rng,
        lengths.into_iter(),
        &format!("{format:?}"),
    );
}

#[test]
fn prefix_codes() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let used = rng.usize(2..=256);
        let lengths = data::lengths(&mut rng, used, 256, 11);
        for layout in ["huff0_1", "huff0_4", "streams3", "streams6", "rans"] {
            check(&mut rng, &Format::from_lengths(layout, &lengths));
        }
        let used = rng.usize(2..=1024);
        let lengths = data::lengths(&mut rng, used, 1024, 24);
        check(&mut rng, &Format::from_lengths("alias", &lengths));
        let words = canonical(&data::lengths(&mut rng, used.min(300), 1024, 32));
        let format = Format::Single(Single { words, lsb: rng.bool(), ones: rng.bool() });
        check(&mut rng, &format);
    }
}

#[test]
fn fse_distributions() {
    let mut rng = Rng::with_seed(2);
    let mut table = Box::new(FseTable::<u8, 256, 32768>::new(FseStates::Two));
    for _ in 0..100 {
        let log = rng.u32(5..=15);
        let alphabet = rng.usize(2..=256.min(1 << log));
        let counts = data::counts(&mut rng, alphabet);
        table.rebuild_from_counts(&counts, log).unwrap();
        let weights = table.weights().to_vec();
        assert_eq!(weights.iter().map(|weight| weight.abs()).sum::<i32>(), 1 << log);
        assert!(counts.iter().zip(&weights).all(|(&count, &weight)| (count == 0) == (weight == 0)));

        let mut header = [0; FseTable::<u8, 256, 32768>::MAX_HEADER_LEN];
        let len = table.write_header(&mut header).unwrap();
        assert_eq!(table.rebuild_from_header(&header), Ok(len));
        assert!(weights.starts_with(table.weights()));
        let states = 1 << rng.u32(..4);
        check(&mut rng, &Format::Fse { weights, states });
    }
}

#[test]
fn pivot_trees() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..80 {
        // Splitting a leaf in place keeps the depths in left-to-right order.
        let mut depths = vec![0];
        for _ in 0..rng.usize(..32) {
            let leaf = rng.usize(..depths.len());
            depths[leaf] += 1;
            depths.insert(leaf, depths[leaf]);
        }
        let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
        rng.shuffle(&mut bytes);
        let mut groups = Vec::new();
        for (index, &depth) in depths.iter().enumerate() {
            let spare = bytes.len() - (depths.len() - index - 1);
            let size = (rng.usize(..spare) >> rng.u32(..6)) + 1;
            groups.push((depth, bytes.split_off(bytes.len() - size)));
        }
        let keep = rng.bool() && !bytes.is_empty();
        let mut odds = vec![0; groups.len() - 1];
        for _ in 0..odds.len().min(4) {
            let fork = rng.usize(..odds.len()) >> rng.u32(..3);
            odds[fork] = rng.u16(1..4096) >> rng.u32(..8);
        }
        check(&mut rng, &Format::PivotFse { groups: groups.clone(), odds, keep });
        check(&mut rng, &Format::Pivot { groups, keep });
    }
}

#[test]
fn headers_carry_the_table() {
    let mut rng = Rng::with_seed(4);
    let mut huff = [(); 2].map(|()| HuffTable::new(HuffLayout::Streams6));
    let mut pivot = [PivotTable::new(), PivotTable::new()];
    for _ in 0..100 {
        let alphabet = rng.usize(2..=255);
        let counts = data::counts(&mut rng, alphabet);
        let mut header = [0; PivotTable::MAX_HEADER_LEN];

        huff[0].rebuild_from_counts(&counts, rng.u32(8..=11)).unwrap();
        let len = huff[0].write_header(&mut header[..HuffTable::MAX_HEADER_LEN]).unwrap();
        assert!(huff[1].rebuild_from_header(&header[..len - 1]).is_err());
        assert_eq!(huff[1].rebuild_from_header(&header), Ok(len));
        assert_eq!(huff[0].lengths(), huff[1].lengths());

        pivot[0]
            .rebuild_from_counts(&counts, [Unseen::Keep, Unseen::Reject][rng.usize(..2)])
            .unwrap();
        let len = pivot[0].write_header(&mut header).unwrap();
        assert!(pivot[1].rebuild_from_header(&header[..len - 1]).is_err());
        assert_eq!(pivot[1].rebuild_from_header(&header), Ok(len));
        assert_eq!(pivot[0], pivot[1]);
    }
}

/// A rebuild that fails leaves the table as it was.
#[test]
fn failed_rebuilds_change_nothing() {
    let mut rng = Rng::with_seed(5);
    let counts = data::counts(&mut rng, 100);
    let alphabet: Vec<u16> = (0..100).filter(|&symbol| counts[usize::from(symbol)] != 0).collect();
    let text: Vec<u8> = message(&mut rng, &alphabet, 500);

    macro_rules! check {
        ($table:expr, $limit:expr, $($attempt:ident($($more:expr),*)),*) => {{
            let mut table = $table;
            assert!(table.encode_to_vec(&text).is_err() && decode(&table, &[1; 99], 50).is_err());
            table.rebuild_from_counts(&counts, $limit).unwrap();
            let bytes = table.encode_to_vec(&text).unwrap();
            let mut failures = 0;
            for _ in 0..200 {
                let noise: Vec<u8> = (0..rng.usize(..60)).map(|_| rng.u8(..) >> rng.u8(..8)).collect();
                $(let mut copy = table.clone();
                if copy.$attempt(&noise $(, $more)*).is_err() {
                    failures += 1;
                    assert_eq!(decode(&copy, &bytes, text.len()).as_ref(), Ok(&text));
                    assert_eq!(copy.encode_to_vec(&text).as_ref(), Ok(&bytes));
                })*
            }
            assert!(failures > 50);
        }};
    }
    check!(
        HuffTable::new(HuffLayout::Huff0x4),
        11,
        rebuild_from_header(),
        rebuild_from_lengths(),
        rebuild_from_weights()
    );
    check!(<FseTable>::new(FseStates::Two), 11, rebuild_from_header(), rebuild_from_lengths(9));
    check!(PivotTable::new(), Unseen::Reject, rebuild_from_header());
    check!(Box::new(PivotFseTable::new()), Unseen::Reject, rebuild_from_header());
    check!(<AliasTable>::new(), 20, rebuild_from_lengths());
    check!(
        SingleTable::<hufftab::bits::Msb, u8, 256, TwoLevel<256, 400>>::new(Incomplete::Allow),
        9,
        rebuild_from_lengths()
    );
}

#[test]
fn a_table_for_decoding_only_refuses_to_encode() {
    let mut huff = HuffTable::new(HuffLayout::Huff0x1);
    let mut fse = <FseTable>::new(FseStates::Two);
    huff.rebuild_from_counts(&[1, 2, 3], 11).unwrap();
    fse.rebuild_from_counts(&[1, 2, 3], 5).unwrap();
    let bytes = [huff.encode_to_vec(&[2, 0, 1]).unwrap(), fse.encode_to_vec(&[2, 0, 1]).unwrap()];
    huff.set_decode_only(true);
    fse.set_decode_only(true);
    huff.rebuild_from_counts(&[1, 2, 3], 11).unwrap();
    fse.rebuild_from_counts(&[1, 2, 3], 5).unwrap();
    for (table, bytes) in [&huff as &dyn Encode<Symbol = u8>, &fse].into_iter().zip(bytes) {
        assert_eq!(decode(table, &bytes, 3), Ok(vec![2, 0, 1]));
        assert_eq!(table.encode_to_vec(&[2]), Err(hufftab::EncodeError::NoCode));
    }
    assert!(hufftab::fse::EncoderState::new(&fse, 2).is_err());
}
