//! Specs as files, and generated code as files.

mod entry;
mod names;
mod output;
mod replace;
mod spelling;
mod toml_spec;

pub use entry::{Compiled, Work};
pub use output::{GeneratedFile, Outcome, refuse_other_language};
pub use replace::{drafts, replace_text};

use crate::emit::{emit_interface_check, render};
use crate::error::{Error, Result};
use crate::input::{Text, read_text};
use crate::spec::TableSpec;
use crate::standalone::StandaloneFile;
use crate::strings::StringsSpec;
use crate::table::Table;
use entry::{Entry, Progress};
use output::write_pieces;
use proc_macro2::TokenStream;
use replace::replace_file;
use spelling::Spelling;
use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::{env, fmt};
use toml_spec::Places;

/// Compiles a TOML spec from a build script, into a file of the same stem in `OUT_DIR`, and tells
/// Cargo which files to watch.
///
/// # Errors
///
/// If the spec is invalid, a file cannot be read or written, or this is not a build script.
pub fn build(spec: impl AsRef<Path>) -> Result<()> {
    let spec = spec.as_ref();
    Spec::from_file(spec)?.build(spec.with_extension("rs").file_name().unwrap_or_default())
}

/// Tables to be compiled into one file. See [`TableSpec`] for an example.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Spec {
    tables: Vec<Entry>,
    runtime: Option<String>,
    output: Option<PathBuf>,
    is_standalone: bool,
    /// Where everything was written, if it came from a file.
    places: Option<Places>,
}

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
    /// No tables yet. Paths are relative to the current folder, which for a build script is the
    /// crate's.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a TOML spec, whose paths are relative to it.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is over 8 MiB, or has keys that are unknown or of the wrong type.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_text(&read_text(path.as_ref())?, path.as_ref())
    }

    #[doc(hidden)]
    pub fn from_text(text: &Text, path: &Path) -> Result<Self> {
        toml_spec::parse(text.lines(), text.is_lossy, path)
    }

    #[doc(hidden)]
    pub fn from_toml(text: String, path: &Path) -> Result<Self> {
        toml_spec::parse(text, false, path)
    }

    /// Adds a table.
    pub fn table(mut self, table: TableSpec) -> Self {
        self.tables.push(Entry::Built(table.into()));
        self
    }

    /// Adds a string table.
    pub fn strings(mut self, table: StringsSpec) -> Self {
        self.tables.push(Entry::strings(table));
        self
    }

    /// Sets the path by which generated code reaches the runtime, for when the dependency is
    /// renamed. It is `::hufftab` by default, and the key `crate` in TOML.
    pub fn runtime(mut self, path: impl Into<String>) -> Self {
        self.runtime = Some(path.into());
        self
    }

    /// Makes the generated file need no crate at all, not even hufftab. It is the key `standalone` in TOML.
    ///
    /// Such a file is safe code for Rust 1.63 and later, and may be used under any licence. It can hold `single` tables,
    /// FSE tables and string tables.
    ///
    /// ```
    /// use hufftab_gen::{Spec, TableSpec};
    ///
    /// let hpack = TableSpec::preset("Hpack", "Hpack")?.calls(["decode_padded", "encode"]);
    /// let source = Spec::new().standalone(true).table(hpack).to_source()?;
    /// assert!(source.contains("pub fn decode_padded(") && !source.contains("hufftab::"));
    /// # Ok::<(), hufftab_gen::Error>(())
    /// ```
    pub fn standalone(mut self, is_standalone: bool) -> Self {
        self.is_standalone = is_standalone;
        self
    }

    /// Sets the file that [`generate`](Self::generate) writes. It is the key `output` in TOML.
    pub fn output(mut self, path: impl Into<PathBuf>) -> Self {
        self.output = Some(path.into());
        self
    }

    /// The tables as formatted Rust.
    ///
    /// # Errors
    ///
    /// With every table's problems.
    pub fn to_source(&self) -> Result<String> {
        let mut source = Vec::new();
        write_pieces(&mut source, "", self.quiet_pieces())
            .map_err(|fault| fault.at(self.root()))?;
        Ok(String::from_utf8(source).expect("only text was written"))
    }

    /// From a build script, writes the tables to `file_name` in `OUT_DIR`, and tells Cargo which
    /// files to watch.
    ///
    /// # Errors
    ///
    /// As [`build`].
    pub fn build(&self, file_name: impl AsRef<Path>) -> Result<()> {
        let not_a_script = || {
            Error::new("`OUT_DIR` is not set: call this from `build.rs`, or use `Spec::generate`")
        };
        let path = Path::new(&env::var_os("OUT_DIR").ok_or_else(not_a_script)?).join(file_name);
        for input in self.watched() {
            // Anything after a line break would be a directive of its own.
            match input.to_str().filter(|text| !text.contains(char::is_control)) {
                // With two colons, Cargo would refuse a crate whose `rust-version` is below 1.77.
                Some(text) => println!("cargo:rerun-if-changed={text}"),
                None => {
                    return Err(Error::in_file(
                        &input,
                        None,
                        "Cargo cannot watch a path with such characters: rename it",
                    ));
                }
            }
        }
        let header = if self.is_standalone { output::header("cargo build") } else { String::new() };
        let warn = |table: &Compiled| {
            table.warnings().iter().for_each(|warning| println!("cargo:warning={warning}"))
        };
        refuse_other_language(&path)?;
        replace_file(&path, |file| write_pieces(file, &header, self.pieces(&|_, _, _| {}, &warn)))
    }

    /// Writes the tables to the spec's `output`, under a header that names `command` as the way to
    /// regenerate them. The write is atomic, and an unchanged file is left untouched.
    ///
    /// # Errors
    ///
    /// If the spec is invalid or has no `output`, or that file exists and was not generated.
    pub fn generate(&self, command: &str) -> Result<Outcome> {
        self.file(command)?.write(|| self.quiet_pieces())
    }

    /// Whether [`generate`](Self::generate) would change the file, whichever command it names.
    ///
    /// # Errors
    ///
    /// As [`generate`](Self::generate).
    pub fn check(&self) -> Result<Outcome> {
        self.file("")?.check(self.quiet_pieces())
    }

    #[doc(hidden)]
    pub fn file(&self, command: &str) -> Result<GeneratedFile> {
        let no_output = || {
            self.locate(Error::new(
                "the spec has no `output`: add a first line such as `output = \"src/tables.rs\"`",
            ))
        };
        let path = self.root().join(self.output.as_ref().ok_or_else(no_output)?);
        refuse_other_language(&path).map_err(|error| self.locate(error.or_key("output")))?;
        Ok(GeneratedFile::new(path, command))
    }

    /// The tables of codes, without those of strings.
    #[doc(hidden)]
    pub fn compile(&self, progress: &dyn Fn(u64, u64)) -> Result<Vec<Table>> {
        let tables = Error::gather(self.tables(&|_, done, total| progress(done, total)))?;
        let code = |table| if let Compiled::Code(table) = table { Some(*table) } else { None };
        Ok(tables.into_iter().filter_map(code).collect())
    }

    /// Compiles one table at a time, so that memory follows the largest.
    #[doc(hidden)]
    pub fn tables<'a>(
        &'a self,
        progress: Progress<'a>,
    ) -> impl Iterator<Item = Result<Compiled>> + 'a {
        let mut seen = HashSet::new();
        let mut spelling = Spelling::default();
        let compile = move |entry: &'a Entry| {
            if !seen.insert(entry.name()) {
                return Err(
                    Error::new("two tables have this name: rename one").in_table(entry.name())
                );
            }
            let table = entry.compile(self.root(), self.is_standalone, progress)?;
            table.spell(&mut spelling)?;
            if seen.len() == self.tables.len() {
                spelling.check()?;
            }
            Ok(table)
        };
        self.tables.iter().map(compile).map(|table| table.map_err(|error| self.locate(error)))
    }

    /// Each table's source. `compiled` is shown the table.
    #[doc(hidden)]
    pub fn pieces<'a>(
        &'a self,
        progress: Progress<'a>,
        compiled: &'a dyn Fn(&Compiled),
    ) -> impl Iterator<Item = Result<impl fmt::Display>> + 'a {
        let tables = self.tables(progress).map(move |table| table.inspect(compiled));
        let pieces: Box<dyn Iterator<Item = _>> = if self.is_standalone {
            Box::new(std::iter::once(self.standalone_file(tables).map(Piece::Text)))
        } else {
            Box::new(self.pieces_for_runtime(tables))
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
        let mut file = StandaloneFile::default();
        Error::gather(
            tables.map(|table| table?.add_to(&mut file).map_err(|error| self.locate(error))),
        )?;
        Ok(file.finish())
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
        let has_strings = self.tables.iter().any(|entry| matches!(entry, Entry::Strings(..)));
        let end = (!self.tables.is_empty())
            .then(|| Ok(Piece::Text(render(emit_interface_check(&runtime, has_strings)))));
        let piece = move |table: Result<Compiled>| Ok(Piece::Table(table?, runtime.clone()));
        bad_runtime.into_iter().chain(tables.map(piece)).chain(end)
    }

    fn quiet_pieces(&self) -> impl Iterator<Item = Result<impl fmt::Display>> + '_ {
        self.pieces(&|_, _, _| {}, &|_| {})
    }

    fn root(&self) -> &Path {
        self.places.as_ref().map_or(Path::new(""), Places::root)
    }

    fn locate(&self, error: Error) -> Error {
        match &self.places {
            Some(places) => places.locate(error),
            None => error,
        }
    }

    /// The spec and what it names. Cargo watches a folder's whole contents.
    fn watched(&self) -> BTreeSet<PathBuf> {
        let named = self.tables.iter().flat_map(|table| table.paths(self.root()));
        self.places.iter().map(|places| places.path.clone()).chain(named).collect()
    }
}
