//! The encoder's kernels for a fork: the reverse of a merge.

use super::chunk::{for_each_row, window, window_mut, write_chunks};
use super::ones;
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::{Bytes, Half, Row, with_simd};
use hufftab_core::compat::Arrays;

/// A shuffle of 16 bytes.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Places([u8; 16]);

/// By the bits of the second eight: a shuffle that puts its zeros first and its ones, backward, last.
static SORT: [Places; 256] = {
    let mut sort = [Places([0; 16]); 256];
    let mut bits = 0;
    while bits < 256 {
        let mut next = [8, 15];
        let mut place = 0;
        while place < 8 {
            let side = bits >> place & 1;
            sort[bits].0[place] = place as u8;
            sort[bits].0[next[side]] = 8 + place as u8;
            next[side] = next[side] + 1 - 2 * side;
            place += 1;
        }
        bits += 1;
    }
    sort
};

/// By the bits of the first eight, for each side: its own places, and then the sorted eight from that
/// side's end. So neither table depends on the other's bits.
static JOIN: [[Places; 2]; 256] = {
    let mut join = [[Places([0; 16]); 2]; 256];
    let mut bits = 0;
    while bits < 256 {
        let mut next = [0, 0];
        let mut place = 0;
        while place < 8 {
            let side = bits >> place & 1;
            join[bits][side].0[next[side]] = place as u8;
            next[side] = next[side] + 1;
            place += 1;
        }
        while place < 16 {
            join[bits][0].0[next[0] + place - 8] = place as u8;
            join[bits][1].0[next[1] + place - 8] = 23 - place as u8;
            place += 1;
        }
        bits += 1;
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
        ones::of_bytes(out)
    })
}

/// Deals `len` ranks to `right`, and if `BOTH` to `left`. Each side may get up to 31 stray bytes after its own.
///
/// Returns how many went right. The ranks that pad `len` to a multiple of 16 are dealt too.
#[inline]
pub(super) fn partition<const BOTH: bool>(
    ranks: &[u8],
    len: usize,
    split: u8,
    left: &mut [Slot<u8>],
    right: &mut [Slot<u8>],
) -> usize {
    with_simd!(|simd| {
        let room = right.len();
        let mut sides = [left, right];
        let mut rest = ranks[..len.next_multiple_of(16)].arrays().0;
        // Eight steps share a test for room. The left side ends early where the last ranks all go right.
        while let (Some((steps, after)), true) =
            (rest.split_first_chunk(), !BOTH || sides[0].len() >= 8 * 16)
        {
            sides = deal::<_, 8, BOTH>(simd.half(), steps, split, sides);
            rest = after;
        }
        for &step in rest {
            sides = deal::<_, 1, BOTH>(simd.half(), &[step], split, sides);
        }
        room - sides[1].len()
    })
}

/// Returns the room that is left on each side.
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
fn deal<'a, H: Half, const STEPS: usize, const BOTH: bool>(
    half: H,
    steps: &[[u8; 16]; STEPS],
    split: u8,
    [left, right]: [&'a mut [Slot<u8>]; 2],
) -> [&'a mut [Slot<u8>]; 2] {
    let to_left = &mut left[..if BOTH { 16 * STEPS } else { 0 }];
    let to_right = &mut right[..16 * STEPS];
    let mut ones = 0;
    let mut waiting = [(0, half.splat(0)); STEPS];
    for_each_row(
        half,
        #[inline(always)]
        |step| {
            let Some(ranks) = steps.get(step) else { return };
            let ranks = half.load(ranks);
            let bits = usize::from(half.top_bits(half.at_least(ranks, half.splat(split))) as u16);
            let sorted = half.shuffle(ranks, half.load(&SORT[bits >> 8].0));
            let [lefts, rights] = &JOIN[bits & 0xff];
            if BOTH {
                window_mut::<16>(to_left, 16 * step - ones)
                    .set_from(&half.store(half.shuffle(sorted, half.load(&lefts.0))));
            }
            waiting[step] = (ones, half.shuffle(sorted, half.load(&rights.0)));
            ones += bits.count_ones() as usize;
        },
    );
    // The stores set the pace, and they are quicker when neighbours follow one another.
    for (at, rights) in waiting {
        window_mut::<16>(to_right, at).set_from(&half.store(rights));
    }
    [if BOTH { &mut left[16 * STEPS - ones..] } else { left }, &mut right[ones..]]
}
