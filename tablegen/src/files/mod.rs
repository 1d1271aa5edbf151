//! Specs as files, and generated code as files.

mod build_script;
mod entry;
mod names;
mod output;
mod pieces;
mod replace;
mod spelling;
mod toml_spec;

pub use build_script::build;
pub use entry::{Compiled, Work};
pub use output::{GeneratedFile, Outcome, refuse_other_language};
pub use replace::{drafts, replace_text};

use crate::error::{Error, Result};
use crate::input::{Text, read_text};
use crate::spec::{StringsSpec, TableSpec, Target};
use crate::table::Table;
use entry::Uncompiled;
use output::write_pieces;
use std::path::{Path, PathBuf};
use toml_spec::Places;

/// Tables to be compiled into one file. See [`TableSpec`] for an example.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Spec {
    tables: Vec<Uncompiled>,
    runtime: Option<String>,
    output: Option<PathBuf>,
    target: Target,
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
        self.tables.push(Uncompiled::Built(table.into()));
        self
    }

    /// Adds a string table.
    pub fn strings(mut self, table: StringsSpec) -> Self {
        self.tables.push(Uncompiled::strings(table));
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
        self.target = Target::standalone_if(is_standalone);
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

    fn root(&self) -> &Path {
        self.places.as_ref().map_or(Path::new(""), Places::root)
    }

    fn locate(&self, error: Error) -> Error {
        match &self.places {
            Some(places) => places.locate(error),
            None => error,
        }
    }
}
