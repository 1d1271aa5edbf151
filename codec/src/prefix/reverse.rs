//! Turning a dynamic MSB-first table into an LSB-first one, by reversing the bits of every index.
//!
//! An index is four high bits, three middle ones and four low ones. For each value of the middle,
//! swapping high and low is a 16 by 16 transposition; the order of its loads and stores reverses each
//! field. The idea is from Fabian Giesen's account of Oodle.

use crate::machine::simd::{Half, Row, with_simd};
use hufftab_core::compat::Arrays;
use hufftab_core::flat;
use hufftab_core::pairs::ENTRIES;

/// Reverses a table of bytes.
#[inline]
pub(crate) fn reverse_bytes(table: &mut [u8; ENTRIES]) {
    let from = *table;
    let from = &from;
    with_simd!(|simd| {
        if transpose(simd.half(), from, table).is_none() {
            flat::reverse(table);
        }
    });
}

/// Reverses a table of two bytes in each entry, a byte at a time.
#[inline(always)]
pub(crate) fn reverse_pairs(table: &mut [u16; ENTRIES]) {
    let (mut low, mut high) = ([0; ENTRIES], [0; ENTRIES]);
    for (index, pair) in table.iter().enumerate() {
        (low[index], high[index]) = (*pair as u8, (*pair >> 8) as u8);
    }
    reverse_bytes(&mut low);
    reverse_bytes(&mut high);
    for (index, pair) in table.iter_mut().enumerate() {
        *pair = u16::from(high[index]) << 8 | u16::from(low[index]);
    }
}

#[inline(always)]
fn transpose<H: Half>(half: H, from: &[u8; ENTRIES], to: &mut [u8; ENTRIES]) -> Option<()> {
    const REVERSED: [usize; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

    let (from, to) = (from.arrays::<16>().0, to.arrays_mut::<16>().0);
    for middle in 0..8 {
        let mut rows = [half.splat(0); 16];
        for (row, high) in rows.iter_mut().zip(REVERSED) {
            *row = half.load(&from[8 * high + middle]);
        }
        // Each pass rotates the eight bits of a row and a column by one.
        for _ in 0..4 {
            let old = rows;
            for (row, pair) in rows.arrays_mut().0.iter_mut().enumerate() {
                *pair = half.zip(old[row], old[row + 8])?;
            }
        }
        for (row, low) in rows.into_iter().zip(REVERSED) {
            to[8 * low + REVERSED[middle] / 2] = half.store(row);
        }
    }
    Some(())
}
