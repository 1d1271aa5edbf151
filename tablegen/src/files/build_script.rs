//! Compiling a spec from `build.rs`.

use super::output::{self, refuse_other_language, write_pieces};
use super::replace::replace_file;
use super::{Compiled, Spec};
use crate::error::{Error, Result};
use crate::spec::Target;
use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};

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

impl Spec {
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
        let header = match self.target {
            Target::Runtime => String::new(),
            Target::Standalone => output::header("cargo build"),
        };
        let warn = |table: &Compiled| {
            table.warnings().iter().for_each(|warning| println!("cargo:warning={warning}"))
        };
        refuse_other_language(&path)?;
        replace_file(&path, |file| write_pieces(file, &header, self.pieces(&|_, _, _| {}, &warn)))
    }

    /// The spec and what it names. Cargo watches a folder's whole contents.
    fn watched(&self) -> BTreeSet<PathBuf> {
        let named = self.tables.iter().flat_map(|table| table.paths(self.root()));
        self.places.iter().map(|places| places.path.clone()).chain(named).collect()
    }
}
