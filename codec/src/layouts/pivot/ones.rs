//! Counting the ones of a fork, which are the symbols of its right child.

use super::chunk::{CHUNK, COLUMNS, ROWS, columns_for, window};
use super::source::Planes;
use crate::DecodeError;
use crate::bits::under_eight;
use crate::machine::in_place::settle;
use hufftab_core::compat::Arrays;

const WORD: usize = size_of::<u64>();

/// The most values of a chunk whose plane fits a word.
const WORD_VALUES: usize = ROWS * WORD;

/// The bits of a plane that are padding, by the number of values, for planes of up to a word. A wider plane
/// has its padding where one of exactly a word does: at the end of the last row.
static PADDING: [[u8; WORD]; WORD_VALUES + 1] = {
    let mut masks = [[0; WORD]; WORD_VALUES + 1];
    let mut values = 0;
    while values <= WORD_VALUES {
        let width = columns_for(values);
        let mut cell = values;
        while cell < ROWS * width {
            masks[values][cell % width] |= 0x80 >> (cell / width);
            cell += 1;
        }
        values += 1;
    }
    masks
};

/// A window of this masks the first columns of a plane.
static KEEP: [[u8; COLUMNS]; 2] = [[0xff; COLUMNS], [0; COLUMNS]];

/// The ones among the `len` bits of a fork. `count` gives those of its whole chunks.
///
/// A one in the padding is an error. It would be counted, and no symbol would take its place in the merge.
#[inline(always)]
pub(super) fn of_fork(
    planes: Planes<'_>,
    len: usize,
    count: impl FnOnce(&[u8]) -> usize,
) -> Result<usize, DecodeError> {
    let stored = planes.rest().and_then(|rest| rest.get(..columns_for(len)));
    let whole_planes = &stored.ok_or(DecodeError::Truncated)?[..len / CHUNK * COLUMNS];
    let last_plane = window(planes.window(whole_planes.len(), COLUMNS), 0);
    let last_ones = of_last_plane(last_plane, len % CHUNK).ok_or(DecodeError::BadPadding)?;
    Ok(last_ones + count(whole_planes))
}

/// The set bits of `bytes`.
#[inline(always)]
pub(super) fn of_bytes(bytes: &[u8]) -> usize {
    let (planes, rest) = bytes.arrays::<COLUMNS>();
    let mut total = 0;
    for plane in planes {
        plane.arrays().0.iter().for_each(|&word| total += of_word(u64::from_ne_bytes(word)));
    }
    let (words, rest) = rest.arrays();
    words.iter().for_each(|&word| total += of_word(u64::from_ne_bytes(word)));
    total + under_eight(rest).count_ones() as usize
}

/// The ones in a chunk of under 256 `values`, unless one of them is in the padding.
#[inline(always)]
fn of_last_plane(plane: &[u8; COLUMNS], values: usize) -> Option<usize> {
    let word = |bytes: &[u8], at| u64::from_ne_bytes(*window(bytes, at));
    let width = columns_for(values);
    let ones_at = |at| of_word(word(plane, at) & word(KEEP.as_flattened(), COLUMNS - width + at));
    let ones = ones_at(0) + ones_at(WORD) + ones_at(2 * WORD) + ones_at(3 * WORD);

    let padding_cells = values.wrapping_neg() % ROWS;
    let padding = word(&PADDING[values.min(WORD_VALUES - padding_cells)], 0);
    (word(plane, width.saturating_sub(WORD)) & padding == 0).then_some(ones)
}

/// Left alone, LLVM would count with vectors, which takes longer.
#[inline(always)]
fn of_word(word: u64) -> usize {
    let mut ones = word.count_ones().into();
    settle(&mut ones);
    ones as usize
}
