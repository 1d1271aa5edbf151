//! The tables for decoding every bit offset at once.

use super::array::Array;
use super::single::Summary;
use crate::code::PrefixCode;
use crate::plan::Prefix;
use hufftab_core::canonical::Codeword;
use hufftab_core::offsets::{ENTRIES, GOES_ON, INDEX_BITS, OFFSETS};
use hufftab_core::{BitOrder, ceil_log2};

#[derive(Clone, Copy, Debug)]
pub(crate) struct OffsetLevel {
    pub(crate) lens: [u8; ENTRIES],
    pub(crate) symbols: [u8; ENTRIES],
    pub(crate) shifts: [u8; OFFSETS],
}

#[derive(Clone, Debug)]
pub(crate) struct Offsets {
    pub(crate) levels: Array<OffsetLevel>,
    /// The log of the most codewords that a window can have.
    pub(crate) jumps: u32,
    /// The bits of the longest codeword that the levels could have.
    pub(crate) reach: u32,
}

impl Offsets {
    pub(super) fn new(code: &PrefixCode, summary: Summary, prefixes: &[Prefix]) -> Self {
        let levels =
            (0..prefixes.len()).map(|level| fill(code, prefixes[level], prefixes.get(level + 1)));
        Self {
            levels: Array::new("OFFSETS", levels),
            jumps: ceil_log2(OFFSETS.div_ceil(summary.min_len as usize)),
            reach: prefixes.last().map_or(0, |prefix| prefix.len) + INDEX_BITS,
        }
    }
}

fn fill(code: &PrefixCode, prefix: Prefix, next: Option<&Prefix>) -> OffsetLevel {
    let known = prefix.len + INDEX_BITS;
    let shifts = std::array::from_fn(|offset| match code.order {
        BitOrder::Msb => (u64::BITS - known - offset as u32 % 8) as u8,
        BitOrder::Lsb => (prefix.len + offset as u32 % 8) as u8,
    });
    let mut level = OffsetLevel { lens: [0; ENTRIES], symbols: [0; ENTRIES], shifts };
    let is_like_padding =
        |word: &Codeword| code.is_self_terminating() && word.bits.count_ones() == word.len.into();
    for after in 0..ENTRIES as u32 {
        let starts_with = |start: Prefix| {
            Prefix::of(prefix.bits << INDEX_BITS | after, known, start.len) == Some(start)
        };
        let index = match code.order {
            BitOrder::Msb => after,
            BitOrder::Lsb => after.reverse_bits() >> (u32::BITS - INDEX_BITS),
        } as usize;
        match code
            .words
            .iter()
            .find(|word| starts_with(Prefix { bits: word.bits, len: word.len.into() }))
        {
            Some(word) if is_like_padding(word) => {}
            Some(word) => (level.lens[index], level.symbols[index]) = (word.len, word.symbol as u8),
            None if next.is_some_and(|&next| starts_with(next)) => level.lens[index] = GOES_ON,
            None => {}
        }
    }
    level
}
