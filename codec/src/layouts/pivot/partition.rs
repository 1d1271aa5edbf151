//! The encoder's kernels for a fork: the reverse of a merge.

use super::chunk::{COLUMNS, count_ones, for_each_row, window, window_mut, write_chunks};
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::{Bytes, Half, Row, with_simd};
use hufftab_core::compat::Arrays;

/// For each eight bits, the places of the zeros and then those of the ones.
static SORT: [[u8; 8]; 256] = {
    let (mut sort, mut bits) = ([[0; 8]; 256], 0usize);
    while bits < 256 {
        let (mut next, mut place) = ([0, 8 - bits.count_ones() as usize], 0);
        while place < 8 {
            let side = bits >> place & 1;
            sort[bits][next[side]] = place as u8;
            (next[side], place) = (next[side] + 1, place + 1);
        }
        bits += 1;
    }
    sort
};

/// For two sorted eights with so many ones each, the places of all the zeros and of all the ones.
static JOIN: [[[[u8; 16]; 2]; 9]; 9] = {
    let (mut join, mut case) = ([[[[0; 16]; 2]; 9]; 9], 0);
    while case < 81 {
        let (ones, mut next, mut place) = ([case / 9, case % 9], [0, 0], 0);
        while place < 16 {
            let side = (place % 8 + ones[place / 8]) / 8;
            join[ones[0]][ones[1]][side][next[side]] = place as u8;
            (next[side], place) = (next[side] + 1, place + 1);
        }
        case += 1;
    }
    join
};

/// Stores a bit for each of `len` ranks, set if it is at least `split`. Returns how many are.
#[inline]
pub(super) fn mark(ranks: &[u8], len: usize, split: u8, out: &mut [u8]) -> usize {
    with_simd!(|simd| {
        write_chunks::<1>(
            ranks,
            len,
            out,
            #[inline(always)]
            |ranks, width, out| {
                let mut plane = simd.splat(0);
                for_each_row(
                    simd,
                    #[inline(always)]
                    |row| {
                        let right =
                            simd.at_least(simd.load(window(ranks, row * width)), simd.splat(split));
                        plane = simd.sub(simd.add(plane, plane), right);
                    },
                );
                simd.store(plane, window_mut(out, 0));
            },
        );
        count_ones(out)
    })
}

/// Deals `len` ranks to `left` and `right`. Each side may get up to 47 stray bytes after its own.
#[inline]
pub(super) fn partition(ranks: &[u8], len: usize, split: u8, left: &mut [u8], right: &mut [u8]) {
    with_simd!(|simd| {
        let half = simd.half();
        let (mut left, mut right) = (Slot::over(left), Slot::over(right));
        for row in ranks[..len.next_multiple_of(COLUMNS)].arrays::<COLUMNS>().0 {
            let bits = simd.top_bits(simd.at_least(simd.load(row), simd.splat(split))) as usize;
            let (to_left, to_right) =
                (window_mut::<COLUMNS>(left, 0), window_mut::<COLUMNS>(right, 0));
            let mut ones = 0;
            for start in [0, 16] {
                let [low, high] = [start, start + 8].map(|at| (bits >> at) as u8);
                let sort = half.add(
                    half.load_eights(&SORT[usize::from(low)], &SORT[usize::from(high)]),
                    half.load_eights(&[0; 8], &[8; 8]),
                );
                let sorted = half.shuffle(half.load(window(row, start)), sort);
                let [low, high] = [low, high].map(|bits| bits.count_ones() as usize);
                let [zeros_places, ones_places] = &JOIN[low][high];
                window_mut::<16>(to_left, start - ones)
                    .set_from(&half.store(half.shuffle(sorted, half.load(zeros_places))));
                window_mut::<16>(to_right, ones)
                    .set_from(&half.store(half.shuffle(sorted, half.load(ones_places))));
                ones += low + high;
            }
            (left, right) = (&mut left[COLUMNS - ones..], &mut right[ones..]);
        }
    });
}
