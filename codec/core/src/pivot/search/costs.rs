//! The model of size and time by which trees are compared.
//!
//! Times have no unit of their own: they are in sixteenths of what a merge takes for a symbol. They are a rough
//! fit to the AVX2 kernels, and stay as they are when the kernels change, since stored data depends on them.

use crate::logarithm::BIT;

/// The prices of one unit of time that are tried, in 4096ths of a bit. Most rise by half an octave.
pub(super) const PRICES: [u64; 16] = [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 1024];

/// The time to pass one symbol through a merge.
pub(super) const MERGE_TIME: u64 = 16;

/// The time to unpack one symbol, by its index bits. Eight bits are only copied.
pub(super) const UNPACK_TIME: [u64; 9] = [0, 5, 5, 6, 5, 7, 10, 18, 4];

/// The time of starting and finishing a group and its merge, once in a block.
pub(super) const GROUP_TIME: u64 = 16_000;

/// The bits that pad a plane, once in a block. The true mean is 3.5, so a tree keeps its promise with room to spare.
pub(super) const PADDING_BITS: u64 = 5;

/// What coding a fork adds to its time, for each symbol.
pub(super) const CODED_TIME: u64 = 36;

/// What coding a fork adds to its time, once in a block.
pub(super) const CODED_SETUP_TIME: u64 = 30_000;

/// FSE itself loses about one bit for this many of a coded fork's.
pub(super) const BITS_PER_LOST_BIT: u64 = 700;

/// A size and a time, for all the rescaled counts.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub(super) bits: u64,
    pub(super) time: u64,
}

impl Cost {
    /// The cost of passing `mass` symbols through a fork.
    #[inline]
    pub(super) fn of_fork(mass: u64) -> Self {
        Self { bits: mass, time: mass * MERGE_TIME }
    }

    /// Both as one number, in units of [`BIT`].
    #[inline]
    pub(super) fn at(self, price: u64) -> u64 {
        self.bits * BIT + self.time * price
    }
}

impl core::ops::AddAssign for Cost {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.bits += other.bits;
        self.time += other.time;
    }
}
