//! Prints the coefficients of a baseline JPEG on standard input, one block to a line: its component,
//! column and row, and then 64 quantised numbers in zigzag order.
//!
//! `cargo run --release --example jpeg < photo.jpeg`

#![forbid(unsafe_code)]

mod baseline;
mod reader;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let decoded = baseline::decode(io::stdin().lock(), |component, [x, y], block| {
        writeln!(out, "{component} {x} {y} {block:?}")
    });
    match decoded.and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("jpeg: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
