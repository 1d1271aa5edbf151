//! The entropy stage of baseline JPEG files, decoded and encoded again.

use hufftab::bits::{BitReader, BitWriter, Msb, Padding};
use hufftab::dynamic::{Incomplete, SingleTable};
use hufftab::jpeg;
use hufftab::prelude::*;
use hufftab::presets::{JpegChromaAc, JpegChromaDc, JpegLumaAc, JpegLumaDc};
use hufftab_core::compat::take;
use hufftab_peers::examples;
use hufftab_tests::shared;
use std::collections::HashMap;

/// What the headers say of the one scan.
#[derive(Default)]
struct Scan<'a> {
    /// By the byte that names them: AC or not, then their number.
    tables: HashMap<u8, SingleTable<Msb>>,
    /// For each block of a unit, its DC and AC table.
    blocks: Vec<[u8; 2]>,
    units: usize,
    restart_interval: Option<usize>,
    data: &'a [u8],
}

fn read_headers(file: &[u8]) -> Scan<'_> {
    let number = |bytes: &[u8]| usize::from(u16::from_be_bytes([bytes[0], bytes[1]]));
    let mut scan = Scan::default();
    let mut rest = &file[2..];
    let mut sampling = Vec::new();
    loop {
        let marker = rest[1];
        let mut body = &rest[4..2 + number(&rest[2..])];
        rest = &rest[4 + body.len()..];
        match marker {
            0xc0 => {
                sampling = body[6..]
                    .chunks(3)
                    .map(|component| [component[1] >> 4, component[1] & 15].map(usize::from))
                    .collect();
                scan.units = number(&body[3..]).div_ceil(8 * sampling[0][0])
                    * number(&body[1..]).div_ceil(8 * sampling[0][1]);
            }
            0xc4 => {
                while let Some(&[name]) = take(&mut body, 1) {
                    let counts: &[u8; 16] = take(&mut body, 16).unwrap().try_into().unwrap();
                    let symbols =
                        take(&mut body, counts.iter().map(|&count| usize::from(count)).sum())
                            .unwrap();
                    scan.tables
                        .entry(name)
                        .or_insert(SingleTable::new(Incomplete::Allow))
                        .rebuild_from_dht(counts, symbols)
                        .unwrap();
                }
            }
            0xdd => scan.restart_interval = Some(number(body)),
            0xda => {
                for (component, [across, down]) in body[1..].chunks(2).zip(sampling) {
                    scan.blocks
                        .extend(vec![[component[1] >> 4, 0x10 | component[1] & 15]; across * down]);
                }
                return Scan { data: rest, ..scan };
            }
            _ => {}
        }
    }
}

/// Reads a coefficient's symbol and bits, writes them again, and returns the symbol.
type Copy<'a> = dyn Fn(u8, &mut BitReader<'_, Msb>, &mut BitWriter<'_, Msb>) -> u8 + 'a;

fn copy(
    table: &impl EncodeSymbol<Order = Msb>,
    reader: &mut BitReader<'_, Msb>,
    writer: &mut BitWriter<'_, Msb>,
) -> u8 {
    reader.refill();
    let symbol = table.decode_symbol(reader).unwrap();
    let bits = symbol.into() as u32 & 15;
    table.encode_symbol(symbol, writer).unwrap();
    writer.write_bits(reader.read_bits(bits).unwrap(), bits).unwrap();
    symbol.into() as u8
}

fn transcode(scan: &Scan<'_>, copy: &Copy<'_>) {
    let mut rest = scan.data;
    let mut units = scan.units;
    while units > 0 {
        let mut data = vec![0; rest.len()];
        let mut again = vec![0; rest.len()];
        let segment = jpeg::unstuff(rest, &mut data).unwrap();
        let mut reader = BitReader::new(&data[..segment.written]);
        let mut writer = BitWriter::new(&mut again);
        let in_segment = scan.restart_interval.unwrap_or(units).min(units);
        for &[dc, ac] in (0..in_segment).flat_map(|_| &scan.blocks) {
            copy(dc, &mut reader, &mut writer);
            let mut coefficients = 1;
            while coefficients < 64 {
                coefficients = match copy(ac, &mut reader, &mut writer) {
                    0 => 64,
                    symbol => coefficients + 1 + (symbol >> 4),
                };
            }
            assert_eq!(coefficients, 64);
        }
        assert!(reader.bits_left() < 8);
        units -= in_segment;
        assert_eq!(segment.marker == Some(0xd9), units == 0);

        let len = writer.finish(Padding::Ones).unwrap();
        let len = jpeg::stuff(&again[..len], &mut data).unwrap();
        assert!(data[..len] == rest[..segment.read - 2]);
        rest = &rest[segment.read..];
    }
    assert!(scan.units > 0 && rest.is_empty());
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn with_the_files_own_tables() {
    for name in ["vectors/fireworks.jpeg", "vectors/fireworks-standard-tables.jpeg"] {
        let file = shared::read(name);
        let scan = read_headers(&file);
        transcode(&scan, &|table, reader, writer| copy(&scan.tables[&table], reader, writer));
    }
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn with_the_presets() {
    let file = shared::read("vectors/fireworks-standard-tables.jpeg");
    let scan = read_headers(&file);
    let presets =
        [[JpegLumaDc::TABLE, JpegChromaDc::TABLE], [JpegLumaAc::TABLE, JpegChromaAc::TABLE]];
    let preset = |name: u8| presets[usize::from(name >> 4)][usize::from(name & 15)];
    transcode(&scan, &|table, reader, writer| copy(&preset(table), reader, writer));
    for (&name, table) in &scan.tables {
        let dht = jpeg::Dht::of(&preset(name)).unwrap();
        let segment = [&[name], &dht.counts()[..], dht.symbols()].concat();
        assert!(file.windows(segment.len()).any(|bytes| bytes == segment));
        assert_eq!(jpeg::Dht::of(table), Ok(dht));
    }
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn the_example_agrees_with_another_decoder() {
    let mut zigzag: [usize; 64] = std::array::from_fn(|at| at);
    zigzag.sort_by_key(|at| (at / 8 + at % 8, [at % 8, at / 8][(at / 8 + at % 8) % 2]));
    for name in ["vectors/fireworks.jpeg", "vectors/fireworks-standard-tables.jpeg"] {
        let mut file = shared::read(name);
        let components = dct_io::read_coefficients(&file).unwrap().components;
        let blocks = components.into_iter().flat_map(|part| part.blocks);
        let expected: Vec<_> = blocks.map(|by_row| zigzag.map(|at| by_row[at])).collect();
        assert!(expected.len() > 100 && examples::jpeg(&file[..]).unwrap() == expected, "{name}");
        assert!(examples::jpeg(&file[..file.len() / 2]).unwrap_err().contains("ends before"));

        // With its tables turned into comments, only a file that has the standard ones still decodes.
        for at in 0..file.len() - read_headers(&file).data.len() {
            if file[at..at + 2] == [0xff, 0xc4] {
                file[at + 1] = 0xfe;
            }
        }
        assert_eq!(examples::jpeg(&file[..]) == Ok(expected), name.contains("standard"));
    }
}

/// Real files have tables that repeat a symbol, and tables with no codes.
#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn the_example_reads_what_libjpeg_does() {
    let decode = |name| examples::jpeg(&shared::read(name)[..]).unwrap();
    assert_eq!(decode("cases/empty-table.jpg"), [[0; 64]]);
    assert_eq!(decode("cases/repeated-symbol.jpg"), [[0; 64]]);
}
