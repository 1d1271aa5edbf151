//! Specs as files, and generated code as files.

mod names;
mod output;
mod toml_spec;

pub use output::{GeneratedFile, Outcome, render, replace_file};

use crate::emit::{Declaration, emit_table};
use crate::error::{Error, Result};
use crate::input::read_text;
use crate::spec::{Source, TableSpec};
use crate::table::{Context, Table};
use proc_macro2::TokenStream;
use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::{env, fs};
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
    tables: Vec<TableSpec>,
    runtime: Option<String>,
    output: Option<PathBuf>,
    /// Where everything was written, if it came from a file.
    places: Option<Places>,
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
        Self::from_toml(read_text(path.as_ref())?, path.as_ref())
    }

    #[doc(hidden)]
    pub fn from_toml(text: String, path: &Path) -> Result<Self> {
        toml_spec::parse(text, path)
    }

    /// Adds a table.
    pub fn table(mut self, table: TableSpec) -> Self {
        self.tables.push(table);
        self
    }

    /// Sets the path by which generated code reaches the runtime, for when the dependency is
    /// renamed. It is `::hufftab` by default, and the key `crate` in TOML.
    pub fn runtime(mut self, path: impl Into<String>) -> Self {
        self.runtime = Some(path.into());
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
        self.source_of(&self.compile(&|_, _| {})?)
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
                Some(text) => println!("cargo::rerun-if-changed={text}"),
                None => {
                    return Err(Error::in_file(
                        &input,
                        None,
                        "Cargo cannot watch a path with such characters: rename it",
                    ));
                }
            }
        }
        fs::write(&path, self.to_source()?)
            .map_err(|error| Error::in_file(&path, None, format!("cannot write it: {error}")))
    }

    /// Writes the tables to the spec's `output`, under a header that names `command` as the way to
    /// regenerate them. The write is atomic, and an unchanged file is left untouched.
    ///
    /// # Errors
    ///
    /// If the spec is invalid or has no `output`, or that file exists and was not generated.
    pub fn generate(&self, command: &str) -> Result<Outcome> {
        self.file(command, &|_, _| {})?.write()
    }

    /// Whether [`generate`](Self::generate) would change the file, whichever command it names.
    ///
    /// # Errors
    ///
    /// As [`generate`](Self::generate).
    pub fn check(&self) -> Result<Outcome> {
        self.file("", &|_, _| {})?.check()
    }

    #[doc(hidden)]
    pub fn file(&self, command: &str, progress: &dyn Fn(u64, u64)) -> Result<GeneratedFile> {
        let no_output = || {
            self.locate(Error::new(
                "the spec has no `output`: add a first line such as `output = \"src/tables.rs\"`",
            ))
        };
        let path = self.root().join(self.output.as_ref().ok_or_else(no_output)?);
        Ok(GeneratedFile::new(path, command, self.source_of(&self.compile(progress)?)?))
    }

    #[doc(hidden)]
    pub fn compile(&self, progress: &dyn Fn(u64, u64)) -> Result<Vec<Table>> {
        let context = Context { progress, ..Context::new(self.root()) };
        let mut seen = HashSet::new();
        let compile = |spec: &TableSpec| {
            if !seen.insert(spec.name.clone()) {
                return Err(
                    Error::new("two tables have this name: rename one").in_table(&spec.name)
                );
            }
            names::declaration(spec)?;
            let table = Table::compile(spec, context)?;
            names::items(&table).map(|_| table)
        };
        Error::gather(self.tables.iter().map(compile)).map_err(|error| self.locate(error))
    }

    fn source_of(&self, tables: &[Table]) -> Result<String> {
        let runtime = names::runtime_path(self.runtime.as_deref().unwrap_or("::hufftab"));
        let runtime = runtime.map_err(|error| self.locate(error))?;
        let tokens = |table: &Table| {
            let items = names::items(table)?;
            let declaration = Declaration { items, ..names::declaration(&table.spec)? };
            Ok(emit_table(table, &runtime, &declaration))
        };
        Ok(render(tables.iter().map(tokens).collect::<Result<TokenStream>>()?))
    }

    fn root(&self) -> &Path {
        self.places.as_ref().and_then(|places| places.path.parent()).unwrap_or(Path::new(""))
    }

    fn locate(&self, error: Error) -> Error {
        match &self.places {
            Some(places) => places.locate(error),
            None => error,
        }
    }

    /// The spec and what it names. Cargo watches a folder's whole contents.
    fn watched(&self) -> BTreeSet<PathBuf> {
        let named = self.tables.iter().flat_map(|table| match &table.source {
            Source::Sample(paths) => paths.as_slice(),
            Source::CountsFile(path) | Source::PhrasesFile(path) => std::slice::from_ref(path),
            _ => &[],
        });
        self.places
            .iter()
            .map(|places| places.path.clone())
            .chain(named.map(|path| self.root().join(path)))
            .collect()
    }
}
