//! A message of phrases, as its decoder reads it.

use crate::bits::{REFILL_BITS, under_eight};
use hufftab_core::compat::select;

const WORD: usize = size_of::<u64>();

/// A message that is not empty. Positions count bits.
#[derive(Clone, Copy)]
pub(super) struct Message<'a> {
    /// Its bytes, with zeros after them to make at least a word.
    words: &'a [u8],
    pub(super) end: u64,
    /// The zeros that end it, up to seven.
    most_padding: u64,
}

impl<'a> Message<'a> {
    /// A message of under a word is copied to `short`.
    #[inline(always)]
    pub(super) fn new(src: &'a [u8], short: &'a mut [u8; WORD]) -> Option<Self> {
        let most_padding = (src.last()? | 1).leading_zeros().into();
        let words = if src.len() < WORD {
            *short = under_eight(src).to_le_bytes();
            short
        } else {
            src
        };
        Some(Self { words, end: 8 * src.len() as u64, most_padding })
    }

    /// The next 57 bits or more, and 64 from the start of a byte, with zeros past the end.
    #[inline(always)]
    pub(super) fn bits_at(self, position: u64) -> u64 {
        let at = (position / 8).min((self.words.len() - WORD) as u64) as usize;
        // SAFETY: there is at least a word, and `at` is no further on than the last.
        unsafe { core::hint::assert_unchecked(at + WORD <= self.words.len()) };
        let word = self.words[at..at + WORD].try_into().expect("they are a word");
        select(position < self.end, u64::from_le_bytes(word), 0)
            .wrapping_shr((position - 8 * at as u64) as u32)
    }

    /// The next 64 bits, wherever they start.
    #[inline(always)]
    pub(super) fn window_at(self, position: u64) -> u64 {
        self.bits_at(position) | self.bits_at(position + u64::from(REFILL_BITS)) << REFILL_BITS
    }

    /// Whether only padding is left from `position` on.
    #[inline(always)]
    pub(super) fn ends_at(self, position: u64) -> bool {
        self.end.wrapping_sub(position) <= self.most_padding
    }
}
