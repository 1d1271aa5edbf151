//! Format version 1. If this fails, stored data no longer decodes: fix the code, never the vectors.

use hufftab::{Encode, Symbol};
use hufftab_tests::data::{convert, unhex};
use hufftab_tests::{Case, decode, for_each_table, on_every_path};

#[test]
fn every_vector_encodes_and_decodes() {
    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        let rows = include_str!("../../golden/vectors.tsv")
            .lines()
            .map(|line| line.split('\t').collect::<Vec<_>>());
        let rows: Vec<_> = rows.filter(|row| row[0] == case.name).collect();
        assert!(rows.len() >= 4, "{} has no vectors", case.name);
        for row in rows {
            assert_eq!(row[1], format!("{:#018x}", case.fingerprint), "{}", case.name);
            let wide: Vec<u16> = unhex(row[2])
                .chunks(size_of::<S>())
                .map(|bytes| bytes.iter().fold(0, |symbol, &byte| symbol << 8 | u16::from(byte)))
                .collect();
            let symbols = convert::<u16, S>(&wide);
            let bytes = unhex(row[3]);
            assert_eq!(case.format.decode(&bytes, wide.len()), Some(wide), "{}", case.name);
            on_every_path(|| {
                assert_eq!(table.encode_to_vec(&symbols).as_ref(), Ok(&bytes), "{}", case.name);
                assert_eq!(
                    decode(table, &bytes, symbols.len()).as_ref(),
                    Ok(&symbols),
                    "{}",
                    case.name
                );
            });
        }
    }
    for_each_table!(golden, check);
}

/// The builders run on the target here, where the tables above were compiled on the host.
#[test]
fn dynamic_tables_derive_the_same_codes() {
    use hufftab::dynamic::*;
    use hufftab_tests::golden::{FseTwo, Huff0One};

    let sample = include_bytes!("../../golden/sample.txt");
    let mut counts = count_bytes(sample);
    let every_byte = (0..=u8::MAX).collect::<Vec<_>>();
    let mut huff = HuffTable::new(HuffLayout::Huff0x1);
    let mut fse = <FseTable>::new(FseStates::Two);
    let mut pivot = PivotTable::new();
    pivot.rebuild_from_counts(&counts, Unseen::Keep).unwrap();
    keep_unseen(&mut counts);
    huff.rebuild_from_counts(&counts, 11).unwrap();
    fse.rebuild_from_counts(&counts, 11).unwrap();
    assert_eq!(huff.encode_to_vec(&every_byte), Huff0One.encode_to_vec(&every_byte));
    assert_eq!(fse.encode_to_vec(&every_byte), FseTwo.encode_to_vec(&every_byte));

    let mut header = [0; PivotTable::MAX_HEADER_LEN];
    let len = pivot.write_header(&mut header).unwrap();
    assert_eq!(header[..len], unhex(include_str!("../../golden/pivot-header.hex").trim()));
}
