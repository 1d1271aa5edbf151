//! `hufftab train`.

use crate::{Progress, Result, paths, sample, size};
use hufftab_gen::__private::{Sample, read_text, replace_text, shown};
use hufftab_gen::{Phrases, Trained};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files and folders, or - for standard input. Each file is one message, unless you pass --lines
    #[arg(required = true)]
    sample: Vec<PathBuf>,
    /// Take each line as a message, without its line end
    #[arg(long)]
    lines: bool,
    /// The most bytes of tables that the decoder may have, from 512 to 128k
    #[arg(long, value_name = "N", default_value_t = Trained::DEFAULT_TABLE_BYTES, value_parser = size::within(Trained::TABLE_BYTES))]
    max_table_bytes: usize,
    /// The phrase file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub(crate) fn run(arguments: &Arguments, progress: &Progress) -> Result<String> {
    let Arguments { output, max_table_bytes, lines, .. } = arguments;
    let old = existing(output)?;
    let (sample, files) = read_sample(arguments, progress)?;
    let Trained { phrases, trained_on, held_out, ratio, .. } =
        sample.train(*max_table_bytes, &|done, steps| progress.step("training", done, steps))?;

    let mut report = String::new();
    if let Some(old) = old.filter(|old| old.parse().as_ref() != Ok(&phrases)) {
        let backup = keep(output, &old)?;
        writeln!(
            report,
            "warning: the code has changed. Data encoded before needs the old one, which is now {}.",
            shown(backup)
        )?;
    }
    replace_text(output, &phrases.to_string())?;

    let count = phrases.iter().len();
    let bytes = phrases.table_bytes();
    writeln!(
        report,
        "wrote {}: {count} phrases, {bytes} bytes of tables to decode",
        shown(output)
    )?;
    match ratio {
        Some(ratio) => writeln!(
            report,
            "trained on {trained_on} messages; {held_out} others become {ratio:.2} times smaller"
        ),
        None => {
            writeln!(report, "trained on one message, so none was left to measure the ratio on")
        }
    }?;
    if files == 1 && !lines {
        writeln!(
            report,
            "warning: the file was taken as one message. If each line is one, pass --lines."
        )?;
    }
    writeln!(
        report,
        "warning: the phrases quote the sample. Read them before you share the file or a program that has it.\n\n\
         hufftab::huff_table! {{ pub struct Messages {{ phrases: {:?} }} }}",
        paths::portable(output)
    )?;
    Ok(report)
}

/// Where earlier codes are kept, the oldest first: `FILE.old`, `FILE.old.2` and so on.
fn backups(output: &Path) -> impl Iterator<Item = PathBuf> {
    (1u64..).map(move |number| {
        let mut name = output.as_os_str().to_owned();
        name.push(if number == 1 { ".old".into() } else { format!(".old.{number}") });
        name.into()
    })
}

fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Saves the code that `output` had under the first name that is free, and returns that.
fn keep(output: &Path, old: &str) -> Result<PathBuf> {
    let backup = backups(output).find(|path| !is_taken(path)).expect("the names never end");
    replace_text(&backup, old)?;
    Ok(backup)
}

/// The text of the phrase file that is about to be replaced. Any other file is refused.
fn existing(output: &Path) -> Result<Option<String>> {
    match text_of(output) {
        None if !output.exists() => Ok(None),
        Some(text) if text.is_empty() => Ok(None),
        Some(text) if is_phrase_file(&text) => Ok(Some(text)),
        _ => Err(format!(
            "{}: this is not a phrase file, and will not be overwritten",
            shown(output)
        )
        .into()),
    }
}

fn text_of(path: &Path) -> Option<String> {
    path.is_file().then(|| read_text(path).ok().map(|text| text.lines())).flatten()
}

pub(crate) fn is_phrase_file(text: &str) -> bool {
    text.starts_with(Phrases::MARK) || text.parse::<Phrases>().is_ok()
}

/// The sample, and the number of files in it.
fn read_sample(arguments: &Arguments, progress: &Progress) -> Result<(Sample, usize)> {
    let mut files = sample::files(&arguments.sample)?;
    // A sample folder may hold what an earlier run wrote.
    let earlier = backups(&arguments.output).take_while(|path| is_taken(path));
    let own: Vec<_> =
        earlier.chain([arguments.output.clone()]).flat_map(fs::canonicalize).collect();
    files.retain(|(path, _)| !fs::canonicalize(path).is_ok_and(|path| own.contains(&path)));

    let mut sample = Sample::default();
    sample::read_messages(&files, arguments.lines, progress, |piece| sample.add(piece))?;
    Ok((sample, files.len()))
}
