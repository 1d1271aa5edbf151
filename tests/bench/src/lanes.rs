//! One stream in several lanes: blocks, and lossless JPEG.

use crate::inputs::{self, Kind};
use crate::messages::{against_huff0, BLOCK};
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use flashraw_codecs::ljpeg::{decode_into, LjpegHeader, LjpegOptions};
use hufftab_peers::examples;
use hufftab_peers::libzstd::Streams;
use std::hint::black_box;
use std::path::Path;

const SIZES: [(&str, usize); 3] = [("1 KiB", 1 << 10), ("4 KiB", 4 << 10), ("128 KiB", BLOCK)];

pub fn run(report: &mut Report, corpus: &Path) {
    for label in ["single", "huff0_1"] {
        for (size, len) in SIZES {
            report.compare(
                &format!("lanes: {label} decode, {size} / Huff0 1X"),
                inputs::of(Kind::Bulk),
                |input| against_huff0(input.coder(label), input.data, len, Streams::One),
            );
        }
    }

    let files =
        std::fs::read_dir(corpus.join("../vectors/lossless")).into_iter().flatten().flatten();
    let mut names: Vec<String> = files
        .filter_map(|file| file.file_name().into_string().ok())
        .filter(|name| name.ends_with(".jpeg"))
        .collect();
    names.sort();
    report.compare(
        "ljpeg, samples / FlashRaw",
        names.iter().map(|name| (name.as_str(), name)),
        |name| {
            lossless_jpeg(&std::fs::read(corpus.join("../vectors/lossless").join(name)).unwrap())
        },
    );
}

/// Whole files. Each side keeps its buffer of samples, and allocates whatever else it needs.
fn lossless_jpeg(file: &[u8]) -> Outcome {
    let options = LjpegOptions::default();
    let header = LjpegHeader::parse(file, options).unwrap();
    let [width, height] = [header.row_len(), header.height as usize];
    let mut ours = Vec::new();
    let mut theirs = vec![0; width * height];
    let outcome = Outcome::of(
        Some(width * height),
        Runner::new(&[], |_| examples::ljpeg(file, black_box(&mut ours)).unwrap()),
        [Runner::new(&[], |_| {
            _ = decode_into(file, options, black_box(&mut theirs), width, width, height).unwrap()
        })],
    );
    assert!(ours == theirs);
    outcome
}
