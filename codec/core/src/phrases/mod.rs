//! Codes whose symbols are strings. `docs/formats/phrases.md` has the bits.
//!
//! The decoder's table has an entry for each value of the next bits. The escape and unassigned codewords
//! have entries of zeros, which consume and produce nothing.

pub mod header;
pub mod list;
pub mod trie;

use crate::canonical::reversed;

/// The longest phrase, which is what one vector move copies.
pub const MAX_LEN: usize = 16;

/// The longest codeword: four fit a refill.
pub const MAX_BITS: u32 = 14;

/// The size of an entry.
pub const ENTRY_BYTES: usize = 4;

/// The most bytes of text, so that an offset fits its field.
pub const MAX_TEXT: usize = 1 << 16;

/// The encoded bits whose codewords [`Measures::density`] counts.
pub const DENSITY_BITS: u32 = 512;

/// A place in a book's text, and the length of its codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Phrase {
    offset: u16,
    len: u8,
    bits: u8,
}

impl Phrase {
    /// What fills an array before it is used.
    pub const NONE: Self = Self { offset: 0, len: 0, bits: 0 };
}

/// What the encoder writes for the next bytes of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// The bits to write, the first one lowest.
    pub code: u32,
    /// Their number.
    pub bits: u32,
    /// The bytes that they stand for.
    pub len: usize,
}

impl Match {
    /// A byte behind the escape, whose codeword is all zeros.
    #[inline]
    fn escaped(byte: u8, escape_bits: u8) -> Self {
        Self {
            code: u32::from(byte) << escape_bits,
            bits: u32::from(escape_bits) + u8::BITS,
            len: 1,
        }
    }
}

/// Cuts `src` into matches. `longest` finds the one at the front of some bytes.
#[inline(always)]
pub fn parse(mut src: &[u8], longest: impl Fn(&[u8]) -> Match) -> impl Iterator<Item = Match> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let (_, rest) = src.split_first()?;
            let found = longest(src);
            // A forged table could match no bytes for ever. This way it fails the bounds check.
            src = &rest[found.len.wrapping_sub(1)..];
            Some(found)
        },
    )
}

/// What the loops need to know of a code, beside its tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measures {
    /// The length of the escape's codeword.
    pub escape_bits: u8,
    /// The most bits that one byte of a message takes.
    pub worst_bits: u8,
    /// The most bytes that one encoded byte stands for.
    pub best_ratio: u8,
    /// The codewords that 64 encoded bytes are expected to hold.
    pub density: u16,
}

/// The decoder's arrays, of one length. Apart, the one on the critical path is small enough to stay cached.
#[derive(Debug)]
pub struct Entries<'a> {
    /// The codeword's length.
    pub bits: &'a mut [u8],
    /// The phrase's length.
    pub lens: &'a mut [u8],
    /// Its place in the text.
    pub offsets: &'a mut [u16],
}

/// A checked code, as [`header::Header::unpack`] makes it.
#[derive(Clone, Copy, Debug)]
pub struct Book<'a> {
    /// The phrases' bytes. One that starts the next is stored as part of it.
    pub text: &'a [u8],
    /// In the order of their bytes.
    pub phrases: &'a [Phrase],
    /// The length of the escape's codeword.
    pub escape_bits: u8,
}

impl<'a> Book<'a> {
    #[inline]
    fn bytes(&self, phrase: Phrase) -> &'a [u8] {
        &self.text[phrase.offset.into()..][..phrase.len.into()]
    }

    /// Each phrase, and the length of its codeword.
    #[inline]
    pub fn list(self) -> impl ExactSizeIterator<Item = (&'a [u8], u8)> + Clone {
        self.phrases.iter().map(move |&phrase| (self.bytes(phrase), phrase.bits))
    }

    /// Each phrase's codeword, with its first bit lowest.
    #[inline]
    pub fn codewords(self) -> impl Iterator<Item = u32> {
        // Where the codewords of each length start, in 2^-32 of the code space.
        let mut next = [0u32; MAX_BITS as usize + 2];
        let share = |phrase: &Phrase| 1 << (32 - phrase.bits);
        self.phrases.iter().for_each(|phrase| next[usize::from(phrase.bits) + 1] += share(phrase));
        (1..next.len()).for_each(|bits| next[bits] += next[bits - 1]);
        self.phrases.iter().map(move |phrase| {
            let next = &mut next[usize::from(phrase.bits)];
            let canonical = core::mem::replace(next, *next + share(phrase));
            reversed(!canonical >> (32 - phrase.bits)) >> (32 - phrase.bits)
        })
    }

    /// Fills the decoder's table, whose length is a power of two that covers the longest codeword.
    #[inline]
    pub fn fill(self, entries: Entries<'_>) {
        let Entries { bits, lens, offsets } = entries;
        bits.fill(0);
        lens.fill(0);
        offsets.fill(0);
        for (phrase, code) in self.phrases.iter().zip(self.codewords()) {
            for index in (code as usize..bits.len()).step_by(1 << phrase.bits) {
                bits[index] = phrase.bits;
                lens[index] = phrase.len;
                offsets[index] = phrase.offset;
            }
        }
    }

    /// What the loops need to know.
    #[inline]
    pub fn measures(self) -> Measures {
        let mut worst_bits = self.escape_bits + 8;
        let mut best_ratio = 1;
        let mut space = 0;
        let mut bits_by_space = 0;
        for &Phrase { len, bits, .. } in self.phrases {
            worst_bits = worst_bits.max(bits.div_ceil(len));
            best_ratio = best_ratio.max((8 * len).div_ceil(bits));
            let share = 1 << (MAX_BITS - u32::from(bits));
            space += share;
            bits_by_space += share * u32::from(bits);
        }
        let density = (DENSITY_BITS * space / bits_by_space.max(1)) as u16;
        Measures { escape_bits: self.escape_bits, worst_bits, best_ratio, density }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;
    use std::vec::Vec;

    #[test]
    fn the_trie_and_the_list_find_the_longest_phrases_of_a_header() {
        let phrases: [(&[u8], u8); 3] = [(b"a", 2), (b"abc", 2), (b"b", 2)];
        let mut bytes = Vec::new();
        header::write(2, phrases.into_iter(), |byte| bytes.push(byte));
        let mut text = [0; 32];
        let mut places = [Phrase::NONE; 3];
        let book = header::Header::read(&bytes).unwrap().unpack(&mut text, &mut places);
        assert!(book.list().eq(phrases));

        let mut nodes = [[0; 8]; 258];
        let mut entries = [[0; 8]; 3];
        assert_eq!(trie::fill(book, &mut nodes[..257]), None);
        assert_eq!(trie::fill(book, &mut nodes), Some(258));
        list::fill(book, &mut entries);
        let by_trie: Vec<_> = parse(b"ababc!", |rest| trie::longest(&nodes, rest)).collect();
        assert_eq!(
            Vec::from_iter(by_trie.iter().map(|found| (found.len, found.bits))),
            [(1, 2), (1, 2), (3, 2), (1, 10)]
        );
        assert!(parse(b"ababc!", |rest| list::longest(&entries, book.text, 2, rest)).eq(by_trie));
    }
}
