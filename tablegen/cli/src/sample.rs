//! The samples that are named on the command line.

use crate::{Level, Progress, Result, report};
use hufftab_gen::__private::{
    Compiled, Line, MAX_PIECE, Table, TextError, read_lines, sample_files, shown,
};
use std::cell::RefCell;
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The bytes between two reports of progress.
const PROGRESS_STEP: u64 = 1 << 20;

/// Files and their sizes.
pub(crate) type Files = Vec<(PathBuf, u64)>;

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> String {
    format!("{}: cannot read the sample: {error}", shown(path))
}

/// The files at and below `paths`. Standard input stays `-`.
pub(crate) fn files(paths: &[PathBuf]) -> Result<Files> {
    let mut files = Vec::new();
    for path in paths {
        files.extend(if is_standard_input(path) {
            vec![(path.clone(), 0)]
        } else {
            sample_files(path)?
        });
    }
    Warnings::default().check_files(files.iter().map(|(path, _)| path));
    Ok(files)
}

/// Prints each warning once, though a table may be compiled twice.
#[derive(Default)]
pub(crate) struct Warnings(RefCell<HashSet<String>>);

impl Warnings {
    pub(crate) fn check_table(&self, table: &Compiled) {
        if let Compiled::Code(table) = table {
            self.check_code(table);
        }
    }

    pub(crate) fn check_code(&self, table: &Table) {
        self.check_files(&table.inputs);
        table.warnings.iter().for_each(|warning| self.warn(warning.to_string()));
    }

    /// Warns of the files that a desktop leaves in folders. To leave them out would change codes.
    fn check_files<'a>(&self, files: impl IntoIterator<Item = &'a PathBuf>) {
        const LITTER: [&str; 6] =
            ["Thumbs.db", "ehthumbs.db", "desktop.ini", "Icon\r", "$RECYCLE.BIN", "__MACOSX"];

        for path in files {
            let is_litter = |part: &&Path| {
                LITTER
                    .iter()
                    .any(|name| part.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name)))
            };
            if let Some(litter) = path.ancestors().find(is_litter) {
                let advice = "is part of the sample, and other machines may lack it: remove it, or freeze the table if you have stored data";
                self.warn(format!("{} {advice}", shown(litter)));
            }
        }
    }

    fn warn(&self, warning: String) {
        if self.0.borrow_mut().insert(warning.clone()) {
            report(Level::Warning, &warning);
        }
    }
}

/// Passes on each line that is not empty, or each file, in pieces where that is long.
pub(crate) fn read_messages(
    files: &Files,
    lines: bool,
    progress: &Progress,
    mut add: impl FnMut(&[u8]),
) -> Result<()> {
    let total = files.iter().map(|(_, len)| len).sum();
    let mut done = 0u64;
    let mut add = |piece: &[u8]| {
        add(piece);
        done += piece.len() as u64;
        if done % PROGRESS_STEP < piece.len() as u64 {
            progress.counted(done, total);
        }
    };
    for (path, _) in files {
        let mut read = |input: &mut dyn Read| {
            if !lines {
                return read_pieces(input, &mut add).map_err(TextError::Io);
            }
            read_lines(input, |line: Line<'_>| {
                line.refuse_mark().map(|()| line.bytes.chunks(MAX_PIECE).for_each(&mut add))
            })
        };
        if is_standard_input(path) {
            read(&mut io::stdin().lock())
        } else {
            File::open(path).map_err(TextError::Io).and_then(|mut file| read(&mut file))
        }
        .map_err(|error| match error {
            TextError::Io(error) => unreadable(path, &error),
            TextError::Line(number, flaw) => format!("{}:{number}: {flaw}", shown(path)),
        })?;
    }
    if done == 0 {
        return Err("the sample is empty: give it some typical messages".into());
    }
    Ok(())
}

fn read_pieces(mut input: impl Read, add: &mut impl FnMut(&[u8])) -> io::Result<()> {
    let mut piece = Vec::with_capacity(MAX_PIECE);
    while input.by_ref().take(MAX_PIECE as u64).read_to_end(&mut piece)? != 0 {
        add(&piece);
        piece.clear();
    }
    Ok(())
}
