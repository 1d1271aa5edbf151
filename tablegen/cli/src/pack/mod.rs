//! `hufftab compress` and `hufftab decompress`.

mod coding;
mod input;
mod interrupt;
mod output;
mod pipeline;

use crate::{Progress, Reported, Result, report};
use anstyle::AnsiColor;
use hufftab::frame;
use hufftab_gen::__private::shown;
use indicatif::HumanBytes;
use input::Input;
use output::{Destination, Output};
use pipeline::{Fault, Pace};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

const SUFFIX: &str = "hft";

/// More threads than this would only wait for the files, and would take memory past 32 MiB.
const MOST_DEFAULT_THREADS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Compress,
    Decompress,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The files. With none, or with -, standard input goes to standard output
    files: Vec<PathBuf>,
    /// Write the result to this file
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["stdout", "test"])]
    output: Option<PathBuf>,
    /// Write the result to standard output
    #[arg(short = 'c', long, conflicts_with = "test")]
    stdout: bool,
    /// Replace an output file that exists
    #[arg(short, long)]
    force: bool,
    /// How many threads to use, where 0 is one for each core. The result is the same with any number
    #[arg(short = 'T', long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=256))]
    threads: u16,
    /// Do all the work and report the result, but write nothing
    #[arg(short, long)]
    test: bool,
    /// Print only errors
    #[arg(short, long)]
    quiet: bool,
    /// Keep the input, as is always done
    #[arg(short, long, hide = true)]
    keep: bool,
}

impl Arguments {
    /// What is wrong with the command line beyond what the parser can see.
    pub(crate) fn conflict(&self) -> Option<&'static str> {
        (self.output.is_some() && self.files.len() > 1)
            .then_some("--output takes one input: leave it out, or join the results with --stdout")
    }

    fn threads(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism()
                .map_or(1, usize::from)
                .min(MOST_DEFAULT_THREADS),
            threads => threads.into(),
        }
    }

    fn destination(&self, direction: Direction, input: &Path) -> Result<Destination> {
        Ok(match &self.output {
            Some(path) if path == Path::new("-") => Destination::Stdout,
            Some(path) => Destination::File(path.clone()),
            None if self.test => Destination::Nowhere,
            None if self.stdout || input == Path::new("-") => Destination::Stdout,
            None if direction == Direction::Compress => {
                let mut name = input.as_os_str().to_owned();
                name.push(format!(".{SUFFIX}"));
                Destination::File(name.into())
            }
            None if input.extension().is_some_and(|extension| extension == SUFFIX) => {
                Destination::File(input.with_extension(""))
            }
            None => {
                let advice = "name the output with -o, or pass --stdout";
                return Err(format!(
                    "{}: its name does not end in .{SUFFIX}: {advice}",
                    shown(input)
                )
                .into());
            }
        })
    }
}

/// Goes on to the next file after one that fails.
pub(crate) fn run(
    direction: Direction,
    arguments: &Arguments,
    progress: &Progress,
) -> Result<String> {
    let standard_input = [PathBuf::from("-")];
    let files = if arguments.files.is_empty() { &standard_input[..] } else { &arguments.files };
    let mut has_failed = false;
    let mut lacks_numbers = false;
    for path in files {
        let result = convert(direction, path, files, arguments, progress);
        progress.clear();
        match result {
            Ok(None) => break,
            Ok(Some(done)) if arguments.quiet || done.is_piped => {}
            Ok(Some(done)) => {
                _ = writeln!(io::stderr(), "{}", done.line);
                lacks_numbers |= done.lacks_numbers;
            }
            Err(error) => {
                report("error", AnsiColor::Red, &error.to_string());
                has_failed = true;
            }
        }
    }
    if lacks_numbers {
        let note = "most of this is not arrays of numbers. Text and other repetitive files compress better with Zstandard.";
        report("note", AnsiColor::Cyan, note);
    }
    if has_failed { Err(Reported.into()) } else { Ok(String::new()) }
}

/// A file that has been dealt with.
struct Done {
    line: String,
    is_piped: bool,
    lacks_numbers: bool,
}

/// `None` if whoever reads the output has had enough.
fn convert(
    direction: Direction,
    path: &Path,
    all_inputs: &[PathBuf],
    arguments: &Arguments,
    progress: &Progress,
) -> Result<Option<Done>> {
    let Input { name, file, metadata } = Input::open(path)?;
    let destination = arguments.destination(direction, path)?;
    let (output, sink) = Output::create(&destination, all_inputs, arguments.force)?;
    let bar =
        progress.transfer(&name, metadata.as_ref().map(|metadata| metadata.len()), arguments.quiet);
    let source = bar.wrap_read(file);
    let pace = Pace { threads: arguments.threads(), is_live: metadata.is_none() };
    let result = match direction {
        Direction::Compress => coding::compress(source, sink, pace),
        Direction::Decompress => coding::decompress(source, sink, pace),
    };
    let totals = match result {
        Ok(totals) => totals,
        Err(Fault::Output(error)) if error.kind() == ErrorKind::BrokenPipe => return Ok(None),
        Err(Fault::Output(error)) => return Err(destination.failure(&error)),
        Err(Fault::Input(error)) => return Err(format!("{name}: {}", explain(&error)).into()),
    };
    output.commit(metadata.as_ref()).map_err(|error| destination.failure(&error))?;

    let read = bar.position();
    let stored = if direction == Direction::Compress { totals.written } else { read };
    let share = match totals.content {
        0 => String::new(),
        content => format!(" ({:.1}% when compressed)", 100.0 * stored as f64 / content as f64),
    };
    let place = match &destination {
        Destination::File(path) => format!("in {}", shown(path)),
        _ if direction == Direction::Decompress => "and all of it is intact".into(),
        _ => "not written".into(),
    };
    Ok(Some(Done {
        line: format!(
            "{name}: {} => {}{share}, {place}",
            HumanBytes(read),
            HumanBytes(totals.written)
        ),
        is_piped: matches!(destination, Destination::Stdout),
        lacks_numbers: direction == Direction::Compress && totals.numbers < totals.content / 2,
    }))
}

/// Says why frames could not be read, to someone who has only the command.
pub(crate) fn explain(error: &io::Error) -> String {
    match frame::Error::of(error) {
        Some(frame::Error::WrongTable { written, .. }) => format!(
            "this frame needs a table that is compiled into a program, so only that program can decompress it. The \
             table's fingerprint is {written:#018x}"
        ),
        Some(error) => error.to_string(),
        None => format!("cannot read it: {error}"),
    }
}
