//! The inputs and their compiled tables, from the build script.

use hufftab::Encode;

pub type Coder = dyn Encode<Symbol = u8> + Sync;

#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "a corpus may lack some kinds")]
pub enum Kind {
    Bulk,
    /// A set of strings, as one text.
    Strings,
    /// Data with one dominant symbol.
    Skewed,
    /// Data from outside the corpus.
    Other,
}

pub struct Input {
    pub name: &'static str,
    pub kind: Kind,
    pub data: &'static [u8],
    pub tables: &'static [Table],
}

pub struct Table {
    pub label: &'static str,
    pub coder: &'static Coder,
    pub bytes: usize,
}

impl Input {
    pub fn coder(&self, label: &str) -> &'static Coder {
        self.tables
            .iter()
            .find(|table| table.label == label)
            .expect("the build script made it")
            .coder
    }
}

/// The inputs of one kind, and their names.
pub fn of(kind: Kind) -> Vec<(&'static str, &'static Input)> {
    INPUTS.iter().filter(|input| input.kind == kind).map(|input| (input.name, input)).collect()
}

include!(concat!(env!("OUT_DIR"), "/tables.rs"));
include!(concat!(env!("OUT_DIR"), "/inputs.rs"));
