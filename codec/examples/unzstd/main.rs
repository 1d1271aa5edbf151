//! Decompresses Zstandard from standard input to standard output.
//!
//! `cargo run --release --example unzstd -- [-D DICTIONARY] < file.zst > file`

#![forbid(unsafe_code)]

#[path = "../common/filter.rs"]
mod filter;
mod frame;
#[path = "../common/window.rs"]
mod window;

use hufftab::zstd::Dictionary;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;

/// The limit of the `zstd` command.
const MAX_DICTIONARY: u64 = 32 << 20;

fn main() -> ExitCode {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    let path = match &args[..] {
        [] => None,
        [flag, path] if flag == "-D" => Some(Path::new(path)),
        _ => {
            eprintln!("usage: unzstd [-D DICTIONARY] < file.zst > file");
            return ExitCode::from(2);
        }
    };
    filter::run("unzstd", |input, output| {
        let named = |path| read_dictionary(path).map_err(|error| format!("{path:?}: {error}"));
        let bytes = path.map(named).transpose()?;
        let dictionary = bytes.as_deref().map(Dictionary::parse).transpose()?;
        frame::Decoder::new(dictionary.as_ref()).decode(input, output)
    })
}

fn read_dictionary(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if File::open(path)?.take(MAX_DICTIONARY + 1).read_to_end(&mut bytes)? as u64 > MAX_DICTIONARY {
        return Err(io::Error::other("the dictionary is over the limit of 32 MiB"));
    }
    Ok(bytes)
}
