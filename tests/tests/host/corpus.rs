//! Other people's files and vectors.

use crate::formats::{gunzip, gzip, unzstd, zstd};
use crate::libzstd::{exchange_fse, exchange_huff0};
use hufftab::bits::{BitReader, BitWriter, Msb, Padding};
use hufftab::dynamic::{FseStates, FseTable, PivotFseTable, PivotTable, Unseen, count_bytes};
use hufftab::prelude::*;
use hufftab::presets::*;
use hufftab_gen::__private::Code;
use hufftab_gen::{Layout, Source, Spec, TableSpec};
use hufftab_peers::libzstd::{Counts, HuffEncoder, Streams};
use hufftab_tests::data::{hex, unhex};
use hufftab_tests::{decode, shared};
use sha2::{Digest, Sha256};

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn zstd_predefined_tables() {
    let tables = [
        ("literal_length", &ZstdLiteralLength as &dyn Fse<Symbol = u8>),
        ("match_length", &ZstdMatchLength),
        ("offset", &ZstdOffset),
    ];
    let mut ours: Vec<Vec<String>> = Vec::new();
    for (name, table) in tables {
        for state in 0..1 << table.accuracy_log() {
            let cell = table.__decoder().cell(state);
            ours.push(
                [
                    name.into(),
                    state.to_string(),
                    cell.symbol.to_string(),
                    cell.bits.to_string(),
                    cell.base.to_string(),
                ]
                .into(),
            );
        }
    }
    assert_eq!(ours, shared::rows("vectors/zstd-predefined-tables.tsv"));
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn zstd_frames() {
    let rows = shared::rows("vectors/zstd/valid/expected.tsv");
    assert_eq!(rows.len() + 1, shared::files("vectors/zstd/valid").len());
    for row in rows {
        let data = unzstd(&shared::read(&format!("vectors/zstd/valid/{}", row[0])))
            .unwrap_or_else(|error| panic!("{}: {error}", row[0]));
        assert_eq!([data.len().to_string(), hex(&Sha256::digest(data))], row[1..], "{}", row[0]);
    }
    for (name, frame) in shared::files("vectors/zstd/invalid") {
        assert!(unzstd(&frame).is_err(), "{name}");
    }
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn a_frame_with_256_codes_of_8_bits() {
    let frame = shared::read("cases/256-codes-of-8-bits.zst");
    assert_eq!(unzstd(&frame), Ok(zstd::decode_all(&frame[..]).unwrap()));
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn the_ends_of_gzip_alphabets_and_files() {
    let case = |name: &str| shared::read(&format!("cases/{name}.gz"));
    assert_eq!(gunzip(&case("32-distance-codes")), Ok(b"aaaa".into()));
    assert!(gunzip(&case("288-literal-codes")).unwrap_err().contains("more than 286"));

    let member = case("trailing-bytes");
    let mut ours = Vec::new();
    let mut theirs = [0; 999];
    let error = hufftab_peers::examples::gunzip(&member, &mut ours).unwrap_err();
    assert!(error.contains("trailing bytes"), "{error}");
    let len = libdeflater::Decompressor::new().gzip_decompress(&member, &mut theirs).unwrap();
    assert!(len > 0 && ours == theirs[..len]);
}

/// The string of bits that `symbol` is encoded as.
fn codeword(table: &impl EncodeSymbol<Symbol = u8, Order = Msb>, symbol: u8) -> String {
    let mut bytes = [0; 4];
    let mut writer = BitWriter::new(&mut bytes);
    table.encode_symbol(symbol, &mut writer).unwrap();
    writer.finish(Padding::Zeros).unwrap();
    let mut reader = BitReader::new(&bytes);
    assert_eq!(table.decode_symbol(&mut reader), Ok(symbol));
    format!("{:032b}", u32::from_be_bytes(bytes))[..32 - reader.bits_left() as usize].into()
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn hpack_code_and_strings() {
    let code: Vec<_> =
        shared::rows("vectors/hpack-code.tsv").into_iter().map(|row| row[2].clone()).collect();
    assert_eq!(
        (0..=u8::MAX).map(|symbol| codeword(&Hpack, symbol)).collect::<Vec<_>>(),
        code[..256]
    );

    fn decode(table: &impl DecodePadded<Symbol = u8>, src: &[u8]) -> Vec<u8> {
        let mut out = vec![0; table.max_decoded_len(src.len())];
        let len = table.decode_padded(src, &mut out).unwrap();
        out[..len].into()
    }
    let rows = shared::rows("vectors/hpack-strings.tsv");
    assert!(rows.len() > 2000);
    for row in rows {
        let packed = unhex(&row[0]);
        let text = unhex(&row[1]);
        assert_eq!(
            [
                decode(&Hpack, &packed),
                decode(&HpackCompare, &packed),
                decode(&HpackStateMachine, &packed)
            ],
            [&text[..]; 3]
        );
        assert_eq!(Hpack.encode_to_vec(&text), Ok(packed));
    }
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn jpeg_standard_tables() {
    let fingerprint = |row: Vec<String>| {
        let [counts, symbols] = [&row[1], &row[2]]
            .map(|list| list.split(',').map(|number| number.parse().unwrap()).collect::<Vec<u8>>());
        let spec =
            TableSpec::huff("Table", Source::Dht { counts: counts.try_into().unwrap(), symbols });
        let spec = spec.padding(Padding::Ones).incomplete(hufftab_gen::Incomplete::Allow);
        Spec::new().table(spec).compile(&|_, _| {}).unwrap()[0].code.fingerprint()
    };
    let expected: Vec<u64> =
        shared::rows("vectors/jpeg-annex-k.tsv").into_iter().map(fingerprint).collect();
    assert_eq!(
        expected,
        [
            JpegLumaDc::FINGERPRINT,
            JpegLumaAc::FINGERPRINT,
            JpegChromaDc::FINGERPRINT,
            JpegChromaAc::FINGERPRINT
        ]
    );
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn bulk_files_with_the_peers() {
    for (name, data) in shared::files("corpus/bulk") {
        for level in [3, 19] {
            assert!(unzstd(&zstd(&data, level, &[])).unwrap() == data, "{name}");
        }
        assert!(gunzip(&gzip(&data, 6)).unwrap() == data, "{name}");
        for block in data.chunks(128 << 10) {
            exchange_huff0(block);
            exchange_fse(block, 11);
        }
    }
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn pivot_is_within_one_percent_of_huff0() {
    for (name, data) in shared::files("corpus/bulk") {
        let data = &data[..data.len().min(128 << 10)];
        let spec = TableSpec::huff("Table", Source::Counts(count_bytes(data).into()))
            .layout(Layout::Pivot);
        let Code::Pivot(code) = Spec::new().table(spec).compile(&|_, _| {}).unwrap().remove(0).code
        else {
            panic!("it is a pivot table")
        };
        let mut table = PivotTable::new();
        let groups = code.tree.groups().map(|group| (group.depth, group.symbols));
        table.rebuild_from_groups(&groups.collect::<Vec<_>>(), Unseen::Reject).unwrap();
        let ours = table.encode_to_vec(data).unwrap();
        let theirs =
            HuffEncoder::new(&Counts::of(data)).encode_to_vec(Streams::Four, data).unwrap();
        assert!(decode(&table, &ours, data.len()).unwrap() == data, "{name}");
        assert!(
            100 * ours.len() <= 101 * theirs.len(),
            "{name}: {} against {}",
            ours.len(),
            theirs.len()
        );
    }
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn pivot_fse_is_within_two_percent_of_fse() {
    for (name, data) in shared::files("corpus/skewed") {
        let counts = count_bytes(&data);
        let spec = TableSpec::huff("Table", Source::Counts(counts.into())).layout(Layout::PivotFse);
        let Code::Pivot(code) = Spec::new().table(spec).compile(&|_, _| {}).unwrap().remove(0).code
        else {
            panic!("it is a pivot table")
        };
        let groups: Vec<_> = code.tree.groups().map(|group| (group.depth, group.symbols)).collect();
        let mut table = PivotFseTable::new();
        let mut fse = <FseTable>::new(FseStates::Eight);
        table.rebuild_from_groups(&groups, code.odds.list(), Unseen::Reject).unwrap();
        fse.rebuild_from_counts(&counts, 11).unwrap();
        let packed = table.encode_to_vec(&data).unwrap();
        assert!(decode(&table, &packed, data.len()).unwrap() == data, "{name}");
        assert!(100 * packed.len() <= 102 * fse.encoded_len(&data).unwrap(), "{name}");
    }
}
