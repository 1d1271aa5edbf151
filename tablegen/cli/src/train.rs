//! `hufftab train`.

use crate::{Progress, Result};
use hufftab_gen::__private::{MAX_PIECE, Sample, read_text, replace_file, sample_files};
use hufftab_gen::{Phrases, Trained};
use std::fmt::Write;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files and folders, or - for standard input. Each file is one message, unless you pass --lines
    #[arg(required = true)]
    sample: Vec<PathBuf>,
    /// Take each line as a message, without its line end
    #[arg(long)]
    lines: bool,
    /// The most bytes of tables that the decoder may have, from 512 to 131072
    #[arg(long, value_name = "N", default_value_t = Trained::DEFAULT_TABLE_BYTES, value_parser = budget)]
    max_table_bytes: usize,
    /// The phrase file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

fn budget(text: &str) -> std::result::Result<usize, String> {
    let (least, most) = Trained::TABLE_BYTES.into_inner();
    let bytes = text.parse().ok().filter(|bytes| Trained::TABLE_BYTES.contains(bytes));
    bytes.ok_or_else(|| format!("expected a number of bytes from {least} to {most}"))
}

pub(crate) fn run(arguments: &Arguments, progress: &Progress) -> Result<String> {
    let Arguments { output, max_table_bytes, lines, .. } = arguments;
    let old = existing(output)?;
    let (sample, files) = read_sample(arguments, progress)?;
    let Trained { phrases, trained_on, held_out, ratio, .. } =
        sample.train(*max_table_bytes, &|done, steps| progress.step("training", done, steps))?;

    let write = |path: &Path, text: &str| {
        replace_file(path, text)
            .map_err(|error| format!("{}: cannot write it: {error}", shown(path)))
    };
    let mut report = String::new();
    if let Some(old) = old.filter(|old| old.parse().as_ref() != Ok(&phrases)) {
        write(&backup(output), &old)?;
        writeln!(
            report,
            "warning: the code has changed. Data encoded before needs the old one, which is now {}.",
            shown(&backup(output))
        )?;
    }
    write(output, &phrases.to_string())?;

    let (count, bytes) = (phrases.iter().len(), phrases.table_bytes());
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
        output.to_string_lossy()
    )?;
    Ok(report)
}

fn shown(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "\u{fffd}")
}

fn backup(output: &Path) -> PathBuf {
    let mut name = output.as_os_str().to_owned();
    name.push(".old");
    name.into()
}

/// The text of the phrase file that is about to be replaced. Any other file is refused.
fn existing(output: &Path) -> Result<Option<String>> {
    let read = |path: &Path| {
        let text = path.is_file().then(|| read_text(path).ok()).flatten();
        match text {
            None if !path.exists() => Ok(None),
            Some(text) if text.is_empty() => Ok(None),
            Some(text) if is_phrase_file(&text) => Ok(Some(text)),
            _ => Err(format!(
                "{}: this is not a phrase file, and will not be overwritten",
                shown(path)
            )),
        }
    };
    let old = read(output)?;
    if old.is_some() {
        read(&backup(output))?;
    }
    Ok(old)
}

pub(crate) fn is_phrase_file(text: &str) -> bool {
    text.starts_with(Phrases::MARK) || text.parse::<Phrases>().is_ok()
}

/// The sample, and the number of files in it.
fn read_sample(arguments: &Arguments, progress: &Progress) -> Result<(Sample, usize)> {
    let is_input = |path: &Path| path == Path::new("-");
    let mut files = Vec::new();
    for path in &arguments.sample {
        files.extend(if is_input(path) { vec![(path.clone(), 0)] } else { sample_files(path)? });
    }
    // A sample folder may hold what an earlier run wrote.
    let own =
        [&arguments.output, &backup(&arguments.output)].map(|path| fs::canonicalize(path).ok());
    files
        .retain(|(path, _)| fs::canonicalize(path).map_or(true, |path| !own.contains(&Some(path))));

    let (total, mut done) = (files.iter().map(|(_, len)| len).sum(), 0u64);
    let mut sample = Sample::default();
    for (path, _) in &files {
        let mut add = |piece: &[u8]| {
            sample.add(piece);
            done += piece.len() as u64;
            if done % (1 << 20) < piece.len() as u64 {
                progress.counted(done, total);
            }
        };
        if is_input(path) {
            read_pieces(io::stdin().lock(), arguments.lines, &mut add)
        } else {
            File::open(path)
                .and_then(|file| read_pieces(BufReader::new(file), arguments.lines, &mut add))
        }
        .map_err(|error| format!("{}: cannot read the sample: {error}", shown(path)))?;
    }
    Ok((sample, files.len()))
}

/// Passes on each line or the whole input, in pieces where that is long.
fn read_pieces(
    mut input: impl BufRead,
    lines: bool,
    add: &mut impl FnMut(&[u8]),
) -> io::Result<()> {
    const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

    if lines && input.fill_buf()?.starts_with(BYTE_ORDER_MARK) {
        input.consume(BYTE_ORDER_MARK.len());
    }
    let mut piece = Vec::new();
    loop {
        piece.clear();
        let mut limited = input.by_ref().take(MAX_PIECE as u64);
        let len = if lines {
            limited.read_until(b'\n', &mut piece)
        } else {
            limited.read_to_end(&mut piece)
        }?;
        match &piece[..] {
            _ if len == 0 => return Ok(()),
            [line @ .., b'\r', b'\n'] | [line @ .., b'\n'] if lines => add(line),
            piece => add(piece),
        }
    }
}
