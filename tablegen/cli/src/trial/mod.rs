//! `hufftab try`.

mod advice;
mod candidates;
mod choice;
mod decoders;
mod delivery;
mod excerpt;
mod input;
mod measure;
mod remarks;

use crate::{Progress, Result, size, summary};
use candidates::Candidate;
use hufftab_gen::__private::{refuse_other_language, shown};
use input::Specimen;
use measure::Measurement;
use std::fmt::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files or folders that are typical of your data, or - for standard input
    #[arg(required = true)]
    sample: Vec<PathBuf>,
    /// How many bytes you will compress at a time, such as 1200 or 4k. A message never spans two files
    #[arg(long, value_name = "N", default_value = "128k", value_parser = size::within(1..=16 << 20))]
    message_size: usize,
    /// Treat each line as a message of its own, and also try phrases and a string table
    #[arg(long, conflicts_with = "message_size")]
    lines: bool,
    /// The sample is all the data, and ships inside your program, so the decoder and its tables count towards its size
    #[arg(long)]
    embedded: bool,
    /// Also measure the layouts that are rarely the right choice
    #[arg(long)]
    all: bool,
    /// Save the recommended table in a new file: as a spec if the name ends in .toml, and otherwise as Rust
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// A way to store the data, and how it did.
struct Trial {
    candidate: Candidate,
    measured: std::result::Result<Measurement, String>,
}

impl Trial {
    /// The bytes that the whole sample would take, without tables.
    fn data_bytes(&self, input: &Specimen) -> Option<f64> {
        Some(self.measured.as_ref().ok()?.ratio * input.total() as f64)
    }

    fn bytes_with_tables(&self, input: &Specimen) -> Option<f64> {
        Some(self.data_bytes(input)? + self.candidate.table_bytes() as f64)
    }

    /// All that a program would hold for the sample.
    fn embedded_bytes(&self, input: &Specimen) -> Option<f64> {
        Some(
            self.bytes_with_tables(input)?
                + self.candidate.code_bytes() as f64
                + input.index_bytes() as f64,
        )
    }

    fn repays_its_tables(&self, input: &Specimen) -> bool {
        let saving = self.data_bytes(input).map_or(0.0, |bytes| input.total() as f64 - bytes);
        crate::train::are_tables_repaid(self.candidate.table_bytes(), saving)
    }
}

pub(crate) fn run(arguments: &Arguments, progress: &Progress) -> Result<String> {
    if let Some(path) = arguments.output.as_ref().filter(|path| path.symlink_metadata().is_ok()) {
        return Err(format!(
            "{}: it exists, and may be the code of stored data: choose another name",
            shown(path)
        )
        .into());
    }
    arguments.output.as_deref().map_or(Ok(()), refuse_other_language)?;
    let input = Specimen::read(arguments, progress)?;
    let candidates = candidates::for_input(&input, arguments)?;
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

    let advice = advice::advise(&trials, &input, arguments)?;
    Ok([describe(&input)?, tabulate(&trials, &input, arguments.embedded)?, advice].concat())
}

fn describe(input: &Specimen) -> Result<String> {
    let mut text = String::new();
    let total = input.total();
    let entropy = entropy(&input.counts);
    let distinct = input.counts.iter().filter(|&&count| count != 0).count();
    let is_cut = if input.is_cut { "; the rest of standard input was not read" } else { "" };
    writeln!(text, "sample         {total} bytes, with {distinct} distinct values{is_cut}")?;
    writeln!(
        text,
        "entropy bound  {:.0} bytes ({:.1}%, {entropy:.3} bits a byte): the least that one table of single bytes can reach",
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

fn tabulate(trials: &[Trial], input: &Specimen, is_embedded: bool) -> Result<String> {
    let total = input.total();
    let mut text = String::from(
        "layout                size   of input   encode MB/s   decode MB/s   table bytes",
    );
    text += if is_embedded { "    code bytes        in all\n" } else { "\n" };
    for trial @ Trial { candidate, measured } in trials {
        let name = &candidate.name;
        let table_bytes = candidate.table_bytes();
        let options =
            candidate.options.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        let in_program = trial.embedded_bytes(input).filter(|_| is_embedded);
        let in_program = in_program
            .map_or(String::new(), |all| format!("{:14}{all:14.0}", candidate.code_bytes()));
        let line = match measured {
            Ok(Measurement { ratio, encode, decode }) => format!(
                "{name:14}{:12.0}{:10.1}%{encode:14.0}{decode:14.0}{table_bytes:14}{in_program}   {options}",
                ratio * total as f64,
                100.0 * ratio
            ),
            Err(cause) => format!("{name:14}  cannot hold these messages ({cause})"),
        };
        writeln!(text, "{}", line.trim_end())?;
    }
    text += "\nA size leaves out the tables, which have a column of their own. The speeds are those of dynamic tables,\n\
             which are built at run time. Compiled ones give the same sizes, and are usually faster.\n";
    if is_embedded {
        writeln!(
            text,
            "The code is that of a release build for a Cortex-M4, or for x86-64 where it needs `std`. The total also\n\
             has {} bytes of offsets, to find the messages.",
            input.index_bytes()
        )?;
    }
    if input.phrases.is_some() {
        text += "Every layout but phrases also needs you to store each line's decoded length.\n";
    }
    Ok(text)
}

/// The entropy of these counts, in bits a symbol.
fn entropy(counts: &[u64]) -> f64 {
    let total = counts.iter().sum::<u64>() as f64;
    summary::entropy(counts.iter().map(|&count| count as f64 / total))
}
