//! Decompresses gzip from standard input to standard output.
//!
//! `cargo run --release --example gunzip < file.gz > file`

#![forbid(unsafe_code)]

#[path = "../common/filter.rs"]
mod filter;
mod gzip;
mod inflate;
#[path = "../common/window.rs"]
mod window;

fn main() -> std::process::ExitCode {
    filter::run("gunzip", gzip::decode)
}
