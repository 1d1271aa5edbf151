//! The decoder's main kernel: interleaving two children's symbols as a fork's bits say.
//!
//! A row is merged outward from its middle. One load of each child, centred on its place there, has
//! the symbols of both halves. A symbol's distance from that place is the number of like bits between its
//! own and the middle. Those counts fit in a nibble, so one running sum over a plane serves two rows, and no
//! table of shuffles is needed.

use super::chunk::{
    CHUNK, COLUMNS, ROWS, Width, columns, for_each_row, read_chunks, window, window_mut,
};
use super::source::Source;
use crate::machine::output::Slot;
use crate::machine::simd::Row;

/// A child's buffer starts this far before its symbols, since a load is centred on them.
pub(super) const LEAD: usize = COLUMNS / 2;

/// What a chunk can read of one child.
const REACH: usize = CHUNK + COLUMNS;

/// A child of a fork.
pub(super) trait Child: Copy {
    /// The same, cut to what one chunk can reach.
    fn reach(self) -> Self;
    fn skip(self, symbols: usize) -> Self;
    /// The symbols at `indices`: among the 16 before `middle` in the first half, and from there on in the second.
    fn gather<V: Row>(self, simd: V, middle: usize, indices: V::Vector) -> V::Vector;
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
    fn gather<V: Row>(self, simd: V, middle: usize, indices: V::Vector) -> V::Vector {
        simd.shuffle(simd.load(window(self, middle)), indices)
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
    fn gather<V: Row>(self, simd: V, _: usize, _: V::Vector) -> V::Vector {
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
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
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
    let rights = right_indices(simd, simd.and(simd.outward(is_right), one));
    let half_way = (simd.top_bits(is_right) as u16).count_ones() as usize;
    let middles = [16 - half_way, half_way];
    simd.store(pick(simd, is_right, rights, middles, left.reach(), right.reach()), out);
}

/// For each nibble's bit, the index that its symbol has in the right child, if it is there. The bits
/// are [`outward`](Row::outward).
#[inline(always)]
fn right_indices<V: Row>(simd: V, bits: V::Vector) -> V::Vector {
    simd.xor(simd.sums_from_middle(bits), simd.load_halves(&[0xff; 16], &[0; 16]))
}

/// One row, from the low nibbles of its right indices.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn pick<V: Row>(
    simd: V,
    is_right: V::Vector,
    rights: V::Vector,
    middles: [usize; 2],
    left: impl Child,
    right: impl Child,
) -> V::Vector {
    let rights = simd.and(rights, simd.splat(0x0f));
    let both = simd.add(columns(simd), simd.load_halves(&[15; 16], &[0u8.wrapping_sub(16); 16]));
    let from_left = left.gather(simd, middles[0], simd.sub(both, rights));
    simd.select(is_right, from_left, right.gather(simd, middles[1], rights))
}

/// Returns the number of symbols taken from the right.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn merge_chunk<V: Row>(
    simd: V,
    plane: &[u8; COLUMNS],
    width: Width,
    left: impl Child,
    right: impl Child,
    out: &mut [Slot<u8>; CHUNK],
) -> usize {
    let mut plane = simd.load(plane);
    if !width.is_whole() {
        plane = simd.and(plane, simd.at_least(simd.splat(width.get() as u8 - 1), columns(simd)));
    }

    // Row r has bit 7 - r, so rows r and r + 4 sit at the same place in their nibbles.
    let (outward, mut sums) = (simd.outward(plane), [plane; 4]);
    for (row, sums) in (0..).zip(&mut sums) {
        *sums = right_indices(simd, simd.and(simd.shr(outward, 3 - row), simd.splat(0x11)));
    }

    // In a narrow chunk the compiler cannot see that the zeros so far fit a byte.
    let within = |zeros: usize| if width.is_whole() { zeros } else { zeros % CHUNK };
    let width = width.get();
    // With its second half a row behind, a row of this has the bits from one middle to the next.
    let behind = simd.and(simd.shr(plane, 1), simd.splat(0x7f));
    let (mut steps, mut ones) =
        (simd.select(simd.load_halves(&[0; 16], &[0xff; 16]), plane, behind), 0);
    for_each_row(
        simd,
        #[inline(always)]
        |row| {
            if row > 0 {
                (plane, steps) = (simd.doubled(plane), simd.doubled(steps));
            }
            let bits = simd.top_bits(steps);
            ones += if row == 0 { bits & 0xffff } else { bits }.count_ones() as usize;
            let rights = if row < 4 { simd.shr(sums[row], 4) } else { sums[row % 4] };
            let middles = [within((row * width + 16).wrapping_sub(ones)), ones];
            simd.store(
                pick(simd, plane, rights, middles, left, right),
                window_mut(out, row * width),
            );
        },
    );
    ones + (simd.top_bits(plane) >> 16).count_ones() as usize
}
