//! Chunks: the unit in which a node's bits are stored and its kernels run.
//!
//! A chunk of up to 256 values is eight rows of equal width. A *plane* has one byte for each
//! column, holding a bit from every row or a wider field from some. One load then serves several
//! rows, and a row comes out with a shift.
//!
//! A node's last chunk is narrower but otherwise the same, so it runs the same code: rows are
//! still 32 bytes, and each overwrites the excess of the one before.

use crate::machine::simd::Row;
use hufftab_core::compat::Arrays;

pub(super) const ROWS: usize = 8;
pub(super) const COLUMNS: usize = 32;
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
#[inline(always)]
pub(super) fn window<const N: usize>(bytes: &[u8], at: usize) -> &[u8; N] {
    bytes[at..at + N].try_into().expect("the range has N bytes")
}

#[inline(always)]
pub(super) fn window_mut<const N: usize>(bytes: &mut [u8], at: usize) -> &mut [u8; N] {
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

/// Calls `kernel(planes, width, values)` on each chunk of `len` values of `BITS` bits.
///
/// `src` and `out` may run on past the node; where they do not, its last chunk goes through copies.
#[inline(always)]
pub(super) fn read_chunks<const BITS: usize>(
    src: &[u8],
    len: usize,
    out: &mut [u8],
    mut kernel: impl FnMut(&[u8], usize, &mut [u8; CHUNK]),
) {
    let (whole, last) = (len / CHUNK, len % CHUNK);
    let (src, last_src) = src.split_at(whole * BITS * COLUMNS);
    let (out, last_out) = out.split_at_mut(whole * CHUNK);
    for (planes, values) in src.chunks_exact(BITS * COLUMNS).zip(out.arrays_mut().0) {
        kernel(planes, COLUMNS, values);
    }
    if last == 0 {
        return;
    }
    let (mut src_copy, mut out_copy);
    let planes = if last_src.len() >= BITS * COLUMNS {
        last_src
    } else {
        src_copy = [[0; COLUMNS]; BITS];
        src_copy.as_flattened_mut()[..last_src.len()].copy_from_slice(last_src);
        src_copy.as_flattened()
    };
    let (values, copy_to) = if last_out.len() >= CHUNK {
        (window_mut(last_out, 0), None)
    } else {
        out_copy = [0; CHUNK];
        (&mut out_copy, Some(&mut last_out[..last]))
    };
    kernel(&planes[..BITS * COLUMNS], last.div_ceil(ROWS), values);
    if let Some(out) = copy_to {
        out.copy_from_slice(&values[..last]);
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
    mut kernel: impl FnMut(&[u8; CHUNK], usize, &mut [u8]),
) {
    let (whole, last) = (len / CHUNK, len % CHUNK);
    let (out, last_out) = out.split_at_mut(whole * BITS * COLUMNS);
    for (values, planes) in values.arrays().0.iter().zip(out.chunks_exact_mut(BITS * COLUMNS)) {
        kernel(values, COLUMNS, planes);
    }
    if last != 0 {
        let mut planes = [[0; COLUMNS]; BITS];
        kernel(window(values, whole * CHUNK), last.div_ceil(ROWS), planes.as_flattened_mut());
        last_out.copy_from_slice(&planes.as_flattened()[..last_out.len()]);
    }
}

/// Runs `body` for each row, with its number as a constant. Debug builds keep the loop, since they
/// give every copy its own stack slots, and so does the portable path, for its size.
#[inline(always)]
pub(super) fn for_each_row<V: Row>(_: V, mut body: impl FnMut(usize)) {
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

/// The number of set bits.
#[inline(always)]
pub(super) fn count_ones(bytes: &[u8]) -> usize {
    let (words, rest) = bytes.arrays();
    let ones = |word: u64| word.count_ones() as usize;
    words.iter().map(|&word| ones(u64::from_ne_bytes(word))).sum::<usize>()
        + ones(crate::bits::under_eight(rest))
}

/// Whether the zeros that fill the last chunk of `plane`, a run of `len` bits, are all there.
#[inline]
pub(super) fn is_padded_with_zeros(plane: &[u8], len: usize) -> bool {
    /// Where the padding is in the last eight bytes, by the number of values in the chunk. Wider
    /// chunks have it where those of eight columns do: at the end of the last row.
    static MASKS: [[u8; 8]; 65] = {
        let mut masks = [[0; 8]; 65];
        let mut values = 0usize;
        while values < masks.len() {
            let width = values.div_ceil(8);
            let mut cell = values;
            while cell < 8 * width {
                masks[values][8 - width + cell % width] |= 0x80 >> (cell / width);
                cell += 1;
            }
            values += 1;
        }
        masks
    };

    let last = match plane.last_chunk() {
        Some(last) => u64::from_le_bytes(*last),
        None => plane.iter().fold(0, |last, &byte| last >> 8 | u64::from(byte) << 56),
    };
    let mask = MASKS[(len % CHUNK).min(64 - len.wrapping_neg() % 8)];
    last & u64::from_le_bytes(mask) == 0
}
