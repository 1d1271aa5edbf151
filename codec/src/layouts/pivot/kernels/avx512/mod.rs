//! The kernels for AVX-512. A vector holds two rows of a chunk, which are 64 values in order.
//!
//! With a plane in both halves of a vector, one test finds the bits of two rows. Here a row has 4 columns:
//!
//! ```text
//! the plane, twice    10.. 01.. 11.. 00..  | 10.. 01.. 11.. 00..
//! tested against      10.. 10.. 10.. 10..  | 01.. 01.. 01.. 01..      the bits of rows 0 and 1
//! gives the mask       1    0    1    0    |  0    1    1    0
//! ```

mod decode;
mod encode;

use super::{KernelSet, Sides};
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::child::Child;
use crate::layouts::pivot::chunk::{COLUMNS, for_each_row, row_bit, window};
use crate::layouts::pivot::ones;
use crate::layouts::pivot::source::Planes;
use crate::machine::cpu::Proof;
use crate::machine::output::Slot;
use crate::machine::simd::Row;
use crate::machine::x86::avx512::{Avx512, LANES, Vector};
use hufftab_core::compat::Arrays;

impl KernelSet for Avx512 {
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
        self.kernel(
            #[inline(always)]
            // SAFETY: the caller's promise.
            || unsafe { decode::merge(self, plane, len, left, right, out, ahead) },
        );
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
            || decode::unpack::<BITS>(self, planes, len, symbols, out, ahead),
        );
    }

    #[inline(always)]
    fn translate(self, table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool {
        encode::translate(self, table, src, out)
    }

    #[inline(always)]
    fn mark(self, ranks: &[u8], len: usize, split: u8, plane: &mut [u8]) {
        encode::mark(self, ranks, len, split, plane);
    }

    #[inline(always)]
    fn partition<const BOTH: bool>(
        self,
        ranks: &[u8],
        len: usize,
        split: u8,
        sides: Sides<'_>,
        ahead: &mut Ahead,
    ) -> usize {
        encode::partition::<BOTH>(self, &ranks[..len], split, sides, ahead)
    }

    #[inline(always)]
    fn pack<const BITS: usize>(self, ranks: &[u8], len: usize, first: u8, planes: &mut [u8]) {
        encode::pack::<BITS>(self, ranks, len, first, planes);
    }

    #[inline(always)]
    fn count_ones(self, bytes: &[u8]) -> usize {
        // The next node waits for the count, and a vector's sum takes longer than a few words do.
        if bytes.len() <= 2 * LANES {
            return ones::of_bytes(bytes);
        }
        let (vectors, rest) = bytes.arrays();
        let mut totals = self.add_bit_counts(self.splat(0), self.load_front(rest));
        for vector in vectors {
            totals = self.add_bit_counts(totals, self.load(vector));
        }
        self.sum_of_words(totals)
    }

    #[inline(always)]
    fn unusual_bytes(self, row: &[u8; COLUMNS], usual: u8, least: u8) -> u32 {
        self.avx2().unusual_bytes(row, usual, least)
    }
}

/// Runs `body` for each pair of rows, with the number of its first as a constant.
#[inline(always)]
fn for_each_pair(mut body: impl FnMut(usize)) {
    for_each_row(
        #[inline(always)]
        |row| {
            if row % 2 == 0 {
                body(row);
            }
        },
    );
}

/// The bits that the pair from `row` on has in a plane.
#[inline(always)]
fn pair_bits(cpu: Avx512, row: usize) -> Vector {
    cpu.splat_halves(row_bit(row), row_bit(row + 1))
}

/// The rows of `bytes` that start at `first` and at `second`.
#[cfg_attr(not(unoptimized), inline(always))]
fn load_rows(cpu: Avx512, bytes: &[u8], first: usize, second: usize) -> Vector {
    cpu.join(cpu.avx2().load(window(bytes, first)), cpu.avx2().load(window(bytes, second)))
}
