//! Decompresses Zstandard from standard input to standard output.
//!
//! `cargo run --release --example unzstd < file.zst > file`

#![forbid(unsafe_code)]

#[path = "../common/filter.rs"]
mod filter;
mod frame;
#[path = "../common/window.rs"]
mod window;

fn main() -> std::process::ExitCode {
    filter::run("unzstd", |input, output| frame::Decoder::new().decode(input, output))
}
