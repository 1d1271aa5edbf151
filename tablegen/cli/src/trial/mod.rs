//! `hufftab try`.

mod advice;
mod candidates;
mod excerpt;
mod input;
mod measure;
mod positions;

use crate::{Progress, Result, size, summary};
use candidates::Candidate;
use hufftab_gen::__private::shown;
use input::Input;
use measure::Measurement;
use std::fmt::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files and folders of raw bytes, or - for standard input
    #[arg(required = true)]
    sample: Vec<PathBuf>,
    /// The bytes that you encode at a time, such as 1200 or 4k; a message never spans files
    #[arg(long, value_name = "N", default_value = "128k", value_parser = size::within(1..=16 << 20))]
    message_size: usize,
    /// Take each line as a message, without its line end, and weigh phrases too
    #[arg(long, conflicts_with = "message_size")]
    lines: bool,
    /// Also measure the layouts that are rarely the right choice
    #[arg(long)]
    all: bool,
    /// Save the table in a new file: as a spec if that ends in .toml, and otherwise as Rust
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// A way to store the data, and how it did.
struct Trial {
    candidate: Candidate,
    measured: std::result::Result<Measurement, String>,
}

pub(crate) fn run(arguments: &Arguments, progress: &Progress) -> Result<String> {
    if let Some(path) = arguments.output.as_ref().filter(|path| path.symlink_metadata().is_ok()) {
        return Err(format!(
            "{}: it exists, and may be the code of stored data: choose another name",
            shown(path)
        )
        .into());
    }
    let input = Input::read(arguments, progress)?;
    let candidates = candidates::for_input(&input, arguments.all)?;
    let steps = candidates.len() as u64;
    let trial = |(candidate, step): (Candidate, u64)| {
        progress.step(&format!("timing {}", candidate.name), step, steps);
        Trial {
            measured: measure::measure(&candidate, &input.excerpt)
                .map_err(|error| error.to_string()),
            candidate,
        }
    };
    let trials: Vec<_> = candidates.into_iter().zip(0..).map(trial).collect();

    let mut text = describe(&input)? + &tabulate(&trials, input.total())?;
    if arguments.lines {
        text += "Beside phrases, a layout needs each message's length to be stored too.\n";
    } else {
        text.extend(positions::hint(&input.excerpt)?);
        if input.excerpt.has_short_lines() {
            text += "\nThe sample is short lines. If you store each one apart, pass --lines.\n";
        }
    }
    Ok(text + "\n" + &advice::recommend(&trials, &input, arguments)?)
}

fn describe(input: &Input) -> Result<String> {
    let mut text = String::new();
    let total = input.total();
    let entropy = entropy(&input.counts);
    let distinct = input.counts.iter().filter(|&&count| count != 0).count();
    let is_cut = if input.is_cut { "; the rest of standard input was not read" } else { "" };
    writeln!(text, "sample         {total} bytes, {distinct} distinct{is_cut}")?;
    writeln!(
        text,
        "entropy bound  {:.0} bytes ({:.1}%, {entropy:.3} bits a byte), for one table of single bytes",
        total as f64 * entropy / 8.0,
        100.0 * entropy / 8.0
    )?;
    let bytes = input.excerpt.bytes.len();
    let messages = input.excerpt.messages.len();
    let part = match input.phrases {
        _ if bytes as u64 == total => "",
        Some(_) => " that the phrases were not trained on; sizes are scaled up",
        None => ", spread over the sample; sizes are scaled up",
    };
    writeln!(text, "measured on    {bytes} bytes in {messages} message(s){part}")?;
    writeln!(text, "CPU path       {}\n", hufftab::CpuPath::current())?;
    Ok(text)
}

fn tabulate(trials: &[Trial], total: u64) -> Result<String> {
    let mut text = String::from(
        "layout                size   of input   encode MB/s   decode MB/s   table bytes\n",
    );
    for Trial { candidate: Candidate { name, table, options }, measured } in trials {
        let table_bytes = table.as_ref().map_or(0, |table| table.plan.table_bytes);
        let line = match measured {
            Ok(Measurement { ratio, encode, decode }) => {
                format!(
                    "{name:14}{:12.0}{:10.1}%{encode:14.0}{decode:14.0}{table_bytes:14}   {options}",
                    ratio * total as f64,
                    100.0 * ratio
                )
            }
            Err(cause) => format!("{name:14}  cannot hold these messages ({cause})"),
        };
        writeln!(text, "{}", line.trim_end())?;
    }
    Ok(
        text + "\nThese figures come from dynamic tables. Compiled ones give the same sizes and are usually\nfaster; the table bytes are theirs.\n"
    )
}

/// The entropy of these counts, in bits a symbol.
fn entropy(counts: &[u64]) -> f64 {
    let total = counts.iter().sum::<u64>() as f64;
    summary::entropy(counts.iter().map(|&count| count as f64 / total))
}
