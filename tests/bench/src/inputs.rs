//! The inputs and their compiled tables, from the build script.

use hufftab::Encode;

pub type Coder = dyn Encode<Symbol = u8> + Sync;

pub struct Input {
    pub name: &'static str,
    pub is_corpus: bool,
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

pub fn corpus() -> Vec<&'static Input> {
    INPUTS.iter().filter(|input| input.is_corpus).collect()
}

pub fn other_kinds() -> Vec<&'static Input> {
    INPUTS.iter().filter(|input| !input.is_corpus).collect()
}

include!(concat!(env!("OUT_DIR"), "/tables.rs"));
include!(concat!(env!("OUT_DIR"), "/inputs.rs"));
