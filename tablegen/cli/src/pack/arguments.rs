//! The command line of `compress` and `decompress`.

use std::path::PathBuf;

/// More threads than this would only wait for the files, and would take memory past 32 MiB.
const MOST_DEFAULT_THREADS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Compress,
    Decompress,
}

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(crate) struct Arguments {
    /// The files. With none, or with -, standard input goes to standard output
    pub(super) files: Vec<PathBuf>,
    /// Decompress, whichever the command is, as `tar -I` asks for
    #[arg(short, long)]
    pub(crate) decompress: bool,
    /// Take the files in each folder, and in the folders below it. Links in them are not followed
    #[arg(short, long)]
    pub(super) recursive: bool,
    /// Write the result to this file
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["stdout", "test", "recursive"])]
    pub(super) output: Option<PathBuf>,
    /// Write the results to this folder, which must exist
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["output", "stdout", "test"])]
    pub(super) output_dir: Option<PathBuf>,
    /// Write the result to standard output
    #[arg(short = 'c', long, conflicts_with = "test")]
    pub(super) stdout: bool,
    /// Replace an output file that exists
    #[arg(short, long)]
    pub(super) force: bool,
    /// Remove each input, once its output is a whole file on the disk
    #[arg(long = "rm", overrides_with = "keep")]
    pub(super) remove: bool,
    /// Keep the input, which is the default
    #[arg(short, long, overrides_with = "remove")]
    keep: bool,
    /// How many threads to use, where 0 is one for each core. The result is the same with any number
    #[arg(short = 'T', long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=256))]
    threads: u16,
    /// Do all the work and report the result, but write nothing
    #[arg(short, long)]
    pub(super) test: bool,
    /// Print only errors
    #[arg(short, long)]
    pub(crate) quiet: bool,
}

impl Arguments {
    /// What is wrong with the command line beyond what the parser can see.
    pub(crate) fn conflict(&self) -> Option<&'static str> {
        (self.output.is_some() && self.files.len() > 1).then_some(
            "--output takes one input: use --output-dir, or join the results with --stdout",
        )
    }

    pub(super) fn threads(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism()
                .map_or(1, usize::from)
                .min(MOST_DEFAULT_THREADS),
            threads => threads.into(),
        }
    }
}
