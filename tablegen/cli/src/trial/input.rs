//! Reading the sample.

use super::Arguments;
use super::excerpt::Excerpt;
use crate::repeats::Stretches;
use crate::sample::{self, Files, is_standard_input};
use crate::{Progress, Result};
use hufftab_gen::__private::{Context, MAX_MACRO_STRING_BYTES, Sample, StringTable};
use hufftab_gen::{Phrases, StringsSpec, Trained};
use std::io::{self, Read};
use std::path::Path;
use tempfile::NamedTempFile;

/// Standard input is read twice, from a copy, and might never end.
const MAX_STANDARD_INPUT: u64 = 256 << 20;

pub(super) struct Specimen {
    /// How often each byte occurs, in all the messages.
    pub(super) counts: Vec<u64>,
    pub(super) excerpt: Excerpt,
    /// Longer parts of the sample, unless the messages are lines.
    pub(super) stretches: Stretches,
    /// How many messages all of it has.
    pub(super) messages: u64,
    /// The phrases that `hufftab train` learns, if the messages are lines.
    pub(super) phrases: Option<Phrases>,
    /// The `TABLE_BYTES` of a string table, if the sample is one file of lines that `string_table!` takes.
    pub(super) string_table: Option<usize>,
    /// Whether standard input reached its limit.
    pub(super) is_cut: bool,
}

impl Specimen {
    pub(super) fn read(arguments: &Arguments, progress: &Progress) -> Result<Self> {
        let mut files = sample::files(&arguments.sample)?;
        let mut copies = Vec::new();
        let mut is_cut = false;
        for (path, len) in files.iter_mut().filter(|(path, _)| is_standard_input(path)) {
            let unsaved =
                |error| format!("cannot copy standard input to a temporary file: {error}");
            let mut copy = NamedTempFile::new().map_err(unsaved)?;
            *len =
                io::copy(&mut io::stdin().take(MAX_STANDARD_INPUT), &mut copy).map_err(unsaved)?;
            *path = copy.path().into();
            is_cut = is_cut || *len == MAX_STANDARD_INPUT;
            copies.push(copy);
        }
        if arguments.lines {
            return Self::of_lines(&files, is_cut, progress);
        }
        let counted = |done, total| progress.counted(done, total);
        let context = Context { progress: &counted, ..Context::new(Path::new("")) };
        let counts = context
            .count_sample(&files.iter().map(|(path, _)| path.clone()).collect::<Vec<_>>())?
            .0;
        Ok(Self {
            counts,
            excerpt: Excerpt::read(&files, arguments.message_size)?,
            stretches: Stretches::of(&files)?,
            messages: files
                .iter()
                .map(|(_, len)| len.div_ceil(arguments.message_size as u64))
                .sum(),
            phrases: None,
            string_table: None,
            is_cut,
        })
    }

    fn of_lines(files: &Files, is_cut: bool, progress: &Progress) -> Result<Self> {
        let mut sample = Sample::default();
        let mut counts = vec![0; 256];
        let mut messages = 0;
        sample::read_messages(files, true, progress, |line| {
            line.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
            messages += 1;
            sample.add(line);
        })?;
        let mut lines = sample.clone().into_messages();
        let trained = sample.train(Trained::DEFAULT_TABLE_BYTES, &|done, steps| {
            progress.step("training", done, steps)
        })?;
        lines.truncate(trained.held_out.max(1));
        Ok(Self {
            counts,
            excerpt: Excerpt::of(&lines),
            stretches: Stretches::default(),
            messages,
            phrases: Some(trained.phrases),
            string_table: string_table(files, progress),
            is_cut,
        })
    }

    pub(super) fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// The offsets that a program needs to find its messages, once they differ in size.
    pub(super) fn index_bytes(&self) -> u64 {
        let offset_bytes =
            if self.total() <= u16::MAX.into() { size_of::<u16>() } else { size_of::<u32>() };
        (self.messages - 1) * offset_bytes as u64
    }
}

fn string_table(files: &Files, progress: &Progress) -> Option<usize> {
    let [(path, _)] = &files[..] else { return None };
    let spec = StringsSpec::lines("Messages", path);
    let searching = |done, steps| progress.step("making a string table", done, steps);
    let table = StringTable::compile(&spec, Path::new(""), MAX_MACRO_STRING_BYTES, &searching);
    Some(table.ok()?.image.bytes().total())
}
