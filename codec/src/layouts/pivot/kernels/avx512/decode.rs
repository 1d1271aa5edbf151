//! The decoder's kernels. A merge is two expansions, and a group is one look-up.
//!
//! ```text
//! mask                       0 1 1 0 1 0
//! a b c, to its zeros        a . . b . c
//! X Y Z, to its ones         a X Y b Z c
//! ```

use super::{for_each_pair, load_rows, pair_bits};
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::child::{Child, LEAD};
use crate::layouts::pivot::chunk::{
    Cells, ROWS, Width, field_bits, field_place, places, row_bit, window_mut,
};
use crate::layouts::pivot::source::Planes;
use crate::machine::output::Slot;
use crate::machine::simd::Row;
use crate::machine::x86::avx512::{Avx512, LANES, Vector};

/// The widest chunk that fits one vector.
const NARROW: usize = LANES / ROWS;

static CELLS: [Cells<LANES>; NARROW + 1] = Cells::by_width();

/// # Safety
///
/// As for [`KernelSet::merge`](super::KernelSet::merge).
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) unsafe fn merge(
    cpu: Avx512,
    plane: Planes<'_>,
    len: usize,
    mut left: impl Child,
    mut right: &[u8],
    out: &mut [Slot<u8>],
    ahead: &mut Ahead,
) {
    plane.for_each_chunk::<1>(
        len,
        out,
        ahead,
        #[cfg_attr(not(unoptimized), inline(always))]
        |plane, width, out| {
            let plane = load_rows(cpu, plane, 0, 0);
            let (plane, bits) = match width {
                Width::Whole => (plane, pair_bits(cpu, 0)),
                Width::Last(width @ ..=NARROW) => {
                    let cells = &CELLS[width];
                    let bytes = cpu.look_up(plane, cpu.load(&cells.columns));
                    let is_right = cpu.test(bytes, cpu.load(&cells.bits));
                    // SAFETY: only whole chunks came before, so neither child is past its last symbol.
                    let symbols = unsafe { pick(cpu, is_right, left, right) };
                    return cpu.store(symbols, window_mut(out, 0));
                }
                Width::Last(width) => side_by_side(cpu, plane, width),
            };
            for_each_pair(
                #[cfg_attr(not(unoptimized), inline(always))]
                |row| {
                    let down = -(row as i32);
                    let is_right = cpu.test(plane, cpu.rotate(bits, down, down));
                    let ones = is_right.count_ones() as usize;
                    // SAFETY: the ones are the right child's, and the zeros the left one's. In a chunk this wide
                    // the padding is all in the last row, so nothing is loaded after its few zeros are skipped.
                    unsafe {
                        cpu.store(
                            pick(cpu, is_right, left, right),
                            window_mut(out, row * width.get()),
                        );
                        left = left.skip(2 * width.get() - ones);
                        right = right.skip(ones);
                    }
                },
            );
        },
    );
}

/// A plane of `width` twice with no gap between, and the bits that its first two rows have there.
#[cfg_attr(not(unoptimized), inline(always))]
fn side_by_side(cpu: Avx512, plane: Vector, width: usize) -> (Vector, Vector) {
    let places = cpu.load(&const { places() });
    // In the first row the difference wraps, and so is the larger.
    let columns = cpu.min(places, cpu.sub(places, cpu.splat(width as u8)));
    let second = cpu.select(cpu.first(2 * width), cpu.splat(0), cpu.splat(row_bit(1)));
    (cpu.look_up(plane, columns), cpu.select(cpu.first(width), second, cpu.splat(row_bit(0))))
}

/// A vector of symbols from the two children.
///
/// # Safety
///
/// Neither child may stand past the end of its symbols. Its trail then holds the load.
#[cfg_attr(not(unoptimized), inline(always))]
unsafe fn pick(cpu: Avx512, is_right: u64, left: impl Child, right: &[u8]) -> Vector {
    let lefts = match left.lone() {
        Some(symbol) => cpu.splat(symbol),
        None => {
            // SAFETY: the caller's promise.
            let symbols = cpu.load_settled(&unsafe { left.window(LEAD) });
            cpu.expand(!is_right, symbols, symbols)
        }
    };
    // SAFETY: the caller's promise.
    cpu.expand(is_right, cpu.load_settled(&unsafe { right.window(LEAD) }), lefts)
}

/// See [`KernelSet::unpack`](super::KernelSet::unpack). Each plane's bits are rotated to their place in the index.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn unpack<const BITS: usize>(
    cpu: Avx512,
    src: Planes<'_>,
    len: usize,
    symbols: &[u8],
    out: &mut [Slot<u8>],
    ahead: &mut Ahead,
) {
    // A small table is repeated, so that the stray bits above an index do not matter.
    let repeats = cpu.and(cpu.load(&const { places() }), cpu.splat((1 << BITS) - 1));
    let low_table = cpu.look_up(cpu.load_front(symbols), repeats);
    let high_table = cpu.load_front(symbols.get(LANES..).unwrap_or_default());
    src.for_each_chunk::<BITS>(
        len,
        out,
        ahead,
        #[cfg_attr(not(unoptimized), inline(always))]
        |bytes, width, out| {
            let is_whole = width.is_whole();
            let width = width.get();
            let field = field_bits(BITS);
            let mut planes = [cpu.splat(0); BITS];
            for (number, plane) in planes.iter_mut().enumerate() {
                *plane = load_rows(cpu, bytes, number * width, number * width);
            }
            for_each_pair(
                #[cfg_attr(not(unoptimized), inline(always))]
                |row| {
                    let (plane, first_shift) = field_place(field, row);
                    let (_, second_shift) = field_place(field, row + 1);
                    let mut indices =
                        cpu.rotate(planes[plane], -(first_shift as i32), -(second_shift as i32));
                    for (bit, &plane) in planes.iter().enumerate().skip(field) {
                        let up = bit as i32 - row_bit(row).ilog2() as i32;
                        let moved = cpu.rotate(plane, up, up + 1);
                        indices = if bit == 0 {
                            moved
                        } else {
                            cpu.select_bits(cpu.splat(1 << bit), indices, moved)
                        };
                    }
                    let found = if 1 << BITS > LANES {
                        cpu.look_up_in_two(low_table, high_table, indices)
                    } else {
                        cpu.look_up(low_table, indices)
                    };
                    if is_whole {
                        return cpu.store(found, window_mut(out, row * width));
                    }
                    let [first, second] = cpu.halves(found);
                    cpu.avx2().store(first, window_mut(out, row * width));
                    cpu.avx2().store(second, window_mut(out, (row + 1) * width));
                },
            );
        },
    );
}
