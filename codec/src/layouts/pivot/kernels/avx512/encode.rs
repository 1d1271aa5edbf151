//! The encoder's kernels. A partition is two compressions.
//!
//! A plane is gathered in a vector whose first half has the bits of the even rows, and whose second has those of
//! the odd ones. The two are joined when it is stored.

use super::{for_each_pair, load_rows, pair_bits};
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::chunk::{
    CHUNK, field_bits, field_place, row_bit, window_mut, write_chunks,
};
use crate::layouts::pivot::kernels::{RANKS_PER_FETCH, Sides};
use crate::layouts::pivot::scratch::GAP;
use crate::machine::output::Slot;
use crate::machine::simd::{Bytes, Row};
use crate::machine::x86::avx512::{Avx512, LANES, Vector};
use hufftab_core::compat::Arrays;
use hufftab_core::pivot::NO_RANK;

/// See [`KernelSet::translate`](super::KernelSet::translate).
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn translate(cpu: Avx512, table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool {
    let table = table.arrays().0;
    let table =
        [cpu.load(&table[0]), cpu.load(&table[1]), cpu.load(&table[2]), cpu.load(&table[3])];
    let (vectors, rest) = src.arrays::<LANES>();
    let (out, out_rest) = out[..src.len()].arrays_mut();
    let mut highest = cpu.splat(0);
    for (bytes, out) in vectors.iter().zip(out) {
        let entries = look_up_bytes(cpu, &table, cpu.load(bytes));
        highest = cpu.max(highest, entries);
        cpu.store(entries, out);
    }
    let entries = look_up_bytes(cpu, &table, cpu.load_front(rest));
    cpu.store_front(entries, out_rest);
    let unranked_in_rest = cpu.at_least(entries, cpu.splat(NO_RANK)) & cpu.first(rest.len());
    unranked_in_rest | cpu.at_least(highest, cpu.splat(NO_RANK)) != 0
}

#[cfg_attr(not(unoptimized), inline(always))]
fn look_up_bytes(cpu: Avx512, table: &[Vector; 4], bytes: Vector) -> Vector {
    let low = cpu.look_up_in_two(table[0], table[1], bytes);
    let high = cpu.look_up_in_two(table[2], table[3], bytes);
    cpu.select(cpu.top_bits(bytes), low, high)
}

/// See [`KernelSet::mark`](super::KernelSet::mark).
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn mark(cpu: Avx512, ranks: &[u8], len: usize, split: u8, out: &mut [u8]) {
    write_chunks::<1>(
        ranks,
        len,
        out,
        #[cfg_attr(not(unoptimized), inline(always))]
        |ranks, width, out| {
            let mut plane = cpu.splat(0);
            for_each_pair(
                #[cfg_attr(not(unoptimized), inline(always))]
                |row| {
                    let ranks = load_rows(cpu, ranks, row * width, (row + 1) * width);
                    plane = cpu.add_where(
                        cpu.at_least(ranks, cpu.splat(split)),
                        plane,
                        pair_bits(cpu, row),
                    );
                },
            );
            store_plane(cpu, plane, out, 0);
        },
    );
}

/// See [`KernelSet::pack`](super::KernelSet::pack).
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn pack<const BITS: usize>(
    cpu: Avx512,
    ranks: &[u8],
    len: usize,
    first: u8,
    out: &mut [u8],
) {
    write_chunks::<BITS>(
        ranks,
        len,
        out,
        #[cfg_attr(not(unoptimized), inline(always))]
        |ranks, width, out| {
            let field = field_bits(BITS);
            let field_mask: u8 = (1 << field) - 1;
            let mut planes = [cpu.splat(0); BITS];
            for_each_pair(
                #[cfg_attr(not(unoptimized), inline(always))]
                |row| {
                    let indices = cpu.sub(
                        load_rows(cpu, ranks, row * width, (row + 1) * width),
                        cpu.splat(first),
                    );
                    let (plane, first_shift) = field_place(field, row);
                    let (_, second_shift) = field_place(field, row + 1);
                    let fields = cpu.rotate(indices, first_shift as i32, second_shift as i32);
                    let masks =
                        cpu.splat_halves(field_mask << first_shift, field_mask << second_shift);
                    planes[plane] = cpu.or(planes[plane], cpu.and(fields, masks));
                    for (bit, plane) in planes.iter_mut().enumerate().skip(field) {
                        let up = row_bit(row).ilog2() as i32 - bit as i32;
                        let moved = cpu.rotate(indices, up, up - 1);
                        *plane = cpu.or(*plane, cpu.and(moved, pair_bits(cpu, row)));
                    }
                },
            );
            for (number, plane) in planes.into_iter().enumerate() {
                store_plane(cpu, plane, out, number * width);
            }
        },
    );
}

#[cfg_attr(not(unoptimized), inline(always))]
fn store_plane(cpu: Avx512, plane: Vector, out: &mut [Slot<u8>], at: usize) {
    let [even_rows, odd_rows] = cpu.halves(plane);
    cpu.avx2().store(cpu.avx2().or(even_rows, odd_rows), window_mut(out, at));
}

/// See [`KernelSet::partition`](super::KernelSet::partition). A vector is wider than a gap, so near the end of a
/// side's room its stores are masked.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn partition<const BOTH: bool>(
    cpu: Avx512,
    mut ranks: &[u8],
    split: u8,
    Sides { mut left, right, ones }: Sides<'_>,
    ahead: &mut Ahead,
) -> usize {
    const STEPS: usize = CHUNK / LANES;

    let split = cpu.splat(split);
    let right_room = ones + GAP;
    let mut dealt = 0;
    while let Some((chunk, after)) = ranks.split_first_chunk::<CHUNK>() {
        let mut steps = [(cpu.splat(0), 0); STEPS];
        for (step, ranks) in steps.iter_mut().zip(chunk.arrays().0) {
            *step = (cpu.load(ranks), cpu.at_least(cpu.load(ranks), split));
        }
        let going: usize = steps.iter().map(|(_, is_right)| is_right.count_ones() as usize).sum();
        if dealt + going + LANES > right_room || (BOTH && left.len() < CHUNK) {
            break;
        }
        (0..CHUNK / RANKS_PER_FETCH).for_each(|_| ahead.step());
        let to_left = &mut left[..if BOTH { CHUNK } else { 0 }];
        let to_right = &mut right[dealt..][..CHUNK];
        let mut gone = 0;
        for (step, (ranks, is_right)) in steps.into_iter().enumerate() {
            if BOTH {
                cpu.store(cpu.compress(!is_right, ranks), window_mut(to_left, step * LANES - gone));
            }
            cpu.store(cpu.compress(is_right, ranks), window_mut(to_right, gone));
            gone += is_right.count_ones() as usize;
        }
        left = &mut left[if BOTH { CHUNK - going } else { 0 }..];
        dealt += going;
        ranks = after;
    }
    for step in ranks.chunks(LANES) {
        let ranks = cpu.load_front(step);
        let is_right = cpu.at_least(ranks, split) & cpu.first(step.len());
        let going = is_right.count_ones() as usize;
        if BOTH {
            cpu.store_front(cpu.compress(!is_right, ranks), left);
            left = &mut left[step.len() - going..];
        }
        cpu.store_front(cpu.compress(is_right, ranks), &mut right[dealt..right_room]);
        dealt += going;
    }
    dealt
}
