//! Every dynamic builder. Whatever it accepts must round-trip, and decode anything safely.

#![no_main]

use hufftab::bits::{Lsb, Msb, Order, Padding};
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab::{BuildError, EncodeError};
use hufftab_tests::{HUFF_LAYOUTS, decode};

fn exercise<T>(table: &impl Encode<Symbol = u8>, built: Result<T, BuildError>, data: &[u8]) {
    _ = decode(table, data, 2 * data.len());
    if built.is_err() {
        return;
    }
    let is_known = |byte: &u8| {
        !matches!(table.encode(&[*byte; 8], &mut [0; 400]), Err(EncodeError::UnknownSymbol(_)))
    };
    let symbols: Vec<u8> = data.iter().take(300).copied().filter(is_known).collect();
    match table.encode_to_vec(&symbols) {
        Ok(bytes) => assert_eq!(decode(table, &bytes, symbols.len()), Ok(symbols)),
        Err(error) => assert_eq!(error, EncodeError::TooFewSymbols),
    }
}

fn single<O: Order, L: Lookup<u8>>(
    [source, option]: [usize; 2],
    spec: &[u8],
    counts: &[u64],
    data: &[u8],
) {
    let mut table = SingleTable::<O, u8, 200, L>::new(
        [Incomplete::Allow, Incomplete::Reject, Incomplete::Deflate, Incomplete::Brotli]
            [option % 4],
    );
    table.set_padding([Padding::Zeros, Padding::Ones][option / 4 % 2]);
    table
        .set_assign([Assign::ShortestFirst, Assign::LongestFirst, Assign::InOrder][source / 4 % 3]);
    let code = |&[symbol, low, high, len]: &[u8; 4]| {
        Codeword::new(symbol.into(), u16::from_le_bytes([low, high]).into(), len)
    };
    let built = match (source % 4, spec.split_first_chunk()) {
        (0, _) => table.rebuild_from_counts(counts, option as u32 / 4),
        (1, _) => {
            table.rebuild_from_codes(&spec.as_chunks().0.iter().map(code).collect::<Vec<_>>())
        }
        (2, Some((counts, symbols))) => table.rebuild_from_dht(counts, symbols),
        _ => table.rebuild_from_lengths(spec),
    };
    exercise(&table, built, data);
    for &bytes in data.as_chunks().0 {
        let window = u64::from_le_bytes(bytes);
        let own = table.lookup(window).map(|(symbol, len)| (symbol.into(), len));
        assert_eq!(table.table().lookup(window), own);
    }
    let mut out = vec![0; table.max_decoded_len(data.len())];
    _ = table.resumable_padded().feed(data, &mut out);
    _ = table.decode_padded(data, &mut out);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [kind, source, option, len, rest @ ..] = data else { return };
    let [kind, source, option, len] = [kind, source, option, len].map(|&byte| usize::from(byte));
    let (spec, data) = rest.split_at(rest.len().min(len + source / 128 * 256));
    let counts: Vec<u64> = spec.iter().map(|&byte| u64::from(byte % 4) << (byte / 4)).collect();
    match kind % 8 {
        0 => {
            let mut table = HuffTable::new(HUFF_LAYOUTS[kind / 8 % HUFF_LAYOUTS.len()].0);
            table.set_lookup([HuffLookup::Flat, HuffLookup::Multi][option % 2]);
            let built = match source % 4 {
                0 => table.rebuild_from_counts(&counts, option as u32 / 16),
                1 => table.rebuild_from_lengths(spec),
                2 => table.rebuild_from_weights(spec),
                _ => table.rebuild_from_header(spec).map(drop),
            };
            exercise(&table, built, data);
            let mut header = [0; HuffTable::MAX_HEADER_LEN];
            let lengths = *table.lengths();
            if let Ok(len) = table.write_header(&mut header) {
                assert_eq!(
                    (table.rebuild_from_header(&header), table.lengths()),
                    (Ok(len), &lengths)
                );
            }
        }
        1 => {
            let mut table = FseTable::<u8, 200, 32768>::new(
                [FseStates::One, FseStates::Two, FseStates::Four, FseStates::Eight][kind / 8 % 4],
            );
            let built = match source % 4 {
                0 => table.rebuild_from_counts(&counts, option as u32 / 8),
                1 => table.rebuild_from_lengths(spec, option as u32 / 8),
                2 => table.rebuild_from_weights(
                    &spec
                        .iter()
                        .map(|&byte| i32::from(byte as i8) << (option % 32))
                        .collect::<Vec<_>>(),
                ),
                _ => table.rebuild_from_header(spec).map(drop),
            };
            exercise(&table, built, data);
        }
        2 => {
            let mut table = PivotTable::new();
            let unseen = [Unseen::Keep, Unseen::Reject][option % 2];
            let groups: Vec<_> = spec
                .split(|&byte| byte == 0xff)
                .filter_map(<[u8]>::split_first)
                .map(|(&depth, symbols)| (depth, symbols))
                .collect();
            let built = match source % 3 {
                0 => table.rebuild_from_counts(&counts, unseen),
                1 => table.rebuild_from_groups(&groups, unseen),
                _ => table.rebuild_from_header(spec).map(drop),
            };
            exercise(&table, built, data);
        }
        3 => {
            let mut table = <AliasTable>::new();
            let built = if source % 2 == 0 {
                table.rebuild_from_counts(&counts, option as u32 / 8)
            } else {
                table.rebuild_from_lengths(spec)
            };
            exercise(&table, built, data);
        }
        4 if option % 2 == 0 => {
            single::<Lsb, ForValues<16, 300>>([source, option], spec, &counts, data)
        }
        4 => single::<Msb, TwoLevel<16, 300>>([source, option], spec, &counts, data),
        5 => single::<Lsb, Multi>([source, option], spec, &counts, data),
        6 => single::<Msb, Multi<u8, Compare>>([source, option], spec, &counts, data),
        _ => single::<Lsb, Compare<u8, 100>>([source, option], spec, &counts, data),
    }
});
