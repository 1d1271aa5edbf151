//! Walker's alias method, applied to the slots of a Huffman code read as rANS.
//!
//! A code whose longest length is `k` has 2^k slots, of which a symbol owns 2^(k - length). The
//! slots are cut into equal buckets, about one for each symbol, and dealt out so that no bucket
//! holds more than two symbols. `docs/formats/rans.md` fixes the dealing.
//!
//! The lengths a: 1, b: 2, c: 3 and d: 3 have eight slots, in four buckets:
//!
//! ```text
//! | d a | c a | a a | b b |      `a` fills the buckets of the poorest, until it has one bucket's worth left
//! ```

use crate::canonical::Codeword;
use crate::ceil_log2;

/// The longest code: a slot and a shift share 32 bits.
pub const MAX_LEN: u32 = 24;

const SLOT_MASK: u32 = (1 << MAX_LEN) - 1;

/// The low bits of a step, which hold the log of a slot count.
const LOG_BITS: u32 = u32::BITS - MAX_LEN;

/// Two pieces of slots: the one below `divider`, and the one from it on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(16))]
pub struct Bucket {
    /// The first slot of the second piece.
    pub divider: u32,
    /// For each piece, what turns a slot into a rank (24 bits, wrapping) above the log of the
    /// symbol's slot count (8 bits).
    pub steps: [u32; 2],
    /// Each piece's symbol.
    pub symbols: [u16; 2],
}

impl Bucket {
    /// A bucket of zeros.
    pub const EMPTY: Self = Self::new(0, [0; 2], [0; 2]);

    /// A bucket from its fields.
    pub const fn new(divider: u32, steps: [u32; 2], symbols: [u16; 2]) -> Self {
        Self { divider, steps, symbols }
    }

    /// Which of its symbol's slots `slot` is, in the given piece.
    #[inline(always)]
    pub fn rank(&self, piece: usize, slot: u32) -> u32 {
        slot.wrapping_add(self.steps[piece] >> LOG_BITS) & SLOT_MASK
    }

    /// The slot with the given rank in the given piece.
    #[inline(always)]
    pub fn slot(&self, piece: usize, rank: u32) -> u32 {
        rank.wrapping_sub(self.steps[piece] >> LOG_BITS) & SLOT_MASK
    }

    /// The log of the number of slots that the piece's symbol owns.
    #[inline(always)]
    pub fn slot_bits(&self, piece: usize) -> u32 {
        self.steps[piece] % (1 << LOG_BITS)
    }

    fn set(&mut self, piece: usize, word: Codeword, max_len: u32, slot: u32, rank: u32) {
        self.steps[piece] =
            rank.wrapping_sub(slot) << LOG_BITS | max_len.saturating_sub(word.len.into());
        self.symbols[piece] = word.symbol;
    }
}

/// Where the encoder finds a symbol's slots: in the second pieces of buckets `first..home`, then
/// in the first piece of `home`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pieces {
    /// The first bucket with slots of the symbol.
    pub first: u16,
    /// The last.
    pub home: u16,
}

impl Pieces {
    /// The symbol has no code.
    pub const ABSENT: Self = Self::new(1, 0);

    /// Pieces from their fields.
    pub const fn new(first: u16, home: u16) -> Self {
        Self { first, home }
    }
}

/// The number of buckets for `used` symbols.
pub const fn bucket_count(used: usize) -> usize {
    1 << ceil_log2(used)
}

/// Deals out the slots of `words`, a complete code from short to long or a lone symbol.
/// Returns the log of the number of slots.
///
/// `buckets` has [`bucket_count`] entries, and `pieces` one for each symbol of the alphabet.
pub fn fill(words: &[Codeword], buckets: &mut [Bucket], pieces: &mut [Pieces]) -> u32 {
    // A lone symbol owns the only slot, and costs nothing.
    let max_len = if let [_, .., longest] = words { u32::from(longest.len) } else { 0 };
    let size = (1u32 << max_len) / buckets.len() as u32;
    let slots = |word: &Codeword| 1u32 << max_len.saturating_sub(word.len.into());
    pieces.fill(Pieces::ABSENT);

    // The rich come first. `donor` gives to the poor, poorest first, until it is poor itself.
    let mut donor = 0;
    let mut given = 0;
    let mut first = 0;
    let mut poorest = buckets.len();
    for (home, bucket) in buckets.iter_mut().enumerate() {
        let start = home as u32 * size;
        *bucket = Bucket { divider: start, ..Bucket::EMPTY };
        let left = slots(&words[donor]) - given;
        let (owner, rank, owned) = if left <= size {
            let settled = (words.get(donor), given, left);
            pieces[usize::from(words[donor].symbol)] = Pieces::new(first as u16, home as u16);
            donor += 1;
            given = 0;
            first = home + usize::from(left == size);
            settled
        } else {
            poorest -= 1;
            let owner = words.get(poorest);
            if let Some(word) = owner {
                pieces[usize::from(word.symbol)] = Pieces::new(home as u16, home as u16);
            }
            (owner, 0, owner.map_or(0, slots))
        };
        if let Some(&word) = owner {
            bucket.set(0, word, max_len, start, rank);
        }
        bucket.divider += owned;
        if owned < size {
            bucket.set(1, words[donor], max_len, bucket.divider, given);
            given += size - owned;
        }
    }
    max_len
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_above() {
        let words = [(b'a', 1), (b'b', 2), (b'c', 3), (b'd', 3)]
            .map(|(symbol, len)| Codeword::new(symbol.into(), 0, len));
        let mut buckets = [Bucket::EMPTY; 4];
        assert_eq!(fill(&words, &mut buckets, &mut [Pieces::ABSENT; 128]), 3);
        let symbol = |slot: usize| {
            let bucket = buckets[slot / 2];
            bucket.symbols[usize::from(slot as u32 >= bucket.divider)] as u8
        };
        assert_eq!(core::array::from_fn(symbol), *b"dacaaabb");
    }
}
