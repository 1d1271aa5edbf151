//! Building codes, from the plainest counts to the most extreme.

use fastrand::Rng;
use hufftab::BuildError;
use hufftab::bits::{BitReader, Lsb, Msb, Padding};
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab_tests::{data, decode};
use std::collections::HashMap;

/// The least cost, by trying every number of leaves at every depth. `counts` is in falling order.
fn least_cost(
    counts: &[u64],
    nodes: usize,
    depths: u32,
    known: &mut HashMap<(usize, usize, u32), Option<u128>>,
) -> Option<u128> {
    if counts.is_empty() {
        return Some(0);
    }
    if nodes == 0 || depths == 0 {
        return None;
    }
    let key = (counts.len(), nodes, depths);
    let nodes = (2 * nodes).min(counts.len());
    if let Some(&cost) = known.get(&key) {
        return cost;
    }
    let below = (0..=nodes)
        .filter_map(|leaves| least_cost(&counts[leaves..], nodes - leaves, depths - 1, known))
        .min();
    let cost =
        below.map(|below| below + counts.iter().map(|&count| u128::from(count)).sum::<u128>());
    known.insert(key, cost);
    cost
}

fn assert_optimal(counts: &[u64], max_len: u32, padding: Padding) {
    let mut table = SingleTable::<Msb, u8, 64, Compare>::new(Incomplete::Reject);
    table.set_padding(padding);
    table.rebuild_from_counts(counts, max_len).unwrap();
    let lens: Vec<u32> =
        (0..counts.len() as u8).map(|symbol| table.code_len(symbol).map_or(0, u32::from)).collect();
    let used = || lens.iter().filter(|&&len| len != 0);
    assert!(used().all(|&len| len <= max_len));
    // Padding with ones leaves some of the code space free, as a symbol that never occurs would.
    assert_eq!(
        used().map(|len| 1u64 << (32 - len)).sum::<u64>() == 1 << 32,
        padding == Padding::Zeros
    );

    let mut sorted: Vec<u64> = counts
        .iter()
        .copied()
        .filter(|&count| count != 0)
        .chain((padding == Padding::Ones).then_some(0))
        .collect();
    sorted.sort_unstable_by(|a, b| b.cmp(a));
    let cost =
        counts.iter().zip(&lens).map(|(&count, &len)| u128::from(count) * u128::from(len)).sum();
    assert_eq!(
        Some(cost),
        least_cost(&sorted, 1, max_len, &mut HashMap::new()),
        "{counts:?} within {max_len}"
    );
}

#[test]
fn limited_codes_are_optimal() {
    assert_optimal(&[100, 10, 1, 1], 2, Padding::Zeros);
    for start in [(1, 1), (2, 1)] {
        let series: Vec<u64> = std::iter::successors(Some(start), |&(a, b)| Some((b, a + b)))
            .map(|pair| pair.0)
            .take(36)
            .collect();
        for (len, least) in [(3, 2), (8, 3), (13, 4), (36, 6)] {
            (least..=32)
                .for_each(|max_len| assert_optimal(&series[..len], max_len, Padding::Zeros));
        }
    }
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let alphabet = rng.usize(2..32);
        assert_optimal(
            &data::counts(&mut rng, alphabet),
            rng.u32(5..14),
            [Padding::Zeros, Padding::Ones][rng.usize(..2)],
        );
    }
}

#[test]
fn ties_favour_lower_symbols() {
    let mut table = HuffTable::new(HuffLayout::Streams3);
    table.rebuild_from_counts(&[7; 5], 11).unwrap();
    assert_eq!(table.lengths()[..5], [2, 2, 2, 3, 3]);
    table.rebuild_from_counts(&[2, 2, 1, 1], 11).unwrap();
    assert_eq!(table.lengths()[..4], [2, 2, 2, 2]);
}

#[test]
fn impossible_codes_name_the_cause() {
    let mut table = HuffTable::new(HuffLayout::Huff0x4);
    assert_eq!(table.rebuild_from_counts(&[0; 9], 11), Err(BuildError::NoSymbols));
    assert_eq!(
        table.rebuild_from_counts(&[1; 9], 3),
        Err(BuildError::LimitTooSmall { symbols: 9, least: 4 })
    );
    assert_eq!(
        table.rebuild_from_counts(&[1; 257], 11),
        Err(BuildError::AlphabetTooLarge { limit: 256 })
    );
    assert_eq!(
        table.rebuild_from_lengths(&[1, 1, 2]),
        Err(BuildError::OverSubscribed { by: 1, len: 2 })
    );
    assert_eq!(
        table.rebuild_from_lengths(&[1, 3]),
        Err(BuildError::UnderSubscribed { by: 3, len: 3 })
    );
    let mut fse = <FseTable>::new(FseStates::Two);
    assert_eq!(fse.rebuild_from_counts(&[], 9), Err(BuildError::NoSymbols));
    assert_eq!(
        fse.rebuild_from_counts(&[1; 33], 5),
        Err(BuildError::LimitTooSmall { symbols: 33, least: 6 })
    );
    assert_eq!(
        PivotTable::new().rebuild_from_counts(&[0], Unseen::Keep),
        Err(BuildError::NoSymbols)
    );
    let clash = [Codeword::new(4, 0b101, 3), Codeword::new(9, 0b10, 2)];
    assert_eq!(
        SingleTable::<Msb>::new(Incomplete::Allow).rebuild_from_codes(&clash),
        Err(BuildError::PrefixClash { prefix: 9, other: 4 })
    );
}

/// hufftab's own layouts are covered by the `Lone` tables of the spread.
#[test]
fn one_symbol_follows_each_format() {
    let error = HuffTable::new(HuffLayout::Huff0x1).rebuild_from_counts(&[0, 5], 11).unwrap_err();
    assert!(error.to_string().contains("use RLE"));

    let bits_spent = |rule| {
        let mut table = SingleTable::<Lsb, u8, 256, Multi>::new(rule);
        let mut reader = BitReader::new(&[0]);
        table.rebuild_from_lengths(&[0, 0, 1])?;
        assert_eq!(table.decode_symbol(&mut reader), Ok(2));
        assert_eq!(decode(&table, &table.encode_to_vec(&[2; 99]).unwrap(), 99), Ok(vec![2; 99]));
        Ok(8 - reader.bits_left())
    };
    let rules = [Incomplete::Deflate, Incomplete::Brotli, Incomplete::Reject];
    assert_eq!(
        rules.map(bits_spent),
        [Ok(1), Ok(0), Err(BuildError::UnderSubscribed { by: 1, len: 1 })]
    );

    let mut fse = <FseTable>::new(FseStates::Two);
    fse.rebuild_from_counts(&[0, 0, 5], 11).unwrap();
    assert_eq!((fse.accuracy_log(), fse.encode_to_vec(&[2; 999])), (0, Ok(vec![1])));
    assert_eq!(decode(&fse, &[1], 999), Ok(vec![2; 999]));
}

#[test]
fn nothing_overflows() {
    assert_optimal(&[u64::MAX, u64::MAX - 1, u64::MAX, 1, u64::MAX / 2, 3], 4, Padding::Zeros);
    let mut huff = HuffTable::new(HuffLayout::Huff0x4);
    let mut fse = <FseTable>::new(FseStates::Two);
    let mut pivot = PivotTable::new();
    huff.rebuild_from_counts(&[u64::MAX; 256], 11).unwrap();
    fse.rebuild_from_counts(&[u64::MAX; 256], 9).unwrap();
    pivot.rebuild_from_counts(&[u64::MAX; 256], Unseen::Reject).unwrap();
    assert_eq!((huff.lengths(), fse.weights()), (&[8; 256], &[2; 256][..]));
    assert_eq!(pivot.encode_to_vec(b"verbatim"), Ok(b"verbatim".to_vec()));

    let largest = || {
        let counts = vec![u64::MAX; 1 << 16];
        let symbols = [0, 0xffff, 0x1234];
        let mut single = Box::new(SingleTable::<Msb, u16, 65536, TwoLevel<1024, 70_000>>::new(
            Incomplete::Reject,
        ));
        single.rebuild_from_counts(&counts, 32).unwrap();
        assert_eq!(single.encode_to_vec(&symbols), Ok(vec![0, 0, 0xff, 0xff, 0x12, 0x34]));
        assert_eq!(decode(&*single, &[0, 0, 0xff, 0xff, 0x12, 0x34], 3), Ok(symbols.to_vec()));
        let mut alias = Box::new(AliasTable::<u16, 65536>::new());
        alias.rebuild_from_counts(&counts, 24).unwrap();
        assert_eq!(
            decode(&*alias, &alias.encode_to_vec(&symbols).unwrap(), 3),
            Ok(symbols.to_vec())
        );
    };
    // WebAssembly has no threads, and `.ci/wasm` gives its one stack this size.
    if cfg!(target_family = "wasm") {
        return largest();
    }
    std::thread::Builder::new().stack_size(64 << 20).spawn(largest).unwrap().join().unwrap();
}

#[test]
fn every_used_symbol_keeps_a_cell() {
    let mut table = Box::new(FseTable::<u16, 4000, 2048>::new(FseStates::Two));
    let uneven: Vec<u64> = (0..32).map(|symbol| 1 << symbol).collect();
    let sparse: Vec<u64> = (0..4000).map(|symbol| u64::from(symbol % 63 == 0)).collect();
    let dominated: Vec<u64> = [999_900].into_iter().chain([1; 100]).collect();
    for (counts, log) in [(uneven, 5), (sparse, 6), (dominated, 11)] {
        table.rebuild_from_counts(&counts, log).unwrap();
        assert_eq!(table.weights().iter().map(|weight| weight.abs()).sum::<i32>(), 1 << log);
        let used: Vec<u16> = (0..)
            .zip(&counts)
            .filter(|(_, count)| **count != 0)
            .map(|(symbol, _)| symbol)
            .collect();
        assert_eq!(decode(&*table, &table.encode_to_vec(&used).unwrap(), used.len()), Ok(used));
    }
    assert_eq!(table.weights()[..3], [1948, -1, -1]);
}

#[test]
fn a_huffman_code_as_fse_costs_the_same_bits() {
    let mut rng = Rng::with_seed(2);
    let lengths = data::lengths(&mut rng, 40, 40, 11);
    let mut table = <FseTable>::new(FseStates::One);
    table.rebuild_from_lengths(&lengths, 11).unwrap();
    let symbols: Vec<u8> = (0..5000).map(|_| rng.u8(..40)).collect();
    // The last symbol travels in the first state, and the end mark takes a bit.
    let bits: usize =
        symbols[..4999].iter().map(|&symbol| usize::from(lengths[usize::from(symbol)])).sum();
    assert_eq!(table.encode_to_vec(&symbols).unwrap().len(), (bits + 11 + 1).div_ceil(8));
}

/// Package-merge as `docs/formats/README.md` words it, with every item listing its symbols.
fn plain_package_merge(counts: &[u64], max_len: u32, has_phantom: bool) -> Vec<u8> {
    let mut leaves: Vec<(u128, Vec<usize>)> =
        (0..counts.len()).rev().map(|symbol| (counts[symbol].into(), vec![symbol])).collect();
    leaves.retain(|leaf| leaf.0 != 0);
    leaves.extend(has_phantom.then_some((0, Vec::new())));
    let mut list: Vec<(u128, Vec<usize>)> = Vec::new();
    for _ in 0..max_len {
        let packages = list
            .chunks_exact(2)
            .map(|two| (two[0].0 + two[1].0, [&two[0].1[..], &two[1].1].concat()));
        list = leaves.iter().cloned().chain(packages).collect();
        list.sort_by_key(|item| item.0);
    }
    let mut lengths = vec![0; counts.len()];
    list[..2 * leaves.len() - 2]
        .iter()
        .flat_map(|item| &item.1)
        .for_each(|&symbol| lengths[symbol] += 1);
    lengths
}

/// The alphabets, limits and counts lie on both sides of what the builder for small ones takes.
#[test]
fn lengths_are_those_of_plain_package_merge() {
    use hufftab_core::optimal::{self, AllOnes};

    let mut rng = Rng::with_seed(14);
    for round in 0..1500 {
        let alphabet = if round % 10 == 0 { rng.usize(280..300) } else { rng.usize(2..40) };
        let mut counts = data::counts(&mut rng, alphabet);
        match round % 7 {
            0 => counts.iter_mut().for_each(|count| *count = 1 << (*count % 5)),
            1 => counts.iter_mut().for_each(|count| *count = 1 + *count % 3),
            2 => counts.iter_mut().for_each(|count| *count <<= rng.u32(20..40)),
            _ => {}
        }
        let max_len = rng.u32(alphabet.ilog2() + 1..=18);
        let has_phantom = rng.bool();
        let all_ones = if has_phantom { AllOnes::Free } else { AllOnes::Assigned };
        let mut lengths = vec![0; alphabet];
        optimal::lengths(&counts, max_len, all_ones, &mut lengths, &mut vec![0; alphabet]).unwrap();
        assert_eq!(lengths, plain_package_merge(&counts, max_len, has_phantom), "{counts:?}");
    }
}
