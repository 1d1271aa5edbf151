//! The decoder's main kernel: interleaving two children's symbols as a fork's bits say.
//!
//! Within 16 columns, a symbol's index in the right child is the number of ones before its bit, and
//! in the left the number of zeros. Those counts fit in a nibble, so one prefix sum over a plane
//! serves two rows, and no table of shuffles is needed.

use super::chunk::{
    CHUNK, COLUMNS, ROWS, Width, columns, for_each_row, read_chunks, window, window_mut,
};
use super::source::Source;
use crate::machine::output::Slot;
use crate::machine::simd::Row;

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
#[inline(always)]
pub(super) fn merge<V: Row>(
    simd: V,
    bits: (&Source<'_>, usize),
    len: usize,
    left: impl Child,
    right: impl Child,
    out: &mut [Slot<u8>],
) {
    simd.kernel(
        #[inline(always)]
        || {
            if let (..=COLUMNS, Some(out)) = (len, out.first_chunk_mut()) {
                let plane = window(bits.0.window(bits.1, 16), 0);
                return merge_row(simd, plane, len.div_ceil(ROWS), left, right, out);
            }
            let (mut left, mut right) = (left, right);
            read_chunks::<1>(
                bits,
                len,
                out,
                #[inline(always)]
                |plane, width, out| {
                    let ones = merge_chunk(
                        simd,
                        window(plane, 0),
                        width,
                        left.reach(),
                        right.reach(),
                        out,
                    );
                    (left, right) = (left.skip(CHUNK - ones), right.skip(ones));
                },
            );
        },
    );
}

/// Merges a node that fits one vector, as the deep nodes of a short message do.
#[inline(always)]
fn merge_row<V: Row>(
    simd: V,
    plane: &[u8; 16],
    width: usize,
    left: impl Child,
    right: impl Child,
    out: &mut [Slot<u8>; COLUMNS],
) {
    /// By width: each value's column, and its row's bit.
    static PLACES: [[[u8; COLUMNS]; 2]; COLUMNS / ROWS + 1] = {
        let (mut places, mut width) = ([[[0; COLUMNS]; 2]; COLUMNS / ROWS + 1], 1);
        while width < places.len() {
            let mut value = 0;
            while value < ROWS * width {
                places[width][0][value] = (value % width) as u8;
                places[width][1][value] = 0x80 >> (value / width);
                value += 1;
            }
            width += 1;
        }
        places
    };

    let ([column, bit], one) = (&PLACES[width], simd.splat(1));
    let bits =
        simd.and(simd.shuffle(simd.load_halves(plane, plane), simd.load(column)), simd.load(bit));
    let is_right = simd.at_least(bits, one);
    let ones_before = simd.sums_before(simd.and(is_right, one));
    let zeros_before = simd.sub(simd.and(columns(simd), simd.splat(0x0f)), ones_before);
    let half_way = (simd.top_bits(is_right) as u16).count_ones() as usize;
    let from_left = left.reach().gather(simd, 0, 16 - half_way, zeros_before);
    let from_right = right.reach().gather(simd, 0, half_way, ones_before);
    simd.store(simd.select(is_right, from_left, from_right), out);
}

/// Returns the number of symbols taken from the right.
#[inline(always)]
fn merge_chunk<V: Row>(
    simd: V,
    plane: &[u8; COLUMNS],
    width: Width,
    left: impl Child,
    right: impl Child,
    out: &mut [Slot<u8>; CHUNK],
) -> usize {
    let nibble = simd.splat(0x0f);
    let in_half = simd.and(columns(simd), nibble);
    let mut plane = simd.load(plane);
    if !width.is_whole() {
        plane = simd.and(plane, simd.at_least(simd.splat(width.get() as u8 - 1), columns(simd)));
    }

    // Row r has bit 7 - r, so rows r and r + 4 sit at the same place in their nibbles.
    let mut sums = [plane; 4];
    for (row, sums) in (0..).zip(&mut sums) {
        *sums = simd.sums_before(simd.and(simd.shr(plane, 3 - row), simd.splat(0x11)));
    }

    // In a narrow chunk the compiler cannot see that the zeros so far fit a byte.
    let within = |zeros: usize| if width.is_whole() { zeros } else { zeros % CHUNK };
    let width = width.get();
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
                within(done.wrapping_sub(ones)),
                within((done + 16).wrapping_sub(half_way)),
                simd.sub(in_half, ones_before),
            );
            let from_right = right.gather(simd, ones, half_way, ones_before);
            simd.store(simd.select(plane, from_left, from_right), window_mut(out, done));
            ones += bits.count_ones() as usize;
        },
    );
    ones
}
