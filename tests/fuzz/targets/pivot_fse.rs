//! `pivot_fse` with any tree and odds, against the reference decoder, and its header and search.

#![no_main]

use hufftab::dynamic::{PivotFseTable, PivotTable, Unseen, count_bytes};
use hufftab::prelude::*;
use hufftab_tests::data::convert;
use hufftab_tests::reference::Format;
use hufftab_tests::{decode, on_every_path};

fn round_trip(table: &impl Encode<Symbol = u8>, symbols: &[u8]) -> Vec<u8> {
    let bytes = table.encode_to_vec(symbols).unwrap();
    assert_eq!(table.encoded_len(symbols), Ok(bytes.len()));
    assert_eq!(table.encode(symbols, &mut vec![0; bytes.len()]), Ok(bytes.len()));
    assert_eq!(decode(table, &bytes, symbols.len()).as_deref(), Ok(symbols));
    bytes
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[source, stretch, odds @ ..], data)) = data.split_first_chunk::<12>() else {
        return;
    };
    let mut table = Box::new(PivotFseTable::new());
    // Enough for a second block, now and then.
    let symbols = data.repeat(if stretch == 255 { 17_000 / data.len().max(1) } else { 1 });
    match source % 8 {
        0 => {
            _ = table.rebuild_from_header(data);
            _ = decode(&table, data, usize::from(stretch) << (source / 32));
        }
        1 if !data.is_empty() => {
            let mut quick = PivotTable::new();
            quick.rebuild_quickly(&count_bytes(data), Unseen::Reject).unwrap();
            table.rebuild_from_counts(&count_bytes(data), Unseen::Reject).unwrap();
            round_trip(&quick, &symbols);
            round_trip(&table, &symbols);
        }
        _ => {
            let leaves = [(1, 0..1), (3, 1..2), (3, 2..3), (3, 4..9), (4, 16..200), (4, 200..201)];
            let groups: Vec<(u8, Vec<u8>)> =
                leaves.map(|(depth, bytes)| (depth, bytes.collect())).into();
            let odds: Vec<_> = odds
                .as_chunks()
                .0
                .iter()
                .map(|&pair| u16::from_le_bytes(pair))
                .map(|odds| (odds % 8192).saturating_sub(4096))
                .collect();
            let borrowed: Vec<_> =
                groups.iter().map(|(depth, bytes)| (*depth, &bytes[..])).collect();
            if table.rebuild_from_groups(&borrowed, &odds, Unseen::Keep).is_err() {
                return;
            }
            let format = Format::PivotFse { groups, odds, keep: true };
            let mut bytes = Vec::new();
            on_every_path(|| bytes = round_trip(&table, &symbols));
            assert_eq!(format.decode(&bytes, symbols.len()), Some(convert(&symbols)));
            if let Some(byte) = bytes.get_mut(usize::from(stretch)) {
                *byte ^= source;
            }
            for (src, len) in
                [(&bytes[..], symbols.len()), (data, usize::from(stretch) << (source / 32))]
            {
                if let (Ok(found), Some(expected)) =
                    (decode(&table, src, len), format.decode(src, len))
                {
                    assert_eq!(convert::<u8, u16>(&found), expected);
                }
            }
        }
    }
});
