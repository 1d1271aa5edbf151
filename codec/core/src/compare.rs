//! Decoding without a table: in a canonical code, each length owns one interval of the code
//! space, so comparisons find the length. The method is Moffat and Turpin's.

use crate::canonical::{Codeword, left_aligned};

/// The interval of the codes of one length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Class {
    /// The interval's start, at the top of 32 bits.
    pub start: u32,
    /// The length in the low byte. Above it, what to subtract from a codeword, wrapping at 32 bits,
    /// for its place in the sorted symbols.
    pub packed: u64,
}

/// The classes of `words`, which are canonical and in ascending order.
pub fn classes(words: &[Codeword]) -> impl Iterator<Item = Class> {
    words.chunk_by(|a, b| a.len == b.len).scan(0u32, |place, class| {
        let first = class[0];
        let offset = first.bits.wrapping_sub(*place);
        *place += class.len() as u32;
        Some(Class {
            start: left_aligned(first),
            packed: u64::from(offset) << 8 | u64::from(first.len),
        })
    })
}

/// Whether ascending `words` start at zero, leave no gap and never get shorter.
pub fn is_canonical(words: &[Codeword]) -> bool {
    words.first().is_none_or(|first| first.bits == 0)
        && words.iter().zip(words.iter().skip(1)).all(|(a, b)| {
            b.len >= a.len && u64::from(b.bits) == (u64::from(a.bits) + 1) << (b.len - a.len)
        })
}
