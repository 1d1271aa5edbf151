//! The decoder's main kernel: interleaving two children's symbols as a fork's bits say.
//!
//! A row is merged outward from its middle. One load of each child, centred on its place there, has
//! the symbols of both halves. A symbol's distance from that place is the number of like bits between its
//! own and the middle. Here a row has 8 columns, not 32:
//!
//! ```text
//! bits               0 1 1 0 | 1 0 0 1
//! ones between       2 1 0 0 | 0 1 1 1       the distance in the right child
//! zeros between      1 1 1 0 | 0 0 1 2       the distance in the left child
//! left child         . . a b | c d . .
//! right child        . . W X | Y Z . .
//! row                a W X b | Y c d Z
//! ```
//!
//! Those counts fit in a nibble, so one running sum over a plane serves two rows, and no table of shuffles is
//! needed.

use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::child::Child;
use crate::layouts::pivot::chunk::{
    CHUNK, COLUMNS, Cells, ROWS, Width, columns, columns_for, for_each_row, window, window_mut,
};
use crate::layouts::pivot::source::Planes;
use crate::machine::output::Slot;
use crate::machine::simd::Row;

/// The columns on each side of a row's middle.
const HALF: usize = COLUMNS / 2;

/// Writes `len` symbols to the front of `out`, from the right child where `plane` has a one.
///
/// # Safety
///
/// As for [`KernelSet::merge`](super::KernelSet::merge).
#[inline(always)]
pub(super) unsafe fn merge<V: Row>(
    simd: V,
    plane: Planes<'_>,
    len: usize,
    children: (impl Child, impl Child),
    out: &mut [Slot<u8>],
    ahead: &mut Ahead,
) {
    // SAFETY: the caller's promise, which `by_chunks` keeps for each chunk.
    unsafe {
        by_chunks(
            simd,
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

/// Drives `merge_chunk(plane, width, children, out)`, which returns how many symbols it took from the right. Its
/// plane has zeros past its width, and its children start at its first symbols.
///
/// # Safety
///
/// As for [`merge`].
#[inline(always)]
pub(in crate::layouts::pivot::kernels) unsafe fn by_chunks<V: Row, L: Child, R: Child>(
    simd: V,
    plane: Planes<'_>,
    len: usize,
    (mut left, mut right): (L, R),
    out: &mut [Slot<u8>],
    ahead: &mut Ahead,
    merge_chunk: impl Fn(V::Vector, Width, (L, R), &mut [Slot<u8>; CHUNK]) -> usize,
) {
    simd.kernel(
        #[inline(always)]
        || {
            if let (..=COLUMNS, Some(out)) = (len, out.first_chunk_mut()) {
                // SAFETY: the caller's promise.
                return unsafe { merge_row(simd, plane, len, left, right, out) };
            }
            plane.for_each_chunk::<1>(
                len,
                out,
                ahead,
                #[inline(always)]
                |plane, width, out| {
                    let mut plane = simd.load(window(plane, 0));
                    if let Width::Last(width) = width {
                        let is_used = simd.at_least(simd.splat(width as u8 - 1), columns(simd));
                        plane = simd.and(plane, is_used);
                    }
                    let ones = merge_chunk(plane, width, (left, right), out);
                    if width.is_whole() {
                        // SAFETY: by the caller's promise, the children had the symbols that the chunk took.
                        (left, right) = unsafe { (left.skip(CHUNK - ones), right.skip(ones)) };
                    }
                },
            );
        },
    );
}

static CELLS: [Cells<COLUMNS>; COLUMNS / ROWS + 1] = Cells::by_width();

/// Merges a node that fits one vector, as the deep nodes of a short message do.
///
/// # Safety
///
/// As for [`merge`].
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
unsafe fn merge_row<V: Row>(
    simd: V,
    plane: Planes<'_>,
    len: usize,
    left: impl Child,
    right: impl Child,
    out: &mut [Slot<u8>; COLUMNS],
) {
    let plane = window(plane.window(0, HALF), 0);
    let cells = &CELLS[columns_for(len)];
    let bytes = simd.shuffle(simd.load_halves(plane, plane), simd.load(&cells.columns));
    let is_right = simd.at_least(simd.and(bytes, simd.load(&cells.bits)), simd.splat(1));
    let rights = right_indices(simd, simd.and(simd.outward(is_right), simd.splat(1)));
    let ones = (simd.top_bits(is_right) as u16).count_ones() as usize;
    let middle = Middle { zeros: HALF - ones, ones };
    // SAFETY: the ones are the right child's, and the zeros at most half a row more than the left child's.
    simd.store(unsafe { pick(simd, is_right, rights, middle, left, right) }, out);
}

/// The bits of a chunk before the middle of a row.
#[derive(Clone, Copy)]
struct Middle {
    zeros: usize,
    ones: usize,
}

/// For each nibble's bit, the index that its symbol has in the right child, if it is there. The bits
/// are [`outward`](Row::outward).
#[inline(always)]
fn right_indices<V: Row>(simd: V, bits: V::Vector) -> V::Vector {
    // In the first half, the nearest symbol is the last of its 16.
    simd.xor(simd.sums_from_middle(bits), simd.load_halves(&[0xff; HALF], &[0; HALF]))
}

/// One row, from the low nibbles of its right indices.
///
/// # Safety
///
/// `middle` must be at most a row past the end of either child's symbols.
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
unsafe fn pick<V: Row>(
    simd: V,
    is_right: V::Vector,
    rights: V::Vector,
    middle: Middle,
    left: impl Child,
    right: impl Child,
) -> V::Vector {
    let rights = simd.and(rights, simd.splat(0x0f));
    // A column's two indices have a fixed sum, since each bit up to the middle counts for one of them.
    let offsets = simd.load_halves(&[HALF as u8 - 1; HALF], &[(HALF as u8).wrapping_neg(); HALF]);
    let lefts = simd.sub(simd.add(columns(simd), offsets), rights);
    // SAFETY: the caller's promise, and a trail has two rows.
    unsafe {
        let from_left = gather(simd, left, middle.zeros, lefts);
        simd.select(is_right, from_left, gather(simd, right, middle.ones, rights))
    }
}

/// The symbols at `indices`: among the 16 before `middle` in the first half, and from there on in the second.
///
/// # Safety
///
/// As for [`pick`].
#[inline(always)]
unsafe fn gather<V: Row>(
    simd: V,
    child: impl Child,
    middle: usize,
    indices: V::Vector,
) -> V::Vector {
    match child.lone() {
        Some(symbol) => simd.splat(symbol),
        // SAFETY: the caller's promise.
        None => simd.shuffle(simd.load(&unsafe { child.window(middle) }), indices),
    }
}

/// Returns the number of symbols taken from the right.
///
/// # Safety
///
/// As for [`merge`].
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
unsafe fn merge_chunk<V: Row>(
    simd: V,
    mut plane: V::Vector,
    width: Width,
    left: impl Child,
    right: impl Child,
    out: &mut [Slot<u8>; CHUNK],
) -> usize {
    // Row r has bit 7 - r, so rows r and r + 4 sit at the same place in their nibbles.
    let outward = simd.outward(plane);
    let mut sums = [plane; ROWS / 2];
    for (row, sums) in (0..).zip(&mut sums) {
        *sums = right_indices(simd, simd.and(simd.shr(outward, 3 - row), simd.splat(0x11)));
    }

    // With its second half a row behind, a row of this has the bits from one middle to the next.
    let behind = simd.and(simd.shr(plane, 1), simd.splat(0x7f));
    let mut steps = simd.select(simd.load_halves(&[0; HALF], &[0xff; HALF]), plane, behind);
    let mut ones = 0;
    for_each_row(
        #[inline(always)]
        |row| {
            if row > 0 {
                plane = simd.doubled(plane);
                steps = simd.doubled(steps);
            }
            ones += simd.top_bits(steps).count_ones() as usize;
            let rights = if row < ROWS / 2 { simd.shr(sums[row], 4) } else { sums[row - ROWS / 2] };
            let start = row * width.get();
            let middle = Middle { zeros: start + HALF - ones, ones };
            // SAFETY: the ones are the right child's. The zeros are the left child's, but for those of the
            // padding and of columns past the chunk's width, which are under a row together.
            let symbols = unsafe { pick(simd, plane, rights, middle, left, right) };
            simd.store(symbols, window_mut(out, start));
        },
    );
    ones + (simd.top_bits(plane) >> HALF).count_ones() as usize
}
