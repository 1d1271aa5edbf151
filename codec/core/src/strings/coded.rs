//! Strings under one Huffman code, whose symbols are bytes and *phrases*. A phrase is itself spelled in that code.

use super::{END, GROUP};

/// The most levels: a string, a phrase in it, a phrase in that, and so on.
pub const LEVELS: usize = 7;

/// The low bits of a run's byte count its symbols. The high ones say how much longer they are than the last run's.
pub const RUN_COUNT_BITS: u32 = 5;

/// The bits of the longest codeword.
pub const MAX_CODE_LEN: u32 = u16::BITS;

/// Symbols whose codewords have one length and follow one another.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    /// The first codeword, with zeros after it.
    pub floor: u16,
    /// The bits of each codeword.
    pub len: u8,
    /// Whether the symbols end a string.
    pub ends: bool,
    /// The byte of the data where their spellings start. Their runs lie before it, backward.
    pub start: u16,
}

/// A table of coded strings.
#[derive(Debug)]
pub struct Coded {
    /// From the highest codewords, which are the shortest, down.
    pub classes: &'static [Class],
    /// The index, then each class's runs and spellings, then the strings. Bits count from the top of each byte.
    pub data: &'static [u8],
    /// The width of an entry of the index, which is a string's first bit.
    pub index_bits: u32,
}

impl Coded {
    /// The bytes of the string with this number.
    #[inline(always)]
    pub fn bytes(&'static self, number: usize) -> Bytes {
        let entry = self.window((number / GROUP) as u32 * self.index_bits).unwrap_or(0);
        let levels = Level::outermost(entry >> (u32::BITS - self.index_bits));
        Bytes { table: self, skipped: number % GROUP, depth: 0, levels }
    }

    /// At least 25 bits from `at` on, at the top of a word.
    #[inline]
    fn window(&self, at: u32) -> Option<u32> {
        let start = (at / u8::BITS) as usize;
        match *self.data.get(start..start + 4)? {
            [a, b, c, d] => Some(u32::from_be_bytes([a, b, c, d]) << (at % u8::BITS)),
            _ => None,
        }
    }

    /// Reads a codeword, and returns its class and its place in that.
    #[inline]
    fn symbol(&self, at: &mut u32) -> Option<(&'static Class, u32)> {
        let window = self.window(*at)? >> (u32::BITS - MAX_CODE_LEN);
        let class = self.classes.iter().find(|class| window >= class.floor.into())?;
        // Even a forged table must make progress.
        let spare_bits = MAX_CODE_LEN.wrapping_sub(class.len.into()) % MAX_CODE_LEN;
        *at += MAX_CODE_LEN - spare_bits;
        Some((class, (window - u32::from(class.floor)) >> spare_bits))
    }

    /// Where a symbol is spelled. A class is sorted by the bits of its spellings, so runs of equal ones lead to any.
    /// Bytes come first: they are stored as they are, and their spellings count as empty.
    #[inline]
    fn spelling(&self, class: &Class, mut place: u32) -> Option<Level> {
        let mut at = u32::from(class.start) * u8::BITS;
        let mut bits = 0;
        for &run in self.data.get(..class.start.into())?.iter().rev() {
            bits += u32::from(run >> RUN_COUNT_BITS);
            let count = u32::from(run % (1 << RUN_COUNT_BITS));
            let stride = if bits == 0 { u8::BITS } else { bits };
            if place < count {
                at += place * stride;
                return Some(Level { at, end: at + bits });
            }
            place -= count;
            at += count * stride;
        }
        None
    }
}

/// The bits of a string or a phrase that are still to be read.
#[derive(Clone, Copy, Debug)]
struct Level {
    at: u32,
    /// A string has an end mark instead, so it never reaches this.
    end: u32,
}

impl Level {
    /// The levels for a string at this bit, of which only the first matters. Were this inlined, or were the others
    /// zeros, a small program would link `memcpy` or `memset` for it.
    #[inline(never)]
    fn outermost(at: u32) -> [Self; LEVELS] {
        [Self { at, end: u32::MAX }; LEVELS]
    }
}

/// The bytes of one coded string.
#[derive(Clone, Debug)]
pub struct Bytes {
    table: &'static Coded,
    /// The strings of its group that are still before it.
    skipped: usize,
    /// The level that is being read. It is out of range once the string has ended.
    depth: usize,
    levels: [Level; LEVELS],
}

impl Iterator for Bytes {
    type Item = u8;

    #[inline]
    fn next(&mut self) -> Option<u8> {
        loop {
            let level = self.levels.get_mut(self.depth)?;
            if level.at >= level.end {
                self.depth = self.depth.wrapping_sub(1);
                continue;
            }
            let (class, place) = self.table.symbol(&mut level.at)?;
            if self.skipped != 0 {
                self.skipped -= usize::from(class.ends);
                continue;
            }
            let spelling = self.table.spelling(class, place)?;
            if spelling.at == spelling.end {
                let byte = *self.table.data.get((spelling.at / u8::BITS) as usize)?;
                if byte == END {
                    self.depth = LEVELS;
                    return None;
                }
                return Some(byte);
            }
            self.depth += 1;
            *self.levels.get_mut(self.depth)? = spelling;
        }
    }
}
