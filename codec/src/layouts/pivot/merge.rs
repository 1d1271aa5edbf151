//! The decoder's main kernel: interleaving two children's symbols as a fork's bits say.
//!
//! Within 16 columns, a symbol's index in the right child is the number of ones before its bit, and
//! in the left the number of zeros. Those counts fit in a nibble, so one prefix sum over a plane
//! serves two rows, and no table of shuffles is needed.

use super::chunk::{CHUNK, COLUMNS, columns, for_each_row, read_chunks, window, window_mut};
use crate::machine::simd::{Row, with_simd};

/// What a chunk can read of one child: a load for its last column may start at the very end.
const REACH: usize = CHUNK + 16;

/// A child of a fork.
pub(super) trait Child: Copy {
    /// The same, cut to what one chunk can reach.
    fn reach(self) -> Self;
    fn skip(self, symbols: usize) -> Self;
    /// The symbols at `indices`, counted from `low` in the first 16 columns and `high` in the rest.
    fn gather<V: Row>(self, simd: V, low: usize, high: usize, indices: V::Vector) -> V::Vector;
}

/// A child whose symbols are in a buffer.
impl Child for &[u8] {
    #[inline(always)]
    fn reach(self) -> Self {
        &self[..REACH]
    }
    #[inline(always)]
    fn skip(self, symbols: usize) -> Self {
        &self[symbols..]
    }
    #[inline(always)]
    fn gather<V: Row>(self, simd: V, low: usize, high: usize, indices: V::Vector) -> V::Vector {
        simd.shuffle(simd.load_halves(window(self, low), window(self, high)), indices)
    }
}

/// A group of one symbol, which needs no buffer.
impl Child for u8 {
    #[inline(always)]
    fn reach(self) -> Self {
        self
    }
    #[inline(always)]
    fn skip(self, _: usize) -> Self {
        self
    }
    #[inline(always)]
    fn gather<V: Row>(self, simd: V, _: usize, _: usize, _: V::Vector) -> V::Vector {
        simd.splat(self)
    }
}

/// Writes `len` symbols to the front of `out`, from the right child where `bits` has a one.
pub(super) fn merge(bits: &[u8], len: usize, left: impl Child, right: impl Child, out: &mut [u8]) {
    with_simd!(|simd| {
        let (mut left, mut right) = (left, right);
        read_chunks::<1>(
            bits,
            len,
            out,
            #[inline(always)]
            |plane, width, out| {
                let ones =
                    merge_chunk(simd, window(plane, 0), width, left.reach(), right.reach(), out);
                (left, right) = (left.skip(CHUNK - ones), right.skip(ones));
            },
        );
    });
}

/// Returns the number of symbols taken from the right.
#[inline(always)]
fn merge_chunk<V: Row>(
    simd: V,
    plane: &[u8; COLUMNS],
    width: usize,
    left: impl Child,
    right: impl Child,
    out: &mut [u8; CHUNK],
) -> usize {
    let nibble = simd.splat(0x0f);
    let in_half = simd.and(columns(simd), nibble);
    let mut plane = simd.load(plane);
    if width < COLUMNS {
        plane = simd.and(plane, simd.at_least(simd.splat(width as u8 - 1), columns(simd)));
    }

    // Row r has bit 7 - r, so rows r and r + 4 sit at the same place in their nibbles.
    let mut sums = [plane; 4];
    for (row, sums) in (0..).zip(&mut sums) {
        *sums = simd.sums_before(simd.and(simd.shr(plane, 3 - row), simd.splat(0x11)));
    }

    let mut ones = 0;
    for_each_row(
        simd,
        #[inline(always)]
        |row| {
            let ones_before =
                simd.and(if row < 4 { simd.shr(sums[row], 4) } else { sums[row % 4] }, nibble);
            if row > 0 {
                plane = simd.add(plane, plane);
            }
            let bits = simd.top_bits(plane);
            let half_way = ones + (bits as u16).count_ones() as usize;
            let done = row * width;
            let from_left = left.gather(
                simd,
                done - ones,
                done + 16 - half_way,
                simd.sub(in_half, ones_before),
            );
            let from_right = right.gather(simd, ones, half_way, ones_before);
            simd.store(simd.select(plane, from_left, from_right), window_mut(out, done));
            ones += bits.count_ones() as usize;
        },
    );
    ones
}
