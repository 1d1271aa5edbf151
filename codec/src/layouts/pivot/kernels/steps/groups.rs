//! Look-ups of whole indices, and of whole bytes. On NEON, one instruction chooses among 64 symbols. It gives zero
//! for an index past them, so the results of several can be joined:
//!
//! ```text
//! index 70, in symbols 0 to 63          0
//! 70 ^ 64, in symbols 64 to 127         symbol 70
//! ```

use super::LANES;
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::chunk::{
    field_bits, field_place, for_each_row, row_bit, window, window_mut,
};
use crate::layouts::pivot::kernels::scalar::Scalar;
use crate::layouts::pivot::kernels::{ASCII, KernelSet, is_for_text};
use crate::layouts::pivot::source::Planes;
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::pair::Pair;
use crate::machine::simd::{Bytes, Lookups, Row};
use hufftab_core::compat::Arrays;
use hufftab_core::pivot::NO_RANK;

/// The most vectors of one look-up.
const QUAD: usize = 4;

/// See [`KernelSet::unpack`].
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn unpack<H: Lookups, const BITS: usize>(
    simd: H,
    src: Planes<'_>,
    len: usize,
    symbols: &[u8],
    out: &mut [Slot<u8>],
    ahead: &mut Ahead,
) {
    let pair = Pair(simd);
    let table = load_table::<_, { ASCII / LANES }>(simd, symbols);
    let table = &table[..(1usize << BITS).div_ceil(LANES)];
    src.for_each_chunk::<BITS>(
        len,
        out,
        ahead,
        #[cfg_attr(not(unoptimized), inline(always))]
        |bytes, width, out| {
            let width = width.get();
            let field = field_bits(BITS);
            let mut planes = [pair.splat(0); BITS];
            for (number, plane) in planes.iter_mut().enumerate() {
                *plane = pair.load(window(bytes, number * width));
            }
            for_each_row(
                #[cfg_attr(not(unoptimized), inline(always))]
                |row| {
                    let (plane, shift) = field_place(field, row);
                    let mut indices =
                        pair.and(pair.shr(planes[plane], shift), pair.splat((1 << field) - 1));
                    for (bit, &plane) in planes.iter().enumerate() {
                        if bit >= field {
                            indices = insert_bit(simd, indices, bit as u32, plane, row);
                        }
                    }
                    let found =
                        [look_up(simd, table, indices[0]), look_up(simd, table, indices[1])];
                    pair.store(found, window_mut(out, row * width));
                },
            );
        },
    );
}

/// Sets `bit` of each index to the one that `row` has in `plane`.
#[cfg_attr(not(unoptimized), inline(always))]
fn insert_bit<H: Lookups>(
    simd: H,
    [first, second]: [H::Vector; 2],
    bit: u32,
    plane: [H::Vector; 2],
    row: usize,
) -> [H::Vector; 2] {
    let from = row_bit(row).ilog2();
    let moved = if from < bit {
        Pair(simd).shl(plane, bit - from)
    } else {
        Pair(simd).shr(plane, from - bit)
    };
    [simd.select_bits(1 << bit, first, moved[0]), simd.select_bits(1 << bit, second, moved[1])]
}

/// See [`KernelSet::translate`].
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn translate<H: Lookups>(
    simd: H,
    table: &[u8; 256],
    src: &[u8],
    out: &mut [Slot<u8>],
) -> bool {
    let (vectors, rest) = src.arrays::<LANES>();
    let (out, out_rest) = out[..src.len()].arrays_mut::<LANES>();
    let quads = load_table::<_, { 256 / LANES }>(simd, table);
    let is_text = is_for_text(table);
    let mut highest = simd.splat(0);
    for (bytes, out) in vectors.iter().zip(out) {
        let bytes = simd.load(bytes);
        let entries = if is_text {
            simd.select(bytes, look_up(simd, &quads[..ASCII / LANES], bytes), quads[ASCII / LANES])
        } else {
            look_up(simd, &quads, bytes)
        };
        highest = simd.max(highest, entries);
        out.set_from(&simd.store(entries));
    }
    Scalar.translate(table, rest, out_rest) || simd.store(highest).contains(&NO_RANK)
}

/// The first `N` vectors of `symbols`, with zeros for those that are not whole.
#[cfg_attr(not(unoptimized), inline(always))]
fn load_table<H: Lookups, const N: usize>(simd: H, symbols: &[u8]) -> [H::Vector; N] {
    let vectors = symbols.arrays().0;
    core::array::from_fn(|number| simd.load(vectors.get(number).unwrap_or(&[0; LANES])))
}

#[cfg_attr(not(unoptimized), inline(always))]
fn look_up<H: Lookups>(simd: H, table: &[H::Vector], indices: H::Vector) -> H::Vector {
    let mut found = simd.splat(0);
    for (number, quad) in table.chunks(QUAD).enumerate() {
        let first = simd.splat((number * QUAD * LANES) as u8);
        found = simd.or(found, simd.look_up(quad, simd.xor(indices, first)));
    }
    found
}
