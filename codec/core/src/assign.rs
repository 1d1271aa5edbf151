//! The ways in which the formats of `single` hand codewords out.

use crate::canonical::{Assignment, Census, Codeword, LENGTHS, left_aligned};

/// How lengths become codewords.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Assign {
    /// The canonical code of DEFLATE, JPEG and HPACK. The lengths 1, 2, 3, 3 give 0, 10, 110, 111.
    #[default]
    ShortestFirst,
    /// The same order backward, as in ZIP's implode. The lengths 1, 2, 3, 3 give 1, 01, 001, 000.
    LongestFirst,
    /// Each symbol in turn takes the lowest free codeword, as in Vorbis. The lengths 2, 3, 3, 1 give 00,
    /// 010, 011, 1. A lone symbol of one bit is read from either value of it.
    InOrder,
}

impl Assign {
    /// The codewords of the `lengths` that `census` counted, in ascending order in the front of `out`.
    #[doc(hidden)]
    #[inline]
    pub fn words<'a>(
        self,
        lengths: &[u8],
        census: &Census,
        out: &'a mut [Codeword],
    ) -> &'a mut [Codeword] {
        let words = census.assign(lengths, Assignment::ShortestFirst, out);
        match self {
            Self::ShortestFirst => {}
            Self::LongestFirst => longest_first(words),
            Self::InOrder => in_order(words),
        }
        words
    }

    /// The two codewords of a Vorbis book with one entry, if `words` is that.
    #[doc(hidden)]
    #[inline]
    pub fn lone_entry(self, words: &[Codeword]) -> Option<[Codeword; 2]> {
        let (Self::InOrder, &[Codeword { symbol, len: 1, .. }]) = (self, words) else {
            return None;
        };
        Some([0, 1].map(|bit| Codeword::new(symbol, bit, 1)))
    }
}

#[inline]
fn longest_first(words: &mut [Codeword]) {
    words.reverse();
    let mut taken = 0u64;
    for word in words {
        // Only an incomplete code has anything to round.
        let share = 1 << (32 - word.len);
        word.bits = taken.div_ceil(share) as u32;
        taken = (u64::from(word.bits) + 1) * share;
    }
}

#[inline]
fn in_order(words: &mut [Codeword]) {
    // There is never more than one free node of a length, and a longer one lies lower.
    let mut free = [None; LENGTHS];
    free[0] = Some(0u32);
    words.sort_unstable_by_key(|word| word.symbol);
    for word in &mut *words {
        let len = usize::from(word.len);
        let node = (0..=len).rev().find_map(|depth| Some((depth, free[depth].take()?)));
        let (depth, mut bits) = node.expect("the census has found room for every code");
        for sibling in &mut free[depth + 1..=len] {
            bits <<= 1;
            *sibling = Some(bits | 1);
        }
        word.bits = bits;
    }
    words.sort_unstable_by_key(|&word| left_aligned(word));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_examples_above() {
        for (assign, lengths, expected) in [
            (Assign::ShortestFirst, [1, 2, 3, 3], [0b0, 0b10, 0b110, 0b111]),
            (Assign::LongestFirst, [1, 2, 3, 3], [0b1, 0b01, 0b001, 0b000]),
            (Assign::InOrder, [2, 3, 3, 1], [0b00, 0b010, 0b011, 0b1]),
        ] {
            let mut words = [Codeword::default(); 4];
            assign.words(&lengths, &Census::of(&lengths, 3).unwrap(), &mut words);
            words.sort_unstable_by_key(|word| word.symbol);
            assert_eq!(words.map(|word| word.bits), expected);
        }
    }
}
