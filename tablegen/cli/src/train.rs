//! `hufftab train`.

use crate::{Progress, Result, paths, sample, size};
use hufftab_gen::__private::{Sample, read_text, replace_text, shown};
use hufftab_gen::{Phrases, Trained};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files or folders of typical messages, or - for standard input. Each file is one message, unless you pass --lines
    #[arg(required = true)]
    sample: Vec<PathBuf>,
    /// Treat each line as a message of its own, without its line end
    #[arg(long)]
    lines: bool,
    /// The most memory that the decoder's tables may take, from 512 to 128k. Larger tables compress better
    #[arg(long, value_name = "N", default_value_t = Trained::DEFAULT_TABLE_BYTES, value_parser = size::within(Trained::TABLE_BYTES))]
    max_table_bytes: usize,
    /// The phrase file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub(crate) fn run(arguments: &Arguments, progress: &Progress) -> Result<String> {
    let Arguments { output, max_table_bytes, lines, .. } = arguments;
    let old = existing(output)?;
    let Reading { sample, files, total } = read_sample(arguments, progress)?;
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
    if let Some(ratio) = ratio {
        report += &whole_size(total, ratio, bytes);
    }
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

/// What all the messages would take, which counts the tables too.
fn whole_size(total: u64, ratio: f64, table_bytes: usize) -> String {
    let messages = (total as f64 / ratio).round() as u64;
    let both = messages + table_bytes as u64;
    let size = format!(
        "all {total} bytes would become about {messages} of messages plus {table_bytes} of tables: {both} bytes, or {:.1}%\n",
        100.0 * both as f64 / total as f64
    );
    if are_tables_repaid(table_bytes, total as f64 - messages as f64) {
        return size;
    }
    size + "These tables are large for so little text. If it is all your text, `string_table!` takes less.\n"
}

/// Whether tables take back at most half of the bytes that they save.
pub(crate) fn are_tables_repaid(table_bytes: usize, saving: f64) -> bool {
    table_bytes as f64 <= saving / 2.0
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

/// A sample, and how many files and bytes it was drawn from.
struct Reading {
    sample: Sample,
    files: usize,
    total: u64,
}

fn read_sample(arguments: &Arguments, progress: &Progress) -> Result<Reading> {
    let mut files = sample::files(&arguments.sample)?;
    // A sample folder may hold what an earlier run wrote.
    let earlier = backups(&arguments.output).take_while(|path| is_taken(path));
    let own: Vec<_> =
        earlier.chain([arguments.output.clone()]).flat_map(fs::canonicalize).collect();
    files.retain(|(path, _)| !fs::canonicalize(path).is_ok_and(|path| own.contains(&path)));

    let mut sample = Sample::default();
    let mut total = 0;
    sample::read_messages(&files, arguments.lines, progress, |piece| {
        total += piece.len() as u64;
        sample.add(piece);
    })?;
    Ok(Reading { sample, files: files.len(), total })
}
