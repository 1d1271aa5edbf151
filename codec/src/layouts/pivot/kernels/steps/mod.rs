//! The kernels for NEON and SIMD128. They put bits in order, and then take a step of 16 values with a few look-ups.
//! Where that is no help, these are the kernels of [`rows`](super::rows).

mod groups;
mod merge;
mod partition;

use super::{KernelSet, Sides};
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::child::Child;
use crate::layouts::pivot::chunk::COLUMNS;
use crate::layouts::pivot::ones;
use crate::layouts::pivot::source::Planes;
use crate::machine::cpu::Proof;
use crate::machine::output::Slot;
use crate::machine::simd::Lookups;
use crate::machine::simd::pair::Pair;
use hufftab_core::compat::Arrays;

/// The bytes of a vector.
const LANES: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Steps<H>(pub(crate) H);

impl<H: Lookups> Proof for Steps<H> {
    #[inline(always)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.apart(work)
    }
}

impl<H: Lookups> KernelSet for Steps<H> {
    #[inline(always)]
    unsafe fn merge(
        self,
        plane: Planes<'_>,
        len: usize,
        left: impl Child,
        right: &[u8],
        out: &mut [Slot<u8>],
        ahead: &mut Ahead,
    ) {
        // SAFETY: the caller's promise.
        unsafe { merge::merge(self.0, plane, len, (left, right), out, ahead) }
    }

    #[inline(always)]
    fn unpack<const BITS: usize>(
        self,
        planes: Planes<'_>,
        len: usize,
        symbols: &[u8],
        out: &mut [Slot<u8>],
        ahead: &mut Ahead,
    ) {
        self.kernel(
            #[inline(always)]
            || groups::unpack::<_, BITS>(self.0, planes, len, symbols, out, ahead),
        );
    }

    #[inline(always)]
    fn translate(self, table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool {
        groups::translate(self.0, table, src, out)
    }

    #[inline(always)]
    fn mark(self, ranks: &[u8], len: usize, split: u8, plane: &mut [u8]) {
        Pair(self.0).mark(ranks, len, split, plane);
    }

    #[inline(always)]
    fn partition<const BOTH: bool>(
        self,
        ranks: &[u8],
        len: usize,
        split: u8,
        Sides { left, right, .. }: Sides<'_>,
        ahead: &mut Ahead,
    ) -> usize {
        partition::partition::<_, BOTH>(self.0, ranks, len, split, left, right, ahead)
    }

    #[inline(always)]
    fn pack<const BITS: usize>(self, ranks: &[u8], len: usize, first: u8, planes: &mut [u8]) {
        Pair(self.0).pack::<BITS>(ranks, len, first, planes);
    }

    #[inline(always)]
    fn count_ones(self, bytes: &[u8]) -> usize {
        /// A byte of the running count can take this many vectors.
        const BATCH: usize = (u8::MAX as u32 / u8::BITS) as usize;

        let Self(simd) = self;
        let (vectors, rest) = bytes.arrays();
        let mut total = ones::of_bytes(rest);
        for batch in vectors.chunks(BATCH) {
            let count = |counts, bytes| simd.add(counts, simd.bit_counts(simd.load(bytes)));
            total += simd.sum(batch.iter().fold(simd.splat(0), count));
        }
        total
    }

    #[inline(always)]
    fn unusual_bytes(self, row: &[u8; COLUMNS], usual: u8, least: u8) -> u32 {
        Pair(self.0).unusual_bytes(row, usual, least)
    }
}

/// The byte at `index` of some words.
#[inline(always)]
fn byte(words: &[u64], index: usize) -> u8 {
    words[index / size_of::<u64>()].to_le_bytes()[index % size_of::<u64>()]
}
