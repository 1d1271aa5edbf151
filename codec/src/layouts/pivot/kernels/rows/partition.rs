//! The encoder's kernels for a fork: the reverse of a merge.
//!
//! A table of shuffles for all 16 bits of a step would take a mebibyte, so a step is two shuffles, each chosen by
//! eight bits. Here a step has 8 ranks, not 16, and the capitals go right:
//!
//! ```text
//! ranks                a B C d | E f g H
//! sorted               a B C d | f g H E      the second half has its lefts first and its rights last, backward
//! joined for the left  a d f g ? ?            the first half's lefts, and then the second half
//! and for the right    B C E H ? ?            the first half's rights, and then the second half backward
//! ```

use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::chunk::{ROWS, for_each_row, window, window_mut, write_chunks};
use crate::layouts::pivot::kernels::RANKS_PER_FETCH;
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::{Half, Row};
use hufftab_core::compat::Arrays;

/// The ranks of a step.
pub(crate) const STEP: usize = 16;

/// The ranks whose bits choose one shuffle.
const HALF_STEP: usize = STEP / 2;

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A shuffle of a step.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Shuffle([u8; STEP]);

/// By the bits of the second half: a shuffle that puts its zeros first and its ones, backward, last.
static SORT: [Shuffle; 256] = {
    let mut sort = [Shuffle([0; STEP]); 256];
    let mut bits = 0;
    while bits < sort.len() {
        let mut next_left = HALF_STEP;
        let mut next_right = STEP - 1;
        let mut place = 0;
        while place < HALF_STEP {
            sort[bits].0[place] = place as u8;
            if bits >> place & 1 == LEFT {
                sort[bits].0[next_left] = (HALF_STEP + place) as u8;
                next_left += 1;
            } else {
                sort[bits].0[next_right] = (HALF_STEP + place) as u8;
                next_right -= 1;
            }
            place += 1;
        }
        bits += 1;
    }
    sort
};

/// By the bits of the first half, for each side: its own places, and then the sorted half from that
/// side's end. So neither table depends on the other's bits.
static JOIN: [[Shuffle; 2]; 256] = {
    let mut join = [[Shuffle([0; STEP]); 2]; 256];
    let mut bits = 0;
    while bits < join.len() {
        let mut next = [0; 2];
        let mut place = 0;
        while place < HALF_STEP {
            let side = bits >> place & 1;
            join[bits][side].0[next[side]] = place as u8;
            next[side] += 1;
            place += 1;
        }
        place = 0;
        while place < HALF_STEP {
            join[bits][LEFT].0[next[LEFT] + place] = (HALF_STEP + place) as u8;
            join[bits][RIGHT].0[next[RIGHT] + place] = (STEP - 1 - place) as u8;
            place += 1;
        }
        bits += 1;
    }
    join
};

/// See [`KernelSet::mark`](super::KernelSet::mark).
#[inline(always)]
pub(super) fn mark<V: Row>(simd: V, ranks: &[u8], len: usize, split: u8, out: &mut [u8]) {
    write_chunks::<1>(
        ranks,
        len,
        out,
        #[inline(always)]
        |ranks, width, out| {
            let mut plane = simd.splat(0);
            for_each_row(
                #[inline(always)]
                |row| {
                    // A comparison gives -1 where it holds, so subtracting that sets the low bit.
                    let is_right =
                        simd.at_least(simd.load(window(ranks, row * width)), simd.splat(split));
                    plane = simd.sub(simd.add(plane, plane), is_right);
                },
            );
            simd.store(plane, window_mut(out, 0));
        },
    );
}

/// See [`KernelSet::partition`](super::KernelSet::partition). The padding of the last step is dealt too.
#[inline(always)]
pub(crate) fn partition<H: Half, const BOTH: bool>(
    half: H,
    ranks: &[u8],
    len: usize,
    split: u8,
    left: &mut [Slot<u8>],
    right: &mut [Slot<u8>],
    ahead: &mut Ahead,
) -> usize {
    const { assert!(ROWS * STEP == RANKS_PER_FETCH) };
    let room = right.len();
    let mut sides = [left, right];
    let mut rest = ranks[..len.next_multiple_of(STEP)].arrays().0;
    // Eight steps share a test for room. The left side ends early where the last ranks all go right.
    while let (Some((steps, after)), true) =
        (rest.split_first_chunk(), !BOTH || sides[LEFT].len() >= ROWS * STEP)
    {
        ahead.step();
        sides = deal::<_, ROWS, BOTH>(half, steps, split, sides);
        rest = after;
    }
    for &step in rest {
        sides = deal::<_, 1, BOTH>(half, &[step], split, sides);
    }
    room - sides[RIGHT].len()
}

/// The `ranks` that go left, and those that go right, given a bit for each.
#[inline(always)]
pub(crate) fn sort_step<H: Half>(
    half: H,
    ranks: H::Vector,
    [first_bits, second_bits]: [u8; 2],
) -> [H::Vector; 2] {
    let sorted = half.shuffle(ranks, half.load(&SORT[usize::from(second_bits)].0));
    let [lefts, rights] = &JOIN[usize::from(first_bits)];
    [half.shuffle(sorted, half.load(&lefts.0)), half.shuffle(sorted, half.load(&rights.0))]
}

/// Returns the room that is left on each side.
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
fn deal<'a, H: Half, const STEPS: usize, const BOTH: bool>(
    half: H,
    steps: &[[u8; STEP]; STEPS],
    split: u8,
    [left, right]: [&'a mut [Slot<u8>]; 2],
) -> [&'a mut [Slot<u8>]; 2] {
    let to_left = &mut left[..if BOTH { STEP * STEPS } else { 0 }];
    let to_right = &mut right[..STEP * STEPS];
    let mut ones = 0;
    let mut waiting = [(0, half.splat(0)); STEPS];
    for_each_row(
        #[inline(always)]
        |step| {
            let Some(ranks) = steps.get(step) else { return };
            let ranks = half.load(ranks);
            let bits = half.top_bits(half.at_least(ranks, half.splat(split))) as u16;
            let [lefts, rights] = sort_step(half, ranks, bits.to_le_bytes());
            if BOTH {
                window_mut::<STEP>(to_left, STEP * step - ones).set_from(&half.store(lefts));
            }
            waiting[step] = (ones, rights);
            ones += usize::from(bits).count_ones() as usize;
        },
    );
    // The stores set the pace, and they are quicker when neighbours follow one another.
    for (at, rights) in waiting {
        window_mut::<STEP>(to_right, at).set_from(&half.store(rights));
    }
    [if BOTH { &mut left[STEP * STEPS - ones..] } else { left }, &mut right[ones..]]
}
