//! The `main` of a filter from standard input to standard output.

use std::error::Error;
use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

/// The input is held in memory; the output is not.
const MAX_INPUT: u64 = 2 << 30;

type Result = std::result::Result<(), Box<dyn Error>>;

pub(crate) fn run(name: &str, decode: impl FnOnce(&[u8], &mut dyn Write) -> Result) -> ExitCode {
    let filter = || -> Result {
        let mut input = Vec::new();
        if io::stdin().take(MAX_INPUT + 1).read_to_end(&mut input)? as u64 > MAX_INPUT {
            return Err("the input is over the limit of 2 GiB".into());
        }
        let mut output = io::stdout().lock();
        let decoded = decode(&input, &mut output);
        output.flush()?;
        decoded
    };
    match filter() {
        Err(error) if error.downcast_ref().map(io::Error::kind) != Some(ErrorKind::BrokenPipe) => {
            eprintln!("{name}: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
