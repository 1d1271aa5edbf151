//! The encoder's table for a code whose trie does not fit: the phrases in order, searched by halving.
//!
//! It is several times slower than the trie, and finds the same matches. A phrase may never be passed over,
//! since equal strings must give equal bytes with every table of a code.

use super::{Book, Match};

/// A phrase's fields, little-endian. It takes the place of a node of the trie.
///
/// ```text
///  63        48 47       32 31    24 23   16 15     0
/// |   unused   | codeword  |  bits  | bytes | offset |
/// ```
pub type Entry = [u8; 8];

/// Fills the front of `entries`, with one for each phrase.
#[inline]
pub fn fill(book: Book<'_>, entries: &mut [Entry]) {
    for ((phrase, code), entry) in book.phrases.iter().zip(book.codewords()).zip(entries) {
        let [offset_low, offset_high] = phrase.offset.to_le_bytes();
        let [code_low, code_high] = (code as u16).to_le_bytes();
        *entry = [offset_low, offset_high, phrase.len, phrase.bits, code_low, code_high, 0, 0];
    }
}

/// The longest phrase that starts `src`, or else its first byte behind the escape. `src` is not empty.
#[inline]
pub fn longest(mut entries: &[Entry], text: &[u8], escape_bits: u8, src: &[u8]) -> Match {
    let mut found = Match::escaped(src[0], escape_bits);
    // The entries that are left are longer than `depth`, and agree with `src` that far.
    for (depth, &byte) in src.iter().enumerate() {
        let byte_of =
            |entry: &Entry| text[usize::from(u16::from_le_bytes([entry[0], entry[1]])) + depth];
        entries = &entries[entries.partition_point(|entry| byte_of(entry) < byte)..];
        entries = &entries[..entries.partition_point(|entry| byte_of(entry) == byte)];
        let Some((&[_, _, len, bits, code_low, code_high, ..], longer)) = entries.split_first()
        else {
            break;
        };
        if usize::from(len) == depth + 1 {
            let code = u16::from_le_bytes([code_low, code_high]).into();
            found = Match { code, bits: bits.into(), len: len.into() };
            entries = longer;
        }
    }
    found
}
