//! Decodes a lossless JPEG on standard input, as DNG, CR2 and DICOM files hold them. It writes the samples row by row,
//! with a pixel's components together, and each sample as two bytes with the low one first.
//!
//! `cargo run --release --example ljpeg < raw.jpeg > samples`

#![forbid(unsafe_code)]

mod lossless;
mod predictors;

use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

/// The samples that are written at once.
const CHUNK: usize = 1 << 15;

fn main() -> ExitCode {
    match run() {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("ljpeg: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn run() -> io::Result<()> {
    let mut file = Vec::new();
    io::stdin().read_to_end(&mut file)?;
    let mut samples = Vec::new();
    lossless::decode(&file, &mut samples)?;

    let mut out = io::stdout().lock();
    for chunk in samples.chunks(CHUNK) {
        let pairs: Vec<[u8; 2]> = chunk.iter().map(|sample| sample.to_le_bytes()).collect();
        out.write_all(pairs.as_flattened())?;
    }
    out.flush()
}
