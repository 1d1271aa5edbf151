//! Fetching and decoding one message of a string table, against inflating the whole file.

use crate::report::{Outcome, Report};
use crate::timing::{race, Runner};
use libdeflater::{CompressionLvl, Compressor, Decompressor};
use std::hint::black_box;
use std::time::Instant;

/// Each message is timed so often, with all the others in between, and its best time counts.
const TURNS: usize = 200;

struct Table {
    name: &'static str,
    lines: &'static str,
    bytes: usize,
    decode: fn(usize, &mut [u8]),
}

include!(concat!(env!("OUT_DIR"), "/strings.rs"));

pub fn run(report: &mut Report) {
    for (which, rank) in [("median", 0.5), ("slowest", 1.0)] {
        let tables = TABLES.iter().map(|table| (table.name, table));
        report.compare(
            &format!("string table: the {which} message / the whole file from DEFLATE"),
            tables,
            |table| {
                let times = sorted_times(table);
                let ours = times[((times.len() - 1) as f64 * rank) as usize];
                let peer = inflater(table.lines.as_bytes());
                let size = peer.size.map(|size| table.bytes as f64 / size as f64);
                Outcome { bytes: None, seconds: [ours, race(&mut [peer])[0]], size }
            },
        );
    }
}

fn sorted_times(table: &Table) -> Vec<f64> {
    let lines: Vec<_> = table.lines.lines().collect();
    let mut times = vec![f64::INFINITY; lines.len()];
    let mut out = vec![0; table.lines.len()];
    for (index, line) in lines.iter().enumerate().cycle().take(TURNS * lines.len()) {
        let start = Instant::now();
        (table.decode)(black_box(index), &mut out);
        times[index] = times[index].min(start.elapsed().as_secs_f64());
        assert!(out.starts_with(line.as_bytes()));
    }
    times.sort_by(f64::total_cmp);
    times
}

fn inflater<'a>(text: &[u8]) -> Runner<'a> {
    let mut packed = vec![0; 2 * text.len()];
    let len = Compressor::new(CompressionLvl::best()).deflate_compress(text, &mut packed).unwrap();
    let mut inflater = Decompressor::new();
    Runner::new(text, move |out| _ = inflater.deflate_decompress(&packed[..len], out).unwrap())
        .sized(len)
}
