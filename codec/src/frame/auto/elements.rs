//! Between an array of numbers and its *columns*, each of which has one byte from every number.
//!
//! A float's exponent straddles its two top bytes. Rotated left by one bit, it starts the top byte. For bfloat16:
//!
//! ```text
//! as stored     s e e e e e e e | e m m m m m m m
//! rotated       e e e e e e e e | m m m m m m m s
//! ```

use crate::machine::output::Slot;
use crate::machine::simd::{Row, with_simd};
use hufftab_core::compat::Arrays;

/// The bytes of the widest number.
pub(super) const MAX_WIDTH: usize = 8;

/// The numbers that the vector loops take at once.
pub(super) const STEP: usize = 32;

/// The size of a number. A discriminant is the logarithm of its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Width {
    Two = 1,
    Four,
    Eight,
}

impl Width {
    pub(super) const ALL: [Self; 3] = [Self::Two, Self::Four, Self::Eight];

    pub(super) fn bytes(self) -> usize {
        1 << self as u8
    }
}

/// How a block divides into little-endian numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Elements {
    pub(super) width: Width,
    /// The bytes before the first whole number, which are fewer than its own.
    pub(super) lead: usize,
    pub(super) is_rotated: bool,
}

// The byte that describes them has the width's discriminant, then a flag, then the lead.
const WIDTH_MASK: u8 = 0b11;
const ROTATED: u8 = 0b100;
const LEAD_SHIFT: u32 = 3;

impl Elements {
    pub(super) fn to_byte(self) -> u8 {
        self.width as u8
            | if self.is_rotated { ROTATED } else { 0 }
            | (self.lead as u8) << LEAD_SHIFT
    }

    pub(super) fn from_byte(byte: u8) -> Option<Self> {
        let width = Width::ALL.into_iter().find(|&width| width as u8 == byte & WIDTH_MASK)?;
        let lead = usize::from(byte >> LEAD_SHIFT);
        (lead < width.bytes()).then_some(Self { width, lead, is_rotated: byte & ROTATED != 0 })
    }

    /// Deals the bytes of `numbers` to as many `columns` as each has, the lowest first.
    pub(super) fn split(self, numbers: &[u8], columns: [&mut [Slot<u8>]; MAX_WIDTH]) {
        let [a, b, c, d, e, f, g, h] = columns;
        match self.width {
            Width::Two => split(numbers, self.is_rotated, [a, b]),
            Width::Four => split(numbers, self.is_rotated, [a, b, c, d]),
            Width::Eight => split(numbers, self.is_rotated, [a, b, c, d, e, f, g, h]),
        }
    }

    /// Undoes [`split`](Self::split).
    pub(super) fn join(self, columns: [&[u8]; MAX_WIDTH], numbers: &mut [u8]) {
        let [a, b, c, d, ..] = columns;
        match self.width {
            Width::Two => join([a, b], self.is_rotated, numbers),
            Width::Four => join([a, b, c, d], self.is_rotated, numbers),
            Width::Eight => join(columns, self.is_rotated, numbers),
        }
    }
}

/// Rotates each number in a word of them left by one bit.
#[inline(always)]
pub(super) fn rotate_each(word: u64, width: usize) -> u64 {
    let bits = u8::BITS * width as u32;
    let lowest_bits = u64::MAX / (u64::MAX >> (u64::BITS - bits));
    (word << 1 & !lowest_bits) | (word >> (bits - 1) & lowest_bits)
}

/// The bytes of `output` before the first that a vector can be stored at without straddling two.
fn to_alignment<T>(output: &[T]) -> usize {
    output.as_ptr().addr().wrapping_neg() % STEP
}

fn split<const WIDTH: usize>(
    numbers: &[u8],
    is_rotated: bool,
    mut columns: [&mut [Slot<u8>]; WIDTH],
) {
    let numbers = numbers.arrays::<WIDTH>().0;
    let head = to_alignment(columns[0]).min(numbers.len());
    let steps = numbers[head..].arrays::<STEP>().0;
    let rows =
        columns.each_mut().map(|column| &mut column[head..].arrays_mut::<STEP>().0[..steps.len()]);
    let done = with_simd!(|simd| split_steps(simd, steps, is_rotated, rows), {
        _ = rows;
        0
    });
    for index in (0..head).chain(head + done..numbers.len()) {
        let number = numbers[index];
        for (place, column) in columns.iter_mut().enumerate() {
            let below = number[(place + WIDTH - 1) % WIDTH];
            column[index].set(if is_rotated {
                number[place] << 1 | below >> 7
            } else {
                number[place]
            });
        }
    }
}

fn join<const WIDTH: usize>(columns: [&[u8]; WIDTH], is_rotated: bool, numbers: &mut [u8]) {
    let numbers = numbers.arrays_mut::<WIDTH>().0;
    let head = (to_alignment(numbers) / WIDTH).min(numbers.len());
    let steps = numbers[head..].arrays_mut::<STEP>().0;
    let rows = columns.map(|column| column[head..].arrays::<STEP>().0);
    let done = with_simd!(|simd| join_steps(simd, rows, is_rotated, steps), {
        _ = (rows, steps);
        0
    });
    for index in (0..head).chain(head + done..numbers.len()) {
        for (place, byte) in numbers[index].iter_mut().enumerate() {
            let own = columns[place][index];
            *byte =
                if is_rotated { own >> 1 | columns[(place + 1) % WIDTH][index] << 7 } else { own };
        }
    }
}

/// Returns how many numbers it has split.
#[allow(dead_code, reason = "a target with no vectors has no use for it")]
#[inline(always)]
fn split_steps<V: Row, const WIDTH: usize>(
    simd: V,
    steps: &[[[u8; WIDTH]; STEP]],
    is_rotated: bool,
    mut columns: [&mut [[Slot<u8>; STEP]]; WIDTH],
) -> usize {
    for (index, step) in steps.iter().enumerate() {
        let mut rows = [simd.splat(0); WIDTH];
        for (row, bytes) in rows.iter_mut().zip(step.as_flattened().arrays().0) {
            *row = simd.load(bytes);
        }
        // Each round moves the lowest bit of every byte's place to the top, so in the end its position leads.
        for _ in 0..WIDTH.ilog2() {
            let mixed = rows;
            for pair in 0..WIDTH / 2 {
                [rows[pair], rows[WIDTH / 2 + pair]] =
                    simd.unzip(mixed[2 * pair], mixed[2 * pair + 1]);
            }
        }
        for (place, column) in columns.iter_mut().enumerate() {
            let mut row = rows[place];
            if is_rotated {
                let carry = simd.and(simd.shr(rows[(place + WIDTH - 1) % WIDTH], 7), simd.splat(1));
                row = simd.or(simd.doubled(row), carry);
            }
            simd.store(row, &mut column[index]);
        }
    }
    steps.len() * STEP
}

/// Returns how many numbers it has joined.
#[allow(dead_code, reason = "a target with no vectors has no use for it")]
#[inline(always)]
fn join_steps<V: Row, const WIDTH: usize>(
    simd: V,
    columns: [&[[u8; STEP]]; WIDTH],
    is_rotated: bool,
    steps: &mut [[[u8; WIDTH]; STEP]],
) -> usize {
    for (index, step) in steps.iter_mut().enumerate() {
        let mut rows = [simd.splat(0); WIDTH];
        for (row, column) in rows.iter_mut().zip(columns) {
            *row = simd.load(&column[index]);
        }
        if is_rotated {
            let rotated = rows;
            for (place, row) in rows.iter_mut().enumerate() {
                let carry = simd.and(simd.shl(rotated[(place + 1) % WIDTH], 7), simd.splat(0x80));
                *row = simd.or(simd.and(simd.shr(*row, 1), simd.splat(0x7f)), carry);
            }
        }
        for _ in 0..WIDTH.ilog2() {
            let apart = rows;
            for pair in 0..WIDTH / 2 {
                [rows[2 * pair], rows[2 * pair + 1]] =
                    simd.zip(apart[pair], apart[WIDTH / 2 + pair]);
            }
        }
        for (row, bytes) in rows.into_iter().zip(Slot::over(step.as_flattened_mut()).arrays_mut().0)
        {
            simd.store(row, bytes);
        }
    }
    steps.len() * STEP
}
