//! Chunks: the unit in which a node's bits are stored and its kernels run.
//!
//! A chunk of up to 256 values is eight rows of equal width. A *plane* has one byte for each
//! column, holding a bit from every row or a wider field from some. One load then serves several
//! rows, and a row comes out with a shift. This is the plane of 24 values of one bit:
//!
//! ```text
//!           byte 0   byte 1   byte 2
//! bit 7        0        1        2      row 0
//! bit 6        3        4        5      row 1
//!  ...
//! bit 0       21       22       23      row 7
//! ```
//!
//! A node's last chunk is narrower but otherwise the same, so it runs the same code: rows are
//! still 32 bytes, and each overwrites the excess of the one before.

use crate::machine::output::Slot;
use crate::machine::simd::Row;
use hufftab_core::compat::Arrays;

pub(super) const ROWS: usize = 8;
pub(crate) const COLUMNS: usize = 32;
pub(super) const CHUNK: usize = ROWS * COLUMNS;

/// The width of eight rows that hold `values`, which are at most a block's.
#[inline(always)]
#[allow(
    clippy::manual_div_ceil,
    reason = "that guards against overflow, with three more instructions"
)]
pub(super) const fn columns_for(values: usize) -> usize {
    (values + ROWS - 1) / ROWS
}

/// The bytes that `values` values of `bits` bits are stored in.
#[inline(always)]
pub(super) fn stored_len(values: usize, bits: usize) -> usize {
    columns_for(values) * bits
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

/// The plane that holds a row's field of `field` bits, and how far up its bytes.
#[inline(always)]
pub(super) const fn field_place(field: usize, row: usize) -> (usize, u32) {
    let end = (row + 1) * field;
    (row * field / ROWS, (end.wrapping_neg() % ROWS) as u32)
}

/// The `N` bytes at `at`. Where `at` is plainly small enough, the check folds away.
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
pub(crate) fn window<const N: usize>(bytes: &[u8], at: usize) -> &[u8; N] {
    bytes[at..at + N].try_into().expect("the range has N bytes")
}

#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn window_mut<const N: usize>(bytes: &mut [Slot<u8>], at: usize) -> &mut [Slot<u8>; N] {
    (&mut bytes[at..at + N]).try_into().expect("the range has N bytes")
}

/// The numbers from zero up.
pub(super) const fn places<const N: usize>() -> [u8; N] {
    let mut places = [0; N];
    let mut place = 0;
    while place < N {
        places[place] = place as u8;
        place += 1;
    }
    places
}

/// Each byte's column.
#[inline(always)]
pub(super) fn columns<V: Row>(simd: V) -> V::Vector {
    simd.load(&const { places() })
}

/// The bit of a plane's bytes that belongs to a row.
#[inline(always)]
pub(super) const fn row_bit(row: usize) -> u8 {
    0x80 >> row
}

/// Where the values are in a plane so narrow that all fit a vector of `N`.
#[derive(Clone, Copy)]
pub(super) struct Cells<const N: usize> {
    /// Each value's column.
    pub(super) columns: [u8; N],
    /// The bit of each value's row.
    pub(super) bits: [u8; N],
}

impl<const N: usize> Cells<N> {
    pub(super) const fn by_width<const WIDTHS: usize>() -> [Self; WIDTHS] {
        let mut cells = [Self { columns: [0; N], bits: [0; N] }; WIDTHS];
        let mut width = 1;
        while width < WIDTHS {
            let mut value = 0;
            while value < ROWS * width {
                cells[width].columns[value] = (value % width) as u8;
                cells[width].bits[value] = row_bit(value / width);
                value += 1;
            }
            width += 1;
        }
        cells
    }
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

/// Calls `kernel(values, width, planes)` on each chunk of `len` values of `BITS` bits.
///
/// `values` runs on for a row past the node's padding, and `out` is exactly its stored length.
#[inline(always)]
pub(super) fn write_chunks<const BITS: usize>(
    values: &[u8],
    len: usize,
    out: &mut [u8],
    mut kernel: impl FnMut(&[u8], usize, &mut [Slot<u8>]),
) {
    let whole = len / CHUNK;
    let last = len % CHUNK;
    let (out, last_out) = out.split_at_mut(whole * BITS * COLUMNS);
    for (values, planes) in
        values.arrays::<CHUNK>().0.iter().zip(out.chunks_exact_mut(BITS * COLUMNS))
    {
        kernel(values, COLUMNS, Slot::over(planes));
    }
    if last != 0 {
        let mut planes = [[0; COLUMNS]; BITS];
        kernel(&values[whole * CHUNK..], columns_for(last), Slot::over(planes.as_flattened_mut()));
        last_out.copy_from_slice(&planes.as_flattened()[..last_out.len()]);
    }
}

/// Runs `body` for each row, with its number as a constant. Unoptimised builds keep the loop, since they
/// give every copy its own stack slots.
#[inline(always)]
pub(super) fn for_each_row(mut body: impl FnMut(usize)) {
    macro_rules! rows {
        ($($row:literal)*) => {{ $(body($row);)* }};
    }
    if const { cfg!(unoptimized) } { (0..ROWS).for_each(body) } else { rows!(0 1 2 3 4 5 6 7) }
}
