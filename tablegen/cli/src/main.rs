//! The `hufftab` command.

#![forbid(unsafe_code)]

mod freeze;
mod inspect;
mod lines;
mod pack;
mod paths;
mod progress;
mod sample;
mod size;
mod spec;
mod summary;
mod svg;
mod train;
mod trial;

use anstyle::{AnsiColor, Style};
use clap::{CommandFactory, Parser, Subcommand};
use hufftab_gen::__private::{Compiled, shown};
use hufftab_gen::Outcome;
use pack::Direction;
use progress::Progress;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A failure whose causes have been printed already.
#[derive(Debug)]
struct Reported;

impl std::fmt::Display for Reported {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Ok(())
    }
}

impl std::error::Error for Reported {}

/// Compiles symbol distributions into Huffman and FSE tables for Rust.
#[derive(Parser)]
#[command(
    name = "hufftab",
    version,
    after_help = "\
Examples:
  hufftab compress model.safetensors         make an array of numbers smaller
  hufftab try samples/ --message-size 4k     get a frozen table for your data
  hufftab train urls.txt --lines -o urls.phrases
                                             learn phrases for short strings
  hufftab gen                                write the tables of tables.toml
  hufftab inspect hpack --svg hpack.svg      look at a code
  hufftab freeze tables.toml > frozen.toml   stop depending on the samples

Exit codes: 0 success, 1 bad input or a stale file, 2 a bad command line."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Compress files of numbers, such as a model's weights, into FILE.hft
    ///
    /// It finds arrays of 2-, 4- and 8-byte numbers by itself, in any file format. It does not look for repeats, so text
    /// and other repetitive files compress better with Zstandard. The input is never deleted.
    #[command(after_help = "\
Examples:
  hufftab compress model.safetensors
  tar -c readings/ | hufftab compress -o readings.tar.hft

Text and other repetitive files compress better with Zstandard.")]
    Compress(pack::Arguments),
    /// Restore FILE from FILE.hft, checking it on the way
    #[command(after_help = "\
Examples:
  hufftab decompress model.safetensors.hft
  hufftab decompress --test *.hft
  hufftab decompress -c readings.tar.hft | tar -x")]
    Decompress(pack::Arguments),
    /// Measure the layouts on your data, and print the best as a frozen table
    #[command(
        after_help = "Examples:\n  hufftab try data.bin\n  hufftab try packets/ more.bin --message-size 4k -o src/table.rs\n  cut -f2 log.tsv | hufftab try - --lines"
    )]
    Try(trial::Arguments),
    /// Learn the phrases of short messages, and write them as a code for the key `phrases`
    #[command(
        after_help = "Examples:\n  hufftab train urls.txt --lines -o urls.phrases\n  hufftab train packets/ --max-table-bytes 8192 -o packets.phrases"
    )]
    Train(train::Arguments),
    /// Write a spec's tables to its `output` file, as Rust
    #[command(after_help = "Examples:\n  hufftab gen\n  hufftab gen codecs/tables.toml --check")]
    Gen {
        /// The TOML spec
        #[arg(default_value = "tables.toml")]
        spec: PathBuf,
        /// Write nothing, and fail if the file is stale
        #[arg(long)]
        check: bool,
    },
    /// Show a table's codes, cost and plan, or what a compressed file holds
    #[command(
        after_help = "Examples:\n  hufftab inspect tables.toml --table English --svg english.svg\n  hufftab inspect JpegLumaDc --json"
    )]
    Inspect {
        /// A TOML spec, a phrase file, a compressed file, or a preset such as Hpack
        spec_or_preset: PathBuf,
        /// Only the table of this name
        #[arg(long, value_name = "NAME")]
        table: Option<String>,
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// Also draw the distribution, the code lengths and the tree
        #[arg(long, value_name = "FILE")]
        svg: Option<PathBuf>,
    },
    /// Print a spec with its samples and counts replaced by the exact codes
    #[command(
        after_help = "Example:\n  hufftab freeze tables.toml > frozen.toml && mv frozen.toml tables.toml"
    )]
    Freeze {
        /// The TOML spec
        spec: PathBuf,
    },
}

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    if let Command::Compress(arguments) | Command::Decompress(arguments) = &command {
        if let Some(conflict) = arguments.conflict() {
            Arguments::command().error(clap::error::ErrorKind::ArgumentConflict, conflict).exit();
        }
    }
    let result = run(command, &Progress::new()).and_then(|output| {
        match io::stdout().write_all(output.as_bytes()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(format!("cannot write the output: {error}").into())
            }
            _ => Ok(()),
        }
    });
    let Err(error) = result else { return ExitCode::SUCCESS };
    error.to_string().lines().for_each(|line| report("error", AnsiColor::Red, line));
    ExitCode::FAILURE
}

/// Prints one line to standard error.
fn report(label: &str, colour: AnsiColor, line: &str) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    _ = writeln!(anstream::stderr(), "{style}{label}{style:#}: {line}");
}

/// Returns what to print.
fn run(command: Command, progress: &Progress) -> Result<String> {
    let output = match command {
        Command::Compress(arguments) => pack::run(Direction::Compress, &arguments, progress),
        Command::Decompress(arguments) => pack::run(Direction::Decompress, &arguments, progress),
        Command::Try(arguments) => trial::run(&arguments, progress),
        Command::Train(arguments) => train::run(&arguments, progress),
        Command::Gen { spec, check } => generate(&spec, check, progress),
        Command::Inspect { spec_or_preset, table, json, svg } => {
            inspect::run(&spec_or_preset, table.as_deref(), json, svg.as_deref(), progress)
        }
        Command::Freeze { spec } => freeze::run(&spec, progress),
    };
    progress.clear();
    output
}

fn generate(path: &Path, check: bool, progress: &Progress) -> Result<String> {
    // Only the spec's name, so that the file is the same from whichever folder it is generated.
    let command = format!("hufftab gen {}", path.file_name().unwrap_or_default().to_string_lossy());
    let spec = spec::open(path)?.0;
    let warnings = sample::Warnings::default();
    let file = spec.file(&command)?;
    let working = |work, done, total| progress.compiling(work, done, total);
    let compiled = |table: &Compiled| warnings.check(table.inputs());
    let pieces = || spec.pieces(&working, &compiled);
    let output = shown(&file.path);
    match (if check { file.check(pieces()) } else { file.write(pieces) }?, check) {
        (Outcome::Fresh, _) => Ok(format!("{output} is up to date\n")),
        (Outcome::Stale, false) => Ok(format!("wrote {output}\n")),
        (Outcome::Stale, true) => {
            Err(format!("{output} is stale: run `hufftab gen {}`", shown(paths::portable(path)))
                .into())
        }
    }
}
