//! Chunks: the unit in which a node's bits are stored and its kernels run.
//!
//! A chunk of up to 256 values is eight rows of equal width. A *plane* has one byte for each
//! column, holding a bit from every row or a wider field from some. One load then serves several
//! rows, and a row comes out with a shift.
//!
//! A node's last chunk is narrower but otherwise the same, so it runs the same code: rows are
//! still 32 bytes, and each overwrites the excess of the one before.

use super::source::Source;
use crate::machine::in_place::settle;
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::{Bytes, Row};
use hufftab_core::compat::Arrays;

pub(super) const ROWS: usize = 8;
pub(crate) const COLUMNS: usize = 32;
pub(super) const CHUNK: usize = ROWS * COLUMNS;

/// The bytes that `values` values of `bits` bits are stored in.
#[inline(always)]
pub(super) fn stored_len(values: usize, bits: usize) -> usize {
    values.div_ceil(ROWS) * bits
}

/// How many of an index's low bits are stored together. Each of the rest has a plane of its own.
#[inline(always)]
pub(super) const fn field_bits(index_bits: usize) -> usize {
    match index_bits {
        0 | 1 => 0,
        2 | 3 => 2,
        _ => 4,
    }
}

/// The `N` bytes at `at`. Where `at` is plainly small enough, the check folds away.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn window<const N: usize>(bytes: &[u8], at: usize) -> &[u8; N] {
    bytes[at..at + N].try_into().expect("the range has N bytes")
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn window_mut<const N: usize>(bytes: &mut [Slot<u8>], at: usize) -> &mut [Slot<u8>; N] {
    (&mut bytes[at..at + N]).try_into().expect("the range has N bytes")
}

/// Each byte's column.
#[inline(always)]
pub(super) fn columns<V: Row>(simd: V) -> V::Vector {
    simd.load(
        &const {
            let (mut columns, mut column) = ([0; COLUMNS], 0);
            while column < COLUMNS {
                columns[column] = column as u8;
                column += 1;
            }
            columns
        },
    )
}

/// The columns of a chunk. Which kind it is, is a constant in each copy of a kernel.
#[derive(Clone, Copy)]
pub(super) enum Width {
    Whole,
    Last(usize),
}

impl Width {
    #[inline(always)]
    pub(super) fn is_whole(self) -> bool {
        matches!(self, Self::Whole)
    }

    #[inline(always)]
    pub(super) fn get(self) -> usize {
        if let Self::Last(columns) = self { columns } else { COLUMNS }
    }
}

/// The whole chunks of `len` values, and the values that are left.
#[inline(always)]
pub(super) fn split(len: usize) -> (usize, usize) {
    (len / CHUNK, len % CHUNK)
}

/// Calls `kernel(planes, width, values)` on each chunk of the `len` values of `BITS` bits at `at`. A
/// kernel sets eight rows of `width`, so this sets the first `len` of `out`.
///
/// `out` may run on past the node; where it does not, the last chunk goes through a copy.
#[inline(always)]
pub(super) fn read_chunks<const BITS: usize>(
    (source, at): (&Source<'_>, usize),
    len: usize,
    out: &mut [Slot<u8>],
    mut kernel: impl FnMut(&[u8], Width, &mut [Slot<u8>; CHUNK]),
) {
    let (whole, last) = split(len);
    let src = &source.bytes()[at..][..whole * BITS * COLUMNS];
    let (out, last_out) = out.split_at_mut(whole * CHUNK);
    for (planes, values) in src.chunks_exact(BITS * COLUMNS).zip(out.arrays_mut().0) {
        kernel(planes, Width::Whole, values);
    }
    if last == 0 {
        return;
    }
    let mut copy = None;
    let values = match last_out.first_chunk_mut() {
        Some(values) => values,
        None => window_mut(Slot::over(copy.insert([0; CHUNK])), 0),
    };
    kernel(source.window(at + src.len(), BITS * COLUMNS), Width::Last(last.div_ceil(ROWS)), values);
    if let Some(copy) = &copy {
        last_out[..last].set_from(&copy[..last]);
    }
}

/// Calls `kernel(values, width, planes)` on each chunk of `len` values of `BITS` bits.
///
/// `values` runs on for a chunk past the node, and `out` is exactly its stored length.
#[inline(always)]
pub(super) fn write_chunks<const BITS: usize>(
    values: &[u8],
    len: usize,
    out: &mut [u8],
    mut kernel: impl FnMut(&[u8; CHUNK], usize, &mut [Slot<u8>]),
) {
    let (whole, last) = split(len);
    let (out, last_out) = out.split_at_mut(whole * BITS * COLUMNS);
    for (values, planes) in values.arrays().0.iter().zip(out.chunks_exact_mut(BITS * COLUMNS)) {
        kernel(values, COLUMNS, Slot::over(planes));
    }
    if last != 0 {
        let mut planes = [[0; COLUMNS]; BITS];
        kernel(
            window(values, whole * CHUNK),
            last.div_ceil(ROWS),
            Slot::over(planes.as_flattened_mut()),
        );
        last_out.copy_from_slice(&planes.as_flattened()[..last_out.len()]);
    }
}

/// Runs `body` for each row, with its number as a constant. Debug builds keep the loop, since they
/// give every copy its own stack slots, and so does the portable path, for its size.
#[inline(always)]
pub(super) fn for_each_row<V: Bytes>(_: V, mut body: impl FnMut(usize)) {
    #[cfg(not(debug_assertions))]
    if V::IS_HARDWARE {
        macro_rules! rows {
            ($($row:literal)*) => {{ $(body($row);)* }};
        }
        return rows!(0 1 2 3 4 5 6 7);
    }
    for row in 0..ROWS {
        body(row);
    }
}

/// The set bits of a word. Left alone, LLVM would count with vectors, which takes longer.
#[inline(always)]
fn ones(word: u64) -> usize {
    let mut ones = word.count_ones().into();
    settle(&mut ones);
    ones as usize
}

/// The set bits of `bytes`.
#[inline(always)]
pub(super) fn count_ones(bytes: &[u8]) -> usize {
    let (planes, rest) = bytes.arrays::<COLUMNS>();
    let mut total = 0;
    for plane in planes {
        plane.arrays().0.iter().for_each(|&word| total += ones(u64::from_ne_bytes(word)));
    }
    let (words, rest) = rest.arrays();
    words.iter().for_each(|&word| total += ones(u64::from_ne_bytes(word)));
    total + crate::bits::under_eight(rest).count_ones() as usize
}

/// The ones in a fork's last chunk, of under 256 `values`, unless one of them is in the padding.
#[inline(always)]
pub(super) fn count_last_ones(plane: &[u8; COLUMNS], values: usize) -> Option<usize> {
    /// Where the padding is in the last eight columns, or in all of fewer, by the number of values.
    /// Wider chunks have it where those of eight columns do: at the end of the last row.
    static PADDING: [[u8; 8]; 65] = {
        let mut masks = [[0; 8]; 65];
        let mut values = 0usize;
        while values < masks.len() {
            let width = values.div_ceil(8);
            let mut cell = values;
            while cell < 8 * width {
                masks[values][cell % width] |= 0x80 >> (cell / width);
                cell += 1;
            }
            values += 1;
        }
        masks
    };
    static KEEP: [[u8; COLUMNS]; 2] = [[0xff; COLUMNS], [0; COLUMNS]];

    let word = |bytes: &[u8], at| u64::from_ne_bytes(*window(bytes, at));
    let width = (values % CHUNK).div_ceil(ROWS);
    let padding = &PADDING[values.min(64 - values.wrapping_neg() % 8)];
    let ones = |at| ones(word(plane, at) & word(KEEP.as_flattened(), COLUMNS - width + at));
    let ones = ones(0) + ones(8) + ones(16) + ones(24);
    (word(plane, width.saturating_sub(8)) & word(padding, 0) == 0).then_some(ones)
}
