//! The symbols in the order in which they are cut into groups.

use super::costs::{Cost, GROUP_TIME, PADDING_BITS, UNPACK_TIME};
use crate::canonical::STREAM_MAX_LEN;
use crate::optimal::{self, AllOnes};
use crate::pivot::BLOCK;
use crate::{BuildError, rescale, total};
use core::ops::Range;

/// The used symbols, commonest first. A *place* is an index in that order, and a *mass* a sum of rescaled counts.
pub(super) struct Sorted {
    pub(super) used: usize,
    pub(super) symbols: [u8; 256],
    /// The mass of all symbols before each place.
    before: [u64; 257],
    /// How many blocks the whole mass would fill.
    pub(super) blocks: u64,
}

impl Sorted {
    pub(super) fn new(counts: &[u64]) -> Result<Self, BuildError> {
        if counts.len() > 256 {
            return Err(BuildError::AlphabetTooLarge { limit: 256 });
        }
        let mut sorted = Self { used: 0, symbols: [0; 256], before: [0; 257], blocks: 0 };
        for (symbol, _) in counts.iter().enumerate().filter(|(_, count)| **count != 0) {
            sorted.symbols[sorted.used] = symbol as u8;
            sorted.used += 1;
        }
        if sorted.used == 0 {
            return Err(BuildError::NoSymbols);
        }
        let count = |symbol: u8| counts[usize::from(symbol)];
        sorted.symbols[..sorted.used].sort_unstable_by_key(|&symbol| (!count(symbol), symbol));
        let rescaled = rescale(total(counts));
        for place in 0..sorted.used {
            sorted.before[place + 1] =
                sorted.before[place] + rescaled(count(sorted.symbols[place])).max(1);
        }
        sorted.blocks = sorted.mass_from(0) / BLOCK as u64;
        Ok(sorted)
    }

    /// The masses from `place` on, as if there were no others.
    #[inline]
    pub(super) fn after(&self, place: usize) -> Self {
        let mut rest = Self { used: self.used - place, ..*self };
        rest.before.copy_within(place.., 0);
        rest
    }

    #[inline]
    pub(super) fn mass(&self, places: Range<usize>) -> u64 {
        self.before[places.end] - self.before[places.start]
    }

    #[inline]
    pub(super) fn mass_at(&self, place: usize) -> u64 {
        self.mass(place..place + 1)
    }

    #[inline]
    pub(super) fn mass_from(&self, place: usize) -> u64 {
        self.mass(place..self.used)
    }

    /// The places of a group that starts at `from` and is as full as it can be.
    #[inline]
    pub(super) fn group(&self, from: usize, index_bits: u32) -> Range<usize> {
        from..self.used.min(from + (1 << index_bits))
    }

    /// Whether the first count of `group` is at most the given number of quarters of its last.
    #[inline]
    pub(super) fn is_even(&self, group: Range<usize>, quarters: u64) -> bool {
        4 * self.mass_at(group.start) <= quarters * self.mass_at(group.end - 1)
    }

    /// What a group costs beside its way through the forks: its indices, the padding of their planes and of one
    /// fork's, and the time to set those up.
    #[inline]
    pub(super) fn group_cost(&self, mass: u64, index_bits: u32) -> Cost {
        Cost {
            bits: mass * u64::from(index_bits)
                + self.blocks * PADDING_BITS * u64::from(index_bits + 1),
            time: mass * UNPACK_TIME[index_bits as usize] + self.blocks * GROUP_TIME,
        }
    }

    /// The size of the optimal code of up to 11 bits, which is what Huff0 would use.
    #[inline(never)]
    pub(super) fn huffman_bits(&self) -> Result<u64, BuildError> {
        let counts: [u64; 256] =
            core::array::from_fn(|place| if place < self.used { self.mass_at(place) } else { 0 });
        let mut lengths = [0; 256];
        optimal::lengths(&counts, STREAM_MAX_LEN, AllOnes::Assigned, &mut lengths, &mut [0; 256])?;
        Ok(counts.iter().zip(lengths).map(|(count, len)| count * u64::from(len)).sum())
    }
}
