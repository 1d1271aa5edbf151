//! The hufftab table compiler, for build scripts.
//!
//! It turns a *spec*, which describes a table, into Rust that calls the
//! `hufftab` runtime. The macros and the `hufftab` command are thin layers over it, so all give the
//! same output for the same spec.
//!
//! ```no_run
//! // build.rs; then `include!(concat!(env!("OUT_DIR"), "/tables.rs"));`
//! hufftab_gen::build("tables.toml")?;
//! # Ok::<(), hufftab_gen::Error>(())
//! ```
//!
//! [`Spec`], [`TableSpec`] and [`StringsSpec`] do the same without TOML, and [`train_phrases`] learns a code of phrases.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `files`, the default | All of the above, with the crates that read TOML and format Rust |
//! | `train` | Only [`train_phrases`], for a program that trains at run time |

#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod code;
mod emit;
mod error;
#[cfg(feature = "files")]
mod files;
mod format;
mod grammar;
mod image;
mod input;
#[cfg(feature = "train")]
mod phrase_trainer;
mod phrases;
mod plan;
mod runtime_loops;
mod spec;
#[cfg(feature = "files")]
mod standalone;
mod string_table;
mod table;

pub use error::Error;
#[cfg(feature = "files")]
pub use files::{Outcome, Spec, build};
pub use hufftab_core::levels::Sign;
pub use hufftab_core::{Assign, BitOrder, Padding};
#[cfg(feature = "train")]
pub use phrase_trainer::{Trained, train_phrases};
pub use phrases::Phrases;
pub use spec::{Groups, Incomplete, Layout, Lookup, Source, StringsSpec, TableSpec, Unseen};

/// What hufftab's own macros, command and tasks use. It is not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::code::{Code, Framing, FseCode, PivotCode, PrefixCode, Syntax, Values};
    #[cfg(feature = "files")]
    pub use crate::emit::render;
    pub use crate::emit::{Attributes, Declaration, Items, Predicate, emit_strings, emit_table};
    pub use crate::error::{Kind, Problem, shown};
    #[cfg(feature = "files")]
    pub use crate::files::{
        Compiled, GeneratedFile, Work, drafts, refuse_other_language, replace_text,
    };
    pub use crate::image::{Footprint, Image, StringBytes, Strings};
    pub use crate::input::{
        Flaw, Line, MAX_TEXT_BYTES, Quoting, Rows, Text, TextError, read_lines, read_text,
        sample_files,
    };
    #[cfg(feature = "train")]
    pub use crate::phrase_trainer::{MAX_PIECE, Sample};
    pub use crate::phrases::quote;
    pub use crate::plan::{Arch, Finder, Meeting, Plan, Shape, Tables};
    pub use crate::runtime_loops::runtime_loops;
    pub use crate::spec::{Family, Limits, Target, Value, Word, from_keys, presets};
    pub use crate::string_table::{MAX_MACRO_STRING_BYTES, StringTable};
    pub use crate::table::{Context, MAX_MACRO_SAMPLE_BYTES, Table};
    pub use hufftab_core::MAX_SYMBOLS;

    /// All the values, or the first errors.
    ///
    /// # Errors
    ///
    /// If there are any.
    pub fn gather<T>(
        results: impl Iterator<Item = Result<T, crate::Error>>,
    ) -> Result<Vec<T>, crate::Error> {
        crate::Error::gather(results)
    }
}
