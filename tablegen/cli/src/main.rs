//! The `hufftab` command.

#![forbid(unsafe_code)]

mod freeze;
mod inspect;
mod pack;
mod paths;
mod progress;
mod repeats;
mod sample;
mod signals;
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

/// Compresses arrays of numbers, and makes the tables with which a Rust program compresses other data.
///
/// hufftab gives short codes to common values and long codes to rare ones, and a table holds such a code. It does not look
/// for repeated text, so ordinary files compress better with Zstandard. If you are not sure where to start, run
/// `hufftab try` on a file of your data.
#[derive(Parser)]
#[command(
    name = "hufftab",
    version,
    after_help = "\
Examples:
  hufftab try data.bin                       find out what suits your data
  hufftab try messages.txt --lines           the same, where each line is stored on its own
  hufftab compress model.safetensors         make a file of numbers smaller
  hufftab train urls.txt --lines -o urls.phrases
                                             learn a code for short strings
  hufftab gen                                turn tables.toml into a Rust file
  hufftab inspect hpack --svg hpack.svg      look at the code that HTTP/2 uses

The exit code is 0 for success, 1 for bad input or an outdated file, and 2 for a bad command line."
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
    /// and other repetitive files compress better with Zstandard. The input is kept, unless you pass --rm.
    #[command(after_help = "\
Examples:
  hufftab compress model.safetensors
  hufftab compress -r checkpoints/ --output-dir archive/
  tar -I 'hufftab compress' -cf readings.tar.hft readings/

Text and other repetitive files compress better with Zstandard.")]
    Compress(pack::Arguments),
    /// Restore FILE from FILE.hft, checking it on the way
    #[command(after_help = "\
Examples:
  hufftab decompress model.safetensors.hft
  hufftab decompress --test *.hft
  hufftab decompress -c readings.tar.hft | tar -x")]
    Decompress(pack::Arguments),
    /// Find out how to compress your data, and get the code to start from
    ///
    /// It measures the size and speed of each layout, which is a way to arrange the compressed bits, and recommends one. The
    /// advice depends on sizes and on a fixed order of speed, so it is the same on every run.
    #[command(
        after_help = "Examples:\n  hufftab try data.bin\n  hufftab try packets/ more.bin --message-size 4k -o src/table.rs\n  cut -f2 log.tsv | hufftab try - --lines"
    )]
    Try(trial::Arguments),
    /// Learn a code for short strings, such as URLs or names
    ///
    /// It finds the phrases, of up to 16 bytes each, that are common in your sample, and writes them to a file for
    /// `huff_table!`. Data can be decoded only with the phrase file that encoded it, so keep that file.
    #[command(
        after_help = "Examples:\n  hufftab train urls.txt --lines -o urls.phrases\n  hufftab train packets/ --max-table-bytes 8192 -o packets.phrases"
    )]
    Train(train::Arguments),
    /// Turn a spec, which is a TOML file that describes tables, into a Rust file
    ///
    /// The spec's key `output` names the file to write. With `standalone = true`, that file needs no crate at all.
    #[command(after_help = "Examples:\n  hufftab gen\n  hufftab gen codecs/tables.toml --check")]
    Gen {
        /// The spec to read
        #[arg(default_value = "tables.toml")]
        spec: PathBuf,
        /// Write nothing, and fail if the Rust file is not up to date
        #[arg(long)]
        check: bool,
    },
    /// Show a table's code and the memory that it takes, or what a compressed file holds
    #[command(
        after_help = "Examples:\n  hufftab inspect tables.toml --table English --svg english.svg\n  hufftab inspect JpegLumaDc --json"
    )]
    Inspect {
        /// A spec, a phrase file, a compressed file, or the name of a standard's table, such as Hpack
        spec_or_preset: PathBuf,
        /// Show only the table of this name
        #[arg(long, value_name = "NAME")]
        table: Option<String>,
        /// Print JSON instead of text
        #[arg(long)]
        json: bool,
        /// Also draw how common each symbol is, and the code that it has, in this file
        #[arg(long, value_name = "FILE")]
        svg: Option<PathBuf>,
    },
    /// Print a spec that spells its codes out, and so no longer needs its samples
    ///
    /// A code that is derived from a sample changes when the sample does, and data that you stored before can then not be
    /// decoded. The frozen spec gives the same code for good.
    #[command(
        after_help = "Example:\n  hufftab freeze tables.toml > frozen.toml && mv frozen.toml tables.toml"
    )]
    Freeze {
        /// The spec to read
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
    if let Err(error) = signals::watch() {
        report(
            Level::Warning,
            &format!(
                "cannot start the thread that removes unfinished files after a signal: {error}"
            ),
        );
    }
    // A report may be cut short, as by `head`. A spec that is would be lost work.
    let prints_data = matches!(command, Command::Freeze { .. });
    let result = run(command, &Progress::new()).and_then(|output| {
        match io::stdout().write_all(output.as_bytes()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe && prints_data => {
                signals::end_by_broken_pipe()
            }
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => Ok(written.map_err(|error| format!("cannot write the output: {error}"))?),
        }
    });
    let Err(error) = result else { return ExitCode::SUCCESS };
    error.to_string().lines().for_each(|line| report(Level::Error, line));
    ExitCode::FAILURE
}

#[derive(Clone, Copy)]
enum Level {
    Error,
    Warning,
    Note,
}

/// Prints one line to standard error.
fn report(level: Level, line: &str) {
    let (label, colour) = match level {
        Level::Error => ("error", AnsiColor::Red),
        Level::Warning => ("warning", AnsiColor::Yellow),
        Level::Note => ("note", AnsiColor::Cyan),
    };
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
    let compiled = |table: &Compiled| warnings.check_table(table);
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
