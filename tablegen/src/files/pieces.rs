//! From a spec's tables to the pieces of its generated file, of which one at a time need be in memory.

use super::entry::{Compiled, Progress, Uncompiled};
use super::spelling::Spelling;
use super::{Spec, names};
use crate::emit::{emit_interface_check, render};
use crate::error::{Error, Result};
use crate::image::Image;
use crate::spec::Target;
use crate::standalone;
use proc_macro2::TokenStream;
use std::collections::HashSet;
use std::fmt;

/// All of a standalone file's tables are in memory at once, and no one would review more than this.
const MAX_STANDALONE_BYTES: usize = 4 << 20;

/// A part of a generated file. Its source is only made if it is printed.
enum Piece {
    Table(Compiled, TokenStream),
    Text(String),
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Table(table, runtime) => f.write_str(&render(
                table.emit(runtime).expect("its names were checked when it was compiled"),
            )),
            Self::Text(text) => f.write_str(text),
        }
    }
}

impl Spec {
    /// The compiled tables. Unless the file stands alone, they are compiled one at a time, so that memory follows the largest.
    #[doc(hidden)]
    pub fn tables<'a>(
        &'a self,
        progress: Progress<'a>,
    ) -> impl Iterator<Item = Result<Compiled>> + 'a {
        let mut seen = HashSet::new();
        let mut spelling = Spelling::default();
        let compile = move |entry: &'a Uncompiled| {
            if !seen.insert(entry.name()) {
                return Err(
                    Error::new("two tables have this name: rename one").in_table(entry.name())
                );
            }
            let table = entry.compile(self.root(), self.target, progress)?;
            table.spell(&mut spelling, self.target)?;
            if seen.len() == self.tables.len() {
                spelling.check()?;
            }
            Ok(table)
        };
        let tables = self.tables.iter().map(compile);
        let tables: Box<dyn Iterator<Item = _>> = match self.target {
            Target::Runtime => Box::new(tables),
            Target::Standalone => Box::new(fit_together(tables).into_iter()),
        };
        tables.map(|table| table.map_err(|error| self.locate(error)))
    }

    /// Each table's source. `compiled` is shown the table.
    #[doc(hidden)]
    pub fn pieces<'a>(
        &'a self,
        progress: Progress<'a>,
        compiled: &'a dyn Fn(&Compiled),
    ) -> impl Iterator<Item = Result<impl fmt::Display>> + 'a {
        let tables = self.tables(progress).map(move |table| table.inspect(compiled));
        let pieces: Box<dyn Iterator<Item = _>> = match self.target {
            Target::Runtime => Box::new(self.pieces_for_runtime(tables)),
            Target::Standalone => {
                Box::new(std::iter::once(self.standalone_file(tables).map(Piece::Text)))
            }
        };
        pieces
    }

    /// What its tables share depends on all of them, so such a file is one piece.
    fn standalone_file(&self, tables: impl Iterator<Item = Result<Compiled>>) -> Result<String> {
        if self.runtime.is_some() {
            return Err(self.locate(Error::at_key(
                "crate",
                "a standalone file needs no crate: remove `crate`",
            )));
        }
        let tables = Error::gather(
            tables.map(|table| table?.into_member().map_err(|error| self.locate(error))),
        )?;
        Ok(standalone::print(&tables))
    }

    fn pieces_for_runtime(
        &self,
        tables: impl Iterator<Item = Result<Compiled>>,
    ) -> impl Iterator<Item = Result<Piece>> {
        let (runtime, bad_runtime) =
            match names::runtime_path(self.runtime.as_deref().unwrap_or("::hufftab")) {
                Ok(runtime) => (runtime, None),
                Err(error) => (TokenStream::new(), Some(Err(self.locate(error)))),
            };
        let end = (!self.tables.is_empty())
            .then(|| Ok(Piece::Text(render(emit_interface_check(&runtime)))));
        let piece = move |table: Result<Compiled>| Ok(Piece::Table(table?, runtime.clone()));
        bad_runtime.into_iter().chain(tables.map(piece)).chain(end)
    }

    pub(super) fn quiet_pieces(&self) -> impl Iterator<Item = Result<impl fmt::Display>> + '_ {
        self.pieces(&|_, _, _| {}, &|_| {})
    }
}

/// Makes tables fit to share a standalone file. The first that is past its limit ends the list.
fn fit_together(tables: impl Iterator<Item = Result<Compiled>>) -> Vec<Result<Compiled>> {
    let mut fitted = Vec::new();
    let mut total = 0;
    for table in tables {
        let table = table.and_then(|table| standalone::check_name(table.name()).map(|()| table));
        total += match &table {
            Ok(Compiled::Code(table)) => {
                table.image.table_bytes() + size_of::<u64>() * table.code.alphabet()
            }
            Ok(Compiled::Strings(table)) => table.image.bytes().total(),
            Err(_) => 0,
        };
        if total > MAX_STANDALONE_BYTES {
            let message = format!(
                "a standalone file may have at most {} MiB of tables: split the spec",
                MAX_STANDALONE_BYTES >> 20
            );
            fitted.push(table.and_then(|table| Err(Error::new(message).in_table(table.name()))));
            break;
        }
        fitted.push(table);
    }
    Image::widen_handles(fitted.iter_mut().filter_map(|table| match table {
        Ok(Compiled::Code(table)) => Some(&mut table.image),
        Ok(Compiled::Strings(_)) | Err(_) => None,
    }));
    fitted
}
