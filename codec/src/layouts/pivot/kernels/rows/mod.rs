//! The kernels for vectors whose shuffles stay within 16 bytes. They take a row of a chunk at a time.

mod groups;
pub(super) mod merge;
pub(super) mod partition;

use super::{KernelSet, Sides};
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::child::Child;
use crate::layouts::pivot::chunk::COLUMNS;
use crate::layouts::pivot::source::Planes;
use crate::machine::output::Slot;
use crate::machine::simd::Row;

/// The set bits of each nibble.
const NIBBLE_ONES: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

impl<V: Row> KernelSet for V {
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
        unsafe { merge::merge(self, plane, len, (left, right), out, ahead) }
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
        groups::unpack::<V, BITS>(self, planes, len, symbols, out, ahead);
    }

    #[inline(always)]
    fn translate(self, table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool {
        groups::translate(self, table, src, out)
    }

    #[inline(always)]
    fn mark(self, ranks: &[u8], len: usize, split: u8, plane: &mut [u8]) {
        partition::mark(self, ranks, len, split, plane);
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
        partition::partition::<_, BOTH>(self.half(), ranks, len, split, left, right, ahead)
    }

    #[inline(always)]
    fn pack<const BITS: usize>(self, ranks: &[u8], len: usize, first: u8, planes: &mut [u8]) {
        groups::pack::<V, BITS>(self, ranks, len, first, planes);
    }

    #[inline(always)]
    fn unusual_bytes(self, row: &[u8; COLUMNS], usual: u8, least: u8) -> u32 {
        let table = self.load_halves(&NIBBLE_ONES, &NIBBLE_ONES);
        let differences = self.xor(self.load(row), self.splat(usual));
        let low = self.shuffle(table, self.and(differences, self.splat(0x0f)));
        let high = self.shuffle(table, self.and(self.shr(differences, 4), self.splat(0x0f)));
        self.top_bits(self.at_least(self.add(low, high), self.splat(least)))
    }
}
