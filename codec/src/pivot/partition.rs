//! The encoder's kernels for a fork: the reverse of a merge.

use super::chunk::{COLUMNS, count_ones, for_each_row, window, window_mut, write_chunks};
use super::simd::{Bytes, Half, Row, with_simd};

/// For each eight bits, the places of the zeros and then those of the ones, eight bytes each.
static PLACES: [[u8; 16]; 256] = {
    let (mut places, mut bits) = ([[0; 16]; 256], 0);
    while bits < 256 {
        let (mut next, mut place) = ([0, 8], 0);
        while place < 8 {
            let side = bits >> place & 1;
            places[bits][next[side]] = place as u8;
            next[side] += 1;
            place += 1;
        }
        bits += 1;
    }
    places
};

/// Stores a bit for each of `len` ranks, set if it is at least `split`. Returns how many are.
pub(super) fn mark(ranks: &[u8], len: usize, split: u8, out: &mut [u8]) -> usize {
    with_simd!(|simd| {
        write_chunks::<1>(
            ranks,
            len,
            out,
            #[inline(always)]
            |ranks, width, out| {
                let mut plane = simd.splat(0);
                for_each_row!(|row| {
                    let right =
                        simd.at_least(simd.load(window(ranks, row * width)), simd.splat(split));
                    plane = simd.sub(simd.add(plane, plane), right);
                });
                simd.store(plane, window_mut(out, 0));
            },
        );
        count_ones(out)
    })
}

/// Deals `len` ranks to `left` and `right`. Each side may get up to 40 stray bytes after its own.
pub(super) fn partition(ranks: &[u8], len: usize, split: u8, left: &mut [u8], right: &mut [u8]) {
    with_simd!(|simd| {
        let half = simd.half();
        let (mut left, mut right) = (left, right);
        for start in (0..len).step_by(COLUMNS) {
            let row: &[u8; COLUMNS + 8] = window(ranks, start);
            let bits = simd.top_bits(simd.at_least(simd.load(window(row, 0)), simd.splat(split)));
            let (to_left, to_right) =
                (window_mut::<COLUMNS>(left, 0), window_mut::<COLUMNS>(right, 0));
            let (mut zeros, mut ones) = (0, 0);
            for (eighth, bits) in bits.to_le_bytes().into_iter().enumerate() {
                let places = half.load(&PLACES[usize::from(bits)]);
                let sorted = half.store(half.shuffle(half.load(window(row, 8 * eighth)), places));
                *window_mut::<8>(to_left, zeros) = *window(&sorted, 0);
                *window_mut::<8>(to_right, ones) = *window(&sorted, 8);
                zeros += bits.count_zeros() as usize;
                ones += bits.count_ones() as usize;
            }
            (left, right) = (&mut left[zeros..], &mut right[ones..]);
        }
    });
}
