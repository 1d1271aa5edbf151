//! Merging 16 symbols with one look-up in both children.
//!
//! A chunk's plane is first transposed, so that its bits are in the symbols' order. Each half of a step then has a
//! byte, which picks its indices from a table. Those of the second half depend on the ones of the first: they add to an
//! index in the right child, and take from one in the left. A distance does both. Here a step has 8 symbols, not 16:
//!
//! ```text
//! bits               0  1  1  0 |  1  0  0  1
//! FIRST              0  8  9  1 |  2  2  2  2        then the number of its ones
//! SECOND             0  0  0  0 | -8  4  5 -9        negative for the right child
//! their distance     0  8  9  1 | 10  2  3 11        the left child is at 0, and the right at 8
//! ```

use super::{LANES, byte};
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::child::{Child, LEAD};
use crate::layouts::pivot::chunk::{CHUNK, COLUMNS, Width, for_each_row, window_mut};
use crate::layouts::pivot::kernels::rows::merge::by_chunks;
use crate::layouts::pivot::source::Planes;
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::Lookups;
use crate::machine::simd::pair::Pair;

/// The symbols whose bits are one byte.
const HALF: usize = LANES / 2;

/// By the bits of a half.
#[repr(align(16))]
struct Indices([[u8; LANES]; 256]);

static FIRST: Indices = Indices::of_half(0);
static SECOND: Indices = Indices::of_half(HALF);

impl Indices {
    /// The table of the half that has the lanes from `start` on.
    const fn of_half(start: usize) -> Self {
        let mut table = [[0; LANES]; 256];
        let mut bits = 0;
        while bits < table.len() {
            let mut next_left = start as u8;
            let mut next_right = LANES as u8;
            let mut place = 0;
            while place < HALF {
                if bits >> place & 1 == 0 {
                    table[bits][start + place] = next_left;
                    next_left += 1;
                } else {
                    table[bits][start + place] =
                        if start == 0 { next_right } else { next_right.wrapping_neg() };
                    next_right += 1;
                }
                if start == 0 {
                    table[bits][HALF + place] = bits.count_ones() as u8;
                }
                place += 1;
            }
            bits += 1;
        }
        Self(table)
    }
}

/// # Safety
///
/// As for [`KernelSet::merge`](super::KernelSet::merge).
#[inline(always)]
pub(super) unsafe fn merge<H: Lookups>(
    simd: H,
    plane: Planes<'_>,
    len: usize,
    children: (impl Child, &[u8]),
    out: &mut [Slot<u8>],
    ahead: &mut Ahead,
) {
    // SAFETY: the caller's promise, which `by_chunks` keeps for each chunk.
    unsafe {
        by_chunks(
            Pair(simd),
            plane,
            len,
            children,
            out,
            ahead,
            #[inline(always)]
            |plane, width, (left, right), out| merge_chunk(simd, plane, width, left, right, out),
        );
    }
}

/// Returns the number of symbols taken from the right.
///
/// # Safety
///
/// As for [`merge`].
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
unsafe fn merge_chunk<H: Lookups>(
    simd: H,
    plane: [H::Vector; 2],
    width: Width,
    left: impl Child,
    right: &[u8],
    out: &mut [Slot<u8>; CHUNK],
) -> usize {
    let [early, late] = transpose(simd, plane);
    let step_ones = simd.pair_sums(simd.bit_counts(early), simd.bit_counts(late));
    let ones_before = simd.words(simd.sums_before(step_ones));
    let bits = [simd.words(early), simd.words(late)];
    let bits = bits.as_flattened();
    for_each_row(
        #[inline(always)]
        |row| {
            for column in [0, LANES] {
                let step = (row * COLUMNS + column) / LANES;
                let start = row * width.get() + column;
                let ones = usize::from(byte(&ones_before, step));
                let first = simd.load(&FIRST.0[usize::from(byte(bits, 2 * step))]);
                let second = simd.load(&SECOND.0[usize::from(byte(bits, 2 * step + 1))]);
                // SAFETY: the ones are the right child's. The zeros are the left child's, but for those of the
                // padding and of columns past the chunk's width, which are under a row together.
                let children = unsafe {
                    [
                        simd.load(&left.window(LEAD + start - ones)),
                        simd.load(&right.window(LEAD + ones)),
                    ]
                };
                let symbols = simd.look_up(&children, simd.distance(first, second));
                window_mut::<LANES>(out, start).set_from(&simd.store(symbols));
            }
        },
    );
    simd.sum(step_ones)
}

/// A plane's bits in the order of its values, the first lowest.
///
/// Each round trades a bit of the column's number for a bit of the row's: it takes two neighbouring bytes, and gathers
/// the earlier rows of both in one and the later rows in the other.
#[inline(always)]
fn transpose<H: Lookups>(simd: H, mut plane: [H::Vector; 2]) -> [H::Vector; 2] {
    for (shift, upper_bits) in [(1, 0b1010_1010), (2, 0b1100_1100), (4, 0b1111_0000)] {
        let [even, odd] = simd.unzip(plane[0], plane[1]);
        plane = [
            simd.select_bits(upper_bits, simd.shr(even, shift), odd),
            simd.select_bits(upper_bits, even, simd.shl(odd, shift)),
        ];
    }
    plane
}
