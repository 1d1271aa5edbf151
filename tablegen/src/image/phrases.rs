//! `phrases`.

pub(crate) use hufftab_core::phrases::Measures;

use super::array::Array;
use crate::phrases::{self, Encoder};
use hufftab_core::phrases::Entries;

/// The bits of the codeword that starts an index, and the length and the place of its phrase.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PhraseEntry {
    pub(crate) bits: u8,
    pub(crate) len: u8,
    pub(crate) offset: u16,
}

#[derive(Clone, Debug)]
pub(crate) struct Phrases {
    pub(crate) entries: Array<PhraseEntry>,
    pub(crate) text: Vec<u8>,
    pub(crate) measures: Measures,
    pub(crate) header: Vec<u8>,
    /// The nodes of a trie or, if the code is too large for one, a sorted list.
    pub(crate) encoder: Vec<u8>,
    pub(crate) is_trie: bool,
}

impl Phrases {
    pub(super) fn new(code: &phrases::Phrases) -> Self {
        let book = code.book();
        let size = code.entries();
        let mut bits = vec![0; size];
        let mut lens = vec![0; size];
        let mut offsets = vec![0; size];
        book.fill(Entries { bits: &mut bits, lens: &mut lens, offsets: &mut offsets });
        let entry = |at: usize| PhraseEntry { bits: bits[at], len: lens[at], offset: offsets[at] };
        let (encoder, is_trie) = match code.encoder() {
            Encoder::Trie(nodes) => (nodes, true),
            Encoder::List(entries) => (entries, false),
        };
        Self {
            entries: Array::new("DECODER", (0..size).map(entry)),
            text: book.text.into(),
            measures: book.measures(),
            header: code.to_header(),
            encoder: encoder.as_flattened().into(),
            is_trie,
        }
    }
}
