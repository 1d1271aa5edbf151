//! Dealing ranks to a fork's children. The shuffles are those of [`rows`], but the bits of eight steps are
//! gathered at once, by adding neighbours until a byte has eight:
//!
//! ```text
//! goes right, times its weight    1 0 4 8 0 0 64 0
//! three rounds of sums            1, 12, 0, 64        13, 64        77
//! ```

use super::byte;
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::chunk::{ROWS, for_each_row, window_mut};
use crate::layouts::pivot::kernels::rows::partition::{self as rows, STEP, sort_step};
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::Lookups;
use hufftab_core::compat::Arrays;

/// The ranks whose bits fill a vector.
const BATCH: usize = ROWS * STEP;

/// The room that a batch wants on each side. With a place taken modulo the batch, no store then needs a check.
const ROOM: usize = BATCH + STEP;

/// The bit of each rank, in the byte of its half of a step.
const WEIGHTS: [u8; STEP] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// See [`KernelSet::partition`](super::KernelSet::partition).
#[inline(always)]
pub(super) fn partition<H: Lookups, const BOTH: bool>(
    simd: H,
    ranks: &[u8],
    len: usize,
    split: u8,
    mut left: &mut [Slot<u8>],
    mut right: &mut [Slot<u8>],
    ahead: &mut Ahead,
) -> usize {
    let room = right.len();
    let mut done = 0;
    for batch in ranks[..len].arrays::<BATCH>().0 {
        if BOTH && left.len() < ROOM {
            break;
        }
        ahead.step();
        let ones = deal::<_, BOTH>(simd, batch, split, left, right);
        left = &mut left[if BOTH { BATCH - ones } else { 0 }..];
        right = &mut right[ones..];
        done += BATCH;
    }
    room - right.len()
        + rows::partition::<_, BOTH>(simd, &ranks[done..], len - done, split, left, right, ahead)
}

/// Returns how many ranks went right.
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
fn deal<H: Lookups, const BOTH: bool>(
    simd: H,
    batch: &[u8; BATCH],
    split: u8,
    left: &mut [Slot<u8>],
    right: &mut [Slot<u8>],
) -> usize {
    let left = &mut left[..if BOTH { ROOM } else { 0 }];
    let right = &mut right[..ROOM];
    let steps: [H::Vector; ROWS] = core::array::from_fn(|step| simd.load(&batch.arrays().0[step]));
    let weighted =
        |step: usize| simd.and(simd.at_least(steps[step], simd.splat(split)), simd.load(&WEIGHTS));
    let of_two = |step| simd.pair_sums(weighted(step), weighted(step + 1));
    let of_four = |step| simd.pair_sums(of_two(step), of_two(step + 2));
    let bits = simd.pair_sums(of_four(0), of_four(4));

    let counts = simd.bit_counts(bits);
    let [step_ones, _] = simd.words(simd.pair_sums(counts, counts));
    // A multiplication adds each byte to all that follow it.
    let ones_through = step_ones.wrapping_mul(u64::from_le_bytes([1; ROWS]));
    let ones_before = [ones_through << u8::BITS];
    let zeros_before =
        [u64::from_le_bytes(core::array::from_fn(|step| (step * STEP) as u8)) - ones_before[0]];
    let bits = simd.words(bits);
    for_each_row(
        #[inline(always)]
        |step| {
            let [lefts, rights] =
                sort_step(simd, steps[step], [byte(&bits, 2 * step), byte(&bits, 2 * step + 1)]);
            if BOTH {
                window_mut::<STEP>(left, usize::from(byte(&zeros_before, step)) % BATCH)
                    .set_from(&simd.store(lefts));
            }
            window_mut::<STEP>(right, usize::from(byte(&ones_before, step)) % BATCH)
                .set_from(&simd.store(rights));
        },
    );
    byte(&[ones_through], ROWS - 1).into()
}
